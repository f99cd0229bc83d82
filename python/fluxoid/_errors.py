"""What Fluxoid raises and warns with."""

from __future__ import annotations

import functools
import sys
import warnings
from types import FrameType
from typing import Any, Callable, Sequence

# The file name given to a circuit that was never text, whose line numbers would mean nothing to its author.
NO_FILE = "<code>"


class FluxoidError(Exception):
    """The base of Fluxoid's errors."""


class InputError(FluxoidError, ValueError):
    """A file, expression, value or option is wrong. `file` and `line` say where, if it is in a file."""

    file: str | None = None
    line: int | None = None


class NoAnswerError(FluxoidError, RuntimeError):
    """The question has no answer: a method does not apply or did not converge."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a design, fit or tolerance run. `result` is the best so far."""

    _collect: Callable[[], Any] | None = None

    @functools.cached_property
    def result(self) -> Any:
        """Waits for the core if it is still finishing a step. None if it had no result yet."""
        found = None if self._collect is None else self._collect()
        self._collect = None
        return found


class FluxoidWarning(UserWarning):
    """Something to know before trusting the numbers."""


def from_reply(reply: dict[str, Any]) -> Exception:
    """The exception for a failure that the core reports."""
    kind, message = reply["$error"], reply["message"]
    if kind == "input":
        if reply["file"] == NO_FILE:
            return InputError(reply["cause"])
        error = InputError(message)
        error.file, error.line = reply["file"], reply["line"] or None
        return error
    if kind == "no answer":
        return NoAnswerError(message)
    if kind == "memory":
        return MemoryError(message)
    return FluxoidError(f"this is a fault in Fluxoid; please report it with your input.\n{message}")


def warn(messages: Sequence[str]) -> None:
    """Issues warnings against the user's own line, however deep in the package they arise.

    By default Python shows a sentence once for each line, which in a loop would hide it for every circuit but the
    first. So no registry of those already shown is passed. The user's filters apply as ever.
    """
    if not messages:
        return
    caller = _users_frame()
    raised: list[FluxoidWarning] = []
    for message in messages:
        try:
            warnings.warn_explicit(message, FluxoidWarning, caller.f_code.co_filename, caller.f_lineno,
                                   module=caller.f_globals.get("__name__", "<string>"), registry=None)
        except FluxoidWarning as error:
            raised.append(error)
    # Where a filter turns warnings into errors, the first must not hide the others.
    if raised:
        raise FluxoidWarning("\n".join(map(str, raised)))


def _users_frame() -> FrameType:
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "fluxoid":
        frame = frame.f_back
    return frame
