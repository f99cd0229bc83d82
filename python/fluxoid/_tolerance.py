"""Monte Carlo over fabrication spread."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Mapping

import numpy

from . import _plots, _spread
from ._calls import Run, call, study
from ._jobs import Reply
from ._model import Model
from ._result import Result
from ._values import Array, named, number

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass(frozen=True, eq=False)
class Distribution:
    """A quantity's statistics, over the `count` samples in which it has a value."""

    count: int
    mean: float
    std: float
    #: For 0, 1, 5, 25, 50, 75, 95, 99 and 100 percent.
    percentiles: dict[int, float]
    #: The share of the variance that each spread explains, largest first.
    contributions: dict[str, float]
    #: Counts and edges, as from `numpy.histogram`, without the outermost 0.1% on each side.
    histogram: tuple[Array, Array]


@dataclass(frozen=True, repr=False, eq=False)
class Tolerance(Result):
    """A tolerance run's answer. `result["f"]` is short for `result.quantities["f"]`."""

    quantities: dict[str, Distribution]
    samples: int
    #: The share of all samples that meet every requirement, and its 95% confidence interval.
    yield_: float
    yield_interval: tuple[float, float]
    #: The share of all samples with more than one minimum.
    multistable: float
    #: How many samples drew an impossible value, and how many could not be retuned. Both count as failures.
    impossible: int
    untunable: int
    units: dict[str, str]
    warnings: tuple[str, ...]

    def __getitem__(self, quantity: str) -> Distribution:
        return self.quantities[quantity]

    def plot(self) -> Any:
        """Draws a histogram of each quantity, and returns the Matplotlib figure."""
        figure, axes = _plots.panels(len(self.quantities))
        for panel, (name, each) in zip(axes, self.quantities.items()):
            counts, edges = each.histogram
            if counts.size and math.isclose(edges[0], edges[-1]):
                # The bins differ only by rounding, and are too thin to see.
                panel.vlines(edges[0], 0, counts.sum(), linewidth=3)
            elif counts.size:
                panel.stairs(counts, edges, fill=True)
            _plots.name_axis(panel.xaxis, name, self.units[name])
            panel.set_ylabel("samples")
            panel.locator_params(axis="x", nbins=5)
        return figure

    def _summary(self) -> str:
        low, high = self.yield_interval
        return (f"Yield {self.yield_:.2%} ({low:.2%} to {high:.2%}) of {self.samples} samples; "
                f"{self.multistable:.2%} multistable")

    def _columns(self) -> Mapping[str, Any]:
        found = self.quantities.values()
        return {
            "quantity": list(self.quantities),
            "unit": [self.units[name] for name in self.quantities],
            "mean": [each.mean for each in found],
            "std": [each.std for each in found],
            **{f"{share}%": [each.percentiles.get(share, numpy.nan) for each in found] for share in (5, 50, 95)},
            "mostly from": [next(iter(each.contributions), "") for each in found],
        }


def run_study(model: Model, request: Reply, run: Run, executor: Executor | None, tasks: int | None) -> Tolerance:
    if executor is None:
        return study("tolerance", run, _read, circuit=model.handle, **request)
    # An empty part finds wrong input here, before any task waits in a queue.
    _part(model, request, 0, 0, run._replace(progress=False))
    calls = [(model, request, start, stop) for start, stop in _spread.ranges(request["samples"], tasks)]
    parts = _spread.gather(executor, _part, calls, run)
    return study("tolerance", run._replace(progress=False), _read, circuit=model.handle, parts=parts, **request)


def _part(model: Model, request: Reply, start: int, stop: int, run: Run) -> str:
    sums: str = call("tolerance", run, circuit=model.handle, part=(start, stop - start), **request)["sums"]
    return sums


def _read(reply: Reply) -> Tolerance:
    quantities = {
        name: Distribution(
            int(each["count"]), number(each["mean"]), number(each["std"]),
            {int(share): number(value) for share, value in each["percentiles"].items()}, named(each["contributions"]),
            (numpy.array(each["histogram_counts"], float), numpy.array(each["histogram_edges"], float)))
        for name, each in reply["quantities"].items()}
    low, high = reply["yield_interval"]
    return Tolerance(
        quantities, int(reply["samples"]), number(reply["yield"]), (number(low), number(high)),
        number(reply["multistable"]), int(reply["impossible"]), int(reply["untunable"]), reply["units"],
        tuple(reply["warnings"]))
