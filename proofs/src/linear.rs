//! Turns a size-free tree into a theorem about `TD n` for all large n.

use tdcert_format::{Goal, Linear};

use crate::pieces::{Pieces, Text, ledger_terms};
use crate::walk::Walk;
use crate::{ExportError, Theorem};

/// Writes the tree, and gives the theorem and its proof. `known` gives the bound that the case trees
/// before it prove for a size.
pub fn export(
    walk: &Walk,
    claim: Linear,
    known: impl Fn(u8) -> Option<u8>,
    pieces: &mut Pieces,
) -> Result<(Theorem, String), ExportError> {
    let Linear {
        q,
        p,
        c,
        first,
        width,
    } = claim;
    let base = |step| {
        let size = first.checked_add(step)?;
        let bound = known(size)?;
        let excess = i32::from(q) * i32::from(bound) - i32::from(p) * i32::from(size);
        (excess <= c.into()).then_some((size, bound))
    };
    let cited: Option<Vec<(u8, u8)>> = (0..width).map(base).collect();
    let cited = cited.filter(|_| q > 0 && width > 0);
    let [entries, sound] = ledger_terms(&cited.ok_or(ExportError::OpenBase(walk.number))?);

    let goal = Goal::size_free(claim);
    let closes = |moves, adjacencies| goal.is_met(moves, adjacencies);
    let (mut text, mut nodes) = (Text::default(), 0);
    walk.each_node(closes, |node, _| {
        nodes += 1;
        text.encode(node);
        Ok(())
    })?;
    let piece = pieces.size_free(&format!("⟨{q}, {p}, {first}, {width}⟩"), nodes, text)?;

    let (minus, plus) = (c.min(0).unsigned_abs(), c.max(0).unsigned_abs());
    let [left, right] = [minus, plus].map(|term| match term {
        0 => String::new(),
        _ => format!(" + {term}"),
    });
    let theorem = Theorem {
        name: format!("TD_linear_{}", walk.number),
        statement: format!("∀ n ≥ {first}, {q} * TD n{left} ≤ {p} * n{right}"),
        by_kernel: false,
    };
    let proof = format!(
        "piece{piece}.bound\n    (ledger := {entries}) {minus} {plus}\n    \
         ({sound})\n    (by decide +kernel) (by decide +kernel)"
    );
    Ok((theorem, proof))
}
