"""Starts the .NET runtime of the portable core inside this process, through its hosting API (coreclrhost.h)."""

from __future__ import annotations

import contextlib
import ctypes
import json
import os
import signal
import sys
from typing import Callable, Iterator

from _fluxoid_command import COMMAND, PORTABLE

_RUNTIME = {"win32": "coreclr.dll", "darwin": "libcoreclr.dylib"}.get(sys.platform, "libcoreclr.so")
_SETTINGS = "Fluxoid.Portable.runtimeconfig.json"
_ASSEMBLY, _TYPE = b"Fluxoid.Native", b"Fluxoid.Native.Exports"

# Python never shuts the runtime down, so its debugger's pipes would be left in the temporary folder.
_DIAGNOSTICS = "DOTNET_EnableDiagnostics"

# More than a struct sigaction takes on any system.
_SIGACTION_BYTES = 512


def start() -> Callable[[str], int]:
    """Returns a function that gives an entry point's address. A process can do this only once."""
    runtime = ctypes.CDLL(os.path.join(PORTABLE, _RUNTIME))
    properties = _properties()
    strings = ctypes.c_char_p * len(properties)
    keys, values = (strings(*map(os.fsencode, texts)) for texts in (properties, properties.values()))
    host, domain = ctypes.c_void_p(), ctypes.c_uint()
    with _without_diagnostics(), _keeping_signals():
        _check(runtime.coreclr_initialize(os.fsencode(COMMAND), b"fluxoid", len(properties), keys, values,
                                          ctypes.byref(host), ctypes.byref(domain)))

    def address_of(function: str) -> int:
        address = ctypes.c_void_p()
        method = function.capitalize().encode()
        _check(runtime.coreclr_create_delegate(host, domain, _ASSEMBLY, _TYPE, method, ctypes.byref(address)))
        return address.value or 0

    return address_of


def _properties() -> dict[str, str]:
    """What the command's own host would pass."""
    if os.pathsep in PORTABLE:
        raise OSError(f"the .NET runtime cannot start in a folder with '{os.pathsep}' in its path")
    with open(os.path.join(PORTABLE, _SETTINGS), encoding="utf-8") as file:
        settings = json.load(file)["runtimeOptions"]["configProperties"]
    assemblies = (os.path.join(PORTABLE, name) for name in os.listdir(PORTABLE) if name.endswith(".dll"))
    return {
        **{key: value if isinstance(value, str) else json.dumps(value) for key, value in settings.items()},
        "TRUSTED_PLATFORM_ASSEMBLIES": os.pathsep.join(assemblies),
        "NATIVE_DLL_SEARCH_DIRECTORIES": PORTABLE + os.sep,
        "APP_CONTEXT_BASE_DIRECTORY": PORTABLE + os.sep,
    }


def _check(status: int) -> None:
    if status < 0:
        raise OSError(f"the .NET runtime gave the error {status & 0xFFFFFFFF:#x}")


@contextlib.contextmanager
def _without_diagnostics() -> Iterator[None]:
    is_chosen = _DIAGNOSTICS in os.environ
    os.environ.setdefault(_DIAGNOSTICS, "0")
    try:
        yield
    finally:
        if not is_chosen:
            del os.environ[_DIAGNOSTICS]


@contextlib.contextmanager
def _keeping_signals() -> Iterator[None]:
    """The runtime takes the signals that end a process. Unlike signal.signal, this puts them back from any thread."""
    if sys.platform == "win32":
        yield
        return
    sigaction = ctypes.CDLL(None).sigaction
    saved = {number: ctypes.create_string_buffer(_SIGACTION_BYTES)
             for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM)}
    for number, action in saved.items():
        sigaction(number, None, action)
    try:
        yield
    finally:
        for number, action in saved.items():
            sigaction(number, action, None)
