"""Lays out and labels the panels of every plot."""

from __future__ import annotations

import math
from typing import Any

from . import _prefixes
from ._errors import InputError
from ._result import label, optional

# Under this share of its values' size a range needs ticks too long to fit, and is left to Matplotlib's offset.
_NARROWEST_RANGE = 1e-5

# A longer column of a legend would be taller than its panel.
_LEGEND_ROWS = 10

# In inches: what a legend's column takes for its sample line and margins, and for each letter.
_LEGEND_MARGINS = 0.6
_LEGEND_LETTER = 0.07


def panels(count: int, ax: Any = None, *, stacked: bool = False, **options: Any) -> tuple[Any, list[Any]]:
    """A figure and that many axes, or the user's axes that many times."""
    if count == 0:
        raise InputError("there is nothing to plot; ask for a quantity")
    if ax is not None:
        return ax.figure, [ax] * count
    across = 1 if stacked else count if count <= 3 else 2 if count == 4 else 3
    down = math.ceil(count / across)
    size = (6.4, 1 + 1.8 * down) if stacked else (1.5 + 3.3 * across, 0.5 + 3 * down)
    figure, grid = optional("matplotlib.pyplot").subplots(
        down, across, figsize=size, squeeze=False, constrained_layout=True, sharex=stacked, **options)
    for spare in grid.flat[count:]:
        spare.remove()
    return figure, list(grid.flat[:count])


def title(name: str, unit: str) -> str:
    """An axis label, kept from being read as mathematics."""
    return label(name, _prefixes.typeset(unit)).replace("$", r"\$")


def name_axis(axis: Any, name: str, unit: str, *, prefixed: bool = True) -> None:
    """Labels an axis that has been drawn on, with the prefix that suits its range.

    A user's own axes get none, as they may be shared or formatted already.
    """
    axis.set_label_text(title(name, unit))
    first, last = axis.get_view_interval()
    size = max(abs(first), abs(last))
    factor, shown = _prefixes.suiting(size, unit)
    if prefixed and factor != 1 and abs(last - first) > _NARROWEST_RANGE * size:
        from . import _ticks
        _ticks.scale(axis, factor, title(name, shown))


def name_parameter_axis(axis: Any, name: str, unit: str, *, prefixed: bool = True) -> None:
    """The same for a parameter, which keeps a prefix that it was written with."""
    name_axis(axis, name, unit, prefixed=prefixed and unit != "GHz")


def legend_beside(panel: Any) -> None:
    """Puts the legend to the right of a panel, clear of its curves and any title, and widens the figure for it."""
    names = panel.get_legend_handles_labels()[1]
    columns = math.ceil(len(names) / _LEGEND_ROWS)
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1), ncol=columns, frameon=False, fontsize="small")
    width = columns * (_LEGEND_MARGINS + _LEGEND_LETTER * max(map(len, names)))
    panel.figure.set_figwidth(panel.figure.get_figwidth() + width)
