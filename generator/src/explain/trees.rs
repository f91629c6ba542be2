//! Follows a permutation through a tree (SPEC.md, "FoundCase trees" and "Size-free trees").
//!
//! A repeat stores no witness. The image of the permutation is sorted in its place, and the moves
//! are carried back.

use tdcert_format::{Node, NodeView, Permutation};

use super::claims::{Citation, ProofKind};
use super::explanation::Step;
use super::instance::Instance;
use super::{CompletionError, Moves, Sorter};
use crate::permutation::image::Image;

impl Sorter<'_> {
    pub(super) fn follow_tree(&mut self, proof: Citation, permutation: &Permutation) -> Moves {
        let false_repeat = || CompletionError::FalseRepeat(proof.lemma + 1);
        let (mut instance, mut node) = self.descend(proof, permutation)?;
        let mut images = Vec::new();
        // A permutation has at most 4N images, and none comes twice, since each lies earlier.
        let witness = loop {
            let symmetry = match node.view() {
                NodeView::Leaf(witness) => break witness.to_vec(),
                NodeView::Repeat(symmetry) => symmetry,
                NodeView::Inner(..) => return Err(proof.open()),
            };
            let (exchange, mirror) = (symmetry.exchange, symmetry.mirror);
            let anchor = instance.point(symmetry.anchor).ok_or_else(false_repeat)?;
            let image = Image::new(&instance.permutation(), exchange, mirror, anchor);
            self.trace.note(|| Step::Repeat {
                exchange,
                mirror,
                anchor,
                permutation: image.permutation(),
            });
            let earlier = self.descend(proof, &image.permutation())?;
            if !earlier.0.precedes(&instance) {
                return Err(false_repeat());
            }
            (instance, node) = earlier;
            images.push(image);
        };
        let moves = self.complete(proof, instance, &witness)?;
        let carry = |moves: Vec<_>, image: &Image| image.carry_back(&moves);
        Ok(images.iter().rev().fold(moves, carry))
    }

    /// The instance at the end of its path, and the node there.
    fn descend(
        &mut self,
        proof: Citation,
        permutation: &Permutation,
    ) -> Result<(Instance, Node), CompletionError> {
        let mut above = Instance::new(permutation, matches!(proof.method, ProofKind::SizeFree(_)));
        let (instance, node) = self.lookup.end(proof.lemma, &above)?;
        for &turn in instance.path() {
            self.trace.note(|| {
                above.descend(turn.split, turn.skipped_wildcards);
                Step::split(turn, &above)
            });
        }
        Ok((instance, node))
    }
}
