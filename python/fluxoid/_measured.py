"""Raw measurements for `fit`: a complex trace, or a map."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Sequence

import numpy

from . import _sizes, _values
from ._errors import InputError
from ._jobs import Reply
from ._values import Array

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Trace:
    """One entry of an S-matrix, as measured through a cable. NaN is a gap."""

    #: The feeds that the wave leaves and enters by.
    output: str
    input: str
    #: In GHz. It and the fit's inputs broadcast to the shape of `values`.
    frequency: ArrayLike
    values: ArrayLike

    def _request(self, inputs: dict[str, Any]) -> Reply:
        rows, frequency = _axes(inputs, self.frequency, self.values)
        if not numpy.iscomplexobj(self.values):
            raise TypeError("a trace's values must be complex; join size and phase as size * exp(1j * phase)")
        values = numpy.asanyarray(self.values)
        return {"inputs": rows, "observed": [], "trace": {
            "output": _values.text("a feed", self.output), "input": _values.text("a feed", self.input),
            "frequency": frequency, "real": _values.array("values", values.real).flatten(),
            "imaginary": _values.array("values", values.imag).flatten()}}


@dataclass(frozen=True, eq=False)
class Map:
    """A signal against frequency and the fit's one input. NaN is a gap."""

    #: The frequencies that its ridges may follow, such as "mode(1)".
    lines: str | Sequence[str]
    #: In GHz. It and the fit's input broadcast to the shape of `signal`.
    frequency: ArrayLike
    signal: ArrayLike
    ridges: Literal["auto", "peaks", "dips"] = "auto"

    def _request(self, inputs: dict[str, Any]) -> Reply:
        if self.ridges not in ("auto", "peaks", "dips"):
            raise InputError(f"ridges must be 'peaks', 'dips' or 'auto', not {self.ridges!r}")
        rows, frequency = _axes(inputs, self.frequency, self.signal)
        return {"inputs": rows, "observed": [], "map": {
            "lines": _values.texts("a line", self.lines), "frequency": frequency,
            "signal": _values.array("signal", self.signal).flatten(), "ridges": self.ridges}}


def _axes(inputs: dict[str, Any], frequency: ArrayLike, data: ArrayLike) -> tuple[list[tuple[str, Array]], Array]:
    """The inputs and the frequency, with a value for each point of the data."""
    shape = _sizes.shape_of(data)
    shapes = [(name, _sizes.shape_of(item)) for name, item in [*inputs.items(), ("frequency", frequency)]]
    if _sizes.broadcast(each for _, each in shapes) != shape:
        listed = ", ".join(f"{name} {each}" for name, each in shapes)
        raise InputError(f"the data have shape {shape}, but the axes do not broadcast to it: {listed}; "
                         "write an axis that runs down the rows as axis[:, None]")
    _sizes.check_table(shape, len(shapes) + 1)

    def flat(name: str, item: ArrayLike) -> Array:
        return numpy.broadcast_to(_values.array(name, item), shape).flatten()

    return [(name, flat(name, item)) for name, item in inputs.items()], flat("frequency", frequency)
