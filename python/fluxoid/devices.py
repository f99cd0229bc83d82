"""Common devices in one line. Each argument becomes a parameter of the circuit, and every circuit has a port.

A value is text with a unit, or a number in the unit that the function names. Energies are in GHz and `phi`, the flux
through the loop, is in Phi0.
"""

from __future__ import annotations

from ._circuit import Circuit
from ._sources import example
from ._values import Value

__all__ = ["dc_squid", "flux_qubit", "fluxonium", "quarton", "rf_squid", "snail", "snail_amplifier", "transmon"]


def transmon(*, EJ: Value, EC: Value, ng: Value = 0) -> Circuit:
    """A junction `J` across a capacitor, with an offset charge of `ng` Cooper pairs."""
    return example("transmon", EJ=EJ, EC=EC, ng=ng)


def fluxonium(*, EJ: Value, EC: Value, EL: Value, phi: Value = 0) -> Circuit:
    """A junction `J` across an inductor `L`."""
    return example("fluxonium", EJ=EJ, EC=EC, EL=EL, phi=phi)


def flux_qubit(*, EJ: Value, EC: Value, alpha: Value, phi: Value = 0) -> Circuit:
    """A loop of junctions `J1` and `J2`, and `J3` with `alpha` times their area."""
    return example("flux-qubit", EJ=EJ, EC=EC, alpha=alpha, phi=phi)


def quarton(*, EJ: Value, EC: Value, alpha: Value, phi: Value = 0.5) -> Circuit:
    """Three junctions `Ja` of `EJ` across one, `Js`, of `alpha * EJ`, by default at half a flux quantum."""
    return example("quarton", EJ=EJ, EC=EC, alpha=alpha, phi=phi)


def rf_squid(*, Ic: Value, L: Value, C: Value, phi: Value = 0) -> Circuit:
    """A junction `J` of `Ic` (uA) across an inductance `L` (pH) and a capacitance `C` (pF)."""
    return example("rf-squid", Ic=Ic, L=L, C=C, phi=phi)


def dc_squid(*, Ic: Value, L: Value, C: Value, asymmetry: Value = 0, phi: Value = 0) -> Circuit:
    """Junctions `J1` and `J2` of (1 ± `asymmetry`) `Ic` (uA), each behind `L` (pH), across `C` (pF)."""
    return example("dc-squid", Ic=Ic, L=L, C=C, asymmetry=asymmetry, phi=phi)


def snail(*, Ic: Value, alpha: Value, C: Value, phi: Value = 0) -> Circuit:
    """Three junctions `Ja` of `Ic` (uA) across one, `Js`, of `alpha * Ic`, and across `C` (pF)."""
    return example("snail", Ic=Ic, alpha=alpha, C=C, phi=phi)


def snail_amplifier(*, N: int, LJ: Value, alpha: Value, Ls: Value, C: Value, phi: Value = 0) -> Circuit:
    """An `array` of `N` SNAILs, with large junctions of `LJ` (pH), behind `Ls` (nH) and across `C` (fF)."""
    return example("snail-amplifier", N=N, LJ=LJ, alpha=alpha, Ls=Ls, C=C, phi=phi)
