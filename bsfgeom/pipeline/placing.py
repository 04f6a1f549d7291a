"""Design connections in a host model: at their joints, round what is there, and clear of each other."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from bsfgeom.bim.base import host_base
from bsfgeom.bim.concrete import Strength, guess_warning, strength_class
from bsfgeom.bim.ends import PassedOver
from bsfgeom.bim.inside import Inside
from bsfgeom.bim.joints import Frames, Joint
from bsfgeom.bim.members import Member
from bsfgeom.bim.sections import SAME
from bsfgeom.bim.shapes import BARS, PARTS
from bsfgeom.bim.source import Entity, Source
from bsfgeom.bim.structure import structure_of
from bsfgeom.bim.surroundings import Surroundings
from bsfgeom.connections.assembly import amended
from bsfgeom.detailing.results import Findings
from bsfgeom.inputs.elements import by_itself
from bsfgeom.inputs.notation import cylinder_strength
from bsfgeom.inputs.specs import Spec
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.detail import Detail
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import Placement, Structure
from bsfgeom.model.site import Site
from bsfgeom.model.text import counted, some
from bsfgeom.pipeline.designing import Case, Design, Designed
from bsfgeom.pipeline.matching import matched
from bsfgeom.pipeline.workers import Workers

LONG = 9000.0  # the end zones of a beam this long never meet, so longer ones are designed alike
AROUND = 10  # an opening reaches this far past what it takes off


def _rule(name: str, fault: str) -> Check:
    return Check.rule(name, "the host model", "ours", "limit", holds=not fault, cure=fault)


class Building:
    def __init__(self, path: Path, workers: Workers) -> None:
        self.workers, self.source = workers, Source(path)
        self.frames = Frames(self.source, workers.tell)
        self.around = Surroundings(self.frames, workers.tell)
        missed, self._joints = self.around.unread, dict[int, Joint]()
        self._stopped: Mapping[Joint, Sequence[str]] = {}
        self._given: Sequence[Spec] = ()
        self.warnings = [
            f"{path.name}: {u.what} {u.global_id} was not read ({u.reason}), so it is not avoided." for u in missed[:20]
        ]
        if len(missed) > 20:
            self.warnings.append(f"{path.name}: {len(missed) - 20} more elements were not read.")
        self._unread = len(missed) + self.source.lost(*BARS, *PARTS)
        self._classes: dict[int, Strength | None] = {}

    def _stated(self, element: Entity) -> Strength | None:
        if element.id() not in self._classes:
            self._classes[element.id()] = found = strength_class(element)
            self.warnings += [guess_warning(found)] if found and found.guessed else []
        return self._classes[element.id()]

    def base(self, *, merge: bool) -> IfcBase:
        if earlier := len(self.source.our_assemblies()):
            fate = "are replaced" if merge else "were ignored"
            self.warnings.append(f"{self.source.path.name}: {earlier} assemblies from an earlier bsfgeom merge {fate}.")
        return host_base(
            self.source,
            [m.element for joint in self._joints.values() for m in (joint.beam, joint.support)],
            merge=merge,
        )

    def structure(self) -> Structure:
        return structure_of(self.frames, {(joint.beam, joint.end) for joint in self._joints.values()})

    def survey(self, specs: Sequence[Spec]) -> Case:
        """The rows at their joints, with what is round each."""
        rows, joints, unfit = list(specs), dict[int, Joint](), dict[int, Check]()
        covers, taken = dict[Joint, float](), dict[tuple[Member, str], str]()
        for i, given in enumerate(specs):
            try:
                spec, joint = matched(given, self.frames, self._stated)
                if (first := taken.setdefault((joint.beam, joint.end), spec.id)) != spec.id:
                    raise PassedOver(f"{first} is at this beam end already. Remove one of the two.")
                rows[i], joints[i], covers[joint] = spec, joint, spec.end_cover
            except PassedOver as reason:
                unfit[i] = _rule("matches the model", str(reason))
                rows[i] = by_itself(given)
        self._joints, self._stopped, self._given = joints, self.around.cut_back(covers.items()), specs
        lengths = {joint.beam: joint.beam.length for joint in self._joints.values()}
        for joint in joints.values():
            lengths[joint.beam] = round(lengths[joint.beam] - joint.cut, 1)
        placements = {i: _placement(joint, lengths[joint.beam]) for i, joint in joints.items()}
        return Case(rows, self._sites(joints, lengths, len(specs)), unfit, placements)

    def verify(self, design: Design) -> None:
        """Add what only the model can tell."""
        insides, known = dict[str, Inside](), dict[object, Designed]()
        for done, (i, joint) in enumerate(self._joints.items()):
            self.workers.tell("Verifying in the model", done, len(self._joints))
            row, outside = design.rows[i], None
            if row.detail.ok:
                steel = row.detail.fingerprint
                outside = (insides.get(steel) or insides.setdefault(steel, Inside(row.detail))).outside(joint)
            found = self._findings(self._given[i], joint, row.detail, outside, self._stopped.get(joint, ()))
            key = (row, str(outside), *(c.text for c in found.conditions), *found.warnings)
            design.rows[i] = known.get(key) or known.setdefault(key, replace(row, detail=amended(row.detail, found)))

    def _sites(self, joints: Mapping[int, Joint], lengths: Mapping[Member, float], count: int) -> list[Site]:
        in_side: dict[Member, list[Joint]] = {}
        for joint in (joint for joint in joints.values() if joint.kind == "beam-beam"):
            in_side.setdefault(joint.support, []).append(joint)
        sites = [Site()] * count
        for done, (i, joint) in enumerate(joints.items()):
            self.workers.tell("Surveying the joints", done, len(joints))
            reach = joint.depth / 2 if any(map(joint.opposite, in_side.get(joint.support, ()))) else None
            top = joint.support_top if joint.support.upright and joint.support_top < -SAME else None
            sites[i] = Site(self.around.obstacles(joint), reach, min(lengths[joint.beam], LONG), top)
        return sites

    def _findings(
        self, row: Spec, joint: Joint, detail: Detail, outside: Sequence[str] | None, stopped: Sequence[str]
    ) -> Findings:
        """`outside` is None for a connection that has failed already."""
        conditions, checks, warnings = [], [], joint.notes[bool(joint.proud) :]
        for (key, element), member in zip(joint.concretes.items(), detail.members, strict=False):
            if key not in row.given and not self._stated(element):
                text = f"The model gives no strength class for the {member.name}. "
                text += f"It has to be {member.concrete} or stronger."
                assumed = Step("f_ck", cylinder_strength(member.concrete), "MPa")
                conditions.append(Condition(f"{member.name} concrete", text, assumed, member.name))
        if joint.proud:
            conditions.append(Condition("crossing beam", joint.notes[0], Step("t", joint.proud, "mm"), "column"))
        if stopped:
            text = (
                f"{counted(len(stopped), 'bar')} of the model cross the new joint, and have to be stopped short of it: "
                f"{some(list(dict.fromkeys(stopped)), 3)}. The design takes them as ending there."
            )
            conditions.append(Condition("bars to stop short", text, Step("n", len(stopped), ""), "beam"))
        if outside is not None:
            fault = (
                f"{some(outside)} would lie outside the model's concrete, in an opening or past a face. Move or close "
                "the opening, or make the member reach further."
            )
            checks.append(_rule("inside the model's concrete", fault if outside else ""))
        if glazing := self.around.glazing(joint):
            warnings.append(f"Glazing cuts the beam near this end, and is not taken as cast in: {some(glazing, 2)}.")
        if self._unread:
            warnings.append(
                f"{self._unread} elements of the model could not be read, so clashes with them are not ruled out."
            )
        return Findings(checks, conditions, warnings=warnings)


def _placement(joint: Joint, length: float) -> Placement:
    held_by = "column" if joint.support.upright else "support"
    hosts = (("beam", joint.beam.element.GlobalId), (held_by, joint.support.element.GlobalId))
    (right, left), height = joint.section.edges, joint.section.height
    off_cut = cuboid((-joint.cut - AROUND, right - AROUND, -height - AROUND), (0, left + AROUND, AROUND))
    return Placement(joint.frame, hosts, joint.cut, length, off_cut if joint.cut else None)
