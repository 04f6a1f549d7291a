"""What the workbook reader does not tell: cells that look empty and are not, and the merged cells of an .ods."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree import ElementTree

from bsfgeom.errors import InputError
from bsfgeom.inputs.files import File

AT_A_TIME = 4_000_000  # bytes of a sheet
ERROR = "the cell shows an error. Mend its formula"
UNSAVED = "the formula has no saved result. Open the workbook and save it"
_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*?)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FILLED = re.compile(rb' r="([A-Z]{1,3})([0-9]{1,7})"[^>]*(?<!/)>')
_ERROR_OR_FORMULA = re.compile(rb't="e"|[<:]f[ >/]')

Place = tuple[int, int]  # row and column, from 0


@dataclass
class Extras:
    broken: dict[Place, str] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # first and last cell


def too_large(file: File) -> InputError:
    return InputError(
        f"{file.name}: a sheet reaches beyond the limits of {file.limits.rows:,} rows or {file.limits.cells:,} "
        f"cells. Delete any stray cells. {file.limits.remedy}"
    )


def inspect(file: File) -> list[Extras]:
    """For each sheet, in order. What would fill the memory is refused."""
    if not file.data.startswith(b"PK"):
        return _xls(file)
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    if sum(item.file_size for item in archive.infolist()) > file.limits.unpacked:
        raise too_large(file)
    names = archive.namelist()
    return _xlsx(file, archive) if "xl/workbook.xml" in names else _ods(file, archive) if "content.xml" in names else []


def _attribute(tag: bytes, name: bytes) -> str:
    match = re.search(rb"(?:^|[ :])" + name + rb'="([^"]*)"', tag)
    return match[1].decode() if match else ""


def _xlsx(file: File, archive: zipfile.ZipFile) -> list[Extras]:
    links = re.findall(rb"<Relationship [^>]*>", archive.read("xl/_rels/workbook.xml.rels"))
    targets = {_attribute(link, b"Id"): _attribute(link, b"Target") for link in links}
    sheets = []
    for sheet in re.findall(rb"<(?:\w+:)?sheet [^>]*>", archive.read("xl/workbook.xml")):
        path = "xl/" + targets[_attribute(sheet, b"id")].removeprefix("/xl/")
        sheets.append(extras := Extras())
        height = width = 0
        with archive.open(path) as stream:
            for rows in _in_whole_rows(stream):
                if filled := _FILLED.findall(rows):
                    letters, numbers = map(set, zip(*filled, strict=True))
                    height = max(height, *map(int, numbers))
                    width = max(width, *(_column(each.decode()) + 1 for each in letters))
                if height * width > file.limits.cells:
                    raise too_large(file)
                if _ERROR_OR_FORMULA.search(rows):
                    extras.broken.update(_broken_cells(rows))
    return sheets


def _in_whole_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield a sheet's text in pieces, since that of a million rows would fill the memory."""
    rest = b""
    while more := stream.read(AT_A_TIME):
        rows, row_end, rest = (rest + more).rpartition(b"row>")
        yield rows + row_end
    yield rest


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(letters))) - 1


def _broken_cells(rows: bytes) -> Iterator[tuple[Place, str]]:
    for attributes, body in _CELL.findall(rows):
        if not (name := re.fullmatch(r"([A-Z]{1,3})([0-9]{1,7})", _attribute(attributes, b"r"))):
            continue
        place, kind = (int(name[2]) - 1, _column(name[1])), _attribute(attributes, b"t")
        if kind == "e":
            yield place, ERROR
        elif kind != "str" and re.search(rb"<(\w+:)?f\b", body) and not re.search(rb"<(\w+:)?v>[^<]", body):
            yield place, UNSAVED


def _xls(file: File) -> list[Extras]:
    import xlrd

    book = xlrd.open_workbook(file_contents=file.data, logfile=io.StringIO(), ragged_rows=True)
    return [
        Extras(
            {
                (i, j): ERROR
                for i in range(s.nrows)
                for j, kind in enumerate(s.row_types(i))
                if kind == xlrd.XL_CELL_ERROR
            }
        )
        for s in book.sheets()
    ]


def _ods(file: File, archive: zipfile.ZipFile) -> list[Extras]:
    sheets, row = [Extras()], 0
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        if element.tag.endswith("}table"):
            sheets.append(Extras())
            row = 0
        elif element.tag.endswith("}table-row"):
            rows = range(row, row := row + int(_values(element).get("number-rows-repeated", 1)))
            _ods_row(file, element, rows, sheets[-1])
            element.clear()
    return sheets[:-1]


def _values(element: ElementTree.Element) -> dict[str, str]:
    """Its attributes without their namespaces. LibreOffice's own type of value, which knows errors, comes last."""
    return {name.rpartition("}")[2]: value for name, value in sorted(element.items(), key=lambda a: "calcext" in a[0])}


def _ods_row(file: File, element: ElementTree.Element, rows: range, extras: Extras) -> None:
    column = 0
    for cell in element:
        values, text = _values(cell), "".join(cell.itertext()).strip()
        columns = range(column, column := column + int(values.get("number-columns-repeated", 1)))
        down, across = (int(values.get(f"number-{what}-spanned", 1)) - 1 for what in ("rows", "columns"))
        formula, kind = "formula" in values, values.get("value-type")
        fault = (
            ERROR
            if kind == "error" or (formula and text.startswith(("#", "Err:")))
            else UNSAVED * (formula and not kind and not len(cell))
        )
        if not (fault or down or across):
            continue
        if rows.stop * columns.stop > file.limits.cells:
            raise too_large(file)
        for i, j in ((i, j) for i in rows for j in columns):
            extras.merged += [((i, j), (i + down, j + across))] * bool(down or across)
            extras.broken |= {(i, j): fault} if fault else {}
