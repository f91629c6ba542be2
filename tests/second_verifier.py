#!/usr/bin/env python3
"""A second verifier for case-tree certificates, written from format-spec/SPEC.md alone.

Usage: second_verifier.py FILE

It has every rule but twisted bracelets, and accepts no file that needs that one. It reads the
chunks in order, on one thread. Names in quotes are sections of the specification.
"""

import hashlib
import signal
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, pairwise, product
from math import comb
from typing import BinaryIO, NamedTuple

MAGIC = b"\x89TDCERT\n"
TRAILER, TREE, SORTING, LOWER_BOUND, BRACELETS, SIZE_FREE = range(6)

MAX_PAYLOAD = 2**24
MAX_CHUNKS = 2**22
MAX_TREE_SIZE = 31
MAX_POINTS = 32
MAX_NODES = 2**24
MAX_STATES = 2**23
MAX_SEARCH_WORK = 2**36


class Refusal(Exception):
    """The file is not accepted. The message starts with the name of the reason."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Refusal(reason)


# "Layout"


class Fields:
    """Reads the fields of a payload from left to right."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0

    def at_end(self) -> bool:
        return self.position == len(self.data)

    def finish(self) -> None:
        require(self.at_end(), "payload")

    def take(self, count: int) -> bytes:
        require(self.position + count <= len(self.data), "payload")
        self.position += count
        return self.data[self.position - count : self.position]

    def u8(self) -> int:
        return self.take(1)[0]

    def i8(self) -> int:
        return int.from_bytes(self.take(1), "little", signed=True)

    def number(self) -> int:
        value = 0
        for index in range(9):
            byte = self.u8()
            value |= (byte & 0x7F) << (7 * index)
            if byte < 0x80:
                require(byte != 0 or index == 0, "number")
                return value
        raise Refusal("number")

    def string(self) -> bytes:
        return self.take(self.number())

    def permutation(self) -> bytes:
        values = self.string()
        require(1 <= len(values) <= 255, "permutation")
        require(sorted(values) == list(range(1, len(values) + 1)), "permutation")
        return values


def read_exactly(file: BinaryIO, count: int) -> bytes:
    data = file.read(count)
    require(len(data) == count, "truncated")
    return data


def sha256(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()


def read_chunks(file: BinaryIO) -> Iterator[tuple[int, bytes, bytes]]:
    """Yields the offset, payload and link of each chunk. The caller stops at the trailer."""
    require(file.read(len(MAGIC)) == MAGIC, "magic")
    version = read_exactly(file, 4)
    require(int.from_bytes(version, "little") == 1, "version")
    link = sha256(MAGIC + version)
    offset = len(MAGIC + version)
    while True:
        length = int.from_bytes(read_exactly(file, 4), "little")
        require(length <= MAX_PAYLOAD, "limit")
        payload = read_exactly(file, length)
        link = sha256(link + sha256(payload))
        require(read_exactly(file, len(link)) == link, "hash")
        yield offset, payload, link
        offset += 4 + length + len(link)


@dataclass
class Entry:
    """What the trailer's index must say about one lemma."""

    work: int = 0
    lengths: list[int] = field(default_factory=list)


def check_trailer(fields: Fields, index: list[Entry], offset: int) -> None:
    require(fields.number() == len(index), "index")
    for entry in index:
        require(fields.number() == entry.work, "index")
        require(fields.number() == len(entry.lengths), "index")
        for length in entry.lengths:
            require(fields.number() == length, "index")
    require(int.from_bytes(fields.take(8), "little") == offset, "index")
    fields.finish()
    require(len(index) > 0, "empty")


# "The ledger and the verdict"


def diameter(size: int) -> str:
    return f"TD({size})"


def distance(permutation: bytes) -> str:
    return f"d({' '.join(map(str, permutation))})"


class Line(NamedTuple):
    """The subject of the claims q TD(n) <= p n + c for all n >= first."""

    q: int
    p: int
    first: int

    def claim(self, c: int) -> str:
        constant = f" {'+' if c > 0 else '-'} {abs(c)}" if c else ""
        return f"{self.q} TD(n) <= {self.p}n{constant} for n >= {self.first}"


Subject = str | Line


class Ledger:
    """The best bounds proved so far, by subject."""

    def __init__(self) -> None:
        self.upper: dict[Subject, int] = {diameter(0): 0}
        self.lower: dict[str, int] = {}
        self.last_subject: Subject = ""

    def enter_at_most(self, subject: Subject, bound: int) -> None:
        self.upper[subject] = min(bound, self.upper.get(subject, bound))
        self.last_subject = subject

    def enter_more_than(self, subject: str, bound: int) -> None:
        self.lower[subject] = max(bound + 1, self.lower.get(subject, 0))
        self.last_subject = subject

    def cite(self, size: int) -> int:
        """U(size)."""
        require(diameter(size) in self.upper, "citation")
        return self.upper[diameter(size)]

    def verdict(self) -> str:
        subject = self.last_subject
        if isinstance(subject, Line):
            return subject.claim(self.upper[subject])
        lower, upper = self.lower.get(subject, 0), self.upper.get(subject)
        if lower == upper:
            return f"{subject} = {upper}"
        if upper is None:
            return f"{subject} >= {lower}"
        if lower == 0:
            return f"{subject} <= {upper}"
        return f"{lower} <= {subject} <= {upper}"


# "Case trees". A word is its tokens, one byte each, and always starts with point 0.

Pattern = tuple[bytes, bytes]
WILDCARD = 0xFF
STAR = bytes([WILDCARD])
ROOT = (b"\0" + STAR, b"\0" + STAR)
AFTER, BEFORE = 0, 1
NO_MOVES, SPLIT, GENERAL_MOVE, REPEAT = 0b11000000, 0b11000001, 0b11000010, 0b11000011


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


@dataclass(frozen=True)
class OneSize:
    """The goal TD(size) <= bound, with the rules that depend on it."""

    size: int
    bound: int

    def within_limits(self) -> bool:
        return 1 <= self.size <= MAX_TREE_SIZE

    def check_base_cases(self, ledger: Ledger) -> None:
        """It has none."""

    def split(self, pattern: Pattern, which: int, cut: Cut) -> list[Pattern]:
        return [
            (current.replace(STAR, b""), target.replace(STAR, b""))
            if count_points(current) == self.size + 1
            else (current, target)
            for current, target in children(pattern, which, cut)
        ]

    def closes(self, moves: int, gained: int, ledger: Ledger) -> bool:
        return moves + ledger.cite(max(self.size - gained, 0)) <= self.bound

    def enter(self, ledger: Ledger) -> None:
        ledger.enter_at_most(diameter(self.size), self.bound)


@dataclass(frozen=True)
class SizeFree:
    """The goal q TD(n) <= p n + c for all n >= first ("Size-free trees")."""

    q: int
    p: int
    c: int
    first: int
    width: int

    def within_limits(self) -> bool:
        return min(self.q, self.p, self.first, self.width) >= 1

    def check_base_cases(self, ledger: Ledger) -> None:
        for size in range(self.first, self.first + self.width):
            require(self.q * ledger.cite(size) <= self.p * size + self.c, "base")

    def split(self, pattern: Pattern, which: int, cut: Cut) -> list[Pattern]:
        points = count_points(pattern[which])
        require(points < MAX_POINTS, "limit")
        result = children(pattern, which, cut)
        require(pattern[which].count(WILDCARD) > 1 or points <= self.first + self.width, "split")
        return result

    def closes(self, moves: int, gained: int, ledger: Ledger) -> bool:
        owed = max(1, -(-moves * self.q // self.p))
        return owed <= min(gained, self.width)

    def enter(self, ledger: Ledger) -> None:
        ledger.enter_at_most(Line(self.q, self.p, self.first), self.c)


Goal = OneSize | SizeFree


class Node(NamedTuple):
    pattern: Pattern
    path: bytes
    earlier: list[Pattern]


class Tree:
    """One preorder walk of a case tree, which goes on from chunk to chunk."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        # The nodes that still need proof. The next one is last.
        self.open = [Node(ROOT, b"", [])]

    def next_path(self) -> bytes | None:
        return self.open[-1].path if self.open else None

    def check_node(self, steps: Fields, ledger: Ledger) -> None:
        require(len(self.open) > 0, "coverage")
        pattern, path, earlier = self.open.pop()
        first = steps.u8()
        if first == SPLIT:
            split = steps.u8()
            cases = self.goal.split(pattern, *unpack(split))
            for n in reversed(range(len(cases))):
                self.open.append(Node(cases[n], path + bytes([split, n]), earlier + cases[:n]))
        elif first == REPEAT:
            seen = image(pattern, steps.u8())
            require(any(covers(case, seen) for case in earlier), "repeat")
        else:
            pattern, moves = apply_leaf(pattern, first, steps)
            require(self.goal.closes(moves, adjacencies(pattern), ledger), "leaf-open")


# "Lower bounds"


def reduced(permutation: bytes) -> bytes:
    framed = [0, *permutation, len(permutation) + 1]
    heads = [0] + [value for before, value in pairwise(framed) if value != before + 1]
    rank = {value: index for index, value in enumerate(sorted(heads))}
    return bytes(rank[value] for value in heads[1:-1])


def norm(permutation: bytes) -> int:
    current = b"\0" + permutation
    points = len(current)
    sigma = {(point - 1) % points: current[at - 1] for at, point in enumerate(current)}
    total = 0
    while sigma:
        start, point = sigma.popitem()
        length = 1
        while point != start:
            point = sigma.pop(point)
            length += 1
        total += length // 2
    return total


def one_move_away(level: set[bytes]) -> Iterator[bytes]:
    for member in level:
        for i, j, k in combinations(range(len(member) + 1), 3):
            yield exchange(member, i, j, k)


def check_search(permutation: bytes, bound: int, states: int, work: int) -> None:
    """Checks that `bound` moves do not sort the permutation, and uses up `states` and `work`."""
    candidates = iter([permutation])
    for moves_left in range(bound, -1, -1):
        level: set[bytes] = set()
        for member in map(reduced, candidates):
            if member not in level and norm(member) <= moves_left:
                require(len(member) > 0, "sortable")
                level.add(member)
                points = len(member) + 1
                states -= 1
                work -= points * comb(points, 3)
                require(states >= 0 and work >= 0, "work")
        candidates = one_move_away(level)
    require(states == 0 and work == 0, "work")


# The chunks of a file


class Verifier:
    """The state between two chunks. Each rule returns the work that its chunk states."""

    def __init__(self) -> None:
        self.ledger = Ledger()
        self.index: list[Entry] = []
        self.unfinished: Tree | None = None
        self.search_work = 0

    def case_tree(self, fields: Fields) -> int:
        return self.tree_chunk(OneSize(fields.u8(), fields.u8()), fields)

    def size_free_tree(self, fields: Fields) -> int:
        goal = SizeFree(fields.u8(), fields.u8(), fields.i8(), fields.u8(), fields.u8())
        return self.tree_chunk(goal, fields)

    def tree_chunk(self, goal: Goal, fields: Fields) -> int:
        work = fields.number()
        start, end, steps = fields.string(), fields.string(), Fields(fields.string())
        fields.finish()
        require(goal.within_limits() and work <= MAX_NODES, "limit")
        tree = self.unfinished or Tree(goal)
        require((goal, start) == (tree.goal, tree.next_path()), "tiling")
        goal.check_base_cases(self.ledger)
        require(not steps.at_end(), "empty")
        nodes = 0
        while not steps.at_end():
            tree.check_node(steps, self.ledger)
            nodes += 1
        require(tree.next_path() == (end or None), "coverage")
        require(nodes == work, "work")
        self.unfinished = tree if end else None
        if not end:
            goal.enter(self.ledger)
        return work

    def sorting(self, fields: Fields) -> int:
        permutation = state = fields.permutation()
        moves = fields.number()
        for _ in range(moves):
            i, j, k = fields.number(), fields.number(), fields.number()
            require(1 <= i < j < k <= len(state) + 1, "move")
            state = exchange(state, i - 1, j - 1, k - 1)
        fields.finish()
        require(list(state) == sorted(state), "unsorted")
        self.ledger.enter_at_most(distance(permutation), moves)
        return 0

    def lower_bound(self, fields: Fields) -> int:
        permutation, bound = fields.permutation(), fields.u8()
        states, work = fields.number(), fields.number()
        fields.finish()
        self.search_work += work
        require(states <= MAX_STATES and self.search_work <= MAX_SEARCH_WORK, "limit")
        check_search(permutation, bound, states, work)
        self.ledger.enter_more_than(diameter(len(permutation)), bound)
        self.ledger.enter_more_than(distance(permutation), bound)
        return work

    def check(self, file: BinaryIO) -> bytes:
        """Checks a whole file, and returns its root hash."""
        rules = {
            TREE: self.case_tree,
            SORTING: self.sorting,
            LOWER_BOUND: self.lower_bound,
            SIZE_FREE: self.size_free_tree,
        }
        for earlier, (offset, payload, link) in enumerate(read_chunks(file)):
            fields = Fields(payload)
            kind = fields.u8()
            require(kind <= SIZE_FREE, "kind")
            require(kind in (TREE, SIZE_FREE) or self.unfinished is None, "tiling")
            require(kind != BRACELETS, "kind: this verifier has no rule for twisted bracelets")
            if kind == TRAILER:
                check_trailer(fields, self.index, offset)
                require(file.read(1) == b"", "trailing-bytes")
                return link
            require(earlier < MAX_CHUNKS, "limit")
            if self.unfinished is None:
                self.index.append(Entry())
            self.index[-1].lengths.append(len(payload))
            self.index[-1].work += rules[kind](fields)
        raise Refusal("truncated")


def fail(message: str, code: int) -> int:
    print(f"second_verifier.py: {message}", file=sys.stderr)
    print("s NOT VERIFIED")
    return code


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or (arguments[0].startswith("-") and arguments[0] != "-"):
        return fail("usage: second_verifier.py FILE", 2)
    verifier = Verifier()
    try:
        with sys.stdin.buffer if arguments[0] == "-" else open(arguments[0], "rb") as file:
            root = verifier.check(file)
    except OSError as error:
        return fail(f"{arguments[0]}: {error.strerror}", 2)
    except Refusal as refusal:
        return fail(str(refusal), 1)
    print(f"c root {root.hex()}")
    print(f"s VERIFIED {verifier.ledger.verdict()}")
    return 0


if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main(sys.argv[1:]))
