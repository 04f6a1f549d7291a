"""A beam's own bars and strands lie where the designer, or the factory, would put them."""

import json

import pytest
import sweep
from hypothesis import given
from hypothesis import strategies as st
from support import conditions_of, design_of, job_of, result_of, spec_of

import bsfgeom
from bsfgeom.inputs.keys.notation import read_beam_bars, read_strands

BEAM = {"load": 300, "span": 6000, "beam_width": 400, "beam_height": 700, "concrete": "C45/55"}
TEE = BEAM | {"ledges": "both", "ledge_width": 150, "ledge_height": 250}


def places(design, name):
    """Return the y and the height of each."""
    frames = [frame for bar in design.own_bars if bar.name == name for frame in bar.frames]
    return sorted((round(frame.origin[1], 1), round(frame.origin[2] + 700, 1)) for frame in frames)


@pytest.mark.parametrize(
    ("typed", "ys"),
    [
        ("4x25@55:45/140", (-140, -45, 45, 140)),
        ("3Ø25 @ 55 : 140", (-140, 0, 140)),
        ("3x25@55:0/140", (-140, 0, 140)),
        ("3x25@55:-140/45/140", (-140, 45, 140)),
        ("4x25@55", ()),
    ],
)
def test_the_notation(typed, ys):
    (row,) = read_beam_bars(typed).rows
    assert (row.height, row.places) == (55, ys)


@given(st.sets(st.integers(-300, 300), min_size=1, max_size=8))
def test_places_are_written_as_they_are_read(ys):
    strands = read_strands(f"{len(ys)}x12.7@55:{'/'.join(map(str, ys))}")
    assert set(strands.rows[0].places) == ys
    assert read_strands(str(strands)) == strands == strands.mirrored.mirrored


@pytest.mark.parametrize(
    ("key", "typed", "words"),
    [
        ("main_bars", "4x25@55:140", "does not give 4 different places"),
        ("main_bars", "4x25@55:140/140", "does not give 4 different places"),
        ("main_bars", "2x25@55:140+2x20", "is not a set of bars"),
        ("main_bars", "4x25@400", "bottom third"),
        ("top_bars", "2x16@50:140", "top third. Measure it from the soffit"),
    ],
)
def test_places_that_cannot_be_meant_are_refused(key, typed, words):
    with pytest.raises(bsfgeom.InputError, match=f"{key}.*{words}"):
        spec_of(BEAM, **{key: typed})


def test_given_places_are_kept_and_shown_only_where_they_were_typed():
    row = BEAM | {"main_bars": "4x25@55:45/140", "top_bars": "3x20@645:130", "strands": "2x12.7@110"}
    design = design_of(row)
    assert (design.reason, sweep.faults(design, 30)) == ("", [])
    assert places(design, "Main bars") == [(-140, 55), (-45, 55), (45, 55), (140, 55)]
    assert places(design, "Top bars") == [(-130, 645), (0, 645), (130, 645)]
    inputs = result_of(row)["inputs"]
    assert (inputs["main_bars"], inputs["strands"]) == ("4x25@55:45/140", "2x12.7@110")


@pytest.mark.parametrize(
    ("typed", "bar", "move"),
    [
        ("4x25@55:45/160", "bar Ø25 at -160 across and 55 up", "at ±160 across and 55 up inwards by 15 mm"),
        ("4x25@55:110/140", "bar Ø25 at -110 across and 55 up", "at ±110 across and 55 up inwards by 20 mm"),
    ],
)
def test_a_refusal_names_the_bar_and_the_least_change_which_passes(typed, bar, move):
    row = BEAM | {"main_bars": typed}
    reason = result_of(row)["reason"]
    assert bar in reason
    assert move in reason
    assert design_of(sweep.cured(row, reason)).ok


def test_given_bars_that_leave_the_saddles_no_room_are_not_moved():
    """At full load the strut needs two of the four saddles in the bottom layer."""
    row = {"load": 450, "span": 4000, "beam_width": 350, "beam_height": 550}
    row["main_bars"] = "4x25@56:60/115+2x25@110:115"
    reason = result_of(row)["reason"]
    assert "bar Ø25 at -60 across and 56 up" in reason
    assert design_of(sweep.cured(row, reason)).ok


@pytest.mark.parametrize("load", [120, 250, 340])
def test_strands_lie_on_the_grid_whatever_the_load_and_fill_the_web_first(load):
    design = design_of(TEE, load=load, strands="10x12.7@55 + 2x12.7@105")
    bottom = [(side * y, 55) for y in (50, 100, 150, 200, 250) for side in (1, -1)]
    assert places(design, "Strands") == sorted([*bottom, (-150, 105), (150, 105)])
    assert "moved bottom steel" not in conditions_of(design)


def test_the_grid_is_the_projects(tmp_path):
    bsfgeom.build(job_of(BEAM | {"load": 200, "strands": "5x12.7@55"}, strand_grid=65), tmp_path, only=["ifc"])
    steel = json.loads((tmp_path / "bars.json").read_text("utf-8"))["own_steel"]
    ys = [each["segments"][0]["line"][0][1] for each in steel if each["role"] == "strand"]
    assert sorted(ys) == [-130, -65, 0, 65, 130]


def test_strands_that_the_grid_cannot_hold_are_moved_and_the_factory_is_told_where():
    design = design_of(BEAM, load=120, beam_width=300, strands="6x12.7@55")
    (moved,) = (condition for condition in design.conditions if condition.id == "moved_bottom_steel")
    assert (moved.kind, moved.reader) == ("requirement", "factory")
    assert " / ".join(f"{y:g}" for y, _ in places(design, "Strands")) in moved.text


def test_the_far_end_of_an_l_beam_sees_its_strands_mirrored():
    beam = BEAM | {"beam_mark": "L", "load": 200}
    near = beam | {"ledges": "left", "ledge_width": 150, "ledge_height": 250}
    near["strands"] = "6x12.7@55:-140/-90/90/140/220/280"
    far = bsfgeom.check(job_of(near, beam)).to_dict()["connections"][1]
    assert (far["ok"], far["inputs"]["strands"]) == (True, "6x12.7@55:-280/-220/-140/-90/90/140")
