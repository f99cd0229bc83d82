"""Threads, signals, forks and imports."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest
from numpy.testing import assert_array_equal

import fluxoid

# Days of work, so a test that ends has stopped it.
ENDLESS = 'fluxoid.example("zero-pi").sweep("level(1)", phi=numpy.linspace(0, 1, 10 ** 7), progress=progress)'


def test_threads_share_a_circuit(snail):
    def work(size):
        phi = numpy.linspace(0, 0.5, size)
        return [*snail.evaluate("g3", phi=phi), *(snail.evaluate(f"g3 * {k}", phi=0.3) for k in range(40))]

    sizes = range(1, 1600, 100)
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(work, sizes))
    for size, found in zip(sizes, together):
        assert_array_equal(found, work(size))


def test_other_threads_run_during_a_call_and_progress_can_stop_it(snail):
    asked, answered = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: asked.wait() and snail.evaluate("f") and answered.set(), daemon=True)
    other.start()

    def progress(share):
        asked.set()
        if answered.is_set() and 0 < share < 1:
            raise StopIteration

    with pytest.raises(StopIteration):
        snail.tolerance({"Ic": "1%"}, samples=10 ** 10, progress=progress)


def test_progress_bar(snail, capsys):
    snail.sweep("f", phi=[0, 0.1], progress=False)
    assert capsys.readouterr().err == ""
    snail.sweep("f", phi=[0, 0.1], progress=True)
    assert "100%" in capsys.readouterr().err


def test_ctrl_c_stops_a_sweep_and_leaves_the_core_usable(run_script):
    assert run_script(f"""
        import numpy, fluxoid, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def progress(share):
            signal.raise_signal(signal.SIGINT)
        try:
            {ENDLESS}
        except KeyboardInterrupt:
            print(fluxoid.devices.transmon(EJ=8, EC=1).evaluate("u2"))
    """) == "8.0\n"


def test_ctrl_c_keeps_the_best_so_far(snail):
    def progress(share):
        if share > 0:
            raise KeyboardInterrupt

    with pytest.raises(fluxoid.Interrupted) as caught:
        snail.tolerance({"Ic": "1%"}, "f", samples=10 ** 10, progress=progress)
    assert 0 < caught.value.result.samples < 10 ** 10
    assert caught.value.result["f"].mean == pytest.approx(snail.evaluate("f"), rel=1e-2)


def test_the_interpreter_can_exit_during_a_call(run_script):
    run_script(f"""
        import numpy, fluxoid, threading
        started = threading.Event()
        def progress(share):
            started.set()
        threading.Thread(target=lambda: {ENDLESS}, daemon=True).start()
        started.wait()
    """)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")
def test_a_fork_works_before_first_use_and_is_refused_after(run_script):
    before, *after = run_script("""
        import multiprocessing, fluxoid
        from concurrent.futures import ProcessPoolExecutor
        def fresh():
            return fluxoid.devices.transmon(EJ=8, EC=1).evaluate("u2")
        def inherited():
            return snail.evaluate("f")
        def pool():
            return ProcessPoolExecutor(1, multiprocessing.get_context("fork"))
        with pool() as children:
            print(children.submit(fresh).result())
        snail = fluxoid.example("snail")
        inherited()
        with pool() as children:
            print(children.submit(inherited).exception())
            try:
                snail.sweep("f", phi=[0, 0.1], executor=children)
            except fluxoid.FluxoidError as error:
                print(error)
    """).splitlines()
    assert before == "8.0"
    assert len(after) == 2 and all("forked" in line and "spawn" in line for line in after)


def test_numpy_is_the_only_dependency(run_script):
    assert run_script("""
        import sys
        sys.modules.update(dict.fromkeys(["pandas", "matplotlib", "qutip", "scipy", "yaml", "distributed"]))
        import fluxoid
        table = fluxoid.example("snail").sweep("f", phi=[0, 0.1])
        assert table._repr_html_() and fluxoid.__version__[0].isdigit()
        for call in table.to_pandas, table.plot:
            try:
                call()
            except ImportError as error:
                print(error.name, "pip install" in str(error))
    """) == "pandas True\nmatplotlib True\n"
