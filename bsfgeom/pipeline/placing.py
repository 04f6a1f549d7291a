"""Design connections in a host model: at their joints, round what is there, and clear of each other."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from bsfgeom.bim.host_text import host_base
from bsfgeom.bim.joints.ends import PassedOver
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.inside import Inside
from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.joints.open_ends import ends_in_another_model, open_ends, picture_of
from bsfgeom.bim.joints.surroundings import Surroundings
from bsfgeom.bim.reading.concrete import Strength, guess_warning, strength_class
from bsfgeom.bim.reading.materials import material_names
from bsfgeom.bim.reading.members import Member
from bsfgeom.bim.reading.sections import SAME
from bsfgeom.bim.reading.shapes import BARS, PARTS
from bsfgeom.bim.reading.source import Entity, Source
from bsfgeom.connections.assembly import amended
from bsfgeom.detailing.results import Findings
from bsfgeom.inputs.elements import by_itself
from bsfgeom.inputs.keys.notation import cylinder_strength
from bsfgeom.inputs.keys.specs import BsfSpec, Spec
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.host import IfcBase, global_id_in
from bsfgeom.model.job import EndWithoutRow, FramePicture, Placement
from bsfgeom.model.site import Site
from bsfgeom.model.text import counted, some
from bsfgeom.pipeline.designing import Case, Design, Designed
from bsfgeom.pipeline.matching import matched
from bsfgeom.pipeline.open_ends import described, lacking_neighbours
from bsfgeom.pipeline.scanning import marks_of, why_not_listed
from bsfgeom.pipeline.swapped_ends import swapped_ends
from bsfgeom.pipeline.workers import Workers

LONG = 9000.0  # the end zones of a beam this long never meet, so longer ones are designed alike
AROUND = 10  # an opening reaches this far past what it takes off


def _rule(name: str, fault: str) -> Check:
    return Check.rule(name, "the host model", "ours", "limit", holds=not fault, remedy=fault)


def _holding_the_frame(models: Sequence[Frames], specs: Sequence[Spec]) -> Frames:
    """Return the first model that has a beam of the rows, or else the first that has any beam."""
    wanted = {global_id_in(spec.beam_guid) for spec in specs if isinstance(spec, BsfSpec) and spec.beam_guid}

    def rank(frames: Frames) -> tuple[bool, bool]:
        beams = {global_id_in(key) for key, member in frames.members.items() if not member.upright}
        return not beams & wanted, not beams

    return min(models, key=rank)


class Building:
    """Call `survey` first, and `verify` once the rows are designed. Call `base` last, since a merge edits the model."""

    def __init__(self, paths: Sequence[Path], specs: Sequence[Spec], workers: Workers) -> None:
        models = [Frames.read(Source.open(path), workers.tell) for path in paths]
        self.workers, self.frames = workers, _holding_the_frame(models, specs)
        self.source, others = self.frames.source, [frames for frames in models if frames is not self.frames]
        self.around = Surroundings.read(self.frames, others, workers.tell)
        self._elsewhere = {other: list(ends_in_another_model(other, self.frames)) for other in others}
        missed, self._joints = self.around.unread, dict[int, Joint]()
        self._stopped: Mapping[Joint, Sequence[str]] = {}
        self._given: Sequence[Spec] = ()
        self.warnings = [*self.frames.warnings, *self.around.warnings]
        self.warnings += [
            f"{name}: {u.what} {u.global_id} was not read ({u.reason}), so it is neither designed nor avoided."
            for name, u in missed[:20]
        ]
        if len(missed) > 20:
            self.warnings.append(f"{len(missed) - 20} more elements of the model were not read.")
        self._unread = len(missed) + sum(frames.source.lost(*BARS, *PARTS) for frames in models)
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
        hosts = {key: member for joint in self._joints.values() for key, member in _hosts(joint)}
        return host_base(self.source, hosts, merge=merge)

    def _listed(self) -> set[tuple[Member, str]]:
        return {(joint.beam, joint.end) for joint in self._joints.values()}

    def picture(self) -> FramePicture:
        return picture_of(self.frames, self._listed())

    def ends_without_row(self) -> tuple[EndWithoutRow, ...]:
        """An end whose row does not match the model has a row, and is among the failures."""
        rows = (spec for i, spec in enumerate(self._given) if isinstance(spec, BsfSpec) and i not in self._joints)
        failing, marks = {(spec.beam_guid, spec.beam_end) for spec in rows}, marks_of(self.frames)
        ends = [each for each in open_ends(self.frames, self._listed()) if (each.beam.key, each.end) not in failing]
        unlisted = why_not_listed([each.joint for each in ends if each.joint], self.frames, marks)
        ends = [replace(e, joint=None, reason=unlisted[e.joint]) if e.joint in unlisted else e for e in ends]
        found = [described(each, marks) for each in ends]
        for other, its_ends in self._elsewhere.items():
            its_marks = marks_of(other)
            found += [described(each, its_marks) for each in its_ends]
        return tuple(found)

    def survey(self, specs: Sequence[Spec], joined: Collection[str]) -> Case:
        """Return the rows at their joints, with what is round each. The `joined` rows have loads from a table."""
        rows, joints, reasons = list(specs), dict[int, Joint](), dict[int, str]()
        covers, taken = dict[int, float](), dict[tuple[Member, str], str]()
        for i, given in enumerate(specs):
            try:
                spec, joint = matched(given, self.frames, self._stated)
                if (first := taken.setdefault((joint.beam, joint.end), spec.id)) != spec.id:
                    raise PassedOver(f"{first} is at this beam end already. Remove one of the two.")
                rows[i], joints[i], covers[i] = spec, joint, spec.end_cover
            except PassedOver as reason:
                reasons[i] = str(reason)
        swapped = swapped_ends(rows, joints, joined)
        self.warnings += swapped.warnings
        for i, loads in swapped.loads.items():
            rows[i] = rows[i].changed(loads)
        for i in (reasons := reasons | dict(swapped.unsure)):
            rows[i] = by_itself(specs[i])
            joints.pop(i, None)
        unfit = {i: _rule("matches the model", reason) for i, reason in reasons.items()}
        self._joints, self._given = joints, specs
        self._stopped = self.around.cut_back((joint, covers[i]) for i, joint in joints.items())
        lengths = {joint.beam: joint.beam.length for joint in self._joints.values()}
        for joint in joints.values():
            lengths[joint.beam] = round(lengths[joint.beam] - joint.cut, 1)
        placements = {i: _placement(joint, lengths[joint.beam]) for i, joint in joints.items()}
        lacking = lacking_neighbours(
            joints, [*chain(open_ends(self.frames, self._listed()), *self._elsewhere.values())]
        )
        return Case(rows, self._sites(joints, lengths, len(specs)), unfit, placements, lacking)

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
        self, row: Spec, joint: Joint, detail: ConnectionDesign, outside: Sequence[str] | None, stopped: Sequence[str]
    ) -> Findings:
        """`outside` is None for a connection that has failed already."""
        conditions, checks, warnings = [], [], joint.warnings
        for (key, element), member in zip(joint.concretes.items(), detail.stubs, strict=False):
            if key not in row.given and not self._stated(element):
                text = f"The model gives no strength class for the {member.name}"
                material = material_names(element)
                text += f" that can be read from '{material[:60]}'. " if any(map(str.isdigit, material)) else ". "
                text += f"It has to be {member.concrete} or stronger."
                assumed = Step("f_ck", cylinder_strength(member.concrete), "MPa")
                conditions.append(Condition(f"{member.name} concrete", text, assumed, member.name))
        if joint.proud:
            conditions.append(Condition("crossing beam", joint.crossing_beam, Step("t", joint.proud, "mm"), "column"))
        if detail.ok:
            conditions += _no_splice(joint, detail)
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
                f"{counted(self._unread, 'element')} of the model could not be read, "
                "so clashes with them are not ruled out."
            )
        return Findings(checks, conditions, warnings=warnings)


def _no_splice(joint: Joint, detail: ConnectionDesign) -> list[Condition]:
    """Return the requirement for a column that the model splits where the box's steel lies."""
    if not joint.support.splits:
        return []
    foot = detail.stubs[1].body.bounds()[0][2]
    highest = max(part.body.bounds()[1][2] for part in detail.parts if part.member == "column")
    cover = next(float(setting.value) for setting in detail.calculation.settings if setting.key == "cover")
    depths = [joint.frame.origin[2] - level for level in joint.support.splits]
    if not (within := [depth for depth in depths if foot < -depth < highest + cover]):
        return []
    depth = Step("z_split", round(min(within), 1), "mm")
    text = (
        f"The model splits the column {depth} under the beam's top, where the box and its steel lie. The column has "
        "to be cast in one piece there, with no splice."
    )
    return [Condition("no column splice", text, depth, "column")]


def _hosts(joint: Joint) -> list[tuple[str, Member]]:
    """Return the beam and the support, each with its key. Of a split column, that is the key of the box's element."""
    level = joint.frame.origin[2] - min(joint.section.height / 2, 300)
    return [(joint.beam.key, joint.beam), (joint.support.key_at(level), joint.support)]


def _placement(joint: Joint, length: float) -> Placement:
    held_by = "column" if joint.support.upright else "support"
    (beam, _), (support, _) = _hosts(joint)
    hosts = (("beam", beam), (held_by, support))
    (right, left), height = joint.section.edges, joint.section.height
    off_cut = cuboid((-joint.cut - AROUND, right - AROUND, -height - AROUND), (0, left + AROUND, AROUND))
    return Placement(joint.frame, hosts, joint.cut, length, off_cut if joint.cut else None)
