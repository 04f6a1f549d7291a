"""List a model's joints as the rows of an input table."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from bsfgeom import catalog
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.joint import ENDS, USUAL_GAP, Joint
from bsfgeom.bim.joints.open_ends import picture_of
from bsfgeom.bim.reading.concrete import guess_warning, strength_class
from bsfgeom.bim.reading.concrete_members import NoMember
from bsfgeom.bim.reading.marks import marks
from bsfgeom.bim.reading.members import Member
from bsfgeom.bim.reading.shapes import Unread
from bsfgeom.bim.reading.source import Source
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import KINDS, Spec, all_keys
from bsfgeom.inputs.members.grouping import group_rows
from bsfgeom.inputs.tables.beam_ends import LETTERS
from bsfgeom.inputs.validate import field_problems
from bsfgeom.model.job import FramePicture
from bsfgeom.model.space import Frame
from bsfgeom.model.text import counted, some
from bsfgeom.progress import Progress

WIDEST_JOINT = 30  # mm that the maker allows
_FIRST_COLUMNS = ("id", "kind", "load", "beam_width", "beam_height", "gap", "cut_back")
Cells = dict[str, object]  # one row of the table, by key


class BackToBack(NamedTuple):
    """Two beam ends that come into one support from opposite sides."""

    first: str
    second: str
    depth: float  # of their support


@dataclass(frozen=True)
class Scan:
    rows: list[Cells]
    axes: list[Frame]  # of each row's joint
    shared: list[BackToBack]
    passed_over: list[dict[str, str]]
    unread: list[Unread]
    warnings: list[str]
    members: dict[str, int]  # how many of each kind were read
    picture: FramePicture | None

    @property
    def columns(self) -> list[str]:
        """The table's keys: what the user fills in stands first, and what names an element stands last."""
        used = [key for key in all_keys() if key not in _FIRST_COLUMNS and any(key in row for row in self.rows)]
        return [*_FIRST_COLUMNS, *sorted(used, key=lambda key: key.endswith(("_guid", "_end")))]


def scan(path: Path, tell: Progress, *, pictured: bool = False) -> Scan:
    """Return a row for each joint of the model that can take a unit, and a reason for each other beam end."""
    frames = Frames.read(Source.open(path), tell)
    rows, passed_over = _listed(frames, tell)
    ids = {joint: str(row["id"]) for joint, row in rows.items()}
    picture = picture_of(frames, {(joint.beam, joint.end) for joint in rows}) if pictured else None
    return Scan(
        rows=list(rows.values()),
        axes=[joint.frame for joint in rows],
        shared=_back_to_back(ids),
        passed_over=passed_over,
        unread=list(frames.concrete.unread),
        warnings=_warnings(frames, ids),
        members=_counts(frames),
        picture=picture,
    )


def marks_of(frames: Frames) -> dict[str, str]:
    """Return the mark of each member, by its key."""
    beams = [member for member in frames.members.values() if not member.upright]
    columns = [member for member in frames.members.values() if member.upright]
    return marks(beams, "B") | marks(columns, "C")


def why_not_listed(joints: Sequence[Joint], frames: Frames, mark_of: Mapping[str, str]) -> dict[Joint, str]:
    """Return those of these joints that `scan` passes over after all, each with the reason."""
    return _unreadable({joint: _row(joint, frames, mark_of, None) for joint in joints})


def _listed(frames: Frames, tell: Progress) -> tuple[dict[Joint, Cells], list[dict[str, str]]]:
    """Return the row of each joint, and the ends that are passed over."""
    mark_of = marks_of(frames)
    span_of = cache(frames.span)
    total = len(ENDS) * (len(frames.members) + len(frames.concrete.others))
    rows: dict[Joint, Cells] = {}
    passed_over = []
    for done, (beam, end, joint) in enumerate(frames.ends()):
        tell("Finding joints", done, total)
        if isinstance(joint, str):
            passed_over.append(_passed_over(beam, end, joint))
        else:
            rows[joint] = _row(joint, frames, mark_of, span_of(beam.key))
    for joint, reason in _unreadable(rows).items():
        passed_over.append(_passed_over(joint.beam, joint.end, reason))
        del rows[joint]
    return rows, passed_over


def _row(joint: Joint, frames: Frames, mark_of: Mapping[str, str], span: float | None) -> Cells:
    beam_mark = mark_of[joint.beam.key]
    row: Cells = {"id": f"{beam_mark}-{LETTERS[joint.end]}", "kind": joint.kind}
    figures = {**joint.sizes, "gap": joint.gap, "cut_back": joint.cut}
    if span:
        figures["span"] = float(span)
    for key, value in figures.items():
        row[key] = int(value) if value.is_integer() else value
    # An end with no ledges says so where the other end has some, or it would take those over.
    both_ends = [frames.joint(joint.beam.key, end) for end in ENDS]
    if any(isinstance(each, Joint) and each.section.ledges for each in both_ends):
        row["ledges"] = joint.ledges
    for key, element in joint.concretes.items():
        if stated := strength_class(element):
            row[key] = stated.name
    row["beam_mark"] = beam_mark
    if joint.support.upright:
        row["column_mark"] = mark_of[joint.support.key]
    return {**row, "beam_guid": joint.beam.key, "beam_end": joint.end, **joint.place}


def _unreadable(rows: Mapping[Joint, Cells]) -> dict[Joint, str]:
    """Return why `check` would refuse a row. One such row would stop it from reading the whole table."""
    reasons: dict[Joint, str] = {}
    readable: dict[Joint, Spec] = {}
    for joint, row in rows.items():
        values = {key: value for key, value in row.items() if key != "kind"}
        spec, problems = field_problems(KINDS[joint.kind], {**values, "load": 1})
        if spec:
            readable[joint] = spec
        else:
            key = next(iter(problems))
            reasons[joint] = f"its {key} is {shown(row.get(key))} in the model, which is out of all range"
    grouping = group_rows(list(readable.values()))
    joint_of = dict(zip(grouping.rows, readable, strict=True))
    for problem in grouping.problems:
        if not problem.measured:
            reason = f"its {problem.key} does not agree with the other rows of its beam or column"
            reasons[joint_of[problem.row]] = reason
    return reasons


def _passed_over(beam: Member | NoMember, end: str, reason: str) -> dict[str, str]:
    return {"beam_guid": beam.key, "name": str(beam.element.Name or ""), "beam_end": end, "reason": reason}


def _back_to_back(ids: Mapping[Joint, str]) -> list[BackToBack]:
    found = []
    earlier_on: dict[Member, list[Joint]] = defaultdict(list)
    for joint in ids:
        for other in earlier_on[joint.support]:
            if joint.opposite(other):
                found.append(BackToBack(ids[other], ids[joint], joint.depth))
        earlier_on[joint.support].append(joint)
    return found


def _warnings(frames: Frames, ids: Mapping[Joint, str]) -> list[str]:
    """Return those about the whole model, and then each about its joints once, with the ends that it holds for."""
    of_model = list(frames.warnings)
    ends_with: dict[str, list[str]] = defaultdict(list)
    for joint, row_id in ids.items():
        for element in joint.concretes.values():
            stated = strength_class(element)
            if stated and stated.guessed:
                of_model.append(guess_warning(stated))
        for words in (*_hopeless(joint), joint.crossing_beam, *joint.warnings):
            if words:
                ends_with[words].append(row_id)
    of_joints = [f"{counted(len(ends), 'beam end')} ({some(ends, 3)}): {words}" for words, ends in ends_with.items()]
    return [*dict.fromkeys(of_model), *of_joints]


def _hopeless(joint: Joint) -> Iterator[str]:
    """Yield what is wrong with a joint under any load."""
    unit = min(catalog.units().values(), key=lambda unit: unit.capacity)
    width = joint.sizes["beam_width"]
    height = joint.sizes["beam_height"]
    if width < unit.least_width or height < unit.least_height:
        yield (
            f"A {'web' if joint.section.ledges else 'section'} of {width:g}×{height:g} is too "
            f"small for any unit: {unit.name} needs {unit.least_width:g}×{unit.least_height:g}."
        )
    if joint.gap > WIDEST_JOINT:
        yield f"A gap of {joint.gap:g} mm is too wide for any unit. Lengthen the beam by {joint.gap - USUAL_GAP:g} mm."


def _counts(frames: Frames) -> dict[str, int]:
    members = frames.members.values()
    return {
        "beams": sum(member.is_beam for member in members),
        "columns": sum(member.is_column for member in members),
        "joined_parts": sum(len(member.parts) - 1 for member in members),
    }
