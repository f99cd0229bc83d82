"""Quantities compiled once in the core, and evaluated at any number of points."""

from __future__ import annotations

import ctypes
from typing import Sequence

import numpy

from ._calls import Run, call, call_for_part
from ._errors import Notice, notices
from ._jobs import read_reply
from ._library import Handle, library
from ._values import Array

_TOO_SLOW = -2
_FEW_POINTS = 256
# What the shortcut can honour: it takes one thread and the default budget, and shows no progress.
_PLAIN_RUNS = [Run(threads, None, progress) for threads in (None, 1) for progress in (None, False)]


class Plan:
    def __init__(self, circuit: Handle, quantities: Sequence[str], inputs: Sequence[str], *, recompiles: bool) -> None:
        """`recompiles` says that an input is a count, each new value of which the core compiles afresh."""
        reply = call("compile", circuit=circuit, quantities=quantities, inputs=inputs)
        self._handle: Handle = reply["plan"]
        # The core tidies names (µ for μ, say), and users look columns up as they typed them.
        self.inputs = [(name, unit) for name, (_, unit) in zip(inputs, reply["inputs"])]
        self.outputs: list[tuple[str, str]] = reply["outputs"]
        self._point = ctypes.c_double * len(inputs)
        self._answer = ctypes.c_double * len(quantities)
        # The shortcut cannot take Ctrl-C while the core compiles, which it may also do at a plan's first points.
        self._quick = not recompiles
        self._used = False

    def at(self, point: Sequence[float], run: Run) -> tuple[list[float], Sequence[Notice]]:
        """The values and warnings at one point. NumPy would take longer here than the core does."""
        answer = self._answer()
        warnings = self._shortcut(1, self._point(*point), answer, run)
        if warnings is not None:
            return answer[:], warnings
        outputs, warnings = self._job(numpy.array(point, float).reshape(-1, 1), run)
        return outputs[:, 0].tolist(), warnings

    def over(self, inputs: Array, run: Run) -> tuple[Array, Sequence[Notice]]:
        """The values and warnings at many points. Both arrays have a row for each name."""
        points = inputs.shape[1]
        if points <= _FEW_POINTS:
            inputs, outputs = numpy.ascontiguousarray(inputs), numpy.empty((len(self.outputs), points))
            warnings = self._shortcut(points, inputs.ctypes.data, outputs.ctypes.data, run)
            if warnings is not None:
                return outputs, warnings
        return self._job(inputs, run)

    def _shortcut(self, points: int, inputs: object, outputs: object, run: Run) -> Sequence[Notice] | None:
        """Evaluates on this thread and returns the warnings, or None if the call needs a job."""
        if not (self._quick and self._used) or run not in _PLAIN_RUNS:
            return None
        outcome = library().fluxoid_evaluate(self._handle.number, points, inputs, outputs)
        if outcome == _TOO_SLOW:
            self._quick = False
        if outcome < 0:
            return None
        return () if outcome == 0 else notices(read_reply(Handle(outcome)))

    def _job(self, inputs: Array, run: Run) -> tuple[Array, Sequence[Notice]]:
        points = inputs.shape[1]
        outputs = numpy.empty((len(self.outputs), points))
        inputs = numpy.ascontiguousarray(inputs)
        reply = call_for_part("evaluate", run, plan=self._handle, points=points, inputs=inputs, outputs=outputs)
        self._used = True
        return outputs, notices(reply)
