"""The arrays of lines that views are drawn from."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from bsfgeom.export.paper.gaps import OPEN, Gap
from bsfgeom.export.paper.lines import Lines
from bsfgeom.export.paper.projection import Eye
from bsfgeom.model.bodies import Tube
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.space import Frame, X
from bsfgeom.model.views import View

POINTS = st.tuples(st.integers(-6, 6), st.integers(-6, 6))
PIECES = st.lists(st.tuples(POINTS, POINTS).filter(lambda piece: piece[0] != piece[1]), min_size=1, max_size=30)


def joined(*pieces):
    return Lines.joined(np.array(pieces, dtype=float), "BARS", "")


def polylines(lines):
    return [part.tolist() for part in np.split(lines.points, lines.counts.cumsum()[:-1])]


def length(pieces):
    return np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1).sum()


def test_pieces_join_where_they_meet_and_merge_where_they_run_straight_on():
    lines = joined([(0, 0), (1, 0)], [(1, 0), (3, 0)], [(3, 0), (3, 2)], [(3, 2), (3, 1)], [(5, 5), (6, 6)])
    assert polylines(lines) == [[[0, 0], [3, 0], [3, 2], [3, 1]], [[5, 5], [6, 6]]]


@given(PIECES)
def test_joining_keeps_the_length(pieces):
    assert length(joined(*pieces).pieces) == approx(length(np.array(pieces)))


def test_specks_and_repeats_are_left_out_but_not_mirror_images_or_small_loops():
    loop = [[(7, 7), (8, 7)], [(8, 7), (8, 8)], [(8, 8), (7, 7)]]
    lines = joined([(0, 0), (4, 4)], [(9, 9), (9.1, 9)], [(4, 4), (0, 0)], [(0, 4), (4, 0)], *loop)
    expected = [[[0, 0], [4, 4]], [[0, 4], [4, 0]], [[7, 7], [8, 7], [8, 8], [7, 7]]]
    assert polylines(lines.thinned(0.3, set())) == expected


@given(PIECES)
def test_only_a_line_with_the_same_points_is_taken_for_a_repeat(pieces):
    lines = Lines(np.array(pieces, dtype=float).reshape(-1, 2), np.full(len(pieces), 2), "BARS")
    assert len(lines.thinned(0.3, set()).counts) == len(set(map(frozenset, pieces)))


def test_a_gap_takes_its_stretch_out_of_a_sloping_line():
    (left,) = Gap(100, 600).pieces(joined([(0, 0), (1000, 100)], [(300, 0), (300, 50)]))
    assert polylines(left) == [[[0, 0], [100, 10]], [[100 + OPEN, 60], [500 + OPEN, 100]]]


def test_a_section_shows_the_nearest_of_the_bars_that_cover_each_other():
    bar, eye = Tube(CentreLine.straights([(0, -100, 0), (0, 100, 0)]), 10), Eye(View("", X, cut=(50, 0, 0)))
    frames = [Frame(origin) for origin in [(300, 0, 0), (0, 0, 0), (100, 0, 0), (200, 0, 40)]]
    assert [seen.axis[0, 0, 2] for seen in eye.copies(bar, frames, hides=True)] == [100, 200]
