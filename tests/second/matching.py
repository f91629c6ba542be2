"""Whether a pattern matches a permutation of a cited list ("Leaves that cite").

This does not look outlines up in the shadow. It follows the definition in "Patterns": it tries
each way to give points their labels, on all permutations of the list at once.
"""

from functools import cache, lru_cache
from itertools import pairwise

from .patterns import WILDCARD, Pattern

# The label of point 0 where it closes a word, as a second copy.
END = 0xFE


def contracted(pattern: Pattern) -> Pattern:
    """The pattern without the second point of each adjacency. Both words start at one point."""
    current, target = (set(pairwise(word + word[:1])) for word in pattern)
    seconds = bytes(y for x, y in current & target if WILDCARD not in (x, y))
    word, other = (word.translate(None, seconds) for word in pattern)
    start = min(word)
    at, other_at = word.index(start), other.index(start)
    return word[at:] + word[:at], other[other_at:] + other[:other_at]


class Matcher:
    """Matches patterns against a list of one size that is closed under renaming."""

    def __init__(self, size: int, permutations: set[bytes]) -> None:
        self.end = size + 1
        self.orders = [bytes([0, *permutation, self.end]) for permutation in permutations]
        self.apart = cache(self.find_apart)
        self.matches = lru_cache(2**20)(self.find_match)

    def find_apart(self, left: int, right: int, between: int, or_more: bool) -> int:
        """One bit for each permutation: whether that many points lie from `left` on to `right`."""
        gaps = (order.index(right) - order.index(left) - 1 for order in self.orders)
        bits = ("01"[gap == between or (or_more and gap > between)] for gap in gaps)
        return int("0" + "".join(bits), 2)

    def find_match(self, pattern: Pattern) -> bool:
        # The list is closed under renaming, so the pattern's first point may be taken for point 0.
        current, target = (word + bytes([END]) for word in pattern)
        labels = [token for token in target if token != WILDCARD]
        points = {labels[0]: 0, END: self.end}

        def gap(word: bytes, left: int, right: int) -> tuple[int, bool]:
            """How many labels lie between these two, and whether a wildcard does."""
            tokens = word[word.index(left) + 1 : word.index(right)]
            return len(tokens) - tokens.count(WILDCARD), WILDCARD in tokens

        # The labels get their points in target order. In the current word, each then lies between
        # two that have theirs.
        plan = []
        for done, (before, label) in enumerate(pairwise(labels[:-1]), 1):
            placed = sorted([*labels[:done], label, END], key=current.index)
            left, right = placed[placed.index(label) - 1], placed[placed.index(label) + 1]
            gaps = gap(current, left, label), gap(current, label, right)
            room = gap(target, before, label)[1], *gap(target, label, END)
            plan.append((label, left, right, gaps, room))

        def extend(done: int, last: int, candidates: int) -> bool:
            if done == len(plan):
                return candidates != 0
            label, left, right, gaps, (free_before, later, free_after) = plan[done]
            highest = self.end - 1 - later
            lowest = last + 1 if free_after else max(last + 1, highest)
            for point in range(lowest, (highest if free_before else min(last + 1, highest)) + 1):
                rest = candidates & self.apart(points[left], point, *gaps[0])
                if rest := rest and rest & self.apart(point, points[right], *gaps[1]):
                    points[label] = point
                    if extend(done + 1, point, rest):
                        return True
            return False

        return extend(0, 0, (1 << len(self.orders)) - 1)
