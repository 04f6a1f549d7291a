"""PFEIFER VS joints against the manual's example and its limits."""

import pytest
from pytest import approx
from support import WALL, checks_of, design_of, failed, values_of

AUTO = {key: value for key, value in WALL.items() if key not in ("box", "mortar")}


def test_the_manuals_example():
    design = design_of(WALL)
    values = values_of(design)
    assert (design.ok, values["boxes"]) == (True, 9)
    assert [round(values[f"u_{name}"], 2) for name in ("parallel", "perpendicular", "tension")] == [0.54, 0.71, 0.90]
    assert (values["N_Rd"], values["V_Rd_parallel"], values["v_Rd_perpendicular"]) == approx(
        (0.9 * 7.3, 0.9 * 11.4, 11.2)
    )
    assert values["u_tension"] == approx((10 + 0.75 * 50 + 0.25 * 22.4) / 9 / 6.57)
    room = checks_of(design)["room for the boxes"]
    assert (room.demand.value, room.capacity.value) == (2 * 180 + 9 * 160 + 8 * 120, 2800)


def test_eight_boxes_fail_in_tension():
    design = design_of(WALL, boxes=8)
    assert (failed(design), round(values_of(design)["u_tension"], 2)) == (["tension"], 1.01)


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"box": "VS-Box CLASSIC"}, "mortar for the box type"),
        ({"wall_thickness": 99}, "wall thickness"),
        ({"concrete": "C20/25"}, "concrete class"),
        ({"grout": "C25/30"}, "grout class"),
        ({"boxes": 1}, "at least two boxes"),
        ({"boxes": 10}, "room for the boxes"),
        ({"wall_thickness": 139, "joint_length": 999, "shear_perpendicular": 0.5}, "1 m rule for thin walls"),
        ({"shear_perpendicular": 40}, "perpendicular shear"),
        ({"shear_parallel": 100, "tension": 0}, "parallel shear"),
    ],
)
def test_each_limit_fails_by_name(changes, check):
    assert check in failed(design_of(WALL, **changes))


@pytest.mark.parametrize(("thickness", "length", "across"), [(140, 999, 1), (139, 1000, 1), (100, 800, 0)])
def test_the_edges_of_the_limits_pass_with_two_boxes(thickness, length, across):
    light = {"tension": 1, "shear_parallel": 1, "shear_perpendicular": across, "concrete": "C25/30", "cover": 20}
    design = design_of(WALL, wall_thickness=thickness, joint_length=length, **light)
    assert (design.ok, values_of(design)["boxes"]) == (True, 2)


@pytest.mark.parametrize(("length", "passes"), [(2760, True), (2759, False)])
def test_nine_boxes_need_2760(length, passes):
    assert design_of(WALL, joint_length=length).ok == passes


def test_tables_are_never_interpolated():
    assert values_of(design_of(WALL, wall_thickness=159, grout="C35/45")) == values_of(
        design_of(WALL, wall_thickness=150)
    )


def test_flowable_grout_takes_the_whole_resistance():
    values = values_of(design_of(WALL, mortar="flowable"))
    assert (values["N_Rd"], values["V_Rd_parallel"], values["boxes"]) == approx((7.3, 11.4, 8))


def test_auto_takes_the_fewest_boxes_and_then_the_lightest():
    options = [
        design_of(AUTO, box=name)
        for name in ("VS-Box CLASSIC", "VS-Slim-Box CLASSIC", "VS-Box EASYFILL", "VS-Slim-Box EASYFILL")
    ]
    best = min((d for d in options if d.ok), key=lambda d: (values_of(d)["boxes"], d.articles[0].mass))
    assert (design_of(AUTO).unit, values_of(design_of(AUTO))["boxes"]) == (best.unit, values_of(best)["boxes"])


def test_a_rebuilt_cell_and_an_assumed_spacing_are_told():
    def told(words, **changes):
        calculation = design_of(WALL, cover=20, **changes).calculation
        return any(words in line for line in (*calculation.assumptions, *(c.text for c in calculation.conditions)))

    assert told("rebuilt cell", wall_thickness=100, grout="C40/50")
    assert not told("rebuilt cell")
    assert told("are assumed: the manual prints", box="VS-Slim-Box EASYFILL")
    assert not told("are assumed: the manual prints")


@pytest.mark.parametrize("box", ["VS-Box CLASSIC", "VS-Slim-Box EASYFILL"])
def test_boxes_face_each_other_and_their_loops_enclose_the_joint_bar(box):
    design = design_of(AUTO, box=box)
    levels = [
        [p.body.bounds()[0][2] for p in design.parts if p.sheet and p.member == wall] for wall in ("wall A", "wall B")
    ]
    assert levels[0] == approx(levels[1])
    assert min(levels[0]) >= 180
    assert ([bar.mark for bar in design.bars], design.clashes) == (["J1"], ())
    for loop in (part for part in design.parts if part.form == "loop"):
        low, high = loop.body.bounds()
        assert (low[:2] < -12).all()
        assert (high[:2] > 12).all()
