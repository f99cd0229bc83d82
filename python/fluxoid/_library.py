"""Loads the native core on first use, and refuses where calling it would crash or hang."""

from __future__ import annotations

import ctypes
import importlib
import os
import sys
from typing import Any, Callable

import numpy

from ._errors import FluxoidError

_BASELINE, _WIDE = "Fluxoid.Native.so", "Fluxoid.Native.avx512.so"
_NUMBER, _POINTER = ctypes.c_int64, ctypes.c_void_p
_SIGNATURES: dict[str, list[Any]] = {
    "start": [_POINTER, _NUMBER],
    "wait": [_NUMBER, _NUMBER, _POINTER],
    "cancel": [_NUMBER],
    "reply": [_NUMBER, _POINTER, _NUMBER],
    "copy": [_NUMBER, _POINTER],
    "release": [_NUMBER],
    "evaluate": [_NUMBER, _NUMBER, _POINTER, _POINTER],
}

_loaded: ctypes.CDLL | None = None
_owner: int | None = None


def library() -> ctypes.CDLL:
    """The core. ctypes releases the GIL during every call into it."""
    global _loaded
    if _owner not in (None, os.getpid()):
        raise FluxoidError(
            "Fluxoid cannot run in a process that was forked after its first use, since its threads do not survive "
            "a fork. Use threads, or start processes with multiprocessing.get_context('spawn'), as in "
            "ProcessPoolExecutor(mp_context=multiprocessing.get_context('spawn'))")
    # No lock, which a fork could leave held: two threads that both load get the same library.
    if _loaded is None:
        _loaded = _load()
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


def _load() -> ctypes.CDLL:
    global _owner
    name = _build_for_processor()
    try:
        core = ctypes.CDLL(os.path.join(os.path.dirname(__file__), name))
    except OSError as error:
        raise FluxoidError(f"Fluxoid's core did not load; install a wheel built for this system ({error})") from None
    for name, arguments in _SIGNATURES.items():
        function = getattr(core, "fluxoid_" + name)
        function.argtypes, function.restype = arguments, _NUMBER
    _owner = os.getpid()
    return core


def _build_for_processor() -> str:
    """The file to load. On a CPU older than it was compiled for, the core would abort the process."""
    import platform  # Slow to import, and not needed before first use.

    if platform.machine() != "x86_64":
        return _BASELINE
    # NumPy has asked the CPU itself, which is right under emulation too, where /proc/cpuinfo is not.
    module = "numpy.core" if numpy.__version__.startswith("1.") else "numpy._core"
    features = getattr(importlib.import_module(module + "._multiarray_umath"), "__cpu_features__", {})
    masked = "NPY_DISABLE_CPU_FEATURES" in os.environ or "NPY_ENABLE_CPU_FEATURES" in os.environ
    missing = [name for name in ("AVX2", "FMA3") if not features.get(name, True)]
    if missing and not masked:
        raise FluxoidError(
            f"Fluxoid needs an x86-64-v3 processor (most since 2015), and this one lacks {' and '.join(missing)}. "
            "In a virtual machine, pass the host's CPU type through")
    return _WIDE if features.get("AVX512_SKX") else _BASELINE
