"""Draws tables with Matplotlib, and lays out the panels of every plot."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING, Any, Sequence

import numpy

from ._errors import InputError
from ._result import label, optional

if TYPE_CHECKING:
    from ._table import Table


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
    return label(name, unit.replace("Phi0", "Φ₀")).replace("$", r"\$")


def table(data: Table, names: Sequence[str], ax: Any) -> Any:
    if not data._inputs:
        raise InputError("there is no parameter to plot against; sweep one over an array")
    varying = [name for name in data._inputs if data[name].size and numpy.ptp(data[name]) > 0] or data._inputs[-1:]
    dimensions = sum(size > 1 for size in data.shape)
    if dimensions == 2 and len(varying) >= 2:
        return _maps(data, varying, names, ax)
    if dimensions > 1:
        raise InputError("a plot takes one parameter that varies, or a grid of two; use to_pandas for more")
    return _curves(data, varying[-1] if data._branched else varying[0], names, ax)


def _curves(data: Table, across: str, names: Sequence[str], ax: Any) -> Any:
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault("" if ax is not None else re.sub(r"^(level|mode)\(\d+\)$", r"\1()", name), []).append(name)
    figure, axes = panels(len(groups), ax)
    x = data[across].ravel()
    branch = data["branch"].ravel() if data._branched else numpy.zeros(x.size)
    pieces = [numpy.flatnonzero(branch == number) for number in numpy.unique(branch)]
    for panel, group in zip(axes, groups.values()):
        for name in group:
            y, colour = data[name].ravel(), None
            for rows in pieces:
                style = "-" if data._joined and rows.size > 1 else "o"
                shown = y[rows] if data._solid is None else numpy.where(data[data._solid], y, numpy.nan)
                [line] = panel.plot(x[rows], shown, style, color=colour, label=None if colour else title(name, ""))
                if data._solid is not None:
                    panel.plot(x, y, "--", color=line.get_color(), linewidth=0.8)
                # Colour tells columns apart where several share a panel, and branches otherwise.
                colour = line.get_color() if len(group) > 1 else None
        units = ", ".join(dict.fromkeys(data.units[name] for name in group))
        panel.set(xlabel=title(across, data.units[across]), ylabel=title(group[0] if len(group) == 1 else "", units))
        if len(group) > 1:
            panel.legend()
    return figure


def _maps(data: Table, varying: list[str], names: Sequence[str], ax: Any) -> Any:
    if ax is not None and len(names) > 1:
        raise InputError("one set of axes holds one heat map; name the quantity to draw")
    grids = {name: data[name].squeeze() for name in varying}
    across = next((name for name in varying if numpy.ptp(grids[name], axis=1).any()), varying[-1])
    others = [name for name in varying if name != across]
    up = next((name for name in others if numpy.ptp(grids[name], axis=0).any()), others[0])
    figure, axes = panels(len(names), ax)
    for panel, name in zip(axes, names):
        mesh = panel.pcolormesh(grids[across], grids[up], data[name].squeeze(), shading="nearest", rasterized=True)
        figure.colorbar(mesh, ax=panel, label=title(name, data.units[name]))
        panel.set(xlabel=title(across, data.units[across]), ylabel=title(up, data.units[up]))
    return figure
