"""A shear diagram stays with its own load and its own end, and the newer keys capture no other column."""

import pytest
from support import SMALL, job_of

from bsfgeom import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.read import read_input
from bsfgeom.web.opening import with_loads

LEFT = "0:100 / 2000:100 / 2000:-50 / 6000:-50"
RIGHT = "0:50 / 4000:50 / 4000:-100 / 6000:-100"
EVEN = "0:150 / 6000:-150"


def table(*lines):
    return File("table.csv", "\n".join(lines).encode())


def with_column(heading, cell):
    return read_input(table(f"id,load,beam_width,beam_height,{heading}", f"B1,150,300,500,{cell}"))


def combinations(*rows):
    lines = [f"B1,300,500,ULS{i},{load},{diagram}" for i, (load, diagram) in enumerate(rows, 1)]
    (row,) = read_input(table("id,beam_width,beam_height,combination,load,shear_diagram", *lines)).connections
    return row.load, str(row.shear_diagram)


def joined(row, reaction, **defaults):
    job = job_of(row) | {"defaults": defaults}
    (spec,) = read_input(job, loads=table("id,load,shear_diagram", f"C1,{reaction}")).connections
    return spec.load, str(spec.shear_diagram)


def test_the_diagrams_of_several_combinations_are_covered():
    assert combinations((50, RIGHT), (100, LEFT)) == (100, "0:100 / 2000:100 / 2000:0 / 4000:0 / 4000:-100 / 6000:-100")
    assert combinations((100, LEFT), (300, EVEN)) == (300, "0:300 / 6000:-300")
    assert combinations((80, EVEN), (150, EVEN)) == (150, EVEN)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([(100, LEFT), (150, "")], r"row 3, column F \(shear_diagram\): is empty"),
        ([(100, ""), (150, EVEN)], r"row 2, column F \(shear_diagram\): is empty"),
        ([(100, "0:100 / 6000:-20"), (150, EVEN)], "row 2, .* does not close"),
        ([(100, EVEN), (120, LEFT)], "row 2, .* more than the load of any combination"),
    ],
)
def test_each_combination_needs_a_sound_diagram(rows, words):
    with pytest.raises(InputError, match=words):
        combinations(*rows)


def test_a_row_with_no_mark_does_not_take_the_diagram_above_it():
    lines = ["mark,end,load,b,h,shear_diagram", f"B1,A,100,300,500,{LEFT}", ",B,100,,,"]
    assert [bool(row.shear_diagram) for row in read_input(table(*lines)).connections] == [True, False]


def test_a_joined_diagram_takes_the_place_of_a_typed_one():
    assert joined(SMALL | {"shear_diagram": EVEN}, f"100,{LEFT}") == (100, LEFT)


def test_a_typed_diagram_stays_only_with_the_load_that_it_was_made_for():
    assert joined(SMALL | {"shear_diagram": LEFT}, "101,") == (101, LEFT)
    assert joined(SMALL | {"shear_diagram": LEFT}, "150,") == (150, LEFT)  # the row's own load
    for row, defaults, load in [(SMALL | {"shear_diagram": LEFT}, {}, 60), (SMALL, {"shear_diagram": LEFT}, 200)]:
        with pytest.raises(InputError, match=f"does not go with the load of {load} kN") as refusal:
            joined(row, f"{load},", **defaults)
        assert len(refusal.value.problems) == 1


def test_the_configurator_joins_it():
    (row,) = with_loads(job_of(SMALL), table("id,load,shear_diagram", f"C1,100,{LEFT}"))["connections"]
    assert (row["load"], row["shear_diagram"]) == ("100", LEFT)


def test_a_heading_cannot_give_a_diagram_other_units():
    assert str(with_column("Shear diagram [mm:kN]", EVEN).connections[0].shear_diagram) == EVEN
    with pytest.raises(InputError, match="its bare numbers are mm and kN"):
        with_column("shear_diagram [cm:kN]", "0:150 / 1200:-150")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Shear", "140"),
        ("Diagram", "D4"),
        ("Shear diagram", "see sheet 4"),
        ("Shear diagrams", "1:50"),
        ("Mid span moment", "225"),
        ("Mid span M", "225"),
        ("Mid-span [kNm]", "225"),
        ("midspan", "225"),
        ("Midspan", ""),
        ("Column", "C4"),
        ("Cast", "flat"),
        ("Column cast", "2026-03-01"),
        ("Column class", "XC1"),
        ("Ledge restraints", "2"),
    ],
)
def test_another_column_is_still_left_out(heading, cell):
    given = with_column(heading, cell)
    assert given.connections[0].given == {"id", "load", "beam_width", "beam_height"}
    assert "is no key, and is left out" in given.warnings[0]


@pytest.mark.parametrize(
    ("heading", "cell", "key"),
    [("Span", "6000", "span"), ("Mid span", "by others", "midspan"), ("Column cast", "Upright", "column_cast")],
)
def test_a_column_with_the_keys_values_is_read(heading, cell, key):
    assert key in with_column(heading, cell).connections[0].given


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("shear_diagam", EVEN, "Did you mean shear_diagram"),
        ("Shear diagram", "0:150 / 6000:-20", "does not close"),
        ("shear_diagram", "150", "is not a shear diagram"),
        ("ledge_restrant", "ends", "Did you mean ledge_restraint"),
        ("ledge_restraint", "columns", "ledge_restraint"),
    ],
)
def test_a_slip_is_refused(heading, cell, words):
    with pytest.raises(InputError, match=words):
        with_column(heading, cell)
