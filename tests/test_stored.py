"""What users stored with format 1 still opens whole.

tests/stored/format_1 was written by release 1.0.0, and is never regenerated. If a correction changes one of its
connections, name that connection here instead.
"""

import json
import shutil

import ifcopenshell
from support import ROOT

import bsfgeom

STORED = ROOT / "tests" / "stored" / "format_1"


def keys(value):
    """Every path of keys in a JSON value."""
    if isinstance(value, dict):
        return {(key, *rest) for key, inner in value.items() for rest in ((), *keys(inner))}
    return set().union(*map(keys, value)) if isinstance(value, list) else set()


def names(result):
    return [
        (c["id"], c["type"], [(bar["mark"], bar["schedule_mark"]) for bar in c["bars"]]) for c in result["connections"]
    ]


def test_a_stored_folder_keeps_its_keys_names_and_global_ids(tmp_path):
    (tmp_path / ".bsfgeom").mkdir()
    shutil.copy(STORED / "ledger.json", tmp_path / ".bsfgeom")
    before = json.loads((STORED / "result.json").read_text())
    after = bsfgeom.build(STORED / "input.toml", tmp_path, only=["ifc"]).to_dict()
    assert keys(before) <= keys(after)
    assert names(after) == names(before)
    model = ifcopenshell.open(tmp_path / "model.ifc")
    for guid, name in json.loads((STORED / "global_ids.json").read_text()).items():
        assert model.by_guid(guid).Name == name
