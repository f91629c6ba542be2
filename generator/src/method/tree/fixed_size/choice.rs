//! Chooses the split of each open pattern, by trying its candidates.
//!
//! A candidate's score is the total weight of the children that the witness search leaves open and
//! that are no repeats. The first candidate with the least score wins. That depends on the case alone,
//! so many cases can put their questions to the back end together without changing the tree.

use std::ops::Range;

use tdcert_format::{Goal, Pattern, Split, Witness};

use super::candidates::{self, Candidate};
use crate::method::tree::case::Case;
use crate::search::Search;

/// A round has too few questions for a back end if its batch is over this many times the number of
/// candidates left.
const NARROW: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) split: Split,
    /// Bit c is set if child c is known to be open. The others may or may not be.
    pub(super) open: u64,
    score: u32,
}

/// The state of the choice for one pattern.
struct Chooser<'a> {
    case: &'a Case,
    best: Choice,
    /// The candidates that are left. The first is being tried.
    left: Range<usize>,
    trial: Choice,
    /// The children of the trial that were last asked about, and how many it has in all.
    asked: Range<usize>,
    children: usize,
}

/// The choice for each of `cases`, which all have wildcards.
pub(super) fn choose<'a>(search: &dyn Search, goal: &Goal, cases: &[&'a Case]) -> Vec<Choice> {
    let mut all = Vec::new();
    let start = |&case: &&'a Case| {
        let first = all.len();
        candidates::list(&case.pattern, goal, &mut all);
        Chooser::new(case, all[first].split, first..all.len())
    };
    let mut choosers: Vec<Chooser> = cases.iter().map(start).collect();

    // A lone candidate needs no trial.
    let mut running: Vec<&mut Chooser> = choosers
        .iter_mut()
        .filter(|chooser| chooser.left.len() > 1)
        .collect();
    let (mut questions, mut answers) = (Vec::new(), Vec::new());
    let few = search.batch() / NARROW;
    while !running.is_empty() {
        if running.len() < few
            && running
                .iter()
                .map(|chooser| chooser.left.len())
                .sum::<usize>()
                < few
        {
            ask_all(search, goal, &all, running);
            break;
        }
        questions.clear();
        for chooser in &mut running {
            chooser.ask(&all, goal.size(), &mut questions);
        }
        answers.clear();
        search.close(goal, &questions, &mut answers);
        let mut replies = questions.iter().zip(&answers);
        running.retain_mut(|chooser| chooser.take_replies(&all, &mut replies));
    }
    choosers.iter().map(|chooser| chooser.best).collect()
}

/// Ends `choosers` in one round, by asking all that they could come to ask. For a device, the needless
/// questions cost less than the many small rounds that they save.
fn ask_all(search: &dyn Search, goal: &Goal, all: &[Candidate], choosers: Vec<&mut Chooser>) {
    let (mut questions, mut answers, mut starts) = (Vec::new(), Vec::new(), Vec::new());
    for chooser in &choosers {
        starts.push(questions.len());
        let mut known = chooser.asked.end;
        for candidate in &all[chooser.left.clone()] {
            questions.extend(
                chooser
                    .case
                    .pattern
                    .children(candidate.split, goal.size())
                    .skip(known),
            );
            known = 0;
        }
    }
    search.close(goal, &questions, &mut answers);
    for (chooser, start) in choosers.into_iter().zip(starts) {
        let mut replies = questions[start..].iter().zip(&answers[start..]);
        loop {
            chooser.children = chooser
                .case
                .pattern
                .children(chooser.trial.split, goal.size())
                .len();
            chooser.asked = chooser.asked.end..chooser.children;
            if !chooser.take_replies(all, &mut replies) {
                break;
            }
        }
    }
}

impl<'a> Chooser<'a> {
    fn new(case: &'a Case, split: Split, left: Range<usize>) -> Self {
        let trial = Choice {
            split,
            open: 0,
            score: 0,
        };
        let best = Choice {
            score: u32::MAX,
            ..trial
        };
        Chooser {
            case,
            best,
            left,
            trial,
            asked: 0..0,
            children: 0,
        }
    }

    /// Asks about the trial's next children, and stops at the one that would make it no better than
    /// the best candidate so far if all were open.
    fn ask(&mut self, all: &[Candidate], size: u8, questions: &mut Vec<Pattern>) {
        let candidate = all[self.left.start];
        let children = self.case.pattern.children(candidate.split, size);
        self.children = children.len();
        self.asked.start = self.asked.end;
        let mut worst = self.trial.score;
        for child in children.skip(self.asked.start) {
            worst += candidate.weight(&self.case.pattern, &child);
            questions.push(child);
            self.asked.end += 1;
            if worst >= self.best.score {
                break;
            }
        }
    }

    /// Takes the replies to `ask`, and tells whether any question is left.
    fn take_replies<'b>(
        &mut self,
        all: &[Candidate],
        replies: impl Iterator<Item = (&'b Pattern, &'b Option<Witness>)>,
    ) -> bool {
        for (number, (child, answer)) in self.asked.clone().zip(replies) {
            if answer.is_none() && self.case.child(self.trial.split, child).repeat().is_none() {
                self.trial.open |= 1 << number;
                self.trial.score += all[self.left.start].weight(&self.case.pattern, child);
            }
        }
        if self.trial.score < self.best.score {
            if self.asked.end < self.children {
                return true;
            }
            self.best = self.trial;
        }
        self.left.start += 1;
        if self.left.is_empty() || self.best.score == 0 {
            return false;
        }
        self.trial = Choice {
            split: all[self.left.start].split,
            open: 0,
            score: 0,
        };
        self.asked = 0..0;
        true
    }
}
