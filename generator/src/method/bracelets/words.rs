//! The cases whose least words start with one prefix, as tasks for a device.

use std::sync::{Arc, OnceLock};

use tdcert_format::Permutation;
use tdcert_vulkan::{Answer, Batch, Kernel, Tables};

use super::cases::key;
use super::solver::{Piece, Solver};
use crate::bracelets::{Generator, Letter, Prefix};
use crate::search::{self, Class, Search, Taken, Tasks};

/// About one word in eight is realizable, and most witnesses have two bytes. So even a prefix whose words are
/// all least has no more than a byte for this many words.
const WORDS_FOR_A_BYTE: u128 = 3;

struct Words<'a> {
    generator: Generator,
    prefix: &'a [Letter],
    tables: &'a OnceLock<Arc<Tables>>,
    /// The prefix of each task.
    parts: Vec<Prefix>,
    /// It is gone after the first case that it cannot accept.
    solver: Result<Solver<'a>, Permutation>,
}

/// The pieces that hold the witnesses of those cases, or the first that `solver` cannot accept.
pub(super) fn solve(
    search: &dyn Search,
    generator: Generator,
    prefix: &[Letter],
    solver: Solver,
    tables: &OnceLock<Arc<Tables>>,
) -> Result<Vec<Piece>, Permutation> {
    let (parts, solver) = (Vec::new(), Ok(solver));
    let mut words = Words {
        generator,
        prefix,
        tables,
        parts,
        solver,
    };
    search::run(search, &mut words);
    words.solver?.finish(search)
}

/// Has `solver` solve the cases below `prefix` on the processor.
fn walk(
    search: &dyn Search,
    generator: &Generator,
    prefix: &[Letter],
    solver: &mut Result<Solver, Permutation>,
) {
    let Ok(going) = solver else {
        return;
    };
    let outcome = generator.for_each(prefix, |class| {
        let target = class.target();
        let padded = target.first_chunk().expect("a word has room for a case");
        going.push(search, padded, || key(&class.word()))
    });
    if let Some(permutation) = outcome
        .break_value()
        .or_else(|| going.solve_waiting(search).err())
    {
        *solver = Err(permutation);
    }
}

impl Tasks for Words<'_> {
    fn solve_all(&mut self, search: &dyn Search) {
        walk(search, &self.generator, self.prefix, &mut self.solver);
    }

    fn class(&self) -> Class {
        Class {
            kernel: Kernel::Bracelets,
            tasks: self.generator.most_parts(self.prefix),
        }
    }

    fn batch(&mut self) -> Batch {
        let goal = self.solver.as_ref().expect("no case is solved yet").goal;
        let tables = || Tables::new(Kernel::Bracelets, goal, [0; 4], &self.generator.table());
        let tables = Arc::clone(self.tables.get_or_init(tables));
        let (parts, words) = self.generator.parts(self.prefix);
        let mut batch = Batch::new(tables, (words / WORDS_FOR_A_BYTE) as usize + 1024);
        parts
            .iter()
            .for_each(|part| batch.push(None, &part.question()));
        self.parts = parts;
        batch
    }

    fn solve(&mut self, task: usize, search: &dyn Search) {
        let prefix = self.generator.letters(&self.parts[task]);
        walk(search, &self.generator, &prefix, &mut self.solver);
    }

    fn take(&mut self, _: usize, Answer { searches, bytes }: Answer, _: &dyn Search) -> Taken {
        let append = |solver: &mut Solver| solver.append(searches, bytes);
        match self.solver.as_mut().map(append) {
            Ok(false) => Taken::Unused,
            Ok(true) | Err(_) => Taken::Used,
        }
    }

    fn confirms(&self, task: usize, answer: Answer, search: &dyn Search) -> bool {
        let Ok(Solver { goal, .. }) = self.solver else {
            return true;
        };
        let mut solver = Ok(Solver::new(goal, false));
        walk(
            search,
            &self.generator,
            &self.generator.letters(&self.parts[task]),
            &mut solver,
        );
        solver
            .and_then(|solver| solver.finish(search))
            .is_ok_and(|pieces| {
                let cases: usize = pieces.iter().map(|piece| piece.cases).sum();
                cases == answer.searches
                    && pieces
                        .iter()
                        .flat_map(|piece| &piece.steps)
                        .eq(answer.bytes)
            })
    }
}
