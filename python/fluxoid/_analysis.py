"""A circuit's equilibria."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Mapping, NamedTuple

from . import _plots
from ._jobs import Reply
from ._result import Result
from ._values import named, number


class Barrier(NamedTuple):
    """The lowest saddle on the way to another minimum: that one's position in the list, if known, and GHz."""

    to: int | None
    height: float


@dataclass(frozen=True)
class Equilibrium:
    """An equilibrium. `equilibrium["f"]` is short for `equilibrium.quantities["f"]`."""

    energy: float
    #: The number of downhill directions; 0 at a minimum.
    index: int
    #: How many equilibria this stands for, which differ only by swapping copies.
    multiplicity: float
    #: Whether it has a flat direction.
    degenerate: bool
    quantities: dict[str, float]
    barriers: tuple[Barrier, ...]

    def __getitem__(self, quantity: str) -> float:
        return self.quantities[quantity]


@dataclass(frozen=True)
class Loop:
    """A loop that is solved on its own. Fluxes are in Phi0."""

    #: The element with the smallest critical current.
    free_element: str
    copies: int
    flux: float
    beta_total: float
    #: The ranges of flux, repeating with period 1, in which the loop has several minima.
    multistable: tuple[tuple[float, float], ...]


@dataclass(frozen=True, repr=False, eq=False)
class Analysis(Result):
    """The equilibria, lowest energy first. `complete` is true only if it is proved that there are no others."""

    equilibria: tuple[Equilibrium, ...]
    complete: bool
    loops: tuple[Loop, ...]
    units: dict[str, str]
    warnings: tuple[str, ...]

    def plot(self, *, ax: Any = None) -> Any:
        """Draws each equilibrium's energy against its index, and returns the Matplotlib figure."""
        figure, [panel] = _plots.panels(1, ax)
        indices = [each.index for each in self.equilibria]
        panel.plot(indices, [each.energy for each in self.equilibria], "_", markersize=40, markeredgewidth=2)
        top = max(indices, default=0)
        panel.set(xlabel="index (0 at a minimum)", xticks=range(top + 1), xlim=(-0.5, top + 0.5))
        _plots.name_axis(panel.yaxis, "energy", "GHz", prefixed=ax is None)
        return figure

    def _summary(self) -> str:
        count = "1 equilibrium" if len(self.equilibria) == 1 else f"{len(self.equilibria)} equilibria"
        return f"{count}, {'proved' if self.complete else 'not proved'} complete"

    def _columns(self) -> Mapping[str, Any]:
        columns = {name: [getattr(each, name) for each in self.equilibria]
                   for name in ("energy", "index", "multiplicity", "degenerate")}
        for name in self.equilibria[0].quantities if self.equilibria else ():
            columns[name] = [each[name] for each in self.equilibria]
        return columns

    def _column_units(self) -> Mapping[str, str]:
        return self.units


def read(reply: Reply) -> Analysis:
    equilibria = tuple(
        Equilibrium(number(each["energy"]), each["index"], number(each["multiplicity"]), each["degenerate"],
                    named(each["quantities"]), tuple(Barrier(b["to"], number(b["height"])) for b in each["barriers"]))
        for each in reply["equilibria"])
    loops = tuple(
        Loop(each["free_element"], each["copies"], number(each["flux"]), number(each["beta_total"]),
             tuple((number(low), number(high)) for low, high in each["multistable"]))
        for each in reply["loops"])
    return Analysis(equilibria, reply["complete"], loops, reply["units"], tuple(reply["warnings"]))
