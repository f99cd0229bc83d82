"""The choice between the native core and the portable one, and what the portable one leaves alone."""

import platform
import sys
from pathlib import Path

import pytest

import fluxoid

HAS_NATIVE = (Path(fluxoid.__file__).parent / "Fluxoid.Native.so").exists()
both_cores = pytest.mark.skipif(not HAS_NATIVE or platform.machine() != "x86_64", reason="one build only")

SWEEP = """
    import sys, numpy, fluxoid
    for name, module in list(sys.modules.items()):
        if name.endswith("core._multiarray_umath") and "__cpu_features__" in vars(module):
            module.__cpu_features__.update(dict.fromkeys({hidden}, False))
    try:
        print(fluxoid.example("snail").sweep(["kerr"], phi=numpy.linspace(0, 1, 301))["kerr"].tobytes().hex())
        print(fluxoid._library.library().name)
    except fluxoid.FluxoidError as error:
        print(error)
"""


@both_cores
def test_each_processor_gets_a_core_that_gives_the_same_bits(run_script, monkeypatch):
    monkeypatch.delenv("FLUXOID_CORE", raising=False)
    widest, baseline, old = (run_script(SWEEP.format(hidden=hidden)).split()
                             for hidden in ([], ["AVX512_SKX"], ["AVX2"]))
    assert widest[1].startswith("Fluxoid.Native")
    assert baseline == [widest[0], "Fluxoid.Native.so"]
    assert old == [widest[0], "portable"]


@both_cores
def test_a_native_core_that_is_asked_for_is_not_replaced(run_script, monkeypatch):
    monkeypatch.setenv("FLUXOID_CORE", "native")
    assert "lacks AVX2" in run_script(SWEEP.format(hidden=["AVX2"]))


@both_cores
def test_a_native_core_that_does_not_load_is_passed_over(run_script, monkeypatch):
    monkeypatch.delenv("FLUXOID_CORE", raising=False)
    assert run_script("""
        import fluxoid
        fluxoid._cores._BASELINE = fluxoid._cores._WIDE = "py.typed"
        print(fluxoid.devices.transmon(EJ=8, EC=1).evaluate("u2"), fluxoid._library.library().name)
    """) == "8.0 portable\n"


def test_an_unknown_core_is_refused(run_script, monkeypatch):
    monkeypatch.setenv("FLUXOID_CORE", "fast")
    assert "native or portable" in run_script(SWEEP.format(hidden=[]))


def test_threads_may_race_to_the_first_call(run_script):
    assert run_script("""
        import fluxoid
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor(8) as pool:
            print(set(pool.map(lambda _: fluxoid.devices.transmon(EJ=8, EC=1).evaluate("u2"), range(8))))
    """) == "{8.0}\n"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
def test_the_process_keeps_its_signals_and_environment_and_no_file_is_left(run_script, monkeypatch, tmp_path):
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    assert run_script("""
        import os, signal, fluxoid
        caught, before = [], dict(os.environ)
        for number in signal.SIGINT, signal.SIGTERM:
            signal.signal(number, lambda number, _: caught.append(number))
        snail = fluxoid.example("snail")
        for number in 2 * [signal.SIGINT, signal.SIGTERM]:
            signal.raise_signal(number)
        print(len(caught), snail.evaluate("f") > 0, before == dict(os.environ))
    """) == "4 True True\n"
    assert not list(temporary.iterdir())
