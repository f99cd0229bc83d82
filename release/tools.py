"""Runs the programs that a build needs."""

import shutil
import subprocess
from pathlib import Path

from .platforms import ROOT, BuildError


def run(*words: str | Path, environment: dict[str, str] | None = None) -> str:
    """A program's output, which is shown only if it fails."""
    done = subprocess.run(words, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          encoding="utf-8", errors="replace")
    if done.returncode != 0:
        raise BuildError(f"{' '.join(map(str, words))} failed:\n{done.stdout}")
    return done.stdout


def dotnet(*words: str | Path) -> str:
    if shutil.which("dotnet") is None:
        raise BuildError("building Fluxoid from source needs the .NET 10 SDK on the PATH; or install a wheel")
    return run("dotnet", *words, "--disable-build-servers")
