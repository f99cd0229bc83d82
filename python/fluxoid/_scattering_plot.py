"""Draws an S-matrix's entries as size and phase."""

from __future__ import annotations

from typing import Any, Mapping

import numpy

from ._plots import legend_beside, name_axis, name_parameter_axis, panels, title
from ._values import Array, ComplexArray

# In dB. A lossless reflection is 0 dB but for rounding, which must not fill the panel.
_LEAST_SIZE_RANGE = 0.1


def curves(frequencies: Array, traces: Mapping[str, ComplexArray]) -> Any:
    figure, (sizes, phases) = panels(2, stacked=True)
    order = numpy.argsort(frequencies)
    for name, trace in traces.items():
        sizes.plot(frequencies[order], _decibels(trace[order]), label=title(name, ""))
        phases.plot(frequencies[order], numpy.unwrap(numpy.angle(trace[order])))
    low, high = sizes.get_ylim()
    sizes.set(ylabel=title("size", "dB"), ylim=(low - _LEAST_SIZE_RANGE / 2, high + _LEAST_SIZE_RANGE / 2))
    legend_beside(sizes)
    phases.set_ylabel(title("unwrapped phase", "rad"))
    name_axis(phases.xaxis, "frequency", "GHz")
    return figure


def maps(heading: tuple[str, str], across: Array, frequencies: Array, name: str, values: ComplexArray) -> Any:
    """`values` has a row for each of `across`, whose name and unit are the `heading`."""
    figure, (sizes, phases) = panels(2)
    columns, rows = numpy.argsort(across), numpy.argsort(frequencies)
    cells = values[numpy.ix_(columns, rows)].T

    def draw(panel: Any, heights: Array, label: str, **colours: Any) -> Any:
        mesh = panel.pcolormesh(across[columns], frequencies[rows], heights, shading="nearest", rasterized=True,
                                **colours)
        figure.colorbar(mesh, ax=panel, label=label)
        name_parameter_axis(panel.xaxis, *heading)
        name_axis(panel.yaxis, "frequency", "GHz")
        return mesh

    size = draw(sizes, _decibels(cells), title(f"|{name}|", "dB"))
    low, high = size.get_clim()
    size.set_clim(min(low, high - _LEAST_SIZE_RANGE), high)
    angles = numpy.angle(cells)
    reach = numpy.abs(numpy.nan_to_num(angles)).max()
    draw(phases, angles, title(f"phase of {name}", "rad"), cmap="twilight_shifted", vmin=-reach, vmax=reach)
    return figure


def _decibels(values: ComplexArray) -> Array:
    with numpy.errstate(divide="ignore"):
        sizes: Array = 20 * numpy.log10(numpy.abs(values))
    return sizes
