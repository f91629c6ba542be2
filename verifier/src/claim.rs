//! A claim that a user names, and whether the ledger implies it (SPEC.md, "Named claims").
//!
//! A permutation keeps its distance when an item is added in its place at the end, so TD never falls
//! as n grows. The rest is the meaning of each claim, and arithmetic.

use super::error::Error;
use super::ledger::Subject::{self, Diameter, Diametral, Distance, Exceptions, Excess};
use super::ledger::{Bounds, Claim, Ledger, at_most, bounds, show};
use super::order::is_permutation;

/// The claim as a verdict, if the ledger implies it.
pub fn check(ledger: &Ledger, (subject, asked): Claim) -> Result<String, Error> {
    let best = implied(ledger, &subject);
    let (proved, wanted) = (show((&subject, &best)), show((&subject, &asked)));
    let below = |limit| best.upper.is_some_and(|upper| upper <= limit);
    if best.lower >= asked.lower && asked.upper.is_none_or(below) {
        return Ok(wanted);
    }
    let why = format!("claim: the file proves {proved}, not {wanted}");
    Err(Error::Refused(why))
}

fn implied(ledger: &Ledger, subject: &Subject) -> Bounds {
    let stated = ledger.best.get(subject).copied().unwrap_or_default();
    match *subject {
        Diametral(_) | Exceptions(..) => stated,
        Diameter(n) => bounds(lower(ledger, n), upper(ledger, n.into())),
        Distance(ref values) => {
            let diameter = upper(ledger, values.len() as i128);
            bounds(stated.lower, diameter.into_iter().chain(stated.upper).min())
        }
        Excess(q, p, first) => bounds(0, excess(ledger, [q, p, first].map(i128::from))),
    }
}

/// The lemmas about diameters and their lists. Distances come first in the ledger, and can be many.
fn diameters(ledger: &Ledger) -> impl Iterator<Item = (&Subject, &Bounds)> {
    ledger.best.range(Diameter(0)..)
}

/// A lower bound on TD(n).
fn lower(ledger: &Ledger, n: u64) -> i128 {
    let each = diameters(ledger).filter_map(|(subject, stated)| match *subject {
        Diameter(m) if m <= n => Some(stated.lower),
        // A list shows that some permutation needs U(m) moves.
        Diametral(m) if m <= n => ledger.best[&Diameter(m)].upper,
        _ => None,
    });
    each.max().unwrap_or(0)
}

/// An upper bound on TD(n).
fn upper(ledger: &Ledger, n: i128) -> Option<i128> {
    let each = diameters(ledger).filter_map(|(subject, stated)| match *subject {
        Diameter(m) if n <= m.into() => stated.upper,
        Excess(q, p, first) => {
            Some((i128::from(p) * n.max(first.into()) + stated.upper?).div_euclid(q.into()))
        }
        _ => None,
    });
    each.min()
}

/// A constant c with q TD(n) <= p n + c for all n >= first, from a lemma whose slope is no greater.
fn excess(ledger: &Ledger, [q, p, first]: [i128; 3]) -> Option<i128> {
    let each = diameters(ledger).filter_map(|(subject, stated)| {
        let (&Excess(q0, p0, first0), Some(c0)) = (subject, stated.upper) else {
            return None;
        };
        let [q0, p0, start] = [q0.into(), p0.into(), first.max(first0.into())];
        // From `start` on, q0 more items add p0 to the lemma's bound, and no less to the claim's.
        let bound = |n: i128| {
            let by_lemma = (n >= start).then(|| (p0 * n + c0).div_euclid(q0));
            by_lemma.or_else(|| upper(ledger, n))
        };
        let constants = (first..start + q0).map(|n| Some(q * bound(n)? - p * n));
        let constants: Vec<i128> = constants.collect::<Option<_>>()?;
        constants.into_iter().max().filter(|_| p0 * q <= p * q0)
    });
    each.min()
}

pub fn parse(text: &str) -> Result<Claim, Error> {
    let text = text.replace('≤', "<=").replace('≥', ">=");
    let claim = parse_linear(&text.replace(' ', "")).or_else(|| parse_bounds(&text));
    let advice = "cannot read the claim; write it like 'TD(16) = 9' or 'd(3 2 1) >= 2'";
    claim.ok_or(Error::Usage(advice.into()))
}

fn parse_linear(text: &str) -> Option<Claim> {
    let (q, rest) = text.split_once("TD(n)<=")?;
    let (p, rest) = rest.split_once('n')?;
    let (c, first) = rest.split_once("forn>=")?;
    let [q, p] = [q, p].map(|factor| if factor.is_empty() { "1" } else { factor });
    let subject = Excess(q.parse().ok()?, p.parse().ok()?, first.parse().ok()?);
    let c: i64 = if c.is_empty() { 0 } else { c.parse().ok()? };
    Some((subject, at_most(c)))
}

fn parse_bounds(text: &str) -> Option<Claim> {
    let number = |text: &str| text.trim().parse::<u64>().ok();
    let (head, rest) = text.split_once('(')?;
    let (inside, tail) = rest.split_once(')')?;
    let (lower, name) = match head.split_once("<=") {
        Some((lower, name)) => (Some(number(lower)?.into()), name),
        None => (None, head),
    };
    let (size, bound) = inside.split_once(',').unzip();
    let subject = match name.trim() {
        "TD" => Diameter(number(inside)?),
        "diametral" => Diametral(number(inside)?),
        "exceptions" => Exceptions(number(size?)?, number(bound?)?),
        "d" => Distance(parse_permutation(inside.trim())?),
        _ => return None,
    };
    let (relation, value) = tail.trim_start().split_once('=')?;
    let value = number(value)?.into();
    match (lower, relation) {
        (None, "") => Some((subject, bounds(value, Some(value)))),
        (None, ">") => Some((subject, bounds(value, None))),
        (_, "<") => Some((subject, bounds(lower.unwrap_or(0), Some(value)))),
        _ => None,
    }
}

/// Values with spaces or commas between them, or up to nine digits with nothing between them.
fn parse_permutation(text: &str) -> Option<Vec<u8>> {
    let mut items: Vec<&str> = text.split([' ', ',']).collect();
    if items.len() == 1 {
        items = text.split("").collect();
    }
    items.retain(|item| !item.is_empty());
    let values: Option<Vec<u8>> = items.iter().map(|item| item.parse().ok()).collect();
    values.filter(|values| is_permutation(values))
}
