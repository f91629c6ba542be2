//! Decides the shape of a file from its first rows together.
//!
//! Shapes are proposed, the most evident first, and each is tried on all those rows. The first that reads
//! them all is taken. If none does, the one that reads most is, so that the fault is named where it lies.

mod evident;
mod inferred;
mod labels;
mod numbers;
mod sample;
mod top;

use crate::input::header::is_title;
use crate::input::list::{self, loose_words};
use crate::input::notation::{Style, is_permutation};
use crate::input::records::Records;
use crate::input::rows::{Kind, Row};
use crate::input::shape::{Layout, Shape};
use crate::input::word::{self, is_gap};
use crate::input::{Error, Found, Notation, Options, Order};
use sample::Sample;

/// A trial ends after this many faults.
const MOST_FAULTS: usize = 8;

/// The first rows of a file.
pub(super) struct Window<'a> {
    pub(super) rows: &'a [Row],
    /// The file has no more.
    pub(super) is_whole: bool,
    pub(super) options: &'a Options,
}

/// How a shape fares on the window.
#[derive(Default)]
struct Trial {
    orders: usize,
    faults: Vec<Error>,
    first_two: Vec<Order>,
}

impl Window<'_> {
    pub(super) fn shape(&self) -> Result<Shape, Error> {
        let style = self.style();
        let (least, most) = self.titles(style);
        let mut best: Option<(Shape, Trial)> = None;
        let mut refusal = None;
        for titles in (least..=most).filter(|_| !style.has_labels) {
            let shapes = self.numeric_shapes(titles, style);
            for shape in shapes
                .map_err(|error| refusal = Some(error))
                .unwrap_or_default()
            {
                // A row such as `x,0,1,2` is a header only to a table.
                if titles > least
                    && !is_title(&self.rows[titles - 1].text)
                    && !matches!(shape.layout, Layout::Table(_))
                {
                    continue;
                }
                let trial = self.try_out(&shape, usize::MAX);
                if trial.faults.is_empty() && trial.orders > 0 {
                    return Ok(shape);
                }
                let is_better = |(other, before): &(Shape, Trial)| {
                    (trial.orders > 0, shape.titles, trial.orders)
                        > (before.orders > 0, other.titles, before.orders)
                };
                if best.as_ref().is_none_or(is_better) {
                    best = Some((shape, trial));
                }
            }
        }
        let orders = best.as_ref().map_or(0, |(_, trial)| trial.orders);
        if let Some(shape) = self.labelled_shape(style, orders > 0)? {
            return Ok(shape);
        }
        match (best, refusal) {
            (_, Some(refusal)) if orders == 0 => Err(refusal),
            (Some((shape, trial)), _) => self.with_advice(shape, trial),
            (None, _) => Ok(Shape::new(least, Layout::Rows(None), style)),
        }
    }

    /// One tuple with a 0 after its first place shows that none is an anchored cycle, and one cycle
    /// with a 0 shows that all count from 0.
    fn style(&self) -> Style {
        let mut style = self.options.style();
        let mut data = self.rows.iter().filter(|row| row.kind != Kind::Name);
        match style.notation {
            Some(Notation::Cycles) => {
                let has_zero = |row: &Row| {
                    let cycles = row
                        .text
                        .split('(')
                        .skip(1)
                        .filter_map(|rest| rest.split(')').next());
                    cycles
                        .into_iter()
                        .any(|cycle| place_of_zero(cycle).is_some())
                };
                style.base = style.base.or_else(|| Some((!data.any(has_zero)).into()));
            }
            None => style.notation = data.any(has_tuple).then_some(Notation::List),
            Some(_) => {}
        }
        style
    }

    /// Refuses before any row is given if the file would be whole without its first row or one of its
    /// columns, which nothing marks as different.
    fn with_advice(&self, shape: Shape, trial: Trial) -> Result<Shape, Error> {
        let (above, rows) = self.rows.split_at(shape.titles);
        let is_open =
            self.options.columns.is_none() && rows.iter().all(|row| row.kind == Kind::Line);
        let is_numbers = |row: &Row| loose_words(&row.text).all(word::is_number);
        let (Some(Error::Line { line, cause }), true) = (trial.faults.first(), is_open) else {
            return Ok(shape);
        };
        let is_first = matches!(shape.layout, Layout::Rows(_))
            && rows.first().is_some_and(|row| row.line == *line);
        let is_short =
            || rows.len() > 1 && loose_words(&rows[0].text).count() <= 2 && is_numbers(&rows[0]);
        let advice = if is_first && trial.faults.len() == 1 && is_short() {
            Some("to skip this line, pass --header".into())
        } else if 2 * trial.orders <= rows.len() && (rows.len() > 1 || rows.iter().all(is_numbers))
        {
            Sample::all(above, rows, shape.style)
                .iter()
                .find_map(Sample::advice)
        } else {
            None
        };
        advice.map_or(Ok(shape), |advice| {
            Err(Error::at(*line, format!("{cause}; {advice}")))
        })
    }

    /// Reads the window in this shape, or as much of it as gives `enough` orders.
    fn try_out(&self, shape: &Shape, enough: usize) -> Trial {
        let options = Options {
            target: None,
            compares: false,
            ..self.options.clone()
        };
        let (mut records, mut trial) = (Records::new(shape.clone(), &options), Trial::default());
        for row in self.rows.iter().map(Some).chain([None]) {
            let outcome = match row {
                Some(row) => records.add(row),
                None if self.is_whole => records.finish(),
                None => records.pause(),
            };
            trial.faults.extend(outcome.err());
            for found in records.found.drain(..) {
                if let Found::Record(record) = found {
                    trial.orders += 1;
                    if trial.orders <= 2 && trial.faults.is_empty() {
                        trial.first_two.push(record.order);
                    }
                }
            }
            if trial.orders >= enough || trial.faults.len() >= MOST_FAULTS {
                break;
            }
        }
        trial
    }
}

/// Where the 0 is among these words.
fn place_of_zero(words: &str) -> Option<usize> {
    let mut words = words.split(is_gap).filter(|word| !word.is_empty());
    words.position(|word| word::number(word) == Some((false, 0)))
}

/// Whether the first round brackets of a row hold values from 0 that are no anchored cycle: the 0 is not
/// first, or they have commas and stand in a table or a list.
fn has_tuple(row: &Row) -> bool {
    let Some((before, rest)) = row.text.find('(').map(|at| row.text.split_at(at)) else {
        return false;
    };
    let Some(Ok((inside, _))) = list::bracketed(rest) else {
        return false;
    };
    let is_alone = row.kind == Kind::Line && before.chars().all(|c| is_gap(c) || c == '$');
    let is_tuple = |zero| zero > 0 || !is_alone && inside.contains(',');
    place_of_zero(inside).is_some_and(is_tuple) && (is_permutation(inside) || !is_title(&row.text))
}
