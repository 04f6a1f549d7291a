"""Design connections in a host model: at their joints, round what is there, and clear of each other."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from bsfgeom.bim.base import host_base
from bsfgeom.bim.concrete import guess_warning, strength_class
from bsfgeom.bim.joints import SAME, Frames, Joint, PassedOver
from bsfgeom.bim.shapes import BARS, PARTS
from bsfgeom.bim.source import Source, named
from bsfgeom.bim.surroundings import Surroundings, outside_concrete
from bsfgeom.inputs.notation import cylinder_strength
from bsfgeom.inputs.specs import BsfSpec, Spec
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.detail import Detail
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import Placement
from bsfgeom.model.site import Site
from bsfgeom.pipeline.designing import Design, Memory
from bsfgeom.pipeline.neighbours import clear_neighbours
from bsfgeom.pipeline.workers import Workers

_ELEMENT_KEYS = {"beam_guid", "beam_mark", "support_guid", "column_mark"}


def _rule(name: str, fault: str) -> Check:
    return Check.rule(name, "the host model", "ours", "limit", holds=not fault, cure=fault)


class Building:
    def __init__(self, path: Path, workers: Workers) -> None:
        self.workers, self.source = workers, Source(path)
        self.frames = Frames(self.source, workers.tell)
        self.around = Surroundings(self.frames, workers.tell)
        missed, self._joints = self.around.unread, list[Joint]()
        self.warnings = [
            f"{path.name}: {u.what} {u.global_id} was not read ({u.reason}), so it is not avoided." for u in missed[:20]
        ]
        if len(missed) > 20:
            self.warnings.append(f"{path.name}: {len(missed) - 20} more elements were not read.")
        self._unread = len(missed) + self.source.lost(*BARS, *PARTS)

    def base(self, *, merge: bool) -> IfcBase:
        if earlier := len(self.source.our_assemblies()):
            fate = "are replaced" if merge else "were ignored"
            self.warnings.append(f"{self.source.path.name}: {earlier} assemblies from an earlier bsfgeom merge {fate}.")
        return host_base(
            self.source, [m.element for joint in self._joints for m in (joint.beam, joint.support)], merge=merge
        )

    def _matched(self, spec: Spec) -> tuple[Spec, Joint]:
        """The row with what it leaves out measured. Raises PassedOver with what no longer holds."""
        if not isinstance(spec, BsfSpec):
            raise PassedOver("This kind has no place in a model. Build it without --model.")
        if not (spec.beam_guid and spec.beam_end) or spec.quantity != 1:
            raise PassedOver(
                "A row in a model needs beam_guid, beam_end and a quantity of 1. Take it from 'bsfgeom scan'."
            )
        try:
            joint = self.frames.joint(spec.beam_guid, spec.beam_end)
        except PassedOver as reason:
            raise PassedOver(
                f"The row no longer matches the model: beam {spec.beam_guid}, {spec.beam_end}: {reason}. Scan again."
            ) from None
        found = {"kind": joint.kind, "support_guid": joint.support.element.GlobalId}
        differs = [
            f"{key} is {value}, not {getattr(spec, key)}"
            for key, value in found.items()
            if getattr(spec, key) not in (None, value)
        ]
        differs += [
            f"{key} is {value:g}, not {getattr(spec, key):g}"
            for key, value in joint.sizes.items()
            if key in spec.model_fields_set and abs(getattr(spec, key) - value) > SAME
        ]
        classes = {}
        for key, element in joint.concretes.items():
            if not (stated := strength_class(element)):
                continue
            if stated.guessed and (warning := guess_warning(stated)) not in self.warnings:
                self.warnings.append(warning)
            # The beam's class stands for the support's too, unless the model has a weaker one there.
            given = getattr(spec, key) if key in spec.model_fields_set else None
            if given is None:
                classes[key] = min(stated.name, spec.concrete) if "concrete" in spec.model_fields_set else stated.name
            elif cylinder_strength(stated.name) < cylinder_strength(given):
                differs.append(f"the concrete of {named(element)} is {stated.name}, not {given}")
        if "concrete" in classes:
            classes = {
                key: getattr(spec, key) or min(spec.concrete, classes["concrete"]) for key in joint.concretes
            } | classes
        if differs:
            raise PassedOver(f"The row no longer matches the model, where {'; '.join(differs)}. Scan again.")
        return spec.model_copy(update={**joint.sizes, **classes, **joint.place}), joint

    def design(self, specs: Sequence[Spec], memory: Memory, *, cure: bool = True) -> Design:
        matched, joints, unfit = list(specs), dict[int, Joint](), dict[int, Check]()
        taken: dict[tuple[str, str], str] = {}
        for i, given in enumerate(specs):
            try:
                spec, joint = self._matched(given)
                if (first := taken.setdefault((joint.beam.element.GlobalId, joint.end), spec.id)) != spec.id:
                    raise PassedOver(f"{first} is at this beam end already. Remove one of the two.")
                matched[i], joints[i] = spec, joint
            except PassedOver as reason:
                unfit[i] = _rule("matches the model", str(reason))
                matched[i] = given.model_copy(update=dict.fromkeys(given.model_fields_set & _ELEMENT_KEYS))
        self._joints = list(joints.values())
        design = Design(matched, self.workers, self._sites(joints, len(specs)), unfit, cure=cure, memory=memory)
        for i, joint in joints.items():
            held_by = "column" if joint.kind == "beam-column" else "support"
            hosts = (("beam", joint.beam.element.GlobalId), (held_by, joint.support.element.GlobalId))
            design.placements[i] = Placement(joint.frame, hosts)
        clear_neighbours(design)
        for i, joint in joints.items():
            design.rows[i] = replace(design.rows[i], detail=self._verified(specs[i], joint, design.rows[i].detail))
        design.settle()
        return design

    def _sites(self, joints: Mapping[int, Joint], count: int) -> list[Site]:
        in_side: dict[str, list[Joint]] = {}
        for joint in (joint for joint in joints.values() if joint.kind == "beam-beam"):
            in_side.setdefault(joint.support.element.GlobalId, []).append(joint)
        sites = [Site()] * count
        for done, (i, joint) in enumerate(joints.items()):
            self.workers.tell("Surveying the joints", done, len(joints))
            shared = any(map(joint.opposite, in_side.get(joint.support.element.GlobalId, ())))
            sites[i] = Site(self.around.obstacles(joint), joint.depth / 2 if shared else None, joint.length)
        return sites

    def _verified(self, row: Spec, joint: Joint, detail: Detail) -> Detail:
        calculation = detail.calculation
        for (key, element), member in zip(joint.concretes.items(), detail.members, strict=False):
            if key not in row.model_fields_set and not strength_class(element):
                text = f"The model gives no strength class for the {member.name}. "
                text += f"It has to be {member.concrete} or stronger."
                assumed = Step("f_ck", cylinder_strength(member.concrete), "MPa")
                condition = Condition(f"{member.name} concrete", text, assumed, member.name)
                calculation = replace(calculation, conditions=(*calculation.conditions, condition))
        if detail.ok:
            outside = ", ".join(outside_concrete(joint, detail))
            fault = outside and f"{outside} would lie outside the model's concrete, in an opening or past a face."
            calculation = replace(
                calculation, checks=(*calculation.checks, _rule("inside the model's concrete", fault))
            )
        if self._unread:
            warning = f"{self._unread} elements of the model could not be read, so clashes with them are not ruled out."
            calculation = replace(calculation, warnings=(*calculation.warnings, warning))
        return replace(detail, calculation=calculation)
