"""Reactions from an analysis program's forces, and joining them to a job."""

import csv
import json

import openpyxl
import pytest
from analyses import loads_from
from hypothesis import given
from hypothesis import strategies as st
from support import SMALL, WALL, external, job_of, run

from bsfgeom import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.read import read_input

SAP = (
    "TABLE:  Element Forces - Frames\nFrame,Station,OutputCase,CaseType,StepType,P,V2\nText,m,Text,Text,Text,{0},{0}\n"
)
SAF = ["Result on", "Member", "Result for", "Load case", "Load combination", "Section at [m]", "Index", "Vz [kN]"]


def sap(*cases, unit="KN"):
    """Each case has its name, type and step, and V2 at the start and at the end."""
    rows = (
        f"7,{x},{name},{kind},{step},0,{v}\n" for name, kind, step, a, b in cases for x, v in ((0.2, a), (3, 0), (6, b))
    )
    return File("f.csv", (SAP.format(unit) + "".join(rows)).encode())


def found(file, *combine):
    return [(name, row.get("load"), row["combination"]) for name, row in loads_from(file, *combine)[0].items()]


def test_a_real_etabs_export(tmp_path):
    export, out = external("reference/etabs_beam_forces.xlsx"), tmp_path / "loads.csv"
    refused = run("loads", export, "-o", out)
    assert (refused.returncode, out.exists()) == (2, False) and "--combine" in refused.stderr
    done = run("loads", export, "-o", out, "--combine", "1.35*Dead + 1.5*Live")
    assert done.returncode == 0 and "modes are left out" in done.stderr
    rows = list(csv.DictReader(out.open(encoding="utf-8-sig")))
    # 1.35 × 11.779 + 1.5 × 15.666
    assert [(r["beam_end"], r["load"]) for r in rows if r["beam_mark"] == "Story3 B1"] == [
        ("start", "39.4"),
        ("end", "39.4"),
    ]
    assert "exists already" in run("loads", export, "-o", out, "--combine", "1.35*Dead").stderr
    (tmp_path / "job.csv").write_text("id,beam_mark,beam_end,b,h\nX,story3 b1,end,300,500\n")
    checked = run("check", tmp_path / "job.csv", "--loads", out, "--json")
    (connection,) = json.loads(checked.stdout)["connections"]
    assert (connection["inputs"]["load"], connection["combination"]) == (39.4, "1.35*Dead + 1.5*Live")
    assert "no row for 7 reactions: 'Story3 B1-A'," in checked.stderr
    assert "Run 'bsfgeom loads'" in run("check", tmp_path / "job.csv", "--loads", export).stderr


def test_a_files_own_combinations_are_used_and_its_cases_are_not():
    file = sap(
        ("DEAD", "LinStatic", "", -45, 45),
        ("SLS1", "Combination", "", -800, 800),
        ("U1", "Combination", "Max", -20, 50),
        ("U1", "Combination", "Min", -60, 30),
        ("U2", "Combination", "", -40, 70),
        unit="Kip",
    )
    assert found(file) == [("7-A", 266.89, "U1"), ("7-B", 311.38, "U2")]


@given(*[st.integers(1, 300)] * 3)
def test_cases_are_added_by_their_factors_and_uplift_gets_no_load(dead, live, wind):
    cases = [
        ("G-1", "LinStatic", "", -dead, dead),
        ("Q", "LinStatic", "", -live, live),
        ("W +X", "LinStatic", "", -wind, -wind),
    ]
    start, end = found(sap(*cases), "1.35*G-1 + 1,5 * q", "0.9*G-1+1.5*W +X")
    gravity = 1.35 * dead + 1.5 * live
    assert start[1] == pytest.approx(max(gravity, 0.9 * dead + 1.5 * wind), abs=0.006)
    assert end[1] == (None if 15 * wind > 9 * dead else pytest.approx(gravity, abs=0.006))


@pytest.mark.parametrize(
    ("combine", "words"),
    [
        ("Dead + Live", "has no factor"),
        ("1.35*Daed", "Did you mean Dead?"),
        ("", "is no case"),
        ("1.2*Dead +", "is no case"),
    ],
)
def test_a_sum_that_cannot_be_right_is_refused(combine, words):
    with pytest.raises(InputError, match=words.replace("?", r"\?")):
        found(sap(("Dead", "LinStatic", "", -10, 10), ("Live", "LinStatic", "", -5, 5)), combine)


def test_a_case_that_is_left_out_is_named_and_a_missing_unit_is_refused():
    _, notes = loads_from(sap(("Dead", "LinStatic", "", -10, 10), ("SDL", "LinStatic", "", -5, 5)), "1.35*Dead")
    assert "f.csv: left out, since it is not in --combine: SDL." in notes
    with pytest.raises(InputError, match="unit of V2 is 'stone'"):
        loads_from(sap(("Dead", "LinStatic", "", -10, 10), unit="stone"))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_saf_workbook_with_several_tables(tmp_path, sign):
    def result(member, name, at, shear):
        return ["On beam", member, "Load combination", "", name, at, 1, sign * shear]

    book = openpyxl.Workbook()
    book.active.title = "ResultInternalForce1D"
    for row in (
        [*SAF, None, *SAF],
        [*result("B1", "C1", 0, 120), None, *result("B2", "C1", 0, 70)],
        [*result("B1", "C1", 6, -90), None, *result("B2", "C1", 5, -75)],
        [],
        SAF,
        *(
            result(member, "C2", at, shear)
            for member, end in (("B1", 6), ("B2", 5))
            for at, shear in ((0, 500), (end, -500))
        ),
    ):
        book.active.append(row)
    sheet = book.create_sheet("StructuralLoadCombination")
    for row in (["Name", "Category"], ["C1", "ULS (Ultimate Limit State)"], ["C2", "SLS (Serviceability Limit State)"]):
        sheet.append(row)
    book.save(tmp_path / "saf.xlsx")
    assert [row[:2] for row in found(File.at(tmp_path / "saf.xlsx"))] == [
        ("B1-A", 120),
        ("B1-B", 90),
        ("B2-A", 70),
        ("B2-B", 75),
    ]


def joined(loads, *rows):
    return read_input(job_of(*rows), loads=File("loads.csv", loads.encode()))


def test_loads_are_joined_and_what_has_no_partner_is_named():
    bare = {"beam_width": 300, "beam_height": 500}
    given = joined("Mark;End;VEd\nB1;A;-210,5\nB1;B;-190\n", bare | {"id": "B1-A"}, SMALL | {"id": "Own"}, WALL)
    assert [getattr(spec, "load", None) for spec in given.connections] == [210.5, 150, None]
    assert "whose own load is kept: 'Own'." in given.warnings[-2] and "1 reaction: 'B1-B'" in given.warnings[-1]
    with pytest.raises(InputError, match="no reaction for 1 row: 'B9'"):
        joined("id,load\nB1-A,200\n", bare | {"id": "B1-A"}, bare | {"id": "B9"})


def test_an_end_with_uplift_never_keeps_a_load(tmp_path):
    (tmp_path / "f.csv").write_bytes(sap(("U1", "Combination", "", -60, -12)).data)
    done = run("loads", tmp_path / "f.csv", "-o", tmp_path / "loads.xlsx")
    assert done.returncode == 1 and "7-B" in done.stdout.partition("Uplift")[2]
    with pytest.raises(InputError, match=r"has no load.*uplift of 12\.00 kN under U1"):
        read_input(job_of(SMALL | {"id": "7-B"}), loads=tmp_path / "loads.xlsx")


def test_half_an_envelope_is_refused():
    with pytest.raises(InputError, match="lacks its Max or its Min"):
        found(sap(("ENV", "Combination", "Max", -80, 150)))
