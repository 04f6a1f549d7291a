"""A type rests on figures alone: not on our words, not on what was typed, and not on the order of the rows."""

import ast
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tomllib
from dataclasses import MISSING, fields

import pytest
from support import CASES, ROOT, SMALL, WALL, job_of

import bsfgeom
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import KINDS, OCCURRENCE_KEYS
from bsfgeom.model.calculation import Check, by_id

EVERY_KIND = tomllib.loads((ROOT / "tests" / "stored" / "release_1_1_0" / "every_kind.toml").read_text())["connection"]
REFUSED = [
    SMALL | {"id": "too low", "load": 300, "beam_height": 400},
    SMALL | {"id": "weak concrete", "concrete": "C25/30"},
    SMALL | {"id": "wide gap", "gap": 45},
    SMALL | {"id": "too much cover", "cover": 50},
    {"id": "few bars", "load": 132.8, "beam_width": 400, "beam_height": 700, "main_bars": "3x16"},
]
ROWS = [*EVERY_KIND, *REFUSED]


def built(rows, folder):
    return bsfgeom.build({"connection": rows}, folder, only=["bvbs"]).to_dict()


def as_cast(result):
    """Return each connection's verdict, its type and its bars with their schedule marks, by its id."""
    return {c["id"]: (c["ok"], c["type"], c["unit"], c["bars"]) for c in result["connections"]}


def keys_by_id(result, folder):
    """Return the key of each connection's type. Unlike its number, that does not follow the order of the rows."""
    types = json.loads((folder / ".bsfgeom" / "ledger.json").read_text())["types"]
    key_of = {f"T{number}": key for key, number in types.items()}
    return {c["id"]: key_of.get(c["type"]) for c in result["connections"]}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    result = built(ROWS, folder)
    assert [c["id"] for c in result["connections"] if not c["ok"]] == [row["id"] for row in REFUSED]
    assert result["standardising"]["extra_steel"] > 0
    return result, folder


class Rewording(ast.NodeTransformer):
    """Puts a word of its own into each text, so that no two places in the code spell anything alike."""

    count = 0

    def visit_Constant(self, node):
        if isinstance(node.value, str):
            self.count += 1
            node.value = re.sub(r"(?<=[A-Za-z]) (?=[a-z]{2})", f" zz{self.count} ", node.value, count=1)
        return node


def reworded_package(folder):
    shutil.copytree(ROOT / "bsfgeom", folder / "bsfgeom", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "catalog", folder / "catalog")
    rewording = Rewording()
    for package in ("ec2", "design", "detailing", "views", "model", "products", "structure", "engine"):
        for path in (folder / "bsfgeom" / package).rglob("*.py"):
            path.write_text(ast.unparse(rewording.visit(ast.parse(path.read_text("utf-8")))), "utf-8")
    return folder


@pytest.mark.xdist_group("identity")
def test_rewording_every_message_changes_no_type_verdict_id_or_remedy(first, tmp_path):
    before, folder = first
    shutil.copytree(folder, tmp_path / "out")
    script = "import bsfgeom, json, sys; bsfgeom.build(json.load(sys.stdin), sys.argv[1], only=['bvbs'])"
    subprocess.run(
        [sys.executable, "-c", script, tmp_path / "out"],
        input=json.dumps({"connection": ROWS}).encode(),
        cwd=reworded_package(tmp_path),
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        check=True,
    )
    after = json.loads((tmp_path / "out" / "result.json").read_text())

    assert as_cast(after) == as_cast(before)
    for old, new in zip(before["connections"], after["connections"], strict=True):
        assert all("zz" in condition["text"] for condition in new["conditions"])
        assert any("zz" in check["name"] for check in new["checks"])
        for listed in ("checks", "conditions"):
            assert [each["id"] for each in new[listed]] == [each["id"] for each in old[listed]]
        assert re.sub(r" zz\d+", "", new["reason"]) == old["reason"]


def with_every_default(row):
    """Return the row with each default that the manual names typed in."""
    kind = KINDS[row.get("kind", "beam-column")]
    defaults = {
        field.name: field.default
        for field in fields(kind)
        if field.name in keys_of(kind).keys() - OCCURRENCE_KEYS and field.default not in (None, MISSING)
    }
    defaults |= {"gamma_c": 1.5, "gamma_s": 1.15, "alpha_cc": 0.85, "alpha_ct": 0.85}
    for key in keys_of(kind).keys() & {"column_concrete", "support_concrete"}:
        defaults[key] = row.get("concrete", "C35/45")
    return defaults | row


@pytest.mark.xdist_group("identity")
@pytest.mark.parametrize("every", [1, 2], ids=["in every row", "in every other row"])
def test_typing_every_default_changes_no_type_and_no_verdict(first, tmp_path, every):
    before, folder = first
    typed = [row if number % every else with_every_default(row) for number, row in enumerate(ROWS)]
    assert len(typed[0]) > len(ROWS[0]) + 15
    after = built(typed, tmp_path)
    assert as_cast(after) == as_cast(before)
    assert keys_by_id(after, tmp_path) == keys_by_id(before, folder)


@pytest.mark.xdist_group("identity")
def test_typing_every_default_into_an_issued_job_changes_no_type(first, tmp_path):
    before, folder = first
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    after = built([with_every_default(row) for row in ROWS], tmp_path)
    assert as_cast(after) == as_cast(before)


def test_a_typed_default_does_not_split_a_type():
    assert [connection.type for connection in bsfgeom.check(CASES / "pieces" / "typed_default.csv")] == ["T1"] * 3


@pytest.mark.xdist_group("identity")
@pytest.mark.parametrize("seed", [None, 1], ids=["reversed", "shuffled"])
def test_the_order_of_the_rows_changes_no_type_and_no_verdict(first, tmp_path, seed):
    before, folder = first
    rows = ROWS[::-1] if seed is None else random.Random(seed).sample(ROWS, len(ROWS))
    fresh = built(rows, tmp_path / "fresh")
    assert [c["id"] for c in fresh["connections"]] == [row["id"] for row in rows]
    assert keys_by_id(fresh, tmp_path / "fresh") == keys_by_id(before, folder)

    shutil.copytree(folder, tmp_path / "again")
    assert as_cast(built(rows, tmp_path / "again")) == as_cast(before)


STRANDED = {"load": 200, "beam_width": 400, "beam_height": 650, "span": 6000, "strands": "8x12.7@55"}


@pytest.mark.parametrize(
    ("row", "change"),
    [
        (SMALL, {"aggregate": 14}),
        (SMALL, {"steel_grade": "B500B"}),
        (SMALL, {"column_concrete": "C40/50"}),
        (SMALL, {"edition": "2014"}),
        (STRANDED, {"strand_stress": 1390}),
        (STRANDED, {"release_strength": 26}),
        (WALL | {"boxes": 9, "shear_perpendicular": 0}, {"mortar": "flowable"}),
    ],
    ids=lambda value: next(iter(value)),
)
def test_what_a_sheet_specifies_is_part_of_its_type(row, change):
    one, other = bsfgeom.check(job_of(row, row | change))
    assert (one.type, other.type) == ("T1", "T2")


def test_a_rule_that_fails_in_several_places_gets_a_numbered_id():
    thrice = [Check.refusal("room", "room", "No room.")] * 3
    assert list(by_id(thrice)) == ["room", "room_2", "room_3"]


@pytest.mark.xdist_group("identity")
def test_each_id_is_a_plain_word_and_unique_in_its_connection(first):
    result, _ = first
    for connection in result["connections"]:
        ids = [each["id"] for each in (*connection["checks"], *connection["conditions"])]
        assert len(ids) == len(set(ids)) > 5
        assert all(re.fullmatch(r"[a-z][a-z0-9_]*", each) for each in ids)


@pytest.mark.xdist_group("identity")
def test_the_ids_stay_as_they_are(first):
    """Users' programs rely on them. A new one is added to the file, and none is ever renamed."""
    result, _ = first
    ids = {each["id"] for c in result["connections"] for each in (*c["checks"], *c["conditions"])}
    assert sorted(ids) == (ROOT / "tests" / "stored" / "ids.txt").read_text().split()
