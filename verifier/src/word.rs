//! A cyclic word of points and wildcards (SPEC.md, "Patterns").
//!
//! It is a list that is linked both ways. Each token also has a rank, and the ranks ascend as the
//! word is read from its first token, whose rank is 0. A place between tokens goes by the token
//! before it.

use std::hint::select_unpredictable;

pub const MAX_POINTS: usize = 32;

/// A point's label, below `MAX_POINTS`, or the name of a wildcard.
pub type Token = u8;

/// A name for the wildcard that comes into a word with this point. No point brings two.
pub fn wildcard(point: Token) -> Token {
    point + MAX_POINTS as u8
}

pub fn is_point(token: Token) -> bool {
    token < wildcard(0)
}

/// The links and ranks of a token that is not in the word mean nothing. But a point that is not in
/// it has no point next, so it counts as no adjacency.
#[derive(Clone, Copy)]
pub struct Word {
    next: [Token; 2 * MAX_POINTS],
    previous: [Token; 2 * MAX_POINTS],
    ranks: [u8; 2 * MAX_POINTS],
}

impl Word {
    /// `0 *`.
    pub fn root() -> Self {
        let blank = [wildcard(0); 2 * MAX_POINTS];
        let mut word = Word {
            next: blank,
            previous: blank,
            ranks: blank,
        };
        word.spell([wildcard(0)].into_iter());
        word
    }

    /// Makes it point 0 and then these tokens, which must hold every other point that it had.
    pub fn spell(&mut self, tail: impl Iterator<Item = Token>) {
        let mut last = 0;
        self.ranks[0] = 0;
        for (token, rank) in tail.zip(1..u8::MAX) {
            self.link(last, token);
            (self.ranks[usize::from(token)], last) = (rank, token);
        }
        self.link(last, 0);
    }

    pub fn next(&self, token: Token) -> Token {
        self.next[usize::from(token)]
    }

    pub fn previous(&self, token: Token) -> Token {
        self.previous[usize::from(token)]
    }

    pub fn rank(&self, token: Token) -> u8 {
        self.ranks[usize::from(token)]
    }

    /// The tokens after point 0, from left to right.
    pub fn tail(&self) -> impl Iterator<Item = Token> {
        let all = std::iter::successors(Some(0), |&token| Some(self.next(token)));
        all.skip(1).take_while(|&token| token != 0)
    }

    pub fn wildcards(&self) -> impl Iterator<Item = Token> {
        self.tail().filter(|&token| !is_point(token))
    }

    /// The number of points that have the same point next in both words.
    pub fn adjacencies(&self, other: &Word) -> u8 {
        let pairs = self.next[..MAX_POINTS].iter().zip(&other.next);
        let each = pairs.map(|(&x, &y)| u8::from((x == y) & is_point(x)));
        each.fold(0, u8::wrapping_add)
    }

    fn link(&mut self, left: Token, right: Token) {
        self.next[usize::from(left)] = right;
        self.previous[usize::from(right)] = left;
    }

    /// Puts the token `new` just after `token`.
    pub fn insert(&mut self, token: Token, new: Token) {
        let at = self.rank(token);
        for rank in &mut self.ranks {
            *rank = rank.wrapping_add((*rank > at).into());
        }
        self.ranks[usize::from(new)] = at + 1;
        self.link(new, self.next(token));
        self.link(token, new);
    }

    pub fn remove(&mut self, wildcard: Token) {
        self.link(self.previous(wildcard), self.next(wildcard));
    }

    /// Cuts after three different tokens, and exchanges two arcs. The ranks stay as they were.
    #[inline(always)]
    pub fn exchange(&mut self, [x, y, z]: [Token; 3]) {
        let (i, j, k) = (self.rank(x), self.rank(y), self.rank(z));
        let is_in_order = u8::from(i < j) + u8::from(j < k) + u8::from(k < i) == 2;
        let (y, z) = select_unpredictable(is_in_order, (y, z), (z, y));
        // Each of the three takes over the successor of the next of them round the word.
        let (after_x, after_y, after_z) = (self.next(x), self.next(y), self.next(z));
        self.link(x, after_y);
        self.link(y, after_z);
        self.link(z, after_x);
    }

    /// Puts the ranks right after that exchange.
    pub fn rerank(&mut self, [x, y, z]: [Token; 3]) {
        let (a, b, c) = (self.rank(x), self.rank(y), self.rank(z));
        let (i, j, k) = (
            a.min(b).min(c),
            c.clamp(a.min(b), a.max(b)),
            a.max(b).max(c),
        );
        for rank in &mut self.ranks {
            let gain = u8::from((i < *rank) & (*rank <= j)) * (k - j);
            let loss = u8::from((j < *rank) & (*rank <= k)) * (j - i);
            *rank = rank.wrapping_add(gain).wrapping_sub(loss);
        }
    }

    /// The word with `point` as its first token, and turned round if `backwards`.
    pub fn read_from(&self, point: Token, backwards: bool) -> Word {
        let mut word = *self;
        word.ranks = self.ranks.map(|rank| rank.wrapping_sub(self.rank(point)));
        if backwards {
            (word.next, word.previous) = (self.previous, self.next);
            word.ranks = word.ranks.map(u8::wrapping_neg);
        }
        word
    }
}
