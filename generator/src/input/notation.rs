//! From the words of one order to the order: lists, anchored cycles, products of cycles and labels.

use super::list::{self, List};
use super::order::{MAX_ITEMS, Order, wrong_size};
use super::word::{self, excerpt, is_gap};
use super::{Notation, Reading};

/// How the orders of one input are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Style {
    pub(super) notation: Option<Notation>,
    /// The least value, or none if each order shows its own.
    pub(super) base: Option<u64>,
    /// Items that are not 1 to n are labels, and no fault.
    pub(super) has_labels: bool,
    pub(super) most_items: usize,
}

impl Style {
    /// Permutations, in any of the forms that need no option.
    pub(super) const PLAIN: Style = Style {
        notation: None,
        base: None,
        has_labels: false,
        most_items: MAX_ITEMS,
    };
}

/// A value, and whether it has a minus sign.
type Signed = (bool, u64);

/// Reads a text that has no comment.
pub(super) fn read(text: &str, style: Style) -> Result<Order, String> {
    if style.notation != Some(Notation::Cycles)
        && let Some(numbers) = simple_numbers(text)
    {
        return from_numbers(numbers, style);
    }
    let text = list::without_tex(text);
    if style.notation == Some(Notation::Cycles) {
        return cycles(&text, style);
    }
    let list = List::new(&text)?;
    let order = match list
        .numerals()
        .and_then(|words| numbers(&words, list.is_round))
    {
        Ok(numbers) => from_list(numbers, &list, style),
        Err(_) if list::has_inner_end(list.inside) => Err(format!("it has {}", list::CHROMOSOMES)),
        Err(_) if style.has_labels => Order::of_labels(&list.labels()?),
        Err(why) if text.contains('(') && cycles(&text, style).is_ok() => Err(format!(
            "{why}; for a product of cycles, pass --notation cycles"
        )),
        Err(why) => Err(why),
    };
    order.map(|mut order| {
        order.topology = list.topology;
        order
    })
}

pub(super) fn is_permutation(text: &str) -> bool {
    read(text, Style::PLAIN).is_ok()
}

/// Reads items that a table has parted already.
pub(super) fn from_cells(cells: &[&str], style: Style) -> Result<Order, String> {
    let numbers = cells
        .iter()
        .map(|cell| signed(cell.trim_matches(word::is_space)));
    match numbers.collect() {
        Ok(numbers) => from_numbers(numbers, style),
        Err(_) if style.has_labels => Order::of_labels(cells),
        Err(why) => Err(why),
    }
}

/// What is within the square brackets of `text`, if it has any.
fn unbracketed(text: &str) -> &str {
    let inside = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    inside.unwrap_or(text)
}

/// Whether a text has only digits, commas and blanks, but for one pair of square brackets.
pub(super) fn is_simple(text: &str) -> bool {
    let is_simple =
        |byte: u8| byte.is_ascii_digit() | (byte == b' ') | (byte == b',') | (byte == b'\t');
    unbracketed(text)
        .bytes()
        .fold(true, |all, byte| all & is_simple(byte))
}

/// A short cut for the bulk of most files: several values of a few digits, with no empty cell.
fn simple_numbers(text: &str) -> Option<Vec<Signed>> {
    let (mut numbers, mut value, mut follows_comma) =
        (Vec::with_capacity(text.len() / 2), None, true);
    for byte in unbracketed(text).bytes() {
        match byte {
            b'0'..=b'9' if value < Some(100_000) => {
                value = Some(10 * value.unwrap_or(0) + u64::from(byte - b'0'));
                follows_comma = false;
            }
            b' ' | b'\t' => numbers.extend(value.take().map(|value| (false, value))),
            b',' if !follows_comma => {
                numbers.extend(value.take().map(|value| (false, value)));
                follows_comma = true;
            }
            _ => return None,
        }
    }
    numbers.extend(value.map(|value| (false, value)));
    (numbers.len() > 1).then_some(numbers)
}

fn signed(word: &str) -> Result<Signed, String> {
    word::number(word).ok_or_else(|| word::why_no_number(word))
}

/// The values of `words`. A single word of digits has one value in each digit.
fn numbers(words: &[&str], is_round: bool) -> Result<Vec<Signed>, String> {
    match *words {
        [run] if word::is_digits(run) => {
            if run.len() - usize::from(is_round && run.starts_with('0')) > 9 {
                let run = excerpt(run);
                return Err(format!(
                    "{run:?} has more than 9 items, so needs spaces or commas"
                ));
            }
            Ok(run
                .bytes()
                .map(|digit| (false, (digit - b'0').into()))
                .collect())
        }
        _ => {
            let mut numbers = Vec::with_capacity(words.len());
            for word in words {
                numbers.push(signed(word)?);
            }
            Ok(numbers)
        }
    }
}

fn from_list(numbers: Vec<Signed>, list: &List, mut style: Style) -> Result<Order, String> {
    let may_be_cycle = list.is_round && style.notation.is_none();
    if may_be_cycle && style.base != Some(0) && numbers.first() == Some(&(false, 0)) {
        style.notation = Some(Notation::Anchored);
    }
    match from_numbers(numbers, style) {
        Ok(mut order) => {
            order.is_round = list.is_round && !list.inside.contains(['+', '-']);
            Ok(order)
        }
        Err(why) if may_be_cycle && why.contains("is missing") => {
            Err(format!("{why}; for a cycle, pass --notation cycles"))
        }
        Err(why) => Err(why),
    }
}

pub(super) fn from_numbers(mut numbers: Vec<Signed>, style: Style) -> Result<Order, String> {
    let zero = numbers.iter().position(|&(_, value)| value == 0);
    let reading = match (style.notation, style.base) {
        (Some(Notation::Labels), _) => return as_labels(&numbers),
        (Some(Notation::Cycles), _) => return product(&[numbers], style),
        (Some(Notation::Anchored), _) => {
            numbers.rotate_left(zero.ok_or("an anchored cycle has a 0, and this has none")?);
            numbers.remove(0);
            Reading::AnchoredCycle
        }
        (_, Some(0)) => Reading::ZeroBased,
        (_, None) if zero.is_some() => Reading::ZeroBased,
        _ => Reading::OneBased,
    };
    if !(1..=style.most_items).contains(&numbers.len()) {
        return Err(wrong_size(numbers.len(), style.most_items));
    }
    let first = u64::from(reading != Reading::ZeroBased);
    let offset = |value: u64| usize::try_from(value.wrapping_sub(first)).unwrap_or(usize::MAX);
    let mut counts = vec![0_u16; numbers.len()];
    for &(_, value) in &numbers {
        if let Some(count) = counts.get_mut(offset(value)) {
            *count += 1;
        }
    }
    let find =
        |is_wanted: fn(&u16) -> bool| Some(counts.iter().position(is_wanted)? as u64 + first);
    let Some(missing) = find(|&count| count == 0) else {
        let values = numbers.iter().map(|&(_, value)| offset(value) as u16 + 1);
        let minus = numbers.iter().map(|&(has_minus, _)| has_minus);
        return Ok(Order::of_values(values.collect(), minus.collect(), reading));
    };
    if let Some(repeated) = find(|&count| count > 1) {
        return Err(format!(
            "the value {repeated} is repeated, and {missing} is missing"
        ));
    }
    if style.has_labels && reading != Reading::AnchoredCycle {
        return as_labels(&numbers);
    }
    let stray = numbers
        .iter()
        .find(|&&(_, value)| offset(value) >= counts.len());
    let (_, stray) = stray.expect("some item took the place of the missing one");
    let last = first + counts.len() as u64 - 1;
    Err(format!(
        "the value {missing} is missing, and {stray} is not in {first} to {last}"
    ))
}

fn as_labels(numbers: &[Signed]) -> Result<Order, String> {
    let label =
        |&(has_minus, value): &Signed| format!("{}{value}", if has_minus { "-" } else { "" });
    Order::of_labels(&Vec::from_iter(numbers.iter().map(label)))
}

/// Reads `(1,3)(2,4)` as GAP prints it, or `Permutation(4)(0, 2)` as SymPy does.
fn cycles(text: &str, style: Style) -> Result<Order, String> {
    let mut rest = list::after_name(text.trim_matches(|c| is_gap(c) || c == '$'));
    let mut cycles = Vec::new();
    while cycles.is_empty() || !rest.is_empty() {
        let Some(parts) = list::bracketed(rest).filter(|_| rest.starts_with('(')) else {
            let text = excerpt(if cycles.is_empty() { text.trim() } else { rest });
            return Err(format!("{text:?} is not a cycle in round brackets"));
        };
        let (inside, after) = parts?;
        let points = inside.split(is_gap).filter(|word| !word.is_empty());
        cycles.push(points.map(signed).collect::<Result<_, _>>()?);
        rest = after.trim_start_matches(|c| word::is_space(c) || c == '*');
    }
    product(&cycles, style)
}

/// The permutation that takes each point to the next of its cycle. It ends at the greatest point.
fn product(cycles: &[Vec<Signed>], style: Style) -> Result<Order, String> {
    let points = || cycles.iter().flatten().map(|&(_, point)| point);
    let first = style.base.unwrap_or(points().all(|point| point > 0).into());
    if let Some((_, point)) = cycles.iter().flatten().find(|(has_minus, _)| *has_minus) {
        return Err(format!(
            "\"-{point}\" has a sign, which a point of a cycle cannot have"
        ));
    }
    if points().any(|point| point < first) {
        return Err("it has the point 0, and cycles are counted from 1 here; pass --base 0".into());
    }
    let size = (points().max().unwrap_or(first) - first).saturating_add(1);
    if size > style.most_items as u64 {
        return Err(wrong_size(
            size.try_into().unwrap_or(usize::MAX),
            style.most_items,
        ));
    }
    let (mut values, mut seen) = (Vec::from_iter(1..=size as u16), vec![false; size as usize]);
    for cycle in cycles {
        for (&(_, point), &(_, next)) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            let position = (point - first) as usize;
            if std::mem::replace(&mut seen[position], true) {
                return Err(format!(
                    "the point {point} is repeated; cycles must be disjoint, as programs multiply \
                     them in either direction"
                ));
            }
            values[position] = (next - first) as u16 + 1;
        }
    }
    Ok(Order::of_values(values, Vec::new(), Reading::Cycles))
}
