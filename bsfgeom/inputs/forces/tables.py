"""Find the tables of forces on a sheet, and read their rows."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from bsfgeom.errors import InputError
from bsfgeom.inputs.forces.analysis import Cut
from bsfgeom.inputs.forces.units import FORCES, LENGTHS, MOMENTS, words_and_unit
from bsfgeom.inputs.keys.key import squeezed
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.tables.grids import Grid, column_letters

_NAMES = {
    "beam": ("beam", "frame", "member"),
    "rib": ("memberrib",),
    "story": ("story",),
    "case": ("outputcase", "loadcasecombo", "loadcase"),
    "combination": ("loadcombination",),
    "type": ("casetype", "resultfor"),
    "step": ("steptype",),
}
# The columns that make up a `Cut`, each with its sign. In ETABS and SAP2000 the axis 2 is SAF's z, and 3 is its -y.
_SAF = {"N": 1, "Vy": 1, "Vz": 1, "Mx": 1, "My": 1, "Mz": 1}
_CSI = {"P": 1, "V3": 1, "V2": -1, "T": 1, "M3": 1, "M2": -1}
_MOMENTS = ("Mx", "My", "Mz", "T", "M2", "M3")
_ROLES = {word: role for role, words in _NAMES.items() for word in words}
_ROLES |= {"station": "station", "sectionat": "station"} | {force.lower(): force for force in _SAF | _CSI}
_NEEDED = ({"beam", "rib"}, {"case", "combination"}, {"station"}, {"V2", "Vz"})
_MODES = ("linmodeigen", "linmodritz", "linmodal", "linbuckling")
_STEP_IN_NAME = re.compile(r"(.+) (Max|Min)")


class Label(NamedTuple):
    """What a row says of its case."""

    case: str
    kind: str  # the program's word, squeezed: "linstatic", "nonstatic", "combination"...
    step: str  # "max" or "min" in an envelope

    @property
    def is_mode(self) -> bool:
        return self.kind in _MODES or self.step == "mode" or bool(re.fullmatch(r"modal[0-9]*", squeezed(self.case)))


def known_headings(row: Sequence[object]) -> int:
    return len({_ROLES.get(words_and_unit(cell)[0]) for cell in row} - {None})


@dataclass(frozen=True)
class Table:
    grid: Grid
    header: int
    end: int  # the row past its last
    columns: Mapping[str, int]  # by role

    @property
    def saf(self) -> bool:
        return "V2" not in self.columns

    @property
    def forces(self) -> Mapping[str, int]:
        """Return the headings that it could have for the fields of a `Cut`, each with its sign."""
        return _SAF if self.saf else _CSI

    @property
    def beams_only(self) -> bool:
        """ETABS has a table for the beams alone. SAP2000 and SAF have one for all members."""
        return "beam" in self.columns and words_and_unit(self.grid.text(self.header, self.columns["beam"]))[0] == "beam"

    @cached_property
    def _shear(self) -> str:
        return "Vz" if self.saf else "V2"

    @cached_property
    def _has_row_of_units(self) -> bool:
        return self.header + 1 < self.end and self.grid.text(self.header + 1, self.columns[self._shear])[:1].isalpha()

    def _scale(self, role: str, known: Mapping[str, float], otherwise: float | None) -> float:
        """Return what turns a column into kN, m or kNm. `otherwise` holds where the column names no unit."""
        column = self.columns[role]
        unit = self.grid.text(self.header + 1, column) if self._has_row_of_units else ""
        unit = unit or words_and_unit(self.grid.text(self.header, column))[1]
        if scale := known.get(squeezed(unit)) if unit else otherwise:
            return scale
        raise InputError(
            f"{self.grid.place}, row {self.header + 1}, column {column_letters(column)}: the unit of {role} is "
            f"{shown(unit) if unit else 'not given'}. Export the table in kN and m, with its units."
        )

    def scales(self, force: float | None, length: float | None) -> dict[str, float]:
        """Return the factor on each column of figures, with its sign. The file's own units are the arguments."""
        force = self._scale(self._shear, FORCES, force)
        length = self._scale("station", LENGTHS, length or 1.0)
        scales = {"station": length}
        for role, sign in self.forces.items():
            if role in self.columns:
                known, otherwise = (MOMENTS, force * length) if role in _MOMENTS else (FORCES, force)
                scales[role] = sign * self._scale(role, known, otherwise)
        return scales

    def filled_rows(self) -> Iterator[int]:
        shear, station = self.columns[self._shear], self.columns["station"]
        for row in range(self.header + 1 + self._has_row_of_units, self.end):
            if self.grid.own(row, shear) or self.grid.own(row, station):
                yield row

    def text(self, row: int, role: str) -> str:
        return self.grid.text(row, self.columns[role]) if role in self.columns else ""

    def label(self, row: int) -> Label:
        kind, step = squeezed(self.text(row, "type")), squeezed(self.text(row, "step"))
        if kind.endswith("combination") or (not kind and self.text(row, "combination")):
            return Label(
                self.text(row, "combination" if "combination" in self.columns else "case"), "combination", step
            )
        case = self.text(row, "case")
        # Older tables have no column for the case's type, and put an envelope's Max and Min into its name.
        if not (kind or step) and (named := _STEP_IN_NAME.fullmatch(case)):
            return Label(named[1], kind, named[2].lower())
        return Label(case, kind, step)

    def member(self, row: int) -> str:
        """Return the member's name, after its story if the table has those. It is empty where either is missing."""
        name = self.text(row, "beam") or self.text(row, "rib")
        if "story" not in self.columns:
            return name
        story = self.text(row, "story")
        return f"{story} {name}" if story and name else ""

    def cut(self, row: int, scales: Mapping[str, float]) -> Cut:
        return Cut._make([scales[role] * self.number(row, role) if role in scales else 0.0 for role in self.forces])

    @cached_property
    def _has_decimal_points(self) -> bool:
        roles = [role for role in ("station", *self.forces) if role in self.columns]
        return any("." in self.text(row, role) for row in self.filled_rows() for role in roles)

    def number(self, row: int, role: str) -> float:
        """Only a station and the shear have to be filled in."""
        cells, column = self.grid.rows[row], self.columns[role]
        value = cells[column] if column < len(cells) else ""
        if not isinstance(value, float):
            text = self.grid.text(row, column).replace("−", "-")
            if not text and role not in ("station", self._shear) and (row, column) not in self.grid.broken:
                return 0.0
            if "," in text and self._has_decimal_points:
                raise InputError(
                    f"{self.grid.place}, row {row + 1}, column {column_letters(column)}: {shown(text)} has a comma, "
                    "and other figures have a point. Export the table with no separator of thousands."
                )
            try:
                value = float(text if self.grid.delimiter == "," else text.replace(",", "."))
            except ValueError:
                value = math.nan
        if abs(value) < 1e12:
            return value
        raise InputError(
            f"{self.grid.place}, row {row + 1}, column {column_letters(column)}: "
            f"{shown(self.grid.text(row, column))} is not a number. Export the table again."
        )


def _headed(row: Sequence[object]) -> list[dict[str, int]]:
    """Return the columns of each table that this row heads. Tables may stand side by side."""
    if not any(isinstance(cell, str) and cell.lstrip()[:2].lower() in ("v2", "vz") for cell in row):
        return []
    tables: list[dict[str, int]] = [{}]
    for column, cell in enumerate(row):
        if role := _ROLES.get(words_and_unit(cell)[0]):
            if role in tables[-1]:
                tables.append({})
            tables[-1][role] = column
    return [table for table in tables if all(table.keys() & some for some in _NEEDED)]


def tables_on(grid: Grid) -> Iterator[Table]:
    headers = {i: tables for i, row in enumerate(grid.rows) if (tables := _headed(row))}
    for header, end in pairwise([*headers, len(grid.rows)]):
        yield from (Table(grid, header, end, columns) for columns in headers[header])
