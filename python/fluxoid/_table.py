"""Named arrays with units."""

from __future__ import annotations

import math
from typing import Any, Iterable, Iterator, Mapping, Sequence

from . import _charts, _values
from ._result import Result
from ._values import Array


class Table(Result, Mapping[str, Array]):
    """NumPy arrays of one shape, by name: first the parameters, then the quantities as typed.

    A value that does not exist is NaN. `units` names each column's unit, and `warnings` repeats those issued.
    """

    def __init__(
        self, headings: Sequence[tuple[str, str]], columns: Iterable[Array], warnings: Iterable[str], *,
        inputs: int, drawn: Iterable[str] | None = None, branched: bool = False, joined: bool = True,
        solid: str | None = None,
    ) -> None:
        self._arrays: dict[str, Array] = {}
        self.units: dict[str, str] = {}
        for (name, unit), column in zip(headings, columns):
            self._arrays.setdefault(name, column)
            self.units.setdefault(name, unit)
        self.warnings = tuple(warnings)
        names = [name for name, _ in headings]
        self._inputs, self._drawn = names[:inputs], list(names[inputs:] if drawn is None else drawn)
        # For plots, as `Chart` explains.
        self._branched, self._joined, self._solid = branched, joined, solid

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of every column."""
        return next(iter(self._arrays.values())).shape

    def plot(self, quantities: str | Iterable[str] | None = None, *, ax: Any = None) -> Any:
        """Draws columns against the parameters that vary, and returns the Matplotlib figure.

        One parameter gives curves, with branches apart, and two give heat maps. Each column gets its own panel,
        except that levels share one. With `ax`, all are drawn on those axes.
        """
        chart = _charts.Chart(self, self.units, self.shape, self._inputs,
                              branched=self._branched, joined=self._joined, solid=self._solid)
        return _charts.draw(chart, self._drawn if quantities is None else _values.texts("a column", quantities), ax)

    def __getitem__(self, name: str) -> Array:
        if name not in self._arrays:
            raise KeyError(f"there is no column {name!r}; there are {', '.join(self._arrays)}")
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    # A mapping compares its values, and arrays give no single answer.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def _ipython_key_completions_(self) -> list[str]:
        return list(self._arrays)

    def _summary(self) -> str:
        rows = math.prod(self.shape)
        return f"Table of shape {self.shape}" if len(self.shape) > 1 else f"Table of {rows} row{'s' * (rows != 1)}"

    def _columns(self) -> Mapping[str, Any]:
        return {name: column.ravel() for name, column in self._arrays.items()}

    def _column_units(self) -> Mapping[str, str]:
        return self.units
