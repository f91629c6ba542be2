from collections.abc import Iterable
from typing import Any, TypeAlias, final

from ._orders import Items, OrderLike, Path

__all__ = [
    "VERSION",
    "Classes",
    "bounds",
    "count",
    "describe",
    "matrix",
    "picture",
    "prove",
    "read",
    "sort",
    "verify",
]

_Moves: TypeAlias = list[tuple[int, int, int]]
_Verdict: TypeAlias = tuple[str, list[str], list[str], str]

VERSION: str

@final
class Classes:
    def __new__(cls, kind: str) -> Classes: ...
    def batch(self) -> list[tuple[str, list[int]]] | None: ...

def read(
    path: Path, columns: str | None, header: bool | None, base: int | None, notation: str | None
) -> tuple[list[tuple[Items, str | None, bool | None]], list[str]]: ...
def sort(
    order: OrderLike, to: OrderLike | None, circular: bool, time_limit: float | None
) -> tuple[Items, Items | None, _Moves, int]: ...
def bounds(
    rows: Iterable[OrderLike],
    to: OrderLike | None,
    circular: bool,
    time_limit: float | None,
    threads: int | None,
) -> list[tuple[int, int]]: ...
def matrix(
    orders: list[tuple[str, OrderLike]],
    circular: bool,
    time_limit: float | None,
    threads: int | None,
) -> list[list[list[int]]]: ...
def picture(order: OrderLike, moves: _Moves, lower_bound: int) -> str | None: ...
def describe(order: OrderLike) -> dict[str, Any]: ...
def count(kind: str, formulas: bool, threads: int | None) -> dict[str, Any]: ...
def prove(n: int, path: Path, at_most: int | None, threads: int | None) -> _Verdict: ...
def verify(path: Path, claim: str | None, root: str | None, threads: int | None) -> _Verdict: ...
