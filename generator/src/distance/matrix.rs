//! The distances between all pairs of some orders.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::{Limits, comparison};
use crate::input::word::excerpt;
use crate::input::{Order, ParseError};

/// Orders of the same items, to be compared in pairs.
///
/// ```
/// use tdcert::distance::{Limits, Matrix};
/// use tdcert::input::{Options, Order};
///
/// let mut matrix = Matrix::default();
/// for (name, text) in [("a", "1 2 3 4 5"), ("b", "3 4 1 2 5"), ("c", "5 4 3 2 1")] {
///     matrix.add(name, Order::parse(text, &Options::default())?)?;
/// }
/// assert_eq!(matrix.solve(&Limits::default(), || {})[1], [1..=1, 0..=0, 2..=2]);
/// # Ok::<(), tdcert::input::ParseError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    names: Vec<String>,
    /// The first order, which is a circle if any is.
    first: Option<Order>,
    /// For each order, on the strand of the first, the places of its items there.
    places: Vec<Vec<u16>>,
}

impl Matrix {
    /// The most orders in a matrix.
    pub const MAX_ORDERS: usize = 4096;

    /// Adds a row and a column. It refuses an order that cannot be compared with the first.
    pub fn add(&mut self, name: &str, order: Order) -> Result<(), ParseError> {
        if self.names.len() == Self::MAX_ORDERS {
            return Err(ParseError(format!(
                "a matrix has at most {} orders",
                Self::MAX_ORDERS
            )));
        }
        let first = self.first.get_or_insert_with(|| order.clone());
        if let Some(padded) = first.padded(order.size()) {
            let added = first.size() as u16..padded.size() as u16;
            self.places
                .iter_mut()
                .for_each(|places| places.extend(added.clone()));
            *first = padded;
        }
        let order = order.padded(first.size()).unwrap_or(order);
        let titles = [name, self.names.first().map_or(name, String::as_str)];
        let titles = titles.map(|name| format!("{:?}", excerpt(name)));
        let titles = titles.each_ref().map(String::as_str);
        let (mut places, changes_strand) =
            comparison::align(&order, first, titles).map_err(ParseError)?;
        first.topology = comparison::topology(&order, first, titles).map_err(ParseError)?;
        if changes_strand {
            places.reverse();
        }
        self.names.push(name.into());
        self.places.push(places);
        Ok(())
    }

    /// The names of the rows and columns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The least and the greatest that each distance can be, row by row. They are equal where it is proved.
    ///
    /// It runs on the current rayon pool, and calls `solved` after each pair. Once it is cancelled, the
    /// pairs that are left get 0 to n.
    pub fn solve(
        &self,
        limits: &Limits,
        solved: impl Fn() + Sync,
    ) -> Vec<Vec<RangeInclusive<u16>>> {
        let is_circular = self.first.as_ref().is_some_and(Order::is_circular);
        let below_diagonal = |(row, target): (usize, &Vec<u16>)| {
            let mut inverse = vec![0; target.len()];
            for (position, &place) in target.iter().enumerate() {
                inverse[usize::from(place)] = position as u16;
            }
            let bounds = |order: &Vec<u16>| {
                if limits.cancel.is_cancelled() {
                    return 0..=order.len() as u16;
                }
                let places = Vec::from_iter(order.iter().map(|&place| inverse[usize::from(place)]));
                let solution = comparison::solve(&places, is_circular, limits);
                solved();
                solution.lower_bound as u16..=solution.moves.len() as u16
            };
            self.places[..row].par_iter().map(bounds).collect()
        };
        let mut rows: Vec<Vec<_>> = self
            .places
            .par_iter()
            .enumerate()
            .map(below_diagonal)
            .collect();
        for row in 0..rows.len() {
            let above = Vec::from_iter(rows[row + 1..].iter().map(|later| later[row].clone()));
            rows[row].extend([0..=0].into_iter().chain(above));
        }
        rows
    }
}
