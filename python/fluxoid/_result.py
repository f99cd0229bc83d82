"""What all results share: a table for pandas, for the terminal and for Jupyter."""

from __future__ import annotations

import abc
import importlib
from typing import Any, Iterable, Mapping, Sequence

_MOST_ROWS = 20


class Result(abc.ABC):
    """A result, which is a one-line summary above some columns."""

    @abc.abstractmethod
    def _summary(self) -> str:
        """The line above the table."""

    @abc.abstractmethod
    def _columns(self) -> Mapping[str, Any]:
        """Columns of equal length, by name."""

    def _column_units(self) -> Mapping[str, str]:
        return {}

    def to_pandas(self) -> Any:
        """The table as a `pandas.DataFrame`, whose `attrs` hold the columns' "units" and the "warnings"."""
        frame = optional("pandas").DataFrame(dict(self._columns()))
        frame.attrs["units"] = {name: unit for name, unit in self._column_units().items() if name in frame}
        frame.attrs["warnings"] = self._warnings()
        return frame

    def __repr__(self) -> str:
        return "\n".join([self._summary(), as_text(self._cells()), *map(as_text, self._more_tables()), *self._notes()])

    def _repr_html_(self) -> str:
        tables = as_html(self._summary(), self._cells()) + "".join(as_html("", each) for each in self._more_tables())
        return tables + as_paragraphs(self._notes())

    def _more_tables(self) -> list[list[list[str]]]:
        """Tables that are shown under the main one, and are no part of `to_pandas`."""
        return []

    def _notes(self) -> list[str]:
        return [f"warning: {warning}" for warning in self._warnings()]

    def _warnings(self) -> tuple[str, ...]:
        return tuple(getattr(self, "warnings", ()))

    def _cells(self) -> list[list[str]]:
        columns, units = self._columns(), self._column_units()
        return cells([label(name, units.get(name, "")) for name in columns], columns.values())


def optional(name: str) -> Any:
    """A package that Fluxoid does not depend on."""
    package = name.partition(".")[0]
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != package:
            raise
        raise ModuleNotFoundError(f"this needs {package}: pip install {package}", name=package) from None


def label(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def cells(headings: Sequence[str], columns: Iterable[Any]) -> list[list[str]]:
    """A table's columns as text, each under its heading, with the middle of a long one left out."""
    half = _MOST_ROWS // 2
    shown = (column if len(column) <= _MOST_ROWS else [*column[:half], "...", *column[-half:]] for column in columns)
    return [[heading, *(f"{item:.7g}" if isinstance(item, float) else str(item) for item in column)]
            for heading, column in zip(headings, shown)]


def as_text(columns: list[list[str]]) -> str:
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in columns]
    return "\n".join("  ".join(row) for row in zip(*padded))


def as_html(title: str, columns: list[list[str]]) -> str:
    rows = ["<tr>" + "".join(f"<{tag}>{_escape(cell)}</{tag}>" for cell in row) + "</tr>"
            for number, row in enumerate(zip(*columns)) for tag in ["td" if number else "th"]]
    caption = f"<p><b>{_escape(title)}</b></p>" if title else ""
    return f"{caption}<table><thead>{''.join(rows[:1])}</thead><tbody>{''.join(rows[1:])}</tbody></table>"


def as_paragraphs(lines: Iterable[str]) -> str:
    return "".join(f"<p>{_escape(line)}</p>" for line in lines)


def _escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
