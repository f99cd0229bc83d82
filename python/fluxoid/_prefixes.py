"""Chooses a unit's engineering prefix, by the rules of the workbench's `format.ts`."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

_PREFIXES = {-18: "a", -15: "f", -12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}

# Lifts a size that will be rounded up to a power of ten, so that 999.9999 MHz reads 1 GHz.
_ROUNDING_UP = 1.00001


class _Prefixable(NamedTuple):
    symbol: str
    #: The output unit's own power of ten.
    power: int
    #: The least in common use.
    least_power: int


_OUTPUT_UNITS = {
    "GHz": _Prefixable("Hz", 9, 0),
    "A": _Prefixable("A", 0, -12),
    "H": _Prefixable("H", 0, -18),
    "F": _Prefixable("F", 0, -18),
    "s": _Prefixable("s", 0, -18),
}


def suiting(size: float, unit: str) -> tuple[float, str]:
    """The unit that suits values of about this size, after the factor that turns them into it."""
    numerator, slash, denominator = unit.partition("/")
    base = _OUTPUT_UNITS.get(numerator)
    if base is None or not 0 < size < math.inf:
        return 1, unit
    thousands = math.floor(math.log10(size * _ROUNDING_UP) / 3)
    power = min(max(base.power + 3 * thousands, base.least_power), base.power)
    return 10.0 ** (base.power - power), f"{_PREFIXES[power]}{base.symbol}{slash}{denominator}"


def typeset(unit: str) -> str:
    """A unit as it is printed, not as it is typed."""
    return re.sub(r"\bu(?=[AHFsVΦ])", "µ", unit.replace("Phi0", "Φ₀"))
