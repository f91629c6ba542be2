//! Refutations as the hints that `TdCert/SearchChecker.lean` describes.

use super::order::{Cycle, Order, Points, View};
use crate::Reason;

/// Why some number of moves does not sort a permutation.
pub struct Refutation {
    /// The hints for `TdCert.view`, the last first.
    pub views: Vec<Vec<u8>>,
    pub end: End,
}

/// Why it does not sort the last image.
pub enum End {
    /// These points are chosen. There must be no view.
    Norm(Points),
    Parity(Vec<Vec<u8>>),
    /// The search with this number refutes each move.
    Known(usize),
}

impl From<End> for Refutation {
    fn from(end: End) -> Self {
        Refutation {
            views: Vec::new(),
            end,
        }
    }
}

impl Refutation {
    /// Every second point of each cycle, as long as its neighbours are not chosen.
    pub fn by_norm(order: &Order, cycles: &[Cycle]) -> Self {
        let chosen = cycles.iter().flat_map(|cycle| cycle.chunks_exact(2));
        End::Norm(chosen.map(|pair| order.rising(pair[0])).collect()).into()
    }

    /// The hint for `TdCert.refutes`.
    pub fn hint(&self) -> Result<Vec<u8>, Reason> {
        let views = || sequence([counted(self.views.iter().rev())?]);
        Ok(match &self.end {
            End::Norm(chosen) => [vec![0], chosen.bytes()].concat(),
            End::Parity(rounds) => [vec![1], views()?, sequence(rounds)?].concat(),
            End::Known(_) => [vec![3], views()?].concat(),
        })
    }
}

/// The hint for `TdCert.view`. If the kept points are a part, or all but one, `cycles` are all cycles.
pub fn view(view: View, names: Vec<u8>, cycles: Option<&[Cycle]>) -> Result<Vec<u8>, Reason> {
    let flags =
        u8::from(view.exchange) | u8::from(view.backwards) << 1 | u8::from(cycles.is_some()) << 2;
    let mut items = vec![vec![view.anchor, flags], view.keep.bytes(), names];
    if let Some(cycles) = cycles {
        for is_kept in [true, false] {
            items.push(counted(
                cycles
                    .iter()
                    .filter(|cycle| view.keep.has(cycle[0]) == is_kept),
            )?);
        }
    }
    sequence(items)
}

/// Each item after its length.
pub fn sequence(items: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Vec<u8>, Reason> {
    let mut bytes = Vec::new();
    for item in items {
        let length = u16::try_from(item.as_ref().len()).map_err(|_| Reason::LargeSearch)?;
        bytes.extend(length.to_le_bytes());
        bytes.extend(item.as_ref());
    }
    Ok(bytes)
}

/// The number of the items, of which there are at most 256, and their sequence.
fn counted<'a>(items: impl Iterator<Item = &'a Vec<u8>> + Clone) -> Result<Vec<u8>, Reason> {
    Ok([
        &(items.clone().count() as u16).to_le_bytes()[..],
        &sequence(items)?,
    ]
    .concat())
}
