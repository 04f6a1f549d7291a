"""Check a cantilever's layout for a load."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.design.beam_beam import ASSUMPTIONS
from bsfgeom.design.cantilever import OWN_RULES, Cantilever
from bsfgeom.detailing.beam.checking import bottom_findings
from bsfgeom.detailing.beam.link_checks import link_findings
from bsfgeom.detailing.cantilever.layout import CantileverLayout
from bsfgeom.detailing.rod_ties import Ties
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.checking import ties_of as side_ties
from bsfgeom.model.calculation import Check, Findings

TIES_RISE = 130  # no leg of a tie lies higher above the rods
NO_TIES = "No ties H7 that suffice fit near the rods: use a wider supporting beam."


def box_findings(design: Cantilever) -> Findings:
    """Return what can be found of the box without a layout."""
    support = design.support
    values = [support.leg_force, support.hanger_steel, design.splitting_steel]
    # The first assumption is about the force model of a box in a beam's side.
    return Findings(support.box_checks(), values=values, assumptions=ASSUMPTIONS[1:], own_rules=OWN_RULES)


def check(layout: CantileverLayout, design: Cantilever) -> Findings:
    """Return all that is found of `layout` under the load of `design`."""
    found = box_findings(design)
    found += _beam_end_findings(layout, design)
    found += Findings([_splitting_check(layout, design)], design.conditions(layout.reach))
    found += ties_of(design, layout.box, layout.rod).findings(layout.ties, NO_TIES)
    tails_above_soffit = [-leg.z for leg in layout.hung.front.legs]
    bond = design.support.materials.bond_conditions("support", layout.cage.height, tails_above_soffit)
    return found + Findings(layout.cover, bond)


def _beam_end_findings(layout: CantileverLayout, design: Cantilever) -> Findings:
    """Return what the rules of a beam end find of the hangers and links.

    Their values and plots are left out, since they would clash with those of the supported beam.
    """
    end = design.upside_down
    found = bottom_findings(layout.hung, end) + link_findings(layout.links, layout.hung, end)
    return Findings(found.checks, found.conditions, warnings=found.warnings)


def _splitting_check(layout: CantileverLayout, design: Cantilever) -> Check:
    box = layout.box
    bases = []
    for frame in layout.u_bars.frames:
        x, _, z = frame.origin
        behind_face = box.face - x
        below_half_round = box.floor - box.seat.height - z
        bases.append((behind_face, below_half_round))
    return design.splitting_check(layout.u_bars.diameter, bases)


def ties_of(design: Cantilever, box: BbBox, rod: float) -> Ties:
    """Return what the rods ask of ties. It is as in a beam's side, but for the near edges and the bond."""
    spec = design.support.spec
    in_side = side_ties(design.support, box, rod)
    to_side = spec.support_width / 2 - box.rods.ys[-1]
    anchors = replace(in_side.anchors, sides=(to_side, to_side), behind=spec.support_width)
    above_soffit = min(anchors.levels[1] + TIES_RISE, spec.support_height)
    good_bond = design.support.materials.good_bond(spec.support_height, above_soffit)
    return replace(in_side, anchors=anchors, good_bond=good_bond)
