import os
import platform
import subprocess
import sys

import pytest

from commands import IS_BUILD_MACHINE, Command, unpack

# Each way to run an archive from Linux on x86-64. Elsewhere only the machine's own archive is run.
EMULATED = ["wine", "arm", "old processor"]


def own_runtime():
    system = {"linux": "linux", "darwin": "osx", "win32": "win"}[sys.platform]
    return f"{system}-{'x64' if platform.machine().lower() in ('x86_64', 'amd64') else 'arm64'}"


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    variables = {"WINEPREFIX": str(tmp_path_factory.mktemp("wine")), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8",
                 "WINEDLLOVERRIDES": "winedbg.exe=d;winemenubuilder.exe=d"}
    # Wine's services outlive the program that starts them, and would hold its pipes open.
    quiet = {"env": {**os.environ, **variables}, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    for words in ["wineserver", "--persistent"], ["wineboot", "--init"], ["wine", "winecfg", "-v", "win10"]:
        subprocess.run(words, check=True, **quiet)
    yield Command(["wine"], variables)
    subprocess.run(["wineserver", "--kill"], **quiet)


@pytest.fixture(scope="session")
def commands(request, tmp_path_factory):
    """The command for a way to run it, unpacked once into a folder with a space and an accent."""
    made = {}

    def program(runtime):
        return unpack(runtime, tmp_path_factory.mktemp("archive") / "Program Filés")

    def make(way):
        if way == "wine":
            return Command(["wine", program("win-x64")], request.getfixturevalue("wine").variables)
        if way == "arm":
            return Command(["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", program("linux-arm64")])
        if way == "old processor":
            return Command(["qemu-x86_64", "-cpu", "Nehalem", program("linux-x64")])
        return Command([program(own_runtime())])

    return lambda way: made.get(way) or made.setdefault(way, make(way))


@pytest.fixture(params=["own", *EMULATED] if IS_BUILD_MACHINE else ["own"])
def anywhere(request, commands):
    return commands(request.param)


@pytest.fixture
def foreign(commands):
    """The Windows command under Wine, or the machine's own where that is not Linux on x86-64."""
    return commands("wine" if IS_BUILD_MACHINE else "own")
