"""Wrong input raises an exception that says why, and never ends the interpreter."""

import math

import numpy
import pytest

import fluxoid
from fluxoid import InputError


class WithUnits(float):
    units = "nA"


def looped():
    source = {}
    source["elements"] = source
    return source


def nested_cells(depth):
    cell = fluxoid.Builder().port(1, 2).add("L", "inductor", 1, 2, L="1 nH")
    for level in range(depth):
        cell = fluxoid.Builder().port(1, 2).cell(f"c{level}", cell).add("x", f"c{level}", 1, 2)
    return cell


@pytest.mark.parametrize("call, error, words", [
    (lambda c: fluxoid.load("missing.yaml"), InputError, "missing.yaml"),
    (lambda c: fluxoid.load("a: 1\nb: 2"), InputError, "fluxoid.parse"),
    (lambda c: fluxoid.load({}), TypeError, "fluxoid.parse"),
    (lambda c: fluxoid.parse(""), InputError, "empty"),
    (lambda c: fluxoid.parse("[" * 100_000), InputError, "nested|YAML"),
    (lambda c: fluxoid.parse("\ud800"), InputError, "Unicode"),
    (lambda c: fluxoid.parse(looped()), InputError, "holds itself"),
    (lambda c: fluxoid.parse({"elements": {1: {}, "1": {}}}), InputError, "twice"),
    (lambda c: fluxoid.parse({"port": [False, "a"]}), TypeError, "not bool"),
    (lambda c: fluxoid.Builder().add("J", "junction", 1, 0, EJ=True), TypeError, "not bool"),
    (lambda c: fluxoid.example("snale"), InputError, "snail"),
    (lambda c: fluxoid.Circuit("snail.yaml"), TypeError, "fluxoid.load"),
    (lambda c: nested_cells(100).build(), InputError, "nest"),
    (lambda c: c.evaluate("(" * 1900 + "f" + ")" * 1900), InputError, "nest"),
    (lambda c: c.evaluate("f\0"), InputError, "f"),
    (lambda c: c.evaluate("ker"), InputError, "kerr"),
    (lambda c: c.evaluate("f", "g3"), TypeError, "one list"),
    (lambda c: c.evaluate([1]), TypeError, "must be a string"),
    (lambda c: c.evaluate("f", alfa=0.1), InputError, "alpha"),
    (lambda c: c.evaluate("f", Ic=-1), InputError, "Ic = -1"),
    (lambda c: c.evaluate("f", Ic="1 nH"), InputError, "Ic"),
    (lambda c: c.evaluate("f", Ic=WithUnits(900)), TypeError, "unit"),
    (lambda c: c.evaluate("f", phi=math.nan), InputError, "finite"),
    (lambda c: c.evaluate("f", phi=[0, math.inf]), InputError, "finite"),
    (lambda c: c.evaluate("f", phi=1j), TypeError, "real numbers"),
    (lambda c: c.evaluate("f", phi=None), TypeError, "real numbers"),
    (lambda c: c.evaluate("f", {"phi": 0}, phi=1), InputError, "twice"),
    (lambda c: c.evaluate("f", threads=-1), InputError, "threads"),
    (lambda c: c.evaluate("f", budget=math.nan), InputError, "budget"),
    (lambda c: c.evaluate("f", progress="yes"), TypeError, "progress"),
    (lambda c: c.replace(phi=[0, 1]), TypeError, "one value"),
    (lambda c: c.sweep("f", phi=[0, 1], Ic=[1, 2, 3]), InputError, r"phi \(2,\), Ic \(3,\)"),
    (lambda c: c.sweep("f", phi=numpy.zeros((10 ** 6, 1)), Ic=numpy.ones(10 ** 6)), InputError, "limited"),
    (lambda c: c.sweep("f", phi=[0], state="any"), InputError, "follow"),
    (lambda c: c.sweep("f", phi=[0], tasks=2), InputError, "executor"),
    (lambda c: c.sweep([], phi=[0]), InputError, "needs a quantity"),
    (lambda c: c.sweep("f", phi=[0])["g3"], KeyError, "phi, f"),
    (lambda c: c.find("kerr = 0"), InputError, "one parameter"),
    (lambda c: c.find("kerr = 0", phi=0.5), TypeError, "pair"),
    (lambda c: c.spectrum(10 ** 30), InputError, "levels"),
    (lambda c: c.spectrum(2.5), TypeError, "whole"),
    (lambda c: c.spectrum(method="exakt"), InputError, "exact"),
    (lambda c: c.tolerance({}), InputError, "spread"),
    (lambda c: c.tolerance({"Ic": "1%"}, retune="f = 6 GHz"), InputError, "one range"),
    (lambda c: fluxoid.design([], vary={"Ic": (1, 2)}, require="f = 6 GHz"), InputError, "circuit"),
    (lambda c: fluxoid.design("job.yaml", maximize="f"), TypeError, "job file"),
    (lambda c: fluxoid.fit(c, vary={"Ic": (1, 2)}), InputError, "observ|measure"),
    (lambda c: fluxoid.fit(c, inputs={"phi": [0, 1]}, observed={"f": [[6], [7]]}), InputError, "each point"),
    (lambda c: fluxoid.fit(c, observed={"f": [6]}, errors={"g3": 1}), InputError, "not observed"),
])
def test_refusal(snail, call, error, words):
    with pytest.raises(error, match=words):
        call(snail)
