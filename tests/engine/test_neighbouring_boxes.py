"""The boxes in one supporting beam are laid out and checked together."""

import copy
import json
import math
from dataclasses import replace

import pytest
import sweep_supports
from judge_supports import Concrete, faults
from scenes import TOP, Carried, Girder
from support import CASES

import bsfgeom
from bsfgeom.products.protocol import Result

PIECES = CASES / "pieces"


def by_id(entries):
    return {entry["id"]: entry for entry in entries}


def capacity(connection, check):
    return by_id(connection["checks"])[check]["capacity"]


@pytest.fixture(scope="module")
def side_by_side(tmp_path_factory):
    built = Girder((Carried(3000), Carried(3700, load=140))).build(tmp_path_factory.mktemp("pair") / "host.ifc")
    return built, *built.outputs()


def test_opposite_boxes_are_checked_together(tmp_path):
    bsfgeom.build(PIECES / "opposite.csv", tmp_path, model=PIECES / "opposite.ifc", only=["ifc"])
    result, bars = (json.loads((tmp_path / name).read_text("utf-8")) for name in ("result.json", "bars.json"))
    members = {
        "1nrbYEqmzQ5A_LGCRc6bel": Concrete((0, -250, 2400), (7200, 250, 3200)),
        "1FnErD74bMNPxYXOlJILar": Concrete((3450, 270, 2600), (3750, 5730, 3200)),
        "17XFUHxfLLXw6PUftxkaJW": Concrete((3450, -5730, 2600), (3750, -270, 3200)),
    }
    assert (result["ok"], faults(result, bars, members)) == (True, [])
    own_links = sum(connection["values"]["As2"] for connection in result["connections"])
    for connection in result["connections"]:
        conditions = by_id(connection["conditions"])
        assert "support_length" not in conditions
        assert conditions["support_loads_together"]["value"] == 440
        assert conditions["support_links_together"]["value"] == pytest.approx(own_links)
        assert {"clear_of_other_connections", "bends_beside_other_connections"} <= by_id(connection["checks"]).keys()
        # Each has links of its own for its whole load: 2 × 220 kN × 56 / 96 over 434.8 MPa.
        (links,) = (bar for bar in connection["bars"] if bar["mark"] == "H3")
        assert links["count"] * math.pi * links["diameter"] ** 2 / 4 >= 590.3


def test_two_boxes_side_by_side_have_one_cone_between_them(side_by_side):
    """The rods of the two lie at one level and one depth, so that their parts add up to the cone of EN 1992-4."""
    _, result, _ = side_by_side
    first, second = result["connections"]
    depth = first["values"]["h_ef"]
    assert depth == second["values"]["h_ef"]
    up, down, outer_rods = 310, 490, 700 + 50
    assert max(up, down) < 1.5 * depth
    projected = (3 * depth + outer_rods) * (up + down)
    group = 8.9 * math.sqrt(35) * depth**1.5 * projected / (3 * depth) ** 2 * (0.7 + 0.3 * up / (1.5 * depth)) / 1.5
    parts = [capacity(connection, "support_concrete_cone") for connection in (first, second)]
    assert parts == [pytest.approx(group / 2e3)] * 2


def test_boxes_that_are_laid_out_alike_are_told_of_their_own_loads(side_by_side):
    built, result, bars = side_by_side
    assert faults(result, bars, built.members) == []
    for connection in result["connections"]:
        told = by_id(connection["conditions"])["support_loads_together"]
        assert told["text"] == "The supporting beam's 2 boxes put 290 kN on it in all, and up to 87 kN across it."


def test_a_group_whose_cone_is_too_weak_gets_ties(tmp_path):
    three = Girder(tuple(Carried(x, height=500) for x in (3180, 3500, 3820)), width=400, height=650)
    alone = replace(three, carried=three.carried[1:2])
    has_ties = []
    for scene in (alone, three):
        built = scene.build(tmp_path / f"{len(scene.carried)}.ifc")
        result, bars = built.outputs()
        assert (result["ok"], faults(result, bars, built.members)) == (True, [])
        has_ties.append([any(bar["mark"] == "H7" for bar in each["bars"]) for each in result["connections"]])
    assert has_ties == [[False], [False, True, False]]


def test_boxes_far_apart_keep_their_whole_cones_and_one_type_and_still_add_their_forces(tmp_path):
    built = Girder((Carried(2000), Carried(5000), Carried(3500, side=-1)), length=7000).build(tmp_path / "host.ifc")
    unlocked = built._replace(rows=[row | {"torsion_lock": False} for row in built.rows]).check()
    assert len({connection["type"] for connection in unlocked.values()}) == 1
    for connection in unlocked.values():
        assert "N_Rd_c_g" not in connection["values"]
        # Two boxes in one face, each with 150 kN at 250 - 55 mm from the centre.
        assert "twist it by up to 58.5 kNm" in by_id(connection["conditions"])["support_loads_together"]["text"]


def test_the_order_of_the_rows_changes_nothing(tmp_path):
    built = Girder((Carried(3000, load=100), Carried(3400, -1, 120), Carried(3800, load=90))).build(
        tmp_path / "host.ifc"
    )
    forwards, backwards = (built._replace(rows=rows).check() for rows in (built.rows, built.rows[::-1]))
    for name, connection in forwards.items():
        assert connection["reason"] == ""
        assert connection["checks"] == backwards[name]["checks"]
        assert connection["conditions"] == backwards[name]["conditions"]


def test_a_shared_shape_that_would_run_into_a_neighbour_is_not_taken(tmp_path, monkeypatch):
    """The tails of H2 lie in one line. The first box was laid out before the second, and knows nothing of its bars."""

    def with_longer_tails(structure, results, issued, shop):
        first = structure.ends[0]
        layout = results[first].layout
        legs = [replace(leg, run=leg.run + 100) if leg.sideways else leg for leg in layout.support.legs]
        longer = Result.of(replace(layout, support=replace(layout.support, legs=legs)))
        assert longer.ok
        return {**results, first: longer}, {}

    built = Girder((Carried(3000), Carried(4720))).build(tmp_path / "host.ifc")
    monkeypatch.setattr("bsfgeom.engine.run.share_bar_shapes", with_longer_tails)
    result, bars = built.outputs()
    assert (result["ok"], faults(result, bars, built.members)) == (True, [])
    first, second = (
        [bar["cut_length"] for bar in each["bars"] if bar["mark"] == "H2"] for each in result["connections"]
    )
    assert first == second != []


def test_a_box_that_has_no_room_names_its_neighbour_and_no_remedy_that_was_tried_without_it(tmp_path):
    built = Girder((Carried(200, load=100),), height=700, end_load=100).build(tmp_path / "host.ifc")
    reason = built.check()["S1-A"]["reason"]
    assert "the support's own end 200 mm to the left" in reason
    assert "passes with" not in reason


def test_the_judge_sees_what_it_looks_for(side_by_side):
    built, result, bars = side_by_side
    support = next(bar["host"] for bar in bars["bars"] if bar["member"] == "support")
    shortened = built.members | {support: Concrete((2700, -250, TOP - 800), (7000, 250, TOP))}
    assert any("of cover at -x" in fault for fault in faults(result, bars, shortened))

    twice = [bar | {"connection": "S2-A"} for bar in bars["bars"] if (bar["connection"], bar["mark"]) == ("S1-A", "H3")]
    assert any(
        "H3 of S1-A cuts H3 of S2-A" in fault for fault in faults(result, {"bars": bars["bars"] + twice}, built.members)
    )

    heavier = copy.deepcopy(result)
    for connection in heavier["connections"]:  # each would hold alone
        connection["inputs"]["load"] = 0.95 * connection["values"]["N_Rd_c"] / 0.3
    cones = [fault for fault in faults(heavier, bars, built.members) if "cone" in fault]
    assert len(cones) == 1
    assert "['S1-A', 'S2-A']" in cones[0]


@pytest.mark.parametrize("seed", [1_000_000 + n for n in (2, 10, 11, 13, 15, 19, 21)])  # one of each kind
def test_the_judge_faults_no_pass_of_a_random_model(seed):
    judged = sweep_supports.judge(seed)
    assert judged["faults"] == []
    assert judged["passes"] or judged["refusals"]


def girder_with(steel, path):
    """A box at the middle of a girder whose own rows give this steel."""
    built = Girder((Carried(3500),), end_load=150).build(path)
    own = steel | {"shear_diagram": "0:150 / 3580:75 / 3580:-75 / 7160:-150"}
    return built._replace(rows=[row | own if row["id"] == "G-A" else row for row in built.rows])


def test_a_box_goes_round_the_bars_that_its_supporting_beam_is_given(tmp_path):
    """The corner bars lie in the bends of the girder's own links, so no thicker link can pass them."""
    result, _ = girder_with({"main_bars": "6x25"}, tmp_path / "host.ifc").outputs()
    connections = by_id(result["connections"])
    thickest_link = {
        name: max(bar["diameter"] for bar in connections[name]["bars"] if bar["mark"] == mark)
        for name, mark in (("G-A", "P1"), ("S1-A", "H3"))
    }
    assert result["ok"]
    assert thickest_link["S1-A"] <= thickest_link["G-A"]


def test_a_box_fails_on_a_strand_of_its_supporting_beam_and_leaves_that_incomplete(tmp_path):
    connections = girder_with({"strands": "8x12.7@55 + 2x12.7@455"}, tmp_path / "host.ifc").check()
    assert "the support's strands" in connections["S1-A"]["reason"]
    assert "beam_incomplete" in by_id(connections["G-A"]["conditions"])


@pytest.mark.parametrize(("place", "has_room"), [(3500, True), (200, False)])
def test_the_ends_of_a_girder_give_up_a_standard_loading_where_a_box_finds_no_room(tmp_path, place, has_room):
    built = Girder((Carried(place, load=100),), height=700, end_load=110).build(tmp_path / "host.ifc")
    own = {"G-A": {"load": 100}, "G-B": {"load": 110}}
    rows = [row | own.get(row["id"], {}) for row in built.rows]
    connections = built._replace(rows=rows).check(standardise=50)
    is_standard = any("laid out for 110 kN" in line for line in connections["G-A"]["assumptions"])
    assert (connections["S1-A"]["ok"], is_standard) == (has_room, has_room)
