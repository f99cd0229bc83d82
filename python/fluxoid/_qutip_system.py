"""Hands QuTiP a whole device: its levels, its elements' operators and its losses."""

from __future__ import annotations

import math
from typing import Any, Callable, Mapping, NamedTuple

import numpy

from ._errors import InputError, NoAnswerError, Notice, warn
from ._labels import Label
from ._result import optional
from ._spectrum import Spectrum
from ._values import ComplexArray

_SECONDS_PER_NANOSECOND = 1e-9


class QutipSystem(NamedTuple):
    """A device in the basis of its own levels, for `qutip.mesolve` with times in ns. Every operator is a `Qobj`."""

    #: H/ħ in rad/ns: 2π times the levels in GHz.
    hamiltonian: Any
    #: √rate |j><i| for each way from a level i to a level j, with the rate in 1/ns.
    collapse: list[Any]
    #: The phase across each top-level element, in rad.
    phase: dict[str, Any]
    #: The charge that is conjugate to that phase, in Cooper pairs.
    charge: dict[str, Any]
    #: Each level's label; empty unless the circuit was solved as several parts.
    labels: tuple[Label, ...]


def system(solve: Callable[[], Spectrum], levels: int) -> QutipSystem:
    if levels < 2:
        raise InputError("a system needs at least 2 levels")
    qutip = optional("qutip")
    spectrum = solve()
    if spectrum.rates is None or not numpy.isfinite(spectrum.rates).all():
        raise NoAnswerError("the rates between these levels have no value, as when two are degenerate; ask for fewer")
    rates = spectrum.rates * _SECONDS_PER_NANOSECOND
    collapse = [math.sqrt(rates[i, j]) * qutip.basis(levels, j) * qutip.basis(levels, i).dag()
                for i, j in numpy.argwhere(rates > 0).tolist()]
    return QutipSystem(qutip.Qobj(numpy.diag(math.tau * spectrum.levels)), collapse,
                       _wrapped(qutip, "phase", spectrum.phase_operators),
                       _wrapped(qutip, "charge", spectrum.charge_operators), spectrum.labels)


def _wrapped(qutip: Any, kind: str, matrices: Mapping[str, ComplexArray]) -> dict[str, Any]:
    """One entry without a value would spoil a whole simulation, so its operator is left out."""
    unknown = [name for name, matrix in matrices.items() if not numpy.isfinite(matrix).all()]
    if unknown:
        warn([Notice(f"the {kind} of {', '.join(unknown)} is left out, as it has no value between two levels that are "
                     "degenerate; ask for fewer levels", "no_value")])
    return {name: qutip.Qobj(matrix) for name, matrix in matrices.items() if name not in unknown}
