"""Design connections in a host model: at their joints, round what is there, and clear of each other."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from bsfgeom.bim.base import host_base
from bsfgeom.bim.concrete import guess_warning, strength_class
from bsfgeom.bim.joints import SAME, Frames, Joint, PassedOver
from bsfgeom.bim.shapes import BARS, PARTS
from bsfgeom.bim.source import Source, named
from bsfgeom.bim.surroundings import Surroundings, outside_concrete
from bsfgeom.connections.kinds import design
from bsfgeom.inputs.notation import cylinder_strength
from bsfgeom.inputs.specs import BsfSpec, Spec
from bsfgeom.model.calculation import Calculation, Check, Condition, Step
from bsfgeom.model.detail import Detail
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import Placement
from bsfgeom.model.site import Obstacle, Site
from bsfgeom.model.space import Array, Frame
from bsfgeom.pipeline.workers import Workers


def _rule(name: str, fault: str) -> Check:
    return Check.rule(name, "the host model", "ours", "limit", holds=not fault, cure=fault)


def _extents(detail: Detail, frame: Frame) -> Array:
    """For each member, the world box round its stub, which holds all our steel."""
    return np.array([member.body.placed(frame).bounds() for member in detail.members])


def _as_obstacles(name: str, detail: Detail, frame: Frame, *, settled: bool) -> Iterator[Obstacle]:
    """Of a neighbour that has still to be designed, only the boxes are fixed."""
    for part in detail.parts:
        if settled or part.form == "unit":
            yield Obstacle(f"{part.name} of {name}", part.body.placed(frame))
    for bar in detail.bars if settled else ():
        yield from (Obstacle(f"{bar.mark} of {name}", tube.placed(frame)) for tube in bar.tubes)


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
        return spec.model_copy(update=joint.sizes | classes), joint

    def _designed(self, stage: str, cases: Sequence[tuple[Spec, Site]]) -> list[Detail]:
        keys = [(spec.design_key(), site) for spec, site in cases]
        distinct = dict(zip(keys, cases, strict=True))
        details = self.workers.run(stage, [partial(design, *case) for case in distinct.values()], least=4)
        return list(map(dict(zip(distinct, details, strict=True)).__getitem__, keys))

    def design(self, specs: Sequence[Spec]) -> list[tuple[Detail, Placement | None]]:
        results: dict[int, tuple[Detail, Placement | None]] = {}
        rows: dict[int, tuple[Spec, Joint]] = {}
        taken: dict[tuple[str, str], str] = {}
        for i, given in enumerate(specs):
            try:
                spec, joint = self._matched(given)
                if (first := taken.setdefault((joint.beam.element.GlobalId, joint.end), spec.id)) != spec.id:
                    raise PassedOver(f"{first} is at this beam end already. Remove one of the two.")
                rows[i] = spec, joint
            except PassedOver as reason:
                checks = (_rule("matches the model", str(reason)),)
                results[i] = (
                    Detail(given.kind, given.title, getattr(given, "unit", "auto"), Calculation(checks=checks)),
                    None,
                )
        self._joints = [joint for _, joint in rows.values()]
        on_support: dict[str, list[Joint]] = {}
        for joint in self._joints:
            on_support.setdefault(joint.support.element.GlobalId, []).append(joint)
        sites = {}
        for done, (i, (_, joint)) in enumerate(rows.items()):
            self.workers.tell("Surveying the joints", done, len(rows))
            shared = any(map(joint.opposite, on_support[joint.support.element.GlobalId]))
            sites[i] = Site(self.around.obstacles(joint), joint.depth / 2 if shared else None)
        details = dict(zip(rows, self._designed("Designing", [(rows[i][0], sites[i]) for i in rows]), strict=True))
        self._clear_neighbours(rows, sites, details)
        for i, (_, joint) in rows.items():
            detail = details[i]
            guids = (joint.beam.element.GlobalId, joint.support.element.GlobalId)
            placement = Placement(joint.frame, tuple(zip((m.name for m in detail.members), guids, strict=False)))
            results[i] = self._verified(specs[i], joint, detail), placement
        return [results[i] for i in range(len(specs))]

    def _clear_neighbours(
        self, rows: dict[int, tuple[Spec, Joint]], sites: dict[int, Site], details: dict[int, Detail]
    ) -> None:
        """Design again those whose stubs overlap, in waves in which no two are neighbours."""
        passing = [i for i in rows if details[i].ok]
        boxes = np.array([_extents(details[i], rows[i][1].frame) for i in passing]).reshape(-1, 2, 3)
        neighbours, waves = {}, dict[int, int]()
        for n, i in enumerate(passing):
            # With room for a stub to grow when its bars have to move.
            meets = [
                ((boxes[:, 0] < high + 300) & (boxes[:, 1] > low - 300)).all(axis=1)
                for low, high in boxes[2 * n : 2 * n + 2]
            ]
            mine = (rows[i][1].beam, rows[i][1].support)
            near = {passing[k // 2] for k in np.flatnonzero(meets[0] | meets[1])} - {i}
            neighbours[i] = sorted(j for j in near if rows[j][1].beam in mine or rows[j][1].support in mine)
        for i in sorted((i for i in passing if neighbours[i]), key=lambda i: rows[i][0].id):
            waves[i] = next(w for w in itertools.count() if all(waves.get(j) != w for j in neighbours[i]))
        for wave in sorted(set(waves.values())):
            members, cases = [i for i in waves if waves[i] == wave], []
            for i in members:
                back = rows[i][1].frame.inverse()
                others = [
                    obstacle
                    for j in neighbours[i]
                    if details[j].ok
                    for obstacle in _as_obstacles(
                        rows[j][0].id, details[j], back.place(rows[j][1].frame), settled=waves[j] < wave
                    )
                ]
                cases.append((rows[i][0], replace(sites[i], obstacles=(*sites[i].obstacles, *others))))
            details.update(zip(members, self._designed("Clearing neighbours", cases), strict=True))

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
