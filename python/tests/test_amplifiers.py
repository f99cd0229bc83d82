import math
import pickle

import numpy
import pytest

import fluxoid


@pytest.fixture(scope="module")
def circuit():
    return fluxoid.example("flux-pumped-amplifier")


@pytest.fixture(scope="module")
def amplifier(circuit):
    return circuit.amplify()


def legends(figure):
    return [text.get_text() for panel in figure.axes for text in panel.get_legend().get_texts()]


def test_the_figures_are_the_quantities(circuit, amplifier):
    signal = f"P, P, {amplifier.band[0]} GHz"
    assert circuit.evaluate(f"gain({signal})") == pytest.approx(amplifier.peak_gain - 3, abs=0.01)
    assert (amplifier.input, amplifier.output, amplifier.stable, amplifier.limit) == ("P", "P", True, "oscillation")
    assert amplifier.growth == pytest.approx(circuit.evaluate("growth"))
    assert amplifier.by_frequency["gain"].max() == pytest.approx(amplifier.peak_gain, abs=0.01)
    assert amplifier.by_drive.units == {"level": "dB", "pump.amplitude": "Phi0", "gain": "dB", "stable": ""}


def test_it_prints_plots_and_pickles(amplifier):
    assert "From P to P, stable" in repr(amplifier) and "compression [dBm]" in amplifier._repr_html_()
    assert amplifier.to_pandas()["bandwidth"][0] == amplifier.bandwidth
    assert legends(amplifier.plot()) == ["P to P", "3 dB band", "operating point", "oscillates"]
    assert pickle.loads(pickle.dumps(amplifier)).band == amplifier.band


def test_frequencies_are_taken_and_compression_is_skipped(circuit):
    frequencies = numpy.linspace(6.4, 6.7, 60)[::2]
    found = circuit.amplify(frequencies, input="P", output="P", compression=False)
    assert (found.by_frequency["frequency"] == frequencies).all() and math.isnan(found.compression)


def test_an_oscillator_is_not_shown_as_an_amplifier(circuit, amplifier):
    past = circuit.parameters["depth"] * 10 ** ((amplifier.margin + 0.5) / 20)
    with pytest.warns(fluxoid.FluxoidWarning, match="unstable") as caught:
        found = circuit.replace({"pump.amplitude": past}).amplify(compression=False)
    assert [each.message.kind for each in caught] == ["stability"]
    assert found.stable is False and found.margin == pytest.approx(-0.5, abs=0.01)
    assert repr(found).startswith("An oscillator") and "peak_gain" not in repr(found)
    assert "3 dB band" not in legends(found.plot())


def test_a_builder_adds_drives():
    built = (fluxoid.Builder().parameters(power="-122 dBm")
             .add("P", "feed", "in", "gnd").add("Cc", "capacitor", "in", "top", C="100 fF")
             .add("J", "junction", "top", "gnd", LJ="1 nH", C="1 pF")
             .drive("pump", frequency="4.75 GHz", feed="P", power="power").build())
    assert built.drives == {"pump": fluxoid.Drive("P", None, {"frequency": "4.75 GHz", "power": "power"})}
    assert "frequency: 4.75 GHz" in built._repr_html_()
    weak, strong = built.evaluate("swing(J)", power=[-170, -150])
    assert strong / weak == pytest.approx(10, rel=1e-3)


def test_bad_input_is_refused(circuit, snail):
    assert not snail.drives
    with pytest.raises(fluxoid.InputError, match="needs a pump"):
        snail.amplify()
    with pytest.raises(fluxoid.InputError, match="no feed 'Q'"):
        circuit.amplify(input="Q")
    with pytest.raises(fluxoid.InputError, match="one axis"):
        circuit.amplify([[6, 7]])
    with pytest.raises(fluxoid.InputError, match="all above zero"):
        circuit.amplify([6, math.nan])
    with pytest.raises(fluxoid.InputError, match="needs 'power'"):
        fluxoid.Builder().drive("pump", frequency=5, feed="P").build()
