"""Builds the native core, which only a Linux machine can do, and only for its own kind of processor."""

import contextlib
import os
import re
import shutil
import subprocess
from pathlib import Path

from .platforms import ROOT, BuildError, Platform
from .tools import dotnet, run

PROJECT = "src/Fluxoid.Native"
LIBRARY = "Fluxoid.Native.so"

# Native code cannot pick AVX-512 as it runs, so x86-64 gets a second build and the package picks one.
BUILDS: dict[str, dict[str, list[str]]] = {
    "linux-x64": {LIBRARY: [], "Fluxoid.Native.avx512.so": ["-p:IlcInstructionSet=x86-64-v4"]},
    "linux-arm64": {LIBRARY: []},
}

# conda-forge's copies of an old glibc, to link against.
SYSROOTS = {"linux-x64": "sysroot_linux-64=2.28", "linux-arm64": "sysroot_linux-aarch64=2.28"}


def old_sysroot(platform: Platform) -> Path | None:
    """The folder that FLUXOID_SYSROOT names, or else one that micromamba installs; None without either."""
    if given := os.environ.get("FLUXOID_SYSROOT"):
        return Path(given).resolve()
    prefix = ROOT / "artifacts" / "sysroot"
    if not any(prefix.glob("*/sysroot")) and shutil.which("micromamba"):
        # If conda-forge cannot be reached, the caller says what the wheel then lacks.
        with contextlib.suppress(BuildError):
            run("micromamba", "create", "--yes", "--quiet", "--prefix", prefix, "--override-channels",
                "--channel", "conda-forge", SYSROOTS[platform.runtime])
    return next(prefix.glob("*/sysroot"), None)


def build(platform: Platform, sysroot: Path | None = None) -> None:
    """Follows `portable.prepare`, and writes nothing that other builds read."""
    platform.folder.mkdir(parents=True, exist_ok=True)
    for name, options in BUILDS[platform.runtime].items():
        # With its own folders, no build makes another out of date.
        work = ROOT / "artifacts" / "native" / ("own" if sysroot is None else "old") / name
        linking = [] if sysroot is None else [f"-p:OldSysroot={sysroot}"]
        dotnet("publish", PROJECT, "--no-restore", "--runtime", platform.runtime, "--output", work / "publish",
               "-p:BuildProjectReferences=false", f"-p:NativeIntermediateOutputPath={work}/obj/",
               f"-p:NativeOutputPath={work}/bin/", *options, *linking)
        shutil.copy(work / "publish" / LIBRARY, platform.folder / name)


def tag(platform: Platform) -> str:
    """The platform's tag, raised to the newest glibc that a native core in its folder asks for."""
    if not platform.is_linux:
        return platform.tag
    _, _, oldest, machine = platform.tag.split("_", 3)
    needs = "".join(subprocess.check_output(["readelf", "--version-info", library], text=True)
                    for library in platform.folder.glob("*.so"))
    newest = max(map(int, [oldest, *re.findall(r"GLIBC_2\.(\d+)", needs)]))
    return f"manylinux_2_{newest}_{machine}"
