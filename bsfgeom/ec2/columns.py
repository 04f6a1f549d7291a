"""9.5.3: the links of a column."""

from __future__ import annotations

from bsfgeom.ec2.rule import Mm, clause

HELD_WITHIN = 150  # 9.5.3(6): no bar lies further than this from one that a link holds


def least_link(phi_max: Mm) -> Mm:
    """9.5.3(1): the least diameter of the links round long bars of up to `phi_max`."""
    return max(6, phi_max / 4)


@clause("9.5.3(3), (4)", "mm", "0.6 * min(20 * phi_min, b, 400)")
def link_spacing_at_a_beam(phi_min: Mm, b: Mm) -> Mm:
    """The greatest spacing of the links near a beam. `b` is the column's lesser side."""
    return 0.6 * min(20 * phi_min, b, 400)
