//! Exports case trees, lists of exceptions and size-free trees, for the checker in `TdCert/Checker.lean`.

mod list;
mod node;
mod pieces;
mod repeat;
mod rule;
mod tokens;
mod walk;

use std::collections::BTreeMap;
use std::rc::Rc;

use tdcert_format::Linear;

use crate::lemmas::{Entry, Goal};
use crate::project::{each, list};
use crate::report::Stated;
use crate::{ExportError, Project};
use list::List;
use pieces::Pieces;
use rule::Rule;

/// The most moves that the checker's loop takes in a leaf.
pub const MAX_MOVES: usize = 71;

/// An upper bound on a diameter that has been exported.
#[derive(Clone, Copy)]
pub struct Bound {
    pub size: u8,
    pub moves: u8,
    pub by_kernel: bool,
}

/// Writes the trees of a certificate, in its order.
pub struct Trees<'a> {
    /// The least bound so far for each size.
    pub ledger: BTreeMap<u8, Bound>,
    /// The Lean theorems that join the pieces of each tree.
    pub lemmas: String,
    /// The last list of exceptions of each size.
    lists: BTreeMap<u8, Rc<List>>,
    pieces: Pieces<'a>,
    /// The nodes that the kernel may still check.
    kernel_nodes: u64,
}

impl Bound {
    /// The name of its Lean theorem, which states `PairsWithin size moves`.
    pub fn name(&self) -> String {
        format!("tree_{}_{}", self.size, self.moves)
    }
}

impl<'a> Trees<'a> {
    pub fn new(
        project: &'a mut Project,
        kernel_nodes: u64,
        progress: &'a mut dyn FnMut(u64),
    ) -> Self {
        Trees {
            ledger: BTreeMap::new(),
            lemmas: String::new(),
            lists: BTreeMap::new(),
            pieces: Pieces::new(project, progress),
            kernel_nodes,
        }
    }

    /// Adds a tree that bounds a diameter, unless that bound is known.
    pub fn add_case_tree(&mut self, entry: &Entry, goal: Goal) -> Result<(), ExportError> {
        if self.known(goal).is_some() {
            return Ok(());
        }
        let (proof, by_kernel) = self.add_fixed_size(entry, goal, None)?;
        let (size, moves) = (goal.size, goal.bound);
        let bound = Bound {
            size,
            moves,
            by_kernel,
        };
        let name = bound.name();
        self.lemmas += &format!("\ntheorem {name} : PairsWithin {size} {moves} :=\n  {proof}\n");
        self.ledger.insert(size, bound);
        Ok(())
    }

    /// Adds a list of exceptions and gives its theorem, unless the list is too long.
    pub fn add_list(&mut self, entry: &Entry, goal: Goal) -> Result<Option<Stated>, ExportError> {
        let Goal { size, bound, .. } = goal;
        let Some(list) = List::read(entry, size, bound)? else {
            self.lists.remove(&size);
            return Ok(None);
        };
        self.pieces.write_list(&list)?;
        let proof = match self.known(goal) {
            Some(known) => format!("{}.excepts (by decide)", known.name()),
            None => self.add_fixed_size(entry, goal, Some(&list))?.0,
        };
        let (number, name, count) = (list.number, list.name(), list.count());
        self.lemmas +=
            &format!("\ntheorem excepts{number} : Excepts {size} {bound} {name} :=\n  {proof}\n");
        self.lists.insert(size, list.into());
        let statement = format!(
            "∃ few : List (List Nat), few.length = {count} ∧ \
             ∀ p, p.Perm (List.range' 1 {size}) → distance p ≤ {bound} ∨ p ∈ few"
        );
        let proof = format!("excepts{number}.few count{number}");
        Ok(Some(Stated::new(
            format!("exceptions_{number}"),
            statement,
            false,
            proof,
        )))
    }

    /// The bound in the ledger that meets this goal already.
    fn known(&self, goal: Goal) -> Option<Bound> {
        let known = self.ledger.get(&goal.size).copied();
        known.filter(|known| known.moves <= goal.bound)
    }

    /// Adds a tree for one size. It gives the proof of `Excepts` if the tree has a list of its own, or else
    /// of `PairsWithin`, and whether the kernel alone checks that.
    fn add_fixed_size(
        &mut self,
        entry: &Entry,
        Goal { size, bound, cites }: Goal,
        listed: Option<&List>,
    ) -> Result<(String, bool), ExportError> {
        let rest = |adjacencies: u8| match size - adjacencies {
            0 => Some(0),
            smaller => Some(self.ledger.get(&smaller)?.moves),
        };
        let owed = |made| {
            (1..=size)
                .find(|&a| rest(a).is_some_and(|rest| made + usize::from(rest) <= bound.into()))
        };
        let mut rule = Rule::new(size.into(), true, owed);
        let earlier = self.lists.get(&cites).filter(|_| cites <= size).cloned();
        rule.listed = listed;
        rule.cited = earlier
            .as_deref()
            .and_then(|list| Some((list, bound.checked_sub(list.bound)?)));
        let cited: Vec<Bound> = self.ledger.range(..size).map(|(_, &bound)| bound).collect();
        let (tree, by_kernel) = self.add(entry, &rule, &cited)?;

        let earlier = rule.cited.map_or(".none".into(), |(list, _)| {
            format!("excepts{}", list.number)
        });
        let head = match listed {
            Some(list) => format!("{tree}.excepts closed{} {earlier}", list.number),
            None if rule.has_lists() => {
                format!("Excepts.pairsWithin <| {tree}.excepts Members.isClosed_empty {earlier}")
            }
            None => format!("{tree}.pairsWithin"),
        };
        let proof = format!("{head} {} (by decide +kernel)", ledger(&cited));
        Ok((proof, by_kernel))
    }

    /// Adds a size-free tree, and gives its theorem.
    pub fn add_size_free(&mut self, entry: &Entry, claim: Linear) -> Result<Stated, ExportError> {
        let Linear {
            q,
            p,
            c,
            first,
            width,
        } = claim;
        let base = |step| {
            let bound = *self.ledger.get(&first.checked_add(step)?)?;
            let excess =
                i32::from(q) * i32::from(bound.moves) - i32::from(p) * i32::from(bound.size);
            (excess <= c.into()).then_some(bound)
        };
        let cited: Option<Vec<Bound>> = (0..width).map(base).collect();
        let cited = cited
            .filter(|_| q > 0 && width > 0)
            .ok_or(ExportError::OpenBase(entry.number))?;
        let owed =
            |made| (1..=width).find(|&a| usize::from(q) * made <= usize::from(p) * usize::from(a));
        let rule = Rule::new(usize::from(first) + usize::from(width), false, owed);
        let (tree, by_kernel) = self.add(entry, &rule, &cited)?;

        let (minus, plus) = (c.min(0).unsigned_abs(), c.max(0).unsigned_abs());
        let [left, right] = [minus, plus].map(|term| match term {
            0 => String::new(),
            _ => format!(" + {term}"),
        });
        let proof = format!(
            "{tree}.linear {q} {p} {minus} {plus} {first} {}\n    \
             (by decide +kernel) (by decide +kernel) (by decide +kernel)",
            ledger(&cited)
        );
        let statement = format!("∀ n ≥ {first}, {q} * TD n{left} ≤ {p} * n{right}");
        Ok(Stated::new(
            format!("TD_linear_{}", entry.number),
            statement,
            by_kernel,
            proof,
        ))
    }

    /// Writes a tree. It gives the name of the theorem that the tree is whole, and whether the kernel
    /// alone checks that and the bounds that it cites.
    fn add(
        &mut self,
        entry: &Entry,
        rule: &Rule,
        cited: &[Bound],
    ) -> Result<(String, bool), ExportError> {
        let left = self.kernel_nodes.checked_sub(entry.lemma.work());
        let by_kernel =
            left.is_some() && !rule.has_lists() && cited.iter().all(|bound| bound.by_kernel);
        if !rule.has_lists() {
            self.kernel_nodes = left.unwrap_or(0);
        }
        let name = format!("lemma{}", entry.number);
        let proof = self.pieces.write_tree(entry, rule, by_kernel)?;
        self.lemmas += &format!("\ntheorem {name} : Reduces {rule} root .nil := {proof}\n");
        Ok((name, by_kernel))
    }
}

/// The Lean arguments for a ledger, and for the proof that it is sound.
fn ledger(cited: &[Bound]) -> String {
    let entries = list(
        cited
            .iter()
            .map(|bound| format!("({}, {})", bound.size, bound.moves)),
        " ",
    );
    format!(
        "(ledger := {entries})\n    {}",
        each(cited.iter().map(Bound::name))
    )
}
