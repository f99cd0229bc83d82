"""No call drops a warning of the core, and no warning hides another."""

import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest

import fluxoid
from fluxoid import FluxoidWarning, _jobs

PLANTED = ["the first planted warning", "the second planted warning"]
PHI = numpy.linspace(0.1, 0.3, 300)


@pytest.fixture
def plant(monkeypatch):
    """Adds warnings to the core's replies that have a list of them, so that no circuit need earn one in every call."""
    read = _jobs.read_reply

    def planting(job):
        reply = read(job)
        if "warnings" in reply:
            reply["warnings"] += PLANTED
        return reply

    monkeypatch.setattr(_jobs, "read_reply", planting)


def on_threads(method, *arguments, **options):
    with ThreadPoolExecutor(2) as pool:
        return method(*arguments, executor=pool, tasks=3, **options)


def impossible_design(circuit):
    return fluxoid.design(circuit, vary={"Ic": (1, 3)}, require="f >= 100 GHz")


def small_fit(circuit):
    return fluxoid.fit(circuit, inputs={"phi": [0, 0.1, 0.2]}, observed={"f": [8, 7.9, 7.6]}, vary={"Ic": (1, 3)})


def caught(call):
    with warnings.catch_warnings(record=True) as record:
        warnings.simplefilter("default")
        result = call()
    return result, [each for each in record if each.category is FluxoidWarning]


CALLS = {
    "evaluate": lambda c: c.evaluate("f", phi=PHI),
    "evaluate one point": lambda c: c.evaluate("d(f, phi)"),
    "sweep": lambda c: c.sweep("f", phi=PHI),
    "sweep on an executor": lambda c: on_threads(c.sweep, "f", phi=PHI),
    "all minima": lambda c: c.sweep("f", phi=PHI, state="all"),
    "follow on an executor": lambda c: on_threads(c.sweep, "f", phi=PHI, state="follow"),
    "analyze": lambda c: c.analyze(),
    "find": lambda c: c.find("kerr = 0", phi=(0, 0.5)),
    "curve": lambda c: c.curve(),
    "spectrum": lambda c: fluxoid.example("transmon").spectrum(3),
    "wavefunctions": lambda c: fluxoid.example("transmon").spectrum(3, states=True).wavefunctions,
    "tolerance": lambda c: c.tolerance({"Ic": "1%"}, samples=100),
    "tolerance on an executor": lambda c: on_threads(c.tolerance, {"Ic": "1%"}, samples=100),
    "design": impossible_design,
    "fit": small_fit,
    "a fit's data": lambda c: small_fit(c).data,
    "to_qutip": lambda c: c.to_qutip(4),
    "to_scqubits": lambda c: fluxoid.example("transmon").to_scqubits(),
}
BARE = {"evaluate", "evaluate one point", "to_qutip", "to_scqubits"}


@pytest.mark.parametrize("name", CALLS)
def test_every_call_issues_each_warning_once_and_its_result_keeps_them(snail, plant, name):
    result, issued = caught(lambda: CALLS[name](snail))
    sentences = [str(each.message) for each in issued]
    assert [each for each in sentences if each in PLANTED] == PLANTED
    assert {each.filename for each in issued} == {__file__}
    if name not in BARE:
        assert list(result.warnings) == list(result.to_pandas().attrs["warnings"]) == sentences
        assert all(each in repr(result) and each in result._repr_html_() for each in PLANTED)


@pytest.mark.parametrize("name", CALLS)
def test_as_errors_the_first_does_not_hide_the_second(snail, plant, name):
    with pytest.raises(FluxoidWarning, match="first planted.*\n.*second planted"):
        CALLS[name](snail)


def test_an_infeasible_design_says_so_beside_the_cores_warnings(snail, plant):
    with pytest.raises(FluxoidWarning, match="second planted.*\nno design is feasible"):
        impossible_design(snail)


def test_a_loop_warns_every_time_under_the_default_filter():
    flat = fluxoid.example("quarton", alpha="1/3")
    _, once = caught(lambda: flat.evaluate("f", phi=0.5))
    _, thrice = caught(lambda: [flat.evaluate("f", phi=0.5) for _ in range(3)])
    assert once and [str(each.message) for each in thrice] == 3 * [str(each.message) for each in once]


def test_the_users_filters_still_apply(snail, plant):
    with warnings.catch_warnings(record=True) as record:
        warnings.simplefilter("once")
        warnings.filterwarnings("ignore", "the first planted", module=__name__)
        for _ in range(3):
            snail.curve()
    assert [str(each.message) for each in record if "planted" in str(each.message)] == PLANTED[1:]


def test_the_warnings_of_every_task_come_back():
    flat = fluxoid.example("quarton", alpha="1/3")
    table, issued = caught(lambda: on_threads(flat.sweep, "u2", phi=[0.5, 0.2, 1.5]))
    assert all(any(f"phi = {phi} " in str(each.message) for each in issued) for phi in (0.5, 1.5))
    assert pickle.loads(pickle.dumps(table)).warnings == tuple(str(each.message) for each in issued)


def test_the_best_so_far_comes_with_its_warnings(snail, plant):
    def progress(share):
        if share > 0:
            raise KeyboardInterrupt

    def interrupt():
        with pytest.raises(fluxoid.Interrupted) as stopped:
            snail.tolerance({"Ic": "1%"}, "f", samples=10 ** 10, progress=progress)
        return stopped.value.result

    result, issued = caught(interrupt)
    assert set(PLANTED) <= set(result.warnings) == {str(each.message) for each in issued}
    # Where warnings are errors, as here, Ctrl-C is still what comes out.
    assert set(PLANTED) <= set(interrupt().warnings)


def twice(call):
    """A plan's second use takes the shortcut."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        call()
    return call()


SHALLOW_CALLS = {
    "evaluate": lambda c: c.evaluate("kerr"),
    "evaluate again": lambda c: twice(lambda: c.evaluate("kerr", phi=0.3)),
    "sweep": lambda c: c.sweep("kerr", phi=PHI),
    "sweep on an executor": lambda c: on_threads(c.sweep, "kerr", phi=PHI),
    "all minima": lambda c: c.sweep("kerr", phi=PHI, state="all"),
    "analyze": lambda c: c.analyze("kerr"),
    "find": lambda c: c.find("phi = 0.2 Phi0", phi=(0.1, 0.3), quantities="kerr"),
    "design": lambda c: fluxoid.design(c, vary={"phi": (0.1, 0.3)}, maximize="kerr"),
    "tolerance": lambda c: c.tolerance({"EJ": "1%"}, "kerr", samples=100),
    "tolerance on an executor": lambda c: on_threads(c.tolerance, {"EJ": "1%"}, "kerr", samples=100),
}


@pytest.mark.parametrize("name", SHALLOW_CALLS)
def test_a_warning_has_its_kind_and_quantity(name, capfd):
    result, issued = caught(lambda: SHALLOW_CALLS[name](fluxoid.example("fluxonium")))
    assert {(each.message.kind, each.message.quantity) for each in issued} == {("approximation", "kerr")}
    assert all(type(each) is str for each in getattr(result, "warnings", ()))
    assert capfd.readouterr().err == ""


def test_warnings_raised_as_one_keep_what_they_share():
    with pytest.raises(FluxoidWarning) as raised:
        fluxoid.example("fluxonium").evaluate(["kerr", "g4"])
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.kind, copy.quantity) == ("approximation", None)


def test_a_circuit_keeps_its_own_warnings_and_computations_issue_them(snail):
    absurd = snail.replace({"Ja.Ic": 2})
    [sentence] = absurd.warnings
    assert "Ja" in sentence and "warning: " in absurd._repr_html_() and snail.warnings == ()
    _, issued = caught(lambda: absurd.evaluate("energy"))
    assert [(str(each.message), each.message.kind) for each in issued] == [(sentence, "input")]
