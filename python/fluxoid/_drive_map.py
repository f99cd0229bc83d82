"""Where a drive is safe."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Iterable, Mapping

import numpy

from . import _drive_map_plot, _plots, _values
from ._crossings import Crossing
from ._jobs import Reply
from ._result import Result, cells
from ._values import Array, number

# A point is called safe while every state's mixing is below this.
_SAFE_MIXING = 0.01
_CROSSINGS_SHOWN = 12


@dataclass(frozen=True, repr=False, eq=False)
class DriveMap(Result):
    """How far some states mix with others, against the first drive's frequency and amplitude.

    Where a state could not be followed its values are NaN. `to_pandas` gives a row for each point.
    """

    #: In GHz.
    frequencies: Array
    #: In the driven parameter's unit, or powers in dBm for a feed.
    amplitudes: Array
    #: Their name, such as "gate.amplitude", and their unit.
    amplitude: str
    amplitude_unit: str
    states: tuple[str, ...]
    #: At [state, frequency, amplitude], the share of the state that resonances have put into others.
    mixing: Array
    #: Likewise, its quasi-energy above level 0's, in GHz.
    quasi_levels: Array
    #: The strongest crossings, the worst first.
    crossings: tuple[Crossing, ...]
    #: How many levels were kept.
    levels: int
    warnings: tuple[str, ...]

    @property
    def safe(self) -> Any:
        """At [frequency, amplitude], whether every state was followed and mixes by under 1%.

        A narrow crossing can lie between two safe points, so look at `crossings` too.
        """
        return (self.mixing < _SAFE_MIXING).all(axis=0)

    def plot(self) -> Any:
        """Draws each state's mixing with its worst crossings, and returns the Matplotlib figure."""
        figure, panels = _plots.panels(len(self.states), stacked=True)
        figure.set_figheight(0.6 + 2.6 * len(panels))
        for panel, state, mixing in zip(panels, self.states, self.mixing):
            _drive_map_plot.mixing(panel, self.frequencies, self.amplitudes, mixing, state)
            _drive_map_plot.label(panel, [each for each in self.crossings if each.state == state])
            _plots.name_parameter_axis(panel.yaxis, self.amplitude, self.amplitude_unit)
        _plots.name_axis(panels[-1].xaxis, "drive frequency", "GHz")
        return figure

    def _summary(self) -> str:
        risky, limit = int((~self.safe).sum()), f"{_SAFE_MIXING:.0%}"
        if risky:
            return f"Not safe at {risky} of {self.safe.size} points: a state mixes by over {limit}, or is lost"
        if self.crossings:
            return f"Safe at the map's points, where no state mixes by {limit}, but not on the crossings between them"
        return f"Safe: no state mixes by {limit}, and no crossing was found"

    def _columns(self) -> Mapping[str, Any]:
        frequencies, amplitudes = numpy.meshgrid(self.frequencies, self.amplitudes, indexing="ij")
        columns = {"frequency": frequencies.ravel(), self.amplitude: amplitudes.ravel()}
        for state, mixing, heights in zip(self.states, self.mixing, self.quasi_levels):
            columns[f"mixing({state})"], columns[f"quasi_level({state})"] = mixing.ravel(), heights.ravel()
        return columns

    def _column_units(self) -> Mapping[str, str]:
        return {"frequency": "GHz", self.amplitude: self.amplitude_unit,
                **{f"quasi_level({state})": "GHz" for state in self.states}}

    def _cells(self) -> list[list[str]]:
        """A line for each state says more than a few of the points would."""
        return cells(["state", "most mixing", f"points over {_SAFE_MIXING:.0%}", "points lost"], [
            self.states, [f"{numpy.fmax.reduce(own, axis=None):.3g}" for own in self.mixing],
            (self.mixing >= _SAFE_MIXING).sum(axis=(1, 2)), numpy.isnan(self.mixing).sum(axis=(1, 2))])

    def _more_tables(self) -> list[list[list[str]]]:
        rows = [(each.state, each.partner_name, each.photons, each.frequency, each.amplitude, f"{each.rate:.3g}")
                for each in self.crossings[:_CROSSINGS_SHOWN]]
        headings = ["state", "partner", "photons", "frequency [GHz]", "amplitude", "rate [GHz]"]
        return [cells(headings, zip(*rows))] if rows else []

    def _notes(self) -> list[str]:
        rest = len(self.crossings) - _CROSSINGS_SHOWN
        return ([f"... and {rest} more in crossings"] if rest > 0 else []) + super()._notes()


def state_names(states: str | int | Iterable[str | int]) -> list[str]:
    """One state or several, each a level's number or text."""
    several = states if isinstance(states, Iterable) and not isinstance(states, str) else [states]
    return [each if isinstance(each, str) else str(_values.whole("a state", each)) for each in several]


def read(reply: Reply) -> DriveMap:
    crossings = (Crossing(each["state"], each["partner"], dict(each["partner_parts"]), each["photons"],
                          number(each["frequency"]), number(each["amplitude"]), number(each["rate"]))
                 for each in reply["crossings"])
    return DriveMap(
        amplitude=reply["amplitude"], amplitude_unit=reply["units"].get("amplitudes", ""),
        states=tuple(reply["states"]), crossings=tuple(crossings), levels=reply["levels"],
        warnings=tuple(reply["warnings"]),
        **{name: numpy.array(reply[name], float) for name in ("frequencies", "amplitudes", "mixing", "quasi_levels")})
