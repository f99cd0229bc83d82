"""A resonance on the map of a drive."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Crossing:
    """A resonance that a state meets within a map, at the amplitude where it is strongest."""

    state: str
    #: The undriven level that its partner has come from.
    partner: int
    #: That level's bare level in each part; empty for a circuit of one part.
    partner_parts: dict[str, int]
    #: The photons of the drives' common frequency that join them.
    photons: int
    #: In GHz. It need not be one of the map's.
    frequency: float
    amplitude: float
    #: About half the gap, in GHz: the state swaps into its partner in 1 / (4 rate).
    rate: float

    @property
    def partner_name(self) -> str:
        """The partner's excited parts, as in "Q=1 R=2", or else its level."""
        excited = " ".join(f"{name}={level}" for name, level in self.partner_parts.items() if level)
        return excited or f"level {self.partner}"
