"""The cells of a table file, sheet by sheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, repeat

from bsfgeom.errors import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.key import plain
from bsfgeom.inputs.tables.workbooks import Extras, Place, inspect

TEXT_TABLES = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class Grid:
    place: str
    name: str
    rows: Sequence[Sequence[object]]
    delimiter: str = ""
    broken: dict[Place, str] = field(default_factory=dict)  # cells that look empty, and are not
    copies: dict[Place, Place] = field(default_factory=dict)  # for a merged cell, the one whose value it has

    def text(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return plain(cells[column]) if column < len(cells) else ""

    def own(self, row: int, column: int) -> str:
        """A cell's text, unless it only shows that of a merged cell."""
        return "" if (row, column) in self.copies else self.text(row, column) or "#" * ((row, column) in self.broken)


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def grids(file: File, warnings: list[str], score: Callable[[Sequence[object]], int]) -> list[Grid]:
    """`score` counts the keys in a row, and so tells which delimiter is meant."""
    if file.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return list(_sheets(file, warnings))
    if file.suffix in WORKBOOKS:
        raise InputError(f"{file.name}: this is not a workbook. Save it again as .xlsx, or give it its right ending.")
    text = file.text(warnings)
    if text.count("\n") > file.limits.lines:
        raise file.limits.too_many_rows(file.name)
    declared = re.match(r'"?sep=(.)"?[^\n]*(?=\n)', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]

    def rows(delimiter: str, part: str, strict: bool = False) -> list[list[str]]:
        reader = csv.reader(io.StringIO(part), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=strict)
        try:
            return list(reader)
        except csv.Error as error:
            raise InputError(
                f"{file.name}, line {reader.line_num}: {error}. Look for a quote that is not closed."
            ) from None

    candidates = declared[1] if declared and declared[1] != '"' else ",;\t|"
    starts = {d: rows(d, text[:20_000])[:50] for d in candidates}
    delimiter = max(starts, key=lambda d: (max(map(score, starts[d]), default=0), sum(map(len, starts[d][:1]))))
    # Padding after a quoted value is harmless; any other stray quote could swallow rows.
    text = re.sub(rf'" +(?=[{re.escape(delimiter)}\n]|$)', '"', text) if '" ' in text else text
    return [Grid(file.name, "", rows(delimiter, text, strict=True), delimiter)]


def _sheets(file: File, warnings: list[str]) -> Iterator[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        inspected = inspect(file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        # The reader of an .xls's errors knows only its worksheets.
        listed = [
            (i, s)
            for i, s in enumerate(book.sheets_metadata)
            if file.data[:2] == b"PK" or s.typ == SheetTypeEnum.WorkSheet
        ]
        for (i, sheet), extras in zip(listed, chain(inspected, repeat(Extras())), strict=False):
            if sheet.typ != SheetTypeEnum.WorkSheet:
                continue
            cells, place = book.get_sheet_by_index(i), f"{file.name}, sheet '{sheet.name}'"
            if sheet.visible == SheetVisibleEnum.Visible:
                if cells.height > file.limits.lines:
                    raise file.limits.too_many_rows(place)
                merged = cells.merged_cell_ranges or extras.merged
                yield _unmerged(
                    Grid(place, sheet.name, cells.to_python(skip_empty_area=False), "", dict(extras.broken)), merged
                )
            elif cells.height:
                warnings.append(f"{place}: left out, since it is hidden.")
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise InputError(
            f"{file.name}: the workbook cannot be read ({str(error)[:80]}). If it has a password, remove that; "
            "otherwise open it and save it again."
        ) from None


def _unmerged(grid: Grid, merged: Sequence[tuple[Place, Place]]) -> Grid:
    """A merged value holds in each cell that it spans, whatever lies hidden there."""
    if not merged:
        return grid
    rows, width = [list(row) for row in grid.rows], max(map(len, grid.rows), default=0)
    for (top, left), (bottom, right) in merged:
        if top >= len(rows) or left >= width:
            continue
        for i in range(top, min(bottom + 1, len(rows))):
            for j in range(left, min(right + 1, len(rows[i]))):
                rows[i][j] = rows[top][left]
                if (i, j) != (top, left):
                    grid.copies[i, j] = (top, left)
                    grid.broken.pop((i, j), None)
                    grid.broken.update({(i, j): grid.broken[top, left]} if (top, left) in grid.broken else {})
    return replace(grid, rows=rows)
