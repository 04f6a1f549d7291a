"""Raw keys and values with their places, before they are validated."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bsfgeom.errors import InputError

MOST_ROWS = 50_000


@dataclass(frozen=True)
class Entry:
    """A connection, the defaults or the project's data."""

    place: str  # "loads.xlsx, sheet 'Beams', row 7"
    values: dict[str, object]
    columns: Mapping[str, str] = field(default_factory=dict)  # for each key of a table: "column C (Load)"
    unreadable: frozenset[str] = frozenset()  # keys whose problem has been told already
    defaulted: frozenset[str] = frozenset()  # keys whose cell holds a dash
    headed: bool = False  # a subheading or a footer stands just above it
    note: str = ""  # of `loads`, on this beam end
    joined: bool = False  # its load is from a table of reactions

    def at(self, key: str) -> str:
        return f"{self.place}, {self.columns.get(key, key)}"

    @property
    def table(self) -> str:
        return self.place.rpartition(", row ")[0]


@dataclass(frozen=True)
class Reading:
    """How a table's column was read."""

    heading: str
    key: str  # empty where it is left out
    cells: Sequence[str]  # the first few


@dataclass
class Raw:
    project: list[Entry] = field(default_factory=list)  # a later entry overrides an earlier one
    defaults: list[Entry] = field(default_factory=list)
    columns: list[Entry] = field(default_factory=list)  # the user's own headings
    readings: list[Reading] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)  # told after the problems, if there are any
    connections: list[Entry] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def limit_rows(name: str, count: int) -> None:
    if count > MOST_ROWS:
        raise InputError(f"{name}: more than the limit of {MOST_ROWS:,} rows or connections. Split the job.")
