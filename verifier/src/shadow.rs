//! Whether a pattern matches a member of a list (SPEC.md, "The shadow of a list").
//!
//! Deleting points from a member, one at a time, leaves an outline: the two orders of the other points,
//! and the links, which are the gaps that lost no point. A pattern matches a member just if some outline
//! has its two orders and all its links. The list is closed under the symmetries, so one reading of each
//! outline serves for all.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::check::{Check, require};
use super::list::List;
use super::memory::room_to_grow;
use super::pattern::Pattern;
use super::word::{MAX_POINTS, Token, is_point};

/// The most members of a cited list, and the most classes in its shadow.
const LIMIT: usize = 1 << 17;

/// A bit for each gap that is a link: those of the current word from its first point, then the target's.
type Links = u32;

/// The points of a cyclic word. Each has a mask for the gap after it, which is a link in a new outline if
/// the links of the old one meet that mask.
type Word = Vec<(Token, Links)>;

/// For the [`least`] order of each class, the links of its outlines.
type Outlines = HashMap<Vec<u8>, Vec<Links>>;

pub struct Shadow(Outlines);

impl Shadow {
    pub fn new(list: &List, size: u8) -> Check<Self> {
        let fits = size < 16 && list.count <= LIMIT as u64;
        require(fits, "limit: the list is too large to cite")?;
        let (mut all, mut level) = (Outlines::new(), Outlines::new());
        for member in &list.classes {
            let (order, _) = least(words(&member[..=size.into()]));
            level.insert(order, vec![Links::MAX]);
        }
        while !level.is_empty() {
            for (order, links) in std::mem::take(&mut level) {
                let links = greatest(links);
                for &gone in order.iter().filter(|_| order.len() > 1) {
                    let (rest, gaps) = least(words(&order).map(|word| without(word, gone)));
                    let left = links.iter().map(|&links| carried(links, &gaps[0]));
                    level.entry(rest).or_default().extend(left);
                }
                room_to_grow(all.len(), 1 << 10)?;
                all.insert(order, links);
                require(all.len().max(level.len()) <= LIMIT, "limit: a huge shadow")?;
            }
        }
        Ok(Shadow(all))
    }

    /// Whether `pattern` matches a member once its adjacencies are contracted, which leaves 1 to 16 points.
    pub fn matches(&self, pattern: &Pattern) -> bool {
        let [current, target] = &pattern.words;
        let is_adjacency = |x| is_point(current.next(x)) && current.next(x) == target.next(x);
        // Deleting the first point of an adjacency, and not the second, only renames a point.
        let (order, readings) = least([current, target].map(|word| {
            let points = [0].into_iter().chain(word.tail());
            let points = points.filter(|&x| is_point(x) && !is_adjacency(x));
            points.map(|x| (x, is_point(word.next(x)).into())).collect()
        }));
        let outlines = self.0.get(&order).map_or(&[][..], Vec::as_slice);
        let mut links = readings.iter().map(|gaps| carried(1, gaps));
        links.any(|links| is_within_any(links, outlines))
    }
}

/// The two words of `order`, with a bit of its own for each gap.
fn words(order: &[u8]) -> [Word; 2] {
    let mut bits = (0..Links::BITS).map(|gap| 1 << gap);
    let target = Vec::from_iter(0..order.len() as u8);
    [order, &target].map(|word| word.iter().copied().zip(&mut bits).collect())
}

/// Deletes a point. The gaps on both sides of it become one, which is no link.
fn without(mut word: Word, point: Token) -> Word {
    while word.pop_if(|last| last.0 == point).is_none() {
        word.rotate_left(1);
    }
    word.last_mut().expect("a point is left").1 = 0;
    word
}

fn carried(links: Links, gaps: &[Links]) -> Links {
    let is_link = |mask: &Links| Links::from(links & mask != 0);
    gaps.iter().rfold(0, |new, mask| new << 1 | is_link(mask))
}

/// Leaves out the links that are within others, which are greater numbers.
fn greatest(mut all: Vec<Links>) -> Vec<Links> {
    all.sort_unstable();
    all.dedup();
    all.into_iter().rfold(Vec::new(), |mut kept, links| {
        kept.extend((!is_within_any(links, &kept)).then_some(links));
        kept
    })
}

fn is_within_any(links: Links, all: &[Links]) -> bool {
    all.iter().map(|other| links & !other).min() == Some(0)
}

/// The least order that any symmetry makes of `words`, and the gaps as each such symmetry reads them.
fn least(mut words: [Word; 2]) -> (Vec<u8>, Vec<Vec<Links>>) {
    let (mut least, mut readings, size) = (vec![u8::MAX], Vec::new(), words[0].len());
    for turn in 0..4 {
        let mut places = [0; MAX_POINTS];
        for (place, &(x, _)) in words[1].iter().enumerate() {
            places[usize::from(x)] = place;
        }
        for (start, &(first, _)) in words[0].iter().enumerate() {
            let from = |side: usize, at: usize| words[side][at..].iter().chain(&words[side][..at]);
            let origin = places[usize::from(first)];
            let rank = |at: usize| (if at < origin { at + size } else { at } - origin) as u8;
            let order = from(0, start).map(|&(x, _)| rank(places[usize::from(x)]));
            match order.clone().cmp(least.iter().copied()) {
                Ordering::Greater => continue,
                Ordering::Less => (least, readings) = (order.collect(), Vec::new()),
                Ordering::Equal => {}
            }
            let gaps = from(0, start).chain(from(1, origin));
            readings.push(gaps.map(|&(_, mask)| mask).collect());
        }
        words.swap(0, 1);
        if turn == 1 {
            // Read backwards, the gap after a point is the one that was before it.
            let before = |word: &Word, at: usize| (word[at].0, word[(at + size - 1) % size].1);
            words = words.map(|word| (0..size).rev().map(|at| before(&word, at)).collect());
        }
    }
    (least, readings)
}
