"""Works out how large a table would be, and refuses one past the limit before any memory is taken for it."""

from __future__ import annotations

import itertools
import math
from typing import Any, Iterable

import numpy

from ._errors import InputError

#: The core's own limit on a table in memory, which is 1.6 GB.
MOST_NUMBERS = 200_000_000

# NumPy 2 takes no more, and a list that holds itself has no end of them.
_MOST_AXES = 64


def shape_of(item: Any) -> tuple[int, ...]:
    """The shape that NumPy would give. A range, or a list that repeats one row, is far smaller than its array."""
    shape: list[int] = []
    while isinstance(item, (list, tuple, range)) and len(shape) < _MOST_AXES:
        if not item:
            return (*shape, 0)
        # A range can be too long for len.
        shape.append(item.index(item[-1]) + 1 if isinstance(item, range) else len(item))
        item = item[0]
    return (*shape, *numpy.shape(item))


def broadcast(shapes: Iterable[tuple[int, ...]]) -> tuple[int, ...] | None:
    """The common shape, or None if there is none. NumPy's own routine also fails on a shape that is merely huge."""
    common: list[int] = []
    for sizes in itertools.zip_longest(*(shape[::-1] for shape in shapes), fillvalue=1):
        stretched = set(sizes) - {1}
        if len(stretched) > 1:
            return None
        common.append(stretched.pop() if stretched else 1)
    return tuple(reversed(common))


def check_table(shape: tuple[int, ...], columns: int, advice: str = "") -> None:
    """`advice` goes on from the sentence that says how many points would fit."""
    points = math.prod(shape)
    if points * columns > MOST_NUMBERS:
        raise InputError(
            f"a table in memory is limited to {MOST_NUMBERS:,} numbers, and {points:,} points in {columns} columns "
            f"make {points * columns:,}; take at most {MOST_NUMBERS // columns:,} points a call{advice}")
