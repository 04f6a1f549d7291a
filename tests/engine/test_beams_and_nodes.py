"""Rows that are the two ends of one beam, or the boxes of one column."""

import csv
from itertools import permutations

import ifcopenshell
import ifcopenshell.util.placement
import pypdf
import pytest
import sweep_elements
from pytest import approx
from support import CASES, ROOT, SMALL, audit, checks_of, job_of, pdf_text
from sweep_elements import designs_of

import bsfgeom
from bsfgeom.inputs.read import read_input
from bsfgeom.model.calculation import working
from bsfgeom.structure.from_rows import structure_from_rows

END = {"beam_mark": "B1", "beam_width": 400, "beam_height": 600, "concrete": "C45/55"}
BOX = SMALL | {"column_mark": "K1", "column_width": 400, "column_depth": 450}
TURNED = {"column_width": 450, "column_depth": 400}


def results(*rows):
    return bsfgeom.check(job_of(*rows)).to_dict()["connections"]


def designed(*rows):
    rows = [row | {"id": f"C{i}"} for i, row in enumerate(rows)]
    return rows, sweep_elements.designed(rows)


def test_the_two_ends_of_each_car_park_beam_share_their_bars():
    rows = list(csv.DictReader((CASES / "car_park.csv").read_text().splitlines()))[:12]
    found = results(*(row | {"beam_mark": row["id"][:-2]} for row in rows))
    shared = [[c["inputs"][key] for key in ("main_bars", "top_bars", "link_diameter")] for c in found]
    assert all(c["ok"] for c in found)
    assert shared[::2] == shared[1::2]


def test_what_one_end_gives_holds_for_both():
    a, b = results(END | {"load": 330, "span": 3500, "main_bars": "4x25"}, END | {"load": 120, "link_diameter": 12})
    assert [(c["ok"], *(c["inputs"][k] for k in ("span", "main_bars", "link_diameter"))) for c in (a, b)] == [
        (True, 3500, "4x25", 12)
    ] * 2
    assert (a["unit"], b["unit"]) == ("BSF450", "BSF225")


def test_end_zones_that_meet_are_one_row_of_links():
    rows, run = designed(END | {"load": 330, "span": 2400}, END | {"load": 300, "span": 2400})
    assert [result.layout.meets_other_end and result.ok for result in run] == [True, True]
    assert list(sweep_elements.beam_faults(rows, designs_of(run))) == []
    _, apart = designed(*({key: value for key, value in row.items() if key != "beam_mark"} for row in rows))
    assert "links lie -" in " ".join(sweep_elements.beam_faults(rows, designs_of(apart)))


def test_an_end_that_fails_is_a_condition_on_the_other():
    a, b = results(END | {"load": 300}, END | {"load": 1200})
    assert (a["ok"], b["ok"], a["conditions"][-1]["name"]) == (True, False, "beam incomplete")


LEDGE = {"ledges": "left", "ledge_width": 150, "ledge_height": 200}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([END, END | {"beam_height": 650}], r"beam_height: is 650, but 'C1' is the same beam's other end"),
        ([END | {"main_bars": "4x25"}, END | {"main_bars": "4x20"}], "Give 4x25 here"),
        ([END | LEDGE, END | LEDGE], "Give right here.*seen from each end's own support"),
        ([END, END, END], "a beam has two ends"),
        ([END | {"beam_end": "start"}] * 2, "Give start and end"),
        ([END, END | {"quantity": 3}], "Make them equal"),
        ([BOX | {"column_face": 1}, BOX], "column_face: is missing"),
        ([BOX | {"column_face": 1}] * 2, "Give another face"),
        ([BOX | {"column_face": 1}, BOX | {"column_face": 2}], "width is the depth of the next face"),
        ([BOX | {"column_face": 1, "beam_top_level": 0}, BOX | {"column_face": 3}], "beam_top_level: is missing"),
    ],
)
def test_rows_that_contradict_each_other_are_bad_input(rows, words):
    with pytest.raises(bsfgeom.InputError, match=words):
        results(*({"load": 150} | row for row in rows))


def test_a_node_has_one_column_and_one_set_of_links(tmp_path):
    found = bsfgeom.build(ROOT / "examples" / "node.toml", tmp_path).to_dict()["connections"]
    assert [c["node"] for c in found] == [{"lead": "B21-A", "box": letter} for letter in "ABCD"]
    assert [sum(bar["mark"] == "C1" for bar in c["bars"]) for c in found] == [1, 0, 0, 0]
    assert [sum("column box" in part["name"] for part in c["parts"]) for c in found] == [1] * 4
    model = ifcopenshell.open(tmp_path / "model.ifc")
    assert [len(model.by_type(name)) for name in ("IfcColumn", "IfcBeam", "IfcElementAssembly")] == [1, 4, 8]
    ends = [ifcopenshell.util.placement.get_local_placement(b.ObjectPlacement)[:2, 3] for b in model.by_type("IfcBeam")]
    assert [tuple(end) for end in ends] == [(0, 0), (-270, 270), (-540, 0), (-270, -270)]
    assert audit(tmp_path / "model.ifc") == ""
    assert "box is B of T1, or D of T1" in " ".join(pdf_text(tmp_path / "drawings" / "T2.pdf").split())


def test_the_links_take_the_sum_in_each_direction():
    """150 kN on plates of 110: 37.5 × (1 - 110/400) kN from each of three boxes, and more across 450."""
    _, run = designed(BOX | {"column_face": 1}, BOX | TURNED | {"column_face": 2}, BOX | {"column_face": 3})
    needed = [checks_of(design)["node splitting links"].demand.value for design in designs_of(run)]
    assert needed == approx([3 * 37_500 * (1 - 110 / 450) / 434.78] * 3, rel=1e-3)


def test_boxes_far_apart_are_two_nodes_and_near_ones_share_links():
    far = results(BOX | {"column_face": 1, "beam_top_level": 0}, BOX | {"column_face": 1, "beam_top_level": 3000})
    assert [("node" in c, c["type"]) for c in far] == [(False, "T1")] * 2
    rows, run = designed(*(BOX | {"column_face": f, "beam_top_level": z} for f, z in ((1, 0), (3, -150), (1, -900))))
    assert all(result.ok for result in run)
    assert list(sweep_elements.node_faults(rows, run)) == []


def test_rods_that_would_meet_cross_at_two_levels_and_run_on_into_the_opposite_box():
    low = {"load": 150, "beam_width": 300, "beam_height": 400, "span": 3000, "column_mark": "K"}
    low |= {"column_width": 400, "column_depth": 400, "cover": 30}
    rows, run = designed(*(low | {"column_face": f, "column_offset": 25 if f < 3 else -25} for f in (1, 2, 3, 4)))
    designs = sorted(designs_of(run), key=lambda design: design.box)
    assert [design.reason for design in designs] == [""] * 4
    assert [sum("coupler" in part.name for part in design.parts) for design in designs] == [2, 2, 0, 0]
    assert list(sweep_elements.node_faults(rows, run)) == []
    # The base plate's edge, 110 × 20, and two inserts of 18 × 18 less their holes, at 19.83 MPa.
    bearing = checks_of(designs[0])["bearing of the opposite box"]
    assert (bearing.demand.value, bearing.capacity.value) == approx((22_500, (1100 + 324 - 113.1) * 19.833), rel=1e-3)


def test_a_turned_node_is_the_same_type():
    def node(mark, *faces):
        return [
            SMALL | {"column_mark": mark, "column_face": f, "column_width": 400, "column_depth": 400} for f in faces
        ]

    types = [c["type"] for c in results(*node("K1", 1, 2, 3), *node("K2", 3, 4, 1))]
    assert None not in types
    assert types[:3] == types[3:]


def test_a_node_fails_whole_and_names_its_remedy():
    tight = SMALL | {"column_mark": "K1", "column_width": 300, "column_depth": 300}
    found = results(*(tight | {"column_face": face} for face in (1, 3)))
    assert [c["ok"] for c in found] == [False, False]
    assert "too shallow for two column boxes" in found[1]["reason"]
    sizes = {key: int(found[0]["reason"].split(f"{key} = ")[1][:3]) for key in ("column_width", "column_depth")}
    assert all(c["ok"] for c in results(*(tight | sizes | {"column_face": face} for face in (1, 3))))


def test_a_failing_beam_leaves_its_node_incomplete():
    found = results(BOX | {"column_face": 1}, BOX | {"column_face": 3, "beam_height": 200})
    assert [c["ok"] for c in found] == [True, False]
    assert found[0]["conditions"][-1]["name"] == "node incomplete"


def test_beams_that_run_into_each_other_fail():
    wide = {"load": 150, "beam_width": 500, "beam_height": 500, "column_mark": "K", "column_width": 400}
    found = results(*(wide | {"column_depth": 400, "column_face": face} for face in (1, 2)))
    assert all("run into each other" in c["reason"] for c in found)


def test_the_lighter_end_of_a_beam_is_not_taken_as_uniformly_loaded():
    beam = {"beam_width": 400, "beam_height": 600, "concrete": "C45/55", "beam_mark": "U", "span": 5000}
    _, run = designed(beam | {"load": 360}, beam | {"load": 180})
    light = designs_of(run)[1]
    moment = next(step for step in light.calculation.values if step.symbol == "M_lap")
    at = next(step.value for step in working(moment) if step.symbol == "s")
    # Reactions of 1 to 2 are those of a triangular load, with M = R x (1 - x² / L²) from its thin end.
    assert 0.18 * at * (1 - (at / 5000) ** 2) <= moment.value / 1e6 <= 0.18 * at + 0.2


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        ({"beam_mark": "B", "strands": "4x12.7@55"}, {"beam_mark": "B", "release_strength": 50}, "above the strength"),
        ({"beam_mark": "B1"}, {"beam_mark": "b 1"}, "only in case or spaces"),
        ({"column_mark": "R1", "column_face": 1}, {"column_mark": "r1", "column_face": 3}, "only in case or spaces"),
    ],
)
def test_rows_that_only_together_are_wrong(first, second, words):
    with pytest.raises(bsfgeom.InputError, match=words):
        bsfgeom.check(job_of(SMALL | first, SMALL | second))


def test_a_node_is_one_with_a_global_id_in_one_row_and_its_sheet_has_its_own_cover(tmp_path):
    rows = [SMALL | {"column_mark": "K", "column_face": face} for face in (1, 3)]
    rows[0] |= {"support_guid": "0123456789012345678901", "load": 170, "cover": 25}
    rows[1] |= {"cover": 35}
    result = bsfgeom.build(job_of(*rows), tmp_path, only=["drawings"]).to_dict()
    assert [c["node"]["lead"] for c in result["connections"]] == ["C1", "C1"]
    sheet = " ".join(pypdf.PdfReader(tmp_path / "drawings" / "T1.pdf").pages[1].extract_text().split())
    assert "Column node" in sheet and "Cover 35 mm" in sheet


def test_the_ends_of_a_short_beam_keep_their_steel_when_the_other_becomes_the_heavier(tmp_path):
    def types(first, second):
        rows = (END | {"span": 1800, "beam_height": 700, "load": load} for load in (first, second))
        return [connection.type for connection in bsfgeom.build(job_of(*rows), tmp_path, only=["bvbs"])]

    assert types(138, 140) == types(140, 139) == ["T1", "T2"]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_sizes_that_differ_by_rounding_agree_in_any_order(order):
    rows = [
        {"id": "a", "column_face": 1, "column_width": 499},
        {"id": "b", "column_face": 2, "column_depth": 500},
        {"id": "c", "column_face": 3, "column_width": 501},
    ]
    given = read_input({"defaults": SMALL | {"column_mark": "K"}, "connection": [rows[n] for n in order]})
    assert [end.fault for end in structure_from_rows(given.connections).ends] == [None] * 3
