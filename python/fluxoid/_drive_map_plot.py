"""Draws a state's mixing against a drive's frequency and amplitude."""

from __future__ import annotations

from typing import Any, Sequence

import numpy

from ._crossings import Crossing
from ._plots import title
from ._result import optional
from ._values import Array

_LEAST_MIXING = 1e-6
# It is in no part of the colour scale.
_LOST = "#d55e00"
_MOST_LABELS = 5
# As shares of the panel: the room that a label takes.
_LABEL_WIDTH, _LABEL_HEIGHT = 0.26, 0.11


def mixing(panel: Any, frequencies: Array, amplitudes: Array, shares: Array, state: str) -> None:
    order = numpy.argsort(frequencies)
    colours = optional("matplotlib.pyplot").get_cmap("viridis").with_extremes(bad=_LOST)
    mesh = panel.pcolormesh(_edges(frequencies[order]), _edges(amplitudes),
                            numpy.maximum(shares[order], _LEAST_MIXING).T, cmap=colours, rasterized=True,
                            norm=optional("matplotlib.colors").LogNorm(_LEAST_MIXING, 1))
    panel.figure.colorbar(mesh, ax=panel, label=title(f"mixing of state {state}", ""))
    if numpy.isnan(shares).any():
        key = optional("matplotlib.patches").Patch(color=_LOST, label="the state was lost")
        panel.legend(handles=[key], loc="lower left", bbox_to_anchor=(0, 1), frameon=False, fontsize="small",
                     borderaxespad=0)


def label(panel: Any, crossings: Sequence[Crossing]) -> None:
    """Each label hangs from its crossing towards the middle, clear of those before it."""
    (left, right), (bottom, top) = panel.get_xlim(), panel.get_ylim()
    taken: list[tuple[float, float]] = []
    for each in crossings[:_MOST_LABELS]:
        x = min(max((each.frequency - left) / (right - left), _LABEL_WIDTH / 2), 1 - _LABEL_WIDTH / 2)
        y = (each.amplitude - bottom) / (top - bottom)
        step = -_LABEL_HEIGHT if y > 0.5 else _LABEL_HEIGHT
        y += step
        while any(abs(x - u) < _LABEL_WIDTH and abs(y - v) < 0.9 * _LABEL_HEIGHT for u, v in taken):
            y += step
        taken.append((x, y))
        photons = abs(each.photons)
        panel.text(x, y, title(f"{each.partner_name}, {photons} photon{'' if photons == 1 else 's'}", ""),
                   transform=panel.transAxes, ha="center", va="center", fontsize="x-small",
                   bbox={"facecolor": "white", "linewidth": 0, "pad": 1.5})
        # Apart from its text, so that it passes under every label.
        panel.annotate("", (each.frequency, each.amplitude), (x, y), textcoords="axes fraction",
                       arrowprops={"arrowstyle": "->", "color": "white"}, zorder=2)


def _edges(centres: Array) -> Any:
    """The sides of cells round rising values. A lone value gets a width too, so that it can be seen."""
    if len(centres) == 1:
        return centres[0] + numpy.array([-0.05, 0.05]) * (abs(centres[0]) or 1)
    inner = (centres[1:] + centres[:-1]) / 2
    return numpy.array([2 * centres[0] - inner[0], *inner, 2 * centres[-1] - inner[-1]])
