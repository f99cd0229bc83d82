"""Loads a core on first use, and refuses where calling it would hang."""

from __future__ import annotations

import os
import sys
import threading
from typing import Callable

from ._cores import Core, load
from ._errors import FluxoidError

_loaded: Core | None = None
_owner: int | None = None
_loading = threading.Lock()


def library() -> Core:
    """The core. ctypes releases the GIL during every call into it."""
    global _loaded, _owner
    if _owner not in (None, os.getpid()):
        raise FluxoidError(
            "Fluxoid cannot run in a process that was forked after its first use, since its threads do not survive "
            "a fork. Use threads, or start processes with multiprocessing.get_context('spawn'), as in "
            "ProcessPoolExecutor(mp_context=multiprocessing.get_context('spawn'))")
    if _loaded is None:
        # Set first, so that a child which inherits the lock while it is held is refused above.
        _owner = os.getpid()
        with _loading:
            _loaded = _loaded or load()
    return _loaded


class Handle:
    """Keeps an object alive in the core."""

    __slots__ = ("number",)

    def __init__(self, number: int) -> None:
        self.number = number

    def __del__(self, finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        # At exit this module's names may already be gone, which is why the test comes in as a default.
        if not finalizing() and _loaded is not None and _owner == os.getpid():
            _loaded.fluxoid_release(self.number)
