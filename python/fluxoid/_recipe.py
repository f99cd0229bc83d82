"""How a circuit was made, in plain values that can travel to another process."""

from __future__ import annotations

import functools
from typing import Any, NamedTuple

from ._calls import call
from ._library import Handle


class Recipe(NamedTuple):
    """A circuit's text and the changes made since. A file alone could not hold a value set on one copy."""

    text: str
    source: str
    changes: tuple[tuple[str, Any], ...] = ()
    ground: tuple[str, ...] = ()

    def then(self, op: str, values: Any) -> Recipe:
        return self._replace(changes=(*self.changes, (op, values)))

    def make(self) -> Handle:
        circuit: Handle = call("parse", text=self.text, source=self.source, ground=self.ground)["circuit"]
        for op, values in self.changes:
            circuit = call(op, circuit=circuit, values=values)["circuit"]
        return circuit


# A worker is sent the same circuit with every part of a run.
remake = functools.lru_cache(maxsize=4)(Recipe.make)
