"""Files, plots, streams and the workbench, as each system handles them."""

import json
import os
import shutil

import pytest

from commands import LONGEST_SECONDS, ROOT

SWEEP = ["--over", "phi=0:0.5:11", "-q", "f"]


@pytest.fixture
def snail(tmp_path):
    folder = tmp_path / "Mes données Φ"
    folder.mkdir()
    return shutil.copy(ROOT / "examples" / "snail.yaml", folder / "é snail.yaml")


def test_a_table_and_a_plot_replace_files_with_spaces_and_accents(anywhere, snail):
    table, plot = snail.with_name("résultat 1.csv"), snail.with_name("tracé 1.png")
    table.write_text("old")
    anywhere.run("sweep", snail.name, *SWEEP, "-o", table.name, "--plot", plot, cwd=snail.parent)
    assert table.read_bytes().startswith(b"phi [Phi0],f [GHz]\n0,")
    assert plot.read_bytes().startswith(b"\x89PNG") and plot.stat().st_size > 10_000
    assert sorted(snail.parent.iterdir()) == sorted([snail, table, plot])


def test_the_workbench_saves_a_file(anywhere, snail):
    with anywhere.workbench(snail) as ask:
        assert "page.js" in ask("/")
        opened = json.loads(ask("/api/file"))
        ask("/api/file", "PUT", {**opened, "text": opened["text"] + "# Φ\n"})
    assert snail.read_bytes().endswith("# Φ\n".encode())


def test_text_is_utf8_whatever_the_code_page(foreign, snail):
    assert "a†" in foreign.run("quantities")[0]
    assert "Φ.yaml" in foreign.run("analyze", "Φ.yaml", status=2)[1]


def test_a_file_from_notepad_gives_the_same_table(foreign, snail):
    clean = foreign.run("sweep", snail, *SWEEP)[0]
    snail.write_bytes(snail.read_bytes().decode().replace("\n", "\r\n").encode("utf-16"))
    assert foreign.run("sweep", snail, *SWEEP)[0] == clean


def test_the_input_is_not_overwritten_under_another_case(foreign, snail):
    if foreign.words[0] == "wine" or snail.with_name("É SNAIL.yaml").exists():
        assert "is an input" in foreign.run("sweep", snail, *SWEEP, "-o", snail.with_name("É SNAIL.yaml"), status=2)[1]
    else:
        pytest.skip("names differ by case here")


def test_the_null_device_takes_a_table(foreign, snail):
    null = "NUL" if foreign.words[0] == "wine" else os.devnull
    assert foreign.run("sweep", snail, *SWEEP, "-o", null, cwd=snail.parent)[0] == ""
    assert list(snail.parent.iterdir()) == [snail]


def test_a_sweep_ends_when_its_reader_does(foreign, snail):
    with foreign.start("sweep", snail, "--over", "phi=0:1:1000000000", "-q", "f") as sweep:
        try:
            assert sweep.stdout.readline().startswith(b"phi")
            sweep.stdout.close()
            assert sweep.wait(LONGEST_SECONDS) == 0
        finally:
            sweep.kill()
