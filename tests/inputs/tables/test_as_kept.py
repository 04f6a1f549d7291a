"""Tables as engineers keep them: own headings, two sizes in a cell, combinations, and negative reactions."""

import csv
import tomllib

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CASES, pdf_text

import bsfgeom
from bsfgeom import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.read import read_input

AS_KEPT = CASES / "car_park_as_kept.xlsx"


def read(text, **columns):
    return read_input(File("t.csv", text.encode()), settings={"columns": columns})


def problems(text, **columns):
    with pytest.raises(InputError) as raised:
        read(text, **columns)
    return raised.value.problems


def facts(given):
    return [(spec.id.upper(), spec.design_key()) for spec in given.connections]


def test_the_workbook_gives_the_same_connections_as_the_plain_table():
    kept = read_input(AS_KEPT)
    assert facts(kept) == facts(read_input(CASES / "car_park.csv")) and len(kept.connections) == 40
    assert {spec.combination for spec in kept.connections} == {"ULS1"}
    told = " ".join(kept.warnings)
    assert all(words in told for words in ("'b x h' as beam_section", "read as downward", "worst of its combinations"))


@pytest.mark.parametrize(
    ("encoding", "delimiter", "case"),
    [("utf-8", ",", str), ("utf-16", "\t", str.upper), ("cp1252", ";", str.lower), ("utf-8-sig", "|", str.title)],
)
def test_it_reads_the_same_however_it_is_saved(tmp_path, encoding, delimiter, case):
    def cell(value):
        text = "" if value is None else case(str(value)).replace("0x", "0 × ")
        return text.replace(".", ",") if delimiter == ";" and isinstance(value, float) else text

    with (tmp_path / "t.csv").open("w", encoding=encoding, newline="") as stream:
        rows = openpyxl.load_workbook(AS_KEPT).active.iter_rows(values_only=True)
        csv.writer(stream, delimiter=delimiter).writerows(map(cell, row) for row in rows)
    assert facts(read_input(tmp_path / "t.csv")) == facts(read_input(CASES / "car_park.csv"))


@pytest.mark.parametrize(
    "headings",
    [
        "Bjelke,Ende,Last,Tverrsnitt,Betong,Overdekning,Stk",
        "LITTERA,ÄNDE,Upplagsreaktion [kN],Tvärsnitt,Betongklass,Täckskikt,Antal",
        "bjælke,ende,reaktion,tværsnit,beton,dæklag,antal",
        "Träger,Ende,Auflagerkraft,b/h,Betongüte,Betondeckung,Stück",
    ],
)
def test_headings_in_five_languages(headings):
    (spec,) = read(f"{headings}\nB1,A,200,30 x 50 cm,B45,35,3\n").connections
    found = (spec.id, spec.load, spec.beam_width, spec.beam_height, spec.concrete, spec.cover, spec.quantity)
    assert found == ("B1-A", 200, 300, 500, "C45/55", 35, 3)


def test_an_unknown_table_gets_a_mapping_that_can_be_pasted():
    text = "Navn;Kraften (kip);Tverr;Hva\nB1;40;300x500;x\n"
    mapping = tomllib.loads(problems(text)[-1].split("\n", 1)[1])["columns"]
    assert list(mapping) == ["Navn", "Kraften (kip)", "Tverr", "Hva"]
    given = read(text, **mapping | {"Navn": "id", "Kraften (kip)": "load", "Tverr": "beam_section", "Gone": "cover"})
    assert (given.connections[0].load, given.connections[0].beam_height) == (pytest.approx(177.93, abs=0.01), 500)
    assert any("'Gone' heads no column" in warning for warning in given.warnings)
    assert "Did you mean load?" in problems(text, Navn="lode")[0]


def test_a_sheet_of_columns_maps_and_one_of_connections_is_read(tmp_path):
    def book(rows):
        made = openpyxl.Workbook()
        for row in (["id", "R max", "b x h"], ["B1", 200, "300x500"]):
            made.active.append(row)
        sheet = made.create_sheet("Columns")
        for row in rows:
            sheet.append(row)
        made.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    assert read_input(book([["Heading", "Key"], ["R max", "load"]])).connections[0].load == 200
    listed = book([["id", "load", "b", "h"], ["B2", 100, 300, 500]])
    assert len(read_input(listed, settings={"columns": {"R max": "load"}}).connections) == 2


def test_a_heading_with_two_meanings_is_not_guessed():
    text = "Mark,VEd,b,Depth\nB1,200,300,500\n"
    assert "could be beam_height or column_depth" in problems(text)[0]
    assert read(text, Depth="beam_height").connections[0].beam_height == 500
    assert "unfactored load case" in problems("Mark,Load case,VEd,b,h\nB1,Dead,200,300,500\n")[0]


def test_a_table_headed_by_keys_keeps_its_own_further_columns():
    given = read("id,load,beam_width,beam_height,Length,Column,End,Section\nB1,200,300,500,7200,C12,North,2-2\n")
    (spec,) = given.connections
    assert spec.given == {"id", "load", "beam_width", "beam_height"} and spec.id == "B1"


@given(st.lists(st.integers(1, 900), min_size=2, max_size=6), st.sampled_from([1, -1]), st.integers(0, 5))
def test_the_worst_combination_is_taken_and_uplift_never_is(loads, sign, lifted):
    def table(values):
        return "Mark,Comb,VEd,b,h\n" + "".join(f"B1,U{i},{sign * v},300,500\n" for i, v in enumerate(values))

    (spec,) = read(table(loads)).connections
    assert (spec.load, spec.combination) == (max(loads), f"U{loads.index(max(loads))}")
    loads[lifted % len(loads)] *= -1
    (problem,) = problems(table(loads))
    assert "uplift" in problem


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("B1,ULS1,200,300,500\nB1,ULS2,150,300,550", "Only the load may differ"),
        ("B1,ULS1,200,300,500\nB1,ULS2,,300,500", "the worst combination is not known"),
        ("B1,Dead,200,300,500\nB1,Live,150,300,500", "named like an unfactored one"),
        ("B1,SLS 1,200,300,500", "named like an unfactored one"),
    ],
)
def test_combinations_that_cannot_be_trusted(rows, words):
    (problem,) = problems(f"Mark,Comb,VEd,b,h\n{rows}\n")
    assert words in problem


def test_one_cause_is_told_once():
    rows = "".join(f"B{i // 2},{200 + i},0.{i % 9 + 1},500\n" for i in range(80))
    small, repeated = problems(f"id,load,beam_width,beam_height\n{rows}")
    assert "in 80 rows: 2, 3, 4" in small
    assert "in 40 rows: 3, 5, 7" in repeated and "combination" in repeated


def test_the_report_names_the_combination(tmp_path):
    (tmp_path / "t.csv").write_text("Mark,Comb,VEd,b,h\nB1,ULS1,120,300,500\nB1,Snow 6.10b,150,300,500\n")
    bsfgeom.build(tmp_path / "t.csv", tmp_path / "out", only=["report"])
    assert "150 kN (Snow 6.10b)" in " ".join(pdf_text(tmp_path / "out" / "report.pdf").split())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mark,Comb.,b x h,VEd\nB1,Min,300x500,90\n,Max,,160", {"load": 160}),
        ("Mark,Comb.,b x h,VEd\nB1,ULS,300x500,90\n,,,\n,Max,,160", {"load": 90}),
        ("Mark,h x b,VEd\nB1,600x500,150", {"beam_width": 500, "beam_height": 600}),
        (",,MN\nMark,b x h,Load\nB1,300x500,0.15", {"load": 150}),
        (
            "Mark,End,b x h,VEd,Ledges,Ledge width,Ledge height,Column offset,Column\n"
            "B1,A,300x500,150,left,150,200,50,500x500\n,B,,140,,,,,-",
            {"id": "B1-B", "ledges": "right", "ledge_width": 150, "column_offset": 0, "column_width": None},
        ),
    ],
)
def test_layouts_that_are_easy_to_misread(text, expected):
    spec = read(text).connections[-1]
    assert {key: getattr(spec, key) for key in expected} == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Level,Mark,Comb.,b x h,VEd\n1,B1,ULS1,300x500,150\n2,B1,ULS1,300x500,120", "a mark of its own"),
        (",,Characteristic\nMark,b x h,Load\nB1,300x500,110", "unfactored"),
        (",Column,,Beam,\nMark,b,h,VEd\nB1,400,600,150", "a size of the column"),
        ("Mark,End,b x h,VEd\nB1,A,300x500,120\nBeam B2,,,\n,B,,160", "row 4, column A (Mark): is missing"),
    ],
)
def test_layouts_that_are_refused(text, words):
    assert words in " ".join(problems(text))
