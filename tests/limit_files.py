"""Writes the certificates that tests/limits.py needs, each at a limit of SPEC.md or just past it."""

import functools
import itertools
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path

HEADER = b"\x89TDCERT\n\x01\0\0\0"
SPLIT = 0xC1
NO_MOVES = b"\xc0"
# One move on the target, which joins point 0 to point 1.
JOIN = b"\xa0\x41"

# The work that a lemma states, and the payload of each of its chunks.
Lemma = tuple[int, list[bytes]]


def number(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + number(value >> 7)


def counted(values: bytes) -> bytes:
    return number(len(values)) + values


def write(name: str, lemmas: Iterable[Lemma]) -> None:
    """Writes a file whose hash chain and index are right, whatever its lemmas say."""
    link, index, count = sha256(HEADER).digest(), bytearray(), 0
    with open(name, "wb") as file:

        def frame(payload: bytes) -> None:
            nonlocal link
            link = sha256(link + sha256(payload).digest()).digest()
            file.write(len(payload).to_bytes(4, "little") + payload + link)

        file.write(HEADER)
        for work, payloads in lemmas:
            count += 1
            index += number(work) + number(len(payloads))
            for payload in payloads:
                index += number(len(payload))
                frame(payload)
        frame(b"\0" + number(count) + index + file.tell().to_bytes(8, "little"))


def read(name: str, shapes: Iterable[tuple[int, int]]) -> Iterator[Lemma]:
    """The lemmas of a file, given the work and the number of chunks of each."""
    with Path(name).open("rb") as file:

        def payload() -> bytes:
            return file.read(int.from_bytes(file.read(4), "little") + 32)[:-32]

        file.seek(len(HEADER))
        for work, chunks in shapes:
            yield work, [payload() for _ in range(chunks)]


def tree(claim: list[int], nodes: int, steps: bytes) -> Lemma:
    """A tree in one chunk. Its `claim` is the bytes from the kind to the work."""
    return nodes, [bytes(claim) + number(nodes) + b"\0\0" + counted(steps)]


def easy_bounds(last: int) -> list[Lemma]:
    """TD(n) <= n - 1, from n = 1 to `last`."""
    leaves = enumerate([NO_MOVES] + [JOIN] * (last - 1), 1)
    return [tree([1, size, size - 1], 2, bytes([SPLIT, 0]) + leaf) for size, leaf in leaves]


def sortings(count: int) -> Iterable[Lemma]:
    """That many of the shortest lemma: d(1) <= 0."""
    return itertools.repeat((0, [bytes([2, 1, 1, 0])]), count)


def reverse_needs(size: int, moves: int, states: int, work: int) -> Lemma:
    head = b"\x03" + counted(bytes(range(size, 0, -1))) + bytes([moves - 1])
    return work, [head + number(states) + number(work)]


def bracelets(size: int, cases: int, residuals: int) -> list[Lemma]:
    """The start of a lemma that no stage is due for, so `tiling` refuses it if no limit does."""
    head = bytes([4, size, size - 1]) + number(10_000) + number(cases) + b"\0\0"
    return [*easy_bounds(size - 1), (cases, [head + number(residuals) + bytes(residuals + 1)])]


def full_chunk(extra: int = 0) -> list[Lemma]:
    """A tree of size 31 with a payload of 2^24 + `extra` bytes, and about as many nodes as fit.

    Each split is after the newest point of the current word, so it has a child for each point.
    Every leaf cites the earlier lemma for the same size.
    """

    @functools.cache
    def grown(points: int, room: int) -> bytes:
        room -= 2 + points
        if points == 32 or room < 0:
            return NO_MOVES
        steps = bytearray([SPLIT, points - 1])
        for _ in range(points):
            child = grown(points + 1, min(room + 1, whole(points + 1)))
            room -= len(child) - 1
            steps += child
        return bytes(steps)

    def whole(points: int) -> int:
        return 1 if points == 32 else 2 + points * whole(points + 1)

    # The other fields take 13 bytes. A leaf with a move fills one more byte than a leaf with none.
    room = 2**24 + extra - 13
    steps = grown(1, room)
    nodes, spare = len(steps) - steps.count(SPLIT), room - len(steps)
    steps = JOIN.join(steps.rsplit(NO_MOVES, spare))
    return [*easy_bounds(31), tree([1, 31, 30], nodes, steps)]


def wide_skip(past: bool) -> list[Lemma]:
    """A size-free tree with a skip of 255 children, or the start of one whose skip has 256.

    The target has 30 wildcards there, and the skip names 15. One more child needs a second wildcard
    in the current word, which an earlier skip puts in.
    """

    def skip(point: int, homes: int) -> bytes:
        return bytes([SPLIT, 0x80 | point]) + ((1 << homes) - 1).to_bytes(4, "little")

    nodes = [bytes([SPLIT, point]) for point in range(27 if past else 29)]
    nodes += [skip(27, 1), JOIN, skip(29, 15)] if past else [skip(29, 15)]
    nodes += [JOIN] * (255 + sum(range(29)))
    return [*easy_bounds(31), tree([5, 1, 1, 0xFF, 31, 1], len(nodes), b"".join(nodes))]
