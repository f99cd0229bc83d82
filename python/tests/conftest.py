import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import fluxoid

os.environ["MPLBACKEND"] = "Agg"


def pytest_collection_modifyitems(items):
    # A warning that no test asked for is a fault.
    for item in items:
        item.add_marker(pytest.mark.filterwarnings("error::fluxoid.FluxoidWarning"), append=False)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def snail():
    return fluxoid.devices.snail(Ic="2 uA", alpha=0.1, C="1 pF", phi=0.35)


@pytest.fixture
def squid():
    """Hysteretic round half a flux quantum."""
    return fluxoid.devices.rf_squid(Ic="1.5 uA", L="400 pH", C="1 pF", phi=0.48)


@pytest.fixture
def run_script(tmp_path):
    """Runs Python in an empty folder and returns what it printed. The timeout only turns a hang into a failure."""
    def run(code):
        (tmp_path / "script.py").write_text(textwrap.dedent(code), encoding="utf-8")
        done = subprocess.run([sys.executable, "-X", "utf8", "script.py"], cwd=tmp_path, capture_output=True,
                              encoding="utf-8", timeout=600)
        assert done.returncode == 0, done.stderr
        return done.stdout
    return run
