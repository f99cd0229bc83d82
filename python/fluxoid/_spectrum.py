"""A circuit's quantum levels."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, Mapping

import numpy

from . import _labels, _plots
from ._drives import DriveTerm
from ._jobs import Reply
from ._labels import Label
from ._result import Result, cells
from ._table import Table
from ._values import Array, ComplexArray, named, number


@dataclass(frozen=True, repr=False, eq=False)
class Spectrum(Result):
    """Quantum levels in GHz, above the ground level."""

    levels: Array
    #: The largest change of a level between the last two bases; the method's own approximation is not in it.
    error: float
    method: str
    degrees_of_freedom: int
    basis_size: int
    #: The expansion's `f` and `kerr`, to set beside `exact`.
    expansion: dict[str, float]
    #: With `states=True` and a port: the sizes of its matrix elements, in Cooper pairs and in rad.
    charge_elements: Array | None
    phase_elements: Array | None
    #: With `states=True` and one degree of freedom: `phase`, `potential`, and the real parts `psi0`, `psi1`, ...
    wavefunctions: Table | None
    warnings: tuple[str, ...]
    #: f01 and f12 - f01 of the port's own levels, as `f` and `kerr`; NaN if those are not among the levels found.
    exact: dict[str, float] = field(default_factory=dict)
    #: Each level's label; empty unless the circuit was solved as several parts.
    labels: tuple[Label, ...] = ()
    #: With `operators=True`: the phase across each top-level element in rad, and its conjugate charge in Cooper pairs,
    #: as Hermitian matrices between the levels. An element that has none is left out.
    phase_operators: dict[str, ComplexArray] = field(default_factory=dict)
    charge_operators: dict[str, ComplexArray] = field(default_factory=dict)
    #: With `operators=True`: at [i, j], the rate in 1/s at which all the losses take level i to level j.
    rates: Array | None = None
    #: With `drive=True`: the terms that the drives add to the levels' Hamiltonian.
    drive: tuple[DriveTerm, ...] = ()

    def plot(self, *, ax: Any = None) -> Any:
        """Draws the levels, in their potential if there are wavefunctions, and returns the Matplotlib figure."""
        figure, [panel] = _plots.panels(1, ax)
        if self.wavefunctions is None:
            panel.plot(self.levels, "_", markersize=24, markeredgewidth=2)
            panel.set_xlabel("level")
            panel.locator_params(axis="x", integer=True)
        else:
            self._draw_in_potential(panel, self.wavefunctions)
        _plots.name_axis(panel.yaxis, "energy", "GHz", prefixed=ax is None)
        return figure

    def _draw_in_potential(self, panel: Any, wavefunctions: Table) -> None:
        phase, potential = wavefunctions["phase"], wavefunctions["potential"]
        bottom = numpy.nanmin(potential)
        spacing = (self.levels[-1] - bottom) / len(self.levels)
        panel.plot(phase, potential, color="0.3")
        for k, level in enumerate(self.levels):
            psi = wavefunctions[f"psi{k}"]
            panel.fill_between(phase, level, level + 0.5 * spacing * psi / (abs(psi).max() or 1), alpha=0.6)
        panel.set(xlabel="phase [rad]", ylim=(bottom - 0.3 * spacing, self.levels[-1] + 1.5 * spacing))

    def _summary(self) -> str:
        return f"Levels by the {self.method} method, settled to {self.error:.1g} GHz"

    def _columns(self) -> Mapping[str, Any]:
        columns: dict[str, Any] = {"level": range(len(self.levels)), "energy": self.levels}
        if self.labels:
            columns["state"] = [str(label) for label in self.labels]
            columns["share"] = [label.share for label in self.labels]
        return columns

    def _column_units(self) -> Mapping[str, str]:
        return {"energy": "GHz"}

    def _more_tables(self) -> list[list[list[str]]]:
        if not self._is_compared():
            return []
        columns = [list(self.exact), [self.expansion[name] for name in self.exact], list(self.exact.values())]
        return [cells(["quantity", "expansion [GHz]", "port's levels [GHz]"], columns)]

    def _notes(self) -> list[str]:
        if not self._is_compared() or math.isfinite(self.exact["kerr"]):
            return super()._notes()
        if self.method == "tight-binding":
            return ["Tight binding cannot tell which levels are the port's.", *super()._notes()]
        missing = "levels are" if math.isnan(self.exact["f"]) else "second level is"
        return [f"The port's {missing} not among those found; ask for more levels.", *super()._notes()]

    def _is_compared(self) -> bool:
        return bool(self.exact) and math.isfinite(self.expansion["f"])


def read(reply: Reply) -> Spectrum:
    charge, phase = (numpy.array(reply[name], float) if reply[name] else None
                     for name in ("charge_elements", "phase_elements"))
    table = reply["wavefunctions"]
    return Spectrum(
        numpy.array(reply["levels"], float), number(reply["error"]), reply["method"], reply["degrees_of_freedom"],
        reply["basis_size"], named(reply["expansion"]), charge, phase,
        None if table is None else Table(table.headings, table.values, reply["warnings"], inputs=1),
        tuple(reply["warnings"]), named(reply["exact"]), _labels.read(reply),
        _operators(reply, "phase"), _operators(reply, "charge"),
        numpy.array(reply["rates"], float) if "rates" in reply else None,
        tuple(DriveTerm(float(term["frequency"]), float(term["phase"]), _matrix(term["operator"]))
              for term in reply.get("drive", ())))


def _operators(reply: Reply, kind: str) -> dict[str, ComplexArray]:
    return {name: _matrix(each[kind]) for name, each in reply.get("operators", {}).items() if each[kind]}


def _matrix(pairs: Any) -> ComplexArray:
    """The core writes each entry as its real and imaginary parts."""
    return numpy.array(pairs, float).view(numpy.complex128)[..., 0]
