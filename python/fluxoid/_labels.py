"""What a level mostly is."""

from __future__ import annotations

from dataclasses import dataclass

from ._jobs import Reply


@dataclass(frozen=True, repr=False)
class Label:
    """The product of the parts' own, bare levels that has the largest share of a level."""

    #: Each part's bare level, by the name of its first inductive element.
    parts: dict[str, int]
    #: From 0 to 1.
    share: float
    #: Whether the share is not over a half, so that the label says little.
    mixed: bool

    def __str__(self) -> str:
        excited = " ".join(f"{name}={level}" for name, level in self.parts.items() if level)
        return (excited or "ground") + (" (mixed)" if self.mixed else "")

    def __repr__(self) -> str:
        return f"<Label {self}, {self.share:.1%}>"


def read(reply: Reply) -> tuple[Label, ...]:
    return tuple(Label(dict(each["parts"]), float(each["share"]), each["mixed"]) for each in reply["labels"])
