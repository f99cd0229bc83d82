"""Circuits from files, text, dicts and the examples."""

from __future__ import annotations

import json
from typing import Any, Mapping, Sequence, Union

import numpy

from . import _values
from ._calls import call
from ._circuit import Circuit
from ._errors import NO_FILE, InputError
from ._recipe import Recipe
from ._values import FilePath, Value

Ground = Union[str, int, Sequence[Union[str, int]], None]


def load(path: FilePath, *, ground: Ground = None) -> Circuit:
    """Reads a circuit file, Fluxoid's or scqubits', or a capacitance matrix from Q3D or Palace.

    `ground` names the conductor of a matrix that is the ground, or several, or "infinity" for none.
    """
    if isinstance(path, Mapping):
        raise TypeError("load reads a file; for a dict, use fluxoid.parse")
    name = _values.path(path)
    return from_text(call("read", path=name)["text"], name, ground)


def parse(source: str | Mapping[str, Any], *, ground: Ground = None) -> Circuit:
    """Reads a circuit from a file's text, or from a dict with the same keys. `ground` is as in `load`."""
    if isinstance(source, str):
        return from_text(source, "circuit", ground)
    if not isinstance(source, Mapping):
        raise TypeError(f"parse takes text or a dict, not {type(source).__name__}; for a file, use fluxoid.load")
    try:
        text = json.dumps(_plain(source), ensure_ascii=False, indent=1)
    except RecursionError:
        raise InputError("the dict is nested too deeply, or holds itself") from None
    return from_text(text, NO_FILE, ground)


def example(name: str, /, **parameters: Value) -> Circuit:
    """One of `examples()`, with any parameters set, as in `example("snail", alpha=0.2)`."""
    circuit = from_text(call("example", name=_values.text("an example's name", name))["text"], name + ".yaml")
    return circuit.replace(parameters) if parameters else circuit


def examples() -> tuple[str, ...]:
    """The names of the example circuits."""
    return tuple(call("catalogue")["examples"])


def quantities() -> dict[str, str]:
    """What expressions can use: how each quantity is written, and what it means."""
    return dict(call("catalogue")["quantities"])


def from_text(text: str, source: str, ground: Ground = None) -> Circuit:
    recipe = Recipe(text, source, ground=_conductors(ground))
    return Circuit(recipe, recipe.make())


def _conductors(ground: Ground) -> tuple[str, ...]:
    if ground is None:
        return ()
    if isinstance(ground, str) or not isinstance(ground, Sequence):
        return (_values.node(ground),)
    return tuple(_values.node(each) for each in ground)


def _plain(item: Any, name: str = "the circuit") -> Any:
    """What JSON can hold, which the core reads as YAML."""
    if isinstance(item, Mapping):
        return _plain_mapping(item)
    if isinstance(item, (list, tuple)) or isinstance(item, numpy.ndarray) and item.ndim:
        return [_plain(each, name) for each in item]
    if _values.is_flag(name, item):
        return bool(item)
    return None if item is None else _values.value(name, item)


def _plain_mapping(items: Mapping[Any, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, item in items.items():
        name = str(key)
        if name in found:
            raise InputError(f"{name} is given twice, as a number and as text")
        found[name] = _plain(item, name)
    return found
