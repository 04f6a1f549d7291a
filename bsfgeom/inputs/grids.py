"""The cells of a table file, sheet by sheet."""

from __future__ import annotations

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from bsfgeom.errors import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.records import MOST_ROWS, limit_rows

TEXT_TABLES = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
MOST_CELLS = 5_000_000
MOST_UNPACKED = 200_000_000
_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)


@dataclass(frozen=True)
class Grid:
    place: str
    name: str
    rows: Sequence[Sequence[object]]
    delimiter: str = ""
    broken: dict[tuple[int, int], str] = field(default_factory=dict)  # cells that look empty, and are not


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def grids(file: File, warnings: list[str], score: Callable[[Sequence[object]], int]) -> list[Grid]:
    """`score` counts the keys in a row, and so tells which delimiter is meant."""
    if file.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return list(_sheets(file))
    if file.suffix in WORKBOOKS:
        raise InputError(f"{file.name}: this is not a workbook. Save it again as .xlsx, or give it its right ending.")
    text = file.text(warnings)
    limit_rows(file.name, text.count("\n") // 2)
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
    delimiter = max(candidates, key=lambda d: max(map(score, rows(d, text[:20_000])[:50]), default=0))
    # Padding after a quoted value is harmless; any other stray quote could swallow rows.
    text = re.sub(rf'" +(?=[{re.escape(delimiter)}\n]|$)', '"', text) if '" ' in text else text
    return [Grid(file.name, "", rows(delimiter, text, strict=True), delimiter)]


def _sheets(file: File) -> Iterator[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        broken = _inspect(file) if file.data.startswith(b"PK") else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        for i, sheet in enumerate(book.sheets_metadata):
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible:
                cells, place = book.get_sheet_by_index(i), f"{file.name}, sheet '{sheet.name}'"
                limit_rows(place, cells.height // 2)
                yield Grid(place, sheet.name, cells.to_python(skip_empty_area=False), broken=broken.get(i, {}))
    except (InputError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise InputError(
            f"{file.name}: the workbook cannot be read ({str(error)[:80]}). If it has a password, remove that; "
            "otherwise open it and save it again."
        ) from None


def _inspect(file: File) -> dict[int, dict[tuple[int, int], str]]:
    """Refuse what would fill the memory, and find the cells of an .xlsx that the reader would show as empty."""
    too_large = InputError(
        f"{file.name}: a sheet reaches beyond the limits of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. "
        "Delete stray cells, or split the job."
    )
    archive, broken = zipfile.ZipFile(io.BytesIO(file.data)), dict[int, dict[tuple[int, int], str]]()
    if sum(item.file_size for item in archive.infolist()) > MOST_UNPACKED:
        raise too_large
    if "xl/workbook.xml" not in archive.namelist():
        return broken
    links = re.findall(rb"<Relationship [^>]*>", archive.read("xl/_rels/workbook.xml.rels"))
    targets = {_attribute(link, b"Id"): _attribute(link, b"Target") for link in links}
    for i, sheet in enumerate(re.findall(rb"<(?:\w+:)?sheet [^>]*>", archive.read("xl/workbook.xml"))):
        path = "xl/" + targets[_attribute(sheet, b"id")].removeprefix("/xl/")
        height = width = 0
        for attributes, body in _CELL.findall(archive.read(path)):
            if not (name := re.fullmatch(r"([A-Z]{1,3})([0-9]{1,7})", _attribute(attributes, b"r"))):
                continue
            row, column = int(name[2]) - 1, sum((ord(c) - 64) * 26**k for k, c in enumerate(name[1][::-1])) - 1
            height, width, kind = max(height, row + 1), max(width, column + 1), _attribute(attributes, b"t")
            if kind == "e":
                broken.setdefault(i, {})[row, column] = "the cell shows an error. Mend its formula"
            elif kind != "str" and re.search(rb"<(\w+:)?f\b", body) and not re.search(rb"<(\w+:)?v>[^<]", body):
                broken.setdefault(i, {})[row, column] = "the formula has no saved result. Open the workbook and save it"
        if height * width > MOST_CELLS:
            raise too_large
    return broken


def _attribute(tag: bytes, name: bytes) -> str:
    match = re.search(rb"(?:^|[ :])" + name + rb'="([^"]*)"', tag)
    return match[1].decode() if match else ""
