"""Evaluates quantities over arrays that broadcast, here or on an executor."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import numpy

from . import _sizes, _spread, _values
from ._calls import Run, call, call_for_part
from ._errors import InputError, Notice, notices, sentences
from ._jobs import Columns
from ._model import Model
from ._table import Table
from ._values import Array

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SPLIT_ADVICE = ", or let `fluxoid sweep` stream the rows to a CSV file"
# Beside the parameters and the quantities: `branch`, and for all minima `rank` and `multiplicity`.
_BRANCH_COLUMNS = {"follow": 1, "all": 3}


def arrays(model: Model, values: Mapping[str, Any], outputs: int) -> tuple[dict[str, Array], tuple[int, ...]]:
    """Each parameter's numbers in its own unit, and the shape of a table of them and `outputs` more columns."""
    shapes = {name: _sizes.shape_of(item) for name, item in values.items()}
    shape = _sizes.broadcast(shapes.values())
    if shape is None:
        listed = ", ".join(f"{name} {each}" for name, each in shapes.items())
        raise InputError(f"these shapes do not broadcast: {listed}; for a grid, add an axis: x[:, None]")
    _sizes.check_table(shape, len(values) + outputs, _SPLIT_ADVICE)
    found = {}
    for name, item in values.items():
        if isinstance(item, str):
            item = call("value", circuit=model.handle, name=name, text=item)["value"]
        found[name] = _values.array(name, item)
        if not numpy.isfinite(found[name]).all():
            raise InputError(f"{name} must be finite")
    return found, shape


def ground(
    model: Model, quantities: tuple[str, ...], values: Mapping[str, Any], run: Run,
    executor: Executor | None = None, tasks: int | None = None,
) -> tuple[Table, Sequence[Notice]]:
    given, shape = arrays(model, values, len(quantities))
    plan, points = model.plan(quantities, tuple(given)), math.prod(shape)
    inputs = numpy.empty((len(given), points))
    for row, each in zip(inputs, given.values()):
        row.reshape(shape)[...] = each
    if executor is None:
        outputs, warnings = plan.over(inputs, run)
    else:
        calls = ((model, quantities, tuple(given), inputs[:, start:stop])
                 for start, stop in _spread.ranges(points, tasks))
        parts = _spread.gather(executor, _part, calls, run)
        outputs = numpy.concatenate([part for part, _ in parts], axis=1)
        warnings = list(dict.fromkeys(warning for _, some in parts for warning in some))
    columns = [row.reshape(shape) for row in (*inputs, *outputs)]
    return Table([*plan.inputs, *plan.outputs], columns, sentences(warnings), inputs=len(given)), warnings


def branches(
    model: Model, quantities: tuple[str, ...], values: Mapping[str, Any], state: str, run: Run,
    executor: Executor | None,
) -> tuple[Table, Sequence[Notice]]:
    """Every minimum, or a followed one. The core tracks them along the last axis of a grid."""
    given, shape = arrays(model, values, len(quantities) + _BRANCH_COLUMNS[state])
    along = {name: [axis - each.ndim for axis, size in enumerate(each.shape) if size != 1]
             for name, each in given.items()}
    taken = [axis for axes in along.values() for axis in axes]
    if len(taken) != len(set(taken)) or any(len(axes) > 1 for axes in along.values()):
        raise InputError(
            f"state={state!r} needs a grid, with each array along an axis of its own, as in x[:, None] and y; "
            "to move two values together, write both in terms of one parameter")
    order = sorted(given, key=lambda name: along[name] or [-len(shape) - 1])
    request = {"axes": [(name, given[name].flatten()) for name in order], "quantities": quantities, "state": state}
    # Branches are numbered through the whole sweep, so it is one task.
    if executor is None:
        table, warnings = _grid(model, request, run)
    else:
        [(table, warnings)] = _spread.gather(executor, _grid, [(model, request)], run)
    headings = [*((name, unit) for name, (_, unit) in zip(order, table.headings)), *table.headings[len(order):]]
    columns = [row.reshape(shape) if state == "follow" else row for row in table.values]
    return Table(headings, columns, sentences(warnings), inputs=len(order), drawn=quantities, branched=True), warnings


def _part(
    model: Model, quantities: tuple[str, ...], names: tuple[str, ...], inputs: Array, run: Run,
) -> tuple[Array, Sequence[Notice]]:
    return model.plan(quantities, names).over(inputs, run)


def _grid(model: Model, request: dict[str, Any], run: Run) -> tuple[Columns, Sequence[Notice]]:
    reply = call_for_part("sweep", run, circuit=model.handle, **request)
    return reply["table"], notices(reply)
