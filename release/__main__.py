"""Leaves wheels in artifacts/wheel, and stand-alone commands in artifacts/archive."""

import argparse
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

from . import archives, wheels
from .platforms import PLATFORMS, ROOT, BuildError, host

WHEELS, ARCHIVES = ROOT / "artifacts" / "wheel", ROOT / "artifacts" / "archive"


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev wheel", description=__doc__)
    parser.add_argument("--all", action="store_true",
                        help=f"build for {', '.join(PLATFORMS)}, and not only for this machine")
    is_release = parser.parse_args().all
    try:
        if is_release and shutil.which("npm") is None:
            raise BuildError("wheels for others need the workbench's page; install Node.js 20 or later with npm")
        platforms = list(PLATFORMS.values()) if is_release else [host()]
        wheels.build_cores(platforms, for_old_linux=is_release)
        for folder in WHEELS, ARCHIVES:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
        # Wheels share one build folder, so they are made one by one, beside the archives.
        with ThreadPoolExecutor(1) as pool:
            archived = [pool.submit(archives.write, platform, ARCHIVES) for platform in platforms]
            for platform in platforms:
                wheels.wrap(platform, WHEELS)
            for archive in archived:
                archive.result()
    except BuildError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    for path in sorted([*WHEELS.iterdir(), *ARCHIVES.iterdir()]):
        print(f"{path.stat().st_size / 1e6:5.1f} MB  {path.relative_to(ROOT)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
