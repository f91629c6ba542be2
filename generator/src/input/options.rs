//! What a user may say about an input, where its text leaves two readings.

use std::sync::Arc;

use super::notation::Style;
use super::order::{MAX_ITEMS, Order, Topology};

/// How one order is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// The values in their order, even in round brackets that start with 0.
    List,
    /// A product of disjoint cycles, such as `(1,3)(2,4)`.
    Cycles,
    /// The cycle of the anchor 0 and the values, with or without brackets.
    Anchored,
    /// Labels, even if they are the numbers 1 to n.
    Labels,
}

/// How to read. By default the text decides everything.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How each order is written.
    pub notation: Option<Notation>,
    /// Whether values count from 0, and not from 1.
    pub zero_based: Option<bool>,
    /// Whether the first row of a file is a header, and no order.
    pub header: Option<bool>,
    /// The columns of a table that hold the order: a name, or numbers from 1 such as `2`, `2-6` or `2-`.
    pub columns: Option<String>,
    /// Takes every order as a circle.
    pub circular: bool,
    /// The orders will be compared with one another, so their items may be any labels.
    pub compares: bool,
    /// The order that all will be compared with. Its labels tell rows of items from headers.
    pub target: Option<Arc<Order>>,
    /// Refuses labels, and over 255 items.
    #[doc(hidden)]
    pub takes_permutations_only: bool,
}

impl Options {
    pub(super) fn is_compared(&self) -> bool {
        self.compares || self.target.is_some()
    }

    pub(super) fn style(&self) -> Style {
        Style {
            notation: self.notation,
            base: self.zero_based.map(|is_zero| (!is_zero).into()),
            has_labels: self.notation == Some(Notation::Labels),
            most_items: if self.takes_permutations_only {
                255
            } else {
                MAX_ITEMS
            },
        }
    }

    /// The style of an order that stands alone, where no other shows whether it has labels or a fault.
    pub(super) fn style_of_one(&self) -> Style {
        let mut style = self.style();
        style.has_labels |= self.is_compared();
        style
    }

    pub(super) fn finish(&self, mut order: Order) -> Order {
        if self.circular {
            order.topology = Some(Topology::Circular);
        }
        order
    }
}
