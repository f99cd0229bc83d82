"""Shows how far a long call has come."""

from __future__ import annotations

import sys
import time
from typing import Callable, TypeAlias

Progress: TypeAlias = bool | Callable[[float], object] | None

_QUIET_SECONDS = 1.0
_WIDTH = 30


class Meter:
    """Passes the share done to the user's function, or draws a bar on standard error."""

    def __init__(self, progress: Progress) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError("progress must be True, False or a function of the share done")
        self._progress = progress
        self._start = time.monotonic()
        self._drawn = ""

    def update(self, share: float) -> None:
        if callable(self._progress):
            self._progress(share)
            return
        seconds = time.monotonic() - self._start
        if self._progress or (self._progress is None and seconds > _QUIET_SECONDS and _watched()):
            line = f"fluxoid [{'#' * int(share * _WIDTH):<{_WIDTH}}] {share:4.0%} {seconds:.0f} s"
            if line != self._drawn:
                print("\r" + line, end="", file=sys.stderr, flush=True)
                self._drawn = line

    def close(self) -> None:
        if self._drawn:
            print("\r" + " " * len(self._drawn) + "\r", end="", file=sys.stderr, flush=True)


def _watched() -> bool:
    """Whether standard error is a terminal or a notebook, and not a log."""
    return sys.stderr is not None and (type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty())
