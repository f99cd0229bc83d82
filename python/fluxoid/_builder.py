"""Builds a circuit in code."""

from __future__ import annotations

from typing import Any

from . import _values
from ._calls import call
from ._circuit import Circuit
from ._errors import NO_FILE, InputError
from ._sources import from_text
from ._values import Value

# Each level is three of JSON, of which the core reads 64.
_DEEPEST = 16


class Builder:
    """Collects a circuit piece by piece. Types, keys and values are the circuit file's, and `build` checks them.

    Every other method returns the builder, so calls chain. Nodes are names or numbers.
    """

    def __init__(self, name: str | None = None) -> None:
        self._name = None if name is None else _values.text("the name", name)
        self._steps: list[tuple[Any, ...]] = []
        self._depth = 0

    def parameters(self, /, **values: Value) -> Builder:
        """Adds parameters, as in `parameters(Ic="2 uA", alpha=0.1)`."""
        self._steps += [("parameter", *pair) for pair in _values.pairs(values)]
        return self

    def add(self, name: str, type: str, first: str | int, second: str | int, /, **values: Value) -> Builder:
        """Adds an element or a cell, as in `add("J", "junction", "a", "b", EJ="20 GHz")`.

        A mutual's ends are its two inductors. A law of your own is
        `add("D", "nonlinear", "a", "b", energy="-E1 * cos(x) - E2 * cos(2 * x + 1)", periodic=True)`.
        """
        return self._then("add", _values.text("a name", name), _values.text("a type", type),
                          _values.node(first), _values.node(second), _values.element_pairs(values))

    def cell(self, name: str, cell: Builder, /) -> Builder:
        """Defines a type from another builder's port and elements. Its parameters and ground join this circuit's."""
        if not isinstance(cell, Builder):
            raise TypeError("a cell is another Builder")
        if cell._depth >= _DEEPEST:
            raise InputError(f"a builder's cells nest at most {_DEEPEST} deep")
        self._depth = max(self._depth, cell._depth + 1)
        return self._then("cell", _values.text("a name", name), {"steps": tuple(cell._steps)})

    def port(self, first: str | int, second: str | int, /) -> Builder:
        """Sets the port."""
        return self._then("port", _values.node(first), _values.node(second))

    def ground(self, node: str | int, /) -> Builder:
        """Names the ground: a node that every cell sees under that name."""
        return self._then("ground", _values.node(node))

    def temperature(self, value: Value, /) -> Builder:
        """Sets the temperature of the baths, as in `temperature("20 mK")`."""
        return self._then("temperature", _values.value("the temperature", value))

    def offset_charge(self, node: str | int, charge: Value, /) -> Builder:
        """Puts an offset charge, in Cooper pairs, on a node."""
        return self._then("charge", _values.node(node), _values.value("the charge", charge))

    def drive(self, name: str, /, **values: Value) -> Builder:
        """Adds a tone, as in `drive("pump", frequency="12 GHz", feed="P", power="-90 dBm")`.

        A `parameter` and an `amplitude` may stand for the feed and the power. Either kind takes a `phase`.
        """
        return self._then("drive", _values.text("a name", name), _values.pairs(values))

    def build(self) -> Circuit:
        """Checks and makes the circuit. The builder can go on being used."""
        return from_text(call("build", name=self._name, steps=self._steps)["text"], NO_FILE)

    def _then(self, *step: Any) -> Builder:
        self._steps.append(step)
        return self
