"""Exact solids, and the STEP file read back."""

import math

import cadquery as cq
import pytest
from support import ON_BEAMS, ON_COLUMNS, WALL, design_of

from bsfgeom.model.bodies import Tube
from bsfgeom.solids import brep


def solid_of(body):
    return cq.Shape.cast(brep.solid_of(body))


@pytest.mark.parametrize(("unit", "mass"), list(zip(ON_COLUMNS, (14.4, 17.4, 35.1, 53.0, 131.9), strict=True)))
def test_the_knife_weighs_what_the_maker_says(unit, mass):
    knife = next(part for part in design_of(ON_COLUMNS[unit]).parts if part.name == "Knife")
    assert solid_of(knife.body).Volume() * 7.85e-6 == pytest.approx(mass, rel=0.02)


@pytest.mark.parametrize("row", [*ON_BEAMS.values(), ON_COLUMNS["BSF700"], WALL])
def test_solids_are_valid_and_bars_agree_with_their_cut_length(row):
    design = design_of(row)
    for bar in design.bars:
        solid = solid_of(Tube(bar.line, bar.diameter))
        assert solid.isValid()
        assert solid.Volume() / (math.pi * bar.diameter**2 / 4) == pytest.approx(bar.shape.cut_length, rel=0.002)
    assert all(solid_of(part.body).isValid() for part in design.parts[:30])


def test_the_step_file_has_names_colours_and_both_knives(mixed):
    objects = {
        name.split("/")[-1]: item for name, item in cq.Assembly.load(str(mixed / "solids" / "T1.step")).traverse()
    }
    assert {
        "beam",
        "column",
        "Beam box",
        "Column box",
        "Base plate",
        "Front rod 1",
        "P3a",
        "P1.1",
        "C1.3",
    } <= objects.keys()
    assert objects["P3a"].color.toTuple()[:3] == pytest.approx((0xCF / 255, 0x35 / 255, 0x27 / 255), abs=0.01)
    tips = [objects[f"Knife ({state})"].obj.BoundingBox().xmin for state in ("deployed", "retracted")]
    assert tips == pytest.approx([-20 - 80, 0], abs=0.01)
