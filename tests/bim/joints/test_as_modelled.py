"""Models as engineers draw them: with no joint gaps, with ledges, and with whatever else is in the way."""

import json
import subprocess
import sys
from collections import Counter

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import pytest
from hosts import Host, clashes, loaded, reasons, scanned, simple, with_walls
from pytest import approx
from support import CASES, audit, external, pdf_text, run

import bsfgeom


def checked(path, load=150, model=None, **changes):
    return bsfgeom.check(loaded(path, load, **changes), model=model or path).to_dict()["connections"]


def conditions(connection):
    return {condition["name"]: condition for condition in connection["conditions"]}


def drawn_to(x, **options):
    """A beam from x to the centre of a second column. The first column's face is at 200."""
    host = Host(**options)
    host.column(0, 0)
    host.column(4400, 0)
    return host, host.beam("B1", (x, 0, 3000), 4400 - x)


@pytest.mark.parametrize(
    ("x", "gap", "cut"), [(225, 25, 0), (210, 10, 0), (203, 20, 17), (200, 20, 20), (0, 20, 220), (-200, 20, 420)]
)
def test_an_end_is_a_row_wherever_it_stops(tmp_path, x, gap, cut):
    start, end = scanned(drawn_to(x)[0].save(tmp_path / "host.ifc")).rows
    assert [(row["id"], row["gap"], row["cut_back"]) for row in (start, end)] == [("B1-A", gap, cut), ("B1-B", 20, 220)]
    assert (start["span"], start["column_face"], end["column_face"]) == (4000 + 2 * 60, 1, 3)


def volume(element):
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
    return ifcopenshell.util.shape.get_volume(shape.geometry) * 1e9


@pytest.mark.parametrize("options", [{"schema": "IFC4"}, {"schema": "IFC2X3", "unit": "m", "rotation": 30}])
def test_a_merge_cuts_the_hosts_members_and_keeps_their_lines(tmp_path, options):
    path = drawn_to(0, **options)[0].save(tmp_path / "host.ifc")
    result = bsfgeom.build(loaded(path), tmp_path / "a", model=path, merge=True, only=["ifc", "drawings"])
    assert [(c["cut_back"], c["beam_length"]) for c in result.to_dict()["connections"]] == [(220, 3960)] * 2
    assert "The beam is 3960 mm long" in " ".join(pdf_text(tmp_path / "a" / "drawings" / "T1.pdf").split())
    merged = tmp_path / "a" / "model.ifc"
    assert merged.read_bytes().startswith(path.read_bytes().rpartition(b"ENDSEC")[0])
    model = ifcopenshell.open(merged)
    # BSF225's boxes over their sheet: 517 × 34 × 202 in the beam, and 82 × 39 × 217 in the column.
    assert volume(model.by_type("IfcBeam")[0]) == approx(3960 * 350 * 550 - 2 * 517 * 34 * 202)
    assert volume(model.by_type("IfcColumn")[0]) == approx(400 * 450 * 3300 - 82 * 39 * 217)
    assert options.get("unit") or audit(merged) == ""
    assert bsfgeom.build(loaded(merged), tmp_path / "b", model=merged, merge=True, only=["ifc"]).ok
    assert (tmp_path / "b" / "model.ifc").read_bytes() == merged.read_bytes()


def test_the_user_changes_the_gap_and_the_cut_follows(tmp_path):
    path = drawn_to(0)[0].save(tmp_path / "host.ifc")
    assert [(c["cut_back"], c["beam_length"], c["inputs"]["gap"]) for c in checked(path, gap=25)] == [
        (225, 3950, 25)
    ] * 2
    assert "takes a cut_back of 220, not 100" in checked(path, cut_back=100)[0]["reason"]
    apart = simple()[0].save(tmp_path / "apart.ifc")
    assert "never made longer" in checked(apart, gap=12)[0]["reason"]


def test_bars_that_cross_the_new_joint_are_to_be_stopped_short(tmp_path):
    host, _ = drawn_to(0)
    for y in (-120, 120):
        host.bar("Main", [(20, y, 2800), (20, y, 2504), (4380, y, 2504)], 25)
    host.bar("Top", [(-1500, 0, 2955), (100, 0, 2955), (4380, 0, 2955)], 8)
    host.bar("Link", [(150, -139, 2490), (150, -139, 2960), (150, 139, 2960), (150, 139, 2490)], 10)
    start, end = checked(host.save(tmp_path / "host.ifc"))
    assert (start["reason"], start["inputs"]["main_bars"]) == ("", "2x25")
    assert [conditions(c)["bars to stop short"]["value"] for c in (start, end)] == [4, 3]


def test_our_links_keep_their_distance_from_the_hosts(tmp_path):
    host, _ = simple()
    for x in (390, 720):
        host.bar("Link", [(x, -140, 2490), (x, -140, 2965), (x, 140, 2965), (x, 140, 2490)], 10)
    path = host.save(tmp_path / "host.ifc")
    assert reasons(bsfgeom.build(loaded(path, 100), tmp_path / "out", model=path, only=["ifc"])) == [""]
    near = clashes(tmp_path / "out" / "model.ifc", path, clearance=15).clashes
    assert not [clash for clash in near if any(f"'P{n}'" in " ".join(clash.names) for n in "126")]
    assert clashes(tmp_path / "out" / "model.ifc", path, clearance=60).clashes


def test_a_beam_that_carries_another_gets_no_span(tmp_path):
    host, _ = drawn_to(200)
    host.beam("Side", (2000, 175, 3000), 3000, 90)
    assert [(row["id"], "span" in row) for row in scanned(host.save(tmp_path / "host.ifc")).rows] == [
        ("B1-A", False),
        ("B1-B", False),
        ("Side-A", False),
    ]


def test_ids_are_short_and_those_of_old_tables_work(tmp_path):
    host, _ = simple()
    host.column(0, 3000)
    host.beam("B1", (220, 3000, 3000), 5000)
    host.wall_under(5070, 3000, 2450)
    path = host.save(tmp_path / "host.ifc")
    rows = scanned(path).rows
    assert len({row["id"] for row in rows}) == 2
    assert max(len(row["id"]) for row in rows) == len("B-XXXX-A")
    new = ("cut_back", "beam_mark", "column_mark", "column_face")
    old = [
        {k: v for k, v in row.items() if k not in new} | {"id": f"B1-0a1b2c3{i}-start", "load": 150}
        for i, row in enumerate(rows)
    ]
    assert bsfgeom.check({"connection": old}, model=path).ok


def test_a_column_wins_over_a_beam_that_runs_through_it(tmp_path):
    (found,) = checked(CASES / "wrong_support.ifc", model=with_walls(CASES / "wrong_support.ifc", tmp_path))
    assert (found["kind"], found["inputs"]["gap"], conditions(found)["crossing beam"]["value"]) == (
        "beam-column",
        25,
        10,
    )


def test_the_reasons_for_passing_over_are_true():
    found = scanned(CASES / "wrong_reasons.ifc")
    assert [row["id"] for row in found.rows] == ["through-A", "low-A"]
    why = Counter((item["name"], item["reason"]) for item in found.passed_over)
    assert [why[name, "resting on top of its support"] for name in ("ontop-a", "ontop-b")] == [1, 1]
    assert why["bent", "not straight"] == 2


def test_glass_is_no_cast_in_part(tmp_path):
    (found,) = checked(CASES / "glass_pane.ifc", model=with_walls(CASES / "glass_pane.ifc", tmp_path))
    assert found["ok"]
    assert "Glazing cuts the beam" in " ".join(found["warnings"])
    assert clashes(CASES / "glass_pane.ifc").parts == 0


def test_assumed_bars_are_called_so_and_the_remedy_is_the_greatest_offset():
    (found,) = checked(CASES / "flush_beam.ifc", 100)
    assert "the assumed column bars" in found["reason"]
    assert "or with column_offset = -180" in found["reason"]
    row = {key: found["inputs"][key] for key in ("load", "beam_width", "beam_height", "column_width", "column_depth")}
    job = {"connection": [row | {"id": str(offset), "column_offset": offset} for offset in (-180, -190)]}
    assert [c["ok"] for c in bsfgeom.check(job).to_dict()["connections"]] == [True, False]


def test_a_corbel_is_noted():
    assert "a seat or a corbel" in " ".join(scanned(CASES / "corbel.ifc").warnings)
    assert "a seat or a corbel" in " ".join(checked(CASES / "corbel.ifc")[0]["warnings"])


def test_remedies_name_a_level_a_class_and_a_gap(tmp_path):
    host = Host()
    host.beam("Carrier", (0, -3000, 2800), 6000, 90, 500, 800)
    host.beam("High", (270, 0, 3000), 3000)
    host.column(0, 9000)
    host.beam("Weak", (250, 9000, 3000), 3000, material="Concrete C25/30")
    high, weak = checked(host.save(tmp_path / "host.ifc"))
    assert "support_rise = -" in high["reason"]
    assert all(words in weak["reason"] for words in ("concrete = C35/45", "gap = 20"))


@pytest.mark.parametrize("options", [["--ends", "centre"], ["--ends", "touch"], ["--steel", "--turn", "20"]])
def test_the_made_frame_passes_at_every_end(tmp_path, options):
    path = tmp_path / "frame.ifc"
    subprocess.run([sys.executable, external("tools/make_frame.py"), path, *options], check=True)
    rows = [row | {"load": {"I": 360, "L": 220, "R": 160}[row["id"][0]]} for row in scanned(path).rows]
    assert Counter(row.get("ledges") for row in rows) == {None: 12, "both": 4, "left": 4, "right": 4}
    result = bsfgeom.build({"connection": rows}, tmp_path / "out", model=path, only=["ifc"])
    assert reasons(result) == [""] * 24
    strands = {c["inputs"].get("strands") for c in result.to_dict()["connections"]}
    assert strands == ({None, "8x12.7@55", "10x12.7@55"} if "--steel" in options else {None})
    overlay = tmp_path / "out" / "model.ifc"
    assert clashes(overlay).clashes == clashes(overlay, path).clashes == []


def test_the_ten_storey_frame(tmp_path):
    path = external("models/revit2017_10storey.ifc")
    result = bsfgeom.build(loaded(path, 120), tmp_path, model=path, only=["ifc"])  # its small beams take no more
    assert reasons(result) == [""] * 558
    assert any("Coupling nut" in article["name"] for article in result.to_dict()["order"])
    assert clashes(tmp_path / "model.ifc").clashes == []


def test_the_school_fails_truly_and_each_cause_is_told_once(tmp_path):
    path, table = external("models/revit2017_school.ifc"), tmp_path / "joints.csv"
    rows = json.loads(run("scan", path, "-o", table, "--json").stdout)["joints"]
    assert Counter((row["kind"], row["beam_width"], row["beam_height"]) for row in rows) == {
        ("beam-column", 200, 700): 117,
        ("beam-beam", 200, 700): 87,
    }
    (tmp_path / "joints.toml").write_text('[defaults]\nload = 80\nmidspan = "by others"\n')
    told = [line for line in run("check", table, "--model", path).stdout.splitlines() if line.startswith("FAILS")]
    assert [line.split(" (")[0] for line in told] == ["FAILS 87 connections", "FAILS 81 connections"]
    assert "passes with support_width = 250" in told[0]


def test_scan_says_that_a_section_is_too_small_for_any_unit():
    found = scanned(external("models/tekla_precast_frame.ifc"))
    assert Counter((row["ledges"] == "both", row["ledge_width"], row["cut_back"]) for row in found.rows) == {
        (True, 100, 220): 24,
        (False, 200, 220): 12,
    }
    assert [words for words in found.warnings if words.startswith("36 beam ends") and "300×360 is too small" in words]
