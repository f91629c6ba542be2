#!/usr/bin/env python3
"""A second verifier for case-tree certificates, written from format-spec/SPEC.md alone.

Usage: second_verifier.py FILE

It has every rule but twisted bracelets, and accepts no file that needs that one. It reads the
chunks in order, on one thread. The rules are in the package `second`, beside this file.
"""

import signal
import sys
from typing import BinaryIO

from second.layout import Entry, Fields, Refusal, check_trailer, read_chunks, require
from second.ledger import Ledger, diameter, distance
from second.lower_bounds import check_search
from second.patterns import exchange
from second.trees import Goal, OneSize, SizeFree, Tree, passes_through_skip

TRAILER, TREE, SORTING, LOWER_BOUND, BRACELETS, SIZE_FREE = range(6)

MAX_CHUNKS = 2**22
MAX_NODES = 2**24
MAX_STATES = 2**23
MAX_SEARCH_WORK = 2**36


class Verifier:
    """The state between two chunks. Each rule returns the work that its chunk states."""

    def __init__(self) -> None:
        self.ledger = Ledger()
        self.index: list[Entry] = []
        self.unfinished: Tree | None = None
        self.search_work = 0

    def case_tree(self, fields: Fields) -> int:
        return self.tree_chunk(OneSize(fields.u8(), fields.u8()), fields)

    def size_free_tree(self, fields: Fields) -> int:
        goal = SizeFree(fields.u8(), fields.u8(), fields.i8(), fields.u8(), fields.u8())
        return self.tree_chunk(goal, fields)

    def tree_chunk(self, goal: Goal, fields: Fields) -> int:
        work = fields.number()
        start, end, steps = fields.string(), fields.string(), Fields(fields.string())
        fields.finish()
        require(goal.within_limits() and work <= MAX_NODES, "limit")
        tree = self.unfinished or Tree(goal)
        require((goal, start) == (tree.goal, tree.next_path()), "tiling")
        require(not passes_through_skip(start), "step")
        goal.check_base_cases(self.ledger)
        require(not steps.at_end(), "empty")
        nodes = 0
        while not steps.at_end():
            tree.check_node(steps, self.ledger)
            nodes += 1
        require(tree.next_path() == (end or None), "coverage")
        require(nodes == work, "work")
        self.unfinished = tree if end else None
        if not end:
            goal.enter(self.ledger)
        return work

    def sorting(self, fields: Fields) -> int:
        permutation = state = fields.permutation()
        moves = fields.number()
        for _ in range(moves):
            i, j, k = fields.number(), fields.number(), fields.number()
            require(1 <= i < j < k <= len(state) + 1, "move")
            state = exchange(state, i - 1, j - 1, k - 1)
        fields.finish()
        require(list(state) == sorted(state), "unsorted")
        self.ledger.enter_at_most(distance(permutation), moves)
        return 0

    def lower_bound(self, fields: Fields) -> int:
        permutation, bound = fields.permutation(), fields.u8()
        states, work = fields.number(), fields.number()
        fields.finish()
        self.search_work += work
        require(states <= MAX_STATES and self.search_work <= MAX_SEARCH_WORK, "limit")
        check_search(permutation, bound, states, work)
        self.ledger.enter_more_than(diameter(len(permutation)), bound)
        self.ledger.enter_more_than(distance(permutation), bound)
        return work

    def check(self, file: BinaryIO) -> bytes:
        """Checks a whole file, and returns its root hash."""
        rules = {
            TREE: self.case_tree,
            SORTING: self.sorting,
            LOWER_BOUND: self.lower_bound,
            SIZE_FREE: self.size_free_tree,
        }
        for earlier, (offset, payload, link) in enumerate(read_chunks(file)):
            fields = Fields(payload)
            kind = fields.u8()
            require(kind <= SIZE_FREE, "kind")
            require(kind in (TREE, SIZE_FREE) or self.unfinished is None, "tiling")
            require(kind != BRACELETS, "kind: this verifier has no rule for twisted bracelets")
            if kind == TRAILER:
                check_trailer(fields, self.index, offset)
                require(file.read(1) == b"", "trailing-bytes")
                return link
            require(earlier < MAX_CHUNKS, "limit")
            if self.unfinished is None:
                self.index.append(Entry())
            self.index[-1].lengths.append(len(payload))
            self.index[-1].work += rules[kind](fields)
        raise Refusal("truncated")


def fail(message: str, code: int) -> int:
    print(f"second_verifier.py: {message}", file=sys.stderr)
    print("s NOT VERIFIED")
    return code


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or (arguments[0].startswith("-") and arguments[0] != "-"):
        return fail("usage: second_verifier.py FILE", 2)
    verifier = Verifier()
    try:
        with sys.stdin.buffer if arguments[0] == "-" else open(arguments[0], "rb") as file:
            root = verifier.check(file)
    except OSError as error:
        return fail(f"{arguments[0]}: {error.strerror}", 2)
    except Refusal as refusal:
        return fail(str(refusal), 1)
    print(f"c root {root.hex()}")
    print(f"s VERIFIED {verifier.ledger.verdict()}")
    return 0


if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main(sys.argv[1:]))
