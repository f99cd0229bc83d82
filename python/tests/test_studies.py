"""Each study's arguments reach the core, and its result comes back whole."""

import math
import pickle

import numpy
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import fluxoid


def test_analysis(squid):
    found = squid.analyze(["current(L)"], max_index="all", barriers=True)
    low, high, saddle = found.equilibria
    assert found.complete and [each.index for each in found.equilibria] == [0, 0, 1]
    assert low["current(L)"] * high["current(L)"] < 0 and found.units["current(L)"] == "A"
    assert low.barriers == (fluxoid.Barrier(1, approx(saddle.energy - low.energy)),)
    assert found.loops[0].beta_total == approx(2 * math.pi * 400e-12 * 1.5e-6 / 2.067833848e-15)
    assert len(squid.analyze().equilibria) == 2


def test_a_small_budget_is_reported(root):
    grid = fluxoid.load(root / "tests/reference/circuits/grid-3x3.yaml")
    with pytest.warns(fluxoid.FluxoidWarning, match="not proved"):
        assert not grid.analyze("energy", budget=1e-4).complete


def test_roots():
    transmon = fluxoid.devices.transmon(EJ=20, EC=0.2)
    roots = transmon.find("f = 6 GHz", EJ=("5000 MHz", 50), quantities="kerr")
    assert_allclose([roots["EJ"], roots["kerr"], roots["touches"]], [[22.5], [-0.2], [0]])
    assert transmon.find("f = 60 GHz", {"EJ": (5, 50)})["EJ"].shape == (0,)


def test_curve(squid):
    curve = fluxoid.devices.transmon(EJ=20, EC=0.2).curve(points=51, turns=1)
    assert curve.shape == (51,) and numpy.ptp(curve["phase"]) == approx(2 * math.pi)
    assert_allclose(curve["energy"], 20 * (1 - numpy.cos(curve["phase"])), atol=1e-12)
    assert (numpy.diff(squid.curve(loop=True)["flux"]) < 0).any()


def test_spectrum_of_an_oscillator():
    circuit = fluxoid.Builder().add("L", "inductor", 1, 0, EL="8 GHz").add("C", "capacitor", 1, 0, EC="1 GHz")
    spectrum = circuit.port(1, 0).build().spectrum(4, method="exact", states=True)
    assert_allclose(spectrum.levels, [0, 8, 16, 24], atol=1e-5)
    assert spectrum.method == "exact" and spectrum.expansion["f"] == approx(8)
    assert spectrum.phase_elements[0, 1] == approx(0.25 ** 0.25) and "psi3" in spectrum.wavefunctions


def test_a_method_that_does_not_apply(root):
    with pytest.raises(fluxoid.NoAnswerError, match="(?i)born-oppenheimer"):
        fluxoid.load(root / "tests/reference/circuits/branched-arm.yaml").spectrum(method="effective")


def test_design_ranks_circuits():
    circuits = [fluxoid.devices.transmon(EJ=10, EC=EC) for EC in (0.2, 0.3)]
    best = fluxoid.design(circuits, vary={"EJ": (5, "60 GHz")}, require="f = 6 GHz", minimize="EJ")
    assert best.feasible and best.requirements[0].met
    assert (best.parameters["EJ"], best.alternatives[0].parameters["EJ"]) == (approx(15), approx(22.5))
    assert pickle.loads(pickle.dumps(best)).circuit.parameters == best.circuit.parameters
    assert best.circuit.parameters["EC"] == 0.3


@pytest.mark.filterwarnings("ignore::fluxoid.FluxoidWarning")
def test_design_jobs(root):
    best = fluxoid.design(root / "tests/reference/jobs/kerr-cat.yaml")
    assert pickle.loads(pickle.dumps(best.circuit)).evaluate("f") == approx(6)
    with pytest.warns(fluxoid.FluxoidWarning, match="nearest misses.*kerr >= 10 MHz"):
        assert not fluxoid.design(root / "tests/reference/jobs/impossible.yaml").feasible


def test_fit_from_arrays(snail):
    phi = numpy.linspace(0, 0.5, 41)
    f = snail.evaluate("f", phi=phi, Ic=1.7, alpha=0.15) + numpy.random.default_rng(1).normal(0, 1e-3, 41)
    f[7] += 1
    f[20] = 99
    with pytest.warns(fluxoid.FluxoidWarning, match="row 20"):
        fit = fluxoid.fit(snail, inputs={"phi": phi}, observed={"f": numpy.ma.masked_equal(f, 99)}, errors={"f": 1e-3},
                          vary={"Ic": ("500 nA", 4), "alpha": (0.02, 0.3)}, robust=True)
    assert abs(fit.parameters["Ic"] - 1.7) < 4 * fit.errors["Ic"] < 1e-3
    assert [each.row for each in fit.outliers] == [7] and numpy.isnan(fit.data["f"][20])
    assert 0.4 < fit.reduced_chi_square < 2 and fit.correlations.shape == (2, 2)
    assert_allclose(pickle.loads(pickle.dumps(fit)).circuit.evaluate("f", phi=phi[:20]), fit.data["f fit"][:20])


def test_fit_job(tmp_path, snail):
    phi = numpy.linspace(0, 0.5, 11)
    (tmp_path / "snail.yaml").write_text(snail.to_yaml())
    numpy.savetxt(tmp_path / "data.csv", numpy.c_[phi, snail.evaluate("f", phi=phi, Ic=1.7)], delimiter=",",
                  header="flux,freq", comments="")
    (tmp_path / "job.yaml").write_text(
        "{circuit: snail.yaml, data: data.csv, inputs: {phi: flux}, observed: {f: freq}, vary: {Ic: [1, 3]}}")
    assert pickle.loads(pickle.dumps(fluxoid.fit(tmp_path / "job.yaml"))).circuit.parameters["Ic"] == approx(1.7)


def test_tolerance():
    transmon = fluxoid.devices.transmon(EJ=20, EC=0.2)
    result = transmon.tolerance({"EJ": "2%"}, "u2", require="u2 >= 20.4 GHz", samples=4e4)
    assert result.samples == 40_000 and result.yield_ == approx(0.1587, abs=0.01)
    assert (result["u2"].mean, result["u2"].std) == (approx(20, abs=0.01), approx(0.4, rel=0.02))
    assert result["u2"].percentiles[95] == approx(20 + 1.645 * 0.4, abs=0.02)
    assert transmon.tolerance({"EJ": 0.4}, "u2", samples=4e4)["u2"].std == approx(result["u2"].std)
    assert transmon.tolerance({"EJ": 0.4}, "u2", samples=4e4, seed=1)["u2"].std != approx(result["u2"].std)


def test_retuning(snail):
    target = snail.evaluate("f")
    result = snail.tolerance({"Ja.Ic": "1%"}, "f", samples=500, retune=f"f = {target} GHz", over={"phi": (0, 0.5)})
    assert result["f"].std < 1e-6 < result["phi"].std
