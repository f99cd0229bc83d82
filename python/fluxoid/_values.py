"""Checks the types of arguments and turns them into what the core reads. The core checks what they mean."""

from __future__ import annotations

import math
import numbers
import operator
import os
from typing import Any, Iterable, Mapping, TypeAlias

import numpy

from . import _sizes
from ._errors import InputError

# Spelled out, since numpy.typing is slow to import.
Array: TypeAlias = numpy.ndarray[Any, numpy.dtype[numpy.float64]]
ComplexArray: TypeAlias = numpy.ndarray[Any, numpy.dtype[numpy.complex128]]
Value: TypeAlias = float | str
Range: TypeAlias = tuple[Value, Value]
FilePath: TypeAlias = str | os.PathLike[str]


def text(what: str, item: object) -> str:
    if not isinstance(item, str):
        raise TypeError(f"{what} must be a string, not {type(item).__name__}")
    return item


def texts(what: str, items: str | Iterable[str]) -> tuple[str, ...]:
    """One string or several."""
    return (items,) if isinstance(items, str) else tuple(text(what, item) for item in items)


def node(item: str | int) -> str:
    return str(item) if isinstance(item, numbers.Integral) else text("a node", item)


def path(item: FilePath) -> str:
    name = os.path.expanduser(os.fsdecode(item))
    if "\n" in name or "\0" in name:
        raise InputError("this is not a file's name; to read a circuit from text, use fluxoid.parse")
    return name


def value(name: str, item: object) -> str:
    """A number, or text with a unit, as text that loses no digit."""
    if isinstance(item, str):
        return item
    number = array(name, item)
    if number.ndim:
        raise TypeError(f"{name} takes one value here; arrays go to sweep and evaluate")
    if not math.isfinite(number):
        raise InputError(f"{name} must be finite")
    return repr(float(number)).removesuffix(".0")


def pairs(values: Mapping[str, object]) -> tuple[tuple[str, str], ...]:
    return tuple((text("a name", name), value(name, item)) for name, item in values.items())


def is_flag(key: str, item: object) -> bool:
    """Whether this is True or False under a key that takes them. Under any other key, a truth value is a slip."""
    return key.lower() == "periodic" and isinstance(item, (bool, numpy.bool_))


def element_pairs(values: Mapping[str, object]) -> tuple[tuple[str, str], ...]:
    """An element's values, with a flag spelled as a file spells it."""
    return pairs({key: str(item).lower() if is_flag(key, item) else item for key, item in values.items()})


def bounds(name: str, ends: Any) -> tuple[str, str, str]:
    if isinstance(ends, str) or not hasattr(ends, "__len__") or len(ends) != 2:
        raise TypeError(f"the range of {name} must be a pair, (low, high)")
    return text("a name", name), value(name, ends[0]), value(name, ends[1])


def axis(name: str, item: Any) -> Array:
    """A number, or a flat list of them."""
    found = array(name, item)
    if found.ndim > 1:
        raise InputError(f"{name} must lie along one axis")
    return found.flatten()


def array(name: str, item: Any) -> Array:
    """Real numbers. What NumPy would convert by dropping something, a unit or an imaginary part, is refused."""
    if hasattr(type(item), "units") or hasattr(type(item), "unit"):
        raise TypeError(f"{name} carries another library's unit; give plain numbers, or text such as '900 nA'")
    if math.prod(_sizes.shape_of(item)) > _sizes.MOST_NUMBERS:
        raise InputError(f"{name} is too large: an array is limited to {_sizes.MOST_NUMBERS:,} numbers")
    found = numpy.asarray(item)
    if found.dtype.kind not in "iuf":
        kind = found.dtype if found.ndim else type(item).__name__
        raise TypeError(f"{name} must be real numbers, not {kind}")
    real = found.astype(float, copy=False)
    return numpy.where(item.mask, math.nan, real) if hasattr(item, "filled") and hasattr(item, "mask") else real


def whole(name: str, item: Any, bits: int = 32) -> int:
    # A count is often written 1e6.
    try:
        number = int(item) if isinstance(item, float) and item.is_integer() else operator.index(item)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {item!r}") from None
    if not 0 <= number < 2 ** (bits - 1):
        raise InputError(f"{name} must be from 0 to {2 ** (bits - 1) - 1}")
    return number


def positive(name: str, item: float) -> float:
    number = float(array(name, item))
    if not 0 < number < math.inf:
        raise InputError(f"{name} must be a positive number")
    return number


def not_negative(name: str, item: float) -> float:
    number = float(array(name, item))
    if not 0 <= number < math.inf:
        raise InputError(f"{name} must be a number that is not negative")
    return number


def merged(values: Mapping[str, Any] | None, keywords: dict[str, Any]) -> dict[str, Any]:
    """Parameters given in a dict and as keywords."""
    if values is None:
        return keywords
    if not hasattr(values, "keys"):
        raise TypeError("parameters go in a dict or in keywords, as in phi=0.4; several quantities go in one list")
    for name in values.keys():
        if text("a parameter's name", name) in keywords:
            raise InputError(f"{name} is given twice")
    return {**values, **keywords}


def number(item: float | None) -> float:
    """A number from the core, whose JSON has null for one that does not exist."""
    return math.nan if item is None else float(item)


def named(items: Mapping[str, float | None]) -> dict[str, float]:
    return {name: number(item) for name, item in items.items()}
