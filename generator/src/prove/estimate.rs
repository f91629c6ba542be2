//! What a proof will take, before it starts.

use tdcert_format::{Goal, MAX_SEARCH_WORK};

use super::earlier::Earlier;
use super::ledger::enough;
use super::{Method, ProveError, ProveOptions, REPEATS_FROM, check_size, start};
use crate::method::tree::{self, Estimate};
use crate::{distance::exact, permutation::hard};

/// The open patterns of each level that are sampled.
const WIDTH: usize = 2048;

/// Estimates each case tree that [`prove`](crate::prove()) would grow, from a sample that takes seconds.
///
/// It expects the usual hard permutations to be as hard as they are at smaller sizes, and nothing to be
/// harder unless the sample meets it. It leaves out lower bounds, reused trees and a bracelet lemma.
/// It ends early, after the first tree that does not [fit](Estimate::fits).
pub fn estimate(size: u8, options: &ProveOptions) -> Result<Vec<Estimate>, ProveError> {
    check_size(size, options.method)?;
    let search = start(options)?;
    if let Some(wanted) = options.at_most
        && let Some(guess) = hard::guess(size, wanted)
        && let Ok(lemma) = exact::lower_bound(guess, wanted, MAX_SEARCH_WORK)
    {
        return Err(ProveError::Counterexample(lemma.permutation));
    }
    let earlier = options.reuse.as_deref().map(Earlier::open).transpose()?;
    let repeats_from = options.repeats_from.unwrap_or(REPEATS_FROM);
    let (mut bounds, mut estimates) = (vec![0], Vec::new());
    for next in 1..=size - u8::from(options.method == Method::Bracelets) {
        let mut bound = bounds[bounds.len() - 1];
        if let Some(wanted) = options.at_most {
            bound = bound.max(enough(next, (size, wanted), options.method));
        }
        bound = (bound + u8::from(hard::guess(next, bound).is_some())).min(next - 1);
        let offered = earlier
            .as_ref()
            .and_then(|all| all.upper_bound(&bounds, Method::Patterns, repeats_from));
        match offered {
            Some((proved, _)) if proved <= bound => bound = proved,
            _ => loop {
                let goal = Goal::new(&bounds, bound).with_repeats(next >= repeats_from);
                match tree::sample(&*search, &goal, WIDTH) {
                    Some(estimate) => break estimates.push(estimate),
                    None => bound += 1,
                }
            },
        }
        if estimates.last().is_some_and(|tree| !tree.fits()) {
            break;
        }
        bounds.push(bound);
    }
    Ok(estimates)
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_expects_the_bounds_that_are_then_proved() {
        for at_most in [None, Some(6), Some(8)] {
            let options = crate::ProveOptions {
                at_most,
                ..Default::default()
            };
            let expected: Vec<u8> = super::estimate(10, &options)
                .unwrap()
                .iter()
                .map(|tree| tree.bound)
                .collect();
            assert_eq!(
                expected,
                crate::prove(10, &options, Vec::new(), |_| {})
                    .unwrap()
                    .bounds
            );
        }
    }
}
