"""Writes the core's ladder coefficients as a QuTiP operator."""

from __future__ import annotations

import math
from typing import Any, Callable

import numpy

from ._analysis import Analysis
from ._errors import InputError, NoAnswerError
from ._result import optional

_HIGHEST_ORDER = 60


def hamiltonian(analyze: Callable[[list[str]], Analysis], dimension: int, order: int) -> Any:
    if dimension < 2 or not 2 <= order <= _HIGHEST_ORDER:
        raise InputError(f"the dimension must be at least 2, and the order from 2 to {_HIGHEST_ORDER}")
    qutip = optional("qutip")
    # The analysis, unlike a bare evaluation, warns when the expansion is not to be trusted.
    names = ["f", *(f"g{n}" for n in range(3, order + 1))]
    minima = analyze(names).equilibria
    if not minima or not all(math.isfinite(minima[0][name]) for name in names):
        raise NoAnswerError("the circuit has no minimum with a finite frequency, and so no ladder Hamiltonian")
    # Powers of a truncated operator are wrong in the top states, so they are taken in a larger space.
    # NumPy takes them, since QuTiP drops small entries as it goes.
    photons = numpy.arange(dimension + order)
    lower = numpy.diag(numpy.sqrt(photons[1:]), 1)
    total = numpy.diag(minima[0]["f"] * photons)
    for n in range(3, order + 1):
        total += minima[0][f"g{n}"] * numpy.linalg.matrix_power(lower + lower.T, n)
    return qutip.Qobj((total + total.T)[:dimension, :dimension] / 2)
