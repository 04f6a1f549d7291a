"""Read the rows under a table's headings into entries."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.keys.key import plain
from bsfgeom.inputs.keys.quantities import read_quantity, shown
from bsfgeom.inputs.tables.columns import BETWEEN_SIZES, Columns
from bsfgeom.inputs.tables.finding import Table
from bsfgeom.inputs.tables.headings import (
    ALL_UNITS,
    END_NOTE,
    FILE_NOTES,
    SECTIONS,
    bare_unit,
    keys_given_by,
    measure_of,
)
from bsfgeom.inputs.tables.rows import Row, left_out

_DASHES = ("-", "–", "—")  # in a cell, they ask for the default
_RULED_LINE = re.compile(r"[-=_+: ]+")
_WITH_DECIMAL_COMMA = re.compile(r"-?[0-9]+,[0-9]+")


def read_body(columns: Columns, raw: Raw) -> list[Entry]:
    """Return an entry for each row that is a connection, and tell `raw` of the others.

    A row of units under the headings is added to `columns`.
    """
    table = columns.table
    rows = _rows(columns)
    others = left_out(rows)
    reader = _CellReader(columns, _has_decimal_commas(columns))
    entries = []
    headed = False
    for row in rows:
        place = f"{table.place_of(row.index)}: {shown(row.filled[0])}"
        if row.index in others:
            raw.warnings.append(f"{place} is {others[row.index]}, and is left out.")
        elif _overflows(table, row.index):
            remedy = f"Put values that hold {table.grid.delimiter!r} in quotes"
            words = f"the row has more cells than there are headings. {remedy}"
            columns.add_problem(row.index, len(table.headings), words)
        else:
            if row.after_footer_word == "":
                raw.warnings.append(f"{place} could be a footer, and is read as a connection.")
            entries.append(reader.entry(row.index, headed=headed))
        headed = row.index in others
    return entries


def _rows(columns: Columns) -> list[Row]:
    """Return the rows with something of their own in them, but for a row of units, which is added to `columns`."""
    table = columns.table
    rows = []
    previous = table.header
    for index in table.body:
        own = table.grid.own_cells(index)
        if not own or _is_ruled_line(own) or _repeats_headings(table, index):
            continue
        is_first = previous == table.header
        if is_first and (units := _units_in(own, columns.keys)):
            for column, unit in units.items():
                columns.add_unit(index, column, unit)
        else:
            rows.append(_row(columns, index, own, set_apart=index > previous + 1))
        previous = index
    return rows


def _is_ruled_line(cells: Mapping[int, str]) -> bool:
    return _RULED_LINE.fullmatch("".join(cells.values())) is not None


def _repeats_headings(table: Table, index: int) -> bool:
    return [plain(cell) for cell in table.grid.rows[index]] == table.headings


def _units_in(cells: Mapping[int, str], keys: Mapping[int, str]) -> dict[int, str]:
    """Return what stands in each column that is measured, if the cells are a row of units."""
    units = {column: bare_unit(text) for column, text in cells.items() if column in keys and measure_of(keys[column])}
    has_unit = any(unit in ALL_UNITS for unit in units.values())
    has_figure = any(re.search("[0-9]", unit) for unit in units.values())
    return units if has_unit and not has_figure else {}


def _row(columns: Columns, index: int, own: Mapping[int, str], *, set_apart: bool) -> Row:
    """Return the row with the text of each cell. A lone cell that is merged across columns counts once."""
    grid = columns.table.grid
    first = min(own)
    merged_across = len(own) == 1 and grid.copies.get((index, first + 1)) == (index, first)
    texts = dict(own)
    if not merged_across:
        cells = {column: own.get(column) or plain(cell) for column, cell in enumerate(grid.rows[index])}
        texts = {column: text for column, text in cells.items() if text}
    values = {columns.keys[column]: text for column, text in texts.items() if column in columns.keys}
    banner = merged_across and not own[first][0].isdigit()
    return Row(index, list(texts.values()), values, banner, set_apart)


def _overflows(table: Table, index: int) -> bool:
    """Say whether a row of a text file has values beyond the last heading, as a stray delimiter gives it."""
    if not table.grid.delimiter:
        return False
    beyond = table.grid.rows[index][len(table.headings) :]
    return any(plain(cell) for cell in beyond)


def _has_decimal_commas(columns: Columns) -> bool:
    table = columns.table
    if table.grid.delimiter == ";":
        return True
    searched = [column for column, key in columns.keys.items() if key != "id"]
    for row in (table.header, *table.body):
        if any(_WITH_DECIMAL_COMMA.fullmatch(table.grid.text(row, column)) for column in searched):
            return True
    return False


@dataclass(frozen=True)
class _CellReader:
    """Turns a table's cells into values. Figures get their column's unit here, and are validated later."""

    columns: Columns
    decimal_comma: bool

    def entry(self, row: int, *, headed: bool) -> Entry:
        """Return one connection's entry, and tell the problems with its cells and the notes on the whole file."""
        columns = self.columns
        values: dict[str, object] = {}
        unreadable = set(columns.refused)
        defaulted: set[str] = set()
        for column, key in columns.keys.items():
            if columns.table.grid.text(row, column) in _DASHES:
                defaulted.update(keys_given_by(key))
            try:
                values |= self._values(row, column, key)
            except ValueError as error:
                columns.add_problem(row, column, str(error))
                unreadable.update(keys_given_by(key))

        file_notes = str(values.pop(FILE_NOTES, ""))
        columns.raw.warnings += file_notes.splitlines()
        note = str(values.pop(END_NOTE, ""))
        return Entry(
            columns.table.place_of(row),
            values,
            columns.places,
            unreadable=frozenset(unreadable),
            defaulted=frozenset(defaulted),
            headed=headed,
            note=note,
        )

    def _values(self, row: int, column: int, key: str) -> dict[str, object]:
        """Return what one cell gives, by key: nothing, one value, or the two sizes of a section."""
        grid = self.columns.table.grid
        if (row, column) in grid.broken:
            raise ValueError(grid.broken[row, column])
        text = grid.text(row, column)
        asks_for_default = text in _DASHES and key != "id"
        if not text or asks_for_default or key in self.columns.refused:
            return {}
        cell = grid.rows[row][column]
        if isinstance(cell, str):
            cell = text

        unit = self.columns.units.get(key, "")
        if key in SECTIONS:
            return self._sizes(key, cell, unit)
        if not measure_of(key) or key == "link_diameter":  # which may be written Ø12
            return {key: cell}
        if key == "p3_radius":
            radii: Sequence[object] = cell.split("/") if isinstance(cell, str) else [cell]
            return {key: [self._number(key, radius, unit) for radius in radii]}
        return {key: self._number(key, cell, unit)}

    def _sizes(self, key: str, cell: object, unit: str) -> dict[str, object]:
        sizes = BETWEEN_SIZES.split(str(cell))
        if len(sizes) != 2:
            raise ValueError(f"{shown(cell)} is not two sizes. Write it like 400x600")
        if last_unit := re.search(r"[a-z]+$", sizes[1].lower()):  # in "40x60 cm", it holds for both
            unit = last_unit[0]
        if key in self.columns.height_first:
            height, width = sizes
        else:
            width, height = sizes
        width_key, height_key = SECTIONS[key]
        return {width_key: self._number(key, width, unit), height_key: self._number(key, height, unit)}

    def _number(self, key: str, value: object, unit: str) -> float:
        return read_quantity(value, measure_of(key), unit, decimal_comma=self.decimal_comma)
