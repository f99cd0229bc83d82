"""Times a plain SciPy solver of lines and feeds, and checks that it gives our answers."""
import importlib
import sys
import time
from pathlib import Path
from typing import Any, Dict, Tuple

import numpy as np

from measuring import circuit
from peers import Array

# In dB. Fluxoid's own gains have settled ten times further.
SAME_GAIN = 0.01
HARMONICS = {"jpa": (3, 4, 5, 7), "twpa": (11, 13, 15)}


def load(folder: Path, name: str, settings: Dict[str, float]) -> Any:
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    return importlib.import_module("waves").Waves(circuit(name), settings)


def per_frequency(folder: Path, frequencies: Array, reflections: Array) -> float:
    """Seconds for the whole S-matrix of the hanger at one frequency, once its static state is known."""
    hanger = load(folder, "hanger", {})
    hanger.s("P1", "P1", frequencies[0])
    start = time.perf_counter()
    theirs = np.array([[hanger.s(feed, feed, f) for feed in ("P1", "P2")] for f in frequencies])
    seconds = time.perf_counter() - start
    if not np.allclose(theirs[:, 0], reflections, rtol=0, atol=1e-8):
        raise RuntimeError("SciPy and Fluxoid disagree on S")
    return seconds / len(frequencies)


def per_flux(folder: Path, rows: Array) -> float:
    """Seconds for the static state, mode and Kerr at one flux, from a guess that is 1% off."""
    start = time.perf_counter()
    for flux, mode, kerr in rows:
        resonator = load(folder, "snail-in-line", {"phi": float(flux)})
        if not np.isclose(resonator.nonlinearity(1.01 * mode)[1], kerr, rtol=1e-4, atol=0):
            raise RuntimeError("SciPy and Fluxoid disagree on the Kerr")
    return (time.perf_counter() - start) / len(rows)


def gain_curve(folder: Path, name: str, feeds: Tuple[str, str], sample: Array, points: int) -> Tuple[float, int]:
    """Seconds for a pump and a gain curve of some points, from a sample of our (frequency, gain) rows.

    Also the harmonics that this took: the fewest of those tried that give every sampled gain.
    """
    for harmonics in HARMONICS[name]:
        amplifier = load(folder, name, {})
        amplifier.harmonics = harmonics
        start = time.perf_counter()
        amplifier.pump()
        pumped = time.perf_counter()
        theirs = [amplifier.gain(*feeds, frequency) for frequency in sample[:, 0]]
        each = (time.perf_counter() - pumped) / len(sample)
        if np.allclose(theirs, sample[:, 1], rtol=0, atol=SAME_GAIN):
            return pumped - start + points * each, harmonics
    raise RuntimeError(f"SciPy and Fluxoid disagree on the gain of {name}")
