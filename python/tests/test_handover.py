"""Results in pandas, Matplotlib, Jupyter, QuTiP and scqubits."""

import io

import numpy
import pytest
import qutip
from matplotlib import pyplot
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

import fluxoid

PHI = numpy.linspace(0, 0.5, 11)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("make, column", [
    (lambda c: c.sweep(["f", "g3"], phi=PHI), "g3"),
    (lambda c: c.analyze(max_index=1), "index"),
    (lambda c: c.find("kerr = 0", phi=(0, 0.5), quantities="f"), "phi"),
    (lambda c: c.find("f = 1 GHz", phi=(0, 0.5)), "phi"),
    (lambda c: c.curve(loop=True), "current"),
    (lambda c: fluxoid.example("fluxonium").spectrum(states=True), "energy"),
    (lambda c: fluxoid.example("transmon").spectrum(), "energy"),
    (lambda c: c.tolerance({"Ic": "1%"}, samples=1000), "std"),
    (lambda c: fluxoid.design(c, vary={"Ic": (1, 3)}, require="f <= 7 GHz", maximize="f"), "value"),
    (lambda c: fluxoid.fit(c, inputs={"phi": PHI}, observed={"f": c.evaluate("f", phi=PHI)}, vary={"Ic": (1, 3)}),
     "error"),
])
def test_every_result_converts_shows_and_plots(snail, make, column):
    result = make(snail)
    assert column in result.to_pandas() and column in repr(result) and f"<th>{column}" in result._repr_html_()
    figure = result.plot()
    figure.savefig(io.BytesIO(), format="svg")
    assert figure.axes[0].has_data() or result.shape == (0,)


def test_a_grid_becomes_rows_and_a_heat_map(snail):
    table = snail.sweep("f", phi=PHI, Ic=[[1], [2]])
    frame = table.to_pandas()
    assert frame.attrs["units"] == {"phi": "Phi0", "Ic": "uA", "f": "GHz"}
    assert frame.iloc[12].tolist() == [PHI[1], 2, table["f"][1, 1]]
    heat, scale = table.plot().axes
    assert (heat.get_xlabel(), heat.get_ylabel(), scale.get_ylabel()) == ("phi [Φ₀]", "Ic [µA]", "f [GHz]")


def test_branches_are_drawn_apart_on_the_users_axes(squid):
    _, ax = pyplot.subplots()
    table = squid.sweep("energy", phi=numpy.linspace(0, 1, 41), state="all")
    table.plot(ax=ax)
    assert len(ax.lines) == 2
    assert_array_equal(ax.lines[1].get_ydata(), table["energy"][table["branch"] == 1])


def test_html_is_escaped_and_short(snail):
    circuit = fluxoid.Builder("<script>").add("L", "inductor", 1, 0, L="1 nH").build()
    assert "&lt;script&gt;" in circuit._repr_html_() and "L: 1 nH" in circuit._repr_html_()
    assert snail.sweep("f", phi=numpy.zeros(10_000))._repr_html_().count("<tr>") < 30


@pytest.mark.filterwarnings("ignore:.*principal branch")
def test_the_ladder_hamiltonian_has_the_circuits_levels(snail):
    hamiltonian = snail.to_qutip(15, order=6)
    assert isinstance(hamiltonian, qutip.Qobj) and hamiltonian.isherm and hamiltonian.shape == (15, 15)
    levels = hamiltonian.eigenenergies()
    assert_allclose(levels[:3] - levels[0], snail.spectrum(3, method="effective").levels, atol=2e-5)


def test_the_ladders_top_state_is_not_spoiled_by_truncation(snail):
    f, g3, g4 = snail.evaluate(["f", "g3", "g4"])
    matrix = snail.to_qutip(3).full()
    assert matrix[2, 2] - 2 * f == approx(39 * g4) and matrix[0, 1] == approx(3 * g3)


@pytest.mark.parametrize("dimension, order", [(2, 2), (2, 7), (12, 5)])
def test_the_ladder_is_the_sum_of_powers(snail, dimension, order):
    a = numpy.diag(numpy.sqrt(numpy.arange(1, dimension + order)), 1)
    expected = snail.evaluate("f") * a.T @ a
    for n in range(3, order + 1):
        expected += snail.evaluate(f"g{n}") * numpy.linalg.matrix_power(a + a.T, n)
    assert_allclose(snail.to_qutip(dimension, order=order).full(), expected[:dimension, :dimension], atol=1e-12)


@pytest.mark.filterwarnings("ignore::fluxoid.FluxoidWarning")
def test_a_flat_minimum_has_no_ladder():
    with pytest.raises(fluxoid.NoAnswerError):
        fluxoid.example("quarton", alpha="1/3").to_qutip(5)


def test_scqubits_text_reads_back_with_its_flux():
    fluxonium = fluxoid.example("fluxonium", phi=0.3)
    with pytest.warns(fluxoid.FluxoidWarning, match="flux"):
        text, fluxes = fluxonium.to_scqubits()
    assert list(fluxes) == ["Φ1"]
    assert_allclose(fluxoid.parse(text).replace(Phi1=fluxes["Φ1"]).spectrum().levels, fluxonium.spectrum().levels,
                    atol=1e-4)
