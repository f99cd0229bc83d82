"""Builds the cores of some platforms, and has setup.py wrap each in a wheel."""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path

from . import native, notices, portable
from .platforms import Platform, host
from .tools import run

#: Tells setup.py whose cores are built already.
BUILT = "FLUXOID_BUILT_CORES"

# The first with all of pyproject.toml that is used here.
OLDEST_SETUPTOOLS = 64

# Trimming uses one processor, and about a gigabyte.
MOST_AT_ONCE = 4


def build_cores(platforms: list[Platform], for_old_linux: bool = False) -> None:
    portable.prepare()
    if not notices.PAGE.exists():
        _tell("Node.js was not found, so `fluxoid ui` will have no page")
    for platform in platforms:
        shutil.rmtree(platform.folder, ignore_errors=True)
    own = host()
    with ThreadPoolExecutor(min(MOST_AT_ONCE, os.cpu_count() or 1)) as pool:
        builds = [pool.submit(_build_native, own, for_old_linux)] if own in platforms and own.is_linux else []
        builds += [pool.submit(portable.build, platform) for platform in platforms]
        for build in builds:
            build.result()


def _build_native(own: Platform, for_old_linux: bool) -> None:
    if not for_old_linux:
        native.build(own)
    elif sysroot := native.old_sysroot(own):
        native.build(own, sysroot)
    else:
        _tell(f"the wheel for {own.runtime} has only the portable core: to link a native one against an old glibc, "
              "have micromamba with conda-forge in reach, or set FLUXOID_SYSROOT")


def wrap(platform: Platform, folder: Path) -> None:
    # Without the build tools here, pip fetches them.
    offline = ["--no-build-isolation", "--no-index"] if _has_build_tools() else []
    run(sys.executable, "-m", "pip", "wheel", "--disable-pip-version-check", "--no-deps", *offline,
        "--wheel-dir", folder, ".", environment={**os.environ, BUILT: platform.runtime})


def _has_build_tools() -> bool:
    try:
        metadata.version("wheel")
        return int(metadata.version("setuptools").split(".")[0]) >= OLDEST_SETUPTOOLS
    except metadata.PackageNotFoundError:
        return False


def _tell(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)
