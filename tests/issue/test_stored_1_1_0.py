"""What users stored with release 1.1.0 still opens whole, and no connection is exempt.

That release wrote tests/stored/release_1_1_0, which is never regenerated:

    bsfgeom scan frame.ifc -o joints.xlsx        (the project's name and the strands were then typed in)
    bsfgeom loads forces.csv -o reactions.csv    (and -o reactions.xlsx)
    bsfgeom build joints.xlsx --model frame.ifc --loads reactions.csv -o frame --only ifc,bvbs
    bsfgeom build typed.toml -o typed --only bvbs    (as revision A with a quantity of 3, and then as it stands)
    bsfgeom build every_kind.toml -o every_kind --only bvbs    (and twins.toml and equal_ends.toml likewise)

The output folders are zipped, since their ledgers hold a digest of each file's bytes.
"""

import csv
import json
import zipfile

import ifcopenshell
import pytest
from support import ROOT, WALL, job_of, key_paths, run

import bsfgeom
from bsfgeom.design import beam_column
from bsfgeom.detailing.column import corner_ties, pockets

STORED = ROOT / "tests" / "stored" / "release_1_1_0"
NOTHING = {"new": [], "changed": [], "withdrawn": []}


@pytest.fixture(autouse=True)
def columns_as_they_were(monkeypatch):
    """That release knew neither the ties C3 nor flat casting. Those give most columns new steel, and so new types."""
    for module in (corner_ties, pockets):
        monkeypatch.setattr(module, "gaps", lambda layout: [])
    monkeypatch.setattr(beam_column, "_good_lying_flat", lambda depths: True)


def unpacked(name, folder):
    with zipfile.ZipFile(STORED / f"{name}_folder.zip") as archive:
        archive.extractall(folder)
    return json.loads((folder / "result.json").read_text())


def as_cast(result):
    """All that the factory works from, for each connection."""
    keys = ("id", "ok", "unit", "quantity", "bars", "parts", "node", "placement", "cut_back")
    return [{key: each.get(key) for key in keys} | {"inputs": old_inputs(each)} for each in result["connections"]]


def old_inputs(connection):
    later = ("midspan", "ledge_restraint", "column_cast")
    return {key: value for key, value in connection["inputs"].items() if key not in later}


def types(result):
    return {connection["id"]: connection["type"] for connection in result["connections"]}


def moved_up(bar, rise):
    segments = [
        {kind: [[x, y, round(z + rise, 3)] for x, y, z in points] for kind, points in segment.items()}
        for segment in bar["segments"]
    ]
    return bar | {"segments": segments}


def global_ids(path):
    return {element.GlobalId: element.Name for element in ifcopenshell.open(path).by_type("IfcProduct")}


@pytest.mark.parametrize("reactions", ["reactions.csv", "reactions.xlsx"])
def test_a_folder_with_a_model_keeps_its_types_marks_bars_and_global_ids(tmp_path, reactions):
    before = unpacked("frame", tmp_path)
    assert "standardising" in before
    assert all("node" in connection for connection in before["connections"])
    elements = global_ids(tmp_path / "model.ifc")
    bars = json.loads((tmp_path / "bars.json").read_text())["bars"]
    machine_file = (tmp_path / "bars.abs").read_bytes()

    built = bsfgeom.build(
        STORED / "joints.xlsx", tmp_path, model=STORED / "frame.ifc", loads=STORED / reactions, only=["ifc", "bvbs"]
    )

    after = built.to_dict()
    assert key_paths(before) <= key_paths(after)
    assert as_cast(after) == as_cast(before)
    assert (tmp_path / "bars.abs").read_bytes() == machine_file
    assert global_ids(tmp_path / "model.ifc") == elements
    # One correction reaches this frame. Where a BSF225 shares a node with a BSF450, its first link C1 lay 110 mm
    # under its base plate. Those links now lie 10 mm higher, and the two connections that hold them get a new type.
    leads = ("IT1.0.1-A", "IT1.0.1-B")
    raised = [moved_up(bar, 10) if bar["connection"] in leads and bar["mark"] == "C1" else bar for bar in bars]
    assert json.loads((tmp_path / "bars.json").read_text())["bars"] == raised
    assert types(after) == types(before) | dict.fromkeys(leads, "T6")
    assert after["changes"]["types"]["withdrawn"] == [types(before)[leads[0]]]
    assert after["changes"]["marks"] == NOTHING


def test_a_revised_folder_of_typed_rows_keeps_its_revisions(tmp_path):
    before = unpacked("typed", tmp_path)
    assert {kind["revision"] for kind in before["types"]} == {"A", "B"}

    settings = {"project": {"revision": "C"}}
    after = bsfgeom.build(STORED / "typed.toml", tmp_path, only=["bvbs"], settings=settings).to_dict()

    assert key_paths(before) <= key_paths(after)
    assert as_cast(after) == as_cast(before)
    assert (types(after), after["types"]) == (types(before), before["types"])
    assert list(after["changes"].values()) == [NOTHING] * 3


def rebuilt(name, folder, **options):
    return bsfgeom.build(STORED / f"{name}.toml", folder, only=["bvbs"], **options).to_dict()


def test_every_kind_of_type_is_found_under_its_old_key(tmp_path):
    before = unpacked("every_kind", tmp_path)
    machine_file = (tmp_path / "bars.abs").read_bytes()
    for _ in ("as it is migrated", "once it has been"):
        after = rebuilt("every_kind", tmp_path)
        assert (types(after), as_cast(after)) == (types(before), as_cast(before))
        assert (tmp_path / "bars.abs").read_bytes() == machine_file
    ledger = json.loads((tmp_path / ".bsfgeom" / "ledger.json").read_text())
    keys = [*ledger["types"], *(family for family, *_ in ledger["recipes"].values())]
    assert {key[:2] for key in keys} == {"2:"}


def test_an_old_recipe_keeps_its_steel_when_the_heaviest_of_its_type_is_gone(tmp_path):
    before = unpacked("every_kind", tmp_path)
    light = {"id": "light", "load": 190, "beam_width": 350, "beam_height": 550}
    assert bsfgeom.build({"connection": [light]}, tmp_path, only=["bvbs"])["light"].type == types(before)["light"]
    assert (
        bsfgeom.check({"connection": [light]}).to_dict()["connections"][0]["bars"] != before["connections"][0]["bars"]
    )


def test_a_type_that_was_withdrawn_before_the_migration_comes_back_under_its_name(tmp_path):
    before = unpacked("every_kind", tmp_path)
    wall = {"id": "new", "kind": "wall-joint", "wall_thickness": 150, "joint_length": 2000, "grout": "C40/50"}
    assert bsfgeom.build({"connection": [wall]}, tmp_path, only=["bvbs"])["new"].type == "T12"
    assert types(rebuilt("every_kind", tmp_path))["wall"] == types(before)["wall"]


def test_two_issued_types_with_the_same_steel_both_stay_until_a_fresh_build(tmp_path):
    before = unpacked("twins", tmp_path)
    assert list(types(before).values()) == ["T1", "T2", "T3", "T3"]
    for _ in ("as it is migrated", "once it has been"):
        assert types(rebuilt("twins", tmp_path)) == types(before)
    bsfgeom.build(job_of(WALL), tmp_path, only=["bvbs"])
    assert types(rebuilt("twins", tmp_path)) == types(before)
    assert list(types(rebuilt("twins", tmp_path, fresh=True)).values()) == ["T5", "T6", "T6", "T6"]


def test_of_two_ends_with_one_load_the_one_that_led_still_does(tmp_path):
    """The second end's steel suits the first's, so the other order would give other steel, or swap the two."""
    before = unpacked("equal_ends", tmp_path)
    assert len(set(types(before).values())) == len(before["connections"])
    for _ in ("as it is migrated", "once it has been"):
        after = rebuilt("equal_ends", tmp_path)
        assert (types(after), as_cast(after)) == (types(before), as_cast(before))


def test_the_same_forces_give_the_same_reactions(tmp_path):
    def rows(path):
        return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))

    assert run("loads", STORED / "forces.csv", "-o", tmp_path / "reactions.csv").returncode == 1
    before = rows(STORED / "reactions.csv")
    assert [{key: row[key] for key in before[0]} for row in rows(tmp_path / "reactions.csv")] == before
