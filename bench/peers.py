"""Times the peers on the same workloads as Fluxoid. Each returns seconds."""
import sys
import time
from pathlib import Path
from typing import Any, Callable, Dict, List, Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def fastest(work: Callable[[], object], seconds: float = 1.0) -> float:
    """The best of at least two runs, and of as many as fit in the time."""
    times: List[float] = []
    while len(times) < 2 or sum(times) < seconds:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def nina_per_point(folder: Path, highest: int, u2_at_rest: float) -> float:
    """snail-stray.yaml along NINA's own curve, at its best grid size."""
    sys.path.insert(0, str(folder))
    from ninatool.internal.elements import J, L
    from ninatool.internal.structures import loop

    order = highest - 1
    left = [L(1 / 2000, order=order), J(40, order=order)]
    right = [L(1 / 1500, order=order)]
    right += [J(energy, order=order) for energy in (200, 180, 220)]
    snail = loop(left, right)

    def walk(phases: Array) -> Any:
        snail.free_phi = phases
        return snail.flux, snail.adm

    grids = [np.linspace(-np.pi, np.pi, n) for n in (1001, 10001, 100001)]
    if not np.isclose(walk(grids[0])[1][0][500], u2_at_rest, rtol=1e-12):
        raise RuntimeError("NINA and Fluxoid disagree on u2")
    return min(fastest(lambda: walk(grid)) / len(grid) for grid in grids)


def scipy_ground_sweep(name: str, fluxes: Sequence[float]) -> Array:
    """The lowest of 20 BFGS runs a point, with an analytic gradient."""
    from scipy.optimize import minimize

    if name == "ats":
        rows, sizes = np.array([[1.0], [1.0]]), np.array([91.8, 88.2])
        linear, fixed, moving = 45.0, np.array([0.25, 0.25]), np.array([1, -1])
    else:
        rows = np.array([[1.0, -1, 0], [1, 0, -1], [0, 1, -1], [0, 1, 0], [0, 0, 1]])
        sizes, linear = np.array([50.0, 42, 33, 47, 56]), 0.0
        fixed, moving = np.array([0, 0, 0, 0, 0.31]), np.array([1, 0, 0, 0, 0])

    def potential(nodes: Array, offsets: Array) -> Any:
        phases = rows @ nodes + offsets
        energy = sizes @ (1 - np.cos(phases)) + linear * (nodes @ nodes) / 2
        return energy, rows.T @ (sizes * np.sin(phases)) + linear * nodes

    random = np.random.default_rng(0)
    return np.array([
        min(minimize(potential, start, args=(2 * np.pi * (fixed + flux * moving),), jac=True).fun
            for start in random.uniform(-np.pi, np.pi, (20, rows.shape[1])))
        for flux in fluxes])


def smallest_cutoffs(name: str, generous: List[int], sufficient: Callable[[List[int]], bool], least: int) -> List[int]:
    """Lowers each cutoff in turn by bisection, staying above the least."""
    if not sufficient(generous):
        raise RuntimeError(f"scqubits and Fluxoid disagree on {name}")
    cutoffs = list(generous)
    for axis in range(len(cutoffs)):
        low = least
        while cutoffs[axis] - low > 1:
            middle = (low + cutoffs[axis]) // 2
            if sufficient(cutoffs[:axis] + [middle] + cutoffs[axis + 1:]):
                cutoffs[axis] = middle
            else:
                low = middle
    print(f"  (scqubits' cutoffs for {name}: {cutoffs})")
    return cutoffs


def scqubits_levels(folder: Path, name: str, exact: Array) -> float:
    """scqubits at the smallest cutoffs that give six levels to 1e-6 of the top one."""
    sys.path.insert(0, str(folder))
    import scqubits as scq

    scq.settings.PROGRESSBAR_DISABLED = True

    def fluxonium(cutoffs: List[int]) -> Callable[[], Any]:
        qubit = scq.Fluxonium(EJ=8.9, EC=2.5, EL=0.5, flux=0, cutoff=cutoffs[0])
        fluxes = np.linspace(0, 1, 201)
        return lambda: qubit.get_spectrum_vs_paramvals("flux", fluxes, evals_count=6).energy_table

    def flux_qubit(cutoffs: List[int]) -> Callable[[], Any]:
        qubit = scq.FluxQubit(EJ1=200, EJ2=200, EJ3=150, ECJ1=5, ECJ2=5, ECJ3=5 / 0.75, ECg1=1e12, ECg2=1e12,
                              ng1=0, ng2=0, flux=0.49, ncut=cutoffs[0])
        return lambda: qubit.eigenvals(6)

    circuits: Dict[str, Any] = {}

    def zero_pi(cutoffs: List[int]) -> Callable[[], Any]:
        if not circuits:
            text = ("branches:\n- [JJ, 1, 2, 6, 1.7]\n- [JJ, 3, 4, 5.8, 1.75]\n- [L, 2, 3, 0.38]\n"
                    "- [L, 4, 1, 0.4]\n- [C, 1, 3, 0.19]\n- [C, 2, 4, 0.2]")
            circuits[name] = scq.Circuit(text, from_file=False, ext_basis="harmonic")
            setattr(circuits[name], "Φ1", 0.1)
        circuit = circuits[name]
        for cutoff, value in zip(circuit.cutoff_names, cutoffs):
            setattr(circuit, cutoff, value)
        return lambda: circuit.eigenvals(6)

    make, cutoffs = {"fluxonium": (fluxonium, [80]), "flux-qubit": (flux_qubit, [16]),
                     "zero-pi": (zero_pi, [12, 48, 48])}[name]

    def sufficient(trial: List[int]) -> bool:
        levels = np.atleast_2d(make(trial)())
        return bool(np.all(np.abs(levels - levels[:, :1] - exact) <= 1e-6 * exact[:, -1:]))

    return fastest(make(smallest_cutoffs(name, cutoffs, sufficient, least=3)))
