"""Rules that only an unusual input reaches, against hand calculations."""

import pytest
from pytest import approx
from support import SMALL, checks_of, design_of, job_of, spec_of, values_of

import bsfgeom
from bsfgeom import catalog
from bsfgeom.design.anchorage import Anchors
from bsfgeom.design.bending import bending_of
from bsfgeom.design.materials import Materials
from bsfgeom.ec2 import fastenings
from bsfgeom.model.calculation import Step
from bsfgeom.structure.forces import beside

STRANDED = {"load": 300, "beam_width": 400, "beam_height": 700, "span": 6000, "strands": "6x12.7@60 + 4x12.7@110"}


def test_the_factors_of_a_rods_cone():
    assert fastenings.basic_cone(36, 100) == approx(8.9 * 6 * 1000)
    assert fastenings.corner_factor(100, 50) == approx(0.775)


@pytest.mark.parametrize(("concrete", "f_ck"), [("C50/60", 50), ("C55/67", 55), ("C60/75", 55)])
def test_a_bend_counts_on_no_concrete_above_c55(concrete, f_ck):
    assert Materials.of(spec_of(SMALL, concrete=concrete)).f_cd_bend.value == approx(0.85 * f_ck / 1.5)


def test_a_quarter_more_at_the_other_end_leaves_three_quarters_of_the_load_here():
    """At 1000 mm from the support: 120 × (1 - 0.75 / 6) kNm, and 120 × (1 - 1.5 / 6) kN."""
    row = beside(spec_of(SMALL, load=120, span=6000), spec_of(SMALL, load=150, span=6000))
    bending = bending_of(row, Step("F_V", 120e3, "N"), Step("x_0", 75, "mm"))
    moment, shear = bending.at(Step("x_c", 925, "mm"))
    assert (moment.value, shear.value, bending.greatest_moment.value) == approx((105e6, 90e3, 150 * 6 / 4 * 1e6))


@pytest.mark.parametrize(("drop", "meet"), [(0, True), (-300, False)])
def test_ledges_meet_only_what_lies_at_their_own_level(drop, meet):
    row = SMALL | {"column_mark": "K", "column_width": 500, "column_depth": 500, "beam_height": 600}
    row |= {"ledges": "both", "ledge_width": 200, "ledge_height": 200}
    faces = (row | {"column_face": 1, "beam_top_level": 0}, row | {"column_face": 2, "beam_top_level": drop})
    reason = bsfgeom.check(job_of(*faces))["C1"].reason
    assert ("A and B" in reason) == meet


def test_the_boxes_masses_are_those_of_the_makers_article_list():
    assert [(u.beam_box_mass, u.column_box_mass, u.bb_box_mass) for u in catalog.units().values()] == [
        (7.4, 4.2, 2.4),
        (8.0, 4.4, 2.6),
        (10.6, 7.2, 2.7),
        (26.3, 15.5, 18.5),
        (35.0, 37.3, 13.4),
    ]


def test_given_main_bars_lap_for_the_stress_that_they_have():
    """Eq. 8.10 with α6 = 1.5, and fbd = 2.25 × 0.85 × 2.2 / 1.5 for C35/45."""
    design = design_of(SMALL, concrete="C35/45", main_bars="4x25", span=3000)
    needed = checks_of(design)["main bar lap"].demand
    stress = values_of(design)["T_lap"] * 1e3 / (4 * 490.87)
    assert stress < 300
    lap = needed.terms[0] if needed.symbol == "l_0_s" else needed
    assert lap.value == approx(1.5 * 25 / 4 * stress / 2.805, rel=1e-3)


def test_strands_count_from_where_they_start_to_lap():
    """Figure 8.17: inside lpt2 the stress rises evenly to 1000 MPa. A strand of 12.7 mm has 100 mm²."""
    design = design_of(STRANDED, release_strength=30.05, strand_stress=1300, strand_final_stress=1000)
    groups = [force for force in checks_of(design)["bottom steel"].capacity.terms if force.symbol.startswith("F_p")]
    assert design.ok
    assert sum(force.terms[0].value for force in groups) == 10 * 100
    for force in groups:
        area, stress = force.terms
        given = {step.symbol: step.value for step in stress.terms[-1].terms}
        assert force.value == approx(area.value * 1000 * (given["x_c"] - given["x_s"]) / 1278, rel=1e-3)


def test_an_opposite_box_bears_for_each_rod_on_its_share():
    """Two rods pull 60 kN on 3000 mm² of C35/45. Pull-out is 7.5 Ah fck / γc."""
    thread, materials = catalog.thread(12), Materials.of(spec_of(SMALL, concrete="C35/45"))
    far, force = (1000, 1000), Step("R_H", 60e3, "N")
    anchors = Anchors("column", force, thread, 2, 60, None, 300, 100, far, far, materials, box_back=3000)
    assert [(check.demand.value, check.capacity.value) for check in anchors.head_checks()] == [
        approx((30e3, 7.5 * 1500 * 35 / 1.5)),
        approx((30e3, 1500 * 0.85 * 35 / 1.5)),
    ]


def step_in(step, symbol):
    return step if step.symbol == symbol else next(filter(None, (step_in(t, symbol) for t in step.terms)), None)


def test_the_lever_arm_goes_to_the_higher_of_strands_and_main_bars():
    """The strands' centroid lies (6 × 60 + 4 × 110) / 10 = 80 mm above the soffit."""
    alone, both = design_of(STRANDED), design_of(STRANDED, main_bars="2x12@160")
    depths = [-frame.origin[2] for bar in both.own_bars if bar.name == "Main bars" for frame in bar.frames]
    assert sum(depths) / 2 < 620
    found = [step_in(checks_of(design)["bottom steel"].demand, "d_main").value for design in (alone, both)]
    assert found == approx([620, sum(depths) / 2])


def test_strands_are_checked_up_to_the_middle_of_a_short_span():
    """They are anchored further in. The knife bears 20 + 55 mm before the end face."""
    (plot,) = design_of(STRANDED, span=4000).calculation.plots
    assert plot.xs[-1] == approx(4000 / 2 - 75)
