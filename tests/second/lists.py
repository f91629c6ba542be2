"""Lists of permutations, and the trees that use them ("Diametral lists", "Lists of exceptions")."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from .goals import OneSize
from .layout import Fields, Refusal, require
from .ledger import Ledger
from .matching import Matcher, contracted
from .patterns import WILDCARD, Pattern, adjacencies
from .permutations import class_of, inverse, permutation_of, symmetric_to

MAX_CITED_SIZE = 15
MAX_CITED = 2**17


def read_members(fields: Fields) -> list[bytes]:
    return [fields.permutation() for _ in range(fields.number())]


def with_a_point_deleted(permutation: bytes) -> Iterator[bytes]:
    """A permutation of size 0 has one point, which an outline must keep."""
    for point in range(len(permutation) + 1 if permutation else 0):
        current = (b"\0" + permutation).replace(bytes([point]), b"")
        yield permutation_of(current, bytes(sorted(current)))


def shadow_is_small(permutations: set[bytes]) -> bool:
    """Whether the shadow has at most 2¹⁷ classes ("The shadow of a list")."""
    level, room = set(permutations), MAX_CITED
    while level:
        one_of_each_class = []
        while level:
            one_of_each_class.append(level.pop())
            level -= symmetric_to(one_of_each_class[-1])
            if len(one_of_each_class) > room:
                return False
        room -= len(one_of_each_class)
        level = {rest for member in one_of_each_class for rest in with_a_point_deleted(member)}
    return True


@dataclass(eq=False)
class ExceptionList:
    """Every permutation of this size is among these, or has distance at most the bound."""

    size: int
    bound: int
    permutations: set[bytes]

    @cached_property
    def within_limits(self) -> bool:
        """Whether it may be cited."""
        return (
            self.size <= MAX_CITED_SIZE
            and len(self.permutations) <= MAX_CITED
            and shadow_is_small(self.permutations)
        )

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher(self.size, self.permutations)


@dataclass
class DiametralList:
    """The classes that a diametral list has named so far."""

    size: int
    diameter: int
    count: int
    members: list[bytes] = field(default_factory=list, compare=False)
    permutations: set[bytes] = field(default_factory=set, compare=False)

    def add(self, member: bytes) -> None:
        require(len(member) == self.size, "permutation")
        require(member not in self.permutations, "class")
        self.members.append(member)
        self.permutations |= class_of(member)

    def check_whole(self) -> None:
        require(all(inverse(member) in self.permutations for member in self.members), "class")
        require(len(self.permutations) == self.count, "count")

    def check_holds(self, exceptions: ExceptionList | None) -> None:
        """Checks "An end with no tree", given the last list of exceptions of this size."""
        if self.diameter > 0:
            if exceptions is None or exceptions.bound != self.diameter - 1:
                raise Refusal("citation")
            require(exceptions.permutations <= self.permutations, "class")


@dataclass(frozen=True)
class WithLists(OneSize):
    """A tree at one size whose leaves may also be listed, or cite a list of exceptions."""

    cited: ExceptionList | None
    # In a list of exceptions, this differs from chunk to chunk.
    listed: set[bytes] = field(compare=False)

    def closes(self, pattern: Pattern, moves: int, ledger: Ledger) -> bool:
        is_one_instance = WILDCARD not in pattern[0] + pattern[1]
        if moves == 0 and is_one_instance and permutation_of(*pattern) in self.listed:
            return True
        left, cited = self.size - adjacencies(pattern), self.cited
        if cited is None or left != cited.size or moves + cited.bound > self.bound:
            return super().closes(pattern, moves, ledger)
        if ledger.u(left) is None or not super().closes(pattern, moves, ledger):
            require(not cited.matcher.matches(contracted(pattern)), "match")
        return True
