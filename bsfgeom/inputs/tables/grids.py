"""Read the cells of a table file, sheet by sheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from bsfgeom.errors import InputError
from bsfgeom.inputs.files import WORKBOOKS, File
from bsfgeom.inputs.keys.key import plain
from bsfgeom.inputs.tables.workbooks import Extras, MergedCells, Place, extras_of, is_zipped

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # of a zip archive, and of an .xls
_DELIMITERS = ",;\t|"
_DECLARED_DELIMITER = re.compile(r'"?sep=(?P<delimiter>.)"?[^\n]*(?=\n)', re.IGNORECASE)  # Excel's first line, sep=;
# The delimiter is chosen on so much of the file's start.
_SAMPLE_CHARACTERS = 20_000
_SAMPLE_ROWS = 50

CountKeys = Callable[[Sequence[object]], int]


@dataclass(frozen=True)
class Grid:
    """The cells of one sheet, or of a text file. Rows and columns count from 0, and rows may differ in length."""

    place: str  # for messages
    name: str  # of the sheet; empty for a text file
    rows: Sequence[Sequence[object]]
    delimiter: str = ""  # empty for a sheet
    broken: Mapping[Place, str] = field(default_factory=dict)  # cells that look empty and are not, with the problem
    copies: Mapping[Place, Place] = field(default_factory=dict)  # for a merged cell, the one whose value it has

    def text(self, row: int, column: int) -> str:
        """Return the text that a cell shows. There is none beyond the end of its row."""
        cells = self.rows[row]
        return plain(cells[column]) if column < len(cells) else ""

    def own(self, row: int, column: int) -> str:
        """Return a cell's text, unless it only shows that of a merged cell. A broken cell is never empty."""
        if (row, column) in self.copies:
            return ""
        text = self.text(row, column)
        if not text and (row, column) in self.broken:
            return "#"
        return text

    def own_cells(self, row: int) -> dict[int, str]:
        """Return the text of each cell in the row that has some of its own, by column."""
        cells = {}
        for column in range(len(self.rows[row])):
            if text := self.own(row, column):
                cells[column] = text
        return cells

    def is_merged_from_left(self, row: int, column: int) -> bool:
        """Say whether the cell shows the value of a cell in another column."""
        _, source_column = self.copies.get((row, column), (row, column))
        return source_column != column

    def is_empty(self) -> bool:
        """Say whether no cell shows anything."""
        return not any(plain(cell) for cells in self.rows for cell in cells)


def column_letters(index: int) -> str:
    """Return a column's name in a spreadsheet: A for 0, and AA for 26."""
    alphabets, letter = divmod(index, 26)
    last = chr(ord("A") + letter)
    return column_letters(alphabets - 1) + last if alphabets else last


def grids(file: File, warnings: list[str], count_keys: CountKeys) -> list[Grid]:
    """Return a workbook's visible sheets, or the one grid of a text file.

    `count_keys` counts the keys that a row names, and so tells which delimiter is meant.
    """
    if file.data.startswith(_WORKBOOK_STARTS):
        return _workbook_grids(file, warnings)
    if file.suffix in WORKBOOKS:
        raise InputError(f"{file.name}: this is not a workbook. Save it again as .xlsx, or give it its right ending.")
    return [_text_grid(file, warnings, count_keys)]


def _text_grid(file: File, warnings: list[str], count_keys: CountKeys) -> Grid:
    text = file.text(warnings)
    if text.count("\n") > file.limits.lines:
        raise file.limits.too_many_rows(file.name)

    candidates = _DELIMITERS
    if declared := _DECLARED_DELIMITER.match(text):
        text = text[declared.end() :]  # its line stays, empty, so that the rows keep their numbers
        if declared["delimiter"] != '"':
            candidates = declared["delimiter"]
    delimiter = max(candidates, key=lambda candidate: _merit(file, text, candidate, count_keys))

    # Padding after a quoted value is harmless; any other stray quote could swallow rows.
    if '" ' in text:
        text = re.sub(rf'" +(?=[{re.escape(delimiter)}\n]|$)', '"', text)
    return Grid(file.name, "", _split(file, text, delimiter, strict=True), delimiter)


def _merit(file: File, text: str, delimiter: str, count_keys: CountKeys) -> tuple[int, int]:
    """Return how well the delimiter suits the text: the most keys in one row, and then the cells in the first row."""
    rows = _split(file, text[:_SAMPLE_CHARACTERS], delimiter, strict=False)[:_SAMPLE_ROWS]
    if not rows:
        return 0, 0
    return max(count_keys(row) for row in rows), len(rows[0])


def _split(file: File, text: str, delimiter: str, *, strict: bool) -> list[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=strict)
    try:
        return list(reader)
    except csv.Error as error:
        raise InputError(
            f"{file.name}, line {reader.line_num}: {error}. Look for a quote that is not closed."
        ) from None


def _workbook_grids(file: File, warnings: list[str]) -> list[Grid]:
    import python_calamine  # noqa: F401  # if it is not installed, that is no fault of the workbook

    try:
        return _visible_sheets(file, warnings)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise InputError(
            f"{file.name}: the workbook cannot be read ({str(error)[:80]}). If it has a password, remove that; "
            "otherwise open it and save it again."
        ) from None


def _visible_sheets(file: File, warnings: list[str]) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    all_extras = extras_of(file)
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
    worksheets = [
        (index, sheet) for index, sheet in enumerate(book.sheets_metadata) if sheet.typ == SheetTypeEnum.WorkSheet
    ]
    visible = []
    for worksheet_index, (index, sheet) in enumerate(worksheets):
        cells = book.get_sheet_by_index(index)
        place = f"{file.name}, sheet '{sheet.name}'"
        if sheet.visible != SheetVisibleEnum.Visible:
            if cells.height:
                warnings.append(f"{place}: left out, since it is hidden.")
            continue
        if cells.height > file.limits.lines:
            raise file.limits.too_many_rows(place)

        # The reader of an .xls's errors knows only its worksheets, and not its charts.
        extras_index = index if is_zipped(file) else worksheet_index
        extras = all_extras[extras_index] if extras_index < len(all_extras) else Extras()
        merged = cells.merged_cell_ranges or extras.merged
        grid = Grid(place, sheet.name, cells.to_python(skip_empty_area=False), broken=extras.broken)
        visible.append(_unmerged(grid, merged))
    return visible


def _unmerged(grid: Grid, merged: Sequence[MergedCells]) -> Grid:
    """Return the grid with a merged value in each cell that it spans, whatever lies hidden there."""
    if not merged:
        return grid
    rows = [list(cells) for cells in grid.rows]
    width = max((len(cells) for cells in rows), default=0)
    broken = dict(grid.broken)
    copies = {}
    for (top, left), (bottom, right) in merged:
        if top >= len(rows) or left >= width:
            continue
        spanned_rows = range(top, min(bottom + 1, len(rows)))
        spanned_columns = range(left, min(right + 1, width))
        for row, column in product(spanned_rows, spanned_columns):
            if (row, column) == (top, left) or column >= len(rows[row]):
                continue
            rows[row][column] = rows[top][left]
            copies[row, column] = (top, left)
            broken.pop((row, column), None)
            if (top, left) in broken:
                broken[row, column] = broken[top, left]
    return replace(grid, rows=rows, broken=broken, copies=copies)
