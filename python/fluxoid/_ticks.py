"""Shows an axis in a prefixed unit. Its coordinates keep the result's unit, so that users can draw on it in that.

This needs Matplotlib, so it is imported only once there is a figure.
"""

from __future__ import annotations

from typing import Any

from matplotlib.artist import Artist
from matplotlib.ticker import ScalarFormatter

# A tick is below 1000, and its digits past these are rounding.
_DECIMALS = 11
_DIGITS = 12


def scale(axis: Any, factor: float, label: str) -> None:
    """Multiplies the ticks of a labelled axis by a factor, under a new label."""
    ticks = _Scaled(factor)
    axis.axes.add_artist(_Guard(axis, ticks, label))
    axis.set_major_formatter(ticks)
    axis.set_label_text(label)


class _Scaled(ScalarFormatter):
    """`ticklabel_format` accepts no other base class."""

    def __init__(self, factor: float) -> None:
        super().__init__()
        self._factor = factor

    def __call__(self, x: float, pos: int | None = None) -> str:
        # Adding zero turns -0 into 0.
        shown = round(x * self._factor, _DECIMALS) + 0.0
        return str(self.fix_minus(f"{shown:.{_DIGITS}g}"))

    def get_offset(self) -> str:
        return ""


class _Guard(Artist):
    """Keeps ticks and label in one unit. If a user replaces either, the other goes back to the result's unit."""

    def __init__(self, axis: Any, ticks: _Scaled, label: str) -> None:
        super().__init__()
        self._axis = axis
        self._ticks, self._plain_ticks = ticks, axis.get_major_formatter()
        self._text, self._plain_text = label, axis.get_label_text()
        self.set_in_layout(False)
        # It must act before its axis is drawn.
        self.set_zorder(-float("inf"))

    def draw(self, renderer: Any) -> None:
        has_ticks = self._axis.get_major_formatter() is self._ticks
        has_label = self._axis.get_label_text() == self._text
        if has_ticks and not has_label:
            self._axis.set_major_formatter(self._plain_ticks)
        if has_label and not has_ticks:
            self._axis.set_label_text(self._plain_text)
