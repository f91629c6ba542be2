//! The ways in which a type, a word, a pair or a move can be wrong.

/// Why a value was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A type with no parts, or a word with no letters.
    #[error("nothing was given: a type looks like 5o,3u,3u and a word like ABACBCACB")]
    Empty,
    /// Text that is not a part of a type.
    #[error("cannot read `{0}` as a part: write a length and then o or u, as in 5o or 3u^2")]
    UnreadablePart(String),
    /// A part of length 0, or of length 1 in an annotated type.
    #[error(
        "part `{0}` is too short: parts have length 2 or more, as fixed points are contracted; \
         `count` takes parts of 1 in a partition with no letters"
    )]
    ShortPart(String),
    /// The part `2o`.
    #[error("part `2o` does not exist: a 2-cycle is always unoriented")]
    OrientedTwoCycle,
    /// A part of length 3 or more with no orientation, where one is needed.
    #[error("part `{0}` needs a letter: write {0}o if it is oriented and {0}u if it is not")]
    MissingOrientation(usize),
    /// More symbols than the limit, which is the value carried.
    #[error("too many symbols: the limit is {0}")]
    TooManySymbols(usize),
    /// Text that is not a letter of a word.
    #[error(
        "cannot read `{0}` as a letter: write a colour and, if it is oriented, a rank, as in A0"
    )]
    UnreadableLetter(String),
    /// A colour that occurs once, and so would encode a fixed point.
    #[error("colour {0} occurs only once: a word encodes no fixed point")]
    LoneColour(char),
    /// A colour whose ranks are not 0, 1, 2 and so on, once each.
    #[error("colour {colour} occurs {length} times, so it needs no ranks or each of 0 to {} once", length - 1)]
    WrongRanks {
        /// The colour as it was written.
        colour: char,
        /// How often it occurs.
        length: usize,
    },
    /// A ranked colour that encodes an unoriented cycle.
    #[error(
        "the ranks of colour {0} descend cyclically, so its cycle is unoriented: leave them out"
    )]
    DescendingRanks(char),
    /// A map of colours that is not in the auxiliary cycle group.
    #[error("an auxiliary symmetry sends each colour to a different colour of the same part")]
    NotAuxiliary,
    /// A symbol that is repeated or out of range.
    #[error("not a permutation: symbol {0} is repeated or out of range")]
    NotAPermutation(usize),
    /// An odd permutation, where an even one is needed.
    #[error("an odd permutation is no product of 3-cycles")]
    OddPermutation,
    /// The current or the target cycle, as named, does not run through all the symbols.
    #[error("not a cyclic-target pair: the {0} is not one cycle through all the symbols")]
    NotOneCycle(&'static str),
    /// A 3-cycle whose symbols are not in that cyclic order in the current cycle.
    #[error("({} {} {}) is not applicable: the current cycle does not have three such symbols in that order", .0[0], .0[1], .0[2])]
    NotApplicable([usize; 3]),
    /// A fixed point, where there must be none.
    #[error("symbol {0} is a fixed point: contract it first")]
    FixedPoint(usize),
    /// A symbol that is not a fixed point, or that is the only symbol.
    #[error("symbol {0} cannot be contracted: it must be a fixed point, and not the only symbol")]
    NotContractible(usize),
}
