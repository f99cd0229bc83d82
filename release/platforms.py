"""The systems that Fluxoid is built for."""

import platform
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
VERSION = ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version", "")


class BuildError(Exception):
    """A build cannot go on, for a reason that its user can mend."""


@dataclass(frozen=True)
class Platform:
    #: .NET's name for it.
    runtime: str
    #: The wheel's tag, by what the portable core's binaries need.
    tag: str

    @property
    def is_linux(self) -> bool:
        return self.runtime.startswith("linux")

    @property
    def is_windows(self) -> bool:
        return self.runtime.startswith("win")

    @property
    def folder(self) -> Path:
        """Holds the files that go into its wheel beside the Python modules."""
        return ROOT / "artifacts" / "cores" / self.runtime

    @property
    def portable(self) -> Path:
        return self.folder / "_portable"


PLATFORMS = {each.runtime: each for each in [
    Platform("linux-x64", "manylinux_2_27_x86_64"),
    Platform("linux-arm64", "manylinux_2_27_aarch64"),
    Platform("osx-arm64", "macosx_12_0_arm64"),
    Platform("osx-x64", "macosx_12_0_x86_64"),
    Platform("win-x64", "win_amd64"),
]}


def host() -> Platform:
    system = {"linux": "linux", "darwin": "osx", "win32": "win"}.get(sys.platform)
    machine = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}.get(platform.machine().lower())
    if f"{system}-{machine}" not in PLATFORMS:
        raise BuildError(f"Fluxoid is not built for {sys.platform} on {platform.machine()}; "
                         f"it is for {', '.join(PLATFORMS)}")
    return PLATFORMS[f"{system}-{machine}"]
