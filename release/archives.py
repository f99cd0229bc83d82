"""Packs the portable core as a stand-alone command."""

import tarfile
import zipfile
from pathlib import Path

from .platforms import VERSION, Platform

# The last three levels take four times as long, to save under 1%.
COMPRESSION = 6


def write(platform: Platform, folder: Path) -> None:
    name = f"fluxoid-{VERSION}-{platform.runtime}"
    if platform.is_windows:
        with zipfile.ZipFile(folder / f"{name}.zip", "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in sorted(platform.portable.iterdir()):
                archive.write(path, f"{name}/{path.name}")
    else:
        with tarfile.open(folder / f"{name}.tar.gz", "w:gz", compresslevel=COMPRESSION) as tar:
            tar.add(platform.portable, name, filter=_without_owner)


def _without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member
