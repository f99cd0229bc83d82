"""Draws an amplifier's gain against the signal's frequency and against the drive."""

from __future__ import annotations

import math
from typing import Any

import numpy

from . import _prefixes
from ._plots import name_axis, name_parameter_axis, title
from ._table import Table

_STABLE = {"color": "C0"}
_UNSTABLE = {"color": "C1", "linestyle": "--"}
_SHADE = {"alpha": 0.15, "linewidth": 0}

# In dB above the operating point. The gain has a pole at the threshold, which must not flatten the rest.
_HEADROOM = 25


def by_frequency(panel: Any, curve: Table, path: str, stable: bool | None, band: tuple[float, float]) -> None:
    name = {True: path, False: "an oscillator: this gain will not be seen", None: "stability not checked"}[stable]
    panel.plot(curve["frequency"], curve["gain"], label=title(name, ""), **(_UNSTABLE if stable is False else _STABLE))
    if stable is not False and math.isfinite(sum(band)):
        panel.axvspan(*band, color="C0", label="3 dB band", **_SHADE)
    name_axis(panel.xaxis, "signal frequency", "GHz")
    _label(panel, title("gain", "dB"))


def by_drive(panel: Any, table: Table, peak: tuple[float, float], jump: float) -> None:
    """`peak` is the operating point's frequency and gain, and `jump` the level at which the state jumps, or NaN."""
    frequency, gain = peak
    name = list(table)[1]
    strengths, unstable = table[name], table["stable"] == 0

    def strength_at(level: float) -> Any:
        return numpy.interp(level, table["level"], strengths)

    panel.plot(strengths, numpy.where(unstable, math.nan, table["gain"]), **_STABLE)
    panel.plot(strength_at(0), gain, "ko", label="operating point")
    if unstable.any():
        panel.plot(strengths, numpy.where(unstable, table["gain"], math.nan), **_UNSTABLE)
        panel.fill_between(strengths, 0, 1, where=unstable, transform=panel.get_xaxis_transform(), color="C1",
                           label="oscillates", **_SHADE)
    if math.isfinite(jump):
        panel.axvline(strength_at(jump), color="k", linestyle=":", label="the state jumps")
    panel.set_ylim(top=min(panel.get_ylim()[1], gain + _HEADROOM))
    name_parameter_axis(panel.xaxis, name, table.units[name])
    factor, unit = _prefixes.suiting(frequency, "GHz")
    _label(panel, title(f"gain at {factor * frequency:.4g} {unit}", "dB"))


def _label(panel: Any, up: str) -> None:
    panel.set_ylabel(up)
    panel.locator_params(axis="x", nbins=5)
    panel.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=2, frameon=False, fontsize="small")
