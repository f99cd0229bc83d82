"""The S-matrix against frequency and parameters."""

from __future__ import annotations

import math
import operator
from pathlib import Path
from typing import Any, Mapping

import numpy

from . import _scattering_plot, _sweep, _values
from ._calls import Run, call_for_part, study
from ._errors import InputError
from ._jobs import Reply
from ._model import Model
from ._result import Result
from ._values import Array, ComplexArray, FilePath

Feed = str | int


class Scattering(Result):
    """A weak signal's S-matrix on the ground state, with phasors exp(+jωt) as in Touchstone.

    `s` is complex, with the shape (parameter axes..., frequency, out, in). `result["P2", "P1"]` is one entry, by the
    names in `feeds` or their positions from 0. `frequencies` are in GHz, and `impedances` in Ohm with the shape
    (parameter axes..., feed). `parameters` has those that were given, broadcast, in the `units` of each.
    """

    def __init__(self, model: Model, run: Run, names: list[str], shape: tuple[int, ...], reply: Reply) -> None:
        headings, columns = reply["table"]
        columns = columns.reshape(len(headings), *shape, -1)
        parts = columns[len(names) + 1:]
        self.feeds: tuple[str, ...] = tuple(reply["feeds"])
        self.frequencies: Array = columns[len(names)].reshape(math.prod(shape), -1)[0].copy()
        self.impedances: Array = numpy.array(reply["impedances"], float).reshape(*shape, -1)
        self.parameters: dict[str, Array] = {name: column[..., 0].copy() for name, column in zip(names, columns)}
        self.units: dict[str, str] = {name: unit for name, (_, unit) in zip(names, headings)}
        self.warnings: tuple[str, ...] = tuple(reply["warnings"])

        # Each entry's real part is followed by its imaginary one, as in a complex number.
        entries = numpy.moveaxis(parts, 0, -1).copy().view(numpy.complex128)
        self.s: ComplexArray = entries.reshape(*shape, -1, len(self.feeds), len(self.feeds))
        self._model, self._budget = model, run.budget

    def __getitem__(self, entry: tuple[Feed, Feed]) -> ComplexArray:
        """The wave out of the first feed for a unit wave into the second."""
        out, into = self._positions(entry)
        return self.s[..., out, into]

    def plot(self, entry: tuple[Feed, Feed] | None = None) -> Any:
        """Draws size and phase, and returns the Matplotlib figure.

        One trace gives curves of all that the first feed sends out, and one parameter's axis gives a map of the first
        transmission, else the reflection. `entry`, as (out, in), chooses another.
        """
        points = [size for size in self.s.shape[:-3] if size > 1]
        if len(points) > 1:
            raise InputError("a map takes one axis of parameters; use the array s for more")
        outputs = [min(1, len(self.feeds) - 1)] if points else range(len(self.feeds))
        chosen = [(out, 0) for out in outputs] if entry is None else [self._positions(entry)]
        traces = {f"S({self.feeds[out]}, {self.feeds[into]})": self[out, into].reshape(*points, -1)
                  for out, into in chosen}
        if not points:
            return _scattering_plot.curves(self.frequencies, traces)
        across = max(self.parameters, key=lambda name: bool(numpy.ptp(self.parameters[name])))
        [(name, values)] = traces.items()
        return _scattering_plot.maps(
            (across, self.units[across]), self.parameters[across].ravel(), self.frequencies, name, values)

    def to_touchstone(self, path: FilePath | None = None) -> str:
        """One trace as Touchstone text, which is also written to `path`, if given. That ends in .sNp for N feeds."""
        if math.prod(self.s.shape[:-3]) != 1:
            raise InputError("a Touchstone file holds one trace; call scatter with one value of each parameter")
        file = None if path is None else Path(_values.path(path))
        ending = f".s{len(self.feeds)}p"
        if file is not None and file.suffix.lower() != ending:
            raise InputError(f"readers take the number of feeds from the name, so {file.name!r} must end in {ending}")

        # The core solves the trace again, so that this result needs no handle and can be pickled. It has warned.
        values = _values.pairs({name: value.item() for name, value in self.parameters.items()})
        text: str = call_for_part("touchstone", Run(budget=self._budget), circuit=self._model.handle, values=values,
                                  frequencies=self.frequencies)["text"]
        if file is not None:
            file.write_text(text, encoding="ascii", newline="\n")
        return text

    def _positions(self, entry: tuple[Feed, Feed]) -> tuple[int, int]:
        if not isinstance(entry, tuple) or len(entry) != 2:
            raise TypeError(f"an entry takes two feeds, out and in, as in {(self.feeds[-1], self.feeds[0])}")
        return self._position(entry[0]), self._position(entry[1])

    def _position(self, feed: Feed) -> int:
        if not isinstance(feed, str):
            return operator.index(feed)
        if feed not in self.feeds:
            raise KeyError(f"there is no feed {feed!r}; there are {', '.join(self.feeds)}")
        return self.feeds.index(feed)

    def _summary(self) -> str:
        return f"S-matrix of shape {self.s.shape}, between {', '.join(self.feeds)}"

    def _columns(self) -> Mapping[str, Any]:
        shape = self.s.shape[:-2]
        inputs = {name: numpy.broadcast_to(value[..., None], shape) for name, value in self.parameters.items()}
        entries = {f"S({out}, {into})": self[out, into] for out in self.feeds for into in self.feeds}
        frequencies = numpy.broadcast_to(self.frequencies, shape)
        columns: dict[str, Any] = {**inputs, self._frequency_heading(): frequencies, **entries}
        return {name: column.ravel() for name, column in columns.items()}

    def _column_units(self) -> Mapping[str, str]:
        return {**self.units, self._frequency_heading(): "GHz"}

    def _frequency_heading(self) -> str:
        return "signal frequency" if "frequency" in self.parameters else "frequency"


def scatter(model: Model, frequencies: Any, values: Mapping[str, Any], run: Run) -> Scattering:
    signals = _values.array("frequencies", frequencies)
    if signals.ndim > 1:
        raise InputError("frequencies must lie along one axis; the parameters' axes are put before it")
    given, shape = _sweep.arrays(model, values, signals.size)
    inputs = [(name, numpy.broadcast_to(each, shape).flatten()) for name, each in given.items()]
    return study("scatter", run, lambda reply: Scattering(model, run, list(given), shape, reply),
                 circuit=model.handle, frequencies=signals.flatten(), inputs=inputs)
