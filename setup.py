"""Puts the cores that release/ builds into a wheel: this machine's, unless `./dev wheel` has built another's."""

import os
import shutil
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.errors import PlatformError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1 the command came with wheel.
    from wheel.bdist_wheel import bdist_wheel

sys.path.insert(0, str(Path(__file__).resolve().parent))
from release import native, notices, platforms, wheels  # noqa: E402

BUILT = os.environ.get(wheels.BUILT)
PLATFORM = platforms.PLATFORMS[BUILT] if BUILT else platforms.host()


class BuildWithCores(build_py):
    def run(self):
        try:
            if not BUILT:
                wheels.build_cores([PLATFORM])
        except platforms.BuildError as error:
            raise PlatformError(str(error)) from None
        # Otherwise what an earlier build left, for any platform, would be shipped too.
        shutil.rmtree(self.build_lib, ignore_errors=True)
        super().run()
        shutil.copytree(PLATFORM.folder, Path(self.build_lib, "fluxoid"), dirs_exist_ok=True)


class NativeDistribution(Distribution):
    def has_ext_modules(self):
        return True


class AnyPythonWheel(bdist_wheel):
    def get_tag(self):
        # ctypes loads the cores, so one wheel serves every version of Python.
        return "py3", "none", native.tag(PLATFORM)

    def egg2dist(self, egg_info, dist_info):
        super().egg2dist(egg_info, dist_info)
        # pip also asks for the metadata alone, before any core is built.
        if (PLATFORM.portable / notices.NAME).exists():
            shutil.copy(PLATFORM.portable / notices.NAME, dist_info)


setup(
    version=platforms.VERSION,
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithCores, "bdist_wheel": AnyPythonWheel},
    options={"build": {"build_base": "artifacts/python"}},
)
