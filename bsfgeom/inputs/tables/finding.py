"""Find the tables in a sheet by their rows of headings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from bsfgeom.inputs.entries import Reading
from bsfgeom.inputs.keys.key import plain
from bsfgeom.inputs.tables.grids import Grid, column_letters
from bsfgeom.inputs.tables.headings import Headings

HEADER_WITHIN = 50  # rows
_ROWS_BELOW = 3  # that are looked at under a row that may hold headings


@dataclass(frozen=True)
class Table:
    """A row of headings and the rows under it. Rows and columns count from 0."""

    grid: Grid
    header: int  # the row of headings
    body: range  # the rows under it
    headings: list[str]  # by column

    def cells_under(self, column: int) -> list[str]:
        """Return the text of the column's cells that hold something."""
        cells = [self.grid.own(row, column) for row in self.body]
        return [text for text in cells if text]

    def place_of(self, row: int) -> str:
        """Return a row's place, for a message."""
        return f"{self.grid.place}, row {row + 1}"

    def name_of(self, column: int) -> str:
        """Return a column's letter and its heading, for a message: "column C (Load)"."""
        name = f"column {column_letters(column)}"
        if column < len(self.headings) and self.headings[column]:
            name += f" ({self.headings[column][:40]})"
        return name


def tables_in(grid: Grid, known: Headings) -> list[Table]:
    """Return the tables of a sheet, from the top. Each reaches to the next one's headings."""
    first = _first_header(grid, known)
    if first is None:
        return []
    later = [row for row in range(first + 1, len(grid.rows)) if _heads_a_table(grid, row, known)]
    bounds = [first, *later, len(grid.rows)]
    return [Table(grid, header, range(header + 1, end), _headings(grid, header)) for header, end in pairwise(bounds)]


def _first_header(grid: Grid, known: Headings) -> int | None:
    """Return the row that names the most keys near the top, unless one above it clearly heads a table too."""
    counts = [known.count_keys(cells) for cells in grid.rows[:HEADER_WITHIN]]
    most = max(counts, default=0)
    if most < 2:
        return None
    fullest = counts.index(most)
    for row in range(fullest):
        if _heads_a_table(grid, row, known):
            return row
    return fullest


def _heads_a_table(grid: Grid, row: int, known: Headings) -> bool:
    if not _is_words_over_figures(grid, row):
        return False
    return known.count_keys(grid.rows[row]) > 2 and known.count_keys(grid.rows[row + 1]) <= 2


def _is_words_over_figures(grid: Grid, row: int) -> bool:
    if _has_figure(grid.rows[row]):
        return False
    return any(_has_figure(grid.rows[below]) for below in _rows_below(grid, row))


def _rows_below(grid: Grid, row: int) -> range:
    return range(row + 1, min(row + 1 + _ROWS_BELOW, len(grid.rows)))


def _has_figure(cells: Sequence[object]) -> bool:
    return any(plain(cell).lstrip("-−")[:1].isdigit() for cell in cells)


def _headings(grid: Grid, header: int) -> list[str]:
    """Return the text over each column. A heading that is merged across columns names the first of them."""
    columns = range(len(grid.rows[header]))
    return ["" if grid.is_merged_from_left(header, column) else grid.text(header, column) for column in columns]


def unknown_columns(grid: Grid, known: Headings) -> list[Reading]:
    """Return the columns of a table whose headings are not known: those of the fullest row of words over figures."""
    near_top = range(min(len(grid.rows), HEADER_WITHIN))
    candidates = [row for row in near_top if _is_words_over_figures(grid, row)]
    if not candidates:
        return []
    header = max(candidates, key=lambda row: len(grid.own_cells(row)))
    readings = []
    for column in grid.own_cells(header):
        text = grid.text(header, column)
        cells = [grid.text(row, column) for row in _rows_below(grid, header)]
        readings.append(Reading(text, known.read(text).key or "", cells))
    return readings
