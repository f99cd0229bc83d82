"""Times QuTiP's Floquet solver on the driven transmon, and checks that it gives our quasi-levels."""
import importlib
import time
from typing import Any, Tuple

import numpy as np

from peers import Array

# In GHz: the accuracy to which a map's quasi-levels settle.
SAME_LEVEL = 1e-4
CHARGES = 40
EJ, EC, OFFSET = 20.0, 0.2, 0.25

# The loosest that gives that accuracy is used.
TOLERANCES = (1e-4, 1e-5, 1e-6, 1e-7, 1e-8)


def transmon(levels: int) -> Tuple[Array, Array]:
    """The lowest levels, and the operator that a unit offset charge adds."""
    charge = np.arange(-CHARGES, CHARGES + 1) - OFFSET
    hopping = np.eye(len(charge), k=1) + np.eye(len(charge), k=-1)
    energies, states = np.linalg.eigh(np.diag(4 * EC * charge**2) - EJ / 2 * hopping)
    kept = states[:, :levels]
    return energies[:levels] - energies[0], -8 * EC * kept.T @ np.diag(charge) @ kept


def per_point(levels: int, rows: Array) -> float:
    """Seconds for the Floquet states at one point, from a sample of our (frequency, amplitude, quasi_level(1)) rows."""
    qutip: Any = importlib.import_module("qutip")
    energies, gate = transmon(levels)
    rest, drive = qutip.Qobj(2 * np.pi * np.diag(energies)), qutip.Qobj(2 * np.pi * gate).tidyup(1e-9)

    def miss(frequency: float, amplitude: float, ours: float, tolerance: float) -> float:
        hamiltonian = [rest, [amplitude * drive, lambda t, _: np.cos(2 * np.pi * frequency * t)]]
        options = qutip.Options(atol=tolerance / 100, rtol=tolerance, nsteps=100_000)
        period = qutip.propagator(hamiltonian, 1 / frequency, options=options)
        quasi = qutip.floquet_modes(hamiltonian, 1 / frequency, U=period)[1] / (2 * np.pi)
        differences = np.subtract.outer(quasi, quasi) - ours
        return float(np.abs((differences + frequency / 2) % frequency - frequency / 2).min())

    for tolerance in TOLERANCES:
        start = time.perf_counter()
        worst = max(miss(frequency, amplitude, ours, tolerance) for frequency, amplitude, ours in rows)
        if worst < SAME_LEVEL:
            return (time.perf_counter() - start) / len(rows)
    raise RuntimeError("QuTiP and Fluxoid disagree on the quasi-levels")
