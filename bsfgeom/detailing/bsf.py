"""A whole BSF connection: the beam end, what carries it, and the choice of unit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol, TypeVar

from bsfgeom import catalog
from bsfgeom.catalog import BsfUnit
from bsfgeom.design import beam_end as rules
from bsfgeom.design import bottom_steel, knife, materials
from bsfgeom.design.beam_end import BeamEnd
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.detailing import sheets
from bsfgeom.detailing.assembly import assemble
from bsfgeom.detailing.beam_end import BeamEndDetailer
from bsfgeom.detailing.beam_unit import BeamUnit
from bsfgeom.detailing.half import Half
from bsfgeom.inputs.specs import BsfSpec
from bsfgeom.model.calculation import Force, Step
from bsfgeom.model.detail import Detail, Part
from bsfgeom.model.site import Site
from bsfgeom.model.space import X, Z

S = TypeVar("S", bound=BsfSpec)


class Carrier(Protocol):
    """Details the member that the knife rests in."""

    @property
    def lever(self) -> Step:
        """From the beam's point of support to its end face."""

    def first(self) -> Half:
        """With the checks that need no layout."""

    def fixed_parts(self, floor: float) -> Sequence[Part]:
        """The steel that cannot move, for a level of the knife's underside."""

    def detail(self, placed: BeamUnit) -> Half: ...


def connect(spec: S, site: Site, carrier: Callable[[S, BsfUnit, Reactions, Site], Carrier]) -> Detail:
    """The smallest unit that passes; or else the smallest that has the capacity, with its reasons."""
    units = list(catalog.units().values())
    if spec.unit != "auto":
        units = [catalog.units()[spec.unit]]
    tried = []
    for unit in [u for u in units if spec.load <= u.capacity] or units[-1:]:
        design = BeamEnd(spec, unit, Materials.of(spec))
        tried.append(_with_unit(design, carrier(spec, unit, design.forces, site), site))
        if tried[-1].ok:
            return _told_why(tried[-1], tried[0])
    return tried[0]


def _told_why(taken: Detail, smallest: Detail) -> Detail:
    if taken is smallest:
        return taken
    why = f"{smallest.unit} has the capacity, but does not pass, so {taken.unit} is used. {smallest.failures[0].reason}"
    return replace(taken, calculation=replace(taken.calculation, assumptions=(why, *taken.calculation.assumptions)))


def _with_unit(design: BeamEnd, carrier: Carrier, site: Site) -> Detail:
    spec, unit, forces = design.spec, design.unit, design.forces
    detailer, held_by = BeamEndDetailer(design, site, carrier.lever, carrier.fixed_parts), carrier.first()
    beam, placed = detailer.run() if held_by.ok else (detailer.first(), None)
    if placed and beam.ok:
        held_by = carrier.detail(placed)
    if placed and beam.sheets and held_by.sheets:
        held_by.sheets.append(sheets.joint(beam, held_by, placed))
    beam.values[:0] = forces.values
    beam.chosen["unit"] = unit.name
    beam.assumptions += knife.assumptions(unit)
    beam.conditions += [*knife.gap_conditions(spec), *materials.conditions(spec)]
    beam.own_rules += [*rules.OWN_RULES, bottom_steel.OWN_RULE]
    if spec.bend_check == "strut":
        beam.own_rules.append('With bend_check = "strut", a bend of P3 or P4 that misses Eq. 8.1 is a condition.')
    else:
        beam.own_rules.append(
            "The large bends also meet Eq. 8.1. We read a_b as half the distance in space to the nearest other leg, "
            "at the middle of the bend. That often gives larger radii than the maker's."
        )
    beam.not_checked += rules.NOT_CHECKED
    beam.notes += [
        "Saddles and main bars are symmetric about the beam's centre, and are dimensioned on one side.",
        "Saddles bear on their half-rounds, rib to rib, lettered from the end face. Set their centroids within ±5 mm.",
    ]
    arrows: list[Force] = []
    if placed:
        down, back = (0.0, 0.0, -1.0), (-1.0, 0.0, 0.0)
        front, rear = (unit.front_x, 0.0, -placed.depth), (unit.rear_x, 0.0, placed.floor)
        tip = (-spec.gap - unit.load_point, 0.0, placed.floor)
        arrows = [
            Force(forces.load, tip, Z),
            Force(forces.front, front, down),
            Force(forces.rear, rear, Z),
            Force(forces.friction, tip, back),
            Force(forces.front_friction, front, X),
            Force(forces.rear_friction, rear, X),
        ]
    return assemble(
        spec, unit.name, [beam, held_by], site, design.materials.strengths, arrows, _notes(spec, unit, held_by)
    )


def _notes(spec: BsfSpec, unit: BsfUnit, held_by: Half) -> list[str]:
    other = held_by.chosen[f"{held_by.name}_concrete"]
    return [
        f"Concrete: beam {spec.concrete}, {held_by.name} {other}. Largest aggregate {spec.aggregate:g} mm. "
        f"Bars {spec.steel_grade}.",
        f"Cover {spec.cover:g} mm; {spec.end_cover:g} mm at the grouted joint face.",
        f"Tolerances (Memo 504): gap as built 10 mm to 30 mm; unit to unit ±10 mm in level and "
        f"±{unit.tolerance_across:g} mm across.",
        "Slide the knife out until it meets the back of the box in the support, and grout the joint.",
        "Assumed, not printed by the maker: the inside of the beam box and of a column box, the places of rods, "
        "inserts and welded bars, and the knife's outline. Check them against the delivered unit.",
        "Members are shown as stubs. Their own bars (grey) are not scheduled; the layout relies on their places.",
    ]
