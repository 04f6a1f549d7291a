"""Check a column's layout for a load."""

from __future__ import annotations

import math

from bsfgeom.design.anchorage import Anchors
from bsfgeom.design.beam_column import OWN_RULES, Column
from bsfgeom.design.working import length, work
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.results import Findings, failing
from bsfgeom.detailing.rod_ties import Ties, corner_condition
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.model.calculation import Check
from bsfgeom.model.site import Site

THINNEST_LINK = 8


def check(layout: ColumnLayout, design: Column, site: Site) -> Findings:
    splitting = design.splitting_check(layout.links.diameter, layout.splitting_links)
    found = box_findings(design, site) + Findings([splitting], design.conditions(), [design.splitting_steel()])
    if layout.ties and layout.corners:
        found += Findings(conditions=[corner_condition(layout.ties)])
    cure = "No ties C2 fit near enough to the rods: use a deeper column, so that they run further."
    return found + ties_of(design, layout.box, layout.rod).findings(layout.ties, cure) + Findings(layout.cover)


def box_findings(design: Column, site: Site) -> Findings:
    """Those that need no layout."""
    spec, rods = design.spec, ColumnBox.of(design, 0).rods
    cover, plate = length("c_nom", spec.cover, "cover"), length("l_p", design.unit.plate_length, "base plate")
    rod = length("l_rod", up_to(rods.shortest, 10) - rods.thread.thread_depth, "shortest rod with plate and nuts")
    steel = length(
        "w_u", max(design.plate_width, 2 * rods.ys[1] + rods.thread.plate_side), "base plate or anchor plates"
    )
    offset = length("e_y", abs(spec.column_offset), "offset")
    deep, wide = (
        work("D_req", "mm", "l_p + l_rod + c_nom", plate, rod, cover),
        work("B_req", "mm", "w_u + 2 * (e_y + c_nom)", steel, offset, cover),
    )
    sizes = [
        ("depth", deep, length("D_c", design.depth, "column depth"), "Use a deeper column."),
        ("width", wide, length("B_c", design.width, "column width"), "Use a wider column."),
    ]
    if site.reach is not None:
        both = work("D_req_2", "mm", "2 * (l_p + l_rod)", plate, rod)
        shared = length("D_2", 2 * site.reach, "column depth between the two faces")
        cure = "The column takes a beam on the opposite face too, and is too shallow for two column boxes."
        sizes.insert(0, ("depth for two boxes", both, shared, cure))
    fits = [Check(f"column {what}", "the 3D model", "ours", "detailing", a, b, cure) for what, a, b, cure in sizes]
    return Findings([*design.checks(), *failing(design.front_leg_check(THINNEST_LINK)), *fits], own_rules=OWN_RULES)


def ties_of(design: Column, box: ColumnBox, rod: float) -> Ties:
    spec, rods = design.spec, box.rods
    depth, free = box.face - rods.plate_face(rod), design.width / 2 - rods.ys[-1]
    anchors = Anchors(
        "column",
        design.forces.friction,
        rods.thread,
        len(rods.ys),
        rods.ys[-1] - rods.ys[0],
        None,
        depth,
        design.depth - depth,
        (free - spec.column_offset, free + spec.column_offset),
        (math.inf, math.inf),
        design.materials,
        box.roof + box.unit.box_wall + spec.cover - rods.z,
    )
    return Ties(anchors, rods, box.face, design.materials.bond != "poor")
