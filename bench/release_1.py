"""Times the native command against release 1's, and against itself at ten times the size or on two threads."""
import argparse
import json
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Callable, Dict, List, Optional, Sequence, Tuple

import numpy as np
from numpy.typing import NDArray

import generated
from measuring import COMMAND, NOWHERE, ROOT, Failure, Usage, circuit, each_quantity, measure, report, report_failure

Array = NDArray[np.float64]

# Reads a command's output, and gives the numbers to compare, in a column for each quantity.
Reader = Callable[[Path], Array]

INPUTS = ROOT / "bench/inputs"

# A command is run again until it has had this many runs, or this much time.
MOST_RUNS = 5
ENOUGH_SECONDS = 8

# Two solvers agree to this share of a value, plus as much of its column's typical size, for values that cross zero.
AGREEMENT = 1e-7

# A design meets its equalities to 1e-7, and its objective can move by many times that.
DESIGN_AGREEMENT = 1e-4

# The sizes of the long circuits, and the most that time and memory may grow between them: twice linear growth.
SMALL, LARGE = 2000, 20_000
MOST_GROWTH = 20

# The least ratio that stands clear of the noise between runs.
CLEAR_GAIN = 1.2

# The words of every warning that a state is not proved. A time that was saved by giving up a proof does not count.
UNPROVED = "not proved"


@dataclass(frozen=True)
class Run:
    """A command line."""

    command: Path
    words: Sequence[str]
    threads: int = 1

    def once(self, output: Path = NOWHERE) -> Usage:
        usage = measure([*self.words, "--threads", str(self.threads)], self.command, output)
        if UNPROVED in usage.messages:
            raise Failure(f"{self.command} did not prove its answer")
        return usage


@dataclass(frozen=True)
class Bench:
    """One row's name, its scratch folder, and the user's choices."""

    name: str
    folder: Path
    peer: Optional[Path]
    by_cpu_time: bool

    def seconds(self, usage: Usage) -> float:
        return usage.cpu_seconds if self.by_cpu_time else usage.seconds

    def generate(self, shape: str, size: int) -> str:
        path = self.folder / f"{shape}-{size}.yaml"
        path.write_text(generated.SHAPES[shape](size))
        return str(path)

    def outputs(self) -> Tuple[Path, Path]:
        return self.folder / "first", self.folder / "second"


def best_of(runs: Sequence[Run], outputs: Sequence[Path]) -> List[Usage]:
    """The least figures of each command. They take turns, so that a busy spell hits all; first runs keep the output."""
    usages = [[run.once(output)] for run, output in zip(runs, outputs)]
    for _ in range(MOST_RUNS - 1):
        for run, earlier in zip(runs, usages):
            if sum(usage.seconds for usage in earlier) < ENOUGH_SECONDS:
                earlier.append(run.once())
    return [least_of(each) for each in usages]


def least_of(usages: List[Usage]) -> Usage:
    return Usage(
        seconds=min(usage.seconds for usage in usages),
        cpu_seconds=min(usage.cpu_seconds for usage in usages),
        megabytes=min(usage.megabytes for usage in usages),
        messages=usages[0].messages,
    )


def table(output: Path) -> Array:
    return np.array(np.load(output), dtype=float)


def minima(output: Path) -> Array:
    """Each minimum's quantities, sorted within each column, since equal energies may come in either order."""
    analysis = json.loads(output.read_text())
    if not analysis["complete"] or not analysis["equilibria"]:
        raise Failure("no list of minima was proved complete")
    rows = [list(state["quantities"].values()) for state in analysis["equilibria"]]
    return np.sort(np.array(rows, dtype=float), axis=0)


def statistics(output: Path) -> Array:
    study = json.loads(output.read_text())
    moments = [quantity[key] for quantity in study["quantities"].values() for key in ("count", "mean", "std")]
    return np.array([[study["yield"], study["multistable"], *moments]], dtype=float)


def objective(output: Path) -> Array:
    return np.array([[json.loads(output.read_text())["objective"]]], dtype=float)


def check_agreement(ours: Array, theirs: Array, share: float) -> None:
    if ours.shape != theirs.shape:
        raise Failure(f"the answer has the shape {ours.shape}, and release 1's has {theirs.shape}")
    typical = np.median(np.abs(np.nan_to_num(theirs)), axis=0)
    close = np.abs(ours - theirs) <= share * (np.abs(theirs) + typical)
    both_missing = np.isnan(ours) & np.isnan(theirs)
    wrong = np.argwhere(~(close | both_missing))
    if len(wrong):
        row, column = wrong[0]
        raise Failure(f"{len(wrong)} numbers differ from release 1's, the first in row {row}, column {column}: "
                      f"{ours[row, column]} against {theirs[row, column]}")


def against_release(bench: Bench, words: Sequence[str], least: float, read: Reader = table, share: float = AGREEMENT,
                    sample: Optional[Sequence[str]] = None, least_in_memory: Optional[float] = None) -> None:
    """Reports both times and their ratio. Answers that are too long to keep are compared on a shorter sample."""
    if bench.peer is None:
        print(f"{bench.name} needs --release-1", flush=True)
        return
    commands, outputs = (COMMAND, bench.peer), bench.outputs()
    ours, theirs = best_of([Run(command, words) for command in commands], (NOWHERE, NOWHERE) if sample else outputs)
    if sample:
        for command, output in zip(commands, outputs):
            Run(command, sample).once(output)
    check_agreement(read(outputs[0]), read(outputs[1]), share)

    report(f"{bench.name}, time", bench.seconds(ours), "s")
    report(f"{bench.name}, time of release 1", bench.seconds(theirs), "s")
    report(f"{bench.name} against release 1", bench.seconds(theirs) / bench.seconds(ours), "x", least=least)
    if least_in_memory:
        report(f"{bench.name}, memory", ours.megabytes, "MB")
        report(f"{bench.name}, memory of release 1", theirs.megabytes, "MB")
        report(f"{bench.name} against release 1, in memory", theirs.megabytes / ours.megabytes, "x",
               least=least_in_memory)


def growth(bench: Bench, shape: str, words_for: Callable[[str], List[str]], read: Reader) -> None:
    outputs = bench.outputs()
    small, large = best_of([Run(COMMAND, words_for(bench.generate(shape, size))) for size in (SMALL, LARGE)], outputs)
    if not all(np.isfinite(read(output)).all() for output in outputs):
        raise Failure("a quantity has no value")

    for size, usage in ((SMALL, small), (LARGE, large)):
        report(f"{bench.name}, time at {size:,}", bench.seconds(usage), "s")
        report(f"{bench.name}, memory at {size:,}", usage.megabytes, "MB")
    report(f"{bench.name} in time", bench.seconds(large) / bench.seconds(small), "x", most=MOST_GROWTH)
    report(f"{bench.name} in memory", large.megabytes / small.megabytes, "x", most=MOST_GROWTH)


def second_thread(bench: Bench) -> None:
    """Always by the wall clock, as a second thread saves no CPU time."""
    outputs = bench.outputs()
    words = analyze(circuit("grid-3x3"))
    one, two = best_of([Run(COMMAND, words, threads) for threads in (1, 2)], outputs)
    if outputs[0].read_bytes() != outputs[1].read_bytes():
        raise Failure("the output depends on the number of threads")

    report(f"{bench.name}, time on one", one.seconds, "s")
    report(f"{bench.name}, time on two", two.seconds, "s")
    report(f"{bench.name}, gain", one.seconds / two.seconds, "x", least=1.5)


def sweep(path: str, over: str, *quantities: str, state: str = "ground") -> List[str]:
    return ["sweep", path, "--over", over, *each_quantity(quantities), "--state", state, "--format", "npy"]


def period(name: str, flux: str, *quantities: str, state: str = "ground") -> List[str]:
    return sweep(circuit(name), f"{flux}=0:1:100001", *quantities, state=state)


def expansion(points: int) -> List[str]:
    return sweep(circuit("snail-stray"), f"phi=0:1:{points}", *(f"u{order}" for order in range(2, 9)))


def line_sweep(path: str) -> List[str]:
    return sweep(path, "phi=0:0.4:101")


def analyze(path: str, quantities: Sequence[str] = ("energy",)) -> List[str]:
    return ["analyze", path, *each_quantity(quantities), "--json"]


def snail_line(bench: Bench) -> None:
    against_release(bench, line_sweep(bench.generate("snail-line", LARGE)), least=5, least_in_memory=5)


def tolerance(bench: Bench, name: str, scattered: Sequence[str]) -> None:
    spreads = [word for value in scattered for word in ("--spread", f"{value}=3%")]
    words = ["tolerance", circuit(name), *spreads, *each_quantity(["f", "kerr"]), "--samples", "50000", "--json"]
    against_release(bench, words, least=CLEAR_GAIN, read=statistics)


def design(bench: Bench, name: str) -> None:
    words = ["design", str(INPUTS / f"design-{name}.yaml"), "--json"]
    against_release(bench, words, least=CLEAR_GAIN, read=objective, share=DESIGN_AGREEMENT)


ROWS: Dict[str, Callable[[Bench], None]] = {
    "ats": partial(against_release, words=period("ats", "sigma", "f", "kerr"), least=10),
    "junction-bridge": partial(against_release, words=period("junction-bridge", "phi1", "f", "kerr"), least=10),
    "state-all": partial(against_release, words=period("three-element-loop", "phi", "f", state="all"), least=5),
    "state-follow": partial(against_release, words=period("three-element-loop", "phi", "f", state="follow"), least=5),
    "modes": partial(
        against_release, words=period("snail-with-capacitances", "phi", "mode(1)", "self_kerr(1)"), least=5),
    "five-in-parallel": partial(
        against_release, words=analyze(str(INPUTS / "five-in-parallel.yaml")), least=100, read=minima),
    "grid-3x3": partial(against_release, words=analyze(circuit("grid-3x3")), least=3, read=minima),
    "snail-line": snail_line,
    # The sample is long enough to be given to the AVX-512 build.
    "avx-512": partial(against_release, words=expansion(10_000_000), least=1.3, sample=expansion(2_000_000)),
    "tolerance-ats": partial(tolerance, name="ats", scattered=["J1.EJ", "J2.EJ", "L.EL"]),
    "tolerance-junction-bridge": partial(
        tolerance, name="junction-bridge", scattered=["J1.EJ", "J2.EJ", "J3.EJ", "J4.EJ", "J5.EJ"]),
    "design-ats": partial(design, name="ats"),
    "design-junction-bridge": partial(design, name="junction-bridge"),
    "growth-snail-line": partial(growth, shape="snail-line", words_for=line_sweep, read=table),
    "growth-ladder": partial(growth, shape="ladder", words_for=analyze, read=minima),
    "growth-junction-line": partial(
        growth, shape="junction-line", words_for=partial(analyze, quantities=["mode(1)", "mode(2)"]), read=minima),
    "second-thread": second_thread,
}


def add_options(parser: argparse.ArgumentParser) -> None:
    options = parser.add_argument_group("the group release_1")
    options.add_argument("--release-1", type=Path, metavar="PATH", help="the native command of release 1")
    options.add_argument("--row", action="append", choices=ROWS, metavar="NAME",
                         help=f"only this row; repeatable. The rows are {', '.join(ROWS)}")
    options.add_argument("--cpu-time", action="store_true", help="compare user and system time, on a busy machine")


def release_1(arguments: argparse.Namespace) -> None:
    peer = arguments.release_1.absolute() if arguments.release_1 else None
    for name in arguments.row or ROWS:
        with tempfile.TemporaryDirectory() as folder:
            try:
                ROWS[name](Bench(name, Path(folder), peer, arguments.cpu_time))
            except Failure as failure:
                report_failure(name, str(failure))
            except (ValueError, KeyError, EOFError) as error:
                report_failure(name, f"an output cannot be read: {error!r}")
