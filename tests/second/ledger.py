"""The bounds proved so far ("The ledger and the verdict")."""

from typing import NamedTuple

from .layout import require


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
