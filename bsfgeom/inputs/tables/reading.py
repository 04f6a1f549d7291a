"""Read the connections and the settings of a table file. The steps stand here in their order."""

from __future__ import annotations

from collections.abc import Sequence

from bsfgeom.inputs.entries import Entry, Raw, limit_rows
from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.key import plain
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.tables.beam_ends import with_ids
from bsfgeom.inputs.tables.body import read_body
from bsfgeom.inputs.tables.columns import mapping_to_paste, read_columns
from bsfgeom.inputs.tables.finding import HEADER_WITHIN, Table, tables_in, unknown_columns
from bsfgeom.inputs.tables.governing import downward, governing
from bsfgeom.inputs.tables.grids import Grid, grids
from bsfgeom.inputs.tables.headings import Headings, heading
from bsfgeom.inputs.tables.settings import holds_settings, read_settings

_NEEDED = ({"id"}, {"beam_width", "wall_thickness"}, {"load", "wall_thickness"})  # a table has one of each, as a rule


def read_table(file: File, raw: Raw, own_headings: Sequence[Entry] = ()) -> Headings:
    """Add the file's settings and connections to `raw`, and return the headings that it was read with.

    `own_headings` are the user's, from another file. They go before those of a sheet Columns.
    """
    # Faults in the user's headings are told below, with those of the sheet Columns.
    count_keys = Headings.of(own_headings, problems=[]).count_keys
    sheets = []
    for grid in grids(file, raw.warnings, count_keys):
        if holds_settings(grid):
            read_settings(grid, raw)
        else:
            sheets.append(grid)
    known = Headings.of([*raw.columns, *own_headings], raw.problems)

    entries: list[Entry] = []
    without_headings = []
    for grid in sheets:
        tables = tables_in(grid, known)
        if tables:
            _tell_titles(tables[0], raw)
        elif grid.name != "Help" and not grid.is_empty():  # the sheet Help is our template's
            without_headings.append(grid)
        for table in tables:
            entries += _connections(table, known, raw)
            limit_rows(grid.place, len(entries))

    entries_downward = downward(file.name, entries, raw)
    raw.connections += governing(file.name, entries_downward, raw)
    _tell_sheets_without_headings(file.name, without_headings, known, raw)
    if _lacks_usual_keys(entries) and not all(reading.key for reading in raw.readings):
        raw.advice.append(mapping_to_paste(file.name, raw.readings))
    return known


def _connections(table: Table, known: Headings, raw: Raw) -> list[Entry]:
    columns = read_columns(table, known, raw)
    entries = read_body(columns, raw)
    exact_id = any(heading(table.headings[column]).exact for column, key in columns.keys.items() if key == "id")
    return with_ids(table.grid.place, entries, raw, exact_id=exact_id)


def _tell_titles(table: Table, raw: Raw) -> None:
    """Warn of each row above a sheet's first table that holds something."""
    for row in range(table.header):
        texts = [plain(cell) for cell in table.grid.rows[row]]
        if filled := [text for text in texts if text]:
            raw.warnings.append(f"{table.place_of(row)}: {shown(filled[0])} is above the headings, and is left out.")


def _tell_sheets_without_headings(name: str, sheets: Sequence[Grid], known: Headings, raw: Raw) -> None:
    """Warn of each such sheet. Where no sheet has headings, that is a problem, and the widest table is shown."""
    if raw.readings:
        for grid in sheets:
            raw.warnings.append(f"{grid.place}: left out, since it has no row of headings such as id and load.")
    elif sheets:
        by_width = sorted((unknown_columns(grid, known) for grid in sheets), key=len)
        raw.readings += by_width[-1]
        raw.problems.append(
            f"{name}: no row of headings that are known in the first {HEADER_WITHIN} rows. Head the columns with "
            "keys such as id, load, beam_width and beam_height."
        )


def _lacks_usual_keys(entries: Sequence[Entry]) -> bool:
    given: set[str] = set()
    for entry in entries:
        given.update(entry.columns, entry.values)
    return any(given.isdisjoint(keys) for keys in _NEEDED)
