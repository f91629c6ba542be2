"""Reads each chunk by its kind, joins chunks into lemmas, and enters those in the ledger."""

from typing import BinaryIO

from .goals import MAX_TREE_SIZE, Goal, OneSize, SizeFree
from .layout import Entry, Fields, Refusal, check_trailer, read_chunks, require
from .ledger import Diameter, Diametral, Distance, Exceptions, Ledger, Linear
from .lists import DiametralList, ExceptionList, WithLists, read_members
from .lower_bounds import Search, every_move
from .parity import cutting_moves
from .patterns import exchange
from .permutations import symmetric_to
from .trees import Tree

TRAILER, TREE, SORTING, LOWER_BOUND, BRACELETS, SIZE_FREE = range(6)
DIAMETRAL, PARITY, EXCEPTIONS, CITING_TREE = range(6, 10)
CLASSES, LIST_TREE, NO_TREE = range(3)

MAX_CHUNKS = 2**22
MAX_STATES = 2**23
MAX_SEARCH_WORK = 2**36


class Verifier:
    """The state between two chunks. Each rule returns the work that its chunk states."""

    def __init__(self) -> None:
        self.ledger = Ledger()
        self.last_list: dict[int, ExceptionList] = {}
        self.index: list[Entry] = []
        self.search_work = 0
        # The kind of the chunk at hand, and what there is so far of an unfinished lemma.
        self.kind = TRAILER
        self.tree: Tree | None = None
        self.diametral: DiametralList | None = None
        self.exceptions: set[bytes] = set()

    def inside_lemma(self) -> bool:
        return self.tree is not None or self.diametral is not None

    def tree_chunk(self, goal: Goal, fields: Fields) -> int:
        tree = self.tree or Tree(goal)
        work = tree.check_chunk(goal, fields, self.ledger)
        self.tree = tree if tree.open else None
        return work

    def case_tree(self, fields: Fields) -> int:
        return self.diameter_tree(OneSize(fields.u8(), fields.u8()), fields)

    def citing_tree(self, fields: Fields) -> int:
        cited = self.cited_list(fields.u8())
        return self.diameter_tree(WithLists(fields.u8(), fields.u8(), cited, set()), fields)

    def diameter_tree(self, goal: OneSize, fields: Fields) -> int:
        work = self.tree_chunk(goal, fields)
        if self.tree is None:
            self.ledger.enter_at_most(Diameter(goal.size), goal.bound)
        return work

    def size_free_tree(self, fields: Fields) -> int:
        goal = SizeFree(fields.u8(), fields.u8(), fields.i8(), fields.u8(), fields.u8())
        work = self.tree_chunk(goal, fields)
        if self.tree is None:
            self.ledger.enter_linear(Linear(goal.q, goal.p, goal.c, goal.first))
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
        self.ledger.enter_at_most(Distance(permutation), moves)
        return 0

    def read_search(self, fields: Fields) -> Search:
        """Reads the fields states and work, which end a payload."""
        search = Search(fields.number(), fields.number())
        fields.finish()
        self.search_work += search.work
        require(search.states <= MAX_STATES and self.search_work <= MAX_SEARCH_WORK, "limit")
        return search

    def lower_bound(self, fields: Fields) -> int:
        permutation, bound, search = fields.permutation(), fields.u8(), self.read_search(fields)
        search.check([permutation], bound, cutting_moves if self.kind == PARITY else every_move)
        self.ledger.enter_at_least(Diameter(len(permutation)), bound + 1)
        self.ledger.enter_at_least(Distance(permutation), bound + 1)
        return search.work

    def diametral_list(self, fields: Fields) -> int:
        stated, part = DiametralList(fields.u8(), fields.u8(), fields.number()), fields.u8()
        require(part <= NO_TREE, "kind")
        lemma = self.diametral = self.diametral or stated
        require(lemma == stated and (self.tree is None or part == LIST_TREE), "tiling")
        require(1 <= lemma.size <= MAX_TREE_SIZE, "limit")
        require(lemma.count >= 1, "empty")
        require(lemma.diameter == self.ledger.cite(lemma.size), "citation")
        if part == CLASSES:
            members, search = read_members(fields), self.read_search(fields)
            for member in members:
                lemma.add(member)
            search.check(members, lemma.diameter - 1, representative=lambda p: min(symmetric_to(p)))
            return search.work
        if self.tree is None:
            lemma.check_whole()
        work = 0
        if part == LIST_TREE:
            goal = WithLists(lemma.size, lemma.diameter - 1, None, lemma.permutations)
            work = self.tree_chunk(goal, fields)
        else:
            fields.finish()
            lemma.check_holds(self.last_list.get(lemma.size))
        if self.tree is None:
            self.diametral = None
            self.ledger.enter_at_least(Diametral(lemma.size), lemma.count)
            self.ledger.enter_at_most(Diametral(lemma.size), lemma.count)
        return work

    def cited_list(self, size: int) -> ExceptionList:
        require(size in self.last_list, "citation")
        require(self.last_list[size].within_limits, "limit")
        return self.last_list[size]

    def list_of_exceptions(self, fields: Fields) -> int:
        members, cites, size, bound = read_members(fields), fields.u8(), fields.u8(), fields.u8()
        require(all(len(member) == size for member in members), "permutation")
        listed = {permutation for member in members for permutation in symmetric_to(member)}
        goal = WithLists(size, bound, self.cited_list(cites) if cites else None, listed)
        work = self.tree_chunk(goal, fields)
        self.exceptions |= listed
        if self.tree is None:
            self.last_list[size] = ExceptionList(size, bound, self.exceptions)
            self.ledger.enter_at_most(Exceptions(size, bound), len(self.exceptions))
            self.exceptions = set()
        return work

    def check(self, file: BinaryIO) -> bytes:
        """Checks a whole file, and returns its root hash."""
        rules = {
            TREE: self.case_tree,
            SORTING: self.sorting,
            LOWER_BOUND: self.lower_bound,
            SIZE_FREE: self.size_free_tree,
            DIAMETRAL: self.diametral_list,
            PARITY: self.lower_bound,
            EXCEPTIONS: self.list_of_exceptions,
            CITING_TREE: self.citing_tree,
        }
        for earlier, (offset, payload, link) in enumerate(read_chunks(file)):
            fields = Fields(payload)
            kind = fields.u8()
            require(kind <= CITING_TREE, "kind")
            require(kind == self.kind or not self.inside_lemma(), "tiling")
            require(kind != BRACELETS, "kind: this verifier has no rule for twisted bracelets")
            self.kind = kind
            if kind == TRAILER:
                check_trailer(fields, self.index, offset)
                require(file.read(1) == b"", "trailing-bytes")
                return link
            require(earlier < MAX_CHUNKS, "limit")
            if not self.inside_lemma():
                self.index.append(Entry())
            self.index[-1].lengths.append(len(payload))
            self.index[-1].work += rules[kind](fields)
        raise Refusal("truncated")
