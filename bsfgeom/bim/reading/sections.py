"""Cut a model's members, and tell what the cuts are: rectangles, or beams with ledges."""

from __future__ import annotations

import numpy as np
from manifold3d import CrossSection, Manifold

from bsfgeom.model.section import Section
from bsfgeom.model.space import Array

SAME = 1.0  # mm
FILLED = 0.965  # of its ideal outline, by a section with chamfers, grooves and ducts
LEAST_LEDGE = 50.0
POCKET_REACH = 90.0  # a recess for a box reaches less than this to each side
_TO_SECTION = {0: [[0, 1, 0, 0], [0, 0, 1, 0], [1, 0, 0, 0]], 1: [[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0]]}


def outlines(solid: Manifold, axis: int, at: float) -> list[Array]:
    """Outer rings of the section square to an axis, in the two other coordinates."""
    turned = solid.transform(_TO_SECTION[axis]) if axis in _TO_SECTION else solid
    rings = [np.array(ring) for ring in turned.slice(-at if axis == 1 else at).to_polygons()]
    return [ring for ring in rings if _area(ring) > 0]


def _area(ring: Array) -> float:
    x, y = (ring - ring[0]).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def rectangle(rings: list[Array]) -> Array | None:
    """Its least and greatest corner. Chamfers, grooves and ducts are allowed for."""
    if len(rings) != 1:
        return None
    low, high = rings[0].min(axis=0), rings[0].max(axis=0)
    return np.array([low, high]) if _area(rings[0]) >= FILLED * (high - low).prod() else None


def without_pocket(ring: Array) -> Array:
    """The model may have a recess for the box already, on the beam's centre line."""
    hull = np.array(CrossSection.hull_points(ring).to_polygons()[0])
    filled = (CrossSection([hull]) - CrossSection([ring])).decompose()
    pockets = [piece.bounds() for piece in filled if piece.area() > 100]
    small = all(max(-y0, y1) < POCKET_REACH and x1 - x0 < 2 * POCKET_REACH for x0, y0, x1, y1 in pockets)
    return hull if pockets and small else ring


def face_of(ring: Array, across: float) -> tuple[float, Array] | None:
    """Where the line at `across` meets the ring, coming from +x, and the edge that it meets."""
    a, b = ring, np.roll(ring, -1, axis=0)
    crosses = (a[:, 1] > across) != (b[:, 1] > across)
    if not crosses.any():
        return None
    a, edge = a[crosses], (b - a)[crosses]
    xs = a[:, 0] + edge[:, 0] * (across - a[:, 1]) / edge[:, 1]
    return float(xs.max()), edge[int(xs.argmax())]


def beam_section(rings: list[Array]) -> tuple[Section, float, float] | None:
    """With the y of its web's centre and the level of its top. None where it is no shape of ours."""
    if len(rings) != 1:
        return None
    shape, (right, foot), (left, top) = (
        CrossSection(rings),
        rings[0].min(axis=0).tolist(),
        rings[0].max(axis=0).tolist(),
    )
    if rectangle(rings) is not None:
        return Section(left - right, top - foot), (left + right) / 2, top

    def within(y0: float, z0: float, y1: float, z1: float) -> CrossSection:
        return shape ^ CrossSection.square((y1 - y0, z1 - z0)).translate((y0, z0))

    y0, _, y1, _ = within(right, top - LEAST_LEDGE, left, top).bounds()
    out = [left - y1, y0 - right]
    toes = [
        (y1 + size / 2, left) if side == 0 else (right, y0 - size / 2) for side, size in enumerate(out) if size > SAME
    ]
    seats = [within(a, foot, b, top).bounds()[3] - foot for a, b in toes]
    if not seats or min(*seats, *(size for size in out if size > SAME)) < LEAST_LEDGE or np.ptp(seats) > SAME:
        return None
    section = Section(y1 - y0, top - foot, out[0] * (out[0] > SAME), out[1] * (out[1] > SAME), min(seats))
    ideal = CrossSection([np.add(section.outline, ((y0 + y1) / 2, top))])
    unlike = (ideal - shape).area() + (shape - ideal).area()
    return (section, (y0 + y1) / 2, top) if unlike <= (1 - FILLED) * ideal.area() else None
