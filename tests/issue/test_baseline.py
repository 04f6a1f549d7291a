"""From which build the changes are counted."""

import json

import pytest
from support import SMALL, WALL, job_of, pdf_text

import bsfgeom

BEAM = {"id": "X", "beam_width": 400, "beam_height": 650, "quantity": 4}
T1_TO_T2 = {"new": ["T2"], "changed": [], "withdrawn": ["T1"]}
NOTHING = {"new": [], "changed": [], "withdrawn": []}


@pytest.fixture
def build(tmp_path):
    def build(revision, *rows, only=("bvbs",)):
        result = bsfgeom.build(job_of(*rows, revision=revision), tmp_path, only=only)
        return result.to_dict() | {"warnings": " ".join(result.warnings)}

    return build


def words(path):
    return " ".join(pdf_text(path).split())


def test_a_letter_that_is_given_on_the_warning_takes_the_changes_over(build, tmp_path):
    build("A", BEAM | {"load": 200})
    assert "the revision is still A" in build("A", BEAM | {"load": 290})["warnings"]
    result = build("B", BEAM | {"load": 290}, only=["schedule"])
    assert (result["changes"]["types"], result["types"][0]["revision"]) == (T1_TO_T2, "B")
    assert result["changes"]["marks"]["withdrawn"]
    assert "Revision B: new." in (tmp_path / "schedule.csv").read_text("utf-8")
    assert "stay as they were" not in words(tmp_path / "changes.pdf")
    assert build("C", BEAM | {"load": 290})["changes"]["types"] == NOTHING


@pytest.mark.parametrize("quantities", [(4, 9), (4, 9, 9), (4, 6, 9), (9, 4, 9)])
def test_whichever_build_was_issued_its_sheet_is_replaced(build, quantities):
    for quantity in quantities:
        build("A", SMALL | {"quantity": quantity})
    result = build("B", SMALL | {"quantity": 9})
    assert (result["changes"]["types"]["changed"], result["types"][0]["revision"]) == (["T1"], "B")


def test_drafts_are_named_apart_when_a_revision_has_changes_of_its_own(build, tmp_path):
    build("A", SMALL, WALL)
    build("A", SMALL | {"quantity": 2}, WALL)
    for _ in range(2):
        result = build("B", SMALL | {"quantity": 2}, WALL | {"quantity": 3}, only=["schedule"])
        assert [kind["revision"] for kind in result["types"]] == ["A", "B"]
        assert "T1 changed between its builds" in words(tmp_path / "changes.pdf")
        assert "stay as they were" not in words(tmp_path / "changes.pdf")


def test_a_partial_build_does_not_use_the_changes_up(build, tmp_path):
    build("A", BEAM | {"load": 200})
    build("B", BEAM | {"load": 290})
    result = build("B", BEAM | {"load": 290}, only=["schedule"])
    assert (result["changes"]["types"], result["warnings"]) == (T1_TO_T2, "")
    assert "From revision A to revision B" in words(tmp_path / "changes.pdf")


def test_connections_that_swap_their_beams_have_the_element_sheets_issued_again(build, tmp_path):
    light, heavy = BEAM | {"load": 150}, BEAM | {"id": "Y", "load": 290}
    build("A", light | {"beam_mark": "DB1"}, heavy | {"beam_mark": "DB2"})
    result = build("B", light | {"beam_mark": "DB2"}, heavy | {"beam_mark": "DB1"}, only=["drawings"])
    assert all(c["ok"] for c in result["connections"])
    assert result["changes"]["connections"]["changed"] == ["X", "Y"]
    assert "Elements B elements.pdf" in words(tmp_path / "changes.pdf")


def test_a_ledger_without_the_revision_before_shows_no_false_change(build, tmp_path):
    build("A", SMALL | {"beam_mark": "DB1"})
    build("B", SMALL | {"beam_mark": "DB1", "quantity": 2})
    ledger = json.loads((path := tmp_path / ".bsfgeom" / "ledger.json").read_text())
    for key in ("issued_revision", "issued", "redrafted", "drafts"):
        del ledger[key]
    del ledger["connections"]["C1"]["on"]
    path.write_text(json.dumps(ledger))
    result = build("B", SMALL | {"beam_mark": "DB1", "quantity": 2}, only=["schedule"])
    assert list(result["changes"].values()) == [NOTHING] * 3
    assert "Revision B: the count was 1." in (tmp_path / "schedule.csv").read_text("utf-8")


@pytest.mark.parametrize(
    "damage", [{"issued": {"types": {}}}, {"drafts": {"types": {"T1": 3}}}, {"drafts": {"marks": {"1": "x"}}}]
)
def test_a_damaged_baseline_is_refused(build, tmp_path, damage):
    build("A", WALL)
    path = tmp_path / ".bsfgeom" / "ledger.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | damage))
    with pytest.raises(bsfgeom.InputError, match="damaged"):
        build("A", WALL)
