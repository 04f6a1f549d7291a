"""Few types and few bars, each checked at its own load, and revisions that can be issued."""

import json
import re
import shutil
from itertools import combinations

import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CASES, SMALL, checks_of, contents, job_of, pdf_text

import bsfgeom
from bsfgeom import jobs
from bsfgeom.export.bending import dimensions
from bsfgeom.inputs.read import read_input
from bsfgeom.model.centreline import Arc

CAR_PARK = CASES / "car_park.csv"
ISSUED = ["drawings", "report", "schedule"]


def steel(result):
    return sum(size["mass"] for size in result["steel"])


def types(result):
    return {c["id"]: c["type"] for c in result["connections"]}


def pages(path):
    return len(pypdf.PdfReader(path).pages)


def rows(**loads):
    return [SMALL | {"id": name, "load": load} for name, load in loads.items()]


def built(folder, *connections, fresh=False, **project):
    return bsfgeom.build(job_of(*connections, **project), folder, only=["bvbs"], fresh=fresh)


@pytest.fixture(scope="module")
def car_park(tmp_path_factory):
    folder = tmp_path_factory.mktemp("car_park")
    return folder, bsfgeom.build(CAR_PARK, folder, only=ISSUED).to_dict()


@pytest.mark.xdist_group("car park")
class TestTheCarPark:
    def test_it_is_a_set_that_a_factory_can_use(self, car_park):
        folder, result = car_park
        alone = bsfgeom.check(CAR_PARK, settings={"project": {"standardise": 0}}).to_dict()
        assert len(result["types"]) <= 8 < 25 < len(alone["types"])
        assert len({bar["schedule_mark"] for c in result["connections"] for bar in c["bars"]}) <= 45
        sheets = [pages(path) for path in (folder / "drawings").glob("*.pdf")]
        assert max(sheets) <= 3 and sum(sheets) <= 24 and pages(folder / "report.pdf") <= 80
        assert steel(result) <= 1.1 * steel(alone)
        for ours, own in zip(result["connections"], alone["connections"], strict=True):
            assert ours["ok"] and ours["values"]["R_VO"] == own["values"]["R_VO"]

    def test_three_new_loads_touch_only_their_types(self, car_park, tmp_path):
        before, folder = car_park[1], shutil.copytree(car_park[0], tmp_path / "out")
        stamps = {path.name: path.stat().st_mtime_ns for path in (folder / "drawings").iterdir()}
        after = bsfgeom.build(CASES / "car_park_b.csv", folder, only=ISSUED, settings={"project": {"revision": "B"}})
        result, changed = after.to_dict(), ("DB101-A", "DB106-B", "DB209-A")
        assert {name for name, kind in types(result).items() if kind != types(before)[name]} <= set(changed)
        touched = {types(each)[name] for each in (before, result) for name in changed}
        assert {kind for listed in result["changes"]["types"].values() for kind in listed} == touched
        assert {t["type"] for t in result["types"] if t["revision"] == "B"} == touched
        files = list((folder / "drawings").iterdir())
        rewritten = {path.stem for path in files if path.stat().st_mtime_ns != stamps.get(path.name)}
        assert rewritten == touched < {path.stem for path in files}
        assert all(kind in pdf_text(folder / "changes.pdf") for kind in touched)
        assert re.search(r"Revision B: the count was \d+\.", " ".join(pdf_text(folder / "schedule.pdf").split()))
        assert "Revision B: new" in " ".join(pdf_text(folder / "schedule.pdf").split())
        assert not [warning for warning in after.warnings if "revision" in warning]


def test_saddles_are_round_and_the_same_or_easy_to_tell_apart():
    spanning = read_input(CAR_PARK, settings={"defaults": {"span": 7200}})
    schedule = jobs.check(spanning, jobs.Options()).job.schedule
    saddles = [(row.shape.diameter, dimensions(row.shape)) for row in schedule if row.shape.code == "99"]
    assert len(saddles) > 10
    assert all(round(sizes[letter], 1) % 5 == 0 for _, sizes in saddles for letter in "AC")
    # Legs that do not splay are as far apart as their half-round makes them.
    assert all(round(s["B"], 1) % 5 == 0 or s["B"] == pytest.approx(2 * (s["r1"] + d)) for d, s in saddles)
    for (d, a), (e, b) in combinations(saddles, 2):
        assert d != e or max(abs(a.get(letter, 0) - b.get(letter, 0)) for letter in "ABCD") > 19.9


@settings(max_examples=6)
@given(st.lists(st.integers(40, 290), min_size=3, max_size=6), st.sampled_from([2, 10, 40]))
def test_the_budget_is_kept(loads, budget):
    connections = [SMALL | {"load": load} for load in loads]
    alone, alike = (bsfgeom.check(job_of(*connections, standardise=share)).to_dict() for share in (0, budget))
    assert alone["types"]
    assert [c["ok"] for c in alike["connections"]] == [c["ok"] for c in alone["connections"]]
    assert steel(alike) <= (1 + budget / 100) * steel(alone) + 0.01
    assert len(alike["types"]) <= len(alone["types"])


def test_an_issued_type_stays_until_it_fails_and_then_takes_one_that_exists(tmp_path):
    first = types(built(tmp_path, *rows(A=100, B=100, C=210), standardise=1).to_dict())
    assert first == {"A": "T1", "B": "T1", "C": "T2"}
    second = built(tmp_path, *rows(A=60, B=190, C=120), standardise=1)
    assert types(second.to_dict()) == {"A": "T1", "B": "T2", "C": "T2"}
    assert second.ok and any("revision is still A" in warning for warning in second.warnings)
    anew = built(tmp_path, *rows(A=60, B=190, C=120), standardise=0, revision="B", fresh=True).to_dict()
    assert types(anew) == {"A": "T3", "B": "T4", "C": "T5"}
    assert anew["changes"]["types"]["withdrawn"] == ["T1", "T2"]


def test_an_unchanged_job_changes_nothing(tmp_path):
    built(tmp_path, *rows(A=100, B=130, C=210))
    before = contents(tmp_path)
    again = built(tmp_path, *rows(A=100, B=130, C=210))
    assert again.ok
    assert not again.warnings and contents(tmp_path)["bars.abs"] == before["bars.abs"]
    assert not any(listed for part in again.to_dict()["changes"].values() for listed in part.values())
    assert json.loads(before["result.json"])["connections"] == again.to_dict()["connections"]


def test_only_the_benders_mandrels_are_used():
    owned = [32, 48, 64, 125, 200, 320, 450]
    (connection,) = bsfgeom.check(job_of(SMALL, mandrels=owned)).to_dict()["connections"]
    half_round = 76  # of a BSF225, Memo 522
    assert connection["ok"]
    assert {mandrel for bar in connection["bars"] for mandrel in bar["mandrels"]} <= {*owned, half_round}
    (refused,) = bsfgeom.check(job_of(SMALL, mandrels=[32, 48])).to_dict()["connections"]
    assert not refused["ok"] and "mandrel" in refused["reason"]


STRANDED = {"beam_width": 550, "beam_height": 850, "cover": 35, "strands": "7x15.2@70", "beam_mark": "B1"}


def test_links_that_met_are_laid_again_in_a_longer_beam(tmp_path):
    def needs_links_of_its_own(**beam):
        result = built(tmp_path, STRANDED | beam, STRANDED | beam).to_dict()
        assert result["ok"]
        return any(c["id"] == "beam_shear" for c in result["connections"][0]["conditions"])

    assert not needs_links_of_its_own(load=500, span=3600)
    assert needs_links_of_its_own(load=450, span=6000)


def test_a_kept_type_is_left_when_its_main_bars_no_longer_suffice(tmp_path):
    row = {"beam_width": 400, "beam_height": 600, "link_diameter": 12, "p3": "2x16", "p4": "2x16", "p3_radius": 150}
    row |= {"column_width": 600, "column_depth": 600}
    built(tmp_path, row | {"load": 55})
    (after,) = built(tmp_path, row | {"load": 72}).to_dict()["connections"]
    assert after["type"] == "T2" and "bottom steel" in [check["name"] for check in after["checks"]]


def test_beams_that_are_stressed_differently_share_no_type():
    row = {"load": 200, "beam_width": 400, "beam_height": 600, "strands": "8x12.7@55", "span": 6000}
    result = bsfgeom.check(job_of(row, row | {"strand_proof_stress": 1601})).to_dict()
    first, second = result["connections"]
    assert [b["cut_length"] for b in first["bars"]] == [b["cut_length"] for b in second["bars"]]
    assert (first["type"], second["type"]) == ("T1", "T2")


def test_saddles_that_took_other_forms_are_unlike_and_have_the_anchorage_that_is_reported():
    """The tails of these rear saddles reach the end face, so only their bends and heights can be made alike."""
    sections = [(350, 500), (400, 550), (450, 600), (500, 650)]
    loads = [{"load": n, "beam_width": w, "beam_height": h} for w, h in sections for n in (170, 195, 205, 214)]
    outcome = jobs.check(read_input(job_of(*loads, standardise=0)), jobs.Options())
    assert not outcome.warnings
    assert not outcome.job.failed
    for design in (connection.design for connection in outcome.job.connections):
        has = checks_of(design)["rear saddle anchorage"].capacity
        segments = next(bar for bar in design.bars if has.note.startswith(bar.mark)).shape.line.segments
        large_bend = next(i for i, s in enumerate(segments) if isinstance(s, Arc) and i > len(segments) // 2)
        assert has.value == pytest.approx(sum(s.length for s in segments[large_bend:]), abs=0.01)


def test_the_changes_name_every_sheet_to_issue_and_each_revision_to_withdraw(tmp_path):
    def build(revision, *ids):
        marked = (SMALL | {"id": name, "beam_mark": name} for name in ids)
        bsfgeom.build(job_of(*marked, revision=revision), tmp_path, only=["drawings", "schedule"])

    build("A", "B1", "B2", "B3")
    build("B", "B1", "B4")
    text = " ".join(pdf_text(tmp_path / "changes.pdf").split())
    issue, withdraw = text.split("New bar marks")[0].split("Sheets to withdraw")
    assert all(words in issue for words in ("Quantity 3 to 2, gains B4, loses B2, B3", "Bar schedule B", "Elements B"))
    assert "T1 A Replaced by revision B" in withdraw
    assert "gains B4, loses B2, B3" in " ".join(pdf_text(tmp_path / "drawings" / "T1.pdf").split())


@pytest.mark.parametrize(
    ("ids", "more", "warns"),
    [
        (("B1-A", "B1-B"), {}, True),
        (("B1-A", "B1-B"), {"beam_mark": "B1"}, False),
        (("B1-A", "B2-B"), {}, False),
        (("B1", "B2"), {}, False),
    ],
)
def test_ends_that_are_named_as_one_beam_and_get_different_main_bars_give_a_warning(ids, more, warns):
    beam = {"beam_width": 400, "beam_height": 650} | more
    ends = (beam | {"id": name, "load": load} for name, load in zip(ids, (120, 380), strict=True))
    result = bsfgeom.check(job_of(*ends))
    assert result.ok
    assert any("The ids of B1 look like the two ends" in warning for warning in result.warnings) == warns
