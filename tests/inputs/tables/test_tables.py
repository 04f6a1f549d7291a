"""Tables as people save them."""

import csv
import datetime
import io

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf import opendocument, table, text

from bsfgeom import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.read import read_input

CLEAN = [
    ["id", "load", "beam_width", "beam_height", "unit", "concrete"],
    ["Bjelke Ø1", 212.5, 350, 550, "BSF700", "C35/45"],
    ["B2", 1050, 650, 1050, "auto", "C45/55"],
]
MESSY = [
    ["Reactions, week 12"],
    [],
    ["ID", "Load [kN]", "beam_width [m]", "Beam height", "Unit", " Concrete ", "Comment"],
    ["", "", "", "(mm)", "", "", ""],
    [" Bjelke Ø1 ", "212,5", "0,35", "550", "bsf 700", "B35", "see; note"],
    [],
    ["B2", "1\xa0050", "0,65", "1 050", "Auto", "c45", ""],
    ["Total", "1 262,5"],
]


def as_text(rows, delimiter=",", encoding="utf-8", before=""):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return File("t.csv", (before + stream.getvalue()).encode(encoding))


def as_workbook(rows, suffix=".xlsx", **other_sheets):
    data = io.BytesIO()
    if suffix == ".xlsx":
        book = openpyxl.Workbook()
        for name, cells in ({"Sheet": rows} | other_sheets).items():
            sheet = book[name] if name in book else book.create_sheet(name)
            for row in cells:
                sheet.append(row)
    elif suffix == ".xls":
        sheet = (book := xlwt.Workbook()).add_sheet("Sheet")
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell)
    else:
        book = opendocument.OpenDocumentSpreadsheet()
        book.spreadsheet.addElement(sheet := table.Table(name="Sheet"))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [""]:
                line.addElement(made := table.TableCell(valuetype="string"))
                made.addElement(text.P(text=str(cell)))
    book.save(data)
    return File("t" + suffix, data.getvalue())


def problems(file):
    with pytest.raises(InputError) as raised:
        read_input(file)
    return raised.value.problems


@pytest.mark.parametrize(
    "file",
    [
        as_text(MESSY, ";", "cp1252"),
        as_text(MESSY, ";", "utf-8-sig", "sep=;\r\n"),
        as_text(MESSY, "\t", "utf-16"),
        as_text(MESSY, ",", "utf-16-le"),
        *(as_workbook(rows, suffix) for rows in (CLEAN, MESSY) for suffix in (".xlsx", ".xls", ".ods")),
    ],
)
def test_reads_as_the_clean_table(file):
    expected = read_input(as_text(CLEAN)).connections
    assert (expected[0].id, expected[0].load, expected[1].beam_height) == ("Bjelke Ø1", 212.5, 1050)
    assert read_input(file).connections == expected


def test_what_is_ignored_is_told():
    warnings = " ".join(read_input(as_text(MESSY, ";")).warnings)
    assert "column G 'Comment'" in warnings
    assert "row 8: 'Total'" in warnings


def test_a_heading_in_kip():
    (spec,) = read_input(
        as_text([["id", "Load [kip]", "Beam width (in)", "beam_height_cm"], ["a", 100, 12, 50]])
    ).connections
    assert (spec.load, spec.beam_width, spec.beam_height) == pytest.approx((444.822, 304.8, 500), rel=1e-5)


def test_a_cyrillic_code_page():
    rows = [CLEAN[0], ["Балка перекрытия первого этажа", *CLEAN[1][1:]]]
    assert read_input(as_text(rows, encoding="cp1251")).connections[0].id == rows[1][0]


def test_every_fault_is_told_with_sheet_row_and_column():
    rows = [
        [*CLEAN[0], "Covr"],
        ["A", "1,050", 0.3, 550],
        ["A", datetime.date(2026, 5, 1), 350, "#REF!"],
        ["B", "=1+1", 350, 550],
    ]
    places = {
        problem.split(": ")[0].removeprefix("t.xlsx, sheet 'Sheet', ").split(" (")[0]
        for problem in problems(as_workbook(rows))
    }
    assert places == {f"row {row}, column {column}" for row, column in ("1G", "2B", "2C", "3A", "3B", "3D", "4B")}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("id,load,beam_width,beam_height\na,212,5,350,550\n", "more cells than there are headings"),
        ("id;load;beam_width;beam_height\na;212.500;350;550\n", "ambiguous"),
        ("id,load,load,beam_width,beam_height\na,1,2,350,550\n", "load is in column B (load) too"),
        ("id,load [t],beam_width,beam_height\na,21,350,550\n", "'t' is not a unit for load"),
        ("id,load,beam_width,beam_height,Quantty\na,21,350,550,4\n", "Did you mean quantity?"),
        ('id,load,beam_width,beam_height\n"a,21,350,550\nb,21,350,550\n', "quote"),
        ("a,21,350,550\n", "no row of headings"),
    ],
)
def test_what_could_be_misread_is_refused(data, words):
    assert words in problems(File("t.csv", data.encode()))[0]


def test_a_stray_cell_far_away_is_refused_before_it_fills_the_memory():
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(data)
    assert "beyond the limits" in problems(File("t.xlsx", data.getvalue()))[0]


def test_project_data_and_defaults_go_with_a_table(tmp_path):
    given = read_input(as_workbook(CLEAN, Project=[["name", "Quay"]], Defaults=[["Cover (cm)", 4]]))
    assert (given.project.name, given.connections[0].cover) == ("Quay", 40)
    (tmp_path / "t.csv").write_bytes(as_text(CLEAN).data)
    (tmp_path / "t.toml").write_text('[project]\nname = "Beside"\n[defaults]\ncover = 35\nconcrete = "B50"\n')
    given = read_input(tmp_path / "t.csv")
    assert (given.project.name, given.connections[0].cover, given.connections[0].concrete) == ("Beside", 35, "C35/45")
    assert read_input(tmp_path / "t.csv", settings={"defaults": {"cover": 25}}).connections[0].cover == 25


SAMPLES = [
    as_text(MESSY, ";"),
    as_text(CLEAN, encoding="utf-16"),
    *(as_workbook(MESSY, suffix) for suffix in (".xlsx", ".xls", ".ods")),
]


@given(
    st.sampled_from(range(len(SAMPLES))),
    st.lists(st.tuples(st.floats(0, 1), st.binary(max_size=3), st.integers(0, 3)), min_size=1, max_size=4),
)
@settings(max_examples=600)
def test_a_damaged_file_is_read_or_refused(sample, edits):
    data = SAMPLES[sample].data
    for where, new, cut in edits:
        data = data[: int(where * len(data))] + new + data[int(where * len(data)) + cut :]
    try:
        assert read_input(File(SAMPLES[sample].name, data)).connections
    except InputError as error:
        assert all(problem.startswith("t.") for problem in error.problems)
