"""A circuit's drives."""

from __future__ import annotations

from typing import NamedTuple

from ._values import ComplexArray


class Drive(NamedTuple):
    """A tone as the circuit declares it. It has either a `feed` or a `parameter`."""

    feed: str | None
    parameter: str | None
    #: Its "frequency", its "power" or "amplitude", and perhaps its "phase", as they are written.
    values: dict[str, str]


class DriveTerm(NamedTuple):
    """One term of a driven Hamiltonian, operator cos(2π frequency t + phase), with H/h in GHz and t in ns."""

    #: In GHz. A flux on a junction also gives harmonics of its drive, and a term at 0.
    frequency: float
    #: In rad.
    phase: float
    #: A Hermitian matrix between the levels, in GHz.
    operator: ComplexArray
