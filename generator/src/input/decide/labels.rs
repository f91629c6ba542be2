//! Orders of labels. One alone cannot be told from a header or a slip, so it takes a second order, or the
//! target, with the same items.

use rustc_hash::FxHashSet;

use super::Window;
use super::numbers::{grid, has_loose_marks};
use super::sample::Sample;
use super::top::MOST_TITLES;
use crate::input::header::is_title;
use crate::input::list::loose_words;
use crate::input::notation::Style;
use crate::input::records::split_index;
use crate::input::rows::Kind;
use crate::input::shape::{Layout, Shape};
use crate::input::word;
use crate::input::{Error, Notation, Order, json};

/// How the items of the first order compare with those of the target, or of the second order.
enum Likeness {
    Same,
    /// Enough are shared for the others to be a fault of the orders, and not of the shape.
    Near,
    None,
}

impl Window<'_> {
    /// The shape in which the first order has the items of the target or of the second order. Failing
    /// that, one in which it has most of them, so that the comparison can name the others.
    pub(super) fn labelled_shape(
        &self,
        style: Style,
        has_permutations: bool,
    ) -> Result<Option<Shape>, Error> {
        if self.options.takes_permutations_only
            || matches!(
                self.options.notation,
                Some(Notation::Cycles | Notation::Anchored)
            )
        {
            return Ok(None);
        }
        let (least, most) = match self.options.header {
            Some(header) => (header.into(), if header { MOST_TITLES + 1 } else { 0 }),
            None => (0, self.titles(style).1),
        };
        let style = Style {
            has_labels: true,
            ..style
        };
        for titles in (least..=most).take_while(|&titles| titles < self.rows.len()) {
            let mut nearest = None;
            for layout in self.labelled_layouts(titles, style) {
                if has_permutations && !matches!(layout, Layout::Rows(_)) {
                    continue;
                }
                let shape = Shape::new(titles, layout, style);
                match self.likeness(&shape) {
                    Likeness::Same => return Ok(Some(shape)),
                    Likeness::Near if !has_permutations => nearest = nearest.or(Some(shape)),
                    _ => {}
                }
            }
            // A row with most words of the next is an order with a fault, and must not pass for a title.
            let is_faulty = !has_permutations && titles < most && self.resembles_next(titles);
            if nearest.is_some() || is_faulty {
                return Ok(nearest.or(Some(Shape::new(titles, Layout::Rows(None), style))));
            }
        }
        match has_permutations {
            false => self.lone_genome(Shape::new(most, Layout::Rows(None), style)),
            true => Ok(None),
        }
    }

    fn likeness(&self, shape: &Shape) -> Likeness {
        let orders = self.try_out(shape, 2).first_two;
        let Some(first) = orders.first().filter(|first| first.values().is_none()) else {
            return Likeness::None;
        };
        let other = self.options.target.as_deref().or(orders.get(1));
        let shared = other.map_or(0, |other| first.shared(other));
        let size = first.size().max(other.map_or(0, Order::size));
        let is_whole_row = matches!(shape.layout, Layout::Rows(_));
        let is_genome = self.rows[shape.titles].kind == Kind::Name || first.topology.is_some();
        let is_words = || 2 * first.items().filter(|item| word::is_number(item)).count() < size;
        let is_near = match other {
            _ if shared == size && size > 1 => return Likeness::Same,
            Some(_) if is_genome && is_whole_row => true,
            Some(_) => 2 * shared > size && (is_words() || is_genome || self.options.is_compared()),
            None if shape.titles + 1 < self.rows.len() && !is_genome => false,
            None => is_whole_row && (self.options.is_compared() || is_genome && !self.is_whole),
        };
        if is_near {
            Likeness::Near
        } else {
            Likeness::None
        }
    }

    fn resembles_next(&self, index: usize) -> bool {
        let Some([one, next]) = self.rows.get(index..index + 2) else {
            return false;
        };
        let [one, next] = [one, next].map(|row| FxHashSet::from_iter(loose_words(&row.text)));
        2 * one.intersection(&next).count() > one.len().max(next.len())
    }

    /// The shape for a first genome of words that no other bears out, so that its true fault is named.
    fn lone_genome(&self, shape: Shape) -> Result<Option<Shape>, Error> {
        let Some([name, first]) = self.rows.get(shape.titles..shape.titles + 2) else {
            return Ok(None);
        };
        if name.kind != Kind::Name || !is_title(&first.text) {
            return Ok(None);
        }
        match self.is_whole && self.try_out(&shape, 2).faults.is_empty() {
            true => Err(Error::at(
                first.line,
                "the items are labels, so they need a second order or --to",
            )),
            false => Ok(Some(shape)),
        }
    }

    fn labelled_layouts(&self, titles: usize, style: Style) -> Vec<Layout> {
        let (above, rows) = self.rows.split_at(titles);
        if let Some(choice) = &self.options.columns {
            return self.chosen(titles, style, choice).unwrap_or_default();
        }
        if rows[0].kind == Kind::Name {
            return vec![Layout::Rows(None)];
        }
        if self.is_dictionary(rows) {
            return vec![Layout::Dictionary];
        }
        let mut layouts = Vec::new();
        if !json::is_object(&rows[0].text) {
            layouts.extend(split_index(&rows[0].text).map(|_| Layout::Indexed));
            layouts.push(Layout::Rows(grid(None, rows)));
            layouts.extend(has_loose_marks(rows).then_some(Layout::Marked));
            layouts.extend(
                rows.iter()
                    .all(|row| loose_words(&row.text).count() == 1)
                    .then_some(Layout::Column),
            );
        }
        let samples = Sample::all(above, rows, style);
        layouts.extend(
            samples
                .iter()
                .flat_map(Sample::for_labels)
                .map(Layout::Table),
        );
        layouts
    }
}
