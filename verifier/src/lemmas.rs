//! The checks that need the chunks in order (SPEC.md, "Tree chunks", rule 1, and "Limits").
//!
//! Each lemma's claim goes into the ledger at once, and its proof into jobs that need nothing more
//! from the file. The ledger counts only if the trailer is reached and every job passes.

use std::sync::Arc;

use super::bracelets::{self, BraceletChunk, Stage};
use super::claim::{Bounds, Subject, bounds};
use super::diametral::{Diametral, List};
use super::fields::Fields;
use super::index::Index;
use super::leaf::Goal;
use super::ledger::{Known, Ledger};
use super::linear::Linear;
use super::lower_bound::{self, Plain, Search};
use super::parity::Parity;
use super::permutation::check_sorting;
use super::refusal::{Check, Failure, require};
use super::tree::{self, TreeChunk};

pub const TRAILER: u8 = 0;
const TREE: u8 = 1;
const SORTING: u8 = 2;
const LOWER_BOUND: u8 = 3;
const BRACELETS: u8 = 4;
const LINEAR: u8 = 5;
const DIAMETRAL: u8 = 6;
const PARITY_BOUND: u8 = 7;
const MAX_SEARCH_WORK: u64 = 1 << 36;

#[derive(Default)]
pub struct Lemmas {
    pub ledger: Ledger,
    pub index: Index,
    /// The kind and the claim of an unfinished tree, as bytes, and the path at which it must go on.
    open_tree: Option<[Vec<u8>; 2]>,
    open_bracelets: Option<bracelets::Lemma>,
    /// The classes of the last diametral list.
    list: Arc<List>,
    search_work: u64,
}

/// A chunk, with the upper bounds that were in the ledger before it.
pub struct Job {
    lemma: usize,
    pub offset: u64,
    payload: Vec<u8>,
    known: Known,
    /// The cases of a bracelet chunk's stage.
    stage: Option<Arc<Stage>>,
    /// The whole list, for a chunk of its tree.
    list: Arc<List>,
}

impl Job {
    /// `go_on` fails once the outcome no longer matters.
    pub fn check(&self, go_on: &dyn Fn() -> Check) -> Result<(), Failure> {
        self.locate(|kind, fields| match go_on().map(|()| kind)? {
            TREE => tree::check(&Goal::parse(fields, self.known)?, fields),
            LINEAR => tree::check(&Linear::parse(fields, self.known)?, fields),
            LOWER_BOUND => {
                let (start, needed, search) = lower_bound::parse(fields)?;
                search.check::<Plain>(&[start], needed, go_on)
            }
            PARITY_BOUND => {
                let (start, needed, search) = lower_bound::parse(fields)?;
                search.check::<Parity>(&[start], needed, go_on)
            }
            DIAMETRAL => Diametral::parse(fields, self.known)?.check(fields, &self.list, go_on),
            BRACELETS => bracelets::check(fields, self.stage.as_ref().ok_or("internal: no stage")?),
            // `enter` has checked the other kinds in full.
            _ => Ok(()),
        })
    }

    /// The bytes of the payload before `rest`.
    fn head(&self, rest: &Fields) -> &[u8] {
        &self.payload[..self.payload.len() - rest.0.len()]
    }

    /// Runs `check` on the kind and the fields, and puts a fault at the last byte that it read.
    fn locate(&self, check: impl FnOnce(u8, &mut Fields) -> Check) -> Result<(), Failure> {
        let fields = &mut Fields(&self.payload);
        let outcome = fields.byte().and_then(|kind| check(kind, fields));
        let offset = self.offset + 3 + (self.payload.len() - fields.0.len()) as u64;
        outcome.map_err(|fault| Failure::new(self.lemma, offset, fault))
    }
}

impl Lemmas {
    /// Takes the chunk that starts at byte `offset`.
    pub fn enter(&mut self, offset: u64, payload: Vec<u8>) -> Result<Job, Failure> {
        let (lemma, known) = (self.index.lemma(), self.ledger.known());
        let (mut stage, mut list) = (None, Arc::default());
        let job = Job {
            lemma,
            offset,
            payload,
            known,
            stage: None,
            list: Arc::default(),
        };
        job.locate(|kind, fields| {
            let in_place = self.unfinished().is_none_or(|open| open == kind);
            require(in_place, "tiling: the lemma is not finished")?;
            let work = match kind {
                TRAILER => return self.index.check_trailer(fields, offset),
                TREE => {
                    let claim = Goal::parse(fields, known)?.claim();
                    self.enter_tree(claim, "case trees", job.head(fields), fields)?
                }
                LINEAR => {
                    let claim = Linear::parse(fields, known)?.claim();
                    self.enter_tree(claim, "size-free trees", job.head(fields), fields)?
                }
                DIAMETRAL => self.enter_diametral(&job, fields, &mut list)?,
                SORTING => self.enter_sorting(fields)?,
                LOWER_BOUND => self.enter_lower_bound(fields, "exhaustive lower bounds")?,
                PARITY_BOUND => self.enter_lower_bound(fields, "parity bounds")?,
                BRACELETS => {
                    let chunk = BraceletChunk::parse(fields)?;
                    stage = Some(self.enter_bracelets(&chunk, known)?);
                    chunk.work
                }
                _ => return Err("kind: this kind of chunk needs a newer verifier"),
            };
            let ends_lemma = self.unfinished().is_none();
            self.index.add(job.payload.len(), work, ends_lemma)
        })?;
        Ok(Job { stage, list, ..job })
    }

    /// The kind of the lemma that needs more chunks, if one does.
    fn unfinished(&self) -> Option<u8> {
        let tree = self.open_tree.as_ref().map(|[head, _]| head[0]);
        tree.or(self.open_bracelets.as_ref().map(|_| BRACELETS))
    }

    fn enter_bracelets(&mut self, chunk: &BraceletChunk, known: Known) -> Check<Arc<Stage>> {
        let (size, bound) = (chunk.size, chunk.bound);
        let goal = Goal { size, bound, known };
        let mut lemma = match self.open_bracelets.take() {
            Some(lemma) => lemma,
            None => bracelets::Lemma::new(goal)?,
        };
        let (stage, ends_lemma) = lemma.enter(chunk)?;
        if ends_lemma {
            let (subject, at_most) = goal.claim();
            self.ledger.enter(subject, at_most, "twisted bracelets");
        } else {
            self.open_bracelets = Some(lemma);
        }
        Ok(stage)
    }

    /// The list comes first, while the tree waits at its root. A tree chunk gets it in `whole`.
    fn enter_diametral(
        &mut self,
        job: &Job,
        rest: &mut Fields,
        whole: &mut Arc<List>,
    ) -> Check<u64> {
        let lemma = Diametral::parse(rest, job.known)?;
        let root = [job.head(rest).to_vec(), Vec::new()];
        if self.open_tree.is_none() {
            (self.open_tree, self.list) = (Some(root.clone()), Arc::default());
        }
        let is_at_root = self.open_tree.as_ref() == Some(&root);
        if let Some((members, search)) = lemma.listing(rest)? {
            require(is_at_root, "tiling: the list does not go on here")?;
            let list = Arc::make_mut(&mut self.list);
            members.iter().try_for_each(|member| list.add(member))?;
            return self.enter_search(&search);
        }
        if is_at_root {
            self.list.check_whole(&lemma)?;
        }
        *whole = Arc::clone(&self.list);
        self.enter_tree(lemma.claim(), "diametral lists", &root[0], rest)
    }

    fn enter_tree(
        &mut self,
        claim: (Subject, Bounds),
        rule: &'static str,
        head: &[u8],
        rest: &mut Fields,
    ) -> Check<u64> {
        let chunk = TreeChunk::parse(rest)?;
        let due = self.open_tree.take().unwrap_or([head.to_vec(), Vec::new()]);
        let joins = due == [head, chunk.from];
        require(joins, "tiling: the chunk does not start where it must")?;
        if chunk.to.is_empty() {
            self.ledger.enter(claim.0, claim.1, rule);
        } else {
            self.open_tree = Some([head.to_vec(), chunk.to.to_vec()]);
        }
        Ok(chunk.work)
    }

    fn enter_sorting(&mut self, fields: &mut Fields) -> Check<u64> {
        let (permutation, moves) = check_sorting(fields)?;
        let (subject, at_most) = (
            Subject::Distance(permutation),
            bounds(0, Some(moves as i64)),
        );
        self.ledger.enter(subject, at_most, "replayed moves");
        Ok(0)
    }

    fn enter_lower_bound(&mut self, fields: &mut Fields, rule: &'static str) -> Check<u64> {
        let (start, needed, search) = lower_bound::parse(fields)?;
        let above = bounds(needed as i64, None);
        let diameter = Subject::Diameter(start.len() as u64);
        for subject in [diameter, Subject::Distance(start.to_vec())] {
            self.ledger.enter(subject, above, rule);
        }
        self.enter_search(&search)
    }

    fn enter_search(&mut self, search: &Search) -> Check<u64> {
        self.search_work += search.work;
        let fits = self.search_work <= MAX_SEARCH_WORK;
        require(fits, "limit: the lower bounds state over 2^36 work")?;
        Ok(search.work)
    }
}
