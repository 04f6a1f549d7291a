"""Cut a model's members, and tell what the cuts are: rectangles, or beams with ledges.

A ring is the outline of a cut, as rows of two coordinates.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection, Manifold

from bsfgeom.model.section import Section
from bsfgeom.model.space import Array

SAME = 1.0  # mm
FILLED = 0.965  # of its ideal outline, by a section with chamfers, grooves and ducts
LEAST_LEDGE = 50.0
POCKET_REACH = 90.0  # a recess for a box reaches less than this to each side
LEAST_POCKET = 100.0  # mm²

# manifold3d cuts only at a level, so a solid is first turned to bring another axis upright.
_X_UPWARDS = ((0, 1, 0, 0), (0, 0, 1, 0), (1, 0, 0, 0))
_Y_DOWNWARDS = ((1, 0, 0, 0), (0, 0, 1, 0), (0, -1, 0, 0))


@dataclass(frozen=True)
class FoundSection:
    """A beam's section, and where it lies in the axes that it was cut in."""

    section: Section
    centre: float  # the y of its web's centre
    top: float


@dataclass(frozen=True, eq=False)
class Face:
    """Where a line along x meets a ring."""

    x: float
    edge: Array  # from the start to the end of the ring's edge there


def rings_at_x(solid: Manifold, x: float) -> list[Array]:
    """Return the outer rings of the cut at `x`, in y and z."""
    return rings_at_z(solid.transform(_X_UPWARDS), x)


def rings_at_y(solid: Manifold, y: float) -> list[Array]:
    """Return the outer rings of the cut at `y`, in x and z."""
    return rings_at_z(solid.transform(_Y_DOWNWARDS), -y)


def rings_at_z(solid: Manifold, z: float) -> list[Array]:
    """Return the outer rings of the cut at the level `z`, in x and y."""
    rings = [np.array(ring) for ring in solid.slice(z).to_polygons()]
    return [ring for ring in rings if _area(ring) > 0]


def _area(ring: Array) -> float:
    """Return the area within a ring, which is below zero for the ring of a hole."""
    x, y = (ring - ring[0]).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def rectangle(rings: list[Array]) -> Array | None:
    """Return the least and the greatest corner of a cut that is a rectangle, but for chamfers, grooves and ducts."""
    if len(rings) != 1:
        return None
    low = rings[0].min(axis=0)
    high = rings[0].max(axis=0)
    if _area(rings[0]) >= FILLED * (high - low).prod():
        return np.array([low, high])
    return None


def without_pocket(ring: Array) -> Array:
    """Return a support's ring without any recess that the model has for the box, on the beam's centre line."""
    hull = np.array(CrossSection.hull_points(ring).to_polygons()[0])
    hollows = (CrossSection([hull]) - CrossSection([ring])).decompose()
    pockets = [hollow for hollow in hollows if hollow.area() > LEAST_POCKET]
    if pockets and all(_could_be_for_a_box(pocket) for pocket in pockets):
        return hull
    return ring


def _could_be_for_a_box(pocket: CrossSection) -> bool:
    x0, y0, x1, y1 = pocket.bounds()
    return bool(max(-y0, y1) < POCKET_REACH and x1 - x0 < 2 * POCKET_REACH)


def face_of(ring: Array, y: float) -> Face | None:
    """Return where the line at `y` first meets the ring, coming from +x."""
    following = np.roll(ring, -1, axis=0)
    crosses = (ring[:, 1] > y) != (following[:, 1] > y)
    if not crosses.any():
        return None
    starts = ring[crosses]
    edges = (following - ring)[crosses]
    xs = starts[:, 0] + edges[:, 0] * (y - starts[:, 1]) / edges[:, 1]
    return Face(float(xs.max()), edges[int(xs.argmax())])


def beam_section(rings: list[Array]) -> FoundSection | None:
    """Return the section of a beam's cut, or None where it is not a rectangle, an L or an inverted T."""
    if len(rings) != 1:
        return None
    right, soffit = rings[0].min(axis=0).tolist()
    left, top = rings[0].max(axis=0).tolist()
    if rectangle(rings) is not None:
        return FoundSection(Section(left - right, top - soffit), (left + right) / 2, top)

    cut = CrossSection(rings)
    web_right, _, web_left, _ = _within(cut, right, top - LEAST_LEDGE, left, top).bounds()
    left_ledge = _ledge_width(left - web_left)
    right_ledge = _ledge_width(web_right - right)
    # A ledge's height is taken over its outer half.
    toes = []
    if left_ledge:
        toes.append(_within(cut, web_left + left_ledge / 2, soffit, left, top))
    if right_ledge:
        toes.append(_within(cut, right, soffit, web_right - right_ledge / 2, top))
    heights = [_top_of(toe) - soffit for toe in toes]
    widths = [width for width in (left_ledge, right_ledge) if width]
    if not toes or min(*heights, *widths) < LEAST_LEDGE or np.ptp(heights) > SAME:
        return None

    section = Section(web_left - web_right, top - soffit, left_ledge, right_ledge, min(heights))
    centre = (web_right + web_left) / 2
    ideal = CrossSection([np.add(section.outline, (centre, top))])
    if area_unlike(ideal, cut) <= (1 - FILLED) * ideal.area():
        return FoundSection(section, centre, top)
    return None


def area_unlike(one: CrossSection, other: CrossSection) -> float:
    """Return the area that only one of two cuts covers."""
    return float((one - other).area() + (other - one).area())


def _ledge_width(stands_out: float) -> float:
    return stands_out if stands_out > SAME else 0.0


def _within(cut: CrossSection, y0: float, z0: float, y1: float, z1: float) -> CrossSection:
    return cut ^ CrossSection.square((y1 - y0, z1 - z0)).translate((y0, z0))


def _top_of(cut: CrossSection) -> float:
    _, _, _, top = cut.bounds()
    return float(top)
