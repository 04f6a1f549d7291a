"""Finding joints in a host model, and placing connections there."""

import csv
import json
import zipfile
from collections import Counter

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import openpyxl
import pytest
from hosts import Host, loaded, reasons, scanned, simple, with_walls
from ifcopenshell.util.element import get_container
from ifcopenshell.util.unit import calculate_unit_scale
from pytest import approx
from support import audit, external, run

import bsfgeom
from bsfgeom import InputError
from bsfgeom.bim.reading.source import Source


def add_cage(host):
    """Main and top bars, and links just where ours would go."""
    for y, z, diameter in ((-120, 2504, 25), (120, 2504, 25), (-124, 2949, 16), (124, 2949, 16)):
        host.bar("Long bar", [(245, y, z), (5190, y, z)], diameter)
    for x in (455, 760):
        host.bar("Link leg", [(x, -139, 2520), (x, -139, 2930)], 10)
    host.bar("Column tie", [(-160, 0, 2640), (-160, 200, 2640)], 10)


def knife(path, host):
    """Its extents in the host's own axes."""
    model, settings = ifcopenshell.open(path), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(
        settings, next(e for e in model.by_type("IfcDiscreteAccessory") if e.Name == "Knife")
    )
    points = (np.reshape(shape.geometry.verts, (-1, 3)) * 1000 - host.world[:3, 3]) @ host.world[:3, :3]
    return [*points.min(axis=0), *points.max(axis=0)]


@pytest.mark.parametrize(
    "options",
    [
        {"schema": "IFC4", "unit": "mm"},
        {"schema": "IFC2X3", "unit": "ft", "rotation": 33.3, "origin": (4e6, -7e6, 9e4)},
        {"schema": "IFC4X3", "unit": "m", "rotation": -141, "origin": (6e8, 6.6e9, 2e4)},
    ],
    ids=lambda options: options["schema"],
)
def test_placed_right_and_clear_of_a_cage(tmp_path, options):
    host, _ = simple(**options)
    host.wall_under(4000, 0, 2450)
    add_cage(host)
    path = host.save(tmp_path / "host.ifc")
    before, (row,) = path.read_bytes(), scanned(path).rows
    measured = {
        "beam_width": 350,
        "beam_height": 550,
        "gap": 20,
        "column_width": 450,
        "column_depth": 400,
        "column_offset": 30,
    }
    assert {key: row[key] for key in measured} == measured
    for name, merge in (("overlay", False), ("merged", True)):
        result = bsfgeom.build(loaded(path, span=3800), tmp_path / name, model=path, merge=merge, only=["ifc"])
        assert reasons(result) == [""]
        assert knife(tmp_path / name / "model.ifc", host) == approx([120, -10, 2705, 630, 10, 2900], abs=0.5)
    assert result.to_dict()["connections"][0]["inputs"]["main_bars"] == "2x25"
    overlay = ifcopenshell.open(tmp_path / "overlay" / "model.ifc")
    assert (overlay.schema, calculate_unit_scale(overlay)) == (host.file.schema, calculate_unit_scale(host.file))
    assert not overlay.by_type("IfcBeam")
    assert {get_container(a).GlobalId for a in overlay.by_type("IfcElementAssembly")} == {host.storey.GlobalId}
    assert run("clash", tmp_path / "overlay" / "model.ifc", path).returncode == 0
    assert path.read_bytes() == before
    # The judge works in world coordinates, where a site 6,600 km out is beyond its meshes' precision.
    assert options["unit"] == "m" or audit(tmp_path / "merged" / "model.ifc") == ""


def test_a_models_bars_that_fall_short_fail(tmp_path):
    host, _ = simple()
    add_cage(host)
    path = host.save(tmp_path / "host.ifc")
    assert "has 426.8 kN. That is" in reasons(bsfgeom.check(loaded(path), model=path))[0]  # 2 × 491 × 435


def test_the_cage_is_really_in_the_way(tmp_path):
    host, _ = simple()
    bare = host.save(tmp_path / "bare.ifc")
    add_cage(host)
    bsfgeom.build(loaded(bare), tmp_path / "out", model=bare, only=["ifc"])
    assert run("clash", tmp_path / "out" / "model.ifc", host.save(tmp_path / "caged.ifc")).returncode == 1


def test_merging_again_replaces_ours(tmp_path):
    path = simple(schema="IFC2X3")[0].save(tmp_path / "host.ifc")
    bsfgeom.build(loaded(path), tmp_path / "a", model=path, merge=True, only=["ifc"])
    first = tmp_path / "a" / "model.ifc"
    assert first.read_bytes().startswith(path.read_bytes().rpartition(b"ENDSEC")[0])
    assert bsfgeom.build(loaded(first), tmp_path / "b", model=first, merge=True, only=["ifc"]).ok
    assert (tmp_path / "b" / "model.ifc").read_bytes() == first.read_bytes()
    with pytest.raises(InputError, match="this build reads it"):
        bsfgeom.build(loaded(first), tmp_path / "a", model=first, merge=True)


def test_neighbours_on_one_column_and_a_beam_on_a_beam_keep_clear(tmp_path):
    host = Host()
    host.column(0, 0, 600, 600)
    for name, start, heading in (("East", (320, 0), 0), ("West", (-320, 0), 180), ("North", (0, 320), 90)):
        host.beam(name, (*start, 3000), 6000, heading, *((600, 800) if name == "East" else ()))
    host.beam("Side", (4000, 325, 2980), 3000, 90)
    path = host.save(tmp_path / "host.ifc")
    found = scanned(path)
    side = next(row for row in found.rows if row["kind"] == "beam-beam")
    assert [side[key] for key in ("gap", "support_width", "support_height", "support_rise")] == [25, 600, 800, 20]
    assert [(a[:4], b[:4], depth) for a, b, depth in found.shared] == [("East", "West", 600)]
    models = with_walls(path, tmp_path)
    assert reasons(bsfgeom.build(loaded(path), tmp_path / "out", model=models, only=["ifc", "drawings"])) == [""] * 4
    assert audit(tmp_path / "out" / "model.ifc") == ""


def test_what_cannot_be_cleared_or_lies_outside_the_concrete_fails(tmp_path):
    host, beam = simple()
    host.opening(beam, (800, -200, 2440), (150, 400, 150))
    path = host.save(tmp_path / "notched.ifc")
    host, _ = simple()
    host.block("IfcDiscreteAccessory", "Drain", (400, -40, 2450), (80, 80, 550))
    other = host.save(tmp_path / "drained.ifc")
    host, _ = simple()
    host.opening(host.file.by_type("IfcBeam")[0], (1100, -200, 2440), (100, 400, 150))
    past_the_zone = host.save(tmp_path / "hole.ifc")
    assert (
        "In the way: the model's IfcDiscreteAccessory 'Drain'" in reasons(bsfgeom.check(loaded(other), model=other))[0]
    )
    assert "outside the model's concrete" in reasons(bsfgeom.check(loaded(path), model=path))[0]
    assert "P3a" in reasons(bsfgeom.check(loaded(past_the_zone), model=past_the_zone))[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"beam_height": 600}, "beam_height is 550, not 600"),
        ({"beam_guid": "0" * 22}, "not in the model"),
        ({"beam_end": "end"}, "no concrete column"),
        ({"quantity": 2}, "quantity of 1"),
    ],
)
def test_a_row_that_no_longer_matches_is_reported(tmp_path, changes, words):
    path = simple()[0].save(tmp_path / "host.ifc")
    result = bsfgeom.build(loaded(path, **changes), tmp_path / "out", model=path, only=["ifc", "report", "html"])
    assert words in reasons(result)[0]


def test_scan_says_why_it_passes_an_end_over(tmp_path):
    host = Host()
    tee = [(-100, -550), (100, -550), (100, -150), (200, -150), (200, 0), (-200, 0), (-200, -150), (-100, -150)]
    cases = {
        "steel": {"material": "S355"},
        "skew": {"heading": 1},
        "sloping": {"slope": 2},
        "not rectangular": {"outline": tee},
        "too small": {"height": 100},
    }
    for i, (name, options) in enumerate(cases.items()):
        host.column(0, 3000 * i)
        host.beam(name, (220, 3000 * i, 3000), 2000, **options)
    host.column(0, -3000)
    host.beam("resting on top", (-100, -3000, 3860), 2000)
    found = scanned(host.save(tmp_path / "host.ifc"))
    starts = [item for item in found.passed_over if item["beam_end"] == "start"]
    assert (found.rows, len(starts)) == ([], 6)
    assert all(item["name"] in item["reason"] for item in starts)


def test_the_scanned_workbook_needs_only_its_loads(tmp_path):
    host, _ = simple()
    host.column(5440, 0)
    with zipfile.ZipFile(tmp_path / "host.ifczip", "w") as archive:
        archive.write(host.save(tmp_path / "host.ifc"), "host.ifc")
    assert run("scan", "host.ifczip", "-o", "joints.xlsx", cwd=tmp_path).returncode == 0
    assert "row 2, column C (load [kN]): is missing" in run("check", "joints.xlsx", cwd=tmp_path).stderr
    book = openpyxl.load_workbook(tmp_path / "joints.xlsx")
    book.active["C2"] = book.active["C3"] = 200
    book.save(tmp_path / "joints.xlsx")
    assert (
        run("build", "joints.xlsx", "--model", "host.ifczip", "--merge", "--only", "ifc", cwd=tmp_path).returncode == 0
    )
    assert run("scan", "host.ifc", "-o", "joints.xlsx", cwd=tmp_path).returncode == 2


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data[: len(data) // 2], "truncated"),
        (lambda _: b"%PDF-1.4", "not an IFC file"),
        (lambda data: data.replace(b"'IFC4'", b"'IFC9'"), "cannot be read as IFC"),
    ],
)
def test_a_damaged_model_is_refused(tmp_path, damage, words):
    path = simple()[0].save(tmp_path / "host.ifc")
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=words):
        Source.open(path)


def test_an_oversized_model_is_refused_unread(tmp_path):
    with (tmp_path / "huge.ifc").open("wb") as stream:
        stream.truncate(500_000_001)
    with pytest.raises(InputError, match="limit of 500 MB"):
        Source.open(tmp_path / "huge.ifc")


def test_the_tekla_frame(tmp_path):
    model, table = external("models/tekla2019_mini_project.ifc"), tmp_path / "joints.csv"
    found = json.loads(run("scan", model, "-o", table, "--json").stdout)
    listed = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert Counter(row["cut_back"] for row in listed) == {"0": 12, "20": 24}  # ground beams touch their footings
    rows = [{key: value for key, value in row.items() if value} for row in listed if row["cut_back"] == "0"]
    assert {(r["kind"], r["beam_width"], r["beam_height"], r["gap"], r["column_offset"].lstrip("-")) for r in rows} == {
        ("beam-column", "300", "450", "15", "50")
    }
    assert Counter(row["column_depth"] for row in rows) == {"150": 3, "200": 8, "300": 1}
    assert [pair["depth"] for pair in found["shared"] if pair["depth"] < 800] == [200] * 3
    assert [item["reason"] for item in found["passed_over"] if item["name"] == "BALK"] == [
        "resting on top of its support"
    ] * 12
    told = reasons(bsfgeom.check({"connection": [row | {"load": 150} for row in rows]}, model=model))
    # One beam has a dowel's duct where the box would be, and five columns have a drain there.
    causes = {
        "too shallow for two column boxes": 6,
        "Column depth: needs 182 mm, has 150 mm": 3,
        "AFLOOP 110": 8,
        "in an opening": 1,
    }
    assert {words: sum(words in reason for reason in told) for words in causes} == causes


def test_steel_beams_give_no_joint():
    found = scanned(external("models/revit2021_example.ifc"))
    assert (found.rows, {item["reason"] for item in found.passed_over}) == ([], {"steel"})


def test_columns_on_a_grid_are_read_where_they_stand():
    path = external("models/bsi_grid_placement_ifc4.ifc")
    source = Source.open(path)
    places = np.array([source.matrix(column.ObjectPlacement)[:2, 3] for column in source.elements("IfcColumn")])
    assert scanned(path).unread == []
    assert [len(np.unique(places[:, axis].round())) for axis in (0, 1)] == [5, 5]


def test_a_recess_for_the_box_does_not_hide_the_joint(tmp_path):
    host, _ = simple()
    host.opening(host.file.by_type("IfcColumn")[0], (60, -35, 2680), (150, 70, 280))
    (row,) = scanned(host.save(tmp_path / "host.ifc")).rows
    assert (row["gap"], row["column_depth"]) == (20, 400)


def test_an_earlier_ifc4x3_with_raw_latin_1_letters(tmp_path):
    path = simple(schema="IFC4X3")[0].save(tmp_path / "host.ifc")
    path.write_bytes(path.read_bytes().replace(b"IFC4X3_ADD2", b"IFC4X3").replace(b"'Host'", b"'H\xf8st'"))
    assert bsfgeom.build(loaded(path), tmp_path / "out", model=path, only=["ifc"]).ok
    overlay = Source.open(tmp_path / "out" / "model.ifc")
    assert overlay.project.Name == "Høst"
