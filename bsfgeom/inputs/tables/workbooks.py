"""What the workbook reader does not tell: cells that look empty and are not, and the merged cells of an .ods."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import IO
from xml.etree import ElementTree

from bsfgeom.errors import InputError
from bsfgeom.inputs.files import File

AT_A_TIME = 4_000_000  # bytes of a sheet
ERROR = "the cell shows an error. Mend its formula"
UNSAVED = "the formula has no saved result. Open the workbook and save it"

# An .xlsx is searched as text, which is much quicker than parsing it. Any tag may have a prefix, as in <x:c>.
_RELATIONSHIP = re.compile(rb"<Relationship [^>]*>")
_SHEET = re.compile(rb"<(?:\w+:)?sheet [^>]*>")
_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)  # its attributes and its body
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})([0-9]{1,7})"[^>]*(?<!/)>')  # its column's letters and its row's number
_CELL_NAME = re.compile(r"(?P<letters>[A-Z]{1,3})(?P<number>[0-9]{1,7})")
_ERROR_OR_FORMULA = re.compile(rb't="e"|[<:]f[ >/]')
_FORMULA = re.compile(rb"<(\w+:)?f\b")
_SAVED_VALUE = re.compile(rb"<(\w+:)?v>[^<]")

Place = tuple[int, int]  # row and column, from 0
MergedCells = tuple[Place, Place]  # the first and the last, as the workbook reader gives them


@dataclass
class Extras:
    """What the workbook reader does not tell of one sheet."""

    broken: dict[Place, str] = field(default_factory=dict)  # with the problem
    merged: list[MergedCells] = field(default_factory=list)


def is_zipped(file: File) -> bool:
    """Say whether the workbook is a zip archive, as all are but an .xls."""
    return file.data.startswith(b"PK")


def extras_of(file: File) -> list[Extras]:
    """Return the extras of each sheet, in order. A workbook that would fill the memory is refused."""
    if not is_zipped(file):
        return _xls(file)
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    if sum(item.file_size for item in archive.infolist()) > file.limits.unpacked:
        raise _too_large(file)
    if "xl/workbook.xml" in archive.namelist():
        return _xlsx(file, archive)
    if "content.xml" in archive.namelist():
        return _ods(file, archive)
    return []


def _too_large(file: File) -> InputError:
    return InputError(
        f"{file.name}: a sheet reaches beyond the limits of {file.limits.rows:,} rows or {file.limits.cells:,} "
        f"cells. Delete any stray cells. {file.limits.remedy}"
    )


def _xlsx(file: File, archive: zipfile.ZipFile) -> list[Extras]:
    relationships = _RELATIONSHIP.findall(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {_attribute(tag, b"Id"): _attribute(tag, b"Target") for tag in relationships}
    sheets = []
    for tag in _SHEET.findall(archive.read("xl/workbook.xml")):
        target = targets[_attribute(tag, b"id")]
        with archive.open("xl/" + target.removeprefix("/xl/")) as stream:
            sheets.append(_xlsx_sheet(file, stream))
    return sheets


def _attribute(tag: bytes, name: bytes) -> str:
    match = re.search(rb"(?:^|[ :])" + name + rb'="([^"]*)"', tag)
    return match[1].decode() if match else ""


def _xlsx_sheet(file: File, stream: IO[bytes]) -> Extras:
    extras = Extras()
    height = 0
    width = 0
    for rows in _in_whole_rows(stream):
        if filled := _FILLED_CELL.findall(rows):
            row_numbers = {number for _, number in filled}
            column_names = {letters for letters, _ in filled}
            height = max(height, *(int(number) for number in row_numbers))
            width = max(width, *(_column_number(letters.decode()) for letters in column_names))
        if height * width > file.limits.cells:
            raise _too_large(file)
        if _ERROR_OR_FORMULA.search(rows):
            extras.broken.update(_broken_cells(rows))
    return extras


def _in_whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield a sheet's text in pieces, since that of a million rows would fill the memory."""
    rest = b""
    while more := stream.read(AT_A_TIME):
        rows, row_end, rest = (rest + more).rpartition(b"row>")
        yield rows + row_end
    yield rest


def _column_number(letters: str) -> int:
    """Return 1 for A, and 27 for AA."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _broken_cells(rows: bytes) -> Iterator[tuple[Place, str]]:
    for attributes, body in _CELL.findall(rows):
        name = _CELL_NAME.fullmatch(_attribute(attributes, b"r"))
        if not name:
            continue
        place = (int(name["number"]) - 1, _column_number(name["letters"]) - 1)
        cell_type = _attribute(attributes, b"t")
        gives_text = cell_type == "str"  # which may well be empty
        if cell_type == "e":
            yield place, ERROR
        elif not gives_text and _FORMULA.search(body) and not _SAVED_VALUE.search(body):
            yield place, UNSAVED


def _xls(file: File) -> list[Extras]:
    import xlrd

    book = xlrd.open_workbook(file_contents=file.data, logfile=io.StringIO(), ragged_rows=True)
    sheets = []
    for sheet in book.sheets():
        extras = Extras()
        for row in range(sheet.nrows):
            for column, cell_type in enumerate(sheet.row_types(row)):
                if cell_type == xlrd.XL_CELL_ERROR:
                    extras.broken[row, column] = ERROR
        sheets.append(extras)
    return sheets


def _ods(file: File, archive: zipfile.ZipFile) -> list[Extras]:
    sheets = []
    extras = Extras()
    next_row = 0
    for _, element in ElementTree.iterparse(archive.open("content.xml")):  # each element comes after its children
        if element.tag.endswith("}table-row"):
            repeats = int(_ods_attributes(element).get("number-rows-repeated", 1))
            _add_ods_row(file, element, range(next_row, next_row + repeats), extras)
            next_row += repeats
            element.clear()
        elif element.tag.endswith("}table"):
            sheets.append(extras)
            extras = Extras()
            next_row = 0
    return sheets


def _ods_attributes(element: ElementTree.Element) -> dict[str, str]:
    """Return the attributes without their namespaces. LibreOffice's own type of value, which knows errors, wins."""
    standard = {}
    libreoffice = {}
    for full_name, value in element.items():
        name = full_name.rpartition("}")[2]
        if "calcext" in full_name:
            libreoffice[name] = value
        else:
            standard[name] = value
    return standard | libreoffice


def _add_ods_row(file: File, element: ElementTree.Element, rows: range, extras: Extras) -> None:
    """Add the broken and the merged cells of an element that stands for all of `rows`."""
    next_column = 0
    for cell in element:
        attributes = _ods_attributes(cell)
        repeats = int(attributes.get("number-columns-repeated", 1))
        columns = range(next_column, next_column + repeats)
        next_column += repeats
        down = int(attributes.get("number-rows-spanned", 1)) - 1
        across = int(attributes.get("number-columns-spanned", 1)) - 1
        problem = _ods_problem(cell, attributes)
        if not (problem or down or across):
            continue
        if rows.stop * columns.stop > file.limits.cells:
            raise _too_large(file)
        for row, column in product(rows, columns):
            if down or across:
                extras.merged.append(((row, column), (row + down, column + across)))
            if problem:
                extras.broken[row, column] = problem


def _ods_problem(cell: ElementTree.Element, attributes: dict[str, str]) -> str | None:
    value_type = attributes.get("value-type")
    if value_type == "error":
        return ERROR
    if "formula" not in attributes:
        return None
    if "".join(cell.itertext()).strip().startswith(("#", "Err:")):
        return ERROR
    if not value_type and len(cell) == 0:
        return UNSAVED
    return None
