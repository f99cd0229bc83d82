"""Writes the core's ladder coefficients as a QuTiP operator."""

from __future__ import annotations

import math
from typing import Any, Callable

import numpy

from ._analysis import Analysis
from ._errors import InputError, NoAnswerError
from ._result import optional
from ._sizes import MOST_NUMBERS

_HIGHEST_ORDER = 60
# The matrix is square, and each complex element is two numbers.
_LARGEST_DIMENSION = math.isqrt(MOST_NUMBERS // 2)


def hamiltonian(analyze: Callable[[list[str]], Analysis], dimension: int, order: int) -> Any:
    if dimension < 2 or not 2 <= order <= _HIGHEST_ORDER:
        raise InputError(f"the dimension must be at least 2, and the order from 2 to {_HIGHEST_ORDER}")
    if dimension > _LARGEST_DIMENSION:
        raise InputError(f"the dimension is limited to {_LARGEST_DIMENSION:,}, which makes {MOST_NUMBERS:,} numbers")
    qutip = optional("qutip")
    # The analysis, unlike a bare evaluation, warns when the expansion is not to be trusted.
    names = ["f", *(f"g{n}" for n in range(3, order + 1))]
    minima = analyze(names).equilibria
    if not minima or not all(math.isfinite(minima[0][name]) for name in names):
        raise NoAnswerError("the circuit has no minimum with a finite frequency, and so no ladder Hamiltonian")
    coefficients = {n: minima[0][f"g{n}"] for n in range(3, order + 1)}
    return qutip.Qobj(_matrix(minima[0]["f"], coefficients, dimension, order), copy=False)


def _matrix(f: float, coefficients: dict[int, float], dimension: int, order: int) -> Any:
    """f a†a + Σ g_n (a + a†)^n, worked out on its diagonals: a dense product is slow, and deaf to Ctrl-C.

    Row `order + k` of a band holds the elements <m + k| ... |m>, for k from -order to order. States above the
    dimension are passed through, since powers of a truncated operator are wrong in the top states.
    """
    states = numpy.arange(dimension)
    photons = numpy.maximum(0, states + numpy.arange(-order, order + 1)[:, None])
    power = numpy.zeros(photons.shape)
    power[order] = 1
    total = f * states * power
    for n in range(1, order + 1):
        previous, power = power, numpy.zeros(photons.shape)
        # <p| a† |p - 1> = <p - 1| a |p> = √p
        power[1:] += numpy.sqrt(photons[1:]) * previous[:-1]
        power[:-1] += numpy.sqrt(photons[1:]) * previous[1:]
        total += coefficients.get(n, 0) * power
    matrix = numpy.zeros((dimension, dimension), complex)
    for k in range(min(order + 1, dimension)):
        m = states[:dimension - k]
        matrix[m + k, m] = matrix[m, m + k] = total[order + k, m]
    return matrix
