"""Times Fluxoid beside its peers and prints each figure against its target. The status is 1 if one is missed."""
import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Dict

import numpy as np

import coupled_peers
import floquet_peer
import peers
import wave_peer
from measuring import COMMAND, REFERENCE, ROOT, circuit, each_quantity, measure, missed, report
from release_1 import add_options, release_1

WORKLOADS = ROOT / "artifacts/build/bin/Fluxoid.Bench/release/Fluxoid.Bench.dll"


def library(*names: str) -> Dict[str, float]:
    lines = subprocess.check_output(["dotnet", str(WORKLOADS), str(REFERENCE), *names], text=True).splitlines()
    return {name: float(seconds) for name, seconds in map(str.split, lines)}


def command(*words: str) -> str:
    return subprocess.check_output([str(COMMAND), *words], text=True, stderr=subprocess.DEVNULL)


def loops(arguments: argparse.Namespace) -> None:
    ours = library("points", "threads", "loop", "line", "sweep")
    at_rest = json.loads(command("analyze", circuit("snail-stray"), "--set", "phi=0", "-q", "u2", "--json"))
    stream = ["sweep", circuit("snail-stray"), "--over", "phi=0:1:10000000"]
    for highest, least in ((8, 250), (4, 5)):
        name, orders = f"u2..u{highest}", each_quantity([f"u{n}" for n in range(2, highest + 1)])
        native = min(measure([*stream, *orders, "--format", "npy", "--threads", "1"]).seconds for _ in range(5)) / 1e7
        times = {"library": ours[f"points-u{highest}"], "native command, writing NPY": native}
        for way, seconds in times.items():
            report(f"{name} a point, {way}", seconds * 1e9, "ns")
        if arguments.nina:
            theirs = peers.nina_per_point(arguments.nina, highest, at_rest["equilibria"][0]["quantities"]["u2"])
            report(f"{name} a point, NINA", theirs * 1e9, "ns")
            for way, seconds in times.items():
                report(f"{name} against NINA, {way}", theirs / seconds, "x", least=least)
    report("gain from a second thread", ours["threads-1"] / ours["threads-2"], "x", least=1.7)
    report("memory for ten million points of CSV", measure(stream).megabytes, "MB", most=150)
    whole = statistics.median(measure(["analyze", circuit("snail")]).seconds for _ in range(21))
    report("analyze of a SNAIL, whole process", whole * 1e3, "ms", most=100)
    for shape in ("loop", "line"):
        report(f"{shape} of 20,000, text to quantities, a minimum", ours[f"{shape}-20000"], "s")
        report(f"{shape}: time an element, 20,000 over 2,000", ours[f"{shape}-20000"] / ours[f"{shape}-2000"] / 10,
               "x", most=2)
    report("f with d(f, phi) against f", ours["points-f-slope"] / ours["points-f"], "x", most=3)
    report("f with a gradient by 6 against f", ours["points-f-gradient-6"] / ours["points-f"], "x", most=8)
    for name in ("nanowire", "all", "follow"):
        report(f"1001-point sweep ({name}), a point", ours[f"sweep-{name}"] / 1001 * 1e6, "us")


def networks(_: argparse.Namespace) -> None:
    ours = library("network", "proof")
    report("grid-2x2, minima proved", ours["network-grid-2x2"], "s", most=5)
    report("grid-3x3, all 36 minima proved", ours["network-grid-3x3"], "s", most=5)
    for name, flux in (("ats", "sigma"), ("junction-bridge", "phi1")):
        rows = command("sweep", circuit(name), "--over", f"{flux}=0:1:1001", "-q", "energy", "--format", "json")
        fluxes, energies = np.array(json.loads(rows)["rows"]).T
        start = time.perf_counter()
        theirs = peers.scipy_ground_sweep(name, fluxes)
        seconds = time.perf_counter() - start
        if np.any(energies > theirs + 1e-6) or np.median(theirs - energies) > 1e-6:
            raise RuntimeError(f"SciPy and Fluxoid disagree on {name}")
        report(f"{name}, 1001 ground states", ours[f"network-{name}"] * 1e3, "ms")
        report(f"{name} against SciPy", seconds / ours[f"network-{name}"], "x", least=100)
    for name in (name for name in ours if name.startswith("proof")):
        report(f"proof for a {name[6:]} grid of junctions", ours[name], "s")


def levels(arguments: argparse.Namespace) -> None:
    ours = library("levels")
    for name, least in (("fluxonium", 10), ("flux-qubit", 2), ("zero-pi", 1)):
        report(f"{name} levels", ours[f"levels-{name}"] * 1e3, "ms")
        if not arguments.scqubits:
            continue
        fluxes = np.linspace(0, 1, 201) if name == "fluxonium" else [None]
        exact = [json.loads(command("spectrum", circuit(name), "--tolerance", "1e-8", "--json",
                                    *([] if flux is None else ["--set", f"phi={flux}"])))["levels"] for flux in fluxes]
        theirs = peers.scqubits_levels(arguments.scqubits, name, np.array(exact))
        report(f"{name} levels, scqubits", theirs * 1e3, "ms")
        report(f"{name} against scqubits", theirs / ours[f"levels-{name}"], "x", least=least)


def devices(arguments: argparse.Namespace) -> None:
    ours = library("device")
    report("zz of tunable-coupler at 101 fluxes", ours["device-zz"] * 1e3, "ms")
    report("fit-with-resonator", ours["device-fit"], "s")
    for case in json.loads((REFERENCE / "cases/coupled.json").read_text()):
        if case["command"] == "spectrum":
            settings = [word for name, value in case["set"].items() for word in ("--set", f"{name}={value}")]
            usage = measure(["spectrum", str(REFERENCE / "circuits" / case["circuit"]), *settings])
            report(f"spectrum of {case['circuit']}", usage.seconds, "s")
            report(f"spectrum of {case['circuit']}, memory", usage.megabytes, "MB", most=1000)
    if not arguments.scqubits:
        return

    def table(name: str, over: str, *words: str) -> peers.Array:
        return np.array(json.loads(command("sweep", circuit(name), "--over", over, *words, "--format", "json"))["rows"])

    fluxes, shifts = table("tunable-coupler", "phi=0:0.35:101", "-q", "zz(Q1, Q2)").T
    theirs = coupled_peers.coupler_shifts(arguments.scqubits, fluxes, shifts)
    report("zz of tunable-coupler, scqubits", theirs, "s")
    report("zz against scqubits", theirs / ours["device-zz"], "x", least=10)

    fitted = {"EJ": 4.05, "EC": 0.9, "EL": 0.25}
    settings = [word for name, value in fitted.items() for word in ("--set", f"{name}={value}")]
    rows = table("fluxonium-to-fit", "phi=0:0.5:21", *settings, *each_quantity([f"level({k})" for k in (1, 2, 3)]))
    theirs = coupled_peers.fitted_levels(arguments.scqubits, list(fitted.values()), rows[:, 0], rows[:, 1:])
    report("one scqubits sweep of the fit's 21 fluxes", theirs, "s")
    report("the fit, in such sweeps", ours["device-fit"] / theirs, "", most=20)


def waves(arguments: argparse.Namespace) -> None:
    ours = library("waves")
    per_flux = ours["waves-kerr"] / 1001
    report("S of hanger, a frequency", ours["waves-scatter"] * 1e9, "ns")
    report("mode(1) and self_kerr(1) of snail-in-line, a point", per_flux * 1e6, "us")
    report("S of a ladder of 20,000 cells, a frequency", ours["waves-ladder-20000"] * 1e3, "ms")
    report("ladder: time a cell, 20,000 over 2,000", ours["waves-ladder-20000"] / ours["waves-ladder-2000"] / 10,
           "x", most=2)
    if not arguments.waves:
        return

    def rows(*words: str) -> peers.Array:
        return np.array(json.loads(command(*words, "--format", "json"))["rows"])

    trace = rows("scatter", circuit("hanger"), "--frequency", "4:8:201", "--cartesian")
    theirs = wave_peer.per_frequency(arguments.waves, trace[:, 0], trace[:, 1] + 1j * trace[:, 2])
    report("S against SciPy", theirs / ours["waves-scatter"], "x", least=1000)
    modes = rows("sweep", circuit("snail-in-line"), "--over", "phi=0:0.45:5", "-q", "mode(1)", "-q", "self_kerr(1)")
    report("mode and Kerr against SciPy", wave_peer.per_flux(arguments.waves, modes) / per_flux, "x", least=300)


def pumps(arguments: argparse.Namespace) -> None:
    ours = library("pumps")
    report("jpa: pump, stability and 501 gains", ours["pumps-jpa"] * 1e3, "ms")
    report("twpa: pump and 131 gains", ours["pumps-twpa"], "s")
    report("twpa: time a cell, 20,480 over 2,048", ours["pumps-long-twpa"] / ours["pumps-twpa"] / 10, "x", most=2)
    report("amplify jpa", ours["pumps-report-jpa"], "s")
    report("amplify snail-line-amplifier", ours["pumps-report-snail"], "s")
    curve = ["sweep", circuit("twpa"), "--over", "fs=1:14:131", "-q", "gain(P2, P1, fs)", "--threads", "1"]
    report("twpa: the command's memory", measure(curve).megabytes, "MB", most=500)
    if not arguments.waves:
        return
    for name, feeds, sample, points, least in (("jpa", ("P", "P"), "4.5:5:51", 501, 500),
                                               ("twpa", ("P2", "P1"), "4:8.5:4", 131, 30)):
        gains = command("sweep", circuit(name), "--over", f"fs={sample}", "-q", f"gain({', '.join(feeds)}, fs)",
                        "--format", "json")
        seconds, harmonics = wave_peer.gain_curve(arguments.waves, name, feeds, np.array(json.loads(gains)["rows"]),
                                                  points)
        report(f"{name} against SciPy at {harmonics} harmonics", seconds / ours[f"pumps-{name}"], "x", least=least)


def driven(_: argparse.Namespace) -> None:
    ours = library("driven", "points-u8")
    report("supercoefficient of order 8 over u2..u8", ours["driven-supercoefficient"] / ours["points-u8"], "x", most=2)
    report("map of driven-transmon, a point", ours["driven-map"] * 1e3, "ms")
    sample = json.loads(command("floquet", circuit("driven-transmon"), "--frequency", "6:11:5",
                                "--amplitude", "0.2:1:5", "--json"))
    rows = np.array([(frequency, amplitude, level)
                     for frequency, levels in zip(sample["frequencies"], sample["quasi_levels"][1])
                     for amplitude, level in zip(sample["amplitudes"], levels) if level is not None])
    theirs = floquet_peer.per_point(sample["levels"], rows)
    report(f"map against QuTiP at {sample['levels']} levels", theirs / ours["driven-map"], "x", least=20)


def studies(_: argparse.Namespace) -> None:
    ours = library("design", "tolerance")
    report("tolerance, million SNAILs a second on a thread", 1e-6 / ours.pop("tolerance-snail"), "", least=2)
    for name, seconds in ours.items():
        report(name, seconds, "s", most=1)


def front_ends(_: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.check_call([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps",
                               "--target", folder, "--find-links", str(ROOT / "artifacts/wheel"), "fluxoid"])
        seconds = str(library("million")["million-u4"])
        for script, *words in [("python_api.py", "--library-seconds", seconds), ("cores.py",)]:
            if subprocess.call([sys.executable, ROOT / "bench" / script, *words],
                               env={**os.environ, "PYTHONPATH": folder}):
                missed.append(script)
    if subprocess.call([str(ROOT / "scripts/bench-workbench.sh")]):
        missed.append("workbench")


def main() -> int:
    groups: Dict[str, Callable[[argparse.Namespace], None]] = {
        group.__name__: group for group in (loops, networks, levels, devices, waves, pumps, driven, studies,
                                            front_ends, release_1)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"some of {', '.join(groups)}; by default all")
    parser.add_argument("--nina", type=Path, help="a checkout of sandromiano/ninatool")
    parser.add_argument("--scqubits", type=Path, help="a checkout of scqubits/scqubits")
    parser.add_argument("--waves", type=Path, help="a folder with waves.py, a SciPy solver of lines and feeds")
    add_options(parser)
    arguments = parser.parse_args()
    by_default = ["release_1"] if arguments.row else list(groups)
    for name in arguments.groups or by_default:
        groups[name](arguments)
    print(f"missed: {', '.join(missed)}" if missed else "every target measured was met")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
