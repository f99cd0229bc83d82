"""Times the installed wheel's portable core against its native one. The status is 1 if a target is missed."""

import json
import os
import statistics
import subprocess
import sys

from measuring import missed, report

FIRST_ANSWER = """
import time
start = time.perf_counter()
import numpy, fluxoid
fluxoid.example("snail").sweep(["f", "g3"], phi=numpy.linspace(0, 0.5, 101))
print(time.perf_counter() - start)
"""

TIMES = """
import json, sys, timeit, warnings, numpy, fluxoid
warnings.simplefilter("ignore")
name, quantities, parameter, points = json.loads(sys.argv[1])
circuit, values = fluxoid.example(name), {parameter: numpy.linspace(0, 0.35, points)}
print(json.dumps(timeit.repeat(lambda: circuit.sweep(quantities, threads=1, **values), number=1, repeat=5)))
"""

# Each takes about half a second.
SWEEPS = [
    ("snail", ["f", "kerr"], "phi", 10_000_000),
    ("ats", ["f", "kerr"], "sigma", 3_000_000),
    ("fluxonium", ["level(1)"], "phi", 10_000),
    ("tunable-coupler", ["zz(Q1, Q2)"], "phi", 400),
    ("line-amplifier", ["mode(1)", "self_kerr(1)"], "phi", 600),
]
ROUNDS = 3


def run(core: str, *words: str) -> str:
    return subprocess.check_output([sys.executable, "-c", *words], env={**os.environ, "FLUXOID_CORE": core}, text=True)


def main() -> int:
    for core in "native", "portable":
        seconds = statistics.median(float(run(core, FIRST_ANSWER)) for _ in range(9))
        report(f"first answer with every import, {core}", seconds, "s", most=0.5)
    for sweep in SWEEPS:
        times: dict[str, list[list[float]]] = {"native": [], "portable": []}
        for core in ROUNDS * list(times):
            times[core].append(json.loads(run(core, TIMES, json.dumps(sweep))))
        first = {core: min(each[0] for each in rounds) for core, rounds in times.items()}
        best = {core: min(min(each) for each in rounds) for core, rounds in times.items()}
        report(f"{sweep[0]}: portable over native", best["portable"] / best["native"], "x", most=1.3)
        report(f"{sweep[0]}: the same, on a process's first sweep", first["portable"] / first["native"], "x")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
