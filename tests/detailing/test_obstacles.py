"""The quick test of a row of places, against trying each place."""

import numpy as np
import pytest
from support import SMALL, bars_of, design_of

from bsfgeom.detailing.routing.obstacles import Obstacles


@pytest.mark.parametrize("seed", range(5))
def test_no_place_with_room_is_skipped(seed):
    design, rng, skipped = design_of(SMALL), np.random.default_rng(seed), 0
    obstacles = Obstacles().with_parts(design.parts).with_bars(bars_of(design, "P3", "P4"))
    (link,) = bars_of(design, "P1")
    for _ in range(20):
        points, way = link.polylines[0] + rng.uniform(-100, 100, 3), np.eye(3)[rng.integers(3)]
        shifts = np.arange(0, 200, 5.0)[:, None] * way
        cut = obstacles.cut_when_moved(points, link.diameter, shifts)
        assert (cut is None) == (not obstacles.blocker(points, link.diameter, ribs=False))
        for shift in shifts[cut] if cut is not None else ():
            assert obstacles.blocker(points + shift, link.diameter, ribs=False)
            skipped += 1
    assert skipped > 20
