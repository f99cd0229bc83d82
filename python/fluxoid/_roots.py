"""The points at which a condition holds."""

from __future__ import annotations

import numpy

from ._jobs import Reply
from ._result import cells, label
from ._table import Table
from ._values import Array


class Roots(Table):
    """A row for each root. The columns are the parameter, the quantities asked for, and `touches`."""

    def __init__(self, parameter: str, reply: Reply) -> None:
        asked = [name for name, _ in reply["quantities"]]
        roots = reply["solutions"]
        rows = [[root["parameters"][reply["parameter"]], *map(root["quantities"].get, asked), root["touches"]]
                for root in roots]
        headings = [(parameter, reply["units"][reply["parameter"]]), *reply["quantities"], ("touches", "")]
        columns = numpy.array(rows, float).reshape(-1, len(headings)).T.copy()
        super().__init__(headings, columns, reply["warnings"], inputs=1, drawn=asked or ["touches"], joined=False)

        known = dict.fromkeys(name for root in roots for name in root["exact"])
        #: What the quantum levels give at each root, in GHz, for each f, kerr, self_kerr or cross_kerr that was used.
        #: The columns hold the expansion's values.
        self.exact: dict[str, Array] = {
            name: numpy.array([root["exact"].get(name) for root in roots], float) for name in known}

    def _summary(self) -> str:
        legend = "; exact values come from the quantum levels, the others from the expansion" if self.exact else ""
        return super()._summary() + legend

    def _cells(self) -> list[list[str]]:
        headings = [label(f"exact {name}", "GHz") for name in self.exact]
        return super()._cells() + cells(headings, self.exact.values())
