"""Fits parameters to measurements."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Mapping

import numpy

from . import _plots, _raw_plots, _sizes, _values
from ._calls import Run, study
from ._circuit import Circuit, recipe_of, solved
from ._errors import InputError
from ._jobs import Columns, Reply
from ._measured import Map, Trace
from ._progress import Progress
from ._result import Result
from ._table import Table
from ._values import Array, FilePath, Range, named, number

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

# In `Fit.data`.
_COLUMNS_AN_OBSERVATION = 5


@dataclass(frozen=True)
class Outlier:
    """A measurement that a robust fit left out."""

    #: Its row of data, from 0, and its line if it came from a file.
    row: int
    line: int | None
    quantity: str
    #: Measured less fitted.
    residual: float


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Result):
    """A fit's answer. Parameters are in their own units."""

    #: The circuit, with the fitted values set.
    circuit: Circuit
    parameters: dict[str, float]
    #: Standard errors, from the error bars if given, else from the scatter; NaN where the data cannot tell.
    errors: dict[str, float]
    #: In the order of `parameters`.
    correlations: Array
    #: The root of the mean squared residual, unweighted, outliers included.
    rms: float
    #: NaN without error bars.
    reduced_chi_square: float
    outliers: tuple[Outlier, ...]
    #: The inputs; then for each observed q, the columns "q", "q error", "q fit", "q residual" and "q outlier".
    #: For a trace: the inputs, "frequency", "real", "imaginary", "real fit" and "imaginary fit".
    #: For a map, the picked points: the input, "frequency", "line" (from 1, or 0 if not used) and "residual".
    data: Table
    units: dict[str, str]
    warnings: tuple[str, ...]
    #: A trace's "delay" in ns, "gain" in dB and "phase" in rad at the middle of its band, and their standard errors.
    cable: dict[str, float] = field(default_factory=dict)
    cable_errors: dict[str, float] = field(default_factory=dict)
    #: A map less its background: the input, "frequency" and "signal", on a grid of the first by the second.
    map: Table | None = None
    #: A map's lines, how many points were picked from its ridges, and how many of them the fit used.
    lines: tuple[str, ...] = ()
    picked: int = 0
    used: int = 0

    def plot(self) -> Any:
        """Draws the data, the fit and the residuals against the first input, and returns the Matplotlib figure.

        A trace is drawn against frequency, less its cable, and a map with the fitted lines over it.
        """
        if self.cable:
            return _raw_plots.trace(self.data, self.cable)
        if self.map is not None:
            return _raw_plots.ridges(self.map, self.data, self.circuit, self.lines)
        data, observed = self.data, self.data._drawn
        figure, axes = _plots.panels(2 * len(observed), stacked=True,
                                     gridspec_kw={"height_ratios": [2.5, 1] * len(observed)})
        x = data[data._inputs[0]] if data._inputs else numpy.arange(data.shape[0], dtype=float)
        order = numpy.argsort(x)
        for name, above, below in zip(observed, axes[::2], axes[1::2]):
            left_out, errors = data[f"{name} outlier"] == 1, data[f"{name} error"]
            for panel, y in (above, data[name]), (below, data[f"{name} residual"]):
                bars = numpy.nan_to_num(errors[~left_out]) if numpy.isfinite(errors).any() else None
                panel.errorbar(x[~left_out], y[~left_out], bars, fmt=".", label="data")
            if left_out.any():
                above.plot(x[left_out], data[name][left_out], "x", color="C3", label="left out")
            fitted = data[f"{name} fit"][order]
            known = numpy.isfinite(fitted)
            # With a second input, neighbours along the first are not on one curve.
            above.plot(x[order][known], fitted[known], "-" if len(data._inputs) == 1 else "+", color="C1", label="fit")
            below.axhline(0, color="C1")
            _plots.name_axis(above.yaxis, name, data.units[name])
            _plots.name_axis(below.yaxis, "residual", data.units[name])
        _plots.legend_beside(axes[0])
        across = (data._inputs[0], data.units[data._inputs[0]]) if data._inputs else ("row", "")
        _plots.name_parameter_axis(axes[-1].xaxis, *across)
        return figure

    def _summary(self) -> str:
        outliers = f"; outliers left out: {len(self.outliers)}" if self.outliers else ""
        points = f"; used {self.used} of {self.picked} picked points" if self.picked else ""
        return f"Fit with rms {self.rms:.4g} {self.units.get('rms', '')}".rstrip() + outliers + points

    def _columns(self) -> Mapping[str, Any]:
        return {
            "parameter": list(self.parameters),
            "value": list(self.parameters.values()),
            "error": [self.errors[name] for name in self.parameters],
            "unit": [self.units[name] for name in self.parameters],
        }


def fit(
    source: Circuit | FilePath, /, *, inputs: Mapping[str, ArrayLike] | None = None,
    observed: Mapping[str, ArrayLike] | None = None, errors: Mapping[str, ArrayLike] | None = None,
    trace: Trace | None = None, map: Map | None = None,
    vary: Mapping[str, Range] | None = None, robust: bool = False, starts: int | None = None, seed: int | None = None,
    threads: int | None = None, budget: float | None = None, progress: Progress = None,
) -> Fit:
    """Fits the parameters in `vary` to measurements, from their bounds alone.

    `inputs` holds the parameters that differ from row to row, `observed` the measured quantities in output units
    with NaN for a gap, and `errors` their standard errors. All broadcast together. `robust` leaves outliers out.
    A complex `trace` or a raw `map` takes the place of `observed`.
    `source` is a circuit, or the path of a job file, which holds the other arguments up to `robust`.
    """
    request: Reply = {
        "starts": None if starts is None else _values.whole("starts", starts),
        "seed": None if seed is None else _values.whole("seed", seed, 64),
    }
    if isinstance(source, (str, os.PathLike)):
        if robust or any(each is not None for each in (inputs, observed, errors, trace, map, vary)):
            raise TypeError("a job file holds the data, vary and the loss; to give them here, pass a circuit")
        request["path"] = _values.path(source)
    elif isinstance(source, Circuit):
        request.update(_data(inputs, observed, errors, trace, map), circuit=source._model.handle, robust=bool(robust),
                       vary=[_values.bounds(name, ends) for name, ends in (vary or {}).items()])
    else:
        raise TypeError("fit takes a circuit, or the path of a job file")
    return study("fit", Run(threads, budget, progress), lambda reply: _read(reply, source), **request)


def _data(
    inputs: Mapping[str, ArrayLike] | None, observed: Mapping[str, ArrayLike] | None,
    errors: Mapping[str, ArrayLike] | None, trace: Trace | None, map: Map | None,
) -> Reply:
    if trace is None and map is None:
        return _rows(inputs, observed, errors)
    if observed is not None or errors is not None or (trace is not None and map is not None):
        raise TypeError("a fit takes only one of observed (with its errors), trace and map")
    if isinstance(trace, Trace):
        return trace._request(_values.merged(inputs, {}))
    if isinstance(map, Map):
        return map._request(_values.merged(inputs, {}))
    raise TypeError("trace must be a fluxoid.Trace, and map a fluxoid.Map")


def _rows(*given: Mapping[str, ArrayLike] | None) -> Reply:
    groups = [_values.merged(group, {}) for group in given]
    shape = _data_shape(*groups)
    inputs, observed, errors = ({name: _values.array(name, item) for name, item in group.items()} for group in groups)

    def flat(each: Array) -> Array:
        return numpy.broadcast_to(each, shape).flatten()

    return {
        "inputs": [(name, flat(each)) for name, each in inputs.items()],
        "observed": [{"quantity": name, "values": flat(each), "errors": flat(errors[name]) if name in errors else None}
                     for name, each in observed.items()],
    }


def _data_shape(inputs: dict[str, Any], observed: dict[str, Any], errors: dict[str, Any]) -> tuple[int, ...]:
    unobserved = [name for name in errors if name not in observed]
    if unobserved:
        raise InputError(f"there are errors for {unobserved[0]}, which is not observed")
    shapes = [(name, _sizes.shape_of(item)) for group in (inputs, observed, errors) for name, item in group.items()]
    shape = _sizes.broadcast(each for _, each in shapes)
    if shape is None:
        listed = ", ".join(f"{name} {each}" for name, each in shapes)
        raise InputError(f"the data's shapes do not broadcast: {listed}")
    # Repeating a measurement would count it several times; a column against a row is the usual slip.
    for name, item in observed.items():
        own = _sizes.shape_of(item)
        if math.prod(own) != math.prod(shape):
            raise InputError(f"{name} has shape {own}, but needs a value for each point of shape {shape}")
    _sizes.check_table(shape, len(inputs) + _COLUMNS_AN_OBSERVATION * len(observed))
    return shape


def _read(reply: Reply, source: object) -> Fit:
    recipe = source._model.recipe if isinstance(source, Circuit) else recipe_of(reply["text"])
    table = reply["data"]
    return Fit(
        solved(reply["circuit"], recipe, reply["parameters"]), named(reply["parameters"]), named(reply["errors"]),
        numpy.array(reply["correlations"], float), number(reply["rms"]), number(reply["reduced_chi_square"]),
        tuple(Outlier(each["row"], each["line"], each["quantity"], number(each["residual"]))
              for each in reply["outliers"]),
        Table(table.headings, table.values, reply["warnings"], inputs=reply["inputs"], drawn=reply["observed"] or None,
              joined=False),
        reply["units"], tuple(reply["warnings"]), named(reply.get("cable", {})), named(reply.get("cable_errors", {})),
        None if reply["map"] is None else _grid(reply["map"]), tuple(reply["lines"]),
        int(reply.get("picked", 0)), int(reply.get("used", 0)))


def _grid(table: Columns) -> Table:
    cuts = numpy.unique(table.values[0]).size
    return Table(table.headings, table.values.reshape(len(table.headings), cuts, -1), (), inputs=2)
