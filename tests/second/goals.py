"""What a tree can prove, and the rules that depend on it ("Case trees", "Size-free trees")."""

from dataclasses import dataclass

from .layout import Fields, Refusal, require
from .ledger import Ledger
from .patterns import (
    STAR,
    WILDCARD,
    Cut,
    Pattern,
    adjacencies,
    children,
    count_points,
    pattern_of,
    place,
)

MAX_TREE_SIZE = 31
MAX_POINTS = 32
MAX_CHILDREN = 255


@dataclass(frozen=True)
class OneSize:
    """The goal TD(size) <= bound, with the rules that depend on it."""

    size: int
    bound: int

    def within_limits(self) -> bool:
        return 1 <= self.size <= MAX_TREE_SIZE

    def check_base_cases(self, ledger: Ledger) -> None:
        """It has none."""

    def skip(self, pattern: Pattern, which: int, cut: Cut, steps: Fields) -> list[Pattern]:
        raise Refusal("step")

    def split(self, pattern: Pattern, which: int, cut: Cut) -> list[Pattern]:
        return [
            (current.replace(STAR, b""), target.replace(STAR, b""))
            if count_points(current) == self.size + 1
            else (current, target)
            for current, target in children(pattern, which, cut)
        ]

    def closes(self, pattern: Pattern, moves: int, ledger: Ledger) -> bool:
        return moves + ledger.cite(max(self.size - adjacencies(pattern), 0)) <= self.bound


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

    def skip(self, pattern: Pattern, which: int, cut: Cut, steps: Fields) -> list[Pattern]:
        """The children of a skip ("Skips"), whose set H comes next in the steps."""
        x = count_points(pattern[which])
        require(x <= 30, "limit")
        # H is held as the points just before its wildcards. The second half of a wildcard that
        # holds x follows x.
        mask = steps.u32()
        skipped = {z for z in range(x) if mask >> z & 1} | {x}

        def lies_in_skipped(child: Pattern, new: int) -> bool:
            other = child[1 - which]
            return new in other and other[other.index(new) - 2] in skipped

        result = []
        for child in self.split(pattern, which, cut):
            if lies_in_skipped(child, x):
                at = place(child[which], cut)
                word = child[which][:at] + STAR + child[which][at:]
                loose = pattern_of(which, word, child[1 - which])
                cases = self.split(loose, which, Cut(cut.side, x))
                result += [case for case in cases if not lies_in_skipped(case, x + 1)]
            else:
                result.append(child)
        require(len(result) <= MAX_CHILDREN, "limit")
        return result

    def closes(self, pattern: Pattern, moves: int, ledger: Ledger) -> bool:
        owed = max(1, -(-moves * self.q // self.p))
        return owed <= min(adjacencies(pattern), self.width)


Goal = OneSize | SizeFree
