"""Transposition distances, twisted bracelets and certified diameters.

>>> import tdcert
>>> tdcert.distance([7, 5, 3, 1, 8, 6, 4, 2])
4
>>> tdcert.sort([3, 2, 1]).moves
[(1, 2, 3), (1, 3, 4)]

Bad input raises ValueError. Long calls let other threads run, and stop on Ctrl-C.
"""

from ._bracelets import Count, Description, ToricClass, classes, count, describe
from ._certificates import RefusedError, Verdict, prove, verify
from ._distance import InexactError, Matrix, Sorting, bounds, distance, distances, matrix, sort
from ._native import VERSION
from ._orders import Order, read

__version__: str = VERSION

__all__ = [
    "Count",
    "Description",
    "InexactError",
    "Matrix",
    "Order",
    "RefusedError",
    "Sorting",
    "ToricClass",
    "Verdict",
    "bounds",
    "classes",
    "count",
    "describe",
    "distance",
    "distances",
    "matrix",
    "prove",
    "read",
    "sort",
    "verify",
]
