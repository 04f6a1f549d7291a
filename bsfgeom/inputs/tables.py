"""Find the connections in a table as people lay it out: titles, units, empty rows and totals."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from bsfgeom.inputs.files import File
from bsfgeom.inputs.grids import Grid, column_letters, grids
from bsfgeom.inputs.keys import nearest, squeezed
from bsfgeom.inputs.quantities import UNITS, read_quantity, shown
from bsfgeom.inputs.records import Entry, Raw, limit_rows
from bsfgeom.inputs.specs import all_keys

HEADER_WITHIN = 50  # rows
_TOTAL = re.compile(r"(grand ?|sub ?-?)?(totals?|totalt|sum|summa|summe|gesamt|i alt)[:.]?", re.IGNORECASE)
_HEADING = re.compile(r"(.*?)\s*[(\[]\s*(.*?)\s*[)\]]\s*\*?", re.DOTALL)
_NO_UNIT = ("", "-", "pcs", "stk", "no", "nr", "#", "text")
_ALL_UNITS = UNITS["mm"] | UNITS["kN"]
# Headings that surely mean a key. Ignoring them would let its default stand in for the user's value.
_MEANT = {
    "qty": "quantity",
    "count": "quantity",
    "pcs": "quantity",
    "antall": "quantity",
    "concreteclass": "concrete",
    "concretegrade": "concrete",
    "concretecover": "cover",
    "jointgap": "gap",
    "steel": "steel_grade",
}


def _text(cell: object) -> str:
    return str(cell).strip().strip("\u200b\ufeff")


@lru_cache(maxsize=1024)
def _heading(text: str) -> tuple[str | None, str, str]:
    """The key if it is one, the heading's words, and its unit."""
    by_squeezed = {squeezed(key): key for key in all_keys()}
    text = unicodedata.normalize("NFKC", text[:200])
    splits = [(text, "")]
    if (match := _HEADING.fullmatch(text)) or (
        (match := re.fullmatch(r"(.+?)[\s_/,]+(?:in )?([A-Za-z]+)", text)) and match[2].lower() in _ALL_UNITS
    ):
        splits.insert(0, (match[1], match[2].lower()))
    return next(((by_squeezed[squeezed(n)], n, u) for n, u in splits if squeezed(n) in by_squeezed), (None, *splits[0]))


def _score(row: Sequence[object]) -> int:
    return len({_heading(_text(cell))[0] for cell in row[:500]} - {None})


def _near_miss(words: str) -> str | None:
    letters = sorted(squeezed(words))
    swapped = (key for key in all_keys() if sorted(squeezed(key)) == letters)
    return _MEANT.get(squeezed(words)) or nearest(words, all_keys(), 0.81) or next(swapped, None)


def read_table(file: File, raw: Raw) -> None:
    passed_over, before = [], len(raw.connections) + len(raw.problems)
    for grid in grids(file, raw.warnings, _score):
        if squeezed(grid.name) in ("project", "defaults"):
            _settings(grid, raw)
            continue
        scores = [_score(row) for row in grid.rows[:HEADER_WITHIN]]
        if max(scores, default=0) >= 2:
            _Table(grid, scores.index(max(scores)), raw).read()
        elif grid.name != "Help" and any(_text(cell) for row in grid.rows for cell in row):
            passed_over.append(grid.place)
    if len(raw.connections) + len(raw.problems) > before:
        raw.warnings += [
            f"{place}: ignored, since it has no row of headings such as id and load." for place in passed_over
        ]
    elif passed_over:
        raw.problems.append(
            f"{file.name}: no row of headings in the first {HEADER_WITHIN} rows. Head the columns with keys such as "
            "id, load, beam_width and beam_height."
        )


def _settings(grid: Grid, raw: Raw) -> None:
    """A key in the first column and its value in the second."""
    entries = raw.project if squeezed(grid.name) == "project" else raw.defaults
    for i, row in enumerate(grid.rows):
        place = f"{grid.place}, row {i + 1}"
        if (i, 1) in grid.broken:
            raw.problems.append(f"{place}: {grid.broken[i, 1]}.")
        elif len(row) > 1 and _text(row[1]) and squeezed(row[0]) != "key":
            key, _, unit = _heading(_text(row[0]))
            value = row[1] if unit in _NO_UNIT else f"{row[1]} {unit}"
            entries.append(Entry(place, {key or _text(row[0]): value}))


class _Table:
    def __init__(self, grid: Grid, header: int, raw: Raw) -> None:
        self.grid, self.header, self.raw = grid, header, raw
        self.headings = [_text(cell) for cell in grid.rows[header]]
        self.keys: dict[int, str] = {}
        self.units: dict[str, str] = {}
        self.columns: dict[str, str] = {}
        self.refused: set[str] = set()
        for i, heading in enumerate(self.headings):
            self._column(i, heading)
        cells = (row[i] for row in grid.rows[header:] for i in self.keys if i < len(row) and self.keys[i] != "id")
        self.decimal_comma = grid.delimiter == ";" or any(re.fullmatch(r"[0-9]+,[0-9]+", _text(c)) for c in cells)

    def _problem(self, row: int, column: int, words: str) -> None:
        heading = self.headings[column] if column < len(self.headings) else ""
        name = f" ({heading[:40]})" if heading else ""
        self.raw.problems.append(f"{self.grid.place}, row {row + 1}, column {column_letters(column)}{name}: {words}.")

    def _column(self, i: int, heading: str) -> None:
        key, words, unit = _heading(heading)
        if key in self.columns:
            self._problem(self.header, i, f"{key} is in {self.columns[key]} too. Keep one of them")
        elif key:
            self.keys[i], self.columns[key] = key, f"column {column_letters(i)} ({heading[:40]})"
            self._unit(self.header, i, unit)
        elif heading and (meant := _near_miss(words)):
            self._problem(self.header, i, f"not a key. Did you mean {meant}? If not, give the column another name")
            self.refused.add(meant)
        elif heading or any(_text(row[i]) for row in self.grid.rows[self.header :] if i < len(row)):
            self.raw.warnings.append(
                f"{self.grid.place}: column {column_letters(i)} {shown(heading)} is no key, and is ignored."
            )

    def _unit(self, row: int, column: int, unit: str) -> None:
        key = self.keys[column]
        measure = all_keys()[key].measure
        if unit in UNITS[measure] and self.units.setdefault(key, unit) == unit:
            return
        if unit not in _NO_UNIT and (measure or unit in _ALL_UNITS):
            known = self.units.get(key) or ", ".join(UNITS[measure]) or "no unit"
            self._problem(row, column, f"{shown(unit)} is not a unit for {key}. Use {known}")
            self.refused.add(key)

    def read(self) -> None:
        rows = [(i, row) for i, row in enumerate(self.grid.rows) if i > self.header and any(map(_text, row))]
        after_total = False
        for n, (i, row) in enumerate(rows):
            texts = {column: _text(row[column]) for column in self.keys if column < len(row)}
            filled = [text for text in map(_text, row) if text]
            units = {column: text.strip("[]() ").lower() for column, text in texts.items()}
            if n == 0 and self._units_row(units):
                for column, unit in units.items():
                    if all_keys()[self.keys[column]].measure:
                        self._unit(i, column, unit)
            elif [_text(cell) for cell in row] == self.headings or re.fullmatch(r"[-=_+: ]+", "".join(filled)):
                continue
            elif self._total(texts, filled) or self._remark(filled, after_total or rows[n - 1][0] < i - 1):
                after_total = True
                self.raw.warnings.append(
                    f"{self.grid.place}, row {i + 1}: {shown(filled[0])} is a total or a remark, and is ignored."
                )
            elif self.grid.delimiter and any(map(_text, row[len(self.headings) :])):
                self._problem(
                    i,
                    len(self.headings),
                    "the row has more cells than there are headings. Put values "
                    f"that hold {self.grid.delimiter!r} in quotes",
                )
            elif any(texts.values()):
                self._connection(i, row, texts)
        limit_rows(self.grid.place, len(self.raw.connections))

    def _units_row(self, units: dict[int, str]) -> bool:
        measured = [unit for column, unit in units.items() if all_keys()[self.keys[column]].measure]
        return any(unit in _ALL_UNITS for unit in measured) and not re.search("[0-9]", "".join(measured))

    def _total(self, texts: dict[int, str], filled: list[str]) -> bool:
        """A connection may be called Sum, but then it has more to it than a total has."""
        words = sum(bool(re.search("[a-zA-Z]", text)) for text in texts.values())
        return bool(_TOTAL.fullmatch(filled[0])) and words <= 1

    def _remark(self, filled: list[str], set_apart: bool) -> bool:
        return len(filled) == 1 and (filled[0].startswith("# ") or (set_apart and len(filled[0].split()) > 1))

    def _connection(self, i: int, row: Sequence[object], texts: dict[int, str]) -> None:
        values: dict[str, object] = {}
        unreadable = set(self.refused)
        for column, text in texts.items():
            key = self.keys[column]
            try:
                if (i, column) in self.grid.broken:
                    raise ValueError(self.grid.broken[i, column])
                if text and (text not in ("-", "–", "—") or key == "id") and key not in self.refused:
                    values[key] = self._value(key, text if isinstance(row[column], str) else row[column])
            except ValueError as error:
                self._problem(i, column, str(error))
                unreadable.add(key)
        self.raw.connections.append(
            Entry(f"{self.grid.place}, row {i + 1}", values, self.columns, frozenset(unreadable))
        )

    def _value(self, key: str, cell: object) -> object:
        measure, unit = all_keys()[key].measure, self.units.get(key, "")
        if not measure or key == "link_diameter":
            return cell
        numbers = [
            read_quantity(piece, measure, unit, decimal_comma=self.decimal_comma)
            for piece in (cell.split("/") if isinstance(cell, str) and key == "p3_radius" else [cell])
        ]
        return numbers if key == "p3_radius" else numbers[0]
