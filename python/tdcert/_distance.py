"""Sortings and distances."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _native
from ._orders import Items, Order, OrderLike

Rows: TypeAlias = Iterable[OrderLike] | Mapping[Any, OrderLike]

_WHY_INEXACT = "the time limit ran out, or over 256 breakpoints are too many for the exact search"


@dataclass(frozen=True)
class Sorting:
    """The shortest sorting that was found. In a notebook it shows itself as a picture.

    Attributes:
        order: The values 1 to n, or the labels.
        to: What the moves turn the order into, or None for 1 to n.
        moves: Each (i, j, k) exchanges the positions i to j - 1 with j to k - 1, counted from 1.
        lower_bound: No sorting has fewer moves.
    """

    order: Items
    to: Items | None
    moves: list[tuple[int, int, int]]
    lower_bound: int

    @property
    def upper_bound(self) -> int:
        """The number of moves."""
        return len(self.moves)

    @property
    def optimal(self) -> bool:
        """Whether it is proved that no shorter sorting exists."""
        return self.lower_bound == self.upper_bound

    @property
    def distance(self) -> int | None:
        """The distance, or None if it is not proved exact."""
        return _exact(self.lower_bound, self.upper_bound)

    def svg(self) -> str | None:
        """The steps as an SVG picture, or None for an order of over 255 items."""
        return _native.picture(self.order, self.moves, self.lower_bound)

    def _repr_svg_(self) -> str | None:
        return self.svg()


@dataclass(frozen=True)
class Matrix:
    """The distances between all pairs of some orders.

    Attributes:
        names: The names of the rows and columns.
        distances: Row by row, with None where a distance is not proved exact.
        lower_bounds: The least that each can be.
        upper_bounds: The greatest that each can be.
    """

    names: list[str]
    distances: list[list[int | None]]
    lower_bounds: list[list[int]]
    upper_bounds: list[list[int]]


class InexactError(RuntimeError):
    """The search ended before it proved the distance. `sorting` has the moves and both bounds."""

    def __init__(self, sorting: Sorting) -> None:
        super().__init__(sorting)
        self.sorting = sorting

    def __str__(self) -> str:
        lower, upper = self.sorting.lower_bound, self.sorting.upper_bound
        return f"the distance is from {lower} to {upper}: {_WHY_INEXACT}"


def sort(
    order: OrderLike,
    to: OrderLike | None = None,
    *,
    circular: bool = False,
    time_limit: float | None = 10,
) -> Sorting:
    """Finds a shortest sorting by transpositions, or the best that it can in the time.

    Args:
        order: Up to 10,000 items, in a list, an array or text. They are the values 1 to n or
            0 to n - 1, or with `to` any distinct labels.
        to: The order to reach, in place of 1 to n.
        circular: Whether to take the orders as circles.
        time_limit: The seconds for the search, or None for no limit.

    Raises:
        ValueError: An order is at fault, or the two cannot be compared.
    """
    return Sorting(*_native.sort(order, to, circular, time_limit))


def distance(
    order: OrderLike,
    to: OrderLike | None = None,
    *,
    circular: bool = False,
    time_limit: float | None = 10,
) -> int:
    """The transposition distance. The arguments are those of `sort`.

    Raises:
        ValueError: An order is at fault, or the two cannot be compared.
        InexactError: The search ended before it proved the distance.
    """
    sorting = sort(order, to, circular=circular, time_limit=time_limit)
    if not sorting.optimal:
        raise InexactError(sorting)
    return sorting.upper_bound


def bounds(
    rows: Rows,
    to: OrderLike | None = None,
    *,
    circular: bool = False,
    time_limit: float | None = 10,
    threads: int | None = None,
) -> list[tuple[int, int]]:
    """The lower and the upper bound for each row, which are equal where the distance is proved.

    The arguments are those of `distances`.
    """
    orders = _orders(rows)
    if isinstance(to, str) and to == "first":
        orders = list(orders)
        to = orders[0] if orders else None
    return _native.bounds(orders, to, circular, time_limit, threads)


def distances(
    rows: Rows,
    to: OrderLike | None = None,
    *,
    circular: bool = False,
    time_limit: float | None = 10,
    threads: int | None = None,
) -> list[int | None]:
    """The distance of each row. One that is not proved exact is None, with a RuntimeWarning.

    Args:
        rows: A two-dimensional array, a data frame with an item in each cell, or any iterable
            of orders. All count from 0 if the first does.
        to: The order to reach, in place of 1 to n; or "first", for the first row.
        circular: Whether to take the orders as circles.
        time_limit: The seconds for each row, or None for no limit.
        threads: By default, one for each core.

    Raises:
        ValueError: A row is at fault. The message counts rows from 0.
    """
    found = bounds(rows, to, circular=circular, time_limit=time_limit, threads=threads)
    exact = [_exact(*pair) for pair in found]
    _warn_of_inexact(exact.count(None), len(exact), "tdcert.bounds gives both bounds")
    return exact


def matrix(
    orders: Rows,
    *,
    circular: bool = False,
    time_limit: float | None = 10,
    threads: int | None = None,
) -> Matrix:
    """The distances between all pairs of up to 4,096 orders of the same items.

    The names are the keys of a mapping, the index of a data frame, or those that `read` found.
    An order with no name has its number from 1. The rest is as for `distances`.
    """
    rows = list(_orders(orders))
    if isinstance(orders, Mapping):
        names = [str(key) for key in orders]
    elif hasattr(orders, "to_numpy") and hasattr(orders, "index"):
        names = [str(key) for key in orders.index]
    else:
        names = [_name(row) or str(number) for number, row in enumerate(rows, 1)]
    lower, upper = _native.matrix(list(zip(names, rows)), circular, time_limit, threads)
    exact = [list(map(_exact, *pair)) for pair in zip(lower, upper)]
    inexact, pairs = sum(row.count(None) for row in exact) // 2, len(rows) * (len(rows) - 1) // 2
    _warn_of_inexact(inexact, pairs, "see lower_bounds and upper_bounds")
    return Matrix(names, exact, lower, upper)


def _orders(rows: Rows) -> Iterable[OrderLike]:
    """The rows of a collection. To iterate would give a mapping's keys, or a frame's columns."""
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        kind = type(rows).__name__
        raise ValueError(f"give several orders, not {kind}; for a file, see tdcert.read")  # noqa: TRY004
    if isinstance(rows, Mapping):
        return rows.values()
    return rows.to_numpy() if hasattr(rows, "to_numpy") else rows


def _name(order: OrderLike) -> str | None:
    return order.name if isinstance(order, Order) else None


def _exact(lower: int, upper: int) -> int | None:
    return upper if lower == upper else None


def _warn_of_inexact(inexact: int, total: int, advice: str) -> None:
    if inexact:
        message = f"{inexact} of {total} distances are None, as {_WHY_INEXACT}; {advice}"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
