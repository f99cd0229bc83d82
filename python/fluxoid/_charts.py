"""Draws a table's columns with Matplotlib, as curves or heat maps."""

from __future__ import annotations

import re
from typing import Any, Mapping, NamedTuple, Sequence

import numpy

from ._errors import InputError
from ._plots import legend_beside, name_axis, name_parameter_axis, panels, title
from ._values import Array


class Chart(NamedTuple):
    """Columns, and what a plot must know of them."""

    columns: Mapping[str, Array]
    units: Mapping[str, str]
    shape: tuple[int, ...]
    #: The columns that are parameters.
    inputs: list[str]
    #: Whether the column `branch` splits the curves.
    branched: bool
    #: Whether points are joined by lines.
    joined: bool
    #: The column that is 0 where a curve is dashed.
    solid: str | None


def draw(data: Chart, names: Sequence[str], ax: Any) -> Any:
    if not data.inputs:
        raise InputError("there is no parameter to plot against; sweep one over an array")
    varying = [name for name in data.inputs if _varies(data.columns[name])] or data.inputs[-1:]
    dimensions = sum(size > 1 for size in data.shape)
    if dimensions == 2 and len(varying) >= 2:
        return _maps(data, varying, names, ax)
    if dimensions > 1:
        raise InputError("a plot takes one parameter that varies, or a grid of two; use to_pandas for more")
    return _curves(data, varying[-1] if data.branched else varying[0], names, ax)


def _varies(column: Array) -> bool:
    return column.size > 0 and bool(numpy.ptp(column) > 0)


def _curves(data: Chart, across: str, names: Sequence[str], ax: Any) -> Any:
    groups: dict[str, list[str]] = {}
    for name in names:
        groups.setdefault("" if ax is not None else re.sub(r"^(level|mode)\(\d+\)$", r"\1()", name), []).append(name)
    figure, axes = panels(len(groups), ax)
    x = data.columns[across].ravel()
    branch = data.columns["branch"].ravel() if data.branched else numpy.zeros(x.size)
    pieces = [numpy.flatnonzero(branch == number) for number in numpy.unique(branch)]
    for panel, group in zip(axes, groups.values()):
        for name in group:
            y, colour = data.columns[name].ravel(), None
            for rows in pieces:
                style = "-" if data.joined and rows.size > 1 else "o"
                shown = y[rows] if data.solid is None else numpy.where(data.columns[data.solid], y, numpy.nan)
                [line] = panel.plot(x[rows], shown, style, color=colour, label=None if colour else title(name, ""))
                if data.solid is not None:
                    panel.plot(x, y, "--", color=line.get_color(), linewidth=0.8)
                # Colour tells columns apart where several share a panel, and branches otherwise.
                colour = line.get_color() if len(group) > 1 else None
        units = ", ".join(dict.fromkeys(data.units[name] for name in group))
        name_parameter_axis(panel.xaxis, across, data.units[across], prefixed=ax is None)
        name_axis(panel.yaxis, group[0] if len(group) == 1 else "", units, prefixed=ax is None)
        if len(group) > 1 and ax is None:
            legend_beside(panel)
        elif len(group) > 1:
            # The user's layout may have no room outside the axes.
            panel.legend()
    return figure


def _maps(data: Chart, varying: list[str], names: Sequence[str], ax: Any) -> Any:
    if ax is not None and len(names) > 1:
        raise InputError("one set of axes holds one heat map; name the quantity to draw")
    grids = {name: data.columns[name].squeeze() for name in varying}
    across = next((name for name in varying if numpy.ptp(grids[name], axis=1).any()), varying[-1])
    others = [name for name in varying if name != across]
    up = next((name for name in others if numpy.ptp(grids[name], axis=0).any()), others[0])
    figure, axes = panels(len(names), ax)
    for panel, name in zip(axes, names):
        heights = data.columns[name].squeeze()
        mesh = panel.pcolormesh(grids[across], grids[up], heights, shading="nearest", rasterized=True)
        name_axis(figure.colorbar(mesh, ax=panel).ax.yaxis, name, data.units[name], prefixed=ax is None)
        name_parameter_axis(panel.xaxis, across, data.units[across], prefixed=ax is None)
        name_parameter_axis(panel.yaxis, up, data.units[up], prefixed=ax is None)
    return figure
