"""Build the structure of a job that has a model: each row at its joint, with what is in the way there."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from bsfgeom.bim.host_text import host_base
from bsfgeom.bim.joints.as_cast import CastMember, cast_members
from bsfgeom.bim.joints.ends import PassedOver, plan_level
from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.joints.open_ends import open_ends, picture_of
from bsfgeom.bim.joints.surroundings import Surroundings
from bsfgeom.bim.reading.materials import material_names
from bsfgeom.bim.reading.members import Member
from bsfgeom.bim.reading.sections import SAME
from bsfgeom.inputs.keys.specs import Spec
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import EndWithoutRow, FramePicture, Placement
from bsfgeom.model.site import ColumnShare, Site
from bsfgeom.model.text import counted, some
from bsfgeom.progress import Progress
from bsfgeom.structure.ends import End
from bsfgeom.structure.from_rows import end_of, structure_from_ends
from bsfgeom.structure.host.classes import StatedClasses
from bsfgeom.structure.host.joint_checks import HostJoint
from bsfgeom.structure.host.matching import Match, match
from bsfgeom.structure.host.model import Model
from bsfgeom.structure.host.open_ends import ends_without_row, joints_without_row
from bsfgeom.structure.host.real_concrete import SOURCE, SteelSolids
from bsfgeom.structure.host.swapped_ends import swapped_ends
from bsfgeom.structure.members import Structure

LONG = 9000.0  # mm. The end zones of a beam this long never meet, so longer ones are designed alike
AROUND = 10  # mm that an opening reaches past what it takes off
_MEMBER_NAMES = ("beam_guid", "beam_mark", "support_guid", "column_mark")


@dataclass(frozen=True, eq=False)
class Survey:
    """A job's structure, and what the outputs show of the rest of its model."""

    structure: Structure
    model: Model
    hosts: Mapping[str, Member]  # the model's members that get our steel, by key
    picture: FramePicture
    ends_without_row: tuple[EndWithoutRow, ...]
    warnings: Sequence[str]

    def earlier_merges(self, *, merge: bool) -> list[str]:
        """Return the warning for a model that holds connections of ours already."""
        source = self.model.frames.source
        count = len(source.our_assemblies())
        if not count:
            return []
        fate = "are replaced" if merge else "were ignored"
        return [f"{source.path.name}: {count} assemblies from an earlier bsfgeom merge {fate}."]

    def base(self, *, merge: bool) -> IfcBase:
        """Return what model.ifc is written into. Call this last: a merge edits the model."""
        return host_base(self.model.frames.source, self.hosts, merge=merge)


@dataclass(frozen=True)
class _Matching:
    """Each row's id is in one of the two mappings."""

    matches: Mapping[str, Match]
    mismatches: Mapping[str, str]  # why a row has no joint
    warnings: Sequence[str]


def survey(model: Model, rows: Sequence[Spec], joined: Collection[str], tell: Progress) -> Survey:
    """Put the rows at their joints. Those with the `joined` ids have loads from a table of reactions."""
    classes = StatedClasses()
    matching = _match_rows(model, rows, joined, classes)
    matches = list(matching.matches.values())
    joints = [each.joint for each in matches]
    listed = {(joint.beam, joint.end) for joint in joints}
    open_in_host = list(open_ends(model.frames, listed))
    open_elsewhere = [each for ends in model.ends_elsewhere.values() for each in ends]

    end_covers = {each.joint: each.row.end_cover for each in matches}
    once_cut, bars_to_stop = model.surroundings.cut_back(end_covers.items())
    as_cast = cast_members(end_covers)
    lengths = _lengths_once_cut(joints)
    sites = _sites(once_cut, matches, as_cast, lengths, tell)
    without_row = joints_without_row(joints, [*open_in_host, *open_elsewhere])
    solids = SteelSolids(as_cast)

    def at_joint(found: Match) -> End:
        joint = found.joint
        host = HostJoint(
            joint,
            _placement(joint, lengths[joint.beam]),
            _without_class(found, classes),
            bars_to_stop.get(joint, ()),
            _warnings(model, joint),
            solids,
            as_cast[joint.beam].openings_in_span(joint, lengths[joint.beam]),
        )
        stretch = None if joint.support.upright else as_cast[joint.support].stretch(joint)
        end = end_of(found.row)
        return replace(end, site=sites[joint], stretch=stretch, host=host, joints_without_row=without_row[joint])

    ends = []
    for row in rows:
        if row.id in matching.matches:
            ends.append(at_joint(matching.matches[row.id]))
        else:
            ends.append(_without_joint(row, matching.mismatches[row.id]))
    return Survey(
        structure_from_ends(ends),
        model,
        hosts={key: member for joint in joints for key, member in _hosts(joint)},
        picture=picture_of(model.frames, listed),
        ends_without_row=ends_without_row(model, open_in_host, [row for row in rows if row.id in matching.mismatches]),
        warnings=[*model.warnings, *classes.warnings, *matching.warnings],
    )


def _match_rows(model: Model, rows: Sequence[Spec], joined: Collection[str], classes: StatedClasses) -> _Matching:
    matches: dict[str, Match] = {}
    mismatches: dict[str, str] = {}
    first_at: dict[tuple[Member, str], str] = {}  # the id of the row that has each beam end
    for row in sorted(rows, key=lambda row: row.id):  # which of two rows at one end fails must not rest on their order
        try:
            found = match(row, model.frames, classes)
        except PassedOver as reason:
            mismatches[row.id] = str(reason)
            continue
        beam_end = (found.joint.beam, found.joint.end)
        if beam_end in first_at:
            mismatches[row.id] = f"{first_at[beam_end]} is at this beam end already. Remove one of the two."
        else:
            first_at[beam_end] = row.id
            matches[row.id] = found

    swapped = swapped_ends(matches.values(), joined)
    for row_id, forces in swapped.forces.items():
        matches[row_id] = replace(matches[row_id], row=matches[row_id].row.changed(forces))
    for row_id, why in swapped.unsure.items():
        del matches[row_id]
        mismatches[row_id] = why
    return _Matching(matches, mismatches, swapped.warnings)


def _without_joint(row: Spec, reason: str) -> End:
    """Return an end that fails. It is part of no member, so that it takes no other end with it."""
    fault = Check.refusal("matches_the_model", "matches the model", reason, SOURCE)
    unnamed = row.without(*row.given.intersection(_MEMBER_NAMES))
    return replace(end_of(row), row=unnamed, fault=fault)


def _lengths_once_cut(joints: Iterable[Joint]) -> dict[Member, float]:
    lengths: dict[Member, float] = {}
    for joint in joints:
        lengths[joint.beam] = round(lengths.get(joint.beam, joint.beam.length) - joint.cut, 1)
    return lengths


def _sites(
    surroundings: Surroundings,
    matches: Sequence[Match],
    as_cast: Mapping[Member, CastMember],
    lengths: Mapping[Member, float],
    tell: Progress,
) -> dict[Joint, Site]:
    sites = {}
    for done, found in enumerate(matches):
        tell("Surveying the joints", done, len(matches))
        joint = found.joint
        in_same_beam = () if joint.support.upright else as_cast[joint.support].carried
        faces_a_box = any(joint.opposite(other) for other in in_same_beam)
        column_ends_lower = joint.support.upright and joint.support_top < -SAME
        obstacles = surroundings.obstacles(joint)
        length = lengths[joint.beam]
        # The length stands in for a span that is not given, and the ends of the model's bars are set against it.
        length_counts = not found.row.loaded_span or any(obstacle.reinforcement for obstacle in obstacles)
        sites[joint] = Site(
            obstacles=obstacles,
            reach=joint.depth / 2 if faces_a_box else None,
            length=length if length_counts else min(length, LONG),
            top=joint.support_top if column_ends_lower else None,
            share=ColumnShare(openings=as_cast[joint.support].openings_near(joint) if joint.support.upright else ()),
        )
    return sites


def _support_name(joint: Joint) -> str:
    return "column" if joint.support.upright else "support"


def _without_class(found: Match, classes: StatedClasses) -> dict[str, str]:
    """Return the members whose class neither the row nor the model gives, each with the name of its material."""
    members = ("beam", _support_name(found.joint))
    return {
        member: material_names(element)
        for member, (key, element) in zip(members, found.joint.concretes.items(), strict=True)
        if key not in found.typed.given and not classes.of(element)
    }


def _warnings(model: Model, joint: Joint) -> list[str]:
    warnings = list(joint.warnings)
    if glazing := model.surroundings.glazing(joint):
        warnings.append(f"Glazing cuts the beam near this end, and is not taken as cast in: {some(glazing, 2)}.")
    if model.unread:
        unread = counted(model.unread, "element")
        warnings.append(f"{unread} of the model could not be read, so clashes with them are not ruled out.")
    return warnings


def _hosts(joint: Joint) -> list[tuple[str, Member]]:
    """Return the beam and the support, each with its key. Of a split column, that is the key of the box's element."""
    level = joint.frame.origin[2] + plan_level(joint.section.height)
    return [(joint.beam.key, joint.beam), (joint.support.key_at(level), joint.support)]


def _placement(joint: Joint, length: float) -> Placement:
    (beam_key, _), (support_key, _) = _hosts(joint)
    hosts = (("beam", beam_key), (_support_name(joint), support_key))
    off_cut = None
    if joint.cut:
        right, left = joint.section.edges
        low = (-joint.cut - AROUND, right - AROUND, -joint.section.height - AROUND)
        off_cut = cuboid(low, (0, left + AROUND, AROUND))
    return Placement(joint.frame, hosts, joint.cut, length, off_cut)
