"""The parity number, parts, and the cutting points that they leave ("Parity bounds")."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb

from .lower_bounds import Expansion
from .permutations import cycles, norm, permutation_of


def parity_number(permutation: bytes) -> int:
    # The polynomial q is the set of its terms, and a term has one bit for each of its variables.
    q = {1 << a | 1 << b for a, b in combinations(permutation, 2) if a > b}
    steps = 0
    while term := next((term for term in q if term.bit_count() == 2), 0):
        one = term & -term
        first, second = ([t ^ x for t in q if t & x] for x in (one, term ^ one))
        for factor in first:
            for other in second:
                q ^= {factor | other}
        steps += 1
    return steps + (len(q) > 0)


def found_parts(member: bytes) -> Iterator[tuple[list[int], int]]:
    """The positions and the share of the part that each start finds, in the order of the starts."""
    current = b"\0" + member
    points = len(current)
    odd_cycle = {
        current.index(point): {current.index(other) for other in cycle}
        for cycle in cycles(member)
        for point in cycle
        if len(cycle) % 2 == 1
    }
    for start in range(points):
        part: set[int] = set()
        share = 0
        for at in (*range(start, points), *range(start)):
            if at in odd_cycle and at not in part:
                part |= odd_cycle[at]
                share += len(odd_cycle[at]) // 2
                if sum((inside + 1) % points not in part for inside in part) <= 2:
                    yield sorted(part), share
                    break


def cutting_positions(member: bytes, moves_left: int) -> Sequence[int]:
    current = b"\0" + member
    everywhere: Sequence[int] = range(len(current))
    if norm(member) != moves_left:
        return everywhere
    if parity_number(member) > moves_left:
        return []
    parts = list(found_parts(member))
    for positions, share in parts:
        points = bytes(current[at] for at in positions)
        if parity_number(permutation_of(points, bytes(sorted(points)))) > share:
            return []
    return min((positions for positions, _ in parts), key=len, default=everywhere)


def cutting_moves(member: bytes, moves_left: int) -> Expansion:
    points, positions = len(member) + 1, cutting_positions(member, moves_left)
    return Expansion(positions, points**3 + points * comb(len(positions), 3))
