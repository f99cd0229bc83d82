"""Lays out and labels the panels of every plot."""

from __future__ import annotations

import math
from typing import Any

from ._errors import InputError
from ._result import label, optional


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
