"""STEP files, read back."""

import datetime as dt
import re

import cadquery as cq
import pytest
from pytest import approx
from support import ON_COLUMNS, design_of

from bsfgeom.export.groups import Group, Solid, of_connection
from bsfgeom.export.step import write_step
from bsfgeom.model.bodies import Tube
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.space import Frame, Y, Z

MADE = dt.datetime(2025, 6, 15, 12)
BAR = Tube(CentreLine.straights([(0, 0, 0), (100, 0, 0)]), 10)
TWO_MARKS_OF_ONE_SHAPE = Group(
    "beam",
    [
        Solid(BAR, "#ff0000", {"P2.1": Frame(), "P2.2": Frame((200, 0, 50), Y, Z)}),
        Solid(BAR, "#0000ff", {"P6": Frame((0, 0, 100))}),
    ],
)


def written(group, path):
    write_step(group, path, MADE)
    return path.read_text("ascii")


def objects_in(path):
    return {name.split("/")[-1]: item for name, item in cq.Assembly.load(str(path)).traverse()}


def test_the_step_file_has_names_colours_and_both_knives(mixed):
    objects = objects_in(mixed / "solids" / "T1.step")
    names = {"beam", "column", "Beam box", "Column box", "Base plate", "Front rod 1", "P3a", "P1.1", "C1.3"}
    assert names <= objects.keys()
    assert objects["P3a"].color.toTuple()[:3] == approx((0xCF / 255, 0x35 / 255, 0x27 / 255), abs=0.01)
    tips = [objects[f"Knife ({state})"].obj.BoundingBox().xmin for state in ("deployed", "retracted")]
    assert tips == approx([-20 - 80, 0], abs=0.01)


def test_the_bars_of_a_mark_are_named_instances_of_one_solid(tmp_path):
    text = written(Group("T1", [TWO_MARKS_OF_ONE_SHAPE]), tmp_path / "T1.step")
    instances = re.findall(r"NEXT_ASSEMBLY_USAGE_OCCURRENCE\('(\d+)','([^']*)'", text)
    assert instances == [("1", "beam"), ("2", "P2.1"), ("3", "P2.2"), ("4", "P6")]
    assert text.count("MANIFOLD_SOLID_BREP") == 2

    turned = objects_in(tmp_path / "T1.step")["P2.2"]
    assert turned.obj.moved(turned.loc).Center().toTuple() == approx((200, 50, 50))


def test_two_marks_of_one_shape_each_keep_their_colour(tmp_path):
    written(Group("T1", [TWO_MARKS_OF_ONE_SHAPE]), tmp_path / "T1.step")
    objects = objects_in(tmp_path / "T1.step")
    assert objects["P2.1"].color.toTuple() == approx((1, 0, 0, 1))
    assert objects["P6"].color.toTuple() == approx((0, 0, 1, 1))


@pytest.mark.parametrize("unit", ["M", "INCH"])
def test_a_file_is_in_mm_and_the_same_whatever_a_script_wrote_before(tmp_path, capfd, unit):
    design = design_of(ON_COLUMNS["BSF225"])
    assert design.ok
    first = written(of_connection("T1", design), tmp_path / "first.step")
    cq.Assembly(cq.Solid.makeBox(1, 1, 1)).export(str(tmp_path / "users.step"), unit=unit, precision_mode=1)
    second = written(of_connection("T1", design), tmp_path / "second.step")
    assert first.splitlines() == second.splitlines()
    assert set(re.findall(r"SI_UNIT\(([^,]*),\.METRE\.\)", second)) == {".MILLI."}
    assert "2025-06-15T12:00:00" in second
    assert capfd.readouterr().out == ""


def test_a_file_that_cannot_be_written_raises(tmp_path):
    with pytest.raises(OSError, match="could not be written"):
        write_step(TWO_MARKS_OF_ONE_SHAPE, tmp_path / "no such folder" / "T1.step", MADE)
