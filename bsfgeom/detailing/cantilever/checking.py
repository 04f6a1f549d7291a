"""Check a cantilever's layout for a load."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.design.beam_beam import ASSUMPTIONS
from bsfgeom.design.cantilever import OWN_RULES, Cantilever, Rewording, reworded
from bsfgeom.detailing.beam.checking import bottom_findings, link_findings
from bsfgeom.detailing.cantilever.layout import CantileverLayout
from bsfgeom.detailing.rod_ties import Ties
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.checking import ties_of as side_ties
from bsfgeom.model.calculation import Findings

TIES_RISE = 130  # no leg of a tie lies higher above the rods
NO_TIES = "No ties H7 that suffice fit near the rods: use a wider supporting beam."


def box_findings(design: Cantilever) -> Findings:
    """Those that need no layout."""
    support = design.support
    values = [support.leg_force, support.hanger_steel, design.splitting_steel]
    return Findings(support.box_checks(), values=values, assumptions=ASSUMPTIONS[1:], own_rules=OWN_RULES)


def check(layout: CantileverLayout, design: Cantilever) -> Findings:
    end, words, box, support = design.upside_down, Rewording(), layout.box, design.support
    turned = bottom_findings(layout.hung, end) + link_findings(layout.links, layout.hung, end)
    found = box_findings(design) + Findings(
        list(map(words.check, turned.checks)),
        list(map(words.condition, turned.conditions)),
        warnings=list(map(reworded, turned.warnings)),
    )
    bases = [(box.face - f.origin[0], box.floor - box.seat.height - f.origin[2]) for f in layout.u_bars.frames]
    tails = (-leg.z for leg in layout.hung.front.legs)
    return (
        found
        + Findings([design.splitting_check(layout.u_bars.diameter, bases)], design.conditions(layout.reach))
        + ties_of(design, box, layout.rod).findings(layout.ties, NO_TIES)
        + Findings(layout.cover, support.materials.bond_conditions("support", layout.cage.height, tails))
    )


def ties_of(design: Cantilever, box: BbBox, rod: float) -> Ties:
    spec, m = design.support.spec, design.support.materials
    in_side = side_ties(design.support, box, rod)
    side = spec.support_width / 2 - box.rods.ys[-1]
    anchors = replace(in_side.anchors, sides=(side, side), behind=spec.support_width)
    above_soffit = min(anchors.levels[1] + TIES_RISE, spec.support_height)
    return replace(in_side, anchors=anchors, good_bond=m.good_bond(spec.support_height, above_soffit))
