//! Turns the trees of a certificate into theorems about `TD n`.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::ops::RangeInclusive;
use std::path::Path;

use tdcert_format::{Certificate, Chunk, Pattern};

use crate::pieces::{Pieces, ledger_terms};
use crate::project::Project;
use crate::repeat::has_repeats;
use crate::walk::Walk;
use crate::{ExportError, linear};

/// How to export case trees.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DiameterOptions {
    /// How many lemmas to read, from the first. By default, all.
    pub lemmas: Option<usize>,
    /// The kernel alone checks the first trees, as long as they have at most this many nodes together.
    pub kernel_nodes: u64,
    /// The most nodes that `native_decide` checks in one module.
    pub piece_size: NonZero<u64>,
}

impl Default for DiameterOptions {
    fn default() -> Self {
        DiameterOptions {
            lemmas: None,
            kernel_nodes: 1000,
            piece_size: const { NonZero::new(100_000).unwrap() },
        }
    }
}

/// A theorem of an exported project.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    /// Its name in the namespace `TdCert`, such as `TD_16`.
    pub name: String,
    /// What it states, such as `TD 16 = 9` or `TD 15 ≤ 9`.
    pub statement: String,
    /// Whether the kernel alone checks it. If not, it uses `native_decide`.
    pub by_kernel: bool,
}

/// An upper bound that has been exported.
#[derive(Clone, Copy)]
struct Bound {
    moves: u8,
    by_kernel: bool,
}

/// The least bound so far for each size.
type Ledger = BTreeMap<u8, Bound>;

/// Writes a project to `folder`, which must be new or empty, with a theorem for each size that has
/// a case tree, and one for each size-free tree. Other lemmas are left out. `progress` is told
/// now and then how many nodes of case trees have been written.
pub fn export_diameters(
    certificate: &Certificate,
    folder: &Path,
    options: &DiameterOptions,
    mut progress: impl FnMut(u64),
) -> Result<Vec<Theorem>, ExportError> {
    let mut project = Project::create(folder)?;
    let mut pieces = Pieces::new(&mut project, options.piece_size.get());
    let mut ledger = Ledger::new();
    let (mut assembly, mut bounds) = (String::new(), Vec::new());
    let mut nodes = 0u64;
    let lemmas = certificate.lemmas().iter();
    for (number, lemma) in (1..).zip(lemmas.take(options.lemmas.unwrap_or(usize::MAX))) {
        let head = match certificate.chunk(lemma, 0)? {
            Chunk::Tree(head) => head,
            Chunk::Linear(head) => {
                let walk = Walk {
                    certificate,
                    lemma,
                    number,
                    size: Pattern::ANY_SIZE,
                    repeats: true,
                };
                let known = |size| ledger.get(&size).map(|bound| bound.moves);
                bounds.push(linear::export(&walk, head.claim, known, &mut pieces)?);
                continue;
            }
            _ => continue,
        };
        let (size, moves) = (head.size, head.bound);
        if ledger.get(&size).is_some_and(|known| known.moves <= moves) {
            continue;
        }
        let by_kernel = nodes.saturating_add(lemma.work()) <= options.kernel_nodes
            && ledger.values().all(|cited| cited.by_kernel);
        // Most leaves cite a large size, and the checker looks through the ledger from its front.
        let cited = ledger.range(..=size).rev();
        let cited: Vec<(u8, u8)> = cited.map(|(&m, bound)| (m, bound.moves)).collect();
        let [entries, sound] = ledger_terms(&cited);
        let repeats = has_repeats(certificate, lemma)?;
        let goal = format!("⟨{size}, {moves}, {repeats}, {entries}⟩");

        let mut tree = pieces.tree(&goal, size, repeats, by_kernel);
        let closes = |made: usize, adjacencies: usize| {
            let rest = match size.saturating_sub(adjacencies as u8) {
                0 => Some(0),
                m => ledger.get(&m).map(|bound| bound.moves),
            };
            rest.is_some_and(|rest| made + usize::from(rest) <= moves.into())
        };
        let walk = Walk {
            certificate,
            lemma,
            number,
            size,
            repeats,
        };
        walk.each_node(closes, |node, next| {
            nodes += 1;
            if nodes.is_multiple_of(1 << 16) {
                progress(nodes);
            }
            tree.push(node, next)
        })?;
        assembly += &assemble(size, moves, &goal, &sound, tree.finish());
        ledger.insert(size, Bound { moves, by_kernel });
    }
    pieces.finish()?;
    if ledger.is_empty() {
        return Err(ExportError::Empty);
    }
    publish(project, certificate, &ledger, bounds, assembly)
}

/// The Lean theorem that joins the pieces of one tree, and proves its ledger from earlier ones.
fn assemble(size: u8, moves: u8, goal: &str, sound: &str, pieces: RangeInclusive<u64>) -> String {
    let last = *pieces.end();
    let steps: String = (*pieces.start()..last)
        .map(|piece| format!("  refine piece{piece}.trans ?_\n"))
        .collect();
    format!(
        "\ntheorem tree_{size}_{moves} : PairsWithin {size} {moves} := by\n  \
         refine Reduces.pairsWithin (goal := {goal}) ?_\n    ({sound})\n{steps}  exact piece{last}\n"
    )
}

fn publish(
    project: Project,
    certificate: &Certificate,
    ledger: &Ledger,
    bounds: Vec<(Theorem, String)>,
    mut text: String,
) -> Result<Vec<Theorem>, ExportError> {
    let (mut checks, mut rows, mut theorems) = (String::new(), String::new(), Vec::new());
    text += "\n/-! ## The diameters -/\n";
    for (theorem, proof) in ledger.iter().map(diameter).chain(bounds) {
        let (name, statement) = (&theorem.name, &theorem.statement);
        let (checker, axioms) = if theorem.by_kernel {
            ("the kernel alone", "standard")
        } else {
            ("`native_decide`", "withCompiler")
        };
        text +=
            &format!("\n/-- Checked by {checker}. -/\ntheorem {name} : {statement} := {proof}\n");
        checks += &format!("#eval checkAxioms {axioms} `TdCert.{name}\n");
        rows += &format!("| `{name}` | `{statement}` | {checker} |\n");
        theorems.push(theorem);
    }
    let readme = include_str!("../templates/diameters.md")
        .replace("{root}", &certificate.root().to_string())
        .replace("{theorems}", &rows);
    project.publish(&text, &checks, &readme)?;
    Ok(theorems)
}

/// The theorem for one size, and its proof.
fn diameter((&size, &Bound { moves, by_kernel }): (&u8, &Bound)) -> (Theorem, String) {
    let upper = format!("tree_{size}_{moves}.TD_le");
    let (name, relation, proof) = if moves == reverse_bound(size) {
        let proof = format!("Nat.le_antisymm {upper} (reverseBound_le_TD {size})");
        (format!("TD_{size}"), '=', proof)
    } else {
        (format!("TD_{size}_le"), '≤', upper)
    };
    let statement = format!("TD {size} {relation} {moves}");
    (
        Theorem {
            name,
            statement,
            by_kernel,
        },
        proof,
    )
}

/// `TdCert.reverseBound`: the moves that the reverse permutation needs.
pub fn reverse_bound(size: u8) -> u8 {
    if size < 3 { size - 1 } else { size / 2 + 1 }
}
