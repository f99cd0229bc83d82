"""Builds the portable core: the command and Python's entry points, with a trimmed .NET runtime."""

import shutil

from . import notices
from .platforms import ROOT, Platform
from .tools import dotnet

PROJECT = "src/Fluxoid.Portable"
ASSEMBLY = "Fluxoid.Portable"

# What only debuggers, tracers and other collectors load, and the host of a command that is not the one shipped.
UNUSED = ["*mscordaccore*", "*mscordbi*", "*clrgc*", "*traceptprovider*", "createdump*", "*DiaSymReader*", "*clretwrc*",
          "msquic.dll", "aspnetcorev2_inprocess.dll", "*.pdb", "*.xml", "Fluxoid.Cli", "Fluxoid.Cli.*.json"]


def prepare() -> None:
    """Builds what every platform shares, after which `build` can run for several at once."""
    # A restore for one runtime would not match the lock files, which cover them all.
    dotnet("restore", PROJECT)
    dotnet("build", PROJECT, "--no-restore", "--configuration", "Release")


def build(platform: Platform) -> None:
    folder = platform.portable
    dotnet("publish", PROJECT, "--no-restore", "--runtime", platform.runtime, "--output", folder,
           "-p:BuildProjectReferences=false")
    for pattern in UNUSED:
        for path in folder.glob(pattern):
            path.unlink()
    ending = ".exe" if platform.is_windows else ""
    (folder / f"{ASSEMBLY}{ending}").replace(folder / f"fluxoid{ending}")
    shutil.copy(ROOT / "LICENSE", folder)
    notices.write(folder / f"{ASSEMBLY}.deps.json", folder / notices.NAME)
