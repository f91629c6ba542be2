"""The exhaustive search behind d(permutation) > k ("Lower bounds")."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from math import comb
from typing import NamedTuple

from .layout import require
from .patterns import exchange
from .permutations import norm, reduced


class Expansion(NamedTuple):
    """The positions after which the moves of a member cut, and what the member costs."""

    positions: Sequence[int]
    cost: int


def every_move(member: bytes, moves_left: int) -> Expansion:
    points = len(member) + 1
    return Expansion(range(points), points * comb(points, 3))


def one_move_away(level: dict[bytes, Expansion]) -> Iterator[bytes]:
    for member, expansion in level.items():
        for i, j, k in combinations(expansion.positions, 3):
            yield exchange(member, i, j, k)


class Search(NamedTuple):
    """A search with its stated size and cost."""

    states: int
    work: int

    def check(
        self,
        candidates: Iterable[bytes],
        bound: int,
        expand: Callable[[bytes, int], Expansion] = every_move,
        representative: Callable[[bytes], bytes] = bytes,
    ) -> None:
        """Checks that `bound` moves sort none of the candidates."""
        states, work = self
        for moves_left in range(bound, -1, -1):
            level: dict[bytes, Expansion] = {}
            near = (member for member in map(reduced, candidates) if norm(member) <= moves_left)
            for member in map(representative, near):
                if member not in level:
                    require(len(member) > 0, "sortable")
                    level[member] = expand(member, moves_left)
                    states -= 1
                    work -= level[member].cost
                    require(states >= 0 and work >= 0, "work")
            candidates = one_move_away(level)
        require(states == 0 and work == 0, "work")
