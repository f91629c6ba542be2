//! What a rule gives back. There are no warnings: every failed check refuses the file.

use super::fields::Fields;
use super::ledger::Claim;

/// A fault is the name that SPEC.md gives to the broken rule, a colon, and what is wrong.
pub type Check<T = ()> = Result<T, &'static str>;

pub fn require(holds: bool, fault: &'static str) -> Check {
    if holds { Ok(()) } else { Err(fault) }
}

/// Fails once the outcome of a proof no longer matters.
pub type GoOn<'a> = &'a dyn Fn() -> Check;
/// The slow checks on a chunk, which any thread can make. They get its unread fields.
pub type Proof<'a> = Box<dyn FnOnce(&mut Fields<'a>, GoOn) -> Check + 'a>;

/// What a rule makes of a chunk.
pub struct Chunk<'a> {
    pub work: u64,
    /// The claim of the lemma, if this chunk is its last.
    pub claim: Option<Claim>,
    pub proof: Proof<'a>,
}

/// The last chunk of a lemma with this claim, if nothing is left to check.
pub fn checked<'a>(claim: Claim) -> Chunk<'a> {
    let (work, claim, proof): (_, _, Proof) = (0, Some(claim), Box::new(|_, _| Ok(())));
    Chunk { work, claim, proof }
}
