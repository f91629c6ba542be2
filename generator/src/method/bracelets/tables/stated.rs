//! Reads what a bracelet lemma states about each of its stages. The file is not trusted.

use tdcert_format::{BRACELET_SIZES, Certificate, Chunk, Claim, Lemma, MAX_RESIDUALS};

use super::TablesError;
use crate::method::bracelets::plan::{Plan, Stage};
use crate::method::bracelets::target::Target;

/// The most cases that a chunk may state (SPEC.md, "Limits").
const MAX_CASES: u64 = 1 << 24;

/// The totals of the chunks of one stage.
#[derive(Clone, Default)]
pub(in crate::method::bracelets) struct Stated {
    pub cases: u64,
    /// The number of witnesses in each chunk: its cases, less its residuals.
    pub witnesses: Vec<u64>,
    pub residuals: Vec<Target>,
}

/// The plan of the last bracelet lemma, if there is one, and the totals for each of its stages.
pub(super) fn read(certificate: &Certificate) -> Result<Option<(Plan, Vec<Stated>)>, TablesError> {
    let mut numbers = (0..certificate.lemmas().len()).rev();
    let found = numbers.find_map(|number| read_lemma(certificate, number).transpose());
    found.transpose()
}

/// The same for the lemma with this index, if it is a bracelet lemma.
pub(in crate::method::bracelets) fn read_lemma(
    certificate: &Certificate,
    number: usize,
) -> Result<Option<(Plan, Vec<Stated>)>, TablesError> {
    let Some(plan) = plan(certificate, number)? else {
        return Ok(None);
    };
    let stated = stages(certificate, &certificate.lemmas()[number], &plan)?;
    Ok(Some((plan, stated)))
}

/// The plan alone, which needs only the first chunk of each lemma.
pub(in crate::method::bracelets) fn plan(
    certificate: &Certificate,
    number: usize,
) -> Result<Option<Plan>, TablesError> {
    let lemmas = certificate.lemmas();
    let Chunk::Bracelets(first) = certificate.chunk(&lemmas[number], 0)? else {
        return Ok(None);
    };
    if !BRACELET_SIZES.contains(&first.size) {
        return malformed(format!("{} is no size for twisted bracelets", first.size));
    }
    let known = upper_bounds(certificate, &lemmas[..number], first.size)?;
    let plan = Plan::new(first.size, first.bound, &known).or_else(malformed)?;
    Ok(Some(plan))
}

/// The least bound that `lemmas` claim for each size below `end`.
fn upper_bounds(
    certificate: &Certificate,
    lemmas: &[Lemma],
    end: u8,
) -> Result<Vec<Option<u8>>, TablesError> {
    let mut known = vec![None; end.into()];
    known[0] = Some(0);
    for lemma in lemmas {
        if let Claim::DiameterAtMost { size, bound } = certificate.claim(lemma)?
            && let Some(least) = known.get_mut(usize::from(size))
        {
            *least = Some(least.unwrap_or(bound).min(bound));
        }
    }
    Ok(known)
}

fn stages(
    certificate: &Certificate,
    lemma: &Lemma,
    plan: &Plan,
) -> Result<Vec<Stated>, TablesError> {
    let mut stated = vec![Stated::default(); plan.stages.len()];
    let (mut stages_left, mut residuals) = (plan.stages.len(), 0);
    for number in 0..lemma.chunks() {
        let fault = |what: &str| malformed(format!("its chunk {} {what}", number + 1));
        let chunk = match certificate.chunk(lemma, number)? {
            Chunk::Bracelets(chunk) if (chunk.size, chunk.bound) == (plan.size, plan.bound) => {
                chunk
            }
            _ => return fault("belongs to another proof"),
        };
        if chunk.later.checked_add(1) != Some(stages_left as u64) {
            return fault("is not of the stage that is due");
        }
        residuals += chunk.residuals.len();
        if chunk.work > MAX_CASES || residuals > MAX_RESIDUALS {
            return fault("states more cases or residuals than the format allows");
        }
        let stage = plan.stages.len() - stages_left;
        let witnesses = chunk.work.saturating_sub(chunk.residuals.len() as u64);
        stated[stage].witnesses.push(witnesses);
        for order in chunk.residuals {
            let Some(target) = residual(order, plan.stages[stage]) else {
                return fault("lists a residual that is no successor of its stage");
            };
            stated[stage].residuals.push(target);
        }
        stated[stage].cases += chunk.work;
        stages_left -= usize::from(chunk.to.is_empty());
    }
    if stages_left > 0 {
        return malformed("it ends before its last stage does");
    }
    Ok(stated)
}

/// The target that `order` spells, if it can be a residual of `stage`.
pub(in crate::method::bracelets) fn residual(order: &[u8], stage: Stage) -> Option<Target> {
    let Stage::Successors(kind) = stage else {
        return None;
    };
    let target = Target::checked(order, kind.symbols() as u8)?;
    (target.annotated_type() == Some(kind)).then_some(target)
}

fn malformed<T>(cause: impl ToString) -> Result<T, TablesError> {
    Err(TablesError::Malformed(cause.to_string()))
}
