"""Orders, and the files that hold them."""

import logging
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from . import _native

Items: TypeAlias = list[int] | list[str]
# Text, an Order, an array, or any other sequence of numbers or labels.
OrderLike: TypeAlias = str | Iterable[Any]
Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Order:
    """An order from a file. Every function that takes a list takes this too.

    Attributes:
        items: The values 1 to n, or the labels. A minus sign marks the other strand.
        name: Its name or id, exactly as it was written.
        circular: True for a circle, False if it is marked as linear, and None with no mark.
    """

    items: Items
    name: str | None = None
    circular: bool | None = None

    def __iter__(self) -> Iterator[int | str]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)


def read(
    path: Path,
    *,
    columns: str | None = None,
    header: bool | None = None,
    base: Literal[0, 1] | None = None,
    notation: Literal["list", "cycles", "anchored", "labels"] | None = None,
) -> list[Order]:
    """Reads any file that `tdcert sort --file` does: lists, tables, JSON or gene orders.

    What it decides about the file's shape goes to the logger "tdcert", and so by default to
    standard error. The options settle a doubt, as those of the command do.

    Args:
        path: The file.
        columns: The columns with the order: a name, or numbers from 1 such as "2-6".
        header: Whether the first row is a header.
        base: The least value.
        notation: How each order is written.

    Raises:
        ValueError: A line is at fault, or two readings fit. The message names the line.
        OSError: The file cannot be read.
    """
    records, notes = _native.read(path, columns, header, base, notation)
    for note in notes:
        logging.getLogger("tdcert").warning("%s, %s", os.fspath(path), note)
    return [Order(*record) for record in records]
