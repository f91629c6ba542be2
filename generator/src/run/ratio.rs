//! The ratio of a linear bound, and the best constant that base cases allow it.

use std::str::FromStr;

use tdcert_format::{Linear, MAX_POINTS};

use crate::search::LOSS;

/// The greatest size of a base case.
const MAX_SIZE: u8 = MAX_POINTS as u8 - 1;

/// The items that each move pays for, as a fraction. It is written `8/5`, for a slope of 5/8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ratio {
    q: u8,
    p: u8,
    /// The adjacencies that the longest leaf owes.
    width: u8,
}

/// Why a text is no [`Ratio`].
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RatioError {
    /// It is not a fraction of small numbers.
    #[error("write it as a fraction of two whole numbers from 1 to {MAX_SIZE}, such as 8/5")]
    Form,
    /// It is below 1.
    #[error(
        "it counts items for each move, so it is at least 1; for a slope of {0}/{1}, write {1}/{0}"
    )]
    BelowOne(u8, u8),
    /// It needs more base cases than case trees can give.
    #[error("a leaf would need over {MAX_SIZE} adjacencies; the ratio must be at most 15/8")]
    NearTwo,
}

impl FromStr for Ratio {
    type Err = RatioError;

    fn from_str(text: &str) -> Result<Self, RatioError> {
        let (q, p) = text.split_once('/').unwrap_or((text, "1"));
        let number = |text: &str| text.trim().parse().map_err(|_| RatioError::Form);
        Ratio::new(number(q)?, number(p)?)
    }
}

impl Ratio {
    pub(super) fn new(q: u8, p: u8) -> Result<Self, RatioError> {
        if ![q, p].iter().all(|term| (1..=MAX_SIZE).contains(term)) {
            return Err(RatioError::Form);
        }
        if q < p {
            return Err(RatioError::BelowOne(q, p));
        }
        let divisor = (1..=p)
            .rfind(|d| q.is_multiple_of(*d) && p.is_multiple_of(*d))
            .unwrap_or(1);
        let (q, p) = (q / divisor, p / divisor);
        // Leaves go up to the first length at which they may lose all that the deep search can.
        let owed = |moves: usize| (moves * usize::from(q)).div_ceil(p.into());
        let longest = (1..=MAX_SIZE.into()).find(|&moves| owed(moves) + LOSS <= 2 * moves);
        let width = longest.map(owed).filter(|&width| width <= MAX_SIZE.into());
        let width = width.ok_or(RatioError::NearTwo)? as u8;
        Ok(Ratio { q, p, width })
    }

    /// The numerator and the denominator.
    pub(super) fn terms(self) -> [u8; 2] {
        [self.q, self.p]
    }

    /// The claim with the least constant, and then the least first size, which is at most `known`.
    /// `bounds` has an upper bound for each size from 0 to 31.
    pub(crate) fn best_claim(self, bounds: &[u8], known: u8) -> Linear {
        let Ratio { q, p, width } = self;
        let excess =
            |n: u8| i32::from(q) * i32::from(bounds[usize::from(n)]) - i32::from(p) * i32::from(n);
        let constant = |first: u8| {
            (first..first + width)
                .map(excess)
                .fold(i8::MIN.into(), i32::max)
        };
        let firsts = 1..=known.min(MAX_SIZE + 1 - width);
        let first = firsts.min_by_key(|&first| constant(first)).unwrap_or(1);
        let c = i8::try_from(constant(first)).expect("a ratio below 2 keeps the excess small");
        Linear {
            q,
            p,
            c,
            first,
            width,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The published and certified diameters up to `known`, then two more moves for three more items.
    fn best(ratio: &str, known: u8) -> String {
        let mut bounds = vec![
            0, 0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12,
        ];
        bounds.truncate(usize::from(known) + 1);
        while bounds.len() < 32 {
            bounds.push(bounds[bounds.len() - 3] + 2);
        }
        ratio
            .parse::<Ratio>()
            .unwrap()
            .best_claim(&bounds, known)
            .to_string()
    }

    #[test]
    fn more_diameters_give_a_better_constant() {
        assert_eq!(best("3/2", 16), "3 TD(n) <= 2n - 3 for n >= 14");
        assert_eq!(best("6/4", 18), "3 TD(n) <= 2n - 4 for n >= 16");
        assert_eq!(best("3/2", 20), "3 TD(n) <= 2n - 5 for n >= 18");
        assert_eq!(best("8/5", 16), "8 TD(n) <= 5n - 1 for n >= 9");
        assert_eq!(best("5/3", 16), "5 TD(n) <= 3n + 1 for n >= 7");
    }

    #[test]
    fn every_ratio_that_is_read_has_a_claim() {
        let texts = (1..=31).flat_map(|q| (1..=31).map(move |p| format!("{q}/{p}")));
        let read: Vec<String> = texts.filter(|text| text.parse::<Ratio>().is_ok()).collect();
        assert!(read.len() > 200 && read.iter().all(|text| best(text, 16).contains("TD(n)")));
    }

    #[test]
    fn a_bad_ratio_names_its_fault() {
        for text in ["", "1.6", "8/0", "0/5", "8/5/3", "-8/5", "64/40"] {
            assert_eq!(text.parse::<Ratio>(), Err(RatioError::Form), "{text}");
        }
        assert_eq!("5/8".parse::<Ratio>(), Err(RatioError::BelowOne(5, 8)));
        for text in ["2", "5/2", "31/16"] {
            assert_eq!(text.parse::<Ratio>(), Err(RatioError::NearTwo), "{text}");
        }
    }
}
