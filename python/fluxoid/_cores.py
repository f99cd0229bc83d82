"""Picks the core: the native one where it runs, and else the portable one. Both are built from the same C#."""

from __future__ import annotations

import ctypes
import importlib
import os
from typing import Any, Callable

import numpy

from ._errors import FluxoidError

_CHOICE = "FLUXOID_CORE"
_BASELINE, _WIDE = "Fluxoid.Native.so", "Fluxoid.Native.avx512.so"
_NUMBER, _POINTER = ctypes.c_int64, ctypes.c_void_p


class Core:
    """The entry points of Exports.cs."""

    def __init__(self, name: str, address_of: Callable[[str], int]) -> None:
        def entry(function: str, *arguments: Any) -> Callable[..., int]:
            return ctypes.CFUNCTYPE(_NUMBER, *arguments)(address_of(function))

        self.name = name
        self.fluxoid_start = entry("start", _POINTER, _NUMBER)
        self.fluxoid_wait = entry("wait", _NUMBER, _NUMBER, _POINTER)
        self.fluxoid_cancel = entry("cancel", _NUMBER)
        self.fluxoid_reply = entry("reply", _NUMBER, _POINTER, _NUMBER)
        self.fluxoid_copy = entry("copy", _NUMBER, _POINTER)
        self.fluxoid_release = entry("release", _NUMBER)
        self.fluxoid_evaluate = entry("evaluate", _NUMBER, _NUMBER, _POINTER, _POINTER)


def load() -> Core:
    choice = os.environ.get(_CHOICE, "").lower()
    if choice not in ("", "native", "portable"):
        raise FluxoidError(f"{_CHOICE} is '{choice}'; set it to native or portable, or leave it unset")
    if choice != "portable":
        try:
            return _native()
        except OSError as error:
            if choice == "native":
                raise FluxoidError(f"the native core cannot run here: {error}; unset {_CHOICE}") from None
    from . import _hosting  # Not needed where the native core runs.

    try:
        return Core("portable", _hosting.start())
    except OSError as error:
        raise FluxoidError(f"Fluxoid's core did not load; install a wheel built for this system ({error})") from None


def _native() -> Core:
    folder = os.path.dirname(__file__)
    if not os.path.exists(os.path.join(folder, _BASELINE)):
        raise OSError("this wheel has none")
    name = _build_for_processor()
    library = ctypes.CDLL(os.path.join(folder, name))
    return Core(name, lambda function: ctypes.cast(library["fluxoid_" + function], _POINTER).value or 0)


def _build_for_processor() -> str:
    """The file to load. On a CPU older than it was compiled for, the native core would abort the process."""
    if os.uname().machine != "x86_64":
        return _BASELINE
    # NumPy has asked the CPU itself, which is right under emulation too, where /proc/cpuinfo is not.
    module = "numpy.core" if numpy.__version__.startswith("1.") else "numpy._core"
    try:
        features = importlib.import_module(module + "._multiarray_umath").__cpu_features__
    except (ImportError, AttributeError):
        raise OSError("this NumPy does not tell the processor's features") from None
    missing = [name for name in ("AVX2", "FMA3") if not features.get(name)]
    if missing:
        raise OSError(f"the processor lacks {' and '.join(missing)}")
    return _WIDE if features.get("AVX512_SKX") else _BASELINE
