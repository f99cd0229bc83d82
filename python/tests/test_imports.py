"""The package's modules import one another in one direction only."""

import ast
import graphlib
from pathlib import Path

import pytest

import fluxoid


def imported(source, modules):
    """The package's modules that a source names in any import, inside functions and for type checkers too."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            paths = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = ".".join(filter(None, ["fluxoid" if node.level else None, node.module]))
            paths = [f"{origin}.{alias.name}" for alias in node.names]
        else:
            continue
        for path in paths:
            package, _, rest = path.partition(".")
            module = rest.partition(".")[0]
            if package == "fluxoid":
                found.add(module if module in modules else "__init__")
    return found


def test_there_is_no_import_cycle():
    sources = {path.stem: path.read_text(encoding="utf-8") for path in Path(fluxoid.__file__).parent.glob("*.py")}
    graph = {name: imported(source, sources) for name, source in sources.items()}
    # A cycle raises an error that lists its modules.
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert set(order) == set(sources) and not any("__init__" in needs for needs in graph.values())


@pytest.mark.parametrize("source, module", [
    ("from . import _table", "_table"),
    ("if TYPE_CHECKING:\n    from ._table import Table", "_table"),
    ("def late():\n    import fluxoid._table", "_table"),
    ("from fluxoid import Table", "__init__"),
])
def test_every_form_of_import_is_seen(source, module):
    assert imported(source, {"_table"}) == {module}
