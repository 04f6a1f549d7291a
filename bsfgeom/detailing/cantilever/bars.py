"""The bars that a cantilever has and a beam end has not: the U-bars H6 and the ties H7."""

from __future__ import annotations

from itertools import count

from bsfgeom.design.cantilever import Cantilever
from bsfgeom.detailing.beam.u_bars import anchored_leg, level_frame
from bsfgeom.detailing.cantilever.checking import TIES_RISE
from bsfgeom.detailing.rod_ties import Ties, suffice, tie_diameters, upright_ties
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import narrowest_u, u_bar, up_to
from bsfgeom.model.bars import Bar, Shape, bar_area
from bsfgeom.model.calculation import passes
from bsfgeom.model.space import Frame

U_BAR_DIAMETERS = (10, 12, 16)
UNDER_CROWN = 5  # from the half-round's crown to the first U-bar
FURTHEST_IN = 120  # how far a U-bar may move from the end face to clear something
BEHIND_BOX = 20  # from the half-round to the ties


def lay_u_bars(design: Cantilever, cage: Cage, seat: Seat, obstacles: Obstacles) -> Bar | None:
    """Return the thinnest U-bars that take the splitting, or None where too few have room.

    They are level, with their bases across the end face. The axes are upside down, so they lie over the half-round.
    """
    materials = cage.materials
    for diameter in U_BAR_DIAMETERS:
        if 2 * cage.side < narrowest_u(diameter, materials.bender):
            continue
        needed = _fewest_bars(design.splitting_steel.value, diameter)
        shape = u_bar(2 * cage.side, anchored_leg(materials, diameter, good_bond=True), diameter, materials.bender)
        if frames := _stacked(design, cage, seat, obstacles, shape, needed):
            return Bar("H6", "U-bar", "support", materials.grade, shape, frames)
    return None


def _fewest_bars(area: float, diameter: float) -> int:
    return next(bars for bars in count(1) if passes(area / (bars * bar_area(diameter))))


def _stacked(
    design: Cantilever, cage: Cage, seat: Seat, obstacles: Obstacles, shape: Shape, needed: int
) -> tuple[Frame, ...] | None:
    """Return the places of so many U-bars, each as near the half-round as it can lie, or None where fewer fit."""
    diameter = shape.diameter
    points = shape.line.polyline(0.1)
    crown = seat.flat_z + seat.height
    pitch = diameter + cage.materials.clear_spacing(diameter)

    def place_at(z: float) -> Frame | None:
        """Return the free place at this level that is nearest the end face, within the spread of the load."""
        for behind in range(0, FURTHEST_IN, 10):
            frame = level_frame(design.support.spec.end_cover, diameter, behind, z)
            takes_splitting = design.support.splits_at(frame.origin[0], z - crown)
            if takes_splitting and not obstacles.blocker(frame.points(points), diameter):
                return frame
        return None

    frames: list[Frame] = []
    nearest = int(up_to(crown + diameter / 2 + UNDER_CROWN, 5))
    for z in range(nearest, int(cage.top - diameter), 5):
        if frames and z - frames[-1].origin[2] < pitch:
            continue
        if frame := place_at(z):
            frames.append(frame)
        if len(frames) == needed:
            return tuple(frames)
    return None


def lay_ties(ties: Ties, cage: Cage, soffit: float, obstacles: Obstacles) -> Bar | None:
    """Return the ties beside the rods, or None where the concrete needs none or none that suffice have room.

    They run from behind the half-round to an anchorage length past the plates. `soffit` is the cantilever's, in the
    connection's axes.
    """
    anchors = ties.anchors
    if anchors.cone_holds:
        return None
    materials = anchors.materials

    def fits(foot: float, top: float) -> bool:
        """Say whether a tie between these levels lies inside the links, whose cage is upside down."""
        inside_links = -cage.top <= foot - soffit and top - soffit <= -cage.bottom
        return inside_links and top <= ties.rods.z + TIES_RISE

    near = ties.rods.face - BEHIND_BOX
    for diameter in tie_diameters(2 * anchors.force.value / 3, materials.f_yd.value):
        anchorage = materials.full_anchorage(diameter, ties.good_bond)
        far = near - up_to(near - ties.face + anchors.depth + anchorage, 50)
        for bar in upright_ties([ties], "H7", diameter, (near, far), obstacles, fits, cage.cover + cage.link):
            if suffice([ties], bar):
                return bar
    return None
