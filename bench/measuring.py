"""What the groups of the benchmark share: paths, timing a whole process, and the report."""
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, List, Optional, Sequence

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests/reference"
COMMAND = ROOT / "artifacts/cli/fluxoid"
NOWHERE = Path("/dev/null")

# Several times the slowest run of any peer.
MOST_SECONDS = 120
TIMED_OUT = 124  # The status that `timeout` gives.
GRACE_SECONDS = 5  # The command promises to stop within one; after these it is killed.

NAME_WIDTH = 58
missed: List[str] = []


class Failure(Exception):
    """A command failed, took too long, or gave a wrong answer."""


@dataclass(frozen=True)
class Usage:
    """What one process took, and what it wrote to standard error."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    messages: str


def report(name: str, value: float, unit: str, least: Optional[float] = None, most: Optional[float] = None) -> None:
    target = f"at least {least:g}" if least else f"at most {most:g}" if most else ""
    if (least and value < least) or (most and value > most):
        missed.append(name)
        target += "  MISSED"
    print(f"{name:{NAME_WIDTH}}{value:10.4g} {unit:4}{target}", flush=True)


def report_failure(name: str, reason: str) -> None:
    missed.append(name)
    print(f"{name:{NAME_WIDTH}}MISSED: {reason}", flush=True)


def circuit(name: str) -> str:
    return str(REFERENCE / "circuits" / f"{name}.yaml")


def each_quantity(names: Iterable[str]) -> List[str]:
    return [word for name in names for word in ("-q", name)]


def measure(words: Sequence[str], command: Path = COMMAND, output: Path = NOWHERE) -> Usage:
    """Runs a native command once."""
    # GNU time gives the peak memory, as a child of this process would start from Python's own.
    wrappers = ["time", "--quiet", "--format=%M",
                "timeout", "--foreground", f"--kill-after={GRACE_SECONDS}", str(MOST_SECONDS)]
    with output.open("wb") as sink:
        cpu_start, start = _children_cpu_seconds(), time.perf_counter()
        done = subprocess.run([*wrappers, str(command), *words], text=True,
                              stdin=subprocess.DEVNULL, stdout=sink, stderr=subprocess.PIPE)
        seconds, cpu_seconds = time.perf_counter() - start, _children_cpu_seconds() - cpu_start
    *messages, kilobytes = done.stderr.splitlines()
    if done.returncode == TIMED_OUT:
        raise Failure(f"{command} took over {MOST_SECONDS} s")
    if done.returncode:
        raise Failure(": ".join([f"{command} ended with status {done.returncode}", *messages[:1]]))
    return Usage(seconds, cpu_seconds, float(kilobytes) / 1000, "\n".join(messages))


def _children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
