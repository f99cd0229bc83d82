"""Fits to a complex trace and to a raw map."""

import numpy
import pytest

import fluxoid

RESONATOR = """
parameters: {L: 1.3 nH, Ck: 4 fF, f0: 7 GHz}
ground: gnd
elements:
  Lr: {type: inductor, nodes: [r, gnd], L: L}
  Cr: {type: capacitor, nodes: [r, gnd], C: 380 fF}
  Cc: {type: capacitor, nodes: [r, out], C: Ck}
  P: {type: feed, nodes: [out, gnd]}
"""


def test_a_trace_gives_the_circuit_and_the_cable() -> None:
    circuit = fluxoid.parse(RESONATOR)
    frequency = circuit.evaluate("mode(1)") + numpy.linspace(-0.01, 0.01, 401)
    phase = circuit.evaluate("s_phase(P, P, f0)", f0=frequency) - 2 * numpy.pi * frequency * 30
    noise = numpy.random.default_rng(0).normal(0, 0.02, (2, frequency.size))
    values = 0.1 * (numpy.exp(1j * phase) + noise[0] + 1j * noise[1])
    fit = fluxoid.fit(circuit, trace=fluxoid.Trace("P", "P", frequency, values), vary={"L": (0.5, 3), "Ck": (1, 30)})
    assert abs(fit.parameters["Ck"] - 4) < 4 * fit.errors["Ck"] < 0.2
    assert abs(fit.cable["delay"] - 30) < 4 * fit.cable_errors["delay"] < 1
    assert len(fit.plot().axes) == 3
    with pytest.raises(TypeError, match="must be complex"):
        fluxoid.fit(circuit, trace=fluxoid.Trace("P", "P", frequency, abs(values)), vary={"L": (0.5, 3)})


def test_a_map_is_fitted_from_its_axes_and_signal() -> None:
    snail = fluxoid.example("snail")
    flux, frequency = numpy.linspace(0, 0.5, 41)[:, None], numpy.linspace(2, 12, 500)
    signal = 1 / (1 + ((frequency - snail.evaluate("f", phi=flux, Ic=1.9)) / 0.04) ** 2)
    measured = fluxoid.Map("f", frequency, signal + numpy.random.default_rng(0).normal(0, 0.05, signal.shape))
    fit = fluxoid.fit(snail, inputs={"phi": flux}, map=measured, vary={"Ic": (1, 3), "alpha": (0.02, 0.3)})
    assert abs(fit.parameters["Ic"] - 1.9) < 4 * fit.errors["Ic"] < 0.01
    assert 35 < fit.used <= fit.picked
    assert fit.map is not None and fit.map.shape == signal.shape
    assert len(fit.plot().axes) == 2
    with pytest.raises(fluxoid.InputError, match="do not broadcast"):
        fluxoid.fit(snail, inputs={"phi": flux.ravel()}, map=measured, vary={"Ic": (1, 3)})
