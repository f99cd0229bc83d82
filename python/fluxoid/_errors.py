"""What Fluxoid raises and warns with."""

from __future__ import annotations

import functools
import sys
import warnings
from types import FrameType
from typing import Any, Callable, NamedTuple, Sequence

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

    #: "input", "unproved", "degenerate", "no_value", "approximation", "method", "study" or "stability".
    #: More may be added.
    kind: str | None = None
    #: The quantity that it concerns, such as "cross_kerr(1, 2)"; None if it concerns the whole result.
    quantity: str | None = None


class Notice(NamedTuple):
    """A warning on its way to the user, perhaps from another process."""

    sentence: str
    kind: str | None = None
    quantity: str | None = None


def notices(reply: dict[str, Any]) -> list[Notice]:
    """A reply's warnings, each with its kind and quantity."""
    typed = {fields[0]: Notice(*fields) for fields in reply.get("warning_types", ())}
    return [typed.get(sentence, Notice(sentence)) for sentence in reply.get("warnings", ())]


def sentences(found: Sequence[Notice]) -> tuple[str, ...]:
    """Warnings as a result keeps them."""
    return tuple(each.sentence for each in found)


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


def warn(found: Sequence[Notice]) -> None:
    """Issues warnings against the user's own line, however deep in the package they arise.

    By default Python shows a sentence once for each line, which in a loop would hide it for every circuit but the
    first. So no registry of those already shown is passed. The user's filters apply as ever.
    """
    if not found:
        return
    caller = _users_frame()
    raised: list[Notice] = []
    for notice in found:
        try:
            warnings.warn_explicit(_as_warning(notice), FluxoidWarning, caller.f_code.co_filename, caller.f_lineno,
                                   module=caller.f_globals.get("__name__", "<string>"), registry=None)
        except FluxoidWarning:
            raised.append(notice)
    # Where a filter turns warnings into errors, the first must not hide the others.
    if raised:
        raise _as_warning(_joined(raised))


def _as_warning(notice: Notice) -> FluxoidWarning:
    warning = FluxoidWarning(notice.sentence)
    warning.kind, warning.quantity = notice.kind, notice.quantity
    return warning


def _joined(found: Sequence[Notice]) -> Notice:
    """Several warnings as one, which has a kind or a quantity only if they all share it."""
    kind = _shared({each.kind for each in found})
    quantity = _shared({each.quantity for each in found})
    return Notice("\n".join(sentences(found)), kind, quantity)


def _shared(values: set[str | None]) -> str | None:
    return values.pop() if len(values) == 1 else None


def _users_frame() -> FrameType:
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "fluxoid":
        frame = frame.f_back
    return frame
