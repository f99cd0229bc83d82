import pickle

import numpy
import pytest
from pytest import approx

import fluxoid

BAND = numpy.linspace(6.1, 6.18, 41)


@pytest.fixture
def hanger():
    return fluxoid.example("hanger")


def test_a_built_line_into_a_resistor_reflects_as_in_the_textbook():
    circuit = (fluxoid.Builder().ground("gnd")
               .add("P", "feed", "a", "gnd")
               .add("T", "line", "a", "b", Z0="50 Ohm", delay="30 ps")
               .add("R", "resistor", "b", "gnd", R="150 Ohm")
               .build())
    assert circuit.scatter(BAND)["P", "P"] == approx(0.5 * numpy.exp(-4j * numpy.pi * BAND * 0.030))


def test_parameters_broadcast_before_the_frequency(hanger):
    result = hanger.scatter(BAND, {"P2.Z0": [[50], [75]]}, phi=[0.2, 0.25, 0.3], Cc="13 fF")
    assert result.s.shape == (2, 3, 41, 2, 2) and result.feeds == ("P1", "P2")
    assert result.impedances[1, 0].tolist() == [50, 75]
    one = hanger.replace({"P2.Z0": 75}, Cc=13)
    gain, phase = one.evaluate(["gain(P2, P1, 6.14 GHz)", "s_phase(P2, P1, 6.14 GHz)"])
    assert result["P2", "P1"][1, 1, 20] == approx(10 ** (gain / 20) * numpy.exp(1j * phase))
    assert (result[1, 1] == result["P2", "P2"]).all()
    assert len(result.to_pandas()) == 2 * 3 * 41 and "S(P2, P1)" in repr(result)


def test_touchstone_holds_the_trace_even_after_a_pickle(hanger, tmp_path):
    trace = pickle.loads(pickle.dumps(hanger.scatter(BAND, phi=0.26)))
    trace.to_touchstone(tmp_path / "trace.s2p")
    rows = numpy.loadtxt(tmp_path / "trace.s2p", comments=["!", "#"])
    assert (rows[:, 0] == BAND).all()
    assert (rows[:, 3] + 1j * rows[:, 4] == trace["P2", "P1"]).all()


def test_a_missed_resonance_is_warned_of(hanger):
    with pytest.warns(fluxoid.FluxoidWarning, match="narrower than the frequency step"):
        assert hanger.scatter(numpy.linspace(4, 8, 41)).warnings


def test_plots_are_curves_or_maps(hanger):
    assert hanger.scatter(BAND).plot().axes[1].get_ylabel() == "unwrapped phase [rad]"
    figure = hanger.scatter(BAND, Cc=12, phi=[0.24, 0.25, 0.26]).plot(("P1", "P1"))
    assert figure.axes[0].get_xlabel() == "phi [Φ₀]"
    assert figure.axes[2].get_ylabel() == "|S(P1, P1)| [dB]"


def test_bad_requests_are_refused(hanger, tmp_path):
    for frequencies in [], [0], [numpy.nan], [[6, 7]]:
        with pytest.raises(fluxoid.InputError, match="frequenc"):
            hanger.scatter(frequencies)
    with pytest.raises(KeyError, match="P1, P2"):
        hanger.scatter(6)["P3", "P1"]
    with pytest.raises(fluxoid.InputError, match="s2p"):
        hanger.scatter(6).to_touchstone(tmp_path / "x.s1p")
    with pytest.raises(fluxoid.InputError, match="one trace"):
        hanger.scatter(6, phi=[0, 0.1]).to_touchstone()
