"""The coherence budget and the levels' labels, as Python shows them."""

import math
import pickle

import pytest

import fluxoid


@pytest.fixture(scope="module")
def readout():
    return fluxoid.example("fluxonium-readout", phi=0.45)


def test_rows_are_the_quantities(readout):
    budget = readout.coherence(flux_noise=2e-6)
    times = {(row.channel, row.source): row.time for row in budget.relaxation + budget.dephasing}
    assert list(times) == [("loss", "J"), ("loss", "L"), ("loss", "Cr"), ("flux", "L"), ("current", "J")]
    expected = readout.evaluate(["t1(0, 1)", "t1(0, 1, J)", "dephasing(phi, 2 uPhi0, level(1))"])
    assert (budget.t1, times["loss", "J"], times["flux", "L"]) == pytest.approx(expected, rel=1e-4)
    assert budget.t2 / (2 * budget.t1) + (budget.t2 / budget.tphi) ** 2 == pytest.approx(1)


def test_a_transition_is_chosen_by_levels_or_by_part(readout):
    resonator = readout.coherence(part="Cr")
    assert resonator.labels[1].parts == {"J": 0, "Lr": 1}
    assert readout.coherence(resonator.levels).t1 == pytest.approx(resonator.t1)


def test_a_budget_prints_plots_and_pickles(readout):
    budget = readout.coherence()
    assert "(ground to J=1)" in repr(budget) and "<table>" in budget._repr_html_()
    assert list(budget.to_pandas()) == ["channel", "source", "time", "share"]
    assert budget.plot().axes[0].patches
    assert pickle.loads(pickle.dumps(budget)).dephasing == budget.dephasing


def test_what_limits_nothing_is_infinite():
    budget = fluxoid.example("transmon").coherence(charge_noise=0, current_noise=0)
    assert budget.t1 == budget.tphi == budget.t2 == math.inf
    assert "nan" not in repr(budget) and "give an element its Q" in repr(budget)
    budget.plot()


def test_warnings_are_issued_and_kept():
    with pytest.warns(fluxoid.FluxoidWarning, match="principal branch") as caught:
        budget = fluxoid.example("snail").coherence()
    assert budget.warnings == tuple(str(each.message) for each in caught)
    assert caught[0].message.kind == "method"


@pytest.mark.parametrize("options, error", [
    ({"levels": 2}, TypeError), ({"levels": (1, 1)}, fluxoid.InputError), ({"part": "Q9"}, fluxoid.InputError),
    ({"levels": (0, 1), "part": "J"}, fluxoid.InputError), ({"flux_noise": -1}, fluxoid.InputError),
    ({"charge_noise": "1e-4 e"}, TypeError)])
def test_bad_options_are_refused(readout, options, error):
    with pytest.raises(error):
        readout.coherence(**options)


def test_a_spectrum_shows_its_labels():
    spectrum = fluxoid.example("tunable-coupler").spectrum(4, method="parts")
    assert [str(label) for label in spectrum.labels] == ["ground", "Q2=1", "Q1=1", "Ja=1"]
    assert "Q1=1" in repr(spectrum) and list(spectrum.to_pandas()) == ["level", "energy", "state", "share"]
    assert fluxoid.example("transmon").spectrum().labels == ()
