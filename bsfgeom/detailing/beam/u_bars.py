"""The level U-bars P5, which lie below the unit in a high beam."""

from __future__ import annotations

import math
from itertools import product

from bsfgeom.design.beam_end import P5_ABOVE, P5_DIAMETER, P5_PITCH, BeamEndDesign
from bsfgeom.design.materials import Materials
from bsfgeom.detailing.results import no_room
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import narrowest_u, u_bar, up_to
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check
from bsfgeom.model.space import Frame, X

MOST_PLAY = 30  # how far P5 may move up or down to clear something
FURTHEST_IN = 400  # how far it may move from the end face
BEND_LENGTH = 3  # diameters of a leg that are taken up by its bend, and anchor nothing


def anchored_leg(materials: Materials, diameter: float, *, good_bond: bool) -> float:
    """Return the round length of a U-bar's leg that anchors it in full."""
    return up_to(materials.full_anchorage(diameter, good_bond) + BEND_LENGTH * diameter, 50)


def level_frame(end_cover: float, diameter: float, behind: float, z: float) -> Frame:
    """Return the frame of a level U-bar with its legs along the beam, and its base `behind` the end cover."""
    return Frame((end_cover + diameter / 2 + behind, 0, z), (0, 0, -1), X)


def lay_u_bars(design: BeamEndDesign, cage: Cage, obstacles: Obstacles, under_unit: float) -> Bar | Check | None:
    """Return U-bars that are evenly spread below the level `under_unit`, or the check that says why they cannot be.

    A low beam has none, unless they are given.
    """
    spec = design.spec
    materials = design.materials
    free_height = under_unit - cage.bottom
    if spec.p5:
        diameter = spec.p5.diameters[0]
        count = len(spec.p5.diameters)
    elif cage.height > P5_ABOVE:
        diameter = P5_DIAMETER
        count = max(1, math.ceil(free_height / P5_PITCH) - 1)
    else:
        return None

    pitch = free_height / (count + 1)
    clear = materials.clear_spacing(diameter)
    if 2 * cage.side < narrowest_u(diameter, materials.bender) or pitch < diameter + clear:
        return no_room("beam", "the U-bars P5", "the links")
    good_bond = materials.good_bond(cage.height, cage.height + under_unit - pitch)
    shape = u_bar(2 * cage.side, anchored_leg(materials, diameter, good_bond=good_bond), diameter, materials.bender)
    points = shape.line.polyline(0.1)

    # Two neighbours may both move, and still have to keep the greatest pitch and the least clear distance.
    play = int(min(MOST_PLAY, max(0, P5_PITCH - pitch) / 2, (pitch - diameter - clear) / 2))
    shifts = (0, -play, play) if play else (0,)
    frames = []
    for number in range(1, count + 1):
        level = round(under_unit - number * pitch)
        # Each lies as near the end face as the front saddles allow.
        for behind, shift in product(range(0, FURTHEST_IN, 10), shifts):
            frame = level_frame(spec.end_cover, diameter, behind, level + shift)
            blocker = obstacles.blocker(frame.points(points), diameter)
            if not blocker:
                frames.append(frame)
                break
        else:
            return no_room("beam", "the U-bars P5", blocker)
    return Bar("P5", "U-bar", "beam", materials.grade, shape, tuple(frames))
