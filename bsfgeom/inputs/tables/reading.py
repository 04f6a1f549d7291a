"""Find the connections in a table as people lay it out: titles, units, empty rows and totals."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from bsfgeom.inputs.entries import Entry, Raw, Reading, limit_rows
from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.key import plain, squeezed
from bsfgeom.inputs.keys.quantities import read_quantity, shown
from bsfgeom.inputs.tables.beam_ends import downward, governing, with_ids
from bsfgeom.inputs.tables.columns import BY, Columns, mapping_to_paste, measure_of
from bsfgeom.inputs.tables.grids import Grid, grids
from bsfgeom.inputs.tables.headings import ALL_UNITS, END_NOTE, FILE_NOTES, NO_UNIT, SECTIONS, Headings, heading
from bsfgeom.inputs.tables.rows import Row, left_out

HEADER_WITHIN = 50  # rows
_DASHES = ("-", "–", "—")
_SETTINGS = ("project", "defaults", "columns")  # the names of sheets
_NEEDED = ({"id"}, {"beam_width", "wall_thickness"}, {"load", "wall_thickness"})  # a table has one of each, as a rule


def _score(known: Headings, row: Sequence[object]) -> int:
    return len({known(plain(cell)).key for cell in row[:500] if isinstance(cell, str)} - {None})


def _headers(grid: Grid, score: Callable[[Sequence[object]], int]) -> list[int]:
    """The row with the most headings near the top, and each later row that heads another table."""

    def heads(i: int) -> bool:
        return _heads_figures(grid, i) and score(grid.rows[i]) > 2 and score(grid.rows[i + 1]) <= 2

    scores = [score(row) for row in grid.rows[:HEADER_WITHIN]]
    if max(scores, default=0) < 2:
        return []
    first = next(i for i, found in enumerate(scores) if found == max(scores) or heads(i))
    return [first, *filter(heads, range(first + 1, len(grid.rows)))]


def _heads_figures(grid: Grid, index: int) -> bool:
    def figures(rows: Sequence[Sequence[object]]) -> bool:
        return any(plain(cell).lstrip("-−")[:1].isdigit() for row in rows for cell in row)

    return not figures([grid.rows[index]]) and figures(grid.rows[index + 1 : index + 4])


def _unknown(known: Headings, grid: Grid) -> list[Reading]:
    """The columns of a table whose headings we do not know: those of the fullest row of words over figures."""
    above = (i for i in range(min(len(grid.rows), HEADER_WITHIN)) if _heads_figures(grid, i))
    filled = {i: [j for j in range(len(grid.rows[i])) if grid.own(i, j)] for i in above}
    if (i := max(filled, key=lambda i: len(filled[i]), default=None)) is None:
        return []
    below = range(i + 1, min(i + 4, len(grid.rows)))
    return [
        Reading(grid.text(i, j), known(grid.text(i, j)).key or "", [grid.text(n, j) for n in below]) for j in filled[i]
    ]


def read_table(file: File, raw: Raw, columns: Sequence[Entry] = ()) -> Headings:
    """`columns` are headings of the user's, which go before those of a sheet Columns."""
    sheets = grids(file, raw.warnings, partial(_score, Headings(columns, [])))
    # A sheet Columns may just as well list connections to columns.
    settings = [
        g for g in sheets if squeezed(g.name) in _SETTINGS and not (squeezed(g.name) == "columns" and _has_figures(g))
    ]
    for grid in settings:
        _settings(grid, raw)
    known, passed_over, entries = Headings([*raw.columns, *columns], raw.problems), list[Grid](), list[Entry]()
    for grid in (grid for grid in sheets if not any(grid is other for other in settings)):
        if headers := _headers(grid, partial(_score, known)):
            _titles(grid, headers[0], raw)
            for header, end in pairwise([*headers, len(grid.rows)]):
                entries += _Table(Columns(grid, header, end, known, raw)).read()
                limit_rows(grid.place, len(entries))
        elif grid.name != "Help" and any(plain(cell) for row in grid.rows for cell in row):
            passed_over.append(grid)
    raw.connections += governing(file.name, downward(file.name, entries, raw), raw)
    if raw.readings:
        raw.warnings += [
            f"{g.place}: left out, since it has no row of headings such as id and load." for g in passed_over
        ]
    elif passed_over:
        raw.readings += sorted(map(partial(_unknown, known), passed_over), key=len)[-1]
        raw.problems.append(
            f"{file.name}: no row of headings that are known in the first {HEADER_WITHIN} rows. Head the columns with "
            "keys such as id, load, beam_width and beam_height."
        )
    given = {key for entry in entries for key in (*entry.columns, *entry.values)}
    if not all(reading.key for reading in raw.readings) and not all(given & keys for keys in _NEEDED):
        raw.advice.append(mapping_to_paste(file.name, raw.readings))
    return known


def _has_figures(grid: Grid) -> bool:
    return any(plain(cell).lstrip("-")[:1].isdigit() for row in grid.rows for cell in row[1:])


def _titles(grid: Grid, header: int, raw: Raw) -> None:
    for i, row in enumerate(grid.rows[:header]):
        if filled := [text for text in map(plain, row) if text]:
            raw.warnings.append(
                f"{grid.place}, row {i + 1}: {shown(filled[0])} is above the headings, and is left out."
            )


def _settings(grid: Grid, raw: Raw) -> None:
    """A key in the first column and its value in the second."""
    entries: list[Entry] = getattr(raw, squeezed(grid.name))
    for i, row in enumerate(grid.rows):
        place = f"{grid.place}, row {i + 1}"
        if (i, 1) in grid.broken:
            raw.problems.append(f"{place}: {grid.broken[i, 1]}.")
        elif len(row) > 1 and plain(row[1]) and grid.copies.get((i, 1), (i, 1))[1] == 1 and squeezed(row[0]) != "key":
            if entries is raw.columns:
                entries += [Entry(place, {plain(row[0]): row[1]})] * (squeezed(row[1]) != "key")
                continue
            found = heading(plain(row[0]))
            value = row[1] if found.unit in NO_UNIT else f"{row[1]} {found.unit}"
            entries.append(Entry(place, {found.key or plain(row[0]): value}))


class _Table:
    def __init__(self, columns: Columns) -> None:
        self.columns, self.grid, self.keys, self.raw = columns, columns.grid, columns.keys, columns.raw
        cells = (
            self.grid.text(n, i) for n in range(columns.header, columns.end) for i in self.keys if self.keys[i] != "id"
        )
        self.decimal_comma = self.grid.delimiter == ";" or any(re.fullmatch(r"-?[0-9]+,[0-9]+", c) for c in cells)

    def _rows(self) -> list[Row]:
        """Those with something of their own in them, but for ruled lines and a row of units, which is taken here."""
        rows: list[Row] = []
        first, before = True, self.columns.header
        for i in range(self.columns.header + 1, self.columns.end):
            cells = self.grid.rows[i]
            own = {j: text for j in range(len(cells)) if (text := self.grid.own(i, j))}
            if (
                not own
                or re.fullmatch(r"[-=_+: ]+", "".join(own.values()))
                or list(map(plain, cells)) == self.columns.headings
            ):
                continue
            units = {j: text.strip("[]() ").lower() for j, text in own.items() if self._measured(j)}
            if (
                first
                and any(unit in ALL_UNITS for unit in units.values())
                and not re.search("[0-9]", "".join(units.values()))
            ):
                for column, unit in units.items():
                    self.columns.unit(i, column, unit)
            else:
                banner = len(own) == 1 and self.grid.copies.get((i, min(own) + 1)) == (i, min(own))
                texts = (
                    own if banner else {j: text for j, cell in enumerate(cells) if (text := own.get(j) or plain(cell))}
                )
                values = {self.keys[j]: text for j, text in texts.items() if j in self.keys}
                rows.append(
                    Row(i, list(texts.values()), values, banner and not own[min(own)][0].isdigit(), before < i - 1)
                )
            first, before = False, i
        return rows

    def _measured(self, column: int) -> bool:
        return column in self.keys and bool(measure_of(self.keys[column]))

    def read(self) -> list[Entry]:
        rows, entries, above = self._rows(), [], -1
        others = left_out(rows)
        for row in rows:
            i, cells = row.index, self.grid.rows[row.index]
            place = f"{self.grid.place}, row {i + 1}: {shown(row.filled[0])}"
            if i in others:
                self.raw.warnings.append(f"{place} is {others[i]}, and is left out.")
            elif self.grid.delimiter and any(map(plain, cells[len(self.columns.headings) :])):
                remedy = f"Put values that hold {self.grid.delimiter!r} in quotes"
                self.columns.problem(
                    i, len(self.columns.headings), f"the row has more cells than there are headings. {remedy}"
                )
            else:
                if row.footer_rest == "":
                    self.raw.warnings.append(f"{place} could be a footer, and is read as a connection.")
                entries.append(replace(self._connection(i, cells), headed=above in others))
            above = i
        exact = any(heading(self.columns.headings[j]).exact for j, key in self.keys.items() if key == "id")
        return with_ids(entries, self.raw, exact=exact)

    def _connection(self, i: int, row: Sequence[object]) -> Entry:
        values: dict[str, object] = {}
        unreadable = set(self.columns.refused)
        for column, key in self.keys.items():
            text = self.grid.text(i, column)
            try:
                if (i, column) in self.grid.broken:
                    raise ValueError(self.grid.broken[i, column])
                if text and (text not in _DASHES or key == "id") and key not in self.columns.refused:
                    values |= self._values(key, text if isinstance(row[column], str) else row[column])
            except ValueError as error:
                self.columns.problem(i, column, str(error))
                unreadable.update(SECTIONS.get(key, [key]))
        dashes = (key for column, key in self.keys.items() if self.grid.text(i, column) in _DASHES)
        defaulted = frozenset(each for key in dashes for each in SECTIONS.get(key, [key]))
        self.raw.warnings += str(values.pop(FILE_NOTES, "")).splitlines()
        place, note = f"{self.grid.place}, row {i + 1}", str(values.pop(END_NOTE, ""))
        return Entry(place, values, self.columns.places, frozenset(unreadable), defaulted, note=note)

    def _values(self, key: str, cell: object) -> dict[str, object]:
        measure, unit = measure_of(key), self.columns.units.get(key, "")

        def number(piece: object) -> float:
            return read_quantity(piece, measure, unit, decimal_comma=self.decimal_comma)

        if key in SECTIONS:
            if len(sizes := BY.split(str(cell))) != 2:
                raise ValueError(f"{shown(cell)} is not two sizes. Write it like 400x600")
            unit = next(iter(re.findall(r"[a-z]+$", sizes[1].lower())), unit)
            sizes = sizes[::-1] if key in self.columns.height_first else sizes
            return dict(zip(SECTIONS[key], map(number, sizes), strict=True))
        if not measure or key == "link_diameter":
            return {key: cell}
        if key == "p3_radius":
            return {key: list(map(number, cell.split("/") if isinstance(cell, str) else [cell]))}
        return {key: number(cell)}
