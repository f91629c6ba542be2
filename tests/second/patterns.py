"""Patterns, and what splits, leaves and repeats do with them ("Case trees").

A word is its tokens, one byte each, and starts with point 0 unless it belongs to an image.
"""

from itertools import pairwise, product
from typing import NamedTuple

from .layout import Fields, require

Pattern = tuple[bytes, bytes]
WILDCARD = 0xFF
STAR = bytes([WILDCARD])
ROOT = (b"\0" + STAR, b"\0" + STAR)
AFTER, BEFORE = 0, 1
NO_MOVES, SPLIT, GENERAL_MOVE, REPEAT = 0b11000000, 0b11000001, 0b11000010, 0b11000011
SKIP = 0b10000000


class Cut(NamedTuple):
    side: int
    point: int


def unpack(byte: int) -> tuple[int, Cut]:
    """The flag and the cut of a byte `0wsppppp`, `0lsppppp` or `0xbppppp`."""
    require(byte < 0x80, "step")
    return byte >> 6, Cut(byte >> 5 & 1, byte & 31)


def position(word: bytes, point: int) -> int:
    require(point in word, "point")
    return word.index(point)


def place(word: bytes, cut: Cut) -> int:
    """The number of tokens left of the cut. The place before point 0 is the end of the word."""
    at = position(word, cut.point)
    return at + 1 if cut.side == AFTER else at or len(word)


def neighbour(word: bytes, side: int, point: int) -> int:
    """The token on that side of the point, cyclically."""
    return word[(position(word, point) + (1 if side == AFTER else -1)) % len(word)]


def neighbouring_point(word: bytes, side: int, point: int) -> int:
    token = neighbour(word, side, point)
    require(token != WILDCARD, "move")
    return token


def pattern_of(which: int, word: bytes, other: bytes) -> Pattern:
    return (word, other) if which == 0 else (other, word)


def exchange(items: bytes, i: int, j: int, k: int) -> bytes:
    return items[:i] + items[j:k] + items[i:j] + items[k:]


def count_points(word: bytes) -> int:
    return len(word) - word.count(WILDCARD)


def children(pattern: Pattern, which: int, cut: Cut) -> list[Pattern]:
    """The children of a split, in order, before any loses its wildcards ("Splits")."""
    word, other = pattern[which], pattern[1 - which]
    require(neighbour(word, cut.side, cut.point) == WILDCARD, "split")
    at = place(word, cut)
    result = []
    if word.count(WILDCARD) > 1:
        star = at if cut.side == AFTER else at - 1
        result.append(pattern_of(which, word[:star] + word[star + 1 :], other))
    new = bytes([count_points(word)])
    for star, token in enumerate(other):
        if token == WILDCARD:
            grown = word[:at] + new + word[at:]
            other_grown = other[:star] + STAR + new + other[star:]
            result.append(pattern_of(which, grown, other_grown))
    return result


def read_move(pattern: Pattern, first: int, steps: Fields) -> tuple[int, list[Cut], int]:
    """The word, the three cuts and the bit `l` of the move that starts with the byte `first`."""
    if first == GENERAL_MOVE:
        which, one = unpack(steps.u8())
        reserved, two = unpack(steps.u8())
        require(reserved == 0, "step")
        last, three = unpack(steps.u8())
        return which, [one, two, three], last
    require(first < NO_MOVES, "step")
    which, u = first >> 5 & 1, first & 31
    last, third = unpack(steps.u8()) if first >= 0x80 else (first >> 6, None)
    b = neighbouring_point(pattern[1 - which], AFTER, u)
    if third is None:
        e = neighbouring_point(pattern[which], BEFORE, b)
        f = neighbouring_point(pattern[1 - which], AFTER, e)
        third = Cut(BEFORE, f)
    return which, [Cut(AFTER, u), Cut(BEFORE, b), third], last


def apply_leaf(pattern: Pattern, first: int, steps: Fields) -> tuple[Pattern, int]:
    """The pattern after the leaf that starts with the byte `first`, and its number of moves."""
    if first == NO_MOVES:
        return pattern, 0
    moves = 0
    while True:
        which, cuts, last = read_move(pattern, first, steps)
        i, j, k = sorted(place(pattern[which], cut) for cut in cuts)
        require(i < j < k, "move")
        pattern = pattern_of(which, exchange(pattern[which], i, j, k), pattern[1 - which])
        moves += 1
        if last:
            return pattern, moves
        first = steps.u8()


def adjacencies(pattern: Pattern) -> int:
    current, target = (set(pairwise(word + word[:1])) for word in pattern)
    return sum(WILDCARD not in pair for pair in current & target)


def image(pattern: Pattern, symmetry: int) -> Pattern:
    """The image under the symmetry `0xbppppp` ("Repeats"). Its words start with p."""
    exchanged, (backwards, point) = unpack(symmetry)

    def rewritten(word: bytes) -> bytes:
        word = word[::-1] if backwards else word
        at = position(word, point)
        return word[at:] + word[:at]

    return pattern_of(exchanged, rewritten(pattern[0]), rewritten(pattern[1]))


def forced_renaming(case: Pattern, seen: Pattern) -> dict[int, int] | None:
    """The only renaming by which `case` could cover `seen`: neighbours must stay neighbours."""
    names = {0: seen[0][0]}
    for point in range(count_points(case[0])):
        for (word, seen_word), side in product(zip(case, seen, strict=True), (AFTER, BEFORE)):
            beside = neighbour(word, side, point)
            if beside != WILDCARD and beside not in names:
                names[beside] = neighbour(seen_word, side, names[point])
                if names[beside] == WILDCARD:
                    return None
    return names


def fills(word: bytes, seen: bytes) -> bool:
    """Whether runs of tokens in place of the wildcards of `word` can make it `seen`."""
    end, after_wildcard = 0, False
    for token in word:
        if token != WILDCARD:
            at = seen.index(token)
            if at < end or (at > end and not after_wildcard):
                return False
            end = at + 1
        after_wildcard = token == WILDCARD
    return after_wildcard or end == len(seen)


def covers(case: Pattern, seen: Pattern) -> bool:
    # A renaming that is not one-to-one repeats a point in each word, and `fills` refuses that.
    names = forced_renaming(case, seen)
    return names is not None and all(
        fills(bytes(token if token == WILDCARD else names[token] for token in word), seen_word)
        for word, seen_word in zip(case, seen, strict=True)
    )
