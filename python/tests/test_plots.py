"""The units that plots show, and where their legends lie."""

import pickle

import numpy
import pytest
from matplotlib import pyplot
from numpy.testing import assert_allclose, assert_array_equal

import fluxoid
from fluxoid._prefixes import suiting

PHI = numpy.linspace(0, 0.5, 11)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def shown(axis):
    """The label as it is drawn, and what the ticks' texts are as multiples of their places."""
    axis.axes.figure.canvas.draw()
    ticks = zip(axis.get_majorticklocs(), axis.get_majorticklabels())
    [factor] = {round(float(text.get_text().replace("−", "-")) / place) for place, text in ticks if abs(place) > 1e-20}
    return axis.get_label_text(), factor


@pytest.mark.parametrize("size, unit, expected", [
    (0.015, "GHz", (1e3, "MHz")),
    (0.9999999, "GHz", (1, "GHz")),
    (4000, "GHz", (1, "GHz")),
    (2e-5, "GHz/Phi0", (1e6, "kHz/Phi0")),
    (3e-7, "A", (1e9, "nA")),
    (1e-20, "A", (1e12, "pA")),
    (0.01, "rad", (1, "rad")),
    (0, "s", (1, "s")),
    (numpy.nan, "s", (1, "s")),
])
def test_a_prefix_suits_the_size(size, unit, expected):
    assert suiting(size, unit) == expected


def test_ticks_have_prefixes_and_coordinates_do_not(snail):
    table = snail.sweep(["f", "g3", "current(Js)"], phi=PHI)
    panels = pickle.loads(pickle.dumps(table.plot())).axes
    assert [shown(panel.yaxis) for panel in panels] == [("f [GHz]", 1), ("g3 [MHz]", 1e3), ("current(Js) [nA]", 1e9)]
    assert_array_equal(panels[1].lines[0].get_ydata(), table["g3"])


def test_a_colour_bar_and_an_elements_value_have_prefixes(snail):
    heat, bar = snail.sweep("g3", {"Ja.Ic": [[2e-6], [3e-6]]}, phi=PHI).plot().axes
    assert (shown(heat.yaxis), shown(bar.yaxis)) == (("Ja.Ic [µA]", 1e6), ("g3 [MHz]", 1e3))


def test_a_very_narrow_range_gets_no_long_ticks(snail):
    [panel] = snail.sweep("g3", phi=[0.2, 0.2 + 1e-9]).plot().axes
    assert panel.get_ylabel() == "g3 [GHz]"


def test_a_histogram_of_one_value_is_one_line(snail):
    spread = snail.tolerance({"Ic": "2%"}, "kerr", samples=100)
    [panel] = spread.plot().axes
    [line] = panel.collections[0].get_segments()
    assert_allclose(line, [[snail.evaluate("kerr"), height] for height in (0, spread["kerr"].histogram[0].sum())])
    assert shown(panel.xaxis) == ("kerr [MHz]", 1e3)


def test_a_users_axes_keep_the_results_unit(snail):
    _, ax = pyplot.subplots()
    snail.sweep("g3", phi=PHI).plot(ax=ax)
    snail.sweep("kerr", phi=PHI).plot(ax=ax)
    assert shown(ax.yaxis) == ("kerr [GHz]", 1)


@pytest.mark.parametrize("change, label", [
    (lambda panel, _: panel.set_ylabel("mine, in GHz"), "mine, in GHz"),
    (lambda panel, _: panel.yaxis.set_major_formatter("{x:g}"), "g3 [GHz]"),
    (lambda panel, circuit: circuit.sweep("f", phi=PHI).plot(ax=panel), "f [GHz]"),
])
def test_a_changed_axis_goes_back_to_the_results_unit(snail, change, label):
    [panel] = snail.sweep("g3", phi=PHI).plot().axes
    change(panel, snail)
    assert shown(panel.yaxis) == (label, 1)


def test_a_logarithmic_axis_is_labelled_in_the_results_unit(snail):
    [panel] = snail.sweep("g3", phi=PHI).plot().axes
    panel.set_yscale("log")
    panel.figure.canvas.draw()
    assert panel.get_ylabel() == "g3 [GHz]"


@pytest.mark.parametrize("make", [
    lambda _: fluxoid.example("fluxonium").sweep([f"level({k})" for k in range(1, 14)], phi=[0, 0.5]),
    lambda _: fluxoid.example("hanger").scatter(numpy.linspace(6.1, 6.18, 401)),
    lambda c: fluxoid.fit(c, inputs={"phi": PHI}, observed={"f": c.evaluate("f", phi=PHI)}, vary={"Ic": (1, 3)}),
])
def test_a_legend_is_inside_the_figure_and_outside_every_panel(snail, make):
    figure = make(snail).plot()
    figure.canvas.draw()
    box = figure.axes[0].get_legend().get_window_extent()
    assert all(figure.bbox.contains(*corner) for corner in box.corners())
    assert not any(box.overlaps(panel.bbox) for panel in figure.axes)


def test_a_curve_draws_its_quantities(squid):
    curve = squid.curve("phase(J)", loop=True, turns=0.9, points=21)
    assert_allclose(1.5e-6 * numpy.sin(curve["phase(J)"]), curve["current"], atol=1e-18)
    assert [panel.get_ylabel() for panel in curve.plot().axes] == ["current [µA]", "energy [GHz]", "phase(J) [rad]"]
