"""Whatever a table holds is read as it is meant, or the user is told."""

import io
import json
import subprocess

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from support import CASES, pdf_text, program, run

import bsfgeom
from bsfgeom import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.read import read_input

HEAD = "id,load,beam_width,beam_height\n"


def read(rows):
    return read_input(File("t.csv", (HEAD + rows).encode()))


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """Workbooks as LibreOffice saves them, in each format."""
    folder, book = tmp_path_factory.mktemp("saved"), openpyxl.Workbook()
    for row in (["id", "load", "beam_width", "beam_height", "cover"], ["a", 150, 400, 600, "=1/0"]):
        book.active.append(row)
    book.save(folder / "error.xlsx")
    office = [program("soffice"), f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    for ending in ("xlsx", "xls", "ods"):
        sources = [CASES / "merged_cover.xlsx", folder / "error.xlsx"]
        subprocess.run([*office, "--convert-to", ending, "--outdir", folder / "out", *sources], check=True)
    return folder / "out"


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_merged_value_holds_for_each_row_and_an_error_is_no_empty_cell(saved, ending):
    given = read_input(saved / f"merged_cover.{ending}")
    assert [(c.cover, c.concrete, c.quantity) for c in given.connections] == [(45, "C45/55", 6)] * 2
    with pytest.raises(InputError, match=r"row 2, column E \(cover\): the cell shows an error"):
        read_input(saved / f"error.{ending}")


def test_errors_as_other_programs_write_them():
    cells, data = [[*HEAD.strip().split(","), "cover"], ["a", "150", "400", "600"]], [io.BytesIO(), io.BytesIO()]
    sheet = (old := xlwt.Workbook()).add_sheet("S")
    (book := opendocument.OpenDocumentSpreadsheet()).spreadsheet.addElement(grid := table.Table(name="S"))
    for i, row in enumerate(cells):
        grid.addElement(line := table.TableRow())
        for j, value in enumerate(row):
            sheet.write(i, j, value)
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=value))
    sheet.row(1).set_cell_error(4, "#REF!")
    line.addElement(cell := table.TableCell(formula="of:=#REF!", valuetype="string", stringvalue=""))
    cell.addElement(text.P(text="#REF!"))
    old.save(data[0])
    book.save(data[1])
    for name, stream in zip(("t.xls", "t.ods"), data, strict=True):
        with pytest.raises(InputError, match="column E"):
            read_input(File(name, stream.getvalue()))


@pytest.mark.parametrize(
    "line",
    [
        "Max,160,400,600",
        "MIN,1,400,600",
        "Average,155,,",
        "Sum:,310,,",
        "Totalt,310,,",
        "Level 2,,,",
        "Notes: see 12,,,",
    ],
)
def test_footers_and_subheadings_are_left_out_and_told(line):
    given = read(f"B1,150,400,600\nB2,160,400,600\n{line}\n")
    assert [c.id for c in given.connections] == ["B1", "B2"]
    assert [warning.split(":")[0] for warning in given.warnings] == ["t.csv, row 4"]


def test_a_connection_that_is_only_named_like_a_footer_or_lacks_its_values_is_not_dropped():
    assert [c.id for c in read("Maxi-1,150,400,600\nSummit,150,400,600\n").connections] == ["Maxi-1", "Summit"]
    with pytest.raises(InputError, match="row 3"):
        read("B1,150,400,600\nB2,,,\n")


def test_ids_that_differ_only_in_case_are_told():
    (warning,) = read("b1,150,400,600\nB1,150,400,600\n").warnings
    assert "'b1'" in warning
    assert "'B1'" in warning


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("second_sheet.xlsx", [("B1-A", 300, 30, "C35/45", 1), ("B2-A", 300, 30, "C35/45", 1)]),
        ("ignored_columns.csv", [("B1-A", 300, 45, "C45/55", 6), ("B1-B", 300, 45, "C45/55", 6)]),
        ("load_uls.csv", [("B1", 150, 30, "C35/45", 1)]),
    ],
)
def test_other_words_for_the_keys_are_read(name, expected):
    given = read_input(CASES / name)
    assert [(c.id, c.load, c.cover, c.concrete, c.quantity) for c in given.connections] == expected


def test_what_is_left_out_stands_in_the_summary_the_report_the_page_and_the_json(tmp_path):
    done = run("build", CASES / "max_row.csv", "-o", tmp_path, "--only", "report,html")
    (warning,) = json.loads((tmp_path / "result.json").read_text())["input_warnings"]
    assert "row 4: 'Max' is a footer" in warning
    for shown in (done.stdout, pdf_text(tmp_path / "report.pdf"), (tmp_path / "index.html").read_text("utf-8")):
        assert "is a footer, and is left out" in " ".join(shown.split())


def test_a_missing_glyph_costs_one_letter_and_is_told(tmp_path):
    result = bsfgeom.build(CASES / "korean.csv", tmp_path, only=["drawings"])
    assert any("U+BCF4" in warning for warning in result.warnings)
    words = "".join(pdf_text(tmp_path / "drawings" / "T1.pdf").split())
    assert "B1,B2," in words or "-1,B2" in words


@pytest.mark.parametrize("encoding", ["ascii", "cp1251"])
def test_a_console_without_our_signs_gets_stand_ins(encoding):
    done = run("check", CASES / "load_uls.csv", env={"PYTHONIOENCODING": encoding, "PYTHONUTF8": "0"})
    assert (done.returncode, "\\x" in done.stdout, "?" in done.stdout) == (0, False, False)
    assert "P3a 1d16" in done.stdout
