//! An order of numbers or labels, which may have signs and may be a circle.

use std::borrow::Cow;
use std::fmt::{self, Write};

use rustc_hash::FxHashSet;
use tdcert_format::Permutation;

use super::word::{self, excerpt};
use super::{Options, ParseError, Reading, list, notation};

/// The most items in an [`Order`].
pub const MAX_ITEMS: usize = 10_000;

/// Whether a chromosome has ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topology {
    Linear,
    Circular,
}

/// Up to [`MAX_ITEMS`] distinct items in a row or on a circle: a permutation, or a gene order.
///
/// It prints with spaces between the items, or with commas if a label has a space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    pub(crate) items: Items,
    /// For each item, whether it has a minus sign. It is empty if none has.
    minus: Vec<bool>,
    /// None unless a mark or an option tells.
    pub(crate) topology: Option<Topology>,
    pub(super) reading: Reading,
    /// It was read from round brackets, which may have meant a cycle.
    pub(super) is_round: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Items {
    /// The values 1 to n.
    Values(Vec<u16>),
    Labels(Vec<String>),
}

impl Order {
    /// Reads one order in any form that a line of a file may have.
    pub fn parse(text: &str, options: &Options) -> Result<Self, ParseError> {
        let order = notation::read(list::without_comment(text), options.style_of_one());
        order.map(|order| options.finish(order)).map_err(ParseError)
    }

    /// The order of these numbers, as if they were written in a list.
    pub fn from_numbers(numbers: &[i64], options: &Options) -> Result<Self, ParseError> {
        let numbers = numbers.iter().map(|&one| (one < 0, one.unsigned_abs()));
        let order = notation::from_numbers(numbers.collect(), options.style_of_one());
        order.map(|order| options.finish(order)).map_err(ParseError)
    }

    /// The order of these labels. A first `-` or `+` is a sign.
    pub fn from_labels(labels: &[impl AsRef<str>], options: &Options) -> Result<Self, ParseError> {
        let order = Order::of_labels(labels);
        order.map(|order| options.finish(order)).map_err(ParseError)
    }

    /// The order of these numbers or labels, as if they were the cells of a row.
    #[doc(hidden)]
    pub fn from_cells(cells: &[&str], options: &Options) -> Result<Self, ParseError> {
        let order = notation::from_cells(cells, options.style_of_one());
        order.map(|order| options.finish(order)).map_err(ParseError)
    }

    /// How the items were understood.
    #[doc(hidden)]
    pub fn reading(&self) -> Reading {
        self.reading
    }

    /// The number of items.
    pub fn size(&self) -> usize {
        match &self.items {
            Items::Values(values) => values.len(),
            Items::Labels(labels) => labels.len(),
        }
    }

    /// The values 1 to n without their signs, unless the items are labels.
    pub fn values(&self) -> Option<&[u16]> {
        match &self.items {
            Items::Values(values) => Some(values),
            Items::Labels(_) => None,
        }
    }

    /// Each item as text, with its minus sign if it has one.
    pub fn items(&self) -> impl Iterator<Item = String> {
        (0..self.size()).map(|position| self.signed(position))
    }

    /// Whether the order is a circle.
    pub fn is_circular(&self) -> bool {
        self.topology == Some(Topology::Circular)
    }

    /// Whether the order is a circle, if a mark or an option tells.
    #[doc(hidden)]
    pub fn mark(&self) -> Option<bool> {
        self.topology.map(|_| self.is_circular())
    }

    /// Marks the order as a circle, or as linear.
    #[doc(hidden)]
    pub fn set_mark(&mut self, is_circular: bool) {
        self.topology = Some(match is_circular {
            true => Topology::Circular,
            false => Topology::Linear,
        });
    }

    /// The values 1 to n with their signs, unless the items are labels.
    #[doc(hidden)]
    pub fn signed_values(&self) -> Option<Vec<i32>> {
        let sign = |position| if self.has_minus(position) { -1 } else { 1 };
        let values = self.values()?.iter().enumerate();
        Some(
            values
                .map(|(at, &value)| sign(at) * i32::from(value))
                .collect(),
        )
    }

    /// The same as a permutation, which has 1 to 255 values, no signs and two ends.
    #[doc(hidden)]
    pub fn permutation(&self) -> Result<Permutation, ParseError> {
        let why = match (self.values(), self.first_minus()) {
            (None, _) => word::why_no_number(&self.signed(0)),
            (_, Some(item)) => format!("{item:?} has a sign, and this takes unsigned permutations"),
            _ if self.is_circular() => "the order is a circle, which only `sort` takes".into(),
            (Some(values), _) if values.len() > 255 => wrong_size(values.len(), 255),
            (Some(values), _) => {
                let values = values.iter().map(|&value| value as u8).collect();
                return Ok(Permutation::new(values).expect("the values are 1 to n"));
            }
        };
        Err(ParseError(why))
    }

    /// What a user should know of how the order was read, if anything.
    #[doc(hidden)]
    pub fn remark(&self, options: &Options) -> Option<String> {
        let how = match self.reading {
            Reading::ZeroBased => "zero-based, with 1 added to each value",
            Reading::AnchoredCycle => "an anchored cycle, without its 0",
            Reading::Cycles => "a product of cycles",
            Reading::OneBased if self.is_round && options.notation.is_none() => "a list of values",
            Reading::OneBased | Reading::Labels => return None,
        };
        let others = match self.reading {
            _ if !self.is_round || options.notation.is_some() => "",
            Reading::AnchoredCycle => {
                " (the other readings are --notation cycles and --notation list)"
            }
            _ => " (for a cycle, pass --notation cycles)",
        };
        Some(format!("read as {how}{others}"))
    }

    /// `values` must be 1 to n in some order.
    pub(crate) fn of_values(values: Vec<u16>, minus: Vec<bool>, reading: Reading) -> Self {
        Order::new(Items::Values(values), minus, reading)
    }

    pub(super) fn of_labels(words: &[impl AsRef<str>]) -> Result<Self, String> {
        let words = Vec::from_iter(words.iter().map(AsRef::as_ref));
        if !(1..=MAX_ITEMS).contains(&words.len()) {
            return Err(wrong_size(words.len(), MAX_ITEMS));
        }
        if let Some(why) = words.iter().find_map(|word| word::why_no_item(word)) {
            return Err(why);
        }
        if words
            .iter()
            .all(|word| word::is_number(word) || word::is_absent(word))
            && let Some(absent) = words.iter().find(|word| word::is_absent(word))
        {
            return Err(word::why_no_number(absent));
        }
        let (minus, labels): (Vec<bool>, Vec<&str>) = words.into_iter().map(word::unsigned).unzip();
        let mut seen = FxHashSet::default();
        match labels
            .iter()
            .find(|label| label.is_empty() || !seen.insert(**label))
        {
            Some(&"") => Err("a label is empty".into()),
            Some(label) => Err(format!("the item {:?} is repeated", excerpt(label))),
            None => {
                let labels = labels.into_iter().map(String::from).collect();
                Ok(Order::new(Items::Labels(labels), minus, Reading::Labels))
            }
        }
    }

    fn new(items: Items, minus: Vec<bool>, reading: Reading) -> Self {
        Order {
            items,
            minus: if minus.contains(&true) {
                minus
            } else {
                Vec::new()
            },
            topology: None,
            reading,
            is_round: false,
        }
    }

    pub(crate) fn has_minus(&self, position: usize) -> bool {
        self.minus.get(position) == Some(&true)
    }

    /// The first item that has a minus sign.
    pub(crate) fn first_minus(&self) -> Option<String> {
        let position = self.minus.iter().position(|&has_minus| has_minus);
        position.map(|position| self.signed(position))
    }

    /// The item at this position as it was written, without its sign.
    pub(crate) fn label(&self, position: usize) -> Cow<'_, str> {
        match &self.items {
            Items::Labels(labels) => labels[position].as_str().into(),
            Items::Values(values) => {
                let lift = u16::from(self.reading == Reading::ZeroBased);
                (values[position] - lift).to_string().into()
            }
        }
    }

    fn signed(&self, position: usize) -> String {
        let sign = if self.has_minus(position) { "-" } else { "" };
        match &self.items {
            Items::Values(values) => format!("{sign}{}", values[position]),
            Items::Labels(labels) => format!("{sign}{}", labels[position]),
        }
    }

    /// The order with `size` items, if it is a product of cycles that leaves the last ones out.
    pub(crate) fn padded(&self, size: usize) -> Option<Self> {
        let values = self
            .values()
            .filter(|_| self.reading == Reading::Cycles && self.size() < size)?;
        let values = values
            .iter()
            .copied()
            .chain(values.len() as u16 + 1..=size as u16);
        Some(Order {
            items: Items::Values(values.collect()),
            ..self.clone()
        })
    }

    /// The items at these positions, with every sign changed if `changes_strand`.
    pub(crate) fn rearranged(&self, positions: &[usize], changes_strand: bool) -> Self {
        let items = match &self.items {
            Items::Values(values) => {
                Items::Values(positions.iter().map(|&at| values[at]).collect())
            }
            Items::Labels(labels) => {
                Items::Labels(positions.iter().map(|&at| labels[at].clone()).collect())
            }
        };
        let minus = positions
            .iter()
            .map(|&at| self.has_minus(at) != changes_strand);
        Order {
            topology: self.topology,
            ..Order::new(items, minus.collect(), self.reading)
        }
    }

    /// How many items the two orders have in common.
    pub(super) fn shared(&self, other: &Order) -> usize {
        let own = FxHashSet::from_iter((0..self.size()).map(|at| self.label(at)));
        (0..other.size())
            .filter(|&at| own.contains(&other.label(at)))
            .count()
    }

    pub(super) fn has_items_of(&self, other: &Order) -> bool {
        self.size() == other.size() && self.shared(other) == self.size()
    }
}

pub(super) fn wrong_size(size: usize, most: usize) -> String {
    format!("a permutation has 1 to {most} items, not {size}")
}

impl From<&Permutation> for Order {
    fn from(permutation: &Permutation) -> Self {
        let values = permutation.values().iter().map(|&value| value.into());
        Order::of_values(values.collect(), Vec::new(), Reading::OneBased)
    }
}

impl fmt::Display for Order {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let has_space = |label: &String| label.contains(char::is_whitespace);
        let separator = match &self.items {
            Items::Labels(labels) if labels.iter().any(has_space) => ", ",
            _ => " ",
        };
        for position in 0..self.size() {
            if position > 0 {
                out.write_str(separator)?;
            }
            if self.has_minus(position) {
                out.write_char('-')?;
            }
            match &self.items {
                Items::Values(values) => write!(out, "{}", values[position])?,
                Items::Labels(labels) => out.write_str(&labels[position])?,
            }
        }
        if self.is_circular() {
            out.write_str(" )")?;
        }
        Ok(())
    }
}
