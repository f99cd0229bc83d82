"""Other systems and processors give the reference values."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

import cases

# Emulation is slow, so it gets one case for each kind of arithmetic: lanes, intervals, dense algebra and Fourier sums.
SAMPLE = ["loops-1", "networks-1", "spectra-1", "pumped-1"]


@pytest.fixture(scope="module")
def started():
    """The cases' outcomes. They run side by side, since each spends most of its time starting on one processor."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield pool, {}
        pool.shutdown(cancel_futures=True)


@pytest.mark.parametrize("name", cases.CASES)
def test_every_case(request, foreign, started, name):
    pool, outcomes = started
    if not outcomes:
        chosen = [item.callspec.params["name"] for item in request.session.items
                  if item.originalname == "test_every_case"]
        outcomes.update({each: pool.submit(cases.check, foreign, cases.CASES[each]) for each in chosen})
    outcomes[name].result()


def test_a_sample_of_the_cases(anywhere):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(lambda name: cases.check(anywhere, cases.CASES[name]), SAMPLE))


def test_a_wrong_value_is_caught(commands):
    case = cases.CASES["loops-1"]
    first, *rest = case["equilibria"]
    moved = {**first, "quantities": {name: 1.000001 * value for name, value in first["quantities"].items()}}
    with pytest.raises(AssertionError):
        cases.check(commands("own"), {**case, "equilibria": [moved, *rest]})
