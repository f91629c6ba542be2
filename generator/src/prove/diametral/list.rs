//! A finished list, as permutations or as classes.

use rayon::prelude::*;
use tdcert_format::{Diametral, Hash, Permutation};

use crate::bracelets::CyclicTargetPair;
use crate::permutation::anchored;
use crate::permutation::class::Packed;
use crate::permutation::ring::Ring;

/// All permutations of one size whose distance is the diameter.
#[derive(Clone, Debug)]
pub struct DiametralList {
    pub(super) claim: Diametral,
    pub(super) root: Hash,
    /// The least member of each class, in order.
    pub(super) classes: Vec<Packed>,
}

/// An extended-toric class of diametral permutations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DiametralClass {
    /// Its least member.
    pub permutation: Permutation,
    /// The number of its members.
    pub size: usize,
    /// Its annotated type, such as `5o,3u`. Each adjacency adds a part `1`.
    pub annotated_type: String,
}

impl DiametralList {
    /// The size, the diameter and the number of permutations.
    pub fn claim(&self) -> Diametral {
        self.claim
    }

    /// The root hash of the certificate.
    pub fn root(&self) -> Hash {
        self.root
    }

    /// The classes, in the order of their least members.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = DiametralClass> {
        self.classes.iter().map(|least| {
            let permutation = least.permutation(self.claim.size);
            DiametralClass {
                size: least.members(self.claim.size).len(),
                annotated_type: annotated_type(&permutation),
                permutation,
            }
        })
    }

    /// The permutations, in lexicographic order. This holds eight bytes for each.
    pub fn permutations(&self) -> impl ExactSizeIterator<Item = Permutation> {
        let size = self.claim.size;
        let mut all = Vec::with_capacity(self.claim.count as usize);
        for least in &self.classes {
            all.extend(least.members(size));
        }
        all.par_sort_unstable();
        all.into_iter().map(move |one| one.permutation(size))
    }
}

/// The annotated type of `permutation`, with a part 1 for each adjacency.
fn annotated_type(permutation: &Permutation) -> String {
    let order = anchored(permutation);
    let ring = Ring::<32>::new(&order);
    let values = Vec::from_iter(
        ring.points()
            .iter()
            .skip(1)
            .map(|&point| usize::from(point)),
    );
    let kind = CyclicTargetPair::from_one_line(&values).and_then(|pair| pair.annotated_type());
    let parts = kind
        .ok()
        .filter(|_| ring.size() > 0)
        .map(|kind| kind.to_string());
    let ones = (ring.size()..order.len()).map(|_| "1".to_string());
    Vec::from_iter(parts.into_iter().chain(ones)).join(",")
}
