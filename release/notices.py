"""Gathers the licences of everything that a build holds, from the packages that it was made of.

    python -m release.notices DEPS.json OUTPUT
"""

import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

from .platforms import ROOT, BuildError
from .tools import run

NAME = "THIRD-PARTY-NOTICES.txt"
PAGE = ROOT / "artifacts" / "page" / "licenses.txt"
FONT = ROOT / "src" / "Fluxoid.Cli" / "Plots" / "Font" / "LICENSE-DejaVu.txt"
LICENCE_FILE = re.compile(r"licen[cs]e|third-?party-?notices", re.IGNORECASE)
RULE = "=" * 80


def write(manifest: Path, target: Path) -> None:
    """`manifest` is a build's deps.json. A text that several packages share is given once."""
    packages = Path(run("dotnet", "nuget", "locals", "global-packages", "--list").strip().split(": ", 1)[1])
    owners = {_read(FONT): ["The DejaVu Sans font"]}
    if PAGE.exists():
        owners[_read(PAGE)] = ["The workbench's page"]
    for key, library in json.loads(_read(manifest))["libraries"].items():
        if library["type"] not in ("package", "runtimepack"):
            continue
        name = key.removeprefix("runtimepack.")
        for text in _licences(packages / name.lower()):
            owners.setdefault(text, []).append(name.replace("/", " "))
    sections = ["\n".join([RULE, *names, RULE, "", text, ""]) for text, names in owners.items()]
    target.write_text("\n".join(["Fluxoid includes the following, each under its own terms.\n", *sections]),
                      encoding="utf-8", newline="\n")


def _licences(package: Path) -> list[str]:
    """Its own files; or, for one that only names the MIT licence, that text with its copyright."""
    files = sorted(path for path in package.iterdir() if path.is_file() and LICENCE_FILE.match(path.name))
    texts = [_read(path) for path in files]
    if any(path.name.lower().startswith("licen") for path in files):
        return texts
    metadata = ElementTree.parse(next(package.glob("*.nuspec")))
    if metadata.findtext(".//{*}license") != "MIT":
        raise BuildError(f"{package.parent.name} has no licence file to pass on, and is not under the MIT licence")
    holder = metadata.findtext(".//{*}copyright") or f"Copyright (c) {metadata.findtext('.//{*}authors')}"
    terms = _read(ROOT / "LICENSE")
    return [f"MIT License\n\n{holder}\n\n{terms[terms.index('Permission is'):]}", *texts]


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8-sig", errors="replace").strip()


if __name__ == "__main__":
    write(Path(sys.argv[1]), Path(sys.argv[2]))
