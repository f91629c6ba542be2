"""Reduction, cycles and classes. A permutation is its values, one byte each, without point 0."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

VALUES = bytes(range(256))


def reduced(permutation: bytes) -> bytes:
    """The permutation with every adjacency contracted ("Lower bounds")."""
    framed = [0, *permutation, len(permutation) + 1]
    heads = [0] + [value for before, value in pairwise(framed) if value != before + 1]
    rank = {value: index for index, value in enumerate(sorted(heads))}
    return bytes(rank[value] for value in heads[1:-1])


def cycles(permutation: bytes) -> Iterator[list[int]]:
    """The cycles of σ (Fact 4)."""
    current = b"\0" + permutation
    sigma = {(point - 1) % len(current): current[at - 1] for at, point in enumerate(current)}
    while sigma:
        start, point = sigma.popitem()
        cycle = [start]
        while point != start:
            cycle.append(point)
            point = sigma.pop(point)
        yield cycle


def norm(permutation: bytes) -> int:
    return sum(len(cycle) // 2 for cycle in cycles(permutation))


def permutation_of(current: bytes, target: bytes) -> bytes:
    """The permutation of the instance with these orders, when current[0] becomes point 0."""
    at = target.index(current[0])
    return current[1:].translate(bytes.maketrans(target[at:] + target[:at], VALUES[: len(target)]))


def inverse(permutation: bytes) -> bytes:
    return permutation_of(VALUES[: len(permutation) + 1], b"\0" + permutation)


@cache
def subtractions(modulus: int) -> list[bytes]:
    """For each constant, the table that subtracts it from a value."""
    return [bytes((value - constant) % modulus for value in VALUES) for constant in range(modulus)]


def class_of(permutation: bytes) -> set[bytes]:
    """The extended-toric class ("Diametral lists")."""
    current, points = b"\0" + permutation, len(permutation) + 1
    mirror = bytes(-value % points for value in reversed(current))
    less = subtractions(points)
    return {
        twice[at + 1 : at + points].translate(less[twice[at]])
        for twice in (current * 2, mirror * 2)
        for at in range(points)
    }


def symmetric_to(permutation: bytes) -> set[bytes]:
    """The class of the permutation and that of its inverse."""
    return class_of(permutation) | class_of(inverse(permutation))
