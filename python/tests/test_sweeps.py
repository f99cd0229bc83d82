"""Evaluation and sweeps."""

import math
import pickle

import numpy
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

import fluxoid


def test_arrays_broadcast():
    EJ, EC = numpy.linspace(20, 40, 700)[::-2, None], [0.1, 0.2, 0.3]
    table = fluxoid.example("transmon").sweep(["f", "kerr"], EJ=EJ, EC=EC, ng=0)
    assert table.shape == (350, 3)
    assert table.units == {"EJ": "GHz", "EC": "GHz", "ng": "", "f": "GHz", "kerr": "GHz"}
    assert_allclose(table["f"], numpy.sqrt(8 * EJ * EC), rtol=1e-13)
    assert_allclose(table["kerr"], -table["EC"], rtol=1e-12)
    assert_array_equal(pickle.loads(pickle.dumps(table))["f"], table["f"])


def test_numbers_give_floats_and_arrays_give_arrays(snail):
    f, g3 = snail.evaluate(["f", "g3"], phi=0.25, Ic=1)
    assert type(f) is float and type(snail.evaluate("f", Ic="1000 nA")) is float
    assert snail.evaluate("g3", phi="pi / 2 * 1 rad", Ic="1000 nA") == approx(g3, rel=1e-12)
    assert snail.evaluate("f", phi=numpy.float32([0.25]), Ic=1).tolist() == [f]
    assert snail.evaluate("f", phi=0.25, Ic=1, threads=2) == f
    assert snail.evaluate("f", phi=[]).shape == (0,)


def test_a_table_does_not_share_the_callers_array(snail):
    phi = numpy.array([0.1, 0.2])
    table = snail.sweep("f", phi=phi)
    phi[0] = 0.4
    assert table["phi"][0] == 0.1


def test_element_values_counts_and_default_quantities(snail):
    assert_allclose(snail.evaluate("f", {"Ja.Ic": [1e-6]}, alpha=0.05), snail.evaluate("f", Ic=1))
    amplifier = fluxoid.example("snail-amplifier")
    assert_allclose(amplifier.evaluate("f", N=[3, 7]), [amplifier.replace(N=n).evaluate("f") for n in (3, 7)])
    assert {"f", "kerr"} <= set(snail.sweep(phi=[0, 0.1]))


def test_a_followed_state_shows_hysteresis(squid):
    there = numpy.linspace(0, 1, 21)
    table = squid.sweep("current(L)", state="follow", phi=numpy.r_[there, there[::-1]], L=[[400], [50]], C="1 pF")
    assert table.shape == (2, 42)
    assert_array_equal(table["L"][:, 0], [400, 50])
    up, down = table["current(L)"][:, 10], table["current(L)"][:, 31]
    assert up[0] == approx(-down[0]) and abs(up[0]) > 1e-6
    assert up[1] == approx(down[1], abs=1e-15)


def test_all_minima(squid):
    table = squid.sweep("energy", state="all", phi=[0, 0.48])
    assert table["phi"].tolist() == [0, 0.48, 0.48] and table["rank"].tolist() == [0, 0, 1]
    assert table["energy"][1] == approx(squid.evaluate("energy"))


def test_branches_need_a_grid(squid):
    with pytest.raises(fluxoid.InputError, match="needs a grid"):
        squid.sweep("energy", state="all", phi=[0, 0.5], L=[300, 400])


@pytest.mark.parametrize("phi", [0.5, [0.5], [0.5] * 300])
@pytest.mark.filterwarnings("ignore::fluxoid.FluxoidWarning")
def test_warnings_point_at_the_caller(phi):
    flat = fluxoid.example("quarton", alpha="1/3")
    with pytest.warns(fluxoid.FluxoidWarning, match="degenerate") as caught:
        assert numpy.isnan(flat.evaluate("d(f, phi)", phi=phi)).all()
    assert {each.filename for each in caught} == {__file__}


def test_a_parameter_named_like_an_option():
    circuit = (fluxoid.Builder().parameters(threads=1, values=1, self=1).port(1, 0)
               .add("L", "inductor", 1, 0, EL="threads * values * self * 1 GHz").build())
    for call in circuit.evaluate, circuit.sweep:
        with pytest.raises(fluxoid.InputError, match="both an option and a parameter"):
            call("u2", threads=2)
    assert circuit.evaluate("u2", {"threads": 3}, threads=1, values=5, self=7) == approx(105)
    assert circuit.replace(threads=2, values=3, self=5).evaluate("u2") == approx(30)


def test_a_slow_point_is_answered():
    qubit = fluxoid.example("zero-pi")
    level = qubit.evaluate("level(3)", phi=0.1)
    assert math.isclose(level, qubit.replace(phi=0.1).spectrum(4).levels[3], rel_tol=1e-5)
