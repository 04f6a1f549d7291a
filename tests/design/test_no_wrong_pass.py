"""Designs that a checker would reject, and the conditions on which the rest pass."""

import functools
import math
import tomllib

import pytest
import recompute
import sweep
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import (
    ON_BEAMS,
    ON_COLUMNS,
    ROOT,
    SMALL,
    WALL,
    bars_of,
    checks_of,
    conditions_of,
    design_of,
    failed,
    values_of,
)

from bsfgeom import catalog
from bsfgeom.design.anchorage import Anchors, TieLeg
from bsfgeom.design.beam_column import ColumnDesign, SplittingLink
from bsfgeom.design.beam_end import LinkRow
from bsfgeom.design.knife import reactions
from bsfgeom.design.materials import Materials
from bsfgeom.ec2 import fastenings
from bsfgeom.export.bending import dimensions
from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.model.calculation import Step

FYD, FBD, STRUT = 500 / 1.15, 2.25 * 0.85 * 2.2 / 1.5, 0.6 * 0.86 * 0.85 * 35 / 1.5
SHALLOW_SUPPORT = ON_BEAMS["BSF700"] | {"load": 690, "support_width": 700, "support_height": 800}


@functools.cache
def rows(name):
    data = tomllib.loads((ROOT / "tests" / "cases" / f"{name}.toml").read_text("utf-8"))
    return {row["id"]: data.get("defaults", {}) | row for row in data["connection"]}


def sound(row, **changes):
    design = design_of(row, **changes)
    assert design.ok, design.reason
    assert recompute.faults(row | changes, design) + sweep.faults(design, (row | changes).get("cover", 30)) == []
    return design


def test_given_main_bars_fail_unless_the_span_is_short():
    row = rows("main_bars")["given"]
    for changes in ({}, {"span": 6000}):
        design = design_of(row, **changes)
        assert "bottom steel" in failed(design)
        assert checks_of(design)["bottom steel"].capacity.value == approx(6 * 314.16 * FYD, rel=1e-4)
        assert ("Give shear_diagram, or span" in design.reason) == (not changes)
    assert values_of(sound(row, span=2500))["M_max"] == approx(450 * 2.5 / 4)


@given(st.integers(60, 220), st.sampled_from([None, 4000, 7000, 12_000]))
@settings(max_examples=12)
def test_assumed_bars_take_the_tension_and_pass_when_they_are_given(load, span):
    row = {"load": load, "beam_width": 450, "beam_height": 700} | ({"span": span} if span else {})
    design = sound(row)
    assert conditions_of(design)["bottom steel"] >= values_of(design)["T_lap"] - 1e-6
    drawn = next(s.value for s in design.calculation.settings if s.key == "main_bars")
    assert "bottom steel" not in conditions_of(sound(row, main_bars=drawn))


def test_the_bars_that_a_full_load_assumes_pass_when_they_are_given():
    row = {"load": 700, "beam_width": 550, "beam_height": 800, "span": 6000}
    drawn = next(s.value for s in sound(row).calculation.settings if s.key == "main_bars")
    assert sound(row, main_bars=drawn)


def test_bars_above_32_lap_only_at_a_low_stress():
    row = {"load": 700, "beam_width": 700, "beam_height": 900, "cover": 40, "main_bars": "4x40"}
    assert "lap of large bars" in failed(design_of(row, span=10_000))
    assert conditions_of(sound(row, span=6000))["large bars"] == 40


def test_a_short_span_leaves_the_other_end_a_condition_or_fails():
    row = {"load": 300, "beam_width": 300, "beam_height": 500}
    assert failed(design_of(row, span=1500)) == ["span for the bars"]
    assert conditions_of(sound(row, span=2200))["other end"] > 0
    assert "other end" not in conditions_of(sound(row, span=4000))


def test_a_wide_beam_counts_only_what_its_saddles_reach():
    assert "bottom steel" in failed(design_of(rows("wide_beam")["wide"]))
    sound(rows("wide_beam")["wide"], span=2500)
    design = sound(rows("wide_beam")["strut"])
    tails = max(dimensions(bar.shape)["B"] for bar in bars_of(design, "P3"))
    width, depth = max(350 - 40, tails + 100), values_of(design)["d"]
    checks = checks_of(design)
    assert checks["front saddle strut"].demand.value == approx(2 * 681.7e3 / width / STRUT, rel=0.001)
    assert checks["strut crushing"].capacity.value == approx((width + 0.45 * depth) * 0.9 * depth * STRUT / 2)
    (inner,) = bars_of(design, "P7")
    first, second, *_ = sorted({frame.origin[0] for frame in inner.frames})
    at_first = [tube for tube, frame in zip(inner.tubes, inner.frames, strict=True) if frame.origin[0] == first]
    sides = [(tube.bounds()[0][1] + inner.diameter / 2, tube.bounds()[1][1] - inner.diameter / 2) for tube in at_first]
    reached = sum(2 * abs(y) <= width + 0.45 * depth + 40 for legs in sides for y in legs)
    assert reached < 2 * len(sides)
    assert checks["links P1 and P2"].capacity.value <= 1.01 * reached * math.pi * inner.diameter**2 / 4 / (
        second - first
    )
    wider = sound(rows("wide_beam")["strut"], beam_width=2000)
    over_tails = max(dimensions(bar.shape)["B"] for bar in bars_of(wider, "P3"))
    needed = 2 * 681.7e3 / max(350 - 40, over_tails + 100) / STRUT
    assert checks_of(wider)["front saddle strut"].demand.value == approx(needed, rel=0.001)


def test_a_row_of_links_is_as_strong_as_its_weakest_stretch():
    row = LinkRow([(x, 2) for x in (0, 50, 100, 150, 200, 400, 600, 650, 700)], 12)
    assert row.weakest(400) == (4, 400)


@pytest.mark.parametrize(("unit", "over"), [("BSF225", 1.30), ("BSF300", 1.52), ("BSF450", 2.10), ("BSF700", 2.03)])
def test_the_cone_of_a_default_column_needs_ties_for_the_whole_force(unit, over):
    design = sound(ON_COLUMNS[unit])
    values, (ties,) = values_of(design), bars_of(design, "C2")
    assert values["R_H"] / values["N_Rd_c"] == approx(over, abs=0.015)
    assert 2 * ties.count * math.pi * ties.diameter**2 / 4 * FYD >= 1e3 * values["R_H"]
    level = next(part for part in design.parts if part.mark == "R3").body.bounds()[0][2]
    assert {frame.origin[2] > level for frame in ties.frames} == {True, False}
    assert "column concrete cone" not in checks_of(design)


def test_shallow_columns_get_ties_or_fail_and_a_light_load_needs_none():
    assert bars_of(sound(rows("cone")["default"]), "C2")
    assert bars_of(sound(rows("cone")["c300"], column_width=350, column_depth=350), "C2")
    assert "rod ties' bond" in design_of(rows("cone")["c300"]).reason  # cast flat, and with room left for the ties C3
    assert not design_of(rows("cone")["shallow"]).ok
    light = sound(SMALL, load=60)
    assert (bars_of(light, "C2"), checks_of(light)["column concrete cone"].ok) == ([], True)


def test_ties_that_miss_the_corner_bars_get_bars_of_their_own():
    wide = sound(ON_COLUMNS["BSF700"], column_width=1100, column_depth=400)
    shallow = sound(SHALLOW_SUPPORT)
    for design, mark, member in ((wide, "C2", "column"), (shallow, "H7", "support")):
        assert bars_of(design, mark)
        assert f"bars in the corners of {mark}" in conditions_of(design)
        assert f"{member}_bars_in_the_tie_corners" in [condition.id for condition in design.conditions]
        assert [bar.count for bar in design.own_bars if bar.name == f"Corner bars of {mark}"] == [2]


def anchors(depth, sides, levels, concrete="C30/37", count=1, spacing=0):
    materials = Materials.of(BeamColumn(id="a", concrete=concrete, **SMALL))
    force = Step("R_H", 60e3, "N")
    return Anchors("column", force, catalog.thread(16), count, spacing, None, depth, 60, sides, levels, materials)


def test_cones_against_other_programs_and_by_hand():
    assert fastenings.basic_cone(30, 300) == approx(253.3e3, rel=0.001)
    assert fastenings.cone(fastenings.basic_cone(30, 200), 250_000, 200, 0.85, 1) / 1.5 == approx(54.3e3, rel=0.002)
    # Three edges: h' = 240 / 1.5 = 160, so the base is 300 by 480, and ψs = 0.7 + 0.3 × 100 / 240.
    (narrow,) = anchors(300, (100, 150), (240, math.inf), count=2, spacing=50).cones
    assert narrow.value == approx(8.9 * 30**0.5 * 160**1.5 * 300 * 480 / 480**2 * 0.825 / 1.5)
    (shallow,) = anchors(80, (math.inf,) * 2, (math.inf,) * 2).cones
    assert shallow.value == approx(8.9 * 30**0.5 * 80**1.5 * 0.9 / 1.5)


def test_pull_out_and_blow_out_by_hand():
    head = math.pi / 4 * (76**2 - 16**2)  # 6 t + D governs a plate of 70 × 70 × 10
    pull, blow = anchors(400, (80, 300), (math.inf,) * 2, count=2, spacing=70).head_checks()
    assert (pull.demand.value, pull.capacity.value) == approx((30e3, 7.5 * head * 30 / 1.5))
    assert blow.capacity.value == approx(8.7 * 80 * (head * 30) ** 0.5 * (160 + 60) / 320 / 1.5)
    _, row = anchors(400, (100, math.inf), (90, 500), count=2, spacing=70).head_checks()
    area, factors = (100 + 70 + 180) * 240 / 360**2, (0.7 + 0.3 * 100 / 180) * (2**0.5 + (1 - 2**0.5) * 70 / 360)
    assert (row.demand.value, row.capacity.value) == approx(
        (60e3, 8.7 * 90 * (head * 30) ** 0.5 * area * factors / 1.5)
    )
    assert len(anchors(400, (201, 300), (201, 300)).head_checks()) == 1


@pytest.mark.parametrize(
    ("leg", "diameter", "counts"),
    [
        (TieLeg(1, 300, 100, 40, False), 10, True),
        (TieLeg(1, 301, 100, 40, False), 10, False),
        (TieLeg(1, 300, 99, 40, False), 10, False),
        (TieLeg(1, 300, 40, 40, True), 10, True),
        (TieLeg(1, 300, 39, 40, True), 10, False),
        (TieLeg(1, 300, 100, 39, False), 10, False),
        (TieLeg(1, 100, 300, 300, False), 16, True),
        (TieLeg(1, 100, 300, 300, False), 20, False),
    ],
)
def test_a_tie_counts_only_near_a_rod_and_anchored(leg, diameter, counts):
    assert anchors(400, (200, 200), (500, 500)).works(leg, diameter) == counts


def test_ties_count_in_pairs_and_for_their_bond():
    legs = [TieLeg(1, 100, 200, 90, False), TieLeg(1, 100, 900, 90, False), TieLeg(-1, 100, 150, 90, False)]
    steel, bond = anchors(400, (200, 200), (500, 500), "C35/45").tie_checks(legs, 10, True)
    assert (steel.capacity.value, bond.capacity.value) == approx(
        (2 * 78.54 * FYD, 2 * math.pi * 10 * 150 * FBD), rel=1e-4
    )


def test_c1_encloses_the_load_or_the_unit_fails():
    row = rows("cover_40")["c40"]
    assert failed(design_of(row, unit="BSF300")) == ["room for C1 round the load"]
    design = sound(row)
    assert design.unit == "BSF450"
    assert "BSF300 has the capacity, but does not pass" in design.calculation.assumptions[0]


@pytest.mark.parametrize(
    ("link", "legs"),
    [
        (SplittingLink(40, 34, 366, (150, 150)), 2),
        (SplittingLink(40, 74, 366, (150, 150)), 0),  # behind the load
        (SplittingLink(401, 34, 366, (150, 150)), 0),  # under the zone that splits
        (SplittingLink(40, 34, 366, (150, 256)), 1),
        (SplittingLink(40, 34, 611, (150, 150)), 1),
    ],
)
def test_a_splitting_link_counts_where_it_lies(link, legs):
    spec, unit = BeamColumn(id="a", column_width=500, **SMALL), catalog.units()["BSF225"]
    materials = Materials.of(spec)
    assert ColumnDesign(spec, unit, materials, reactions(spec, unit, materials)).legs_that_work(link) == legs


def test_laps_keep_two_diameters_apart_where_there_is_room():
    assert (
        not {"lap spacing", "laps in layers"} & conditions_of(sound(SMALL, load=100, beam_width=450, span=4000)).keys()
    )
    assert 21 <= conditions_of(sound(ON_COLUMNS["BSF450"]))["lap spacing"] < 50


def test_wall_joints():
    walls = {name: design_of(row) for name, row in rows("walls").items()}
    assert (walls["long"].ok, values_of(walls["long"])["boxes"]) == (True, 12)
    assert failed(design_of(rows("walls")["long"], boxes=11)) == ["greatest spacing of boxes"]
    assert (failed(walls["B400"]), failed(walls["cover"])) == (["joint bar grade"], ["loop cover"])
    strengths = [conditions_of(design_of(WALL, grout=g))["grout strength"] for g in ("C30/37", "C40/50", "C50/60")]
    assert strengths == [42, 55, 65]
    assert [catalog.grout_strengths(g)[1] for g in ("C30/37", "C40/50", "C50/60")] == [49, 65, 76]
    assert conditions_of(design_of(WALL))["wall reinforcement"] == approx((10 + 0.75 * 50 + 0.25 * 22.4) / 9)
    assert conditions_of(design_of(WALL, gamma_c=2))["gamma_c not applied"] == 2


def test_inputs_that_cannot_be_right():
    given = rows("unguarded")
    assert failed(design_of(given["cover"])) == ["beam cover for bond", "beam cover for bond at the joint"]
    assert failed(design_of(given["lock"])) == ["lock lever arm"]
    assert conditions_of(sound(given["gap"]))["gap tolerance"] == 0
    assert {"gamma_c": 1, "gamma_s": 1}.items() <= conditions_of(sound(given["gamma"])).items()
    assert conditions_of(sound(SMALL, alpha_cc=1))["alpha_cc"] == 1


def test_cover_holds_the_link_and_its_allowance():
    assert "beam cover for bond" in failed(design_of(SMALL, cover=21, link_diameter=12))
    assert sound(SMALL, cover=22, link_diameter=12)
    assert conditions_of(sound(SMALL, cover=17, link_diameter=12, cover_allowance=5))["cover allowance"] == 5


def test_what_others_must_provide_has_its_figure():
    column = conditions_of(sound(SMALL, column_width=600, column_depth=400, column_offset=100))
    expected = {"column moment": 150 * 0.145, "column horizontal force": 45, "beam shear": 150, "beam tension": 45}
    expected |= {"column moment across": 15, "column torsion": 4.5}
    assert {name: column[name] for name in expected} == approx(expected)
    row = ON_BEAMS["BSF225"]
    locked = conditions_of(sound(row, lock_height=300))
    assert (locked["torsion lock"], locked["support links"]) == approx((225 * 195 / 300, 151), rel=0.005)
    assert {"beam bond", "support bond"} <= locked.keys()
    free = sound(row, torsion_lock=False)
    floor = next(part for part in free.parts if part.name == "Knife").body.bounds()[0][2]
    assert conditions_of(free)["support torsion"] == approx(225 * 0.195 + 67.5 * abs(floor + 300) / 1e3)


def test_labels_and_remedies_are_true():
    checks = checks_of(design_of(ON_COLUMNS["BSF700"]))
    assert {checks[name].basis for name in ("front saddle bend", "lap transverse steel", "column rod ties")} == {"ours"}
    assert "larger unit" not in design_of(ON_COLUMNS["BSF1100"], load=1500).reason
    assert "larger unit" in design_of(ON_COLUMNS["BSF700"], load=900, unit="BSF700").reason
