"""Rules that only an unusual input reaches, against hand calculations."""

import pytest
from pytest import approx
from support import SMALL, job_of, spec_of

import bsfgeom
from bsfgeom import catalog
from bsfgeom.design.materials import Materials
from bsfgeom.ec2 import fastenings


def test_the_factors_of_a_rods_cone():
    assert fastenings.basic_cone(36, 100) == approx(8.9 * 6 * 1000)
    assert fastenings.corner_factor(100, 50) == approx(0.775)


@pytest.mark.parametrize(("concrete", "f_ck"), [("C50/60", 50), ("C55/67", 55), ("C60/75", 55)])
def test_a_bend_counts_on_no_concrete_above_c55(concrete, f_ck):
    assert Materials.of(spec_of(SMALL, concrete=concrete)).f_cd_bend.value == approx(0.85 * f_ck / 1.5)


def test_a_quarter_more_at_the_other_end_leaves_three_quarters_of_the_load_here():
    beam = SMALL | {"beam_mark": "B", "span": 6000}
    light = bsfgeom.check(job_of(beam | {"load": 150}, beam | {"load": 120}, standardise=0)).to_dict()["connections"][1]
    text = next(c["text"] for c in light["conditions"] if c["name"] == "bottom steel")
    s = float(text.split(" at ")[1].split()[0]) + 55 + 20
    assert light["values"]["M_lap"] == approx(0.120 * s * (1 - 0.75 * s / 6000), abs=0.1)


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
