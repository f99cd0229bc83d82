"""A circuit as the core holds it. `Circuit` is its public face, and the studies work on this."""

from __future__ import annotations

import pickle
from typing import Any

from ._calls import Run, call_for_part
from ._jobs import Reply
from ._library import Handle
from ._plan import Plan
from ._recipe import Recipe, remake

# Enough for any one script's loops; a program that makes up quantities as it goes must not fill the memory.
_MOST_PLANS = 32


class Model:
    """The core's circuit, its description and its compiled plans, each made on first use. It pickles as its recipe."""

    __slots__ = ("recipe", "_handle", "_plans", "_description")

    def __init__(self, recipe: Recipe | None, handle: Handle | None = None) -> None:
        self.recipe = recipe
        self._handle = handle
        self._plans: dict[tuple[tuple[str, ...], tuple[str, ...]], Plan] = {}
        self._description: Reply | None = None

    @property
    def handle(self) -> Handle:
        # Made on first use: an error while unpickling would break a whole process pool, and hide its cause.
        if self._handle is None:
            assert self.recipe is not None
            self._handle = remake(self.recipe)
        return self._handle

    def describe(self) -> Reply:
        if self._description is None:
            # Its warnings are kept and not issued, since every computation issues them.
            self._description = call_for_part("describe", Run(), circuit=self.handle)
        return self._description

    def counts(self) -> list[str]:
        """The parameters that decide how many copies there are of something."""
        return [name for name, _, _, is_count in self.describe()["parameters"] if is_count]

    def plan(self, quantities: tuple[str, ...], inputs: tuple[str, ...]) -> Plan:
        plan = self._plans.get((quantities, inputs))
        if plan is None:
            if len(self._plans) >= _MOST_PLANS:
                self._plans.clear()
            recompiles = any(name.endswith(".count") or name in self.counts() for name in inputs)
            plan = self._plans[quantities, inputs] = Plan(self.handle, quantities, inputs, recompiles=recompiles)
        return plan

    def portable(self) -> Recipe:
        """The recipe, for a pickle."""
        if self.recipe is None:
            raise pickle.PicklingError("this circuit's job file sets a value on one copy; give the job in code")
        return self.recipe

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.portable(),)
