"""Draws an amplifier's gain against the signal's frequency and against the drive."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy

from ._plots import panels, title

if TYPE_CHECKING:
    from ._amplifier import Amplifier

_STABLE = {"color": "C0"}
_UNSTABLE = {"color": "C1", "linestyle": "--"}
_SHADE = {"alpha": 0.15, "linewidth": 0}


def draw(amplifier: Amplifier) -> Any:
    figure, (left, right) = panels(2)
    _by_frequency(left, amplifier)
    _by_drive(right, amplifier)
    for panel in left, right:
        panel.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=2, frameon=False, fontsize="small")
    return figure


def _by_frequency(panel: Any, amplifier: Amplifier) -> None:
    oscillates = amplifier.stable is False
    name = {True: f"{amplifier.input} to {amplifier.output}", False: "an oscillator: this gain will not be seen",
            None: "stability not checked"}[amplifier.stable]
    curve = amplifier.by_frequency
    panel.plot(curve["frequency"], curve["gain"], label=title(name, ""), **(_UNSTABLE if oscillates else _STABLE))
    if not oscillates and math.isfinite(amplifier.bandwidth):
        panel.axvspan(*amplifier.band, color="C0", label="3 dB band", **_SHADE)
    panel.set(xlabel=title("signal frequency", "GHz"), ylabel=title("gain", "dB"))


def _by_drive(panel: Any, amplifier: Amplifier) -> None:
    table = amplifier.by_drive
    name = list(table)[1]
    strengths, unstable = table[name], table["growth"] > 0

    def strength_at(level: float) -> Any:
        return numpy.interp(level, table["level"], strengths)

    panel.plot(strengths, numpy.where(unstable, math.nan, table["gain"]), **_STABLE)
    panel.plot(strength_at(0), amplifier.peak_gain, "ko", label="operating point")
    if unstable.any():
        panel.plot(strengths, numpy.where(unstable, table["gain"], math.nan), **_UNSTABLE)
        panel.fill_between(strengths, 0, 1, where=unstable, transform=panel.get_xaxis_transform(), color="C1",
                           label="oscillates", **_SHADE)
    if amplifier.limit == "jump" and math.isfinite(amplifier.margin):
        panel.axvline(strength_at(amplifier.margin), color="k", linestyle=":", label="the state jumps")
    panel.set(xlabel=title(name, table.units[name]), ylabel=title(f"gain at {amplifier.peak_frequency:.4g} GHz", "dB"))
