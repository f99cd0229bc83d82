"""Sends a request to the core and waits for its reply, with progress and Ctrl-C."""

from __future__ import annotations

import contextlib
import ctypes
import json
from typing import Any, Callable, NamedTuple, Sequence, TypeAlias, TypeVar

import numpy

from . import _errors, _values
from ._library import Handle, library
from ._progress import Meter, Progress

Reply: TypeAlias = dict[str, Any]
T = TypeVar("T")

FAILED = -1
_POLL_MILLISECONDS = 50

# Requests that may still be running, by identity. The core writes into their arrays, so one that is left behind by a
# second Ctrl-C stays here for good.
_running: dict[int, object] = {}


class Run(NamedTuple):
    """How a call runs."""

    threads: int | None = None
    budget: float | None = None
    progress: Progress = None

    def fields(self) -> Reply:
        return {
            "threads": None if self.threads is None else _values.whole("threads", self.threads),
            "budget": None if self.budget is None else _values.positive("budget", self.budget),
        }


class Columns(NamedTuple):
    """A table in a reply: each column's name and unit, and a row of `values` for each."""

    headings: list[tuple[str, str]]
    values: _values.Array


def call(op: str, run: Run = Run(), /, **request: Any) -> Reply:
    """The reply to a request, with any warnings in it issued. Handles and arrays can be anywhere in the request."""
    reply = _exchange(op, run, request, None)
    _errors.warn(reply.get("warnings", ()))
    return reply


def call_for_part(op: str, run: Run, /, **request: Any) -> Reply:
    """As `call`, for work that may run in another process. The caller must hand the warnings on with the numbers."""
    return _exchange(op, run, request, None)


def study(op: str, run: Run, read: Callable[[Reply], T], /, **request: Any) -> T:
    """The result of a request, with its warnings issued. On Ctrl-C a partial result goes with the exception."""
    reply = _exchange(op, run, request, read)
    result = read(reply)
    _errors.warn(_warnings_of(result, reply))
    return result


def _warnings_of(result: object, reply: Reply) -> Sequence[str]:
    """A result that keeps its warnings may have more than the reply that it was read from."""
    return tuple(result.warnings if hasattr(result, "warnings") else reply["warnings"])


def finished(job: Handle) -> Reply:
    """The reply of a job that has ended."""
    return _read(job, library().fluxoid_wait(job.number, 0, ctypes.byref(ctypes.c_double())))


def _exchange(op: str, run: Run, request: Reply, read: Callable[[Reply], object] | None) -> Reply:
    core, meter, share = library(), Meter(run.progress), ctypes.c_double()
    try:
        text = json.dumps({"op": op, **run.fields(), **request}, default=_encode, ensure_ascii=False).encode()
    except UnicodeEncodeError as error:
        raise _errors.InputError(f"the input is not valid Unicode: {error.reason}") from None
    _running[id(request)] = request
    job = Handle(core.fluxoid_start(text, len(text)))
    try:
        while not (length := core.fluxoid_wait(job.number, _POLL_MILLISECONDS, ctypes.byref(share))):
            meter.update(share.value)
    except BaseException as cause:
        core.fluxoid_cancel(job.number)
        while not (length := core.fluxoid_wait(job.number, _POLL_MILLISECONDS, ctypes.byref(share))):
            pass
        del _running[id(request)]
        # Read in any case, since that is what frees the objects that the reply holds.
        partial = _read(job, length)
        if isinstance(cause, KeyboardInterrupt) and read is not None and "interrupted" in partial:
            stopped = _errors.Interrupted("stopped early; the best so far is this exception's result")
            stopped.result = read(partial)
            with contextlib.suppress(_errors.FluxoidWarning):
                _errors.warn(_warnings_of(stopped.result, partial))
            raise stopped from None
        raise
    finally:
        meter.close()
    del _running[id(request)]
    reply = _read(job, length)
    if "$error" in reply:
        raise _errors.from_reply(reply)
    if run.progress:
        meter.update(1.0)
        meter.close()
    return reply


def _read(job: Handle, length: int) -> Reply:
    buffer = ctypes.create_string_buffer(max(length, 0))
    if length == FAILED or library().fluxoid_reply(job.number, buffer, length) == FAILED:
        return {"$error": "memory", "message": "there is not enough memory, or no thread left, for this request"}
    reply: Reply = json.loads(buffer.raw, object_hook=_decode)
    return reply


def _encode(item: object) -> object:
    if isinstance(item, Handle):
        return item.number
    if isinstance(item, numpy.ndarray) and item.dtype == float and item.flags.c_contiguous:
        return item.ctypes.data, item.size
    raise TypeError(f"{type(item).__name__} cannot be sent to Fluxoid's core")


def _decode(fields: Reply) -> object:
    if "$handle" in fields:
        return Handle(fields["$handle"])
    if "$table" not in fields:
        return fields
    table = Handle(fields["$table"])
    values = numpy.empty((len(fields["columns"]), fields["rows"]))
    if library().fluxoid_copy(table.number, values.ctypes.data) == FAILED:
        raise MemoryError("the table could not be copied")
    return Columns(fields["columns"], values)
