"""What cannot be made fails by name, and pins are verified."""

import tomllib

import pytest
from pytest import approx
from support import ON_BEAMS, ON_COLUMNS, ROOT, SMALL, bars_of, checks_of, conditions_of, design_of, failed, result_of

from bsfgeom.design.materials import Materials
from bsfgeom.design.saddles import Group, bar_sets
from bsfgeom.export.bending import dimensions
from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.model.calculation import Step

BSF700 = ON_COLUMNS["BSF700"] | {"unit": "BSF700"}
ON_A_BEAM = ON_BEAMS["BSF225"] | {"unit": "BSF225"}


@pytest.mark.parametrize(
    ("row", "check"),
    [
        (BSF700 | {"load": 710, "concrete": "C60/75"}, "unit capacity"),
        (SMALL | {"load": 1200}, "unit capacity"),
        (SMALL | {"concrete": "C30/37"}, "beam concrete class"),
        (SMALL | {"column_concrete": "B30"}, "column concrete class"),
        (ON_COLUMNS["BSF1100"] | {"column_concrete": "C40/50"}, "column concrete class"),
        (ON_COLUMNS["BSF1100"] | {"edition": 2014}, "column box edition"),
        (SMALL | {"gap": 9.9}, "joint gap from 10 to 30"),
        (SMALL | {"gap": 30.1}, "joint gap from 10 to 30"),
        (SMALL | {"steel_grade": "B550B"}, "steel grade"),
        (SMALL | {"beam_width": 180}, "beam width"),
        (SMALL | {"beam_height": 360}, "beam height"),
        (SMALL | {"column_depth": 150}, "column depth"),
        (SMALL | {"column_width": 300, "column_offset": 100}, "column width"),
        (SMALL | {"unit_depth": 60}, "unit depth"),
        (BSF700 | {"beam_width": 350, "beam_height": 700}, "strut crushing"),
        (BSF700 | {"p3": "2x25"}, "front saddle steel"),
        (BSF700 | {"p4": "2x20"}, "rear saddle bend on the half-round"),
        (BSF700 | {"p3_radius": 150}, "front saddle strut"),
        (BSF700 | {"p1": "6x12", "p2": "3x12"}, "links P1 and P2"),
        (BSF700 | {"main_bars": "4x25"}, "main bar steel"),
        (ON_A_BEAM | {"support_width": 150}, "support width"),
        (ON_A_BEAM | {"support_concrete": "C30/37"}, "support concrete class"),
        (ON_A_BEAM | {"support_height": 380}, "room in the support"),
    ],
)
def test_fails_by_name(row, check):
    design = design_of(row)
    assert check in failed(design)
    assert not design.ok


@pytest.mark.parametrize(("gap", "tolerance"), [(10, 0), (15, 5), (20, None), (27, 3), (30, 0)])
def test_a_gap_within_the_limits_passes_on_the_tolerance_that_it_leaves(gap, tolerance):
    design = design_of(SMALL, gap=gap)
    assert design.ok
    assert conditions_of(design).get("gap tolerance") == tolerance


@pytest.mark.parametrize(("load", "unit"), [(225, "BSF225"), (225.1, "BSF300"), (301, "BSF450"), (451, "BSF700")])
def test_auto_takes_the_smallest_unit(load, unit):
    assert design_of(ON_COLUMNS["BSF700"], load=load).unit == unit


def test_sizes_that_are_left_out_are_chosen_and_told():
    result = result_of(SMALL, column_offset=-40)
    assert {key: result["inputs"][key] for key in ("column_width", "column_depth")} == {
        "column_width": 390,
        "column_depth": 400,
    }
    assert {"column_width", "main_bars", "cover"} <= set(result["defaults_taken"])
    assert "column_offset" not in result["defaults_taken"]


@pytest.mark.parametrize(("height", "count"), [(750, 0), (760, 1)])
def test_only_a_high_beam_gets_u_bars(height, count):
    assert len(bars_of(design_of(SMALL, beam_height=height), "P5")) == count


def test_a_light_load_gets_the_least_links_at_most_150_apart():
    checks = checks_of(design_of(SMALL, load=10, beam_width=400))
    assert checks["links P1 and P2"].demand.value == approx(0.1 * 35**0.5 / 500 * 400)
    assert "assume" in checks["link pitch"].source
    in_europe = checks_of(design_of(SMALL, load=10, beam_width=400, annex="CEN"))
    assert in_europe["links P1 and P2"].demand.value == approx(0.08 * 35**0.5 / 500 * 400)
    assert checks["link pitch"].demand.value == 150


def test_eq_8_1_gains_nothing_above_c55():
    needed = checks_of(design_of(SMALL, concrete="C70/85"))["front saddle bend"].demand
    assert needed.terms[-1].value == approx(0.85 * 55 / 1.5)


def test_memo_522d_is_built_as_pinned():
    (row,) = tomllib.loads((ROOT / "examples" / "memo_522d.toml").read_text("utf-8"))["connection"]
    design = design_of(row)
    assert (design.ok, design.clashes) == (True, ())
    assert [(bar.count, bar.diameter) for bar in bars_of(design, "P1", "P2")] == [(11, 12), (6, 12)]
    assert [dimensions(bar.shape)["r2"] for bar in bars_of(design, "P3")] == [225, 330, 225]
    assert [bar.diameter for bar in bars_of(design, "P4")] == [16, 12, 16]
    assert "front saddle bend" not in checks_of(design)
    assert conditions_of(design)["front saddle bend"] > 450
    assert [dimensions(bars_of(design, "P1")[0].shape)[letter] for letter in "AB"] == [490, 740]


@pytest.mark.parametrize(("top_bars", "waived"), [("3x16", True), ("3x12", False), ("2x16", False), (None, False)])
def test_the_cross_bar_waiver_needs_a_bar_that_is_really_in_the_bend(top_bars, waived):
    design = design_of(ON_A_BEAM, cover=25, **({"support_top_bars": top_bars} if top_bars else {}))
    tight = [bar for bar in bars_of(design, "H1") if dimensions(bar.shape)["r2"] == 40]
    assert design.ok
    assert bool(tight) == waived == ("bar in the hanger's bend" in conditions_of(design))
    for bar in tight:
        (x, _, z), tops = bar.tubes[0].line.segments[-4].centre, design.own_bars[-2].frames
        assert any(
            24 < ((f.origin[0] - x) ** 2 + (f.origin[2] - z) ** 2) ** 0.5 <= 32 and f.origin[0] > x for f in tops
        )


@pytest.mark.parametrize(("cover", "mark"), [(25, "H1"), (30, "H1b")])
def test_the_waiver_has_one_id_however_its_hanger_is_lettered(cover, mark):
    design = design_of(ON_A_BEAM, cover=cover, support_top_bars="3x16")
    (waiver,) = [condition for condition in design.conditions if condition.id == "bar_in_the_hanger_bend"]
    assert f"in the bend of {mark}," in waiver.text


@pytest.mark.parametrize(
    ("required", "block", "sets"),
    [
        (100, 76, "2x10 2x12 2x16 3x16 4x16 5x16 3x10 3x12 4x12 1x10 1x12 1x16"),
        (1200, 76, "3x16 4x16 5x16"),
        (300, 175, "2x10 2x12 2x16 2x20 2x25 3x25 4x25 5x25 3x10 3x12 4x12 3x16 4x16 3x20 4x20 5x20 1x16"),
        (2536, 175, "3x25 4x25 5x25 5x20"),
    ],
)
def test_sets_of_saddles_are_tried_in_this_order(required, block, sets):
    assert " ".join(f"{len(bars)}x{bars[0]}" for bars in bar_sets(required, block)) == sets


@pytest.mark.parametrize(
    ("unit", "sizes"), [("BSF225", (310, 400)), ("BSF450", (380, 400)), ("BSF700", (550, 450)), ("BSF1100", (600, 500))]
)
def test_the_column_that_is_assumed(unit, sizes):
    taken = {setting.key: setting.value for setting in design_of(ON_COLUMNS[unit]).calculation.settings}
    assert (taken["column_width"], taken["column_depth"]) == sizes


def test_a_steel_area_says_what_it_counts():
    checks = checks_of(design_of(ON_COLUMNS["BSF700"], main_bars="6x25", span=4500))
    assert [checks[name].capacity.note for name in ("front saddle steel", "main bar steel")] == [
        "3 Ø25, two legs each",
        "6 Ø25",
    ]


@pytest.mark.parametrize(("main_bars", "checked"), [("4x16", False), ("3x20", True)])
def test_a_lap_with_bars_of_20_needs_transverse_steel(main_bars, checked):
    assert ("lap transverse steel" in checks_of(design_of(SMALL, main_bars=main_bars))) == checked


@pytest.mark.parametrize(("required", "most"), [(100, 30), (804.25 * 0.98, 11.48)])
def test_a_leg_splays_as_far_as_its_steel_allows_but_not_past_30_degrees(required, most):
    materials = Materials.of(BeamColumn(id="a", **SMALL))
    assert Group("", "", Step("As", required, "mm2"), (16, 16), materials, id="").most_splay == approx(most, abs=0.01)
