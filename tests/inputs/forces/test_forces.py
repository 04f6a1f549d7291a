"""No wrong load: the choice of combinations, the members' axes, and the forces that a pin cannot take."""

import json
import math

import pytest
from analyses import loads_from, loads_only, saf_workbook, sap_table, uniform, workbook
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import CASES, SMALL, external, job_of, pdf_text, run

import bsfgeom
from bsfgeom import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.forces import reading
from bsfgeom.inputs.read import read_input

FORCES = CASES / "forces"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("combo_name.csv", [400, 400]),
        ("etabs_live_named.csv", [400, 400]),
        ("etabs_nonlinear_uls.csv", [400, 400]),
        ("saf_y_up.xlsx", [400] * 6),
        ("saf_z_down.xlsx", [400] * 4),
        ("saf_no_units.xlsx", [400, 400]),
        ("end_moment.csv", [375, 300]),
        ("sap_columns.csv", [390, 390]),
    ],
)
def test_the_loads_are_right_and_check_takes_them(tmp_path, name, expected):
    done = run("loads", FORCES / name, "-o", tmp_path / "loads.csv", "--json")
    rows = json.loads(done.stdout)["loads"]
    assert (done.returncode, [row["load"] for row in rows]) == (0, expected)
    job = job_of(*(SMALL | {"id": row["id"]} for row in rows))
    assert [spec.load for spec in read_input(job, loads=tmp_path / "loads.csv").connections] == expected


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("etabs_rotated.csv", "more shear across, 400 kN, than down, 20 kN, so the member's axes are probably turned"),
        ("saf_all_uplift.xlsx", "not rated for uplift"),
        ("saf_short_sections.xlsx", "nearest station lies 0.75 m from this end"),
    ],
)
def test_an_end_that_gets_no_load_says_why_as_far_as_check(tmp_path, name, words):
    done = run("loads", FORCES / name, "-o", tmp_path / "loads.xlsx", "--json")
    answer = json.loads(done.stdout)
    assert (done.returncode, [row.get("load") for row in answer["loads"]]) == (1, [None, None])
    assert [words in end["reason"] for end in answer["no_load"]] == [True, True]
    with pytest.raises(InputError, match=words):
        read_input(job_of(SMALL | {"id": answer["loads"][0]["id"]}), loads=tmp_path / "loads.xlsx")


@pytest.mark.parametrize(("name", "words"), [("saf_asd_service", "serviceability"), ("saf_accidental", "accidental")])
def test_service_and_accidental_results_are_no_design_loads(name, words):
    with pytest.raises(InputError, match=f"(?s)no design combination.*{words}.*CO1"):
        loads_from(FORCES / f"{name}.xlsx")


@pytest.mark.parametrize("name", ["1.0*ENV Max", "1.0*ENV Min", "1.0*ENV"])
def test_max_and_min_in_a_name_are_one_case(name):
    assert loads_only(FORCES / "etabs2016_envelope.csv", name) == [400, 400]


def test_a_likely_column_is_named_and_a_strut_under_gravity_is_still_a_beam():
    assert "likely columns" in loads_from(FORCES / "sap_columns.csv")[1]
    strut = [(*row[:4], -900, *row[5:]) for row in uniform(20, 6, (0, 6))]
    wind = [("7", "ULS1", "Combination", x, -2000, 30 - 5 * x, 4, 0, 0) for x in (0, 3.5)]
    rows, notes = loads_from(sap_table(*strut, *wind))
    assert ([row["load"] for row in rows.values()], "both ends: 7." in notes) == ([60, 60], True)


@pytest.mark.parametrize("name", ["Live", "Dead+Live", "Nyttelast dominerende", "2_Live", "Services", "ULS char wind"])
def test_a_declared_combination_is_never_left_out_for_its_name(tmp_path, name):
    table = sap_table(*uniform(50, 6, (0, 6), case=name), *uniform(40, 6, (0, 6), case="Other"))
    (tmp_path / "f.csv").write_bytes(table.data)
    assert run("loads", tmp_path / "f.csv", "-o", tmp_path / "loads.csv").returncode == 0
    (spec,) = read_input(job_of(SMALL | {"id": "B1-A", "load": 1}), loads=tmp_path / "loads.csv").connections
    assert (spec.load, spec.combination.removeprefix("1.0*")) == (150, name)


@pytest.mark.parametrize(
    ("name", "kind"), [("Stage 3", "NonStatic"), ("Crane", "LinMoving"), ("Service ducts leading", "Combination")]
)
def test_a_case_that_is_left_out_and_would_govern_stops_the_run(name, kind):
    table = sap_table(*uniform(40, 6, (0, 6)), *uniform(50, 6, (0, 6), case=name, kind=kind))
    with pytest.raises(InputError, match=f"gives 'B1-A' 150 kN, in place of 120 kN.*--take \"{name}\".*--leave-out"):
        loads_from(table)
    assert loads_only(table, take=[name.lower()]) == [150, 150]
    rows, notes = loads_from(table, leave_out=[name])
    assert (rows["B1-A"]["load"], f"'{name}' is left out, but would govern at 2 beam ends" in notes) == (120, True)
    with pytest.raises(InputError, match="would govern"):
        loads_from(table, "1.1*ULS1")


@pytest.mark.parametrize("name", ["SLS1", "Comb 4 SLS", "Service 2", "Quasi-permanent", "DStlD2"])
def test_a_name_that_marks_serviceability_needs_no_question(name):
    assert loads_only(sap_table(*uniform(40, 6, (0, 6)), *uniform(50, 6, (0, 6), case=name))) == [120, 120]


def held_up(case, force, key="Vz", length=6):
    return [(case, 0, {key: force}), (case, length, {key: -force})]


@pytest.mark.parametrize(
    ("declared", "force"),
    [
        (("ALS (Accidental Limit State)", ""), 500),
        (("According national standard", "EN-Seismic"), -30),
        (("According national standard", "IBC-ASD ultimate"), 500),
    ],
)
def test_what_saf_declares_goes_before_the_name(tmp_path, declared, force):
    listed = [("SLS by name", "ULS (Ultimate Limit State)", ""), ("ULS by name", *declared), ("Lost", "ULS", "")]
    cuts = held_up("SLS by name", 400) + held_up("ULS by name", force)
    path = saf_workbook(tmp_path / "saf.xlsx", cuts, declared=listed)
    with pytest.raises(InputError, match="'ULS by name' is left out, since it is"):
        loads_from(path)
    rows, notes = loads_from(path, leave_out=["ULS by name"])
    assert (rows["B1-B"]["load"], "have no results: Lost" in notes) == (400, True)


@settings(max_examples=15)
@given(st.integers(-180, 180), st.integers(0, 359), st.integers(-30, 30))
def test_a_vertical_load_is_found_however_the_member_and_its_axes_are_turned(tmp_path_factory, turn, heading, slope):
    """Each support pushes straight up with 400 kN. That force is resolved into the member's axes by hand."""
    a, b, c = map(math.radians, (turn, heading, slope))
    end = (6 * math.cos(c) * math.cos(b), 6 * math.cos(c) * math.sin(b), 6 * math.sin(c))
    start = {"N": -400 * math.sin(c), "Vy": 400 * math.cos(c) * math.sin(a), "Vz": 400 * math.cos(c) * math.cos(a)}
    cuts = [("C1", 0, start), ("C1", 6, {key: -force for key, force in start.items()})]
    path = tmp_path_factory.mktemp("saf") / "saf.xlsx"
    rows, _ = loads_from(saf_workbook(path, cuts, nodes=((0, 0, 0), end), axes=("Z by vector", turn, 0, 0, 1)))
    assert [(row["load"], len(row)) for row in rows.values()] == [(400, 5)] * 2


@pytest.mark.parametrize(
    ("options", "cuts", "expected"),
    [
        ({"vertical": "Y vertical"}, held_up("C1", 400, "Vy"), 400),
        ({"vertical": "minus Z vertical"}, held_up("C1", -400), 400),
        ({"nodes": ((2, 1, 3), (8, 1, 3)), "axes": ("Y by point", 0, 5, 1, 2)}, held_up("C1", -400, "Vy"), 400),
        ({"units": "Imperial"}, held_up("C1", 100), 444.82),
        ({"nodes": ((0, 0, 0), (2, 0, 0), (6, 0, 0))}, held_up("C1", 400), 400),
        ({"nodes": ((0, 0, 0), (3, 0, 0), (3, 3, 0))}, held_up("C1", 400), None),
    ],
)
def test_other_axes_units_and_shapes_in_saf(tmp_path, options, cuts, expected):
    assert loads_only(saf_workbook(tmp_path / "saf.xlsx", cuts, **options)) == [expected] * 2


def test_only_the_end_that_the_stations_do_not_reach_loses_its_load(tmp_path):
    cuts = [("C1", row[3], {"Vz": -row[5], "My": row[8]}) for row in uniform(100, 6, (0, 3, 5.5))]
    assert loads_only(saf_workbook(tmp_path / "saf.xlsx", cuts)) == [300, None]
    assert loads_only(sap_table(*uniform(100, 6, (1.5, 3, 6))))[0] is None


@pytest.mark.parametrize(
    ("angle", "shears", "length", "expected"), [(-90, (-20, -400), 6, 400), (0, (-400, 0), 9, None)]
)
def test_etabs_tables_of_axes_and_lengths_are_followed(tmp_path, angle, shears, length, expected):
    def sheet(title, *rows):
        return [[f"TABLE:  {title}"], *rows]

    forces = [["S1", "B1", "U", "Combination", x, sign * shears[0], sign * shears[1]] for x, sign in ((0, 1), (6, -1))]
    heads = ["Story", "Beam", "Output Case", "Case Type", "Station", "V2", "V3"]
    path = workbook(
        tmp_path / "etabs.xlsx",
        a=sheet("Element Forces - Beams", heads, [None] * 4 + ["m", "kN", "kN"], *forces),
        b=sheet(
            "Frame Assignments - Local Axes", ["Story", "Label", "Angle"], [None, None, "deg"], ["S1", "B1", angle]
        ),
        c=sheet("Beam Object Connectivity", ["Story", "BeamBay", "Length"], [None, None, "m"], ["S1", "B1", length]),
    )
    assert loads_only(path) == [400, expected]


@given(st.integers(-280, 150), st.integers(-280, 150))
def test_each_end_takes_at_least_the_pinned_beams_reaction(start, end):
    """100 kN/m over 6 m gives each pin 300 kN. Moments of up to 2 % of V × L pass for none."""
    rows, _ = loads_from(sap_table(*uniform(100, 6, (0, 3, 6), moments=(start, end))))
    analysed = (300 + (end - start) / 6, 300 - (end - start) / 6)
    for row, reaction in zip(rows.values(), analysed, strict=True):
        assert row["load"] >= round(reaction, 2)
        if start < -50 or end < -50 or start > 50:
            assert row["load"] == approx(max(reaction, 300), abs=0.01)
            assert "moments at this beam's ends" in row["analysis_note"]


@pytest.mark.parametrize("stations", [(0.25, 3, 5.75), (0, 3, 5.7), (0.3, 3, 6)])
def test_the_moment_at_a_supports_face_is_no_end_moment(stations):
    rows, _ = loads_from(sap_table(*uniform(100, 6, stations), *uniform(70, 6, stations, case="ULS2")))
    assert [row["load"] for row in rows.values()] == approx([300 - 100 * stations[0], 100 * stations[-1] - 300])
    assert not any("analysis_note" in row for row in rows.values())


def test_a_saf_file_with_the_other_sign_of_moments_gives_the_same_pinned_beam(tmp_path):
    rows = uniform(100, 6, (0, 3, 6), moments=(-450, 0))
    for sign in (1, -1):
        cuts = [("C1", row[3], {"Vz": -row[5], "My": sign * row[8]}) for row in rows]
        assert loads_only(saf_workbook(tmp_path / "saf.xlsx", cuts)) == [375, 300]


def test_an_end_that_lifts_only_as_a_pin_gets_no_load():
    """Suction of 10 kN/m, with moments that press the start down."""
    rows, _ = loads_from(sap_table(*uniform(100, 6, (0, 6)), *uniform(-10, 6, (0, 6), moments=(-300, 0), case="W")))
    assert rows["B1-A"]["combination"] == "uplift of 30.00 kN under W"
    assert "lifts once the beam's ends are pins" in rows["B1-A"]["analysis_note"]


@pytest.mark.parametrize(
    "cuts",
    [((0, -80, -160), (2, -80, 0)), ((0, 0, 0), (2, 100, -100)), ((0, -100, -110), (2, 0, -10))],
    ids=["a load at the tip", "drawn from the tip", "a moment at the tip"],
)
def test_a_cantilever_gets_no_load(cuts):
    table = sap_table(*(("K", "U", "Combination", x, 0, shear, 0, 0, moment) for x, shear, moment in cuts))
    assert loads_only(table) == [None, None]


def test_small_forces_are_told_once_and_others_go_with_their_row_in_kn_and_m():
    small = [("A", "U", "Combination", x, 4, v, 4, 5, 0) for x, v in ((0, -100), (240, 100))]
    large = [("B", "U", "Combination", x, 6, v, -6, -24, 0) for x, v in ((0, -100), (240, 100))]
    rows, notes = loads_from(sap_table(*small, *large, units="in,Kip,Kip,Kip,Kip-in,Kip-in"))
    keys = ("joint_tension", "joint_torsion", "joint_side_shear")
    assert [[rows[name].get(key) for key in keys] for name in ("A-A", "B-B")] == [[None] * 3, [26.69, 2.71, 26.69]]
    assert notes.count("The greatest: tension of 17.79 kN at A-B, torsion of 0.565 kNm") == 1


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_what_a_pin_cannot_take_and_what_was_corrected_reach_the_verdict(tmp_path, suffix):
    loads = tmp_path / f"loads.{suffix}"
    done = run("loads", FORCES / "dropped_forces.csv", "-o", loads)
    assert (done.returncode, "cantilever's root" in done.stdout) == (1, True)
    beam = {"beam_width": 400, "beam_height": 600}
    (alone,) = bsfgeom.check(job_of(beam | {"id": "B1-B"}), loads=loads).to_dict()["connections"]
    diagram = alone["inputs"]["shear_diagram"]
    job = job_of(beam | {"id": "B1-B"}, beam | {"id": "Plain", "load": 300, "shear_diagram": diagram})
    result = bsfgeom.build(job, tmp_path / "out", loads=loads, only=["report", "drawings"]).to_dict()
    loaded, plain = result["connections"]
    asked = [{c["name"]: (c["value"], c["unit"]) for c in each["conditions"]} for each in (loaded, plain)]
    joint = {"joint tension": (250, "kN"), "joint torsion": (45, "kNm"), "joint side shear": (60, "kN")}
    assert asked[0] == asked[1] | joint != asked[1]
    assert (loaded["type"], loaded["inputs"]["joint_torsion"]) == (plain["type"], 45)
    report = " ".join(pdf_text(tmp_path / "out" / "report.pdf").split())
    for words in ("250 kN of tension", "B1-B: The analysis has moments", "sends torsion through 2 beam ends"):
        assert words in report
    assert str(FORCES) not in " ".join(result["input_warnings"])


def test_the_greatest_joint_force_holds_whichever_combination_gives_the_load():
    table = "id,combination,load,joint_tension,b,h\nA,U1,200,,300,500\nA,U2,120,80,300,500\nA,U3,90,30,300,500\n"
    (spec,) = read_input(File("job.csv", table.encode())).connections
    assert (spec.load, spec.joint_tension) == (200, 80)


@pytest.mark.parametrize("heading", ["Joint", "Torsion", "Shear", "Joint section", "Side shear", "Note"])
def test_the_new_keys_capture_no_heading(heading):
    given = read_input(File("job.csv", f"id,load,beam_width,beam_height,{heading}\nA,100,300,500,7\n".encode()))
    assert "is no key, and is left out" in given.warnings[0]


@pytest.mark.parametrize(
    "shears",
    [((0, -225), (6, 375), (6, -375), (12, 225)), ((0, -133), (6, 167), (6, -100), (8, 0))],
    ids=["two spans", "an overhang"],
)
def test_a_member_that_runs_over_a_support_gets_no_load(shears):
    rows, _ = loads_from(sap_table(*(("B1", "U", "Combination", x, 0, shear, 0, 0, 0) for x, shear in shears)))
    assert ["runs over a support" in row["analysis_note"] and "load" not in row for row in rows.values()] == [True] * 2


def test_a_release_at_the_supports_face_is_a_pin():
    """The clear span of 5.5 m starts 0.3 m from its node."""
    rows = [(*row[:3], row[3] + 0.3, *row[4:]) for row in uniform(100, 5.5, (0, 2.75, 5.5))]
    assert [(row["load"], len(row)) for row in loads_from(sap_table(*rows))[0].values()] == [(275, 6)] * 2


@pytest.mark.parametrize(("name", "kind"), [("0.9D+1.5W NL", "NonStatic"), ("ULS2 wind", "LinStatic")])
def test_a_case_that_may_be_factored_and_lifts_an_end_stops_the_run(name, kind):
    with pytest.raises(InputError, match="lifts 'B1-A' by 60 kN"):
        loads_from(sap_table(*uniform(100, 6, (0, 6)), *uniform(-20, 6, (0, 6), case=name, kind=kind)))


def test_the_tension_of_a_case_that_is_left_out_is_told():
    pulled = [(*row[:4], 400, *row[5:]) for row in uniform(60, 6, (0, 6), case="Heat", kind="NonStatic")]
    assert (
        "'Heat' is left out, but has tension of 400 kN" in loads_from(sap_table(*uniform(100, 6, (0, 6)), *pulled))[1]
    )


def test_uplift_is_told_before_a_large_sideways_shear():
    wind = [("B1", "W", "Combination", x, 0, v, 80, 0, 0) for x, v in ((0, 18), (6, -18))]
    rows, _ = loads_from(sap_table(*uniform(10, 6, (0, 6)), *wind))
    assert rows["B1-A"]["combination"] == "uplift of 18.00 kN under W"


@pytest.mark.parametrize("name", ["D+L", "1.0G + 1.0Q"])
def test_a_governing_combination_that_shows_no_factor_is_told(name):
    assert "Named like unfactored loads" in loads_from(sap_table(*uniform(70, 6, (0, 6), case=name)))[1]


def test_a_comma_among_decimal_points_is_refused():
    text = (
        "Frame\tOutputCase\tCaseType\tStation\tV2 [kgf]\nB\tU\tCombination\t0\t-30,600\nB\tU\tCombination\t6.5\t30,600"
    )
    with pytest.raises(InputError, match="'-30,600' has a comma"):
        loads_from(File("f.tsv", text.encode()))
    assert loads_only(File("f.tsv", text.replace("6.5", "6,5").replace("kgf", "kN").encode())) == [30.6, 30.6]


def test_a_typed_joint_force_is_never_lowered():
    reactions = File("loads.csv", b"id,load,joint_tension\nC1,200,120\nC2,200,120\nC3,200,\n")
    rows = (SMALL | {"joint_tension": typed} for typed in ("45 kip", 50, 50))
    given = read_input(job_of(*rows), loads=reactions)
    assert [spec.joint_tension for spec in given.connections] == approx([200.17, 120, 50], abs=0.01)


def test_a_real_scia_export():
    export = external("reference/scia_saf_results.xlsx")
    with pytest.raises(InputError, match="for serviceability: Combi1, Combi2"):
        loads_from(export)
    rows, notes = loads_from(export, "100*LC1")
    # Own weight is 0.301 kN/m. The analysis holds the ends of B13, and gives them 0.553 and 0.651 kN.
    assert [rows[name]["load"] for name in ("B14-A", "B13-A", "B13-B")] == approx([60.2, 60.2, 65.1], abs=0.05)
    assert ("B9-A" in rows, "10 columns" in notes) == (False, True)


def test_a_table_of_forces_has_limits_of_its_own(tmp_path, monkeypatch):
    rows = [row for i in range(12_000) for row in uniform(100 / 3, 6, [k * 0.6 for k in range(11)], frame=f"B{i:0110}")]
    (path := tmp_path / "f.csv").write_bytes(
        sap_table().data + "".join(f"\n{','.join(map(str, r))}" for r in rows).encode()
    )
    assert (len(rows), path.stat().st_size > 20_000_000) == (132_000, True)
    assert set(loads_only(path)) == {100}
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        reading.read_analysis(File("f.csv", b"1\n" * 1_200_000, None, reading.LIMITS))
    monkeypatch.setattr(reading, "MOST_ROWS", 1)
    with pytest.raises(InputError, match="more than the limit"):
        reading.read_analysis(sap_table(*rows[:2]))
