"""Read a workbook's sheets Project, Defaults and Columns."""

from __future__ import annotations

from bsfgeom.inputs.entries import SETTINGS, Entry, Raw
from bsfgeom.inputs.keys.key import plain, squeezed
from bsfgeom.inputs.tables.grids import Grid
from bsfgeom.inputs.tables.headings import NO_UNIT, heading

_KEY_COLUMN = 0
_VALUE_COLUMN = 1


def holds_settings(grid: Grid) -> bool:
    """Say whether the sheet holds settings. One called Columns may just as well list connections to columns."""
    section = squeezed(grid.name)
    if section == "columns":
        return not _has_figure_for_value(grid)
    return section in SETTINGS


def _has_figure_for_value(grid: Grid) -> bool:
    values = (plain(cell) for cells in grid.rows for cell in cells[_VALUE_COLUMN:])
    return any(value.lstrip("-")[:1].isdigit() for value in values)


def read_settings(grid: Grid, raw: Raw) -> None:
    """Add to `raw` an entry for each row that has a key in the first column and its value in the second."""
    section = squeezed(grid.name)
    for row, cells in enumerate(grid.rows):
        place = f"{grid.place}, row {row + 1}"
        if (row, _VALUE_COLUMN) in grid.broken:
            raw.problems.append(f"{place}: {grid.broken[row, _VALUE_COLUMN]}.")
            continue
        if not grid.text(row, _VALUE_COLUMN) or grid.is_merged_from_left(row, _VALUE_COLUMN):
            continue
        name = plain(cells[_KEY_COLUMN])
        value = cells[_VALUE_COLUMN]
        # The sheet's own headings are "Key, Value", or "Heading, Key" in the sheet Columns.
        if squeezed(name) == "key":
            continue
        if section != "columns":
            raw.add_setting(section, Entry(place, _key_and_value(name, value)))
        elif squeezed(value) != "key":
            raw.add_setting(section, Entry(place, {name: value}))


def _key_and_value(name: str, value: object) -> dict[str, object]:
    """Read the name like a heading: it may be another word for a key, and carry the value's unit."""
    found = heading(name)
    if found.unit not in NO_UNIT:
        value = f"{value} {found.unit}"
    return {found.key or name: value}
