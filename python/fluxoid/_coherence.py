"""What limits a transition's coherence."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Literal, Mapping, Sequence

from . import _labels, _plots, _values
from ._jobs import Reply
from ._labels import Label
from ._result import Result
from ._values import number

# The plot shows times up to this many times the shortest, as longer ones matter to nobody.
_PLOTTED_RANGE = 1e6


@dataclass(frozen=True)
class Limit:
    """One row of a coherence budget."""

    channel: Literal["loss", "flux", "charge", "current"]
    #: The element, or for charge noise a node of the island.
    source: str
    #: The T1 or the dephasing time that this alone would give, in s; infinite if it limits nothing.
    time: float
    #: A loss's share of the total rate, or a noise's share of the total rate's square.
    share: float
    #: Whether this is an island with no written offset charge, which was taken at its worst.
    worst_case: bool


@dataclass(frozen=True, repr=False, eq=False)
class Coherence(Result):
    """One transition's coherence budget. Times are in s, and infinite if nothing limits them."""

    levels: tuple[int, int]
    #: Those two levels' labels; empty unless the circuit was solved as several parts.
    labels: tuple[Label, ...]
    #: In GHz.
    frequency: float
    t1: float
    #: The pure dephasing time, from the noises' rates added in quadrature.
    tphi: float
    #: The time at which exp(-t / 2 t1 - (t / tphi)²) has fallen to 1/e.
    t2: float
    #: A row for each lossy element at the top level.
    relaxation: tuple[Limit, ...]
    #: A row for each loop, island and junction.
    dephasing: tuple[Limit, ...]
    warnings: tuple[str, ...]

    def plot(self, *, ax: Any = None) -> Any:
        """Draws the rate of each row that matters as a bar, and returns the Matplotlib figure."""
        figure, [panel] = _plots.panels(1, ax)
        limiting = [row for row in self.relaxation + self.dephasing if math.isfinite(row.time)]
        shortest = min((row.time for row in limiting), default=math.inf)
        shown = [row for row in reversed(limiting) if row.time <= _PLOTTED_RANGE * shortest]
        panel.barh([_plots.title(f"{row.channel} {row.source}", "") for row in shown], [1 / row.time for row in shown],
                   color=["C0" if row.channel == "loss" else "C1" for row in shown], log=bool(shown))
        if shown:
            # Within less than a decade, Matplotlib would label the minor ticks, and they would overlap.
            least, most = (math.log10(rate) for rate in panel.get_xlim())
            panel.set_xlim(10.0 ** math.floor(least), 10.0 ** math.ceil(most))
            panel.tick_params(axis="x", which="minor", labelbottom=False)
        panel.set_xlabel("rate [1/s]")
        return figure

    def _summary(self) -> str:
        states = f" ({self.labels[0]} to {self.labels[1]})" if self.labels else ""
        return (f"Levels {self.levels[0]} to {self.levels[1]}{states}, at {self.frequency:.6g} GHz: "
                f"T1 = {self.t1:.4g} s, Tphi = {self.tphi:.4g} s, T2 = {self.t2:.4g} s")

    def _columns(self) -> Mapping[str, Any]:
        rows = self.relaxation + self.dephasing
        return {name: [getattr(row, name) for row in rows] for name in ("channel", "source", "time", "share")}

    def _column_units(self) -> Mapping[str, str]:
        return {"time": "s"}

    def _notes(self) -> list[str]:
        notes = []
        if not self.relaxation:
            notes.append("The circuit has no losses. For a T1, give an element its Q, or a junction its xqp.")
        if drifting := [row.source for row in self.dephasing if row.worst_case]:
            notes.append(f"With no offset charge given, the worst case, ng = 0.25, is taken for {', '.join(drifting)}.")
        if fixed := [row.source for row in self.dephasing if row.channel == "charge" and not row.worst_case]:
            notes.append(f"The offset charge is held fixed for {', '.join(fixed)}; leave it out for the worst case.")
        return notes + super()._notes()


def level_pair(levels: Any) -> list[int]:
    if isinstance(levels, str) or not hasattr(levels, "__len__") or len(levels) != 2:
        raise TypeError("levels must be a pair, as in (0, 2)")
    return [_values.whole("a level", level) for level in levels]


def read(reply: Reply) -> Coherence:
    losses, noises = reply["relaxation"], reply["dephasing"]
    return Coherence(
        (reply["levels"][0], reply["levels"][1]), _labels.read(reply), number(reply["frequency"]),
        _time(reply["t1"], losses), _time(reply["tphi"], noises), _time(reply["t2"], losses + noises),
        tuple(map(_limit, losses)), tuple(map(_limit, noises)), tuple(reply["warnings"]))


def _limit(row: Reply) -> Limit:
    return Limit(row["channel"], row["source"], _time(row["time"], [row]), number(row["share"]), row["worst_case"])


def _time(time: float | None, rows: Sequence[Reply]) -> float:
    """JSON has null both for an infinite time and for an unknown one; the rates tell them apart."""
    return math.inf if all(row["rate"] == 0 for row in rows) else number(time)
