"""Times scqubits on circuits of several parts, as its users write them: a HilbertSpace in a ParameterSweep."""
import itertools
import sys
from pathlib import Path
from typing import Any, Callable, List, Sequence, Tuple

import numpy as np

from peers import Array, fastest, smallest_cutoffs

# e²/2C of 1 fF, and (Phi0/2π)²/L of 1 nH, in GHz.
CHARGING_OF_FEMTOFARAD = 19.370229324659125
ENERGY_OF_NANOHENRY = 163.4615128067812

# What Fluxoid promises: zz in GHz, and a level as a share of the top one.
SHIFT_ERROR = 1e-7
LEVEL_ERROR = 1e-6

# The cutoffs are sought on every so many of the points.
SAMPLE_STRIDE = 25

Capacitor = Tuple[int, int, float]
Sweep = Callable[[Sequence[int], Array], Array]
GROUND = -1


def load(folder: Path) -> Any:
    sys.path.insert(0, str(folder))
    import scqubits

    scqubits.settings.PROGRESSBAR_DISABLED = True
    return scqubits


def charging_matrix(capacitors: List[Capacitor]) -> Array:
    """E of 4 nᵀ E n, from capacitors in fF."""
    size = 1 + max(max(first, second) for first, second, _ in capacitors)
    matrix = np.zeros((size + 1, size + 1))
    for first, second, value in capacitors:
        matrix[np.ix_([first, second], [first, second])] += value * np.array([[1, -1], [-1, 1]])
    return np.array(CHARGING_OF_FEMTOFARAD * np.linalg.inv(matrix[:size, :size]))


def resonator(scq: Any, charging: float, nanohenries: float, levels: int) -> Any:
    inductive = ENERGY_OF_NANOHENRY / nanohenries
    return scq.Oscillator(E_osc=np.sqrt(8 * charging * inductive), l_osc=(8 * charging / inductive) ** 0.25,
                          truncated_dim=levels)


def swept(scq: Any, parts: List[Any], charging: Array, tuned: Any, fluxes: Array, levels: int) -> Any:
    space = scq.HilbertSpace(parts)
    for first, second in itertools.combinations(range(len(parts)), 2):
        space.add_interaction(g_strength=8 * charging[first, second], op1=parts[first].n_operator,
                              op2=parts[second].n_operator, check_validity=False)

    def update(flux: float) -> None:
        tuned.flux = flux

    return scq.ParameterSweep(space, {"flux": fluxes}, update, evals_count=levels,
                              subsys_update_info={"flux": [tuned]}, num_cpus=1)


def timed(sweep: Sweep, generous: List[int], fluxes: Array, exact: Array, allowed: Array, name: str) -> float:
    def sufficient(cutoffs: List[int]) -> bool:
        some = slice(None, None, SAMPLE_STRIDE if len(fluxes) > SAMPLE_STRIDE else 1)
        try:
            return bool(np.all(np.abs(sweep(cutoffs, fluxes[some]) - exact[some]) <= allowed[some]))
        except (ValueError, IndexError, TypeError):  # too few states for the levels, or for a label
            return False

    cutoffs = smallest_cutoffs(name, generous, sufficient, least=1)
    return fastest(lambda: sweep(cutoffs, fluxes))


def coupler_shifts(folder: Path, fluxes: Array, exact: Array) -> float:
    """zz of tunable-coupler.yaml. The cutoffs are each part's levels, the charges, and the dressed levels."""
    scq = load(folder)
    charging = charging_matrix([(0, GROUND, 95), (1, GROUND, 98), (2, GROUND, 160), (3, GROUND, 380), (4, GROUND, 380),
                                (0, 2, 5.4), (1, 2, 5.4), (0, 1, 0.13), (0, 3, 4), (1, 4, 4)])

    def sweep(cutoffs: Sequence[int], some: Array) -> Array:
        *sizes, charges, levels = cutoffs
        qubits = [scq.Transmon(EJ=energy, EC=charging[i, i], ng=0, ncut=charges, truncated_dim=sizes[i])
                  for i, energy in enumerate((12.2, 13.1))]
        coupler = scq.TunableTransmon(EJmax=54, EC=charging[2, 2], d=6 / 54, flux=0, ng=0, ncut=charges,
                                      truncated_dim=sizes[2])
        resonators = [resonator(scq, charging[i, i], value, sizes[i]) for i, value in ((3, 1.4), (4, 1.3))]
        result = swept(scq, [*qubits, coupler, *resonators], charging, coupler, some, levels)
        ground, first, second, both = (np.array(result.energy_by_bare_index((*pair, 0, 0, 0)))
                                       for pair in ((0, 0), (1, 0), (0, 1), (1, 1)))
        return np.array(both - first - second + ground)

    return timed(sweep, [6, 6, 6, 3, 3, 24, 14], fluxes, exact, np.full(len(fluxes), SHIFT_ERROR), "tunable-coupler")


def fitted_levels(folder: Path, values: Sequence[float], fluxes: Array, exact: Array) -> float:
    """Three levels of fluxonium-to-fit.yaml at its EJ, EC and EL. The cutoffs are both parts' levels, and the basis."""
    scq = load(folder)
    josephson, own_charging, inductive = values
    charging = charging_matrix([(0, GROUND, CHARGING_OF_FEMTOFARAD / own_charging), (1, GROUND, 350), (0, 1, 3)])

    def sweep(cutoffs: Sequence[int], some: Array) -> Array:
        qubit = scq.Fluxonium(EJ=josephson, EC=charging[0, 0], EL=inductive, flux=0, cutoff=cutoffs[2],
                              truncated_dim=cutoffs[0])
        parts = [qubit, resonator(scq, charging[1, 1], 2, cutoffs[1])]
        levels = np.array(swept(scq, parts, charging, qubit, some, 4)["evals"])
        return np.array(levels[:, 1:] - levels[:, :1])

    return timed(sweep, [24, 5, 100], fluxes, exact, LEVEL_ERROR * exact[:, -1:], "fluxonium-to-fit")
