"""A circuit's drives."""

from __future__ import annotations

from typing import NamedTuple


class Drive(NamedTuple):
    """A tone as the circuit declares it. It has either a `feed` or a `parameter`."""

    feed: str | None
    parameter: str | None
    #: Its "frequency", its "power" or "amplitude", and perhaps its "phase", as they are written.
    values: dict[str, str]
