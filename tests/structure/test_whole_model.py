"""All of the models count: every file that is given, and every beam end that has no row."""

import json

import pytest
from hosts import Host, checked, clashes, conditions, loaded, reasons, scanned, simple, with_walls
from ifcopenshell.api import georeference
from support import CASES, pdf_text, run

import bsfgeom

BARS, FRAME = (CASES / "models" / f"two_models_{name}.ifc" for name in ("bars", "frame"))


@pytest.mark.parametrize("order", [1, -1])
def test_the_bar_of_a_second_model_is_an_obstacle(tmp_path, order):
    assert run("scan", FRAME, "-o", tmp_path / "joints.csv").returncode == 0
    (tmp_path / "joints.toml").write_text("[defaults]\nload = 150\n")
    first, second = [BARS, FRAME][::order]
    done = run("check", tmp_path / "joints.csv", "--model", first, "--model", second, "--json")
    start, end = json.loads(done.stdout)["connections"]
    assert (done.returncode, "IfcReinforcingBar 'vertical'" in start["reason"], end["ok"]) == (1, True, True)


def on_the_map(host, east):
    georeference.add_georeferencing(host.file)
    georeference.edit_georeferencing(host.file, {"Eastings": east, "Northings": 0.0}, {"Name": "EPSG:25832"})
    return host


def test_a_model_in_other_units_at_another_origin_is_met_on_the_map(tmp_path):
    frame = on_the_map(simple(unit="m")[0], 500.0).save(tmp_path / "frame.ifc")
    links = Host(schema="IFC2X3", unit="ft", origin=(500e3, 0, 0))
    for x in (390, 720):
        links.bar("Link", [(x, -140, 2490), (x, -140, 2965), (x, 140, 2965), (x, 140, 2490)], 10)
    other = links.save(tmp_path / "links.ifc")
    for name, models, clashing in (("alone", frame, True), ("both", [frame, other], False)):
        assert bsfgeom.build(loaded(frame, 100), tmp_path / name, model=models, only=["ifc"]).ok
        assert bool(clashes(tmp_path / name / "model.ifc", other).clashes) == clashing


def test_bars_that_two_models_hold_count_once_and_a_copy_of_the_concrete_is_no_obstacle(tmp_path):
    paths = []
    for name in ("frame", "copy"):
        host, _ = simple()
        host.wall_under(4000, 0, 2450)
        for y in (-120, 120):
            host.bar("Main", [(245, y, 2504), (5190, y, 2504)], 25)
        paths.append(host.save(tmp_path / f"{name}.ifc"))
    result = bsfgeom.check(loaded(paths[0], span=3800), model=paths).to_dict()
    assert (result["ok"], result["connections"][0]["inputs"]["main_bars"]) == (True, "2x25")
    assert sum("its beam is in copy.ifc" in end["reason"] for end in result["ends_without_row"]) == 2


def test_a_model_that_lies_elsewhere_is_told(tmp_path):
    far = Host(origin=(5e6, 0, 0))
    far.bar("Far", [(0, 0, 0), (900, 0, 0)], 10)
    result = bsfgeom.check(loaded(FRAME), model=[FRAME, far.save(tmp_path / "far.ifc")])
    assert "do not meet" in " ".join(result.warnings)


def incomplete(result):
    named = ((c["id"], condition["name"]) for c in result["connections"] for condition in c["conditions"])
    return [(row, name) for row, name in named if name.endswith("incomplete")]


def two_bays(path, *, added):
    host = Host()
    for i in range(3):
        host.column(5000 * i, 0, 500, 500, 7000).GlobalId = f"{i:022}"
    for name, x, level in [("B1", 270, 3000), ("B9", 270, 6000), *([("B2", 5270, 3000)] if added else [])]:
        host.beam(name, (x, 0, level), 4460).GlobalId = f"{name:0>22}"
    return host.save(path)


def test_a_bay_that_is_added_is_in_the_summary_the_report_and_the_json(tmp_path):
    assert run("scan", two_bays(tmp_path / "a.ifc", added=False), "-o", tmp_path / "joints.csv").returncode == 0
    (tmp_path / "joints.toml").write_text("[defaults]\nload = 150\n")
    whole = run("check", "joints.csv", "--model", "a.ifc", cwd=tmp_path)
    assert whole.stdout.splitlines()[-1].startswith("All 4 connections pass")

    model = two_bays(tmp_path / "b.ifc", added=True)
    done = run("build", "joints.csv", "--model", model, "-o", "out", "--only", "report,html", cwd=tmp_path)
    assert "All 4" not in done.stdout
    assert "The model has 2 more beam ends with no row" in done.stdout.splitlines()[-1]
    page = (tmp_path / "out" / "index.html").read_text("utf-8")
    for text in (done.stdout, " ".join(pdf_text(tmp_path / "out" / "report.pdf").split()), page):
        assert "2 beam ends (B2-A, B2-B): A joint is there" in text
    result = json.loads((tmp_path / "out" / "result.json").read_text())
    assert [(e["id"], e["beam_end"], e["support_guid"], e["joint"]) for e in result["ends_without_row"]] == [
        ("B2-A", "start", f"{1:022}", True),
        ("B2-B", "end", f"{2:022}", True),
    ]
    assert incomplete(result) == [("B1-B", "node incomplete")]


def test_a_row_that_is_removed_or_no_longer_matches_leaves_its_beam_and_its_node_incomplete(tmp_path):
    path = two_bays(tmp_path / "host.ifc", added=True)
    rows = {row["id"]: row for row in loaded(path, 150)["connection"]}
    changed = rows.pop("B2-A") | {"beam_top_level": 3100}
    for extra, without_row in (([], ["B2-A"]), ([changed], [])):
        result = bsfgeom.check({"connection": [*rows.values(), *extra]}, model=path).to_dict()
        assert incomplete(result) == [("B1-B", "node incomplete"), ("B2-B", "beam incomplete")]
        assert [end["id"] for end in result["ends_without_row"]] == without_row


def test_a_box_that_is_missing_from_a_beams_side_leaves_that_beam_incomplete(tmp_path):
    host = Host()
    host.column(0, 0, 600, 700)
    host.beam("Main", (320, 0, 3000), 8000, 0, 600, 800)
    for name, x in (("S1", 3500), ("S2", 6000)):
        host.beam(name, (x, 320, 2980), 3000, 90)
    path = host.save(tmp_path / "host.ifc")
    rows = [row | {"load": 150} for row in scanned(path).rows if row["id"] != "S2-A"]
    result = bsfgeom.check({"connection": rows}, model=with_walls(path, tmp_path))
    assert reasons(result) == ["", ""]
    assert incomplete(result.to_dict()) == [("Main-A", "beam incomplete"), ("S1-A", "support incomplete")]


def one_joint():
    host = Host()
    host.column(0, 0)
    host.wall_under(4630, 0, 2450)
    return host, host.beam("B1", (220, 0, 3000), 4560)


def test_a_part_with_its_beams_global_id_is_still_an_obstacle(tmp_path):
    host, beam = one_joint()
    host.block("IfcDiscreteAccessory", "Embed", (230, -100, 2470), (300, 200, 500)).GlobalId = beam.GlobalId
    (connection,) = checked(host.save(tmp_path / "host.ifc"))
    assert "'Embed'" in connection["reason"]


def test_a_bar_with_the_global_id_of_one_in_another_model_is_still_an_obstacle(tmp_path):
    (host, _), other = one_joint(), Host()
    far = host.bar("Far", [(3000, -150, 2700), (3000, 150, 2700)], 10)
    other.bar("Through", [(300, 0, 2470), (300, 0, 2980)], 25).GlobalId = far.GlobalId
    models = [host.save(tmp_path / "host.ifc"), other.save(tmp_path / "other.ifc")]
    result = bsfgeom.check(loaded(models[0]), model=models)
    assert "'Through'" in reasons(result)[0]
    assert any("same GlobalId in another place" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("width", "height", "elsewhere", "is_open"),
    [(250, 1600, False, True), (130, 500, False, True), (350, 550, True, True), (200, 2900, False, False)],
    ids=["spandrel", "narrow beam", "in another model", "wall"],
)
def test_any_beam_behind_the_column_leaves_the_node_incomplete(tmp_path, width, height, elsewhere, is_open):
    (host, _), other = one_joint(), Host()
    (other if elsewhere else host).beam("B2", (-220, 0, 3000), 4000, heading=180, width=width, height=height)
    models = [host.save(tmp_path / "host.ifc"), other.save(tmp_path / "other.ifc")]
    result = bsfgeom.check(loaded(models[0]), model=models).to_dict()
    at_the_column = [end for end in result["ends_without_row"] if end["support_guid"]]
    assert (len(at_the_column), "node incomplete" in conditions(result["connections"][0])) == (is_open, is_open)
