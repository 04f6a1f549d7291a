"""What several boxes put on one supporting beam."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from bsfgeom.design.beam_beam import Support, for_the_designer
from bsfgeom.model.calculation import Condition, Step

OWN_RULE = (
    "Boxes that lie close together each have hangers, links, ties and splitting bars of their own, so that no bar is "
    "counted twice. The hangers and saddles of the others count for a_b in Eq. 8.1, and for the clear spacing."
)


class Tails(NamedTuple):
    """The stretch of the beam along which one box's hangers H2 run."""

    start: float
    end: float
    steel: float  # As2, which the beam's own links have to hold on each side of that box


def loads(supports: Sequence[Support], in_first_face: Sequence[bool]) -> Condition:
    """Return the forces of all the boxes. Those in one face may be loaded while those in the other are not."""
    load = Step("F_V_sum", math.fsum(support.forces.load.value for support in supports), "N", "of all the boxes")
    friction = Step("R_H_sum", math.fsum(support.forces.friction.value for support in supports), "N")
    text = f"The supporting beam's {len(supports)} boxes put {load} on it in all, and up to {friction} across it."

    by_face = {True: 0.0, False: 0.0}
    for support, face in zip(supports, in_first_face, strict=True):
        if not support.spec.torsion_lock:
            by_face[face] += support.torsion.value
    if most := max(by_face.values()):
        text += f" The loads of those in one face twist it by up to {Step('T_sum', most, 'Nmm')}."
    return Condition("loads of all boxes", text, load, "support", id="support_loads_together", kind="force")


def links(own: Tails, every: Sequence[Tails]) -> list[Condition]:
    """Return what the beam's own links have to hold, where the tails of `every` box share a stretch with its `own`."""
    sharing = [tails for tails in every if tails.start < own.end and tails.end > own.start]
    if len(sharing) == 1:
        return []
    steel = Step("As2_sum", math.fsum(tails.steel for tails in sharing), "mm2", "of the boxes whose tails overlap")
    text = (
        f"The tails of H2 of {len(sharing)} boxes overlap, and no link may count for two of them. The support's own "
        f"links have to hold {steel} more on each side for them all."
    )
    return [for_the_designer("support links for all boxes", text, steel, id="support_links_together")]
