"""The Windows and Arm wheels in those systems' own Pythons, and the Linux one on an old glibc.

conda-forge supplies them, so these tests need micromamba.
"""

import os
import re
import shutil
import subprocess

import pytest

from commands import IS_BUILD_MACHINE, ROOT, Command

pytestmark = pytest.mark.skipif(not (IS_BUILD_MACHINE and shutil.which("micromamba")), reason="needs micromamba")

[README_EXAMPLE] = re.findall(r"^```python\n(.*?)^```", (ROOT / "README.md").read_text("utf-8"), re.M | re.S)
ANSWER = README_EXAMPLE + 'print(fluxoid._library.library().name, fluxoid.devices.transmon(EJ=8, EC=1).evaluate("u2"))'


def wheel(ending):
    [path] = (ROOT / "artifacts" / "wheel").glob(f"*{ending}.whl")
    return path


def environment(folder, system, *packages):
    made = subprocess.run(["micromamba", "create", "--yes", "--quiet", "--prefix", folder, "--platform", system,
                           "--override-channels", "--channel", "conda-forge", "numpy", *packages],
                          env={**os.environ, "CONDA_OVERRIDE_WIN": "10"}, capture_output=True, text=True)
    if made.returncode != 0:
        pytest.skip(f"conda-forge gave no Python for {system}: {made.stderr}")
    return folder


def test_windows(wine, tmp_path):
    # From 3.12 on, Python makes a call that Wine 8 lacks.
    home = environment(tmp_path / "Zoé Python", "win-64", "python=3.11", "pip", "pytest")
    python = Command(["wine", home / "python.exe"], {
        **wine.variables, "WINEPATH": f"Z:{home}/Library/bin", "PYTHONPATH": f"Z:{home}/lib/python3.11/site-packages",
        "PYTHONIOENCODING": "utf-8",
        # NumPy needs functions that Wine's own C library lacks.
        "WINEDLLOVERRIDES": wine.variables["WINEDLLOVERRIDES"] + ";ucrtbase=n,b"})
    python.run("-m", "pip", "install", "--no-index", "--no-deps", f"Z:{wheel('win_amd64')}")
    assert python.run("-c", ANSWER)[0].split() == ["portable", "8.0"]
    tests = [f"Z:{ROOT}/python/tests/test_{name}.py" for name in ("command", "cores", "processes", "interrupts")]
    python.run("-m", "pytest", "-p", "no:cacheprovider", *tests, cwd=tmp_path)


def test_arm(tmp_path):
    home = environment(tmp_path / "python", "linux-aarch64", "python=3.13")
    shutil.unpack_archive(wheel("aarch64"), tmp_path / "site", "zip")
    python = Command(["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", home / "bin" / "python"],
                     {"PYTHONPATH": str(tmp_path / "site")})
    assert python.run("-c", ANSWER)[0].split() == ["portable", "8.0"]


def test_glibc_2_28(tmp_path):
    home = environment(tmp_path / "python", "linux-64", "python=3.10", "sysroot_linux-64=2.28")
    shutil.unpack_archive(wheel("linux*x86_64"), tmp_path / "site", "zip")
    [old] = home.glob("*/sysroot/lib64")
    words = [old / "ld-linux-x86-64.so.2", "--library-path", f"{old}:{home / 'lib'}", home / "bin" / "python"]
    script = ANSWER + "; import os; print(os.confstr('CS_GNU_LIBC_VERSION'))"
    for core, name in ("native", "Fluxoid.Native"), ("portable", "portable"):
        python = Command(words, {"PYTHONPATH": str(tmp_path / "site"), "FLUXOID_CORE": core})
        loaded, u2, _, glibc = python.run("-c", script)[0].split()
        assert (loaded[:len(name)], u2, glibc) == (name, "8.0", "2.28")
