"""A whole BSF connection: the beam end, what carries it, and the choice of unit."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from bsfgeom import catalog
from bsfgeom.catalog import BsfUnit
from bsfgeom.connections.assembly import Half, assemble
from bsfgeom.connections.carriers import Carrier, Layout, carrier_of
from bsfgeom.design import beam_end as rules
from bsfgeom.design import bottom_steel, knife, materials
from bsfgeom.design.beam_end import OTHER_END, BeamEndDesign
from bsfgeom.design.materials import Materials
from bsfgeom.detailing.beam import checking
from bsfgeom.detailing.beam.laying import BeamSearch, far_short, refusal_at_once
from bsfgeom.detailing.beam.layout import BeamLayout, OtherEnd
from bsfgeom.detailing.beam.unit import BeamUnit
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.results import Findings, Refusal
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Check, Force
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Detail
from bsfgeom.model.site import Site
from bsfgeom.model.space import X, Z
from bsfgeom.model.strands import STRANDS
from bsfgeom.model.views import Drawing
from bsfgeom.views import beam as views
from bsfgeom.views.box import ERECTION, joint

_ONE_BEAM = "The beam's two ends are designed together, with the same long bars and the same link diameter."
_BEND_RULES = {
    "strut": 'With bend_check = "strut", a bend of P3 or P4 that misses Eq. 8.1 is a condition.',
    "both": "The large bends also meet Eq. 8.1. We read a_b as half the distance in space to the nearest other leg, "
    "at the middle of the bend. That often gives larger radii than the maker's.",
}


@dataclass(frozen=True)
class Loaded:
    """One connection with one unit, under its load."""

    design: BeamEndDesign
    carrier: Carrier[Any]
    site: Site
    _supports: dict[float, Layout | Refusal] = field(default_factory=dict, init=False)  # by the level of the knife

    @staticmethod
    def of(spec: BsfSpec, unit: BsfUnit, site: Site) -> Loaded:
        strengths = Materials.of(spec)
        forces = knife.reactions(spec, unit, strengths)
        carrier = carrier_of(spec, unit, forces, site)
        return Loaded(BeamEndDesign(spec, unit, strengths, forces, carrier.lever), carrier, site)

    def lay_beam(
        self, other: OtherEnd | None = None, depth: float | None = None, *, hasty: bool = False
    ) -> BeamLayout | Refusal:
        """With the unit at this `depth`, where one is given."""
        if not self.carrier.first().ok:
            return Refusal(refusal_at_once(self.design))
        unit, (least, most) = self.design.unit, (0.0, math.inf) if depth is None else (depth, depth)
        if self.site.top is not None:
            over_knife = unit.pocket_height - unit.knife_height + unit.box_wall + self.design.spec.cover
            least = max(least, up_to(over_knife - self.site.top, 5))
        return BeamSearch(self.design, self.site, self.carrier.fixed_parts, other, (least, max(least, most))).lay_out(
            hasty=hasty
        )

    def move_unit(self, beam: BeamLayout, other: OtherEnd | None, depth: float) -> BeamLayout | Refusal:
        """As little else as can be is changed."""
        kept = BeamSearch(self.design, self.site, self.carrier.fixed_parts, other).moved(beam, depth)
        return kept if kept and (self.site.top is None or depth > beam.placed.depth) else self.lay_beam(other, depth)

    def lay_support(self, beam: BeamLayout | Refusal) -> Layout | Refusal:
        """Only for a beam end that passes."""
        if isinstance(beam, BeamLayout) and self.findings(beam).ok:
            return self.support_at(beam.placed.floor)
        return Refusal(())

    def support_at(self, floor: float) -> Layout | Refusal:
        if floor not in self._supports:
            self._supports[floor] = self.carrier.lay_out(floor)
        return self._supports[floor]

    def support_faults(self, other: OtherEnd | None = None) -> list[Check]:
        """With the knife where it is likely to be. That takes no layout of the beam."""
        if faults := self.carrier.first().failures:
            return faults
        floor = BeamSearch(self.design, self.site, self.carrier.fixed_parts, other).likely_floor()
        return [] if floor is None else self.carrier.findings(self.support_at(floor)).failures

    def lay_out(self, other: OtherEnd | None = None) -> tuple[BeamLayout | Refusal, Layout | Refusal]:
        beam = self.lay_beam(other)
        return beam, self.lay_support(beam)

    def findings(self, beam: BeamLayout | Refusal) -> Findings:
        if isinstance(beam, Refusal):
            return Findings([*checking.unit_checks(self.design), *beam.checks])
        return checking.check(beam, self.design)

    def detail(
        self, beam: BeamLayout | Refusal, support: Layout | Refusal, like: ConnectionDesign | None = None
    ) -> ConnectionDesign:
        """Check and describe these layouts, whatever load they were laid out for. `like` has described them already."""
        design, spec, unit, held_by = (
            self.design,
            self.design.spec,
            self.design.unit,
            self.carrier.half(support, drawn=not like),
        )
        found = Findings(values=design.forces.values) + self.findings(beam)
        found += Findings(
            conditions=[*knife.gap_conditions(spec), *materials.conditions(spec)],
            assumptions=knife.assumptions(unit),
            own_rules=[*rules.OWN_RULES, bottom_steel.OWN_RULE, _BEND_RULES[spec.bend_check]],
            not_checked=rules.NOT_CHECKED,
        )
        half, arrows = (
            Half("beam", found, beam.detail, Drawing() if like else views.describe(beam), {"unit": unit.name}),
            [],
        )
        if isinstance(beam, BeamLayout):
            half, arrows = replace(half, chosen={**beam.chosen, **half.chosen}), self._arrows(beam.placed)
            if half.drawing.sheets and held_by.cast.stub:
                sheets = [*held_by.drawing.sheets, joint(beam.detail, held_by.cast, beam.placed)]
                held_by = replace(held_by, drawing=replace(held_by.drawing, sheets=sheets))
        notes = _notes(spec, unit, held_by, support, beam.detail)
        return assemble(spec, unit.name, [half, held_by], self.site, design.materials.strengths, arrows, notes, like)

    def _arrows(self, placed: BeamUnit) -> list[Force]:
        unit, forces, down, back = placed.unit, self.design.forces, (0.0, 0.0, -1.0), (-1.0, 0.0, 0.0)
        front, rear = (unit.front_x, 0.0, -placed.depth), (unit.rear_x, 0.0, placed.floor)
        tip = (-placed.gap - unit.load_point, 0.0, placed.floor)
        return [
            Force(forces.load, tip, Z),
            Force(forces.front, front, down),
            Force(forces.rear, rear, Z),
            Force(forces.friction, tip, back),
            Force(forces.front_friction, front, X),
            Force(forces.rear_friction, rear, X),
        ]


@dataclass(frozen=True, eq=False)
class Laid:
    """A connection's layouts, with the load that they are checked for."""

    loaded: Loaded
    beam: BeamLayout | Refusal
    support: Layout | Refusal
    other: OtherEnd | None = None  # what the beam's other end has fixed
    why: str = ""  # a smaller unit was passed over
    like: ConnectionDesign | None = None  # the same steel, as it was described for another load

    @cached_property
    def detail(self) -> ConnectionDesign:
        detail = self.loaded.detail(self.beam, self.support, self.like)
        was = detail.calculation
        conditions = tuple(c for c in was.conditions if not (self.other and c.name == OTHER_END))
        assumptions = (*filter(None, [self.why]), *was.assumptions, *[_ONE_BEAM] * bool(self.other))
        return detail.recalculated(replace(was, conditions=conditions, assumptions=assumptions))

    def under(self, spec: BsfSpec) -> Laid:
        """Checked for a row that differs in no more than its load and its span."""
        was = self.loaded.design.spec
        why = f"The bars are those that were laid out for {was.load:g} kN, so that connections are alike."
        loaded = Loaded.of(spec, self.loaded.design.unit, self.loaded.site)
        return replace(self, loaded=loaded, why=self.why if spec.load == was.load else why, like=self.detail)

    @property
    def meets(self) -> bool:
        """Whether its links run into those of the beam's other end."""
        return isinstance(self.beam, BeamLayout) and bool(self.beam.links.beyond)


def candidates(spec: BsfSpec) -> list[BsfUnit]:
    """The units that have the capacity, the smallest first; or else the largest."""
    units = list(catalog.units().values()) if spec.unit == "auto" else [catalog.units()[spec.unit]]
    return [unit for unit in units if spec.load <= unit.capacity] or units[-1:]


def _no_better(larger: Loaded, failed: Laid) -> bool:
    """Whether a larger unit is bound to fail as well, as far as can be told without laying out its beam."""
    site = larger.site
    if site.obstacles or site.top is not None:
        return False
    if far_short(larger.design, failed.detail.failures):
        return True
    return "beam" not in failed.detail.at_fault and bool(larger.support_faults(failed.other))


def lay(spec: BsfSpec, site: Site, other: OtherEnd | None = None) -> Laid:
    """With the smallest unit that passes; or else the smallest that has the capacity, with its reasons."""
    smallest = None
    for unit in candidates(spec):
        loaded = Loaded.of(spec, unit, site)
        if smallest and _no_better(loaded, smallest):
            continue
        why = smallest and (
            f"{smallest.detail.unit} has the capacity, but does not pass, so {unit.name} is used. "
            f"{smallest.detail.failures[0].reason}"
        )
        if (laid := Laid(loaded, *loaded.lay_out(other), other, why or "")).detail.ok:
            return laid
        smallest = smallest or laid
    assert smallest
    return smallest


def connect(spec: BsfSpec, site: Site) -> ConnectionDesign:
    return lay(spec, site).detail


def _notes(
    spec: BsfSpec, unit: BsfUnit, held_by: Half, support: Layout | Refusal, beam: Detail
) -> list[tuple[str, str]]:
    """Each with the member on whose sheet it stands."""
    concretes = {"beam": spec.concrete, held_by.name: held_by.chosen[f"{held_by.name}_concrete"]}
    within = f"±10 mm in level and ±{unit.tolerance_across:g} mm across"
    notes = [(ERECTION, f"Tolerances (Memo 504): gap as built 10 mm to 30 mm; unit to unit {within}.")]
    for member, concrete in concretes.items():
        joint_face = f"; {spec.end_cover:g} mm at the grouted joint face" * (member != "column")
        made = spec.aggregate, spec.steel_grade, spec.cover
        if member == "column" and isinstance(support, ColumnLayout):  # a node's may be those of another row
            made = support.cage.materials.aggregate.value, support.cage.materials.grade, support.cage.cover
        notes += [
            (member, words)
            for words in (
                f"Concrete {concrete}, largest aggregate {made[0]:g} mm. Bars {made[1]}. "
                f"Cover {made[2]:g} mm{joint_face}.",
                f"The box has to meet the other member's within {within} (Memo 504).",
                "Assumed, not printed by the maker: the places of rods, inserts and welded bars, and the inside of "
                "some boxes. Check them against the delivered unit.",
            )
        ]
    # As a note, the prestress is part of the type, so beams that are stressed differently never share a sheet.
    stressed = (
        f"Strands: {spec.strand_stress:g} MPa at a {spec.release} release into {spec.release_strength:g} MPa, "
        f"{spec.strand_final_stress:g} MPa after losses, proof stress {spec.strand_proof_stress:g} MPa."
    )
    return notes + [("beam", stressed)] * any(bar.name == STRANDS for bar in beam.own_bars)
