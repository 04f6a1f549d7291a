"""The rod ties H7: closed links inside H3 and astride the rods, for where the rods' cone is too weak."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from bsfgeom.design.beam_beam import Support
from bsfgeom.detailing.rod_ties import lay_ties, suffice, tie_diameters
from bsfgeom.detailing.routing.cage import CORNER_BAR, BarPosition
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import closest_pitch
from bsfgeom.detailing.routing.shapes import link
from bsfgeom.detailing.support.checking import ties_of
from bsfgeom.detailing.support.layout import CORNER_BARS, SupportLayout, long_bars
from bsfgeom.ec2.fastenings import TIES_WITHIN
from bsfgeom.model.bars import Bar
from bsfgeom.model.space import Frame, Y

NEAREST = 30  # from the box's middle to a tie
PLACE_STEP = 5  # between the places that are tried
LEAST_HEIGHT = 100
HEIGHT_STEP = 20
MOST_HEIGHTS = 8  # that are tried for each diameter


def with_ties(design: Support, layout: SupportLayout, obstacles: Obstacles) -> SupportLayout:
    """Return the layout with the first ties that suffice, and with long bars for their far corners.

    The layout comes back as it is where its rods need no ties, and where none suffice. Its check then tells which.
    """
    assert layout.rod is not None
    box = layout.box
    materials = design.materials
    anchors = ties_of(design, box, layout.rod).anchors
    if anchors.cone_holds:
        return layout
    reach = int(TIES_WITHIN * anchors.depth)
    x = box.face - layout.cage.width / 2
    distances = range(NEAREST, reach, PLACE_STEP)
    rows = [[Frame((x, side * distance, box.rods.z), Y) for distance in distances] for side in (-1, 1)]

    for diameter in tie_diameters(anchors.force.value, materials.f_yd.value):
        for height, unplaced in _shapes(layout, diameter, reach):
            corners = _far_corners(layout, diameter, height)
            (corner_bars,) = long_bars("", corners, materials.grade)
            if _is_blocked(corner_bars, obstacles) or not _clear_of_own_bars(layout, corners):
                continue
            ties = ties_of(design, box, layout.rod, unplaced)
            pitch = closest_pitch(diameter, materials)
            laid = lay_ties([ties], unplaced, rows, pitch, obstacles.with_bars([corner_bars]))
            if suffice([ties], laid):
                return replace(layout, ties=laid, corners=corners)
    return layout


def _shapes(layout: SupportLayout, diameter: int, reach: int) -> Iterator[tuple[int, Bar]]:
    """Yield the lowest ties that can be bent and lie inside the links H3, each after its height."""
    cage = layout.cage
    middle = layout.box.rods.z - layout.top  # as the cage measures levels
    bendable = 0
    for height in range(LEAST_HEIGHT, 2 * reach, HEIGHT_STEP):
        bent = link(2 * cage.side, height, diameter, True, cage.materials.bender)
        if bent is None:
            continue
        if cage.bottom <= middle - height / 2 and middle + height / 2 <= cage.top:
            shape, sprung = bent
            yield height, Bar("H7", "Rod tie", "support", cage.materials.grade, shape, (), sprung)
        bendable += 1
        if bendable == MOST_HEIGHTS:
            return


def _far_corners(layout: SupportLayout, diameter: int, height: int) -> list[BarPosition]:
    """Return the two long bars in the bends of a tie that lie furthest from the box."""
    cage = layout.cage
    size = max(diameter, CORNER_BAR)
    inset = diameter + replace(cage, link=diameter).inset(size)
    x = layout.box.face - cage.width / 2 - cage.side + inset
    z = layout.box.rods.z
    from_rods = height / 2 - inset
    return [BarPosition(x, z - from_rods, size), BarPosition(x, z + from_rods, size)]


def _is_blocked(corner_bars: Bar, obstacles: Obstacles) -> bool:
    """Say whether anything is in their way. Those of another box's ties are not, since one bar may serve both."""
    diameter = corner_bars.diameter
    return any(obstacles.blocker(line, diameter, ribs=False, ignore=[CORNER_BARS]) for line in corner_bars.polylines)


def _clear_of_own_bars(layout: SupportLayout, corners: list[BarPosition]) -> bool:
    own = [*layout.tops, *layout.host_tops, *layout.bottoms]
    return all(layout.cage.apart(corner, bar) for corner in corners for bar in own)
