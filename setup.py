"""Builds the C# core as a native library, and puts it in a wheel for this platform."""

import platform
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.errors import PlatformError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1 the command came with wheel.
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
PROJECT = "src/Fluxoid.Native"
LIBRARY = "Fluxoid.Native.so"
# Native code cannot pick AVX-512 as it runs, so x86-64 gets a second build and the package picks one.
BUILDS = {"linux-x64": {LIBRARY: [], "Fluxoid.Native.avx512.so": ["-p:IlcInstructionSet=x86-64-v4"]},
          "linux-arm64": {LIBRARY: []}}


def runtime():
    """.NET's name for this platform."""
    machine = {"x86_64": "x64", "aarch64": "arm64"}.get(platform.machine())
    if sys.platform != "linux" or machine is None:
        raise PlatformError("Fluxoid's Python package builds on Linux (WSL too), on x86-64 and arm64")
    return f"linux-{machine}"


def dotnet(*words):
    subprocess.run(["dotnet", *words, "--disable-build-servers"], cwd=ROOT, check=True)


class BuildWithCore(build_py):
    def run(self):
        if shutil.which("dotnet") is None:
            raise PlatformError("building Fluxoid from source needs the .NET 10 SDK on the PATH; or install a wheel")
        output = ROOT / "artifacts" / "native"
        # A restore for one runtime would not match the lock files, which cover them all.
        dotnet("restore", PROJECT)
        # Otherwise a module that was deleted since the last build would still be shipped.
        shutil.rmtree(Path(self.build_lib, "fluxoid"), ignore_errors=True)
        super().run()
        for name, options in BUILDS[runtime()].items():
            dotnet("publish", PROJECT, "--no-restore", "-r", runtime(), "-o", output, *options)
            shutil.copy(output / LIBRARY, Path(self.build_lib, "fluxoid", name))


class NativeDistribution(Distribution):
    def has_ext_modules(self):
        return True


class AnyPythonWheel(bdist_wheel):
    def get_tag(self):
        # ctypes loads the library, so one wheel serves every version of Python.
        return "py3", "none", super().get_tag()[2]


setup(
    version=ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version"),
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithCore, "bdist_wheel": AnyPythonWheel},
    options={"build": {"build_base": "artifacts/python"}},
)
