"""The notation of a column's bars, and what the rows of one column have to agree on."""

import pytest
from support import SMALL, job_of, result_of

import bsfgeom
from bsfgeom.inputs.keys.column_notation import read_column_bars

SQUARE = SMALL | {"column_width": 500, "column_depth": 500}


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("8 x 25", "8x25"),
        ("4Ø16+4Ø25", "4x25+4x16"),
        ("8x25 @ 190 : 190/140", "8x25@190:140/190"),
        ("2x20@0:192,5 + 4Ø25@190:190", "4x25@190:190+2x20@0:192.5"),
    ],
)
def test_bars_are_written_in_one_way_and_read_back(typed, written):
    bars = read_column_bars(typed)
    assert (str(bars), read_column_bars(written)) == (written, bars)


def test_each_place_but_zero_is_mirrored():
    (group,) = read_column_bars("6x25@0/190:140").placed
    assert {bar[:2] for bar in group.bars} == {(x, y) for x in (-190, 0, 190) for y in (-140, 140)}


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("3x25", "at least 4 bars"),
        ("2x25@0:190", "at least 4 bars"),
        ("4x25@190", "towards the faces 1 and 3"),
        ("4x25@-190:190", "towards the faces 1 and 3"),
        ("4x25@190:190+4x20", "places of all its bars"),
        ("4x25@190:140/190", 'has places for 8 bars.*Write "8x25@190:140/190"'),
        ("4x25@190:190+4x20@190:190", "2 bars lie at 190:190"),
        ("4x26@190:190", "no Ø26 bar"),
    ],
)
def test_bad_bars_are_told_with_a_remedy(typed, words):
    with pytest.raises(bsfgeom.InputError, match=f"column_bars.*{words}"):
        result_of(SQUARE, column_bars=typed)


def test_places_need_the_columns_section():
    with pytest.raises(bsfgeom.InputError, match="Give column_width and column_depth"):
        result_of(SMALL, column_width=500, column_bars="4x25@190:190")


def test_the_inputs_show_places_only_where_they_were_typed():
    shown = [result_of(SQUARE, column_bars=bars)["inputs"]["column_bars"] for bars in ("8x25", "8x25@140/190:190")]
    assert shown == ["8x25", "8x25@140/190:190"]


def test_all_the_floors_of_a_column_agree_on_how_it_is_cast():
    low = SQUARE | {"column_mark": "K", "column_face": 1, "beam_top_level": 0, "column_cast": "upright"}
    high = SQUARE | {"column_mark": "K", "column_face": 1, "beam_top_level": 7000}
    found = bsfgeom.check(job_of(low, high)).to_dict()["connections"]
    assert [each["inputs"]["column_cast"] for each in found] == ["upright", "upright"]
    with pytest.raises(bsfgeom.InputError, match=r"column_cast: is flat, but .* is on the same column"):
        bsfgeom.check(job_of(low, high | {"column_cast": "flat"}))
