"""What users stored with format 1 still opens whole.

tests/stored/format_1 was written by release 1.0.0, and is never regenerated. If a correction changes one of its
connections, name that connection here instead.
"""

import json
import shutil

import ifcopenshell
from support import ROOT, key_paths

import bsfgeom

STORED = ROOT / "tests" / "stored" / "format_1"


def names(result):
    return [
        (c["id"], c["type"], [(bar["mark"], bar["schedule_mark"]) for bar in c["bars"]]) for c in result["connections"]
    ]


# Its 3Ø20 do not carry the beam's tension unless the span is short. Its laps changed, and so did Beam 1's.
CORRECTED = {"Column 1", "Beam 1"}


def test_a_stored_folder_keeps_its_keys_names_and_global_ids(tmp_path):
    (tmp_path / ".bsfgeom").mkdir()
    shutil.copy(STORED / "ledger.json", tmp_path / ".bsfgeom")
    before = json.loads((STORED / "result.json").read_text())
    assert [c["ok"] for c in bsfgeom.check(STORED / "input.toml").to_dict()["connections"]] == [False, True, True]
    after = bsfgeom.build(
        STORED / "input.toml", tmp_path, only=["ifc"], settings={"defaults": {"span": 3500}}
    ).to_dict()
    assert key_paths(before) <= key_paths(after)
    assert [n for n in names(after) if n[0] not in CORRECTED] == [n for n in names(before) if n[0] not in CORRECTED]
    assert not {kind for name, kind, _ in names(after) if name in CORRECTED} & {kind for _, kind, _ in names(before)}
    for old, new in zip(before["connections"], after["connections"], strict=True):
        marks = {(b["mark"], b["cut_length"]): b["schedule_mark"] for b in old["bars"]}
        assert all(
            marks.get((b["mark"], b["cut_length"]), b["schedule_mark"]) == b["schedule_mark"] for b in new["bars"]
        )
    model = ifcopenshell.open(tmp_path / "model.ifc")
    for guid, name in json.loads((STORED / "global_ids.json").read_text()).items():
        assert model.by_guid(guid).Name == name
