"""The exhaustive search behind d(permutation) > k ("Lower bounds")."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import comb

from .layout import require
from .patterns import exchange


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
