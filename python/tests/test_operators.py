"""The elements' operators against plain NumPy, and the whole device in QuTiP."""

import math

import numpy
import pytest
import qutip

import fluxoid

# e²/2h in GHz fF, and (Phi0/2π)²/h in GHz nH.
CHARGING, INDUCTIVE = 19.37022932, 163.4615128
# Levels settle to 1e-6 of the top one, and their vectors somewhat less well.
ELEMENT_ERROR = 1e-4


@pytest.fixture(scope="module")
def readout():
    return fluxoid.example("fluxonium-readout", phi=0.4)


def oscillator(charging, inductive, size):
    """The phase and the charge in the Fock states of 4 EC n² + EL x²/2."""
    lower = numpy.diag(numpy.sqrt(numpy.arange(1, size)), 1)
    spread = (2 * charging / inductive) ** 0.25
    return spread * (lower + lower.T), 0.5j / spread * (lower.T - lower)


def assert_same_operators(found, expected):
    """Each level's phase is free, but must be the same in every operator. The first one's entries fix them."""
    turns = {0: 1}
    sizes = abs(expected[0])
    while len(turns) < len(sizes):
        i, j = max(((i, j) for i in turns for j in range(len(sizes)) if j not in turns), key=lambda at: sizes[at])
        turns[j] = turns[i] * numpy.exp(1j * numpy.angle(found[0][i, j] / expected[0][i, j]))
    phases = numpy.array([turns[level] for level in range(len(sizes))])
    for ours, theirs in zip(found, expected):
        numpy.testing.assert_allclose(ours, phases.conj()[:, None] * theirs * phases, atol=ELEMENT_ERROR)


def test_a_fluxonium_with_a_resonator(readout):
    qubit_states, resonator_states, levels = 70, 7, 6
    own, coupling, resonator = CHARGING / 0.95, 1.5, 350
    charging = CHARGING * numpy.linalg.inv([[own + coupling, -coupling], [-coupling, resonator + coupling]])
    x, n = oscillator(charging[0, 0], 0.9, qubit_states)
    y, m = oscillator(charging[1, 1], INDUCTIVE / 1.4, resonator_states)

    # x is the inductor's phase, which is the junction's plus the flux.
    flux = math.tau * 0.4
    places, shapes = numpy.linalg.eigh(x)
    cosine = shapes * numpy.cos(places - flux) @ shapes.T
    photons = numpy.diag(numpy.arange(resonator_states)) * math.sqrt(8 * charging[1, 1] * INDUCTIVE / 1.4)
    x, n, cosine = (numpy.kron(each, numpy.eye(resonator_states)) for each in (x, n, cosine))
    y, m, photons = (numpy.kron(numpy.eye(qubit_states), each) for each in (y, m, photons))
    energies, states = numpy.linalg.eigh(
        4 * charging[0, 0] * n @ n + 0.9 / 2 * x @ x - 4.2 * cosine + photons + 8 * charging[0, 1] * n @ m)

    # An element's charge is its voltage times the capacitance between its nodes.
    operators = [x, x - flux * numpy.eye(len(x)), y, x - flux * numpy.eye(len(x)) - y,
                 n + charging[0, 1] / charging[0, 0] * m, m + charging[0, 1] / charging[1, 1] * n]
    spectrum = readout.spectrum(levels, operators=True)
    phase, charge = spectrum.phase_operators, spectrum.charge_operators
    numpy.testing.assert_allclose(spectrum.levels, energies[:levels] - energies[0], atol=ELEMENT_ERROR)
    assert_same_operators([phase["L"], phase["J"], phase["Lr"], phase["Cg"], charge["J"], charge["Cr"]],
                          [states[:, :levels].conj().T @ each @ states[:, :levels] for each in operators])


def test_a_transmon_at_an_offset_charge():
    levels, offset = 4, 0.2
    charge = numpy.diag(numpy.arange(-20, 21) - offset)
    energies, states = numpy.linalg.eigh(4 * charge @ charge - 5 / 2 * (numpy.eye(41, k=1) + numpy.eye(41, k=-1)))
    charge = states[:, :levels].T @ charge @ states[:, :levels]

    # An island's phase is what its voltage integrates to: [H, x] = -8 i EC (n - ng).
    spacings = energies[:levels, None] - energies[:levels] + numpy.diag([math.inf] * levels)
    spectrum = fluxoid.example("transmon", EJ=5, EC=1, ng=offset).spectrum(levels, operators=True)
    assert_same_operators([spectrum.charge_operators["J"], spectrum.phase_operators["J"]],
                          [charge, -8j * charge / spacings])


@pytest.mark.parametrize("name, element, levels", [
    ("fluxonium", "J", 16), ("transmon", "C", 6), ("fluxonium-readout", "Lr", 12)])
def test_phase_and_charge_are_conjugate(name, element, levels):
    system = fluxoid.example(name).to_qutip_system(levels)
    commutator = qutip.commutator(system.phase[element], system.charge[element]).full()
    # What is missing lies in the levels above those kept.
    numpy.testing.assert_allclose(commutator[:2, :2], 1j * numpy.eye(2), atol=2e-3)


def test_mesolve_decays_as_t1_says(readout):
    system = readout.to_qutip_system(2)
    t1 = 1e9 * readout.evaluate("t1(0, 1)")
    excited = qutip.fock_dm(2, 1)
    times = [0, t1, 2 * t1]
    start, middle, end = qutip.mesolve(system.hamiltonian, excited, times, system.collapse, e_ops=[excited]).expect[0]
    assert (end - middle) / (middle - start) == pytest.approx(1 / math.e, rel=1e-4)
    assert end < 0.2


def test_the_hamiltonian_is_in_radians_per_nanosecond(readout):
    system = readout.to_qutip_system(3)
    even = (qutip.basis(3, 0) + qutip.basis(3, 1)).unit()
    half_turn = 0.5 / readout.evaluate("level(1)")
    turned = qutip.mesolve(system.hamiltonian, even, [0, half_turn], system.collapse, e_ops=[even.proj()])
    assert turned.expect[0][-1] == pytest.approx(0, abs=1e-4)
    assert [str(label) for label in system.labels] == ["ground", "J=1", "J=2"]


def test_operators_come_only_when_asked_for():
    transmon = fluxoid.example("transmon")
    assert transmon.spectrum().rates is None and not transmon.spectrum().phase_operators
    assert transmon.to_qutip_system(3).collapse == []


@pytest.mark.filterwarnings("ignore::fluxoid.FluxoidWarning")
def test_a_phase_without_a_value_is_left_out():
    # Far above the well, charges n and -n are degenerate.
    with pytest.warns(fluxoid.FluxoidWarning, match="the phase of J, C is left out"):
        system = fluxoid.example("transmon").to_qutip_system(20)
    assert not system.phase and list(system.charge) == ["J", "C"]
