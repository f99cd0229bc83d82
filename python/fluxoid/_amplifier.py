"""A pumped amplifier's figures."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Literal, Mapping

from . import _amplifier_plot, _plots
from ._jobs import Reply
from ._result import Result
from ._table import Table
from ._values import number


@dataclass(frozen=True, repr=False, eq=False)
class Amplifier(Result):
    """An amplifier's figures. One that does not exist is NaN. Look at `stable` first: an oscillator will show none."""

    #: The feeds that the signal comes in and leaves by.
    input: str
    output: str
    #: Whether the pumped state lasts; None if that could not be checked.
    stable: bool | None
    #: In dB.
    peak_gain: float
    #: In GHz.
    peak_frequency: float
    #: How much of the `band` is within 3 dB of the peak, in GHz.
    bandwidth: float
    #: The 3 dB points round the peak, in GHz.
    band: tuple[float, float]
    #: The signal's power, in dBm, at which the peak gain has changed by 1 dB.
    compression: float
    #: The quantum efficiency at the peak. An ideal amplifier's tends to a half.
    efficiency: float
    #: The fastest growth rate of a disturbance's energy over 2π, in GHz; negative if stable.
    growth: float
    #: How far all the drives can rise before the `limit`, in dB; negative if they are past it.
    margin: float
    #: What happens there; "none" if nothing does within 10 dB.
    limit: Literal["oscillation", "jump", "none", "unknown"]
    #: The arrays "frequency" and "gain".
    by_frequency: Table
    #: At the peak's frequency: "level", in dB above the drives as set; the first drive's power or amplitude, as
    #: "pump.power"; "gain"; and "stable", which is 1 or 0 where that is known.
    by_drive: Table
    warnings: tuple[str, ...]

    def plot(self) -> Any:
        """Draws the gain against the signal's frequency and against the drive, and returns the Matplotlib figure."""
        figure, (left, right) = _plots.panels(2)
        _amplifier_plot.by_frequency(left, self.by_frequency, f"{self.input} to {self.output}", self.stable, self.band)
        _amplifier_plot.by_drive(right, self.by_drive, (self.peak_frequency, self.peak_gain),
                                 jump=self.margin if self.limit == "jump" else math.nan)
        return figure

    def _summary(self) -> str:
        if self.stable is False:
            return "An oscillator, not an amplifier: the pumped state is unstable"
        verdict = ", stable" if self.stable else "; stability not checked, so it may oscillate"
        return f"From {self.input} to {self.output}{verdict}"

    def _columns(self) -> Mapping[str, Any]:
        shown = ("growth", "margin") if self.stable is False else _UNITS
        return {name: [getattr(self, name)] for name in shown}

    def _column_units(self) -> Mapping[str, str]:
        return _UNITS

    def _notes(self) -> list[str]:
        note = _LIMITS.get(self.limit) if math.isfinite(self.margin) or self.limit == "none" else None
        return ([note] if note else []) + super()._notes()


_UNITS = {"peak_gain": "dB", "peak_frequency": "GHz", "bandwidth": "GHz", "compression": "dBm", "efficiency": "",
          "margin": "dB", "growth": "GHz"}
_LIMITS = {"oscillation": "The margin is to oscillation.", "jump": "The margin is to a jump of the state.",
           "none": "The drives can rise by over 10 dB."}


def read(reply: Reply) -> Amplifier:
    low, high = map(number, reply["band"])
    curve, rise = reply["by_frequency"], reply["by_drive"]
    return Amplifier(
        input=reply["input"], output=reply["output"], stable=reply["stable"], band=(low, high), limit=reply["limit"],
        by_frequency=Table(curve.headings, curve.values, (), inputs=1),
        by_drive=Table(rise.headings, rise.values, (), inputs=1, drawn=["gain"]),
        warnings=tuple(reply["warnings"]), **{name: number(reply[name]) for name in _UNITS})
