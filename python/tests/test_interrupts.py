"""Ctrl-C comes back even while the core is in a step that it cannot cut short."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest

import fluxoid
from fluxoid import _jobs, _library, _progress


@pytest.fixture
def deaf_core(monkeypatch):
    """Makes jobs seem not to end until the event is set, and presses Ctrl-C once one has come some way or ended."""
    released, wait = threading.Event(), _jobs.Job.wait
    ended = []

    def held(job, milliseconds):
        ended.append(wait(job, milliseconds))
        return ended[-1] and released.is_set()

    def press(meter, share):
        if share > 0 or ended[-1]:
            raise KeyboardInterrupt

    monkeypatch.setattr(_jobs.Job, "wait", held)
    monkeypatch.setattr(_progress.Meter, "update", press)
    return released


@pytest.mark.parametrize("call", [
    lambda c: fluxoid.parse("elements: {L: {type: inductor, nodes: [a, b], L: 1 nH}}"),
    lambda c: c.replace(phi=0.1),
    lambda c: c.evaluate("g5"),
    lambda c: c.analyze(),
], ids=["loading", "setting", "compiling", "analyzing"])
def test_a_job_that_goes_on_is_left_behind_and_cleared_later(snail, deaf_core, monkeypatch, call):
    with pytest.raises(KeyboardInterrupt) as stopped:
        call(snail)
    assert stopped.type is KeyboardInterrupt
    assert len(_jobs._cancelled) == 1 and _jobs._cancelled <= _jobs._unread
    monkeypatch.undo()
    assert snail.evaluate("u2") > 0
    assert not _jobs._unread


def test_the_best_so_far_can_be_had_after_a_slow_stop(snail, deaf_core):
    with pytest.raises(fluxoid.Interrupted) as stopped:
        snail.tolerance({"Ic": "1%"}, "f", samples=10 ** 10)
    deaf_core.set()
    assert 0 < stopped.value.result.samples < 10 ** 10


def test_nothing_is_compiled_on_the_callers_thread(monkeypatch):
    core, direct = _library.library(), []
    evaluate = core.fluxoid_evaluate
    monkeypatch.setattr(core, "fluxoid_evaluate", lambda *arguments: direct.append(arguments) or evaluate(*arguments))
    amplifier = fluxoid.example("snail-amplifier")
    for count in 3, 4, 5:
        amplifier.evaluate("u2", N=count)
    amplifier.evaluate("u2", phi=0.1)
    assert not direct
    amplifier.evaluate("u2", phi=0.2)
    assert len(direct) == 1


def test_ctrl_c_stops_the_tasks_on_a_thread_pool():
    class Keeping(ThreadPoolExecutor):
        def submit(self, *arguments):
            self.task = super().submit(*arguments)
            return self.task

    def progress(share):
        if pool.task.running():
            raise KeyboardInterrupt

    # Hours of work, and the pool waits for its tasks as it closes.
    with pytest.raises(KeyboardInterrupt), Keeping(1) as pool:
        fluxoid.example("zero-pi").sweep("level(1)", phi=numpy.linspace(0, 1, 10 ** 6), executor=pool, tasks=1,
                                         progress=progress)
    assert "given up" in str(pool.task.exception())
