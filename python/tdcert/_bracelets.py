"""Cycle types, and their extended-toric classes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from . import _native
from ._orders import OrderLike

# Such as "5o,3u,3u", "5,3,3" or [5, 3, 3].
CycleType: TypeAlias = str | Iterable[int | str]


@dataclass(frozen=True)
class Description:
    """The type and the extended-toric class of a permutation.

    Attributes:
        type: The annotated type, once adjacencies are contracted.
        partition: The lengths of all cycles, with a 1 for each adjacency.
        norm: The 3-norm, which is a lower bound on the distance.
        bracelet: The least word of the contracted permutation's class.
        least_member: The lexicographically least permutation of the class.
        class_size: The number of permutations in the class.
    """

    type: str
    partition: list[int]
    norm: int
    bracelet: str
    least_member: list[int]
    class_size: int


@dataclass(frozen=True)
class Count:
    """The counts of a cycle type. Those that it does not have are None.

    Attributes:
        type: The type, with its parts in order.
        doignon_labarre: The permutations of a plain partition.
        raw_words: The encoding words of an annotated type.
        auxiliary_classes: Those words, up to colour names and rank origins.
        realizable_auxiliary_classes: The permutations of an annotated type.
        classes: Their extended-toric classes, or twisted bracelets.
    """

    type: str
    doignon_labarre: int | None = None
    raw_words: int | None = None
    auxiliary_classes: int | None = None
    realizable_auxiliary_classes: int | None = None
    classes: int | None = None


class ToricClass(NamedTuple):
    """An extended-toric class, as its least word and one of its permutations."""

    word: str
    permutation: list[int]


def describe(order: OrderLike) -> Description:
    """Describes a permutation of up to 255 items, as `tdcert describe` does."""
    return Description(**_native.describe(order))


def count(cycle_type: CycleType, *, formulas: bool = False, threads: int | None = None) -> Count:
    """Counts the words and classes of an annotated type, or the permutations of a partition.

    Args:
        cycle_type: An annotated type of up to 24 symbols, such as "5o,3u,3u". Or a partition of
            up to 1,000, such as [3, 3, 1, 1], which is counted at once.
        formulas: Whether to leave out the counts that need enumeration.
        threads: By default, one for each core.
    """
    return Count(**_native.count(_text(cycle_type), formulas, threads))


def classes(cycle_type: CycleType) -> Iterator[ToricClass]:
    """Generates each class of an annotated type, or of all the annotated types of a partition.

    They come in the order of `tdcert classes`, and are made only as they are asked for.
    """
    batches = iter(_native.Classes(_text(cycle_type)).batch, None)
    return (ToricClass(*one) for batch in batches for one in batch)


def _text(cycle_type: CycleType) -> str:
    if isinstance(cycle_type, str | bytes) or not isinstance(cycle_type, Iterable):
        return str(cycle_type)
    return ",".join(map(str, cycle_type))
