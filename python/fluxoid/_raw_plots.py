"""Draws a fit over a complex trace or a map."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

import numpy

from ._circuit import Circuit
from ._plots import legend_beside, name_axis, name_parameter_axis, panels, title
from ._table import Table


def trace(data: Table, cable: Mapping[str, float]) -> Any:
    """The size and the phase less the cable, and the size of the residuals."""
    frequency = data["frequency"]
    offset = frequency - (frequency.min() + frequency.max()) / 2
    factor = 10 ** (cable["gain"] / 20) * numpy.exp(1j * (cable["phase"] - 2 * numpy.pi * offset * cable["delay"]))
    measured = (data["real"] + 1j * data["imaginary"]) / factor
    fitted = (data["real fit"] + 1j * data["imaginary fit"]) / factor
    starts_sweep = numpy.zeros(frequency.size - 1, bool)
    for name in data._inputs:
        starts_sweep |= numpy.diff(data[name]) != 0

    figure, (size, phase, residual) = panels(3, stacked=True)
    for rows in numpy.split(numpy.arange(frequency.size), numpy.flatnonzero(starts_sweep) + 1):
        for values, style, name in (measured[rows], ".", "data"), (fitted[rows], "k-", "fit"):
            size.plot(frequency[rows], 20 * numpy.log10(abs(values)), style, label=name if rows[0] == 0 else None)
            phase.plot(frequency[rows], numpy.angle(values), style)
        residual.plot(frequency[rows], abs(measured - fitted)[rows], ".")
    size.set_ylabel(title("size", "dB"))
    legend_beside(size)
    phase.set_ylabel(title("phase", "rad"))
    residual.set_ylabel("|data − fit|")
    name_axis(residual.xaxis, "frequency", "GHz")
    return figure


def ridges(grid: Table, points: Table, circuit: Circuit, lines: Sequence[str]) -> Any:
    """The map with the fitted lines over it, and beside it the picked points."""
    name = grid._inputs[0]
    inputs, frequency = grid[name][:, 0], grid["frequency"][0]
    fitted = circuit.sweep(lines, {name: inputs})
    figure, (picture, picks) = panels(2)
    picture.pcolormesh(inputs, frequency, grid["signal"].T, shading="nearest", rasterized=True)
    for number, line in enumerate(["not used", *lines]):
        rows, colour = points["line"] == number, f"C{number - 1}" if number else "0.7"
        picks.plot(points[name][rows], points["frequency"][rows], ".", color=colour, label=title(line, ""))
        if number:
            picture.plot(inputs, fitted[line], "r--", linewidth=0.8)
            picks.plot(inputs, fitted[line], color=colour, linewidth=0.8)
    for panel in picture, picks:
        panel.set_ylim(frequency[[0, -1]])
        name_parameter_axis(panel.xaxis, name, grid.units[name])
        name_axis(panel.yaxis, "frequency", "GHz")
    legend_beside(picks)
    return figure
