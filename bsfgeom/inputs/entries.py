"""Raw keys and values with their places, before they are validated."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bsfgeom.errors import InputError

MOST_ROWS = 50_000
SETTINGS = ("project", "defaults", "columns")  # the sections of a document, or the sheets, that hold no connection


@dataclass(frozen=True)
class Entry:
    """The keys and values of a connection, of the defaults or of the project, as they were typed."""

    place: str  # "loads.xlsx, sheet 'Beams', row 7"
    values: dict[str, object]
    columns: Mapping[str, str] = field(default_factory=dict)  # for each key of a table: "column C (Load)"
    unreadable: frozenset[str] = frozenset()  # keys whose problem has been told already
    defaulted: frozenset[str] = frozenset()  # keys whose cell holds a dash
    headed: bool = False  # a subheading or a footer stands just above it
    note: str = ""  # what `bsfgeom loads` says of this beam end
    joined: bool = False  # its load is from a table of reactions

    def at(self, key: str) -> str:
        """Return the place of one key's value, for a message."""
        return f"{self.place}, {self.columns.get(key, key)}"

    def lacks(self, key: str) -> bool:
        """Say whether nothing was typed for the key, not even something that cannot be read."""
        return key not in self.values and key not in self.unreadable


@dataclass(frozen=True)
class Reading:
    """How a table's column was read."""

    heading: str
    key: str  # empty where it is left out
    cells: Sequence[str]  # the first few


@dataclass
class Raw:
    """All that has been read so far. Readers add to it and go on, so that every problem can be told at once."""

    project: list[Entry] = field(default_factory=list)  # a later entry overrides an earlier one
    defaults: list[Entry] = field(default_factory=list)
    columns: list[Entry] = field(default_factory=list)  # the user's own headings
    readings: list[Reading] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)  # told after the problems, if there are any
    connections: list[Entry] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add_setting(self, section: str, entry: Entry) -> None:
        """Add the entry to a section, which is one of `SETTINGS`."""
        sections = {"project": self.project, "defaults": self.defaults, "columns": self.columns}
        sections[section].append(entry)

    def override_with(self, settings: Raw) -> None:
        """Add the settings of another source after these, so that they win, and its problems and warnings."""
        self.project += settings.project
        self.defaults += settings.defaults
        self.columns += settings.columns
        self.problems += settings.problems
        self.warnings += settings.warnings


def limit_rows(name: str, count: int) -> None:
    """Raise InputError if the file or the sheet of this name holds too many connections."""
    if count > MOST_ROWS:
        raise InputError(f"{name}: more than the limit of {MOST_ROWS:,} rows or connections. Split the job.")
