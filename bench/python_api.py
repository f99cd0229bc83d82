"""Times the installed Python package against its targets. The status is 1 if one is missed."""

import argparse
import statistics
import subprocess
import sys
import timeit
from pathlib import Path

import numpy

import fluxoid

CIRCUIT = Path(__file__).resolve().parent.parent / "tests/reference/circuits/snail-stray.yaml"
QUANTITIES = ["u2", "u3", "u4"]
POINTS = 1_000_000


def single_point(circuit):
    fluxes = numpy.linspace(0, 1, 2000).tolist()
    runs = timeit.repeat(lambda: [circuit.evaluate(QUANTITIES, phi=flux) for flux in fluxes], number=1, repeat=7)
    return statistics.median(runs) / len(fluxes)


def import_beyond_numpy():
    script = "import numpy, time; start = time.perf_counter(); import fluxoid; print(time.perf_counter() - start)"
    return statistics.median(float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(7))


def sweep(circuit):
    fluxes = numpy.linspace(0, 1, POINTS)
    return min(timeit.repeat(lambda: circuit.sweep(QUANTITIES, phi=fluxes, threads=1), number=1, repeat=7))


def report(name, value, target, unit):
    met = value <= target
    print(f"{name:<32}{value:8.2f} {unit:<3} target at most {target:g} {unit}: {'met' if met else 'MISSED'}")
    return met


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--library-seconds", type=float, metavar="X",
                        help="the C# library's best time for u2..u4 at a million fluxes from 0 to 1, on one thread")
    library = parser.parse_args().library_seconds
    circuit = fluxoid.load(CIRCUIT)
    met = [report("single-point call", 1e6 * single_point(circuit), 100, "µs"),
           report("import beyond NumPy", 1e3 * import_beyond_numpy(), 50, "ms")]
    seconds = sweep(circuit)
    print(f"{'million-point sweep':<32}{1e3 * seconds:8.2f} ms")
    if library is None:
        print("  give --library-seconds to set it against its target, 1.2 × the C# library's time")
    else:
        met.append(report("  over the C# library's time", seconds / library, 1.2, "×"))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
