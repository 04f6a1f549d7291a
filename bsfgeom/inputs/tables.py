"""Find the connections in a table as people lay it out: titles, units, empty rows and totals."""

from __future__ import annotations

import re
from collections.abc import Sequence

from bsfgeom.inputs.files import File
from bsfgeom.inputs.grids import Grid, column_letters, grids
from bsfgeom.inputs.headings import ALL_UNITS, NO_UNIT, heading, label, near_miss
from bsfgeom.inputs.keys import squeezed
from bsfgeom.inputs.quantities import UNITS, read_quantity, shown
from bsfgeom.inputs.records import Entry, Raw, limit_rows
from bsfgeom.inputs.rows import Row, left_out
from bsfgeom.inputs.specs import UNSUPPORTED, WallJoint, all_keys, keys_of

HEADER_WITHIN = 50  # rows
_DESIGN_LOAD = ("uls", "design", "factored", "brudd", "gzt")  # in brackets after a load, where a unit may stand


def _text(cell: object) -> str:
    return str(cell).strip().strip("\u200b\ufeff")


def _score(row: Sequence[object]) -> int:
    return len({heading(_text(cell)).key for cell in row[:500] if isinstance(cell, str)} - {None})


def _headers(grid: Grid) -> list[int]:
    """The row with the most headings near the top, and each later row that heads another table."""
    scores = [_score(row) for row in grid.rows[:HEADER_WITHIN]]
    if max(scores, default=0) < 2:
        return []
    first = next(i for i, score in enumerate(scores) if score == max(scores) or (score > 2 and _heads_figures(grid, i)))
    return [
        first,
        *(i for i in range(first + 1, len(grid.rows)) if _heads_figures(grid, i) and _score(grid.rows[i]) > 2),
    ]


def _heads_figures(grid: Grid, index: int) -> bool:
    def figures(rows: Sequence[Sequence[object]]) -> bool:
        return any(_text(cell)[:1].isdigit() for row in rows for cell in row)

    below = grid.rows[index + 1 : index + 4]
    return not figures([grid.rows[index]]) and figures(below) and not (below and _score(below[0]) > 2)


def read_table(file: File, raw: Raw) -> None:
    passed_over, before = [], len(raw.connections) + len(raw.problems)
    for grid in grids(file, raw.warnings, _score):
        if squeezed(grid.name) in ("project", "defaults"):
            _settings(grid, raw)
            continue
        if headers := _headers(grid):
            _titles(grid, headers[0], raw)
            for header, end in zip(headers, [*headers[1:], len(grid.rows)], strict=True):
                _Table(grid, header, end, raw).read()
        elif grid.name != "Help" and any(_text(cell) for row in grid.rows for cell in row):
            passed_over.append(grid.place)
    if len(raw.connections) + len(raw.problems) > before:
        raw.warnings += [
            f"{place}: left out, since it has no row of headings such as id and load." for place in passed_over
        ]
    elif passed_over:
        raw.problems.append(
            f"{file.name}: no row of headings in the first {HEADER_WITHIN} rows. Head the columns with keys such as "
            "id, load, beam_width and beam_height."
        )


def _titles(grid: Grid, header: int, raw: Raw) -> None:
    for i, row in enumerate(grid.rows[:header]):
        if filled := [text for text in map(_text, row) if text]:
            raw.warnings.append(
                f"{grid.place}, row {i + 1}: {shown(filled[0])} is above the headings, and is left out."
            )


def _settings(grid: Grid, raw: Raw) -> None:
    """A key in the first column and its value in the second."""
    entries = raw.project if squeezed(grid.name) == "project" else raw.defaults
    for i, row in enumerate(grid.rows):
        place = f"{grid.place}, row {i + 1}"
        if (i, 1) in grid.broken:
            raw.problems.append(f"{place}: {grid.broken[i, 1]}.")
        elif len(row) > 1 and _text(row[1]) and grid.copies.get((i, 1), (i, 1))[1] == 1 and squeezed(row[0]) != "key":
            found = heading(_text(row[0]))
            value = row[1] if found.unit in NO_UNIT else f"{row[1]} {found.unit}"
            entries.append(Entry(place, {found.key or _text(row[0]): value}))


class _Table:
    def __init__(self, grid: Grid, header: int, end: int, raw: Raw) -> None:
        self.grid, self.header, self.end, self.raw = grid, header, end, raw
        # A heading that is merged across columns names the first of them.
        self.headings = [
            _text(cell) * (grid.copies.get((header, j), (header, j))[1] == j)
            for j, cell in enumerate(grid.rows[header])
        ]
        self.keys: dict[int, str] = {}
        self.units: dict[str, str] = {}
        self.columns: dict[str, str] = {}
        self.refused: set[str] = set()
        self.named = {found.key for found in map(heading, self.headings) if found.key and found.exact}
        for i, text in enumerate(self.headings):
            self._column(i, text)
        if others := [f"{shown(self.headings[i])} as {key}" for i, key in self.keys.items() if key not in self.named]:
            raw.warnings.append(f"{grid.place}: read {', '.join(others)}.")
        cells = (row[i] for row in grid.rows[header:end] for i in self.keys if i < len(row) and self.keys[i] != "id")
        self.decimal_comma = grid.delimiter == ";" or any(re.fullmatch(r"[0-9]+,[0-9]+", _text(c)) for c in cells)

    def _problem(self, row: int, column: int, words: str) -> None:
        text = self.headings[column] if column < len(self.headings) else ""
        name = f" ({text[:40]})" if text else ""
        self.raw.problems.append(f"{self.grid.place}, row {row + 1}, column {column_letters(column)}{name}: {words}.")

    def _column(self, i: int, text: str) -> None:
        found = heading(text)
        key = found.key
        # Another word for a key gives way to the key itself. Among walls, b and h are no beam's.
        if not found.exact and (
            key in self.named or ("wall_thickness" in self.named and key not in keys_of(WallJoint))
        ):
            key = None
        if key in self.columns:
            self._problem(self.header, i, f"{key} is in {self.columns[key]} too. Keep one of them")
        elif key:
            self.keys[i], self.columns[key] = key, f"column {column_letters(i)} ({text[:40]})"
            self._unit(self.header, i, "" if key == "load" and found.unit in _DESIGN_LOAD else found.unit)
        elif words := next((w for name, w in UNSUPPORTED.items() if squeezed(name) == squeezed(found.words)), ""):
            if any(self._own(n, i) not in ("", "-", "0") for n in range(self.header + 1, self.end)):
                self._problem(self.header, i, words)
        elif text and not found.key and (meant := near_miss(found.words)):
            self._problem(self.header, i, f"not a key. Did you mean {meant}? If not, give the column another name")
            self.refused.add(meant)
        elif text or any(self._own(n, i) for n in range(self.header, self.end)):
            self.raw.warnings.append(
                f"{self.grid.place}: column {column_letters(i)} {shown(text)} is no key, and is left out."
            )

    def _own(self, row: int, column: int) -> str:
        """A cell's text, unless it only shows that of a merged cell."""
        cells = self.grid.rows[row]
        if (row, column) in self.grid.copies or column >= len(cells):
            return ""
        return _text(cells[column]) or "#" * ((row, column) in self.grid.broken)

    def _unit(self, row: int, column: int, unit: str) -> None:
        key = self.keys[column]
        measure = all_keys()[key].measure
        if unit in UNITS[measure] and self.units.setdefault(key, unit) == unit:
            return
        if unit not in NO_UNIT and (measure or unit in ALL_UNITS):
            known = self.units.get(key) or ", ".join(UNITS[measure]) or "no unit"
            self._problem(row, column, f"{shown(unit)} is not a unit for {key}. Use {known}")
            self.refused.add(key)

    def _rows(self) -> list[Row]:
        """Those with something of their own in them, but for ruled lines and a row of units, which is taken here."""
        rows: list[Row] = []
        first, before = True, self.header
        for i in range(self.header + 1, self.end):
            cells = self.grid.rows[i]
            own = {j: text for j in range(len(cells)) if (text := self._own(i, j))}
            if not own or re.fullmatch(r"[-=_+: ]+", "".join(own.values())) or list(map(_text, cells)) == self.headings:
                continue
            units = {j: text.strip("[]() ").lower() for j, text in own.items() if self._measured(j)}
            if (
                first
                and any(unit in ALL_UNITS for unit in units.values())
                and not re.search("[0-9]", "".join(units.values()))
            ):
                for column, unit in units.items():
                    self._unit(i, column, unit)
            else:
                banner = len(own) == 1 and self.grid.copies.get((i, min(own) + 1)) == (i, min(own))
                texts = (
                    own if banner else {j: text for j, cell in enumerate(cells) if (text := own.get(j) or _text(cell))}
                )
                values = {self.keys[j]: text for j, text in texts.items() if j in self.keys}
                rows.append(
                    Row(i, list(texts.values()), values, banner and not own[min(own)][0].isdigit(), before < i - 1)
                )
            first, before = False, i
        return rows

    def _measured(self, column: int) -> bool:
        return column in self.keys and bool(all_keys()[self.keys[column]].measure)

    def read(self) -> None:
        rows = self._rows()
        others = left_out(rows)
        for row in rows:
            i, cells = row.index, self.grid.rows[row.index]
            place = f"{self.grid.place}, row {i + 1}: {shown(row.filled[0])}"
            if i in others:
                self.raw.warnings.append(f"{place} is {others[i]}, and is left out.")
            elif self.grid.delimiter and any(map(_text, cells[len(self.headings) :])):
                cure = f"Put values that hold {self.grid.delimiter!r} in quotes"
                self._problem(i, len(self.headings), f"the row has more cells than there are headings. {cure}")
            else:
                if label(row.filled[0], "footers") == "":
                    self.raw.warnings.append(f"{place} could be a footer, and is read as a connection.")
                self._connection(i, cells, {j: _text(cells[j]) if j < len(cells) else "" for j in self.keys})
        limit_rows(self.grid.place, len(self.raw.connections))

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
