//! Writes the searches for a lower bound as Lean theorems.

use std::collections::BTreeSet;
use std::io;

use super::hint::{End, Refutation};
use super::order::Order;
use super::search::{Refuted, Search};
use crate::Project;
use crate::bits::Bits;
use crate::project::{each, list};

/// Writes each search once, as `search1` and so on, after those that it cites.
#[derive(Default)]
pub struct Searches {
    written: BTreeSet<usize>,
    /// The line that imports the last full part with searches. That part imports the one before.
    earlier: String,
}

impl Searches {
    /// Writes the theorem `name`, that `moves` moves do not sort `order`, and the searches that it needs.
    pub fn write(
        &mut self,
        project: &mut Project,
        search: &Search,
        name: &str,
        order: &Order,
        moves: usize,
        refutation: &Refutation,
    ) -> io::Result<()> {
        let cited = match refutation.end {
            End::Known(place) => Some(place),
            End::Norm(_) | End::Parity(_) => None,
        };
        cited.map_or(Ok(()), |place| self.write_search(project, search, place))?;
        let theorem = format!(
            "{name} : ¬ SortedWithin {moves} {} :=\n  Known.refutes {} {} (by decide +kernel)",
            list(order.values(), " "),
            known(cited),
            Bits::from(
                refutation
                    .hint()
                    .expect("the search has checked its length")
            )
            .raw(),
        );
        self.add(project, theorem, order.points().len().pow(2) as u64)
    }

    fn write_search(
        &mut self,
        project: &mut Project,
        search: &Search,
        place: usize,
    ) -> io::Result<()> {
        if !self.written.insert(place) {
            return Ok(());
        }
        let Refuted {
            order,
            moves,
            pieces,
        } = &search.refuted[place];
        for &cited in pieces.iter().flat_map(|piece| &piece.cited) {
            self.write_search(project, search, cited)?;
        }
        let (name, term) = (name(place), list(order.values(), " "));
        let mut blocked = String::from("Blocked.zero");
        for piece in pieces {
            let theorem = format!(
                "{name}_{end} : Blocked {} {term} {end} :=\n  {blocked}.extend {}\n    {}\n    (by decide +kernel)",
                moves - 1,
                known(piece.cited.iter().copied()),
                Bits::from(piece.hint.clone()).raw(),
                end = piece.end,
            );
            self.add(project, theorem, piece.work)?;
            blocked = format!("{name}_{}", piece.end);
        }
        let theorem = format!(
            "{name} : ¬ SortedWithin {moves} {term} :=\n  {blocked}.far (by decide +kernel)"
        );
        self.add(project, theorem, 0)
    }

    /// A unit of a search's work takes about as long as a node for `native_decide`.
    fn add(&mut self, project: &mut Project, theorem: String, work: u64) -> io::Result<()> {
        let imports = format!("public import TdCert.Search\n{}", self.earlier);
        if project.write(&imports, theorem, work)? {
            self.earlier = project.import_of_last_part();
        }
        Ok(())
    }
}

fn name(place: usize) -> String {
    format!("search{}", place + 1)
}

/// The Lean proof that these searches are known.
fn known(places: impl IntoIterator<Item = usize>) -> String {
    each(places.into_iter().map(name))
}
