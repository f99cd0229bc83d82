"""Times a plain SciPy solver of lines and feeds, and checks that it gives our answers."""
import importlib
import sys
import time
from pathlib import Path
from typing import Any, Dict

import numpy as np

from measuring import circuit
from peers import Array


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
