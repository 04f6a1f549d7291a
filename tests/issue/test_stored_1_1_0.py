"""What users stored with release 1.1.0 still opens whole, and no connection is exempt.

That release wrote tests/stored/release_1_1_0, which is never regenerated:

    bsfgeom scan frame.ifc -o joints.xlsx        (the project's name and the strands were then typed in)
    bsfgeom loads forces.csv -o reactions.csv    (and -o reactions.xlsx)
    bsfgeom build joints.xlsx --model frame.ifc --loads reactions.csv -o frame --only ifc,bvbs
    bsfgeom build typed.toml -o typed --only bvbs    (as revision A with a quantity of 3, and then as it stands)
    bsfgeom build every_kind.toml -o every_kind --only bvbs    (and the other TOML files likewise)

The output folders are zipped, since their ledgers hold a digest of each file's bytes. Corrections have changed the
steel of most beam ends, which then get new types. That of same_steel.toml and same_twins.toml is still as it was.
"""

import csv
import json
import zipfile

import ifcopenshell
import pytest
from support import ROOT, WALL, job_of, key_paths, run

import bsfgeom

STORED = ROOT / "tests" / "stored" / "release_1_1_0"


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


def marks(result):
    """The schedule marks, each with its bar as it is bent."""
    bars = (bar for connection in result["connections"] for bar in connection["bars"])
    return {bar["schedule_mark"]: (bar["diameter"], bar["shape_code"], bar["cut_length"]) for bar in bars}


def assert_opens_whole(before, after, unchanged=()):
    """No key is lost, no name is given to other steel, and each type whose steel has changed is told as withdrawn."""
    assert key_paths(before) <= key_paths(after)
    assert [each["ok"] for each in after["connections"]] == [True] * len(before["connections"])
    kept = {name: kind for name, kind in types(after).items() if kind in types(before).values()}
    assert kept == {name: types(before)[name] for name in unchanged}
    assert set(after["changes"]["types"]["withdrawn"]) >= set(types(before).values()) - set(kept.values())
    in_both = marks(before).keys() & marks(after).keys()
    assert in_both
    assert all(marks(before)[mark] == marks(after)[mark] for mark in in_both)


def global_ids(path):
    return {element.GlobalId: element.Name for element in ifcopenshell.open(path).by_type("IfcProduct")}


@pytest.mark.parametrize("reactions", ["reactions.csv", "reactions.xlsx"])
def test_a_folder_with_a_model_opens_and_keeps_its_global_ids(tmp_path, reactions):
    before = unpacked("frame", tmp_path)
    assert "standardising" in before
    assert all("node" in connection for connection in before["connections"])
    elements = global_ids(tmp_path / "model.ifc")

    built = bsfgeom.build(
        STORED / "joints.xlsx", tmp_path, model=STORED / "frame.ifc", loads=STORED / reactions, only=["ifc", "bvbs"]
    )

    after = built.to_dict()
    assert_opens_whole(before, after)
    assert [each["inputs"]["load"] for each in after["connections"]] == [
        each["inputs"]["load"] for each in before["connections"]
    ]
    now = global_ids(tmp_path / "model.ifc")
    assert all(now[guid] == name for guid, name in elements.items() if guid in now)
    # A link that is no longer needed takes its GlobalId with it. Nothing else does.
    assert {name[:2] for guid, name in elements.items() if guid not in now} <= {"P1", "P2", "P6"}


def test_a_revised_folder_of_typed_rows_keeps_its_revisions(tmp_path):
    before = unpacked("typed", tmp_path)
    assert {kind["revision"] for kind in before["types"]} == {"A", "B"}

    after = rebuilt("typed", tmp_path, settings={"project": {"revision": "C"}})

    assert_opens_whole(before, after, unchanged=["Wall"])
    (wall,) = (kind for kind in before["types"] if kind["type"] == types(before)["Wall"])
    assert wall in after["types"]
    assert {kind["revision"] for kind in after["types"] if kind != wall} == {"C"}


def rebuilt(name, folder, **options):
    return bsfgeom.build(STORED / f"{name}.toml", folder, only=["bvbs"], **options).to_dict()


@pytest.mark.parametrize(("name", "unchanged"), [("every_kind", ["wall"]), ("twins", []), ("equal_ends", [])])
def test_a_folder_of_typed_rows_opens_and_then_stays_as_it_is(tmp_path, name, unchanged):
    before = unpacked(name, tmp_path)
    after = rebuilt(name, tmp_path)
    assert_opens_whole(before, after, unchanged)
    again = rebuilt(name, tmp_path)
    assert (types(again), as_cast(again)) == (types(after), as_cast(after))


def test_steel_that_has_not_changed_is_found_under_its_old_keys(tmp_path):
    """Of two ends with one load, the second's steel suits the first's. So the one that led has to do so still."""
    before = unpacked("same_steel", tmp_path)
    machine_file = (tmp_path / "bars.abs").read_bytes()
    for _ in ("as it is migrated", "once it has been"):
        after = rebuilt("same_steel", tmp_path)
        assert (types(after), as_cast(after)) == (types(before), as_cast(before))
        assert (tmp_path / "bars.abs").read_bytes() == machine_file
    ledger = json.loads((tmp_path / ".bsfgeom" / "ledger.json").read_text())
    keys = [*ledger["types"], *(family for family, *_ in ledger["recipes"].values())]
    assert {key[:2] for key in keys} == {"2:"}


def test_an_old_recipe_keeps_its_loading_when_the_heaviest_of_its_type_is_gone(tmp_path):
    def bars_of_the_first(result):
        return [(bar["mark"], bar["count"], bar["cut_length"]) for bar in result.to_dict()["connections"][0]["bars"]]

    unpacked("every_kind", tmp_path)
    light = {"id": "light", "load": 190, "beam_width": 350, "beam_height": 550}
    rebuilt_alone = bars_of_the_first(bsfgeom.build({"connection": [light]}, tmp_path, only=["bvbs"]))
    assert rebuilt_alone == bars_of_the_first(bsfgeom.check({"connection": [light | {"load": 215}]}))
    assert rebuilt_alone != bars_of_the_first(bsfgeom.check({"connection": [light]}))


def test_a_type_that_was_withdrawn_before_the_migration_comes_back_under_its_name(tmp_path):
    before = unpacked("every_kind", tmp_path)
    wall = {"id": "new", "kind": "wall-joint", "wall_thickness": 150, "joint_length": 2000, "grout": "C40/50"}
    assert bsfgeom.build({"connection": [wall]}, tmp_path, only=["bvbs"])["new"].type == "T12"
    assert types(rebuilt("every_kind", tmp_path))["wall"] == types(before)["wall"]


def test_two_issued_types_with_the_same_steel_both_stay_until_a_fresh_build(tmp_path):
    before = unpacked("same_twins", tmp_path)
    assert list(types(before).values()) == ["T1", "T2"]
    for _ in ("as it is migrated", "once it has been"):
        assert types(rebuilt("same_twins", tmp_path)) == types(before)
    bsfgeom.build(job_of(WALL), tmp_path, only=["bvbs"])
    assert types(rebuilt("same_twins", tmp_path)) == types(before)
    assert list(types(rebuilt("same_twins", tmp_path, fresh=True)).values()) == ["T4", "T4"]


def test_the_same_forces_give_the_same_reactions(tmp_path):
    def rows(path):
        return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))

    assert run("loads", STORED / "forces.csv", "-o", tmp_path / "reactions.csv").returncode == 1
    before = rows(STORED / "reactions.csv")
    assert [{key: row[key] for key in before[0]} for row in rows(tmp_path / "reactions.csv")] == before
