"""The bounds proved so far ("The ledger and the verdict")."""

from dataclasses import dataclass
from typing import NamedTuple

from .layout import Refusal


@dataclass(frozen=True)
class Diameter:
    size: int

    def __str__(self) -> str:
        return f"TD({self.size})"


@dataclass(frozen=True)
class Distance:
    permutation: bytes

    def __str__(self) -> str:
        return f"d({' '.join(map(str, self.permutation))})"


@dataclass(frozen=True)
class Diametral:
    """The number of permutations of this size that are at distance TD(size)."""

    size: int

    def __str__(self) -> str:
        return f"diametral({self.size})"


@dataclass(frozen=True)
class Exceptions:
    """The number of permutations of this size that are at a distance above the bound."""

    size: int
    bound: int

    def __str__(self) -> str:
        return f"exceptions({self.size}, {self.bound})"


Subject = Diameter | Distance | Diametral | Exceptions


class Bounds(NamedTuple):
    """The claim lower <= subject <= upper."""

    subject: Subject
    lower: int
    upper: int | None

    def __str__(self) -> str:
        if self.lower == self.upper:
            return f"{self.subject} = {self.upper}"
        if self.upper is None:
            return f"{self.subject} >= {self.lower}"
        if self.lower == 0:
            return f"{self.subject} <= {self.upper}"
        return f"{self.lower} <= {self.subject} <= {self.upper}"


class Linear(NamedTuple):
    """The claim q TD(n) <= p n + c for all n >= first."""

    q: int
    p: int
    c: int
    first: int

    def value(self, size: int) -> int:
        return (self.p * size + self.c) // self.q

    def __str__(self) -> str:
        constant = f" {'+' if self.c > 0 else '-'} {abs(self.c)}" if self.c else ""
        return f"{self.q} TD(n) <= {self.p}n{constant} for n >= {self.first}"


Claim = Bounds | Linear


class Ledger:
    """The best bounds proved so far, by subject."""

    def __init__(self) -> None:
        self.upper: dict[Subject, int] = {}
        self.lower: dict[Subject, int] = {}
        self.linear: list[Linear] = []
        self.last: Subject | Linear = Diameter(0)

    def enter_at_most(self, subject: Subject, bound: int) -> None:
        self.upper[subject] = min(bound, self.upper.get(subject, bound))
        self.last = subject

    def enter_at_least(self, subject: Subject, bound: int) -> None:
        self.lower[subject] = max(bound, self.lower.get(subject, 0))
        self.last = subject

    def enter_linear(self, lemma: Linear) -> None:
        self.linear.append(lemma)
        self.last = lemma

    def u(self, size: int) -> int | None:
        """U(size), or None where it is undefined."""
        return self.upper.get(Diameter(size)) if size else 0

    def cite(self, size: int) -> int:
        """U(size), which must be defined."""
        if (bound := self.u(size)) is None:
            raise Refusal("citation")
        return bound

    def bounds(self, subject: Subject) -> Bounds:
        return Bounds(subject, self.lower.get(subject, 0), self.upper.get(subject))

    def verdict(self) -> Claim:
        last = self.last
        if isinstance(last, Linear):
            return min(lemma for lemma in self.linear if lemma._replace(c=last.c) == last)
        return self.bounds(last)
