//! An order and its target, with any labels, signs or circles, as one permutation to sort.

use rustc_hash::FxHashMap;

use super::{Limits, Solution, long};
use crate::input::order::Topology;
use crate::input::word::excerpt;
use crate::input::{Order, ParseError, Reading};

/// An order and the target that its moves must reach.
///
/// ```
/// use tdcert::distance::{Comparison, Limits};
/// use tdcert::input::{Options, Order};
///
/// let read = |labels: &[&str]| Order::from_labels(labels, &Options::default());
/// let target = read(&["cox1", "-nad3", "atp8"])?;
/// let comparison = Comparison::new(read(&["atp8", "cox1", "-nad3"])?, Some(&target))?;
/// assert_eq!(comparison.solve(&Limits::default()).moves().len(), 1);
///
/// let error = Comparison::new(read(&["cox1", "nad3", "atp8"])?, Some(&target)).unwrap_err();
/// assert!(error.to_string().contains("\"nad3\" changes strand"));
/// # Ok::<(), tdcert::input::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Comparison {
    order: Order,
    target: Option<Order>,
    /// For each item, its place in `target` from 0.
    places: Vec<u16>,
}

/// What messages call the order and the target.
pub(super) type Names<'a> = [&'a str; 2];

impl Comparison {
    /// With no target, the values are to be sorted into 1 to n.
    ///
    /// It refuses unequal items, an item whose sign changes while others keep theirs, and a circle
    /// against an order that is marked as linear.
    pub fn new(order: Order, target: Option<&Order>) -> Result<Self, ParseError> {
        Comparison::named(order, target, ["the permutation", "the target"]).map_err(ParseError)
    }

    pub(super) fn named(
        mut order: Order,
        target: Option<&Order>,
        names: Names,
    ) -> Result<Self, String> {
        let Some(target) = target else {
            return Comparison::sorting(order);
        };
        let padded = target.padded(order.size());
        let target = padded.as_ref().unwrap_or(target);
        order = order.padded(target.size()).unwrap_or(order);
        let (places, changes_strand) = align(&order, target, names)?;
        order.topology = topology(&order, target, names)?;
        let size = places.len();
        let start = match (order.is_circular(), changes_strand) {
            (true, _) => usize::from(places[0]),
            (false, true) => size - 1,
            (false, false) => 0,
        };
        // The target is read from `start`, backwards if it is on the other strand.
        let step = if changes_strand { size - 1 } else { 1 };
        let positions = Vec::from_iter((0..size).map(|place| (start + place * step) % size));
        let place_of =
            |&position: &u16| ((usize::from(position) + size - start) * step % size) as u16;
        let mut target = target.rearranged(&positions, changes_strand);
        target.topology = order.topology;
        Ok(Comparison {
            order,
            target: Some(target),
            places: places.iter().map(place_of).collect(),
        })
    }

    fn sorting(order: Order) -> Result<Self, String> {
        let Some(values) = order.values() else {
            return Err("the items are not 1 to n, so they need a target; see --to".into());
        };
        if order.first_minus().is_none() && !order.is_circular() {
            return Ok(Comparison {
                places: values.iter().map(|value| value - 1).collect(),
                order,
                target: None,
            });
        }
        if let Some(item) = order
            .first_minus()
            .filter(|_| (0..values.len()).any(|at| !order.has_minus(at)))
        {
            return Err(format!(
                "{item:?} has a sign, so it changes strand on the way to 1 to n, which no \
                 transposition does; to compare signed orders, see --to"
            ));
        }
        let sorted = Order::of_values(
            (1..=values.len() as u16).collect(),
            Vec::new(),
            Reading::OneBased,
        );
        Comparison::named(order, Some(&sorted), ["the permutation", "1 to n"])
    }

    /// The order, on which the moves count their positions.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// What the moves turn the order into, unless that is 1 to n. A circle is read from the order's
    /// first item, and from the order's strand.
    pub fn target(&self) -> Option<&Order> {
        self.target.as_ref()
    }

    /// Finds a shortest sorting, or the best that it can within the limits, as [`sort`](super::sort) does.
    ///
    /// The search is exact for orders that have up to 256 breakpoints. Others get a short sorting, which
    /// is optimal if it meets the norm.
    pub fn solve(&self, limits: &Limits) -> Solution {
        solve(&self.places, self.order.is_circular(), limits)
    }

    /// Whether a certificate can state the distance.
    #[doc(hidden)]
    pub fn is_certifiable(&self) -> bool {
        self.places.len() <= 255
            || long::is_within_reach(&ring(&self.places, self.order.is_circular()))
    }
}

/// The cyclic order from 0 whose points have these places. A circle's first item is its anchor.
fn ring(places: &[u16], is_circular: bool) -> Vec<u16> {
    let size = places.len() as u16;
    match is_circular && size > 1 {
        true => places
            .iter()
            .map(|place| (place + size - places[0]) % size)
            .collect(),
        false => [0]
            .into_iter()
            .chain(places.iter().map(|place| place + 1))
            .collect(),
    }
}

pub(super) fn solve(places: &[u16], is_circular: bool, limits: &Limits) -> Solution {
    let mut solution = long::sort(ring(places, is_circular), &limits.start());
    for step in solution.moves.iter_mut().filter(|_| is_circular) {
        (step.i, step.j, step.k) = (step.i + 1, step.j + 1, step.k + 1);
    }
    solution
}

/// A circle, if either is one.
pub(super) fn topology(
    order: &Order,
    target: &Order,
    [own, other]: Names,
) -> Result<Option<Topology>, String> {
    match (order.topology, target.topology) {
        (Some(one), Some(two)) if one != two => {
            let [circle, line] = if order.is_circular() {
                [own, other]
            } else {
                [other, own]
            };
            Err(format!(
                "{circle} is circular, but {line} is linear; to take both as circles, pass --circular"
            ))
        }
        (one, two) => Ok(one.or(two)),
    }
}

/// The position in `target` of each item of `order`, and whether they are on opposite strands.
pub(super) fn align(
    order: &Order,
    target: &Order,
    names: Names,
) -> Result<(Vec<u16>, bool), String> {
    let size = order.size();
    let places: Option<Vec<u16>> = match (order.values(), target.values()) {
        _ if size != target.size() => None,
        (Some(values), Some(wanted)) => {
            let mut places = vec![0; size + 1];
            for (place, &value) in wanted.iter().enumerate() {
                places[usize::from(value)] = place as u16;
            }
            Some(
                values
                    .iter()
                    .map(|&value| places[usize::from(value)])
                    .collect(),
            )
        }
        _ => {
            let places = FxHashMap::from_iter((0..size).map(|at| (target.label(at), at as u16)));
            (0..size)
                .map(|at| places.get(&order.label(at)).copied())
                .collect()
        }
    };
    let places = places.ok_or_else(|| unequal(order, target, names))?;
    let changes = |&at: &usize| order.has_minus(at) != target.has_minus(places[at].into());
    let (changed, kept): (Vec<usize>, Vec<usize>) = (0..size).partition(changes);
    if changed.is_empty() || kept.is_empty() {
        return Ok((places, kept.is_empty()));
    }
    let fewer = if changed.len() <= kept.len() {
        changed
    } else {
        kept
    };
    let ending = if fewer.len() == 1 { "s" } else { "" };
    let genes = some_of(fewer.into_iter().map(|at| order.label(at)));
    let [own, other] = names;
    Err(format!(
        "{genes} change{ending} strand between {own} and {other}, which takes a reversal and no transposition"
    ))
}

fn unequal(order: &Order, target: &Order, [own, other]: Names) -> String {
    let only_in = |one: &Order, two: &Order, name: &str| {
        let theirs = rustc_hash::FxHashSet::from_iter((0..two.size()).map(|at| two.label(at)));
        let labels = (0..one.size()).map(|at| one.label(at));
        let labels = some_of(labels.filter(|label| !theirs.contains(label)));
        (!labels.is_empty()).then(|| format!("only {name} has {labels}"))
    };
    let parts = [only_in(order, target, own), only_in(target, order, other)];
    let parts = Vec::from_iter(parts.into_iter().flatten()).join(", and ");
    match (order.size(), target.size()) {
        (size, wanted) if size == wanted => format!("unequal gene content: {parts}"),
        (size, wanted) => format!(
            "{own} has {size} items, but {other} has {wanted}; unequal gene content: {parts}"
        ),
    }
}

/// The first few labels, in quotes.
fn some_of(mut labels: impl Iterator<Item = impl AsRef<str>>) -> String {
    let quoted = labels
        .by_ref()
        .take(5)
        .map(|label| format!("{:?}", excerpt(label.as_ref())));
    let shown = Vec::from_iter(quoted).join(", ");
    match labels.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
