"""Whole beams under their real forces, against hand calculations and the cases that release 1.1.0 got wrong."""

import json
import math
import tomllib

import numpy as np
import pytest
import recompute
import sweep
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import CASES, ON_COLUMNS, bars_of, checks_of, conditions_of, design_of, failed, job_of, spec_of, values_of

import bsfgeom
from bsfgeom.design.bending import bending_of
from bsfgeom.design.bonded_steel import BondedSteel, LongBar, Tail
from bsfgeom.design.materials import Materials
from bsfgeom.design.strands import Prestress
from bsfgeom.inputs.read import read_input
from bsfgeom.model.calculation import Step, working
from bsfgeom.model.site import Site
from bsfgeom.products.protocol import Demand
from bsfgeom.products.registry import PRODUCTS

PIECES = CASES / "pieces"
FYD = 500 / 1.15
BEAM = {"load": 300, "beam_width": 400, "beam_height": 700, "concrete": "C45/55"}
POST = "0:440 / 2012:394 / 2012:-118 / 6820:-230"
BEYOND = "bottom steel beyond the tails"


def case(name):
    (row,) = tomllib.loads((PIECES / f"{name}.toml").read_text("utf-8"))["connection"]
    return row


def sound(row, host_bars=(), **changes):
    row = {"id": "A"} | row | changes
    design = sweep.designed(row, host_bars)
    assert design.ok, design.reason
    assert recompute.faults(row, design, host_bars) == []
    return design


def figures(step):
    return {each.symbol: each.value for each in working(step)}


def kinds(design):
    return {condition.id: condition.kind for condition in design.conditions}


# The forces


def test_a_diagram_gives_the_moment_and_the_shear_by_its_areas():
    """(440 + 394) / 2 × 2.012 = 839.0 kNm at the post. A metre past it the shear is 118 + 112 / 4.808 = 141.3 kN."""
    row = spec_of(BEAM, load=440, shear_diagram=POST)
    bending = bending_of(row, Step("F_V", 440e3, "N"), Step("x_0", 80, "mm"))
    assert (bending.greatest_moment.value, bending.peak) == approx((839.004e6, 1932))
    moment, shear = bending.at(Step("x_c", 2932, "mm"))
    assert (moment.value, shear.value) == approx(((839.004 - (118 + 141.29) / 2) * 1e6, 141.29e3), rel=1e-4)
    moments, shears = bending.at(np.array([920.0, 2932.0]))
    assert moments == approx([(440 + 417.14) / 2 * 1e6, moment.value], rel=1e-4)
    assert shears == approx([417.14e3, shear.value], rel=1e-4)


def test_a_diagram_is_scaled_up_to_the_load_and_outranks_the_span():
    design = sound(BEAM, load=330, span=3000, shear_diagram="0:300 / 6000:-300")
    assert values_of(design)["M_max"] == approx(330 * 6 / 4)
    assert "uniform_load" not in kinds(design)


def test_a_point_load_at_mid_span_fails_the_bars_that_carry_a_uniform_one():
    """300 kN at each end gives 450 kNm where it is uniform, and 900 kNm from a point load."""
    row = BEAM | {"main_bars": "5x25"}
    assert kinds(sound(row, span=6000))["uniform_load"] == "requirement"
    design = design_of(row, shear_diagram="0:300 / 3000:300 / 3000:-300 / 6000:-300")
    assert BEYOND in failed(design)
    assert figures(checks_of(design)[BEYOND].demand)["M_max"] == approx(900e6)


@pytest.mark.parametrize(
    ("diagram", "words"),
    [
        ("0:300 / 6000:-200", "does not close"),
        ("0:-300 / 6000:300", "turn the sign"),
        ("100:300 / 6100:-300", "Start it at 0"),
        ("0:300 / 6:-300", "Bare numbers are mm"),
        ("0:300 / 4000:0 / 3000:0 / 6000:-300", "in order"),
        ("300", "is not a shear diagram"),
        ("0:400 / 6000:-400", "more than the load"),
        ("0:200 / 5000:-400 / 5000:500 / 7000:0", "hogs, by 500.0 kNm at 5000 mm"),
    ],
)
def test_a_diagram_that_cannot_be_right_is_refused(diagram, words):
    with pytest.raises(bsfgeom.InputError, match=f"shear_diagram.*{words}"):
        bsfgeom.check(job_of(BEAM | {"shear_diagram": diagram}))


def test_the_other_end_takes_the_diagram_and_may_not_carry_less_than_it_shows():
    beam = BEAM | {"beam_mark": "B", "strands": "7x12.7@55+5x12.7@105"}
    near = beam | {"load": 440, "shear_diagram": POST}
    far = bsfgeom.check(job_of(near, beam | {"load": 230})).to_dict()["connections"][1]
    assert far["ok"]
    assert far["values"]["M_max"] == approx((230 + 118) / 2 * 4.808, abs=0.1)
    with pytest.raises(bsfgeom.InputError, match="starts at 230 kN"):
        bsfgeom.check(job_of(near, beam | {"load": 200}))


@pytest.mark.parametrize(
    ("other_end", "words"),
    [
        ({"load": 100, "shear_diagram": "0:100 / 6820:-100"}, "puts 230 kN on .*whose load is 100 kN"),
        ({"load": 230, "shear_diagram": "0:230 / 4000:-230"}, "ends at 4000 mm, but .* ends at 6820"),
    ],
)
def test_the_diagrams_of_a_beams_two_ends_have_to_suit_each_other(other_end, words):
    beam = BEAM | {"beam_mark": "B"}
    with pytest.raises(bsfgeom.InputError, match=words):
        bsfgeom.check(job_of(beam | {"load": 440, "shear_diagram": POST}, beam | other_end))


def test_the_beams_own_links_are_told_the_greatest_shear_of_the_whole_span():
    design = sound(BEAM, load=100, shear_diagram="0:100 / 4000:100 / 4000:-200 / 6000:-200")
    assert next(each.value.value for each in design.conditions if each.id == "beam_shear") == 200e3


def test_the_concrete_takes_a_greatest_moment_that_lies_along_the_tails():
    """A post stands 600 mm from the support: 300 kN × 0.6 m."""
    design = sound(BEAM, shear_diagram="0:300 / 600:300 / 600:-100 / 2400:-100")
    assert checks_of(design)["compression zone"].demand.value == approx(180e6)


def test_strands_lack_bond_at_a_point_load_near_an_end_that_is_not_ours():
    """The load stands 900 mm from the far support, where a strand has less than half of its strength."""
    row = BEAM | {"load": 90, "strands": "6x12.7@55", "shear_diagram": "0:90 / 5100:90 / 5100:-510 / 6000:-510"}
    assert BEYOND in failed(design_of(row))
    assert sound(row, shear_diagram="0:90 / 5100:90 / 5100:-90 / 10200:-90")


def test_friction_is_part_of_the_tension_in_the_end_zone_alone():
    design = sound(case("friction"))
    at_tails = figures(checks_of(design)["bottom steel"].demand)
    knife_underside = -next(part for part in design.parts if part.name == "Knife").body.bounds()[0][2]
    z = at_tails["z"]
    friction = 0.3 * 340e3 * (knife_underside - 0.1 * at_tails["d_s"]) / z
    s = at_tails["x_c"] + 20 + 62.5
    bending = 340e3 * s * (1 - s / 8400) / z + 340e3 * (1 - 2 * s / 8400) / 2
    assert at_tails["T_x"] == approx(bending + friction)
    assert friction > 0.04 * bending
    (plot,) = design.calculation.plots
    assert plot.curves[0][1][-1] == approx(340e3 * 8400 / 4 / (0.9 * (700 - 67.5)), rel=1e-3)
    assert kinds(design)["beam_tension"] == "force"


def test_by_others_stops_the_check_and_makes_the_rest_a_requirement():
    row = BEAM | {"load": 200, "span": 12_000, "main_bars": "4x25"}
    assert failed(design_of(row)) == [BEYOND]
    design = sound(row, midspan="by others")
    assert conditions_of(design)["greatest moment"] == approx(600)
    assert BEYOND in failed(design_of(row, main_bars="3x20", midspan="by others"))


# The compression zone


def test_given_top_bars_set_the_lever_arm_and_no_more_are_asked_for():
    """The block takes what 2Ø12 leave of the moment. With none of the top steel, the arm is shorter still."""
    row = case("top_steel") | {"span": 4400}
    design = sound(row)
    known = figures(checks_of(design)["bottom steel"].demand)
    f_cd, d = 0.85 * 35 / 1.5, known["d_s"]
    in_bars = known["F_sc"]
    assert 0 < in_bars <= 2 * 113.1 * FYD
    in_concrete = known["M_z"] / known["z"] - in_bars
    block = in_concrete / (350 * f_cd)
    assert in_concrete * (d - block / 2) + in_bars * (d - known["d_2"]) == approx(known["M_z"])
    assert known["z"] < 0.9 * d
    assert "top_steel" not in kinds(design)
    assert conditions_of(design)["links round the top bars"] == 15 * 12
    assert "bottom steel" in failed(design_of(case("top_steel")))


def test_a_beam_whose_concrete_crushes_first_fails_however_much_steel_it_has():
    """At most 0.8 × 0.617 d of concrete works: 0.372 × 300 × 440² × 19.8 = 428 kNm, against 600."""
    design = design_of({"load": 200, "beam_width": 300, "beam_height": 500, "span": 12_000, "main_bars": "3x32"})
    check = checks_of(design)["compression zone"]
    assert (check.demand.value, check.capacity.value) == approx((600e6, 428e6), rel=0.01)


# Bond from both ends


@pytest.mark.parametrize(("x", "bonded"), [(100, 0), (700, 500), (1700, 1300), (2600, 400), (3100, 0)])
def test_a_bar_counts_by_the_nearer_of_its_two_ends(x, bonded):
    """In C35/45 fbd is 2.805 MPa, so with α6 = 1.5 each mm of a Ø25 takes 146.9 N. It lies from 200 to 3000."""
    row = spec_of(BEAM, concrete="C35/45")
    materials = Materials.of(row)
    prestress = Prestress(row, materials, good_bond=True)
    steel = BondedSteel(materials, prestress, [Tail(16, 0, 1000, True)], [LongBar(25, 640, 200, 3000)], good_bond=True)
    tail, bar = steel.shares(Step("x_c", x, "mm"))
    assert bar.force.value == approx(math.pi * 25 * 2.805 / 1.5 * bonded)
    assert tail.force.value == approx(2 * math.pi * 16 * 2.805 / 1.5 * max(1000 - x, 0))


def modelled(*extents):
    """A pair of Ø25 in the corners that runs through, and an inner pair for each extent."""
    bars = [(y, -640, 25, 30, 5770) for y in (-140, 140)]
    for layer, (start, end) in enumerate(extents):
        bars += [(y, -640 + 60 * layer, 25, start, end) for y in (-45, 45)]
    return bars


def test_a_models_bars_count_only_as_far_as_they_run():
    """Mid-span needs 450 kNm / 0.576 m = 781 kN, and a pair of Ø25 takes 427."""
    row = {"id": "A"} | BEAM | {"span": 6000}
    assert sound(row, modelled((30, 5770)))
    curtailed = sweep.designed(row, modelled((30, 2500)))
    assert failed(curtailed) == [BEYOND]
    assert checks_of(curtailed)[BEYOND].capacity.value == approx(2 * 490.87 * FYD, rel=0.01)
    assert BEYOND in failed(sweep.designed(row | {"midspan": "by others"}, modelled((30, 2500))))
    assert sound(row, modelled((30, 2800), (900, 5770)))
    assert BEYOND in failed(sweep.designed(row, modelled((30, 2800), (2500, 5770))))


def test_the_bars_of_a_reinforced_model_that_end_too_soon_fail():
    result = bsfgeom.check(PIECES / "short_bars_rc.csv", model=PIECES / "short_bars_rc.ifc")
    assert all("ends too soon" in connection.reason for connection in result)


def test_the_tails_of_a_prestressed_model_run_past_its_short_bars(tmp_path):
    """Release 1.1.0 stopped them at 1250 mm, where the strands alone took 564 kN of 730."""
    result = bsfgeom.build(PIECES / "short_bars_pre.csv", tmp_path, model=PIECES / "short_bars_pre.ifc", only=["ifc"])
    steel = json.loads((tmp_path / "bars.json").read_text("utf-8"))
    assert result.ok
    for bar in steel["bars"]:
        if bar["connection"] == "B1-A" and bar["mark"].startswith("P3"):
            (start, end) = bar["segments"][-1]["line"]
            assert math.dist(start, end) > 1500
    own = {(each["role"], each["assumed"]) for each in steel["own_steel"] if each["member"] == "beam"}
    assert {("main", False), ("strand", False)} <= own


# Assumed bars


def main_bars(design):
    return sorted(
        (*frame.origin[1:], bar.diameter) for bar in design.own_bars if bar.name == "Main bars" for frame in bar.frames
    )


def test_assumed_bars_carry_the_middle_of_the_span():
    """146.3 × 6.82 / 4 = 249.4 kNm needs 554 kN on an arm of 450 mm. Four Ø16 take 350."""
    bars = main_bars(sound(case("assumed_bars")))
    assert 554e3 < sum(math.pi * diameter**2 / 4 * FYD for *_, diameter in bars) < 1.3 * 554e3
    assert len(bars) <= 5
    assert np.ptp(np.diff([y for y, _, _ in bars])) < 0.01


def test_a_full_load_section_that_has_room_for_its_bars_needs_no_limit_on_its_span():
    assert "greatest_span" not in kinds(sound(ON_COLUMNS["BSF700"]))
    assert sound(ON_COLUMNS["BSF700"], span=11000)


@pytest.mark.parametrize(
    "row",
    [case("more_bottom_steel"), *(row for unit, row in ON_COLUMNS.items() if unit != "BSF700")],
    ids=lambda row: str(row["load"]),
)
def test_a_full_load_section_passes_up_to_a_span_for_which_it_is_checked(row):
    design = sound(row)
    span = values_of(design)["greatest_span"]
    assert span >= 4000
    assert values_of(design)["M_max"] == approx(row["load"] * span / 4000)
    assert {"bottom steel", "compression zone"} <= checks_of(design).keys()
    assert not design_of(row, span=1.5 * span).ok


def test_a_model_tells_the_length_so_too_few_bars_fail():
    (spec,) = read_input(job_of(case("more_bottom_steel"))).connections
    (result,) = PRODUCTS[spec.kind].lay_out([Demand(spec, Site(length=4000))])
    assert "Give shear_diagram, or span" in result.design.reason


@given(st.integers(60, 400), st.integers(40, 90), st.floats(0.1, 0.9), st.floats(0, 0.8))
@settings(max_examples=10)
def test_the_judge_faults_no_beam_with_a_point_load(load, hundreds, where, share):
    span = 100 * hundreds
    place = round(where * span)
    point = share * load / (1 - place / span)
    line = 2 * (1 - share) * load / span
    shears = [load, load - line * place, load - line * place - point, load - line * span - point]
    diagram = " / ".join(f"{x}:{shear:.2f}" for x, shear in zip((0, place, place, span), shears, strict=True))
    row = {"id": "A", "load": load, "beam_width": 500, "beam_height": 900, "shear_diagram": diagram}
    design = sweep.designed(row)
    if design.ok:
        assert recompute.faults(row, design) == []
    else:
        assert {"bottom steel", BEYOND, "compression zone"} & set(failed(design))


# L-beams and departures


def test_an_l_beam_is_propped_until_ties_to_the_floor_hold_it():
    """133.3 kN/m at 250 mm from the knife."""
    design = sound(case("ledge_torsion"))
    conditions = {condition.id: condition for condition in design.conditions}
    assert "33.3 kNm for each metre" in conditions["ledge_torsion"].text
    assert (conditions["ledge_torsion"].kind, conditions["props"].reader) == ("force", "erector")


def test_an_l_beam_that_is_held_at_its_ends_fails_where_its_struts_crush():
    """100 kNm of TRd,max = 141 kNm, with R_VO = 606 kN of about 890, gives 1.39."""
    design = design_of(case("ledge_torsion"), ledge_restraint="ends")
    assert checks_of(design)["strut crushing with torsion"].utilisation == approx(1.39, abs=0.03)


def test_the_torsion_of_an_l_beam_adds_links_and_steel_in_both_chords():
    """The wall is 400 × 700 / 2200 = 127.3 thick, so Ak = 156 198 mm² and uk = 1691 mm. T is 200 × 0.275 = 55 kNm."""
    row = BEAM | {"load": 200, "span": 6000, "ledges": "left", "ledge_width": 150, "ledge_height": 250}
    by_floor = sound(row, main_bars="4x25")
    design = sound(row, main_bars="4x25", ledge_restraint="ends")
    checks = checks_of(design)
    chord = 55e6 * 1690.9 / (2 * 156_198) / 2
    assert checks["top bars for torsion"].demand.value == approx(chord / FYD, rel=1e-4)
    assert checks["torsion links"].demand.value == approx(55e6 / 156_198 / FYD, rel=1e-4)
    assert figures(checks["bottom steel"].demand)["k_t"] == approx(chord / 200e3, rel=1e-4)
    assert design.bar_mass > by_floor.bar_mass
    assert {bar.shape.code for bar in bars_of(design, "P1", "P2", "P6")} == {"52"}
    assert "top bars for torsion" in failed(design_of(row, top_bars="2x10", ledge_restraint="ends"))


def test_bends_that_meet_eq_8_1_only_as_we_read_it_are_a_departure():
    assert kinds(sound(case("eq81")))["front_saddle_bend_spacing"] == "departure"
    one_saddle = sound(BEAM, load=60, span=5000, p3="1x16", p4="1x12")
    assert not any("bend_spacing" in each for each in kinds(one_saddle))


def test_at_least_28_of_30_ordinary_beams_pass():
    rows = tomllib.loads((PIECES / "ordinary30.toml").read_text("utf-8"))["connection"]
    passing = [row["id"] for row in rows if design_of(row).ok]
    assert len(passing) >= 28
