"""A column's own bars, the ties that hold them at the pockets, the bond of its casting, and where its nodes part."""

import csv
import math
import re
import tomllib
from dataclasses import replace

import column_judge
import pytest
import recompute
import sweep
import sweep_elements
from pytest import approx
from support import CASES, ON_COLUMNS, SMALL, bars_of, design_of, spec_of, values_of

import bsfgeom
from bsfgeom.inputs.read import read_input
from bsfgeom.model.calculation import working
from bsfgeom.model.site import ColumnShare, Site
from bsfgeom.products.protocol import Demand
from bsfgeom.products.registry import PRODUCTS
from bsfgeom.structure.from_rows import structure_from_rows

PIECES = CASES / "pieces"
SQUARE = SMALL | {"column_width": 500, "column_depth": 500}


def case(name):
    job = tomllib.loads((PIECES / f"{name}.toml").read_text())
    return [job.get("defaults", {}) | row for row in job["connection"]]


def on_faces(row, *faces, level=0):
    """The row at each of these faces of one column. Its width is that of face 1."""
    turned = {"column_width": row["column_depth"], "column_depth": row["column_width"]}
    place = {"column_mark": "C", "beam_top_level": level}
    return [
        row | ({} if face % 2 else turned) | place | {"id": f"F{face}/{level}", "column_face": face} for face in faces
    ]


def sound(rows):
    """Return the boxes of a column that passes, once the independent judges have found nothing."""
    results = sweep_elements.designed(rows)
    assert [result.design.reason for result in results] == [""] * len(rows)
    assert list(sweep_elements.column_faults(rows, results)) == []
    assert [fault for result in results for fault in sweep.faults(result.design, 30)] == []
    return [column_judge.Box(row, result.design) for row, result in zip(rows, results, strict=True)]


def by_id(found):
    return {each.id: each for each in found}


def mirrored(*places):
    return sorted({(a * x, b * y, diameter) for x, y, diameter in places for a in (1, -1) for b in (1, -1)})


def nodes_of(rows):
    (column,) = structure_from_rows(read_input({"connection": rows}).connections).columns
    return [len(node.ends) for node in column.nodes]


def test_eight_bars_gather_at_the_corners_of_a_node():
    """Ø20 in the bend of a Ø12 link lie 30 + 12 + 24 - 14 / √2 = 56.1 from the faces, and 8.2 asks 41 between them."""
    boxes = sound(case("node_8_bars"))
    assert column_judge.long_bars(boxes) == mirrored((193, 193, 20), (148, 193, 20))
    assert by_id(boxes[0].design.conditions)["column_bars_at_the_corners"].kind == "requirement"


@pytest.mark.parametrize(
    ("bars", "faces"),
    [("5x20", (1, 2)), ("8x25", (1, 2, 3, 4)), ("12x20", (1, 3)), ("12x25", (1, 2, 3)), ("16x25", (1, 2, 3, 4))],
)
def test_up_to_sixteen_bars_pass_in_500_square(bars, faces):
    sound(on_faces(case("node_8_bars")[0] | {"column_bars": bars}, *faces))


def test_a_column_that_is_left_to_the_design_is_large_enough_for_its_bars():
    rows = [
        SMALL | {"id": f"F{face}", "column_mark": "C", "column_face": face, "column_bars": "16x32"} for face in (1, 2)
    ]
    sound(rows)


def test_a_hook_is_turned_to_a_free_corner_and_else_the_link_closes_along_its_sides():
    """Six bars leave two corners free, which are not the same ones from face 1 and from face 2. Twelve leave none."""
    row = ON_COLUMNS["BSF1100"] | {"column_width": 700, "column_depth": 700, "column_bars": "6x25"}
    results = sweep_elements.designed([*on_faces(row, 1), *on_faces(row, 2, level=5000)])
    from_face_1, from_face_2 = (bars_of(result.design, "C1")[0] for result in results)
    (no_free_corner,) = bars_of(design_of(row, column_bars="12x25"), "C1")
    assert [links.shape.code for links in (from_face_1, from_face_2, no_free_corner)] == ["52", "52", "51"]
    assert from_face_1.frames[0].y != from_face_2.frames[0].y


@pytest.mark.parametrize("bars", ["6x25", "7x20", "8x25", "4x25@240:165+4x20@180:165"])
def test_the_bars_run_straight_through_nodes_that_are_turned_and_have_other_links(bars):
    light = SMALL | {"column_width": 450, "column_depth": 600, "column_bars": bars, "concrete": "C45/55"}
    heavy = light | {"load": 600, "beam_width": 450, "beam_height": 900}
    floors = [on_faces(light, 2), on_faces(light, 3, 4, level=3500), on_faces(heavy, 3, level=7000)]
    boxes = sound([row for floor in floors for row in floor])
    nodes = [boxes[:1], boxes[1:3], boxes[3:]]
    assert len({tuple(column_judge.long_bars(node)) for node in nodes}) == 1


@pytest.mark.parametrize("face", [1, 2, 3, 4])
def test_given_places_are_the_same_bars_from_every_face(face):
    row = SMALL | {"column_width": 400, "column_depth": 600, "column_bars": "8x25@180/240:140"}
    assert column_judge.long_bars(sound(on_faces(row, face))) == mirrored((240, 140, 25), (180, 140, 25))


@pytest.mark.parametrize(
    ("bars", "words", "mended"),
    [
        # The base plate is 110 wide, so a Ø25 bar clears it from 67.5.
        ("8x25@190:40/190", "base plate would cut the column's Ø25 bar at 190:40. .* to 190:68", "8x25@190:68/190"),
        # A link Ø8 at a cover of 30 has its inside 212 from the centre, and a bend of radius 16.
        ("4x25@205:190", "the cover and the column's Ø25 bar at 205:190. .* to 199:190", "4x25@199:190"),
        ("8x25@150/190:190", "Ø25 bar at 1[59]0:190.* Move them 10 mm further apart", "8x25@140/190:190"),
        # It may lie 15 inside a link Ø12: 250 - 30 - 12 - 15 - 12.5.
        ("4x25@190:150", "No bar lies in the corners.* at 190:150. .* to 190:181", "4x25@190:181"),
    ],
)
def test_a_given_bar_is_never_moved_and_the_refusal_names_the_least_change(bars, words, mended):
    assert re.search(words, design_of(SQUARE, column_bars=bars).reason)
    sound(on_faces(SQUARE | {"column_bars": mended}, 1))


def test_four_pockets_get_corner_ties_and_tell_the_net_section():
    boxes = sound(case("column_links"))
    (ties,) = (bar for box in boxes for bar in bars_of(box.design, "C3"))
    assert (ties.count, ties.diameter, ties.shape.code) == (4, 8, "52")
    design = boxes[0].design
    assert by_id(design.calculation.checks)["column_links_at_the_pockets"].capacity.value == approx(0.6 * 20 * 20)
    net = by_id(design.conditions)["column_net_section"]
    assert (net.kind, net.value.value) == ("requirement", approx(500**2 - 4 * (50 + 4) * (92.5 + 2)))


def test_the_judge_sees_ties_that_are_missing():
    (box,) = sound(on_faces(SQUARE, 1))
    beam, column = box.design.details
    bare = replace(box.design, details=(beam, replace(column, bars=column.marked("C1", "C2"))))
    # From the first link, 40 under a plate of 20, to 40 above a box of 217.
    assert list(column_judge.link_faults([column_judge.Box(box.row, bare)])) == [
        "a long bar is not held for 317 mm, where 240 are allowed"
    ]


@pytest.mark.parametrize(
    ("changes", "codes", "diameter"),
    [
        ({"column_width": 250, "column_depth": 350, "load": 100}, {"21"}, 8),
        ({"column_bars": "4x12"}, {"52"}, 8),
        ({"column_bars": "4x40"}, {"52"}, 10),
        ({"column_width": 1200, "column_depth": 400}, {"52"}, 8),
    ],
)
def test_ties_suit_a_narrow_column_a_wide_one_and_thin_and_thick_bars(changes, codes, diameter):
    (box,) = sound(on_faces(SQUARE | changes, 1))
    ties = bars_of(box.design, "C3")
    assert ({bar.shape.code for bar in ties}, {bar.diameter for bar in ties}) == (codes, {diameter})


def test_a_bar_that_is_far_from_a_corner_gets_a_cross_tie():
    (box,) = sound(on_faces(SQUARE | {"column_bars": "6x25@0/190:190"}, 1))
    assert [(bar.mark, bar.count) for bar in bars_of(box.design, "C3")] == [("C3a", 2), ("C3b", 1)]


def eta_1(design, check):
    steps = working(by_id(design.calculation.checks)[check].capacity)
    return next(step.value for step in steps if step.symbol == "eta_1")


@pytest.mark.parametrize(("cast", "factor"), [({}, 0.7), ({"column_cast": "upright"}, 1)])
def test_a_column_that_is_cast_flat_has_poor_bond(cast, factor):
    design = sound([row | cast for row in case("cast_flat")])[0].design
    assert eta_1(design, "column_rod_ties_bond") == factor
    welded_bar = math.pi * 25 * 600 * 2.25 * factor * 0.85 * 2.7 / 1.5
    bearing = by_id(design.calculation.checks)["column_bearing"].capacity.value
    assert bearing == approx(0.85 * 45 / 1.5 * 125 * 180 + welded_bar)
    readers = [each.reader for each in design.conditions if each.id == "column_cast_upright"]
    assert readers == (["factory"] if cast else [])


def test_good_bond_that_is_only_claimed_is_a_departure():
    design = design_of(SQUARE, bond="good")
    assert by_id(design.conditions)["column_bond"].kind == "departure"


@pytest.mark.parametrize(("depth", "factor"), [(305, 1), (310, 0.7)])
def test_a_welded_bar_within_250_of_every_soffit_has_good_bond(depth, factor):
    assert eta_1(design_of(SMALL, column_width=400, column_depth=depth), "column_bearing") == factor


@pytest.mark.parametrize("unit", ON_COLUMNS)
def test_the_makers_full_loads_pass_in_a_column_that_is_cast_flat(unit):
    row = ON_COLUMNS[unit] | {"bond": "auto"}
    column = design_of(row, beam_height=row["beam_height"] + 200)
    assert column.ok, column.reason
    assert list(column_judge.faults([[column_judge.Box(row | {"concrete": column.stubs[1].concrete}, column)]])) == []
    assert list(recompute.cone(recompute.Case(row, column))) == []


def test_floors_whose_steel_does_not_meet_are_nodes_of_their_own():
    rows = list(csv.DictReader((PIECES / "split_levels.csv").read_text().splitlines()))
    assert nodes_of(rows) == [4] * 12
    assert all(connection.ok for connection in bsfgeom.check({"connection": rows}))
    sound([{key: int(value) if value.isdigit() else value for key, value in row.items()} for row in rows[:8]])


@pytest.mark.parametrize(
    ("upper", "apart", "nodes"),
    [
        ({}, 900, [2]),  # a BSF225's welded bar ends 100 + 195 + 20 + 600 under its beam's top
        ({}, 1200, [1, 1]),
        ({"unit": "BSF700", "beam_width": 550, "beam_height": 800}, 1200, [2]),  # 125 + 280 + 40 + 790
        ({"unit_depth": 900, "beam_height": 1300}, 1600, [2]),
    ],
)
def test_boxes_are_one_node_as_far_as_their_steel_reaches(upper, apart, nodes):
    assert nodes_of([*on_faces(SQUARE, 1), *on_faces(SQUARE | upper, 1, level=apart)]) == nodes


def test_steel_that_reaches_the_next_node_after_all_fails():
    """The welded bar ends 915 under the beam's top, and the next beam is said to lie higher than that."""
    site = Site(share=ColumnShare(next_beam=-900))
    (result,) = PRODUCTS["beam-column"].lay_out([Demand(spec_of(SQUARE, unit="BSF225"), site)])
    (fault,) = result.design.failures
    assert (fault.id, fault.demand.value, fault.capacity.value) == ("clear_of_the_next_node", 915, 900)


def test_cones_of_two_nodes_share_their_concrete():
    """Two equal groups of rods 1200 apart have a cone 3 h_ef + 1200 high together, and each has half of that."""
    row = SMALL | {"load": 60, "column_width": 800, "column_depth": 800}
    (alone,) = sound(on_faces(row, 1))
    pair = sound([*on_faces(row, 1), *on_faces(row, 1, level=1200)])
    whole = values_of(alone.design)
    share = (3 * whole["h_ef"] + 1200) / 2 / (3 * whole["h_ef"])
    assert [values_of(box.design)["N_Rd_c"] for box in pair] == approx([share * whole["N_Rd_c"]] * 2, rel=0.01)
    assert sum(values_of(box.design)["N_Rd_c"] for box in pair) == approx(2 * share * whole["N_Rd_c"])


def test_each_condition_on_a_column_has_its_kind():
    rows = on_faces(SQUARE | {"column_offset": 20}, 1, 3)
    found = sweep_elements.designed(rows)[0].design.conditions
    assert {each.id: each.kind for each in found if each.member == "column"} == {
        "column_moment": "force",
        "column_horizontal_force": "force",
        "column_moment_across": "force",
        "column_torsion": "force",
        "node_load": "force",
        "column_links": "requirement",
        "column_net_section": "requirement",
    }


@pytest.mark.parametrize("seed", [1_000_008, 1_000_033, 1_000_038, 1_000_043])
def test_a_part_of_the_sweep_of_columns(seed):
    result = sweep_elements.judge(seed)
    assert (result["family"], result["reason"], result["faults"]) == ("node", "", [])


def test_ordinary_ends_pass_with_eight_bars_in_their_columns():
    rows = [row | {"column_bars": "8x25"} for row in case("ordinary30") if row.get("column_width", 0) >= 400]
    assert [design_of(row).at_fault for row in rows if "column" in design_of(row).at_fault] == []
    assert sum(design_of(row).ok for row in rows) >= len(rows) - 2


@pytest.mark.parametrize(("width", "depth"), [(400, 600), (600, 400), (500, 800), (300, 500)])
def test_an_oblong_corner_column_gets_links_that_reach_both_boxes(width, depth):
    """No leg of a link round the whole column lies within the spread of the load in its long side."""
    boxes = sound(
        on_faces(SMALL | {"load": 150, "beam_width": 250, "column_width": width, "column_depth": depth}, 1, 2)
    )
    assert "C1 do not replace them" in by_id(boxes[0].design.conditions)["column_links"].text


def test_a_box_that_fails_holds_up_the_casting_of_its_whole_column():
    rows = [*on_faces(SQUARE | {"load": 2000}, 1), *on_faces(SQUARE, 1, level=3000)]
    _, upper = bsfgeom.check({"connection": rows})
    assert upper.ok
    assert "node_incomplete" in {each.id for each in upper.requirements}
