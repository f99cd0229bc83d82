"""Hands QuTiP a whole device: its levels, its elements' operators, its losses and its drives."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Callable, Iterable, Mapping, NamedTuple

import numpy

from ._drives import DriveTerm
from ._errors import InputError, NoAnswerError, Notice, warn
from ._labels import Label
from ._result import optional
from ._spectrum import Spectrum
from ._values import ComplexArray

_SECONDS_PER_NANOSECOND = 1e-9


class _Undriven(NamedTuple):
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


class QutipSystem(_Undriven):
    """A device in the basis of its own levels, for `qutip.mesolve` with times in ns. Every operator is a `Qobj`.

    It unpacks as `hamiltonian`, `collapse`, `phase`, `charge` and `labels`, whether or not it has drives.
    """

    #: H(t)/ħ in rad/ns, in QuTiP's list form: [constant, [operator, coefficient], ...]. None without drives.
    driven: list[Any] | None = None


@dataclass(frozen=True)
class _Cosine:
    """A coefficient with the signature that QuTiP 4 and 5 both take. Unlike a closure, it pickles."""

    #: In rad/ns.
    speed: float
    phase: float

    def __call__(self, t: float, args: object) -> float:
        return math.cos(self.speed * t + self.phase)


def system(solve: Callable[[bool], Spectrum], levels: int, is_driven: bool) -> QutipSystem:
    """`solve` takes whether to give the drives' terms."""
    if levels < 2:
        raise InputError("a system needs at least 2 levels")
    qutip = optional("qutip")
    try:
        spectrum = solve(is_driven)
    except (InputError, NoAnswerError) as refusal:
        if not is_driven:
            raise
        # The levels may still be had. If they were the trouble, this raises again.
        spectrum, is_driven = solve(False), False
        warn([Notice(f"the driven Hamiltonian is left out: {refusal}", "no_value")])
    if spectrum.rates is None or not numpy.isfinite(spectrum.rates).all():
        raise NoAnswerError("the rates between these levels have no value, as when two are degenerate; ask for fewer")
    rates = spectrum.rates * _SECONDS_PER_NANOSECOND
    collapse = [math.sqrt(rates[i, j]) * qutip.basis(levels, j) * qutip.basis(levels, i).dag()
                for i, j in numpy.argwhere(rates > 0).tolist()]
    device = QutipSystem(qutip.Qobj(numpy.diag(math.tau * spectrum.levels)), collapse,
                         _wrapped(qutip, "phase", spectrum.phase_operators),
                         _wrapped(qutip, "charge", spectrum.charge_operators), spectrum.labels)
    if is_driven:
        device.driven = _in_time(qutip, device.hamiltonian, spectrum.drive)
    return device


def _in_time(qutip: Any, constant: Any, terms: Iterable[DriveTerm]) -> list[Any]:
    varying = []
    for frequency, phase, matrix in terms:
        operator = qutip.Qobj(math.tau * matrix)
        if frequency == 0:
            constant = constant + math.cos(phase) * operator
        else:
            varying.append([operator, _Cosine(math.tau * frequency, phase)])
    return [constant, *varying]


def _wrapped(qutip: Any, kind: str, matrices: Mapping[str, ComplexArray]) -> dict[str, Any]:
    """One entry without a value would spoil a whole simulation, so its operator is left out."""
    unknown = [name for name, matrix in matrices.items() if not numpy.isfinite(matrix).all()]
    if unknown:
        warn([Notice(f"the {kind} of {', '.join(unknown)} is left out, as it has no value between two levels that are "
                     "degenerate; ask for fewer levels", "no_value")])
    return {name: qutip.Qobj(matrix) for name, matrix in matrices.items() if name not in unknown}
