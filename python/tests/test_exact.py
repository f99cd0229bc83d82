"""Results set what the quantum levels give beside what the expansion gives."""

import math
import pickle

import pytest
from pytest import approx

import fluxoid

# For EJ = 20 GHz and EC = 0.2 GHz: sqrt(8 EJ EC), and the transmon's series to the next order past -EC.
EXPANSION = {"f": math.sqrt(32), "kerr": -0.2}
EXACT = {"f": math.sqrt(32) - 0.2 - 0.05 * math.sqrt(0.02), "kerr": -0.2 - 0.1125 * math.sqrt(0.02)}
# The size of the terms that the series leaves out, in GHz.
SERIES_ERROR = 0.004


def transmon(EC="0.2 GHz"):
    return fluxoid.Builder().parameters(EJ="20 GHz").port("a", 0).add("J", "junction", "a", 0, EJ="EJ", EC=EC)


def test_roots_have_exact_values_and_the_same_columns_as_ever():
    roots = transmon().build().find("EJ = -100 * kerr", EJ=(10, 30), quantities="f")
    assert list(roots) == list(roots.to_pandas()) == ["EJ", "f", "touches"]
    assert roots["f"] == approx([EXPANSION["f"]])
    exact = pickle.loads(pickle.dumps(roots)).exact
    assert {name: value for name, [value] in exact.items()} == approx(EXACT, abs=SERIES_ERROR)
    assert "exact kerr [GHz]" in repr(roots) and "exact kerr [GHz]" in roots._repr_html_()


def test_no_root_has_no_exact_values():
    roots = transmon().build().find("f = 99 GHz", EJ=(10, 30))
    assert roots.exact == {} and "exact" not in repr(roots)


def test_a_design_has_both_values_and_each_alternative_its_own_warnings():
    circuits = [transmon(EC="5 GHz").build(), transmon().build()]
    best = fluxoid.design(circuits, vary={"EJ": (10, 20)}, require="kerr < 0", minimize="(f - 6 GHz)^2")
    assert best.expansion == approx(EXPANSION)
    assert best.exact == approx(EXACT, abs=SERIES_ERROR)
    assert "exact [GHz]" in repr(best) and "exact [GHz]" in best._repr_html_()
    [light] = best.alternatives
    assert best.warnings == () and any("kerr cannot be trusted" in each for each in light.warnings)


@pytest.fixture
def pair():
    """A resonator at 2.05 GHz, which the port does not move, has levels 1 and 2."""
    return transmon().add("L", "inductor", "r", 0, L="6 nH").add("C", "capacitor", "r", 0, C="1 pF").build()


def test_a_spectrum_compares_the_ports_levels_and_not_the_lowest(pair):
    spectrum = pair.spectrum(14)
    assert spectrum.expansion == approx(EXPANSION)
    assert spectrum.exact == approx(EXACT, abs=SERIES_ERROR)
    assert "port's levels [GHz]" in repr(spectrum) and "more levels" not in repr(spectrum)


def test_a_spectrum_asks_for_more_levels_if_the_ports_are_missing(pair):
    spectrum = pair.spectrum(3)
    assert math.isnan(spectrum.exact["f"]) and math.isnan(spectrum.exact["kerr"])
    assert "ask for more levels" in repr(spectrum) and "ask for more levels" in spectrum._repr_html_()
