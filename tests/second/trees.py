"""The walk over the nodes of a tree, from chunk to chunk ("Steps", "Tree chunks")."""

from typing import NamedTuple

from .goals import Goal
from .layout import Fields, require
from .ledger import Ledger
from .patterns import (
    REPEAT,
    ROOT,
    SKIP,
    SPLIT,
    Pattern,
    apply_leaf,
    covers,
    image,
    unpack,
)

MAX_NODES = 2**24


class Node(NamedTuple):
    pattern: Pattern
    path: bytes
    earlier: list[Pattern]


def passes_through_skip(path: bytes) -> bool:
    return any(split & SKIP for split in path[::2])


class Tree:
    """One preorder walk of a case tree, which goes on from chunk to chunk."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        # The nodes that still need proof. The next one is last.
        self.open = [Node(ROOT, b"", [])]

    def next_path(self) -> bytes | None:
        return self.open[-1].path if self.open else None

    def check_chunk(self, goal: Goal, fields: Fields, ledger: Ledger) -> int:
        """Checks the fields work, from, to and steps, and returns the work."""
        work = fields.number()
        start, end, steps = fields.string(), fields.string(), Fields(fields.string())
        fields.finish()
        require(goal.within_limits() and work <= MAX_NODES, "limit")
        require((goal, start) == (self.goal, self.next_path()), "tiling")
        require(not passes_through_skip(start), "step")
        goal.check_base_cases(ledger)
        require(not steps.at_end(), "empty")
        self.goal = goal
        nodes = 0
        while not steps.at_end():
            self.check_node(steps, ledger)
            nodes += 1
        require(self.next_path() == (end or None), "coverage")
        require(nodes == work, "work")
        return work

    def check_node(self, steps: Fields, ledger: Ledger) -> None:
        require(len(self.open) > 0, "coverage")
        pattern, path, earlier = self.open.pop()
        first = steps.u8()
        if first == SPLIT:
            split = steps.u8()
            if split & SKIP:
                cases = self.goal.skip(pattern, *unpack(split ^ SKIP), steps)
            else:
                cases = self.goal.split(pattern, *unpack(split))
            citable = [] if split & SKIP or passes_through_skip(path) else cases
            for n in reversed(range(len(cases))):
                self.open.append(Node(cases[n], path + bytes([split, n]), earlier + citable[:n]))
        elif first == REPEAT:
            seen = image(pattern, steps.u8())
            require(any(covers(case, seen) for case in earlier), "repeat")
        else:
            pattern, moves = apply_leaf(pattern, first, steps)
            require(self.goal.closes(pattern, moves, ledger), "leaf-open")
