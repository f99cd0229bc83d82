"""Splits a run over a `concurrent.futures` executor."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Callable, Generic, Iterable, TypeVar

from . import _values
from ._calls import Run
from ._errors import FluxoidError, InputError
from ._progress import Meter

if TYPE_CHECKING:
    from concurrent.futures import Executor

T = TypeVar("T")

_DEFAULT_TASKS = 32
# Each task is held in memory from the start, at about a kilobyte.
_MOST_TASKS = 1_000_000


class _Task(Generic[T]):
    """A call with its arguments out of sight, since Dask rewrites the tuples and dicts that it finds among them."""

    def __init__(self, function: Callable[..., T], *arguments: Any) -> None:
        self._function, self._arguments = function, arguments

    def run(self) -> T:
        return self._function(*self._arguments)


class _Stop:
    """The tasks' progress function, which ends those that share this process once the run is given up."""

    def __init__(self) -> None:
        self.wanted = False

    def __call__(self, share: float) -> None:
        if self.wanted:
            raise FluxoidError("the run that this task belongs to was given up")


def ranges(total: int, tasks: int | None) -> list[tuple[int, int]]:
    """Nearly equal stretches, as (start, stop), that cover 0 to `total`."""
    if tasks is not None and _values.whole("tasks", tasks) < 1:
        raise InputError("tasks must be at least 1")
    count = max(1, min(total, int(tasks or _DEFAULT_TASKS)))
    if count > _MOST_TASKS:
        raise InputError(f"a run is limited to {_MOST_TASKS:,} tasks")
    return [(total * i // count, total * (i + 1) // count) for i in range(count)]


def check(executor: Executor | None, tasks: int | None) -> None:
    if executor is None and tasks is not None:
        raise InputError("tasks says how to split a run over an executor; give one too")
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")


def gather(executor: Executor, function: Callable[..., T], calls: Iterable[tuple[Any, ...]], run: Run) -> list[T]:
    """The results of `function(*arguments, run)`, in order.

    An error or Ctrl-C cancels the tasks not yet started, and stops those that run on this process's threads.
    """
    from concurrent.futures import wait

    # A Dask client has submit too, but its futures are not the standard ones.
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    stop = _Stop()
    # The executor supplies the parallelism, so a task takes one thread unless told otherwise.
    remote = Run(1 if run.threads is None else run.threads, run.budget, stop)
    meter, futures = Meter(run.progress), []
    results: list[T] = []
    try:
        for arguments in calls:
            futures.append(executor.submit(_Task(function, *arguments, remote).run))
        # In order, so that the error raised is the one that a local run would meet first.
        for future in futures:
            while not (future.done() or wait([future], timeout=0.1).done):
                meter.update(len(results) / len(futures))
            results.append(future.result())
            meter.update(len(results) / len(futures))
        return results
    finally:
        stop.wanted = True
        meter.close()
        for future in futures:
            future.cancel()
