"""A request that runs on a thread of the core, and the JSON that goes to it and comes back."""

from __future__ import annotations

import ctypes
import json
import threading
from typing import Any, NamedTuple, TypeAlias

import numpy

from ._errors import InputError
from ._library import Handle, library
from ._values import Array

Reply: TypeAlias = dict[str, Any]

_FAILED = -1


class Columns(NamedTuple):
    """A table in a reply: each column's name and unit, and a row of `values` for each."""

    headings: list[tuple[str, str]]
    values: Array


class Job:
    """A request under way. The core writes into the request's arrays, so they are held until its reply is read."""

    def __init__(self, request: Reply) -> None:
        try:
            text = json.dumps(request, default=_encode, ensure_ascii=False).encode()
        except UnicodeEncodeError as error:
            raise InputError(f"the input is not valid Unicode: {error.reason}") from None
        self._core = library()
        self._request = request
        self._share = ctypes.c_double()
        self._reply: Reply | None = None
        self._reading = threading.Lock()
        _unread.add(self)
        self._handle = Handle(self._core.fluxoid_start(text, len(text)))

    @property
    def share(self) -> float:
        """How much was done at the last `wait`."""
        return self._share.value

    def wait(self, milliseconds: int) -> bool:
        """Whether the job ended within this time. Python cannot take Ctrl-C meanwhile."""
        return bool(self._core.fluxoid_wait(self._handle.number, milliseconds, ctypes.byref(self._share)))

    def cancel(self) -> None:
        """Asks the core to stop, which it does at its next check. Its reply need not be waited for."""
        self._core.fluxoid_cancel(self._handle.number)
        _cancelled.add(self)

    def reply(self) -> Reply:
        """The reply, once the job has ended."""
        with self._reading:
            if self._reply is None:
                self._reply = read_reply(self._handle)
        _unread.discard(self)
        _cancelled.discard(self)
        return self._reply


_unread: set[Job] = set()
_cancelled: set[Job] = set()


def clear_cancelled() -> None:
    """Reads the replies that nobody waited for, since that is what frees their arrays and the objects in them."""
    for job in list(_cancelled):
        if job.wait(0):
            job.reply()


def read_reply(job: Handle) -> Reply:
    """The reply of a job that has ended. Read it only once: each reading owns the objects that it names."""
    core = library()
    length = core.fluxoid_wait(job.number, 0, ctypes.byref(ctypes.c_double()))
    buffer = ctypes.create_string_buffer(max(length, 0))
    if length == _FAILED or core.fluxoid_reply(job.number, buffer, length) == _FAILED:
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
    if library().fluxoid_copy(table.number, values.ctypes.data) == _FAILED:
        raise MemoryError("the table could not be copied")
    return Columns(fields["columns"], values)
