"""The README's example, the manual's examples and the notebook all run."""

import json
import re
import sys

import nbclient
import nbformat
import pytest


def blocks(path, language="python"):
    return re.findall(rf"^```{language}\n(.*?)^```", path.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def test_readme(root, run_script):
    [example] = blocks(root / "README.md")
    run_script(example)


@pytest.mark.parametrize("page", ["python.md", "nina.md", "devices.md", "driven.md"])
def test_manual(root, run_script, page):
    examples = blocks(root / "docs" / page)
    assert examples
    run_script("\n".join(examples))


@pytest.mark.parametrize("page", ["measurements.md", "paper.md"])
def test_gallery(root, run_script, tmp_path, page):
    path = root / "docs" / "gallery" / page
    for name, text in re.findall(r"cat > (\S+) <<EOF\n(.*?)EOF", "".join(blocks(path, "sh")), re.DOTALL):
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert run_script("\n".join(blocks(path))) == "".join(blocks(path, "text"))
    pictures = re.findall(r"\]\((\S+\.png)\)", path.read_text(encoding="utf-8"))
    assert sorted(each.name for each in tmp_path.glob("*.png")) == pictures


def test_notebook(root, tmp_path, monkeypatch):
    # The default kernel may be another interpreter's, without the package under test.
    kernel = tmp_path / "kernels" / "under-test"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps({
        "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "under test", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(root / "examples" / "snail.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, kernel_name="under-test", resources={"metadata": {"path": tmp_path}}).execute()
    shown = {kind for cell in notebook.cells for output in cell.get("outputs", []) for kind in output.get("data", {})}
    assert {"image/png", "text/html"} <= shown
