"""Searches for the parameters that meet some requirements."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace
from typing import Any, Iterable, Mapping, Sequence

from . import _plots, _values
from ._calls import Run, add_warnings, study
from ._circuit import Circuit, recipe_of, solved
from ._errors import InputError, NoAnswerError, Notice
from ._jobs import Reply
from ._progress import Progress
from ._result import Result, cells
from ._values import FilePath, Range, named, number


@dataclass(frozen=True)
class Requirement:
    """How a design stands against one requirement."""

    condition: str
    #: Its left side at the design.
    value: float
    #: How far inside it the design lies; negative outside, and minus the miss for an equality.
    margin: float
    unit: str
    met: bool
    #: Whether it is an inequality that holds the design back.
    active: bool


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """The best design found; if it is not `feasible`, the nearest."""

    #: The circuit, with the parameters set.
    circuit: Circuit
    feasible: bool
    parameters: dict[str, float]
    #: NaN if there is nothing to maximise or minimise.
    objective: float
    requirements: tuple[Requirement, ...]
    #: The parameters that ended at a bound, each with "lower" or "upper".
    active_bounds: dict[str, str]
    units: dict[str, str]
    #: An alternative has only those about its own numbers.
    warnings: tuple[str, ...]
    #: The best design for each other circuit and choice of counts, best first.
    alternatives: tuple[Design, ...] = ()
    #: What the quantum levels give, in GHz, for each f, kerr, self_kerr or cross_kerr that the job uses, if they can.
    #: Alternatives have none.
    exact: dict[str, float] = field(default_factory=dict)
    #: The same quantities by the expansion, which is what the search uses.
    expansion: dict[str, float] = field(default_factory=dict)

    def plot(self, *, ax: Any = None) -> Any:
        """Draws the objective of this design and its alternatives, and returns the Matplotlib figure."""
        ranking = [self, *self.alternatives]
        figure, [panel] = _plots.panels(1, ax)
        names = [_plots.title(f"{each.circuit.name or 'circuit'}{'' if each.feasible else ' (infeasible)'}", "")
                 + "".join(f"\n{name} = {value:.4g}" for name, value in each.parameters.items()
                           if name in each.circuit._model.counts())
                 for each in ranking]
        panel.barh(range(len(ranking)), [each.objective for each in ranking], tick_label=names,
                   color=["C0" if each.feasible else "0.7" for each in ranking])
        panel.set_ylim(len(ranking) - 0.5, -0.5)
        _plots.name_axis(panel.xaxis, "objective", self.units.get("objective", ""), prefixed=ax is None)
        return figure

    def _more_tables(self) -> list[list[list[str]]]:
        tables = []
        if self.requirements:
            names = ("condition", "value", "margin", "unit", "met", "active")
            tables.append(cells(names, ([getattr(each, name) for each in self.requirements] for name in names)))
        if self.expansion:
            columns = [list(self.exact), list(self.expansion.values()), list(self.exact.values())]
            tables.append(cells(["quantity", "expansion [GHz]", "exact [GHz]"], columns))
        return tables

    def _summary(self) -> str:
        objective = f", objective {self.objective:.7g} {self.units.get('objective', '')}".rstrip()
        return ("Feasible design" if self.feasible else "Nearest design, not feasible") + (
            objective if self.objective == self.objective else "")

    def _columns(self) -> Mapping[str, Any]:
        return {
            "parameter": list(self.parameters),
            "value": list(self.parameters.values()),
            "unit": [self.units[name] for name in self.parameters],
            "at bound": [self.active_bounds.get(name, "") for name in self.parameters],
        }


def design(
    source: Circuit | Sequence[Circuit] | FilePath, /, *, vary: Mapping[str, Range] | None = None,
    require: str | Iterable[str] = (), maximize: str | None = None, minimize: str | None = None,
    starts: int | None = None, seed: int | None = None,
    threads: int | None = None, budget: float | None = None, progress: Progress = None,
) -> Design:
    """Finds the parameters, within the bounds in `vary`, that meet `require` and are best by the objective.

    `source` is a circuit, several circuits to rank, or the path of a job file, which holds the other arguments
    up to `minimize`. If nothing is feasible, there is a warning and the nearest design is returned.
    """
    request: Reply = {
        "starts": None if starts is None else _values.whole("starts", starts),
        "seed": None if seed is None else _values.whole("seed", seed, 64),
    }
    circuits: list[Circuit] = []
    if isinstance(source, (str, os.PathLike)):
        if vary or require or maximize or minimize:
            raise TypeError("a job file holds vary, require and the objective; to give them here, pass a circuit")
        request["path"] = _values.path(source)
    else:
        circuits = [source] if isinstance(source, Circuit) else list(source)
        if not all(isinstance(each, Circuit) for each in circuits):
            raise TypeError("design takes a circuit, a list of circuits, or the path of a job file")
        request.update(
            circuits=[each._model.handle for each in circuits],
            vary=[_values.bounds(name, ends) for name, ends in (vary or {}).items()],
            require=_values.texts("a requirement", require),
            maximize=None if maximize is None else _values.text("maximize", maximize),
            minimize=None if minimize is None else _values.text("minimize", minimize))
    return study("design", Run(threads, budget, progress), lambda reply: _read(reply, circuits), **request)


def _read(reply: Reply, circuits: list[Circuit]) -> Design:
    recipes = [each._model.recipe for each in circuits] or [recipe_of(text) for text in reply["texts"]]
    best, *others = (
        Design(
            solved(handle, recipes[each["circuit_index"]], each["parameters"]), each["feasible"],
            named(each["parameters"]), number(each["objective"]),
            tuple(Requirement(r["condition"], number(r["value"]), number(r["margin"]), r["unit"], r["met"], r["active"])
                  for r in each["requirements"]),
            each["active_bounds"], each["units"], tuple(each["warnings"]), exact=named(each["exact"]))
        for each, handle in zip(reply["ranking"], reply["circuits"]))
    expansion, found = _expand(best)
    add_warnings(reply, found)
    if not best.feasible:
        missed = "; ".join(each.condition for each in best.requirements if not each.met)
        add_warnings(reply, [Notice(f"no design is feasible; the nearest misses {missed}", "study")])
    return replace(best, alternatives=tuple(others), expansion=expansion, warnings=tuple(reply["warnings"]))


def _expand(best: Design) -> tuple[dict[str, float], Sequence[Notice]]:
    """The expansion's value of each quantity that has an exact one, and the warnings of evaluating those."""
    if not best.exact:
        return {}, ()
    try:
        values, found = best.circuit._model.plan(tuple(best.exact), ()).at([], Run(progress=False))
    except (InputError, NoAnswerError) as error:
        return {}, [Notice(f"the design could not be compared with its quantum levels: {error}", "study")]
    return dict(zip(best.exact, values)), found
