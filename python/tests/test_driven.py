"""The map of a drive, and the driven Hamiltonian in QuTiP."""

import inspect
import pickle

import numpy
import pytest
import qutip

import fluxoid


@pytest.fixture(scope="module")
def transmon():
    return fluxoid.example("driven-transmon")


@pytest.fixture(scope="module")
def risky(transmon):
    with pytest.warns(fluxoid.FluxoidWarning) as caught:
        found = transmon.map_drive(numpy.linspace(4.5, 9, 19), numpy.linspace(0, 1, 6), levels=20)
    assert any("could not be followed" in str(each.message) for each in caught)
    return found


def test_a_map_holds_the_quasi_levels(transmon):
    found = transmon.map_drive([7.4, 7.5, 7.6], [0, 0.1], states=[1, "2"])
    assert found.states == ("1", "2") and found.mixing.shape == found.quasi_levels.shape == (2, 3, 2)
    assert found.quasi_levels[1, :, 0] == pytest.approx(transmon.evaluate("level(2)"), abs=1e-4)
    assert found.quasi_levels[0, 2, 1] == pytest.approx(
        transmon.evaluate("quasi_level(1)", fd=7.6, depth=0.1), abs=2e-4)
    assert found.safe.all() and repr(found).startswith("Safe")
    row = found.to_pandas().iloc[5]
    assert (row["frequency"], row["gate.amplitude"], row["quasi_level(1)"]) == (7.6, 0.1, found.quasi_levels[0, 2, 1])


def test_lost_states_are_not_safe(risky):
    lost = numpy.isnan(risky.mixing).any(axis=0)
    assert lost.any() and not risky.safe[lost].any()
    assert repr(risky).startswith(f"Not safe at {(~risky.safe).sum()} of 114 points")
    rates = [each.rate for each in risky.crossings]
    assert rates == sorted(rates, reverse=True) and risky.crossings[0].partner_name in repr(risky)
    assert pickle.loads(pickle.dumps(risky)).crossings == risky.crossings


def test_the_plot_names_crossings_and_lost_points(risky):
    panels = risky.plot().axes[:2]
    worst = risky.crossings[0]
    assert panels[risky.states.index(worst.state)].texts[0].get_text().startswith(worst.partner_name)
    assert [panel.get_legend() is not None for panel in panels] == list(numpy.isnan(risky.mixing).any(axis=(1, 2)))


@pytest.mark.parametrize("request_, words", [
    (dict(amplitudes=[0.2, 0.1]), "must rise"), (dict(frequencies=[[7, 8]]), "one axis"), (dict(states=[]), "a state")])
def test_a_bad_map_is_refused(transmon, request_, words):
    with pytest.raises(fluxoid.InputError, match=words):
        transmon.map_drive(**request_)


def test_qutip_swaps_a_photon_at_the_rate():
    splitter = fluxoid.example("beam-splitter")
    resonance, rate = splitter.evaluate(["resonance(La, Lb, 1)", "rate(La, Lb, 1)"])
    system = splitter.replace(fp=resonance).to_qutip_system(10)
    names = [str(label) for label in system.labels]
    first, second = (qutip.basis(10, names.index(name)) for name in ("La=1", "Lb=1"))
    swap = 1 / (4 * rate)
    moved = qutip.sesolve(system.driven, first, numpy.linspace(0, swap, 401), e_ops=[second.proj()]).expect[0]
    # The drive starts suddenly, which leaves a little in the coupler.
    assert moved[200] == pytest.approx(0.5, abs=0.02)
    assert moved[400] > 0.99


def test_the_driven_hamiltonian_pickles_and_keeps_its_phase(transmon):
    system = pickle.loads(pickle.dumps(transmon.to_qutip_system(4)))
    [constant, (operator, coefficient)] = system.driven
    [term] = transmon.spectrum(4, drive=True).drive
    assert constant == system.hamiltonian and len(system) == 5
    assert list(inspect.signature(coefficient).parameters) == ["t", "args"]
    assert coefficient(0.3, {}) == pytest.approx(numpy.cos(2 * numpy.pi * 7.5 * 0.3 + term.phase))
    # The gate adds 8 EC δng n to the Hamiltonian.
    expected = 2 * numpy.pi * 8 * 0.22 * 0.4 * abs(system.charge["J"].full()[0, 1])
    assert abs(operator.full()[0, 1]) == pytest.approx(expected, rel=1e-5)


def test_an_undriven_circuit_has_no_driven_hamiltonian():
    assert fluxoid.example("transmon").to_qutip_system(3).driven is None


def test_drives_that_cannot_be_exported_leave_the_rest(transmon):
    tones = "".join(f"  d{k}: {{frequency: {f} GHz, parameter: ng, amplitude: 0.1}}\n"
                    for k, f in enumerate((6.1234, 8.7719)))
    with pytest.warns(fluxoid.FluxoidWarning, match="the driven Hamiltonian is left out"):
        system = fluxoid.parse(transmon.to_yaml() + tones).to_qutip_system(3)
    assert system.driven is None and system.hamiltonian == transmon.to_qutip_system(3).hamiltonian
