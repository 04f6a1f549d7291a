"""Check a connection's steel against the concrete that the model really has: its ends and its openings."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from bsfgeom import identity
from bsfgeom.bim.joints.as_cast import CastMember
from bsfgeom.bim.joints.inside import WITHIN, CastIn, Cover, Measured
from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.reading.members import Member
from bsfgeom.ec2.bond import cover_for_bond
from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.stretch import FAR
from bsfgeom.model.text import some

SOURCE = "the host model"
_RELY_ON_THE_COLUMN = ("column_concrete_cone", "column_side_blow_out")  # the checks that take it as running on below


class SteelSolids:
    """Makes the solids of each type's steel once, for all the joints that have that type."""

    def __init__(self, members: Mapping[Member, CastMember]) -> None:
        self._members = members
        self._by_type: dict[str, list[CastIn]] = {}

    def checks(self, design: ConnectionDesign, joint: Joint) -> list[Check]:
        """Check a design that passes by itself, at this joint."""
        key = identity.type_key(design)
        if key not in self._by_type:
            self._by_type[key] = [CastIn(design, stub) for stub in design.stubs]
        measured = {
            cast_in.stub.name: cast_in.measure(self._members[member], joint.frame)
            for member, cast_in in zip((joint.beam, joint.support), self._by_type[key], strict=True)
        }
        checks = [_inside_the_concrete(list(measured.values())), _cover(design, measured)]
        if any(check.id in _RELY_ON_THE_COLUMN for check in design.calculation.checks):
            checks.append(_column_under_the_rods(design, self._members[joint.support].foot(joint)))
        return checks


def _inside_the_concrete(measured: Sequence[Measured]) -> Check:
    outside = [name for each in measured for name in each.outside]
    fault = ""
    if outside:
        fault = (
            f"{some(outside)} would lie outside the model's concrete, in an opening or past a face. Move or close "
            "the opening, or make the member reach further."
        )
    name = "inside the model's concrete"
    return Check.rule(name, SOURCE, "ours", "limit", holds=not outside, remedy=fault, id="inside_the_concrete")


def _cover(design: ConnectionDesign, measured: Mapping[str, Measured]) -> Check:
    """Check the piece that has the least cover to spare at an end or an opening."""
    settings = {setting.key: setting.value for setting in design.calculation.settings}
    nominal = float(settings["cover"])
    allowance = float(settings["cover_allowance"])

    def asked(cover: Cover) -> float:
        if cover.end_cover is not None:  # the grout adds to the cover, so bond needs no allowance there
            return max(cover.end_cover, cover_for_bond(cover.diameter, 0))
        return max(nominal, cover_for_bond(cover.diameter, allowance)) if cover.diameter else nominal

    near = [(member, cover) for member, each in measured.items() for cover in each.covers if cover.distance < WITHIN]
    if near:
        member, least = min(near, key=lambda found: found[1].distance - asked(found[1]))
        needed = Step("c_req", asked(least), "mm", "given, or as bond needs")
        has = Step("c", least.distance, "mm", f"least at an end or an opening: of {least.piece}, in the {member}")
        remedy = (
            f"{least.piece} lies too near an end or an opening of the model's {member}: move that "
            f"{math.ceil(needed.value - has.value)} mm further away."
        )
    else:
        needed = Step("c_req", nominal, "mm", "given")
        has = Step("c", WITHIN, "mm", "at least: no other end and no opening is nearer to our steel")
        remedy = ""
    name = "cover at the model's ends and openings"
    return Check(name, SOURCE, "ours", "detailing", needed, has, remedy, id="cover_in_the_model")


def _column_under_the_rods(design: ConnectionDesign, foot: float) -> Check:
    """Check that a column has the concrete that its rods' anchorage counts on. `foot` is against the beam's top."""
    depth = next(step for step in design.calculation.values if step.symbol == "h_ef")
    rod = next(part for part in design.parts if part.member == "column" and part.form == "rod")
    low, high = rod.body.bounds()
    under_rods = round(float(low[2] + high[2]) / 2 - foot)
    needed = Step("c_cr", CONE_SPREAD * depth.value, "mm", "the cone's radius", f"{CONE_SPREAD} * h_ef", (depth,))
    has = Step("c", min(under_rods, FAR), "mm", f"rods to the column's foot, up to {FAR:g}")
    remedy = (
        f"The rods' cone reaches past the column's foot: it has to lie {math.ceil(needed.value - has.value)} mm lower."
    )
    return Check("column under the rods", SOURCE, "ours", "limit", needed, has, remedy, id="column_under_the_rods")
