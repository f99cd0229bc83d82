"""Sends a request to the core and waits for its reply, with progress and Ctrl-C."""

from __future__ import annotations

import contextlib
import functools
from typing import Any, Callable, Iterable, NamedTuple, TypeVar

from . import _errors, _values
from ._jobs import Job, Reply, clear_cancelled
from ._progress import Meter, Progress

T = TypeVar("T")

# How long Ctrl-C and the progress bar can be kept waiting.
_POLL_MILLISECONDS = 50
# How long a cancelled job is waited for. Most end at once; a step that cannot be cut short is left to run out.
_GRACE_MILLISECONDS = 500
_KEEP_THEIR_BEST = ("design", "fit", "tolerance")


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


def call(op: str, run: Run = Run(), /, **request: Any) -> Reply:
    """The reply to a request, with any warnings in it issued. Handles and arrays can be anywhere in the request."""
    reply = _exchange(op, run, request, None)
    _errors.warn(_errors.notices(reply))
    return reply


def call_for_part(op: str, run: Run, /, **request: Any) -> Reply:
    """As `call`, for work that may run in another process. The caller must hand the warnings on with the numbers."""
    return _exchange(op, run, request, None)


def study(op: str, run: Run, read: Callable[[Reply], T], /, **request: Any) -> T:
    """The result of a request, with its warnings issued. On Ctrl-C a partial result goes with the exception."""
    reply = _exchange(op, run, request, read)
    result = read(reply)
    _errors.warn(_errors.notices(reply))
    return result


def add_warnings(reply: Reply, found: Iterable[_errors.Notice]) -> None:
    """Adds warnings that arose in reading a reply, so that they are issued with its own."""
    for notice in found:
        if notice.sentence not in reply["warnings"]:
            reply["warnings"].append(notice.sentence)
            reply.setdefault("warning_types", []).append(notice)


def _exchange(op: str, run: Run, request: Reply, read: Callable[[Reply], object] | None) -> Reply:
    meter = Meter(run.progress)
    clear_cancelled()
    job = Job({"op": op, **run.fields(), **request})
    try:
        while not job.wait(_POLL_MILLISECONDS):
            meter.update(job.share)
    except BaseException as cause:
        job.cancel()
        ended = job.wait(_GRACE_MILLISECONDS)
        if isinstance(cause, KeyboardInterrupt) and read is not None and op in _KEEP_THEIR_BEST:
            stopped = _errors.Interrupted("stopped early; the best so far is this exception's result")
            stopped._collect = functools.partial(_best_so_far, job, read)
            if not ended or stopped.result is not None:
                raise stopped from None
        clear_cancelled()
        raise
    finally:
        meter.close()
    reply = job.reply()
    if "$error" in reply:
        raise _errors.from_reply(reply)
    if run.progress:
        meter.update(1.0)
        meter.close()
    return reply


def _best_so_far(job: Job, read: Callable[[Reply], object]) -> object:
    """The result of a cancelled job, once it has ended; None if it had got nowhere."""
    while not job.wait(_POLL_MILLISECONDS):
        pass
    reply = job.reply()
    if "$error" in reply:
        return None
    result = read(reply)
    # A warning that is made an error must not take the place of Ctrl-C. The result keeps it.
    with contextlib.suppress(_errors.FluxoidWarning):
        _errors.warn(_errors.notices(reply))
    return result
