"""Holds a command to the cases of tests/reference, as ReferenceTests.cs holds the library."""

import json
import math
import re

from pytest import approx

from commands import ROOT

REFERENCE = ROOT / "tests" / "reference"
CASES = {f"{path.stem}-{number}": case for path in sorted((REFERENCE / "cases").glob("*.json"))
         for number, case in enumerate(json.loads(path.read_text(encoding="utf-8")), 1)}

NO_ANSWER = 3


def check(command, case):
    CHECKS[case["command"]](command, case)


def flags(flag, values):
    return [word for value in values for word in (flag, value)]


def circuit(case):
    settings = (f"{name}={value}" for name, value in case.get("set", {}).items())
    return [REFERENCE / "circuits" / case["circuit"], *flags("--set", settings)]


def agrees(got, wanted, tolerance):
    """A value of 0 is held to the others' size, or to a microampere; a phase of π may have either sign."""
    scale = max([1, *map(abs, wanted.values())])

    def is_near(name, want):
        have = math.nan if got[name] is None else got[name]
        if name.startswith("phase(") and abs(want) == approx(math.pi, abs=1e-9):
            have = math.copysign(have, want)
        return abs(have - want) <= tolerance * (abs(want) or (1e-6 if name.startswith("current(") else scale))

    return all(is_near(name, want) for name, want in wanted.items())


def assert_within(got, ranges):
    for name, (low, high) in ranges.items():
        assert low <= got[name] <= high, name


def analyze(command, case):
    names = dict.fromkeys(name for each in case["equilibria"] for name in each["quantities"])
    result = command.json("analyze", *circuit(case), "--max-index", case["max_index"], *flags("-q", names), "--json")
    found = [each for each in result["equilibria"] for _ in range(each["multiplicity"])]
    assert result["complete"] and len(found) == len(case["equilibria"])
    for want in case["equilibria"]:
        same = [each for each in found if each["index"] == want["index"]
                and each["energy"] == approx(want["energy"], rel=1e-9, abs=1e-9)
                and agrees(each["quantities"], want["quantities"], case["tolerance"])]
        assert same, want
        found.remove(same[0])


def values(command, case):
    result = command.json("analyze", *circuit(case), *flags("-q", case["values"]), "--json")
    assert not (case.get("quiet") and result["warnings"])
    if "or_warns" in case and any(re.search(case["or_warns"], warning) for warning in result["warnings"]):
        return
    for name, (want, slack) in case["values"].items():
        assert result["equilibria"][0]["quantities"][name] == approx(want, rel=0, abs=slack), name


def count(command, case):
    found = command.json("analyze", *circuit(case), "-q", "energy", "--json")["equilibria"]
    assert sum(each["multiplicity"] for each in found) == case["minima"]


def sweep(command, case):
    names = ["over", *case["quantities"]]
    rows = command.json("sweep", *circuit(case), "--over", case["over"], "--state", case["state"],
                        *flags("-q", case["quantities"]), "--format", "json")["rows"]
    for got, want in zip(rows, case["rows"], strict=True):
        assert agrees(dict(zip(names, got)), dict(zip(names, want)), case["tolerance"]), want


def find(command, case):
    result = command.json("find", *circuit(case), "--where", case["where"], "--over", case["over"], "--json")
    name = case["over"].split("=")[0]
    assert [each["parameters"][name] for each in result["solutions"]] == approx(case["solutions"], case["tolerance"])


def spectrum(command, case):
    words = ["spectrum", *circuit(case), *(["--method", case["method"]] if "method" in case else [])]
    if (levels := case.get("levels")) is None:
        command.run(*words, status=NO_ANSWER)
    else:
        got = command.json(*words, "--levels", len(levels), "--json")["levels"]
        assert got == approx(levels, rel=0, abs=case["tolerance"] * levels[-1])


def design(command, case):
    is_feasible = case.get("best") is not None
    best = command.json("design", REFERENCE / "jobs" / case["job"], "--json", status=0 if is_feasible else NO_ANSWER)
    assert best["feasible"] == is_feasible
    if is_feasible:
        assert_within(best["parameters"], case["bounds"])
        there = circuit({**case, "set": best["parameters"]})
        result = command.json("analyze", *there, *flags("-q", {case["objective"], *case["limits"]}), "--json")
        got = result["equilibria"][0]["quantities"]
        assert_within(got, case["limits"])
        assert abs(got[case["objective"]]) == approx(case["best"], rel=1e-6)


def fit(command, case):
    assert_within(command.json("fit", REFERENCE / "jobs" / case["job"], "--json")["parameters"], case["ranges"])


def tolerance(command, case):
    result = command.json("tolerance", *circuit(case), *flags("--spread", case["spread"]),
                          *flags("-q", case["quantities"]), "--require", case["require"],
                          "--samples", case["samples"], "--json")
    five_sigma = 5 / math.sqrt(case["samples"])
    assert result["yield"] == approx(case["yield"], abs=five_sigma * math.sqrt(case["yield"] * (1 - case["yield"])))
    for name, want in case["quantities"].items():
        for moment in "mean", "std":
            assert result["quantities"][name][moment] == approx(want[moment], abs=five_sigma * want["std"])


def shares(command, case):
    [quantity] = command.json("tolerance", *circuit(case), *case["flags"], "--json")["quantities"].values()
    assert list(quantity["contributions"].values()) == approx([1], abs=0.02)


CHECKS = {each.__name__: each
          for each in (analyze, values, count, sweep, find, spectrum, design, fit, tolerance, shares)}
