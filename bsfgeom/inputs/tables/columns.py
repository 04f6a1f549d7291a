"""What each column of one table is read as, and in which unit."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence

from bsfgeom.inputs.entries import Raw, Reading
from bsfgeom.inputs.keys.key import squeezed
from bsfgeom.inputs.keys.quantities import UNITS, Measure, shown
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import UNSUPPORTED, WallJoint, all_keys
from bsfgeom.inputs.tables.grids import Grid, column_letters
from bsfgeom.inputs.tables.headings import (
    ALL_UNITS,
    END,
    IGNORE,
    NO_UNIT,
    NOTES,
    SECTIONS,
    Heading,
    Headings,
    ambiguity,
    heading,
    label,
    near_miss,
)

_DESIGN_LOAD = ("uls", "design", "factored", "brudd", "gzt")  # in brackets after a load, where a unit may stand
_HEIGHT_FIRST = re.compile(r"\b(?:h|d|height|depth|høyde|höjd|højde|höhe)\s*[x×*/]\s*[bw]", re.IGNORECASE)
BY = re.compile(r"(?<=[\w\"'])\s*[x×*/]\s*(?=[0-9.,])", re.IGNORECASE)  # between the two sizes of a section


def measure_of(key: str) -> Measure:
    return "mm" if key in SECTIONS else "" if key in (END, *NOTES) else all_keys()[key].measure


def mapping_to_paste(name: str, readings: Sequence[Reading]) -> str:
    lines = dict.fromkeys(f'{json.dumps(r.heading, ensure_ascii=False)} = "{r.key or IGNORE}"' for r in readings)
    stem = name.rpartition(".")[0]
    return (
        f"{name}: to say what its columns are, save these lines as {stem}.toml, and put keys such as id, load and "
        f"beam_section in place of {IGNORE}:\n" + "\n".join(["[columns]", *lines])
    )


class Columns:
    def __init__(self, grid: Grid, header: int, end: int, known: Headings, raw: Raw) -> None:
        self.grid, self.header, self.end, self.raw = grid, header, end, raw
        # A heading that is merged across columns names the first of them.
        self.headings = [
            grid.text(header, j) * (grid.copies.get((header, j), (header, j))[1] == j)
            for j in range(len(grid.rows[header]))
        ]
        self.keys: dict[int, str] = {}  # by column
        self.units: dict[str, str] = {}
        self.places: dict[str, str] = {}  # by key: "column C (Load)"
        self.refused: set[str] = set()
        self.height_first: set[str] = set()  # the sections that are headed like "h x b"
        found = list(map(known, self.headings))
        self.named = {each.key for each in found if each.key and (each.exact or each.mapped)}
        exact = {each.key for each in found if each.exact}
        # Release 1.0.0 read a table that is headed by the keys themselves, and left its other columns out.
        self._by_keys = "id" in exact and not any(f.key in ("load", "beam_width") and f.key not in exact for f in found)
        for i, each in enumerate(found):
            self._column(i, each)
            if self.headings[i]:
                raw.readings.append(Reading(self.headings[i], self.keys.get(i, ""), self._cells(i)[:3]))
        if others := [f"{shown(self.headings[i])} as {key}" for i, key in self.keys.items() if not found[i].exact]:
            own = [shown(self.headings[i]) for i in self.keys if found[i].exact]
            rest = f" {', '.join(own)}: as the key of that name." * bool(own)
            raw.warnings.append(f"{grid.place}: read {', '.join(others)}.{rest}")

    def problem(self, row: int, column: int, words: str) -> None:
        text = self.headings[column] if column < len(self.headings) else ""
        name = f" ({text[:40]})" if text else ""
        self.raw.problems.append(f"{self.grid.place}, row {row + 1}, column {column_letters(column)}{name}: {words}.")

    def _cells(self, column: int) -> list[str]:
        return [text for n in range(self.header + 1, self.end) if (text := self.grid.own(n, column))]

    def _key(self, i: int, found: Heading) -> str | None:
        """Another word for a key gives way to the key itself. Among walls, b and h are no beam's."""
        key = found.key
        if found.exact or found.mapped or not key:
            return key
        walls = "wall_thickness" in self.named and key not in keys_of(WallJoint)
        if walls or self.named & {key, *SECTIONS.get(key, ())}:
            return None
        # "Column" and "Section" head names as often as sizes.
        return (
            key
            if key not in SECTIONS or any(cell[0].isdigit() and BY.search(cell) for cell in self._cells(i))
            else None
        )

    def _column(self, i: int, found: Heading) -> None:
        text, key = self.headings[i], self._key(i, found)
        mend = f'Say which under [columns]: {json.dumps(text, ensure_ascii=False)} = "a key", or "{IGNORE}"'
        if key == IGNORE:
            return
        if twice := next((k for k in SECTIONS.get(key or "", (key,)) if k in self.places), None):
            self.problem(self.header, i, f"{twice} is in {self.places[twice]} too. Keep one of them. {mend}")
        elif key:
            self.keys[i] = key
            self.places |= dict.fromkeys(SECTIONS.get(key, (key,)), f"column {column_letters(i)} ({text[:40]})")
            self.unit(self.header, i, "" if key == "load" and found.unit in _DESIGN_LOAD else found.unit)
            if key in SECTIONS and _HEIGHT_FIRST.search(text):
                self.height_first.add(key)
            if self.header and measure_of(key):
                self._line_above(i, exact=found.exact or found.mapped)
        elif words := next((w for name, w in UNSUPPORTED.items() if squeezed(name) == squeezed(found.words)), ""):
            if set(self._cells(i)) - {"-", "0"}:
                self.problem(self.header, i, words)
        elif (meanings := ambiguity(found.words)) and not self._by_keys and self._cells(i):
            self.problem(self.header, i, f"it could be {meanings}. {mend}")
            self.refused.update(word for meant in re.findall(r"\w+", meanings) for word in SECTIONS.get(meant, [meant]))
        elif text and not found.key and (meant := near_miss(found.words)):
            self.problem(self.header, i, f"not a key. Did you mean {meant}? If not, give the column another name")
            self.refused.add(meant)
        elif text or self._cells(i):
            self.raw.warnings.append(
                f"{self.grid.place}: column {column_letters(i)} {shown(text)} is no key, and is left out."
            )

    def _line_above(self, i: int, *, exact: bool) -> None:
        """It may be the upper half of a heading. One that stands to the left may be meant to span this column."""
        row, key = self.header - 1, self.keys[i]
        above = self.grid.text(row, i)
        spanning = heading(next(filter(None, (self.grid.text(row, j) for j in range(i, -1, -1))), "")).key or ""
        if (unit := above.strip("[]() ").lower()) in ALL_UNITS:
            self.unit(row, i, unit)
        elif key == "load" and label(above, "unfactored") is not None:
            self.problem(row, i, f"{shown(above)} above it names an unfactored load. Give the design loads (ULS)")
        elif (
            spanning in SECTIONS
            and spanning[:4] != key[:4]
            and key in (*SECTIONS, *SECTIONS["beam_section"])
            and not exact
        ):
            self.problem(
                row, i, f"the line above makes it a size of the {spanning.split('_')[0]}. Head it with its key"
            )

    def unit(self, row: int, column: int, unit: str) -> None:
        key = self.keys[column]
        measure = measure_of(key)
        if unit in UNITS[measure] and self.units.setdefault(key, unit) == unit:
            return
        if unit not in NO_UNIT and (measure or unit in ALL_UNITS):
            known = self.units.get(key) or ", ".join(UNITS[measure]) or "no unit"
            self.problem(row, column, f"{shown(unit)} is not a unit for {key}. Use {known}")
            self.refused.update([key, *SECTIONS.get(key, ())])
