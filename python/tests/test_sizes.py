"""A table past the limit is refused before memory is taken for it."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest

import fluxoid
from fluxoid import _sizes

AXIS = numpy.linspace(0.1, 0.3, 10_000)
# Views, which take no memory until they are converted or copied.
WHOLE = numpy.broadcast_to(1, 150_000_000)
VAST = numpy.broadcast_to(0.5, 10 ** 12)


@pytest.mark.parametrize("call", [
    lambda c: c.sweep("f", phi=AXIS, alpha=AXIS[:, None]),
    lambda c: c.evaluate("f", phi=AXIS, alpha=AXIS[:, None]),
    lambda c: c.sweep("f", phi=AXIS, alpha=AXIS[:, None], executor=ThreadPoolExecutor()),
    lambda c: c.sweep("f", phi=AXIS, alpha=AXIS[:4000, None], state="all"),
    lambda c: c.sweep("f", phi=AXIS, alpha=AXIS[:, None], state="follow"),
    lambda c: c.sweep([f"u{n}" for n in range(2, 30)], phi=AXIS, alpha=AXIS[:1000, None]),
    lambda c: c.sweep("f", phi=VAST, alpha=VAST[:, None]),
    lambda c: c.sweep("f", Ic=WHOLE),
    lambda c: c.sweep("f", Ic=range(1, 10 ** 30)),
    lambda c: c.sweep("f", Ic=[[1.0] * 50_000] * 50_000),
    lambda c: c.sweep("f", Ic=range(1, 10 ** 12), phi=numpy.empty((0, 1))),
    lambda c: c.replace(Ic=range(10 ** 12)),
    lambda c: fluxoid.fit(c, inputs={"phi": WHOLE}, observed={"f": WHOLE}, vary={"Ic": (1, 3)}),
    lambda c: c.tolerance({"Ic": "1%"}, samples=10 ** 10, executor=ThreadPoolExecutor(), tasks=10 ** 9),
    lambda c: c.to_qutip(10 ** 6),
])
def test_refusal_takes_no_memory(snail, call):
    tracemalloc.start()
    try:
        with pytest.raises(fluxoid.InputError, match="limited to"):
            call(snail)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 10 ** 7


def test_the_limit_counts_parameters_and_quantities(snail, monkeypatch):
    monkeypatch.setattr(_sizes, "MOST_NUMBERS", 30)
    assert snail.sweep(["f", "g3"], phi=AXIS[:10]).shape == (10,)
    with pytest.raises(fluxoid.InputError, match="11 points in 3 columns make 33; take at most 10 points"):
        snail.sweep(["f", "g3"], phi=AXIS[:11])


@pytest.mark.parametrize("state", ["ground", "follow"])
def test_a_refused_grid_can_be_swept_in_parts(snail, monkeypatch, state):
    phi, alpha = numpy.linspace(0, 1, 11), numpy.linspace(0.1, 0.25, 6)
    whole = snail.sweep("f", alpha=alpha[:, None], phi=phi, state=state)["f"]

    monkeypatch.setattr(_sizes, "MOST_NUMBERS", 100)
    with pytest.raises(fluxoid.InputError, match="take at most (33|25) points"):
        snail.sweep("f", alpha=alpha[:, None], phi=phi, state=state)
    parts = [snail.sweep("f", alpha=some[:, None], phi=phi, state=state)["f"] for some in numpy.array_split(alpha, 3)]
    numpy.testing.assert_allclose(numpy.concatenate(parts), whole, rtol=1e-12)


@pytest.mark.parametrize("item", [1.5, "1 uA", [], [[]], range(9, 0, -2), range(0), [(1, 2)] * 3, [AXIS, AXIS]])
def test_shapes_are_numpys(item):
    assert _sizes.shape_of(item) == numpy.shape(item)
