"""Elements with a law of the user's own, and kinetic inductors."""

import math
import pickle

import numpy
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import fluxoid

SHARED = {"count": 2, "flux": "phi", "EC": "0.2 GHz"}


def loop(type, **values):
    return (fluxoid.Builder().parameters(E="30 GHz", phi="0.2 Phi0").port("a", 0)
            .add("X", type, "a", 0, **values).add("L", "inductor", "a", 0, EL="90 GHz").build())


@pytest.mark.filterwarnings("ignore::fluxoid.FluxoidWarning")
def test_a_cosine_law_is_a_junction_however_it_is_made():
    law = {"energy": "-E * cos(x)", "periodic": True, **SHARED}
    built = loop("nonlinear", **law)
    parsed = fluxoid.parse({"parameters": {"E": "30 GHz", "phi": "0.2 Phi0"}, "port": ["a", 0], "elements": {
        "X": {"type": "nonlinear", "nodes": ["a", 0], **law},
        "L": {"type": "inductor", "nodes": ["a", 0], "EL": "90 GHz"}}})
    quantities, phi = ["f", "u3", "u4", "d(u2, E)"], numpy.linspace(0.05, 0.4, 8)
    expected = loop("junction", EJ="E", **SHARED).evaluate(quantities, phi=phi)
    assert "periodic: true" in built.to_yaml()
    for circuit in built, parsed, pickle.loads(pickle.dumps(built)), fluxoid.parse(built.to_yaml()):
        assert_allclose(circuit.evaluate(quantities, phi=phi), expected, rtol=1e-9)


def test_a_law_with_a_range():
    spring = loop("nonlinear", energy="E * (x^2 / 2 + x^4 / 24)", range="3 rad")
    assert spring.evaluate(["u2", "u4"]) == approx((120, 30))


@pytest.mark.parametrize("values", [{"energy": "E * x^2", "periodic": True}, {"energy": "E * x^2", "periodic": False}])
def test_a_law_must_be_periodic_or_have_a_range(values):
    with pytest.raises(fluxoid.InputError, match="periodic|range"):
        loop("nonlinear", **values).evaluate("u2")


def test_a_kinetic_inductor_softens_with_its_current():
    ring = (fluxoid.Builder().parameters(phi="0 Phi0")
            .add("K", "inductor", 1, 0, L="400 pH", Istar="1.2 uA")
            .add("L", "inductor", 1, 0, L="100 pH", flux="phi").build())
    current = 0.9e-6
    flux = 400e-12 * current * (1 + (current / 1.2e-6) ** 2 / 3) + 100e-12 * current
    found = ring.evaluate("current(K)", phi=flux / 2.067833848e-15)
    assert math.isclose(abs(found), current, rel_tol=1e-8)
