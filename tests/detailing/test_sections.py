"""Ledges, strands, narrow beams, and a box in a cantilever's end."""

import json
import re
from dataclasses import replace

import pytest
import recompute
import sweep
import sweep_elements
from pytest import approx
from support import ROOT, audit, bars_of, checks_of, conditions_of, design_of, failed, job_of, pdf_text, values_of

import bsfgeom

TEE = {"load": 360, "beam_width": 400, "beam_height": 700, "concrete": "C45/55", "span": 6800}
TEE |= {"ledges": "both", "ledge_width": 150, "ledge_height": 250}
STRANDED = TEE | {"strands": "10x12.7@55"}
GERBER = {"kind": "beam-beam", "support_face": "end", "load": 280, "beam_width": 350, "beam_height": 600}
GERBER |= {"support_width": 350, "support_height": 600}


@pytest.mark.parametrize("seed", range(15))
def test_a_part_of_the_sweep_of_elements(seed):
    result = sweep_elements.judge(seed)
    assert (result["faults"], result["reason"]) == ([], "")


@pytest.mark.parametrize(("ledges", "edges"), [("left", (-200, 350)), ("right", (-350, 200)), ("both", (-350, 350))])
def test_ledge_links_close_round_web_and_ledges(ledges, edges):
    design = design_of(TEE, ledges=ledges, span=4000)
    low, high = design.stubs[0].body.bounds()
    assert (low[1], high[1]) == edges
    links = bars_of(design, "P8")[0]
    low, high = links.tubes[0].bounds()
    assert (low[1], high[1], low[2], high[2]) == approx((edges[0] + 30, edges[1] - 30, -670, -480), abs=0.1)
    assert conditions_of(design).get("ledge torsion") == (None if ledges == "both" else approx(360 * 0.275))


def test_the_judge_measures_cover_to_the_outline():
    design, row = design_of(TEE, span=4000), TEE | {"cover": 30}
    assert list(sweep_elements.outside_the_outline(row, design)) == []
    assert "P8 lacks cover" in next(sweep_elements.outside_the_outline(row | {"ledge_height": 240}, design))


def test_strands_take_the_stress_of_their_transmission_length():
    """fctm(t) = 2.9 needs fck(t) = 30.05. Then lpt2 = 1.2 × 1.25 × 0.19 × 12.7 × 1300 / 3.681."""
    design = design_of(STRANDED, release_strength=30.05, strand_stress=1300, strand_final_stress=1100)
    assert values_of(design)["l_pt2"] == approx(1278, abs=1)
    assert conditions_of(design)["prestress"] == 1100
    assert sum(bar.count for bar in design.own_bars if bar.name == "Strands") == 10


def test_tails_run_until_the_strands_take_over():
    def reach(**changes):
        design = design_of(STRANDED, **changes)
        assert design.ok
        return max(tube.bounds()[1][0] for bar in bars_of(design, "P3") for tube in bar.tubes)

    assert reach(release="gradual", release_strength=40) < reach() < reach(release_strength=18)
    design = design_of(STRANDED)
    assert recompute.faults(STRANDED, design) == []
    fewer = tuple(replace(bar, frames=bar.frames[:8]) if bar.name == "Strands" else bar for bar in design.own_bars)
    assert "the steel takes" in " ".join(recompute.faults(STRANDED, recompute.with_bars(design, own_bars=fewer)))


@pytest.mark.parametrize("changes", [{"strands": "5x12.7@55"}, {"strands": "4x12.7@55 + 4x12.7@640"}, {"span": 20000}])
def test_too_few_strands_fail(changes):
    assert "bottom steel" in failed(design_of(STRANDED, **changes))


def test_a_prestressed_tee_reaches_every_output(tmp_path):
    result = bsfgeom.build(ROOT / "examples" / "prestressed.toml", tmp_path)
    assert result.ok
    assert audit(tmp_path / "model.ifc") == ""
    assert "Bottom steel along the beam" in pdf_text(tmp_path / "report.pdf")
    assert "Ledge link" in (tmp_path / "schedule.csv").read_text("utf-8-sig") + pdf_text(
        tmp_path / "drawings" / "T1.pdf"
    )
    assert json.loads((tmp_path / "result.json").read_text())["connections"][1]["inputs"]["strands"] == "10x12.7@55"


@pytest.mark.parametrize(
    ("unit", "width", "height", "load"),
    [(225, 190, 370, 40), (300, 190, 420, 60), (450, 190, 440, 60), (700, 310, 500, 250), (1100, 310, 590, 350)],
)
def test_the_makers_smallest_sections_pass_at_some_load(unit, width, height, load):
    row = {"unit": f"BSF{unit}", "load": load, "beam_width": width, "beam_height": height, "cover": 25}
    design = design_of(row, column_concrete="C45/55")
    assert (design.reason, sweep.faults(design, 25)) == ("", [])
    assert f"| BSF{unit} | {width}×{height} | {load} |" in (ROOT / "docs" / "makers.md").read_text("utf-8")


def test_hangers_in_a_cantilever_lap_with_its_top_bars_in_poor_bond():
    design = design_of(GERBER, cantilever_length=900)
    checks, hangers = checks_of(design), bars_of(design, "H1")
    assert [bar.diameter for bar in hangers] == [16, 16]  # Memo 551 Table 11
    assert all(tube.bounds()[1][2] > -120 and tube.bounds()[0][0] < -1000 for bar in hangers for tube in bar.tubes)
    # 2 × 280 × 56/96 kN in four legs of 201 mm², with fbd = 2.25 × 0.7 × 1.247.
    assert checks["hanger lap"].demand.value >= 1.5 * 16 / 4 * (326_667 / 804) / 1.9635
    # The moment at the root, and the friction at the knife's underside, which lies about 310 mm above the soffit.
    by_hand = (280e3 * 845 + 0.3 * 280e3 * (310 - 53)) / (0.9 * 530)
    assert checks["support top steel"].demand.value == approx(by_hand, rel=0.06)
    words = " ".join([*checks, *(c.remedy for c in checks.values() if c.name.startswith(("hanger", "support")))])
    assert not re.search(r"support bottom|hanger.*P3", words)
    assert not {"torsion lock", "support torsion"} & conditions_of(design).keys()
    assert "a hanger at" in " ".join(recompute.faults(GERBER | {"load": 300, "gamma_s": 1.3}, design))


def test_a_cantilevers_given_top_bars_that_fall_short_fail():
    assert failed(design_of(GERBER, support_top_bars="3x20", cantilever_length=1500)) == ["support top steel"]
    assert design_of(GERBER, support_top_bars="3x20", cantilever_length=600).ok
    assert "Give cantilever_length" in design_of(GERBER, support_top_bars="3x20").reason


def test_a_cantilever_and_its_beam_share_rules_but_no_ids():
    calculation = design_of(GERBER, cantilever_length=900).calculation
    ids = [each.id for each in calculation.checks]
    in_beam = ["front_saddle_lap", "main_bar_lap", "bottom_steel", "links_p1_and_p2"]
    in_cantilever = ["hanger_lap", "support_top_bar_lap", "support_top_steel", "support_links_h3_at_the_box"]
    assert [ids.count(each) for each in in_beam + in_cantilever] == [1] * 8
    members = {each.id: each.member for each in calculation.conditions}
    assert (members["beam_shear"], members["support_shear"]) == ("beam", "support")


def test_a_gerber_joint_reaches_every_output(tmp_path):
    assert bsfgeom.build(ROOT / "examples" / "gerber.toml", tmp_path).ok
    assert audit(tmp_path / "model.ifc") == ""


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"unit": "2xBSF450"}, "paired units"),
        ({"skew": 10}, "skew beams are not supported"),
        ({"column_diameter": 400}, "round columns are not supported"),
        ({"ledge_height": 700}, "as high as the beam"),
        ({"strands": "4x12.7@20"}, "not inside the cover"),
        ({"strands": "4x14@60"}, "strands"),
    ],
)
def test_what_we_do_not_do_is_refused_by_name(changes, words):
    with pytest.raises(bsfgeom.InputError, match=words):
        bsfgeom.check(job_of(TEE | changes))
