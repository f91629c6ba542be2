"""Finds the fields in the hints of an export, so that a test can spoil one at a time.

proofs/lean/TdCert/Checker.lean and ListChecker.lean describe the streams of a tree.
"""

from collections.abc import Iterator

SPARE_BITS = 3
DIGIT_BITS = 6
CITES = 4


def digits(stream: int) -> list[int]:
    return [stream >> bit & 63 for bit in range(SPARE_BITS, stream.bit_length(), DIGIT_BITS)]


def number(digits: list[int]) -> int:
    return sum(digit << SPARE_BITS + DIGIT_BITS * place for place, digit in enumerate(digits))


def nodes(stream: list[int], table: int) -> Iterator[tuple[str, int, int]]:
    """The kind, the start and the end of each node, up to the first repeat or leaf that cites.

    The end of such a repeat is given as its start, and that of such a leaf as the end of its moves.
    A leaf of k moves has as many adjacencies as byte k of `table` says. There must be no skip.
    """
    start = 0
    while start < len(stream) and stream[start] < 48:
        kind, end = "split", start + 2
        if stream[start] < 32:
            moves = next(k for k in range(72) if stream[start + 4 * k] % 2 == 0)
            if stream[start] & CITES:
                yield "leaf that cites", start, start + 4 * moves + 1
                return
            kind = "leaf with moves" if moves else "leaf"
            end = start + 4 * moves + 1 + 2 * (table >> 8 * moves & 255)
        yield kind, start, end
        start = end
    if start < len(stream):
        yield "repeat", start, start


def spoiled(hint: int, table: int) -> dict[str, int]:
    """The stream of a whole tree with one fault each, by the names of the faults."""
    stream = digits(hint)
    first = {kind: (start, end) for kind, start, end in reversed(list(nodes(stream, table)))}

    def flipped(kind: str, offset: int, bits: int) -> int:
        return hint ^ bits << SPARE_BITS + DIGIT_BITS * (first[kind][0] + offset)

    if "repeat" in first:
        return {
            "wrong symmetry": flipped("repeat", 0, 2),
            "wrong earlier case": flipped("repeat", 1, 32),
            "wrong name": flipped("repeat", 6, 1),
        }
    if "leaf that cites" in first:
        start, end = first["leaf that cites"]
        return {
            "wrong point to read from": flipped("leaf that cites", end - start, 1),
            "wrong point to contract": flipped("leaf that cites", end - start + 2, 1),
            "citing leaf that is said to be listed": flipped("leaf that cites", 0, 12),
        }
    start, end = first["leaf"]
    return {
        "wrong move": flipped("leaf with moves", 2, 3),
        "move past the end": flipped("leaf with moves", 3, 32),
        "wrong adjacency": flipped("leaf", 2, 1),
        "wrong split": flipped("split", 1, 2),
        "missing child": number(stream[:start] + stream[end:]),
        "extra child": number(stream[:end] + stream[start:]),
    }
