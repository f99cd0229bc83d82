"""The command that the wheel installs."""

import json
import shutil
import subprocess
import sys
import sysconfig
import urllib.request

import pytest

import fluxoid

SCRIPT = [shutil.which("fluxoid", path=sysconfig.get_path("scripts")) or "fluxoid"]
MODULE = [sys.executable, "-m", "fluxoid"]


@pytest.mark.parametrize("command", [SCRIPT, MODULE], ids=["script", "module"])
def test_it_is_the_same_version_and_gives_its_status(command):
    assert subprocess.check_output([*command, "--version"], text=True).split("+")[0].strip() == fluxoid.__version__
    refused = subprocess.run([*command, "analyze", "no such é.yaml"], capture_output=True, encoding="utf-8")
    assert refused.returncode == 2 and "no such é.yaml" in refused.stderr


def test_it_answers_and_plots(tmp_path):
    subprocess.run([*SCRIPT, "example", "snail", "-o", "my snail.yaml"], cwd=tmp_path, check=True)
    table = subprocess.check_output([*SCRIPT, "sweep", "my snail.yaml", "--over", "phi=0:0.5:3", "-q", "f",
                                     "--format", "json", "--plot", "f.png"], cwd=tmp_path)
    assert [row[1] for row in json.loads(table)["rows"]] == pytest.approx(
        fluxoid.example("snail").evaluate("f", phi=[0, 0.25, 0.5]), rel=1e-12)
    assert (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(sys.platform == "win32", reason="ending the launcher would leave the server running")
def test_it_serves_the_workbench():
    with subprocess.Popen([*SCRIPT, "ui", "--no-browser"], stdout=subprocess.PIPE, text=True) as server:
        try:
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"page.js" in direct.open(server.stdout.readline().strip()).read()
        finally:
            server.terminate()


def test_a_file_that_a_viewer_has_open_is_replaced_and_read(tmp_path):
    """Windows renames nothing over such a file."""
    circuit = tmp_path / "circuit.yaml"
    circuit.write_text("old")
    with circuit.open("r+"):
        subprocess.run([*SCRIPT, "example", "snail", "-o", circuit], check=True)
        assert fluxoid.load(circuit).evaluate("f") == fluxoid.example("snail").evaluate("f")
    assert list(tmp_path.iterdir()) == [circuit]
