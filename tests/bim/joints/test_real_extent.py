"""Cover and cones are measured to the concrete that a model really has: its members' ends, and their openings."""

import math
import re

import pytest
from hosts import Host, bays, checked
from judge_supports import Duct, faults
from scenes import TOP, Carried, Girder, ShortColumn
from support import CASES, ON_BEAMS, design_of

import bsfgeom

PIECES = CASES / "pieces"


def by_id(entries):
    return {entry["id"]: entry for entry in entries}


def figures(connection, check):
    found = by_id(connection["checks"])[check]
    return found["demand"], found["capacity"]


def only(scene, path):
    (connection,) = scene.build(path / "host.ifc").check().values()
    return connection


def test_a_box_near_the_supports_end_gets_bars_that_fit():
    """The support ends 766 mm from the box. Laid out as if it ran on, H2 reaches 763."""
    result = bsfgeom.check(PIECES / "box_near_end.csv", model=PIECES / "box_near_end.ifc")
    (connection,) = result.to_dict()["connections"]
    assert connection["reason"] == ""
    in_support = [bar for bar in result["S0-A"].bars if bar.member == "support"]
    reach = max(abs(point[1]) for bar in in_support for line in bar.centre_line for point in (line.start, line.end))
    assert reach <= 766 - 30
    assert figures(connection, "support_cover_at_its_ends") == (30, 766 - reach)
    assert figures(connection, "cover_in_the_model") == (30, pytest.approx(766 - reach, abs=0.1))
    assert "support_length" not in by_id(connection["conditions"])


def test_the_cone_of_a_box_near_the_end_stops_at_that_end(tmp_path):
    """Three edges cut the cone, so EN 1992-4 takes the furthest of them over 1.5 for its depth."""
    connection = only(Girder((Carried(450),), width=600), tmp_path)
    assert (connection["reason"], connection["unit"], connection["inputs"]["unit_depth"]) == ("", "BSF225", 100)
    up, down, end = 310, 490, 450 - 25
    depth = down / 1.5
    assert connection["values"]["h_ef"] > depth
    projected = (end + 50 + 1.5 * depth) * (up + down)
    cone = 8.9 * math.sqrt(35) * depth**1.5 * projected / (3 * depth) ** 2 * (0.7 + 0.3 * up / (1.5 * depth)) / 1.5
    assert figures(connection, "support_concrete_cone") == (45, pytest.approx(cone / 1e3))


@pytest.mark.parametrize("side", [1, -1])
def test_a_box_too_near_the_end_is_told_how_far_to_move_and_then_passes(tmp_path, side):
    refused = only(Girder((Carried(160, side, 220),)), tmp_path)
    assert "The box lies 160 mm from the support's end" in refused["reason"]
    assert "It passes with" not in refused["reason"]  # no larger section would mend it
    move = int(re.search(r"move the box (\d+) mm further", refused["reason"])[1])
    assert 0 < move < 200
    built = Girder((Carried(160 + move, side, 220),)).build(tmp_path / "moved.ifc")
    result, bars = built.outputs()
    assert (result["ok"], faults(result, bars, built.members)) == (True, [])


def test_a_support_ends_where_it_is_cut_back_and_has_its_end_cover_there(tmp_path):
    built = Girder((Carried(2000),), end_load=150, into_columns=270).build(tmp_path / "host.ifc")
    result = bsfgeom.check({"connection": built.rows}, model=built.path)
    along = [line.end[1] for bar in result["S1-A"].bars if bar.member == "support" for line in bar.centre_line]
    connection = by_id(result.to_dict()["connections"])["S1-A"]
    assert figures(connection, "support_cover_at_its_ends") == (20, pytest.approx(2000 - max(along)))


def test_only_a_row_with_no_model_is_asked_for_a_length_of_support():
    conditions = {condition.id: condition for condition in design_of(ON_BEAMS["BSF225"]).conditions}
    assert "with no other box in that length" in conditions["support_length"].text
    assert (conditions["support_length"].kind, conditions["support_length"].reader) == ("requirement", "designer")
    assert [conditions[name].kind for name in ("torsion_lock", "support_load")] == ["force", "force"]


@pytest.mark.parametrize("change", [{"torsion_lock": False}, {"support_face": "end", "support_height": 800}], ids=str)
def test_what_a_box_puts_on_its_support_is_a_force(change):
    kinds = {condition.id: condition.kind for condition in design_of(ON_BEAMS["BSF225"], **change).conditions}
    assert (kinds["support_load"], kinds.get("support_torsion", "force")) == ("force", "force")
    assert kinds["support_length"] == "requirement"


@pytest.mark.parametrize(("cover", "ok"), [(12, False), (28, False), (31, True)])
def test_cover_holds_round_a_duct(tmp_path, cover, ok):
    """The duct lies at mid-height beside the last link H3, and has no other bar near it."""
    plain = Girder((Carried(3500),)).build(tmp_path / "plain.ifc")
    links = [
        bar for bar in bsfgeom.check({"connection": plain.rows}, model=plain.path)["S1-A"].bars if bar.mark == "H3"
    ]
    upright_legs = [line for line in links[-1].centre_line if abs(line.start[2] - line.end[2]) > 500]
    outside = max(abs(line.start[1] + line.end[1]) / 2 for line in upright_legs) + links[-1].diameter / 2
    duct = Duct(3500 - outside - cover - 20, TOP - 600, 40)
    connection = only(Girder((Carried(3500),), ducts=(duct,)), tmp_path)
    assert connection["ok"] == ok
    assert figures(connection, "cover_in_the_model") == (30, pytest.approx(cover, abs=1.5))
    assert ok or "H3 lies too near an end or an opening of the model's support" in connection["reason"]


def test_no_concrete_counts_for_the_cone_beyond_an_opening(tmp_path):
    plain = only(Girder((Carried(3500),)), tmp_path)
    bored = only(Girder((Carried(3500),), ducts=(Duct(4000, TOP - 600, 60),)), tmp_path)
    to_each_side = 25 + 1.5 * plain["values"]["h_ef"]
    _, whole = figures(plain, "support_concrete_cone")
    _, part = figures(bored, "support_concrete_cone")
    assert part / whole == pytest.approx((to_each_side + 470) / (2 * to_each_side), abs=2e-3)


@pytest.mark.parametrize(("foot", "cover"), [(-900, -15), (-925, 10), (-945, 30)])
def test_the_welded_bar_has_its_cover_at_a_columns_foot(tmp_path, foot, cover):
    """BSF225 at the usual depth: 100 to the knife, 195 of knife, 20 of base plate and 600 of bar."""
    connection = only(ShortColumn(foot, top=500), tmp_path)
    assert figures(connection, "cover_in_the_model") == (30, cover)
    assert connection["ok"] == (cover == 30)
    assert cover == 30 or f"move that {30 - cover} mm further away" in connection["reason"]


def test_a_cone_may_not_count_on_a_column_below_its_foot(tmp_path):
    deep = {"top": 500, "load": 100, "width": 700, "depth": 800}
    short = only(ShortColumn(-1000, **deep), tmp_path)
    assert figures(short, "column_under_the_rods")[0] == 1.5 * short["values"]["h_ef"]
    lower = int(re.search(r"it has to lie (\d+) mm lower", short["reason"])[1])
    assert only(ShortColumn(-1000 - lower, **deep), tmp_path)["ok"]


def test_cover_holds_under_a_columns_top(tmp_path):
    built = ShortColumn(-2500, top=-100, load=220).build(tmp_path / "host.ifc")
    result, bars = built.outputs()
    assert (result["ok"], faults(result, bars, built.members)) == (True, [])
    # The box stands 20 mm over the knife, and has its cover too.
    assert result["connections"][0]["inputs"]["unit_depth"] >= 100 + 20 + 30


def test_cover_holds_at_an_opening_in_the_supported_beam(tmp_path):
    """A groove 15 deep in the beam's soffit leaves the links inside the concrete, with half their cover."""
    host = bays()
    host.opening(host.beam("B1", (220, 0, 3000), 4560), (1100, -300, 2415), (300, 600, 50))
    start, end = checked(host.save(tmp_path / "host.ifc"), 180)
    assert figures(start, "cover_in_the_model") == (30, pytest.approx(15, abs=0.1))
    assert (start["ok"], by_id(start["checks"])["inside_the_concrete"]["ok"], end["ok"]) == (False, True, True)


def test_pockets_that_the_model_has_for_the_boxes_ask_for_no_cover(tmp_path):
    host = Host()
    for x in (-270, 4270):
        support = host.beam(f"G{x}", (x, -3000, TOP), 6000, 90, width=500, height=800)
        host.opening(support, (x + 170 if x < 0 else x - 250, -25, TOP - 295), (80, 50, 215))
    beam = host.beam("S1", (0, 0, TOP), 4000)
    host.opening(beam, (0, -20, TOP - 295), (350, 40, 190))
    assert [connection["reason"] for connection in checked(host.save(tmp_path / "host.ifc"))] == ["", ""]
