"""Exact solids, built from the bodies of real designs."""

import math

import pytest
from pytest import approx
from support import ON_BEAMS, ON_COLUMNS, WALL, design_of

from bsfgeom import geometry
from bsfgeom.model.bodies import Tube, along_x, circle, cuboid
from bsfgeom.model.centreline import CentreLine
from bsfgeom.solids.brep import solid_of

# Memo 502 Table 1: the knife's length, height and thickness, and the length of the front half-round.
PRINTED_SIZES = {
    "BSF225": (510, 195, 20, 100),
    "BSF300": (510, 235, 20, 100),
    "BSF450": (645, 250, 30, 140),
    "BSF700": (645, 280, 40, 140),
    "BSF1100": (980, 360, 50, 200),
}


# No test weighs the knife against the maker's mass: its corners are cut to match that figure.
@pytest.mark.parametrize("unit", PRINTED_SIZES)
def test_the_knife_is_a_plate_of_the_printed_size_less_its_two_top_corners(unit):
    length, height, thickness, _ = PRINTED_SIZES[unit]
    knife = geometry.knife(unit)
    box = knife.BoundingBox()
    assert (box.xlen, box.zlen, box.ylen) == approx((length, height, thickness), abs=1e-3)

    top = knife.faces(">Z").BoundingBox()
    tip = knife.faces("<X").BoundingBox()
    heel = knife.faces(">X").BoundingBox()
    corner_at_tip = top.xmin * (height - tip.zlen) / 2
    corner_at_heel = (length - top.xmax) * (height - heel.zlen) / 2
    assert knife.Volume() == approx((length * height - corner_at_tip - corner_at_heel) * thickness, rel=1e-6)


@pytest.mark.parametrize("unit", PRINTED_SIZES)
def test_the_cuts_leave_the_faces_that_the_deployed_knife_bears_on(unit):
    """Its underside rests on the support and the rear half-round, and its top presses on the front half-round."""
    length, _, thickness, front_half_round = PRINTED_SIZES[unit]
    knife = solid_of(next(part.body for part in design_of(ON_COLUMNS[unit]).parts if part.name == "Knife"))
    assert knife.faces("<Z").Area() == approx(length * thickness)
    top = knife.faces(">Z").BoundingBox()
    assert top.xmin < 0 < front_half_round < top.xmax


@pytest.mark.parametrize("row", [*ON_BEAMS.values(), ON_COLUMNS["BSF700"], WALL])
def test_solids_are_valid_and_bars_agree_with_their_cut_length(row):
    design = design_of(row)
    assert design.ok and design.bars and design.parts
    for bar in design.bars:
        solid = solid_of(Tube(bar.line, bar.diameter))
        assert solid.isValid()
        assert solid.Volume() / (math.pi * bar.diameter**2 / 4) == approx(bar.shape.cut_length, rel=0.002)
    assert all(solid_of(part.body).isValid() for part in design.parts[:30])


def test_a_void_is_cut_out_where_it_lies():
    hole = along_x(circle(20), 999, 1011, 230, 350)
    plate = solid_of(cuboid((1000, 200, 300), (1010, 300, 400)).less(hole))
    assert plate.Volume() == approx(10 * (100 * 100 - math.pi * 10**2))
    assert (plate.isInside((1005, 230, 350)), plate.isInside((1005, 270, 350))) == (False, True)


@pytest.mark.parametrize("body", [cuboid((0, 0, 0), (9, 9, 9)), Tube(CentreLine.straights([(0, 0, 0), (9, 0, 0)]), 8)])
def test_moving_a_solid_does_not_move_the_next_one_of_its_form(body):
    solid_of(body).move(x=500)
    assert solid_of(body).BoundingBox().xmin == approx(0, abs=1e-3)
