"""A model's joints as the rows of an input table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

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
from bsfgeom.inputs.elements import gather
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import KINDS, Spec, all_keys
from bsfgeom.inputs.tables.beam_ends import LETTERS
from bsfgeom.inputs.validate import field_problems
from bsfgeom.model.job import FramePicture
from bsfgeom.model.space import Frame
from bsfgeom.model.text import counted, some
from bsfgeom.pipeline.workers import Progress

WIDEST_JOINT = 30  # that the maker allows
_FIRST = ("id", "kind", "load", "beam_width", "beam_height", "gap", "cut_back")


@dataclass
class Scan:
    rows: list[dict[str, object]] = field(default_factory=list)
    shared: list[tuple[str, str, float]] = field(default_factory=list)  # two ids, and their support's depth
    passed_over: list[dict[str, str]] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    axes: list[Frame] = field(default_factory=list)  # of each row's joint
    picture: FramePicture | None = None
    members: dict[str, int] = field(default_factory=dict)  # how many of each kind were read

    @property
    def columns(self) -> list[str]:
        used = [key for key in all_keys() if key not in _FIRST and any(key in row for row in self.rows)]
        return [*_FIRST, *sorted(used, key=lambda key: key.endswith(("_guid", "_end")))]


def marks_of(frames: Frames) -> dict[str, str]:
    """Return the mark of each member, by its key."""
    members = frames.members.values()
    return marks([m for m in members if not m.upright], "B") | marks([m for m in members if m.upright], "C")


def _row(joint: Joint, frames: Frames, mark_of: Mapping[str, str], span: float | None) -> dict[str, object]:
    figures = {**joint.sizes, "gap": joint.gap, "cut_back": joint.cut, **({"span": float(span)} if span else {})}
    # An end with no ledges says so where the other end has some, or it would take those over.
    ends = (frames.joint(joint.beam.key, end) for end in ENDS)
    any_ledges = any(isinstance(each, Joint) and each.section.ledges for each in ends)
    return {
        "id": f"{mark_of[joint.beam.key]}-{LETTERS[joint.end]}",
        "kind": joint.kind,
        **{key: int(value) if value.is_integer() else value for key, value in figures.items()},
        **({"ledges": joint.ledges} if any_ledges else {}),
        **{key: found.name for key, element in joint.concretes.items() if (found := strength_class(element))},
        "beam_mark": mark_of[joint.beam.key],
        **({"column_mark": mark_of[joint.support.key]} if joint.support.upright else {}),
        "beam_guid": joint.beam.key,
        "beam_end": joint.end,
        **joint.place,
    }


def _unreadable(rows: Sequence[Mapping[str, object]]) -> dict[int, str]:
    """Return why `check` would refuse a row, by its index. One such row would stop it from reading the whole table."""
    reasons, specs = dict[int, str](), dict[int, Spec]()
    for i, row in enumerate(rows):
        values = {key: value for key, value in row.items() if key != "kind"}
        spec, problems = field_problems(KINDS[str(row["kind"])], {**values, "load": 1})
        if spec:
            specs[i] = spec
        else:
            key = next(iter(problems))
            reasons[i] = f"its {key} is {shown(row.get(key))} in the model, which is out of all range"
    indices = list(specs)
    for problem in gather(list(specs.values())).problems:
        if not problem.measured:
            reasons[indices[problem.row]] = (
                f"its {problem.key} does not agree with the other rows of its beam or column"
            )
    return reasons


def _passed_over(beam: Member | NoMember, end: str, reason: str) -> dict[str, str]:
    return {"beam_guid": beam.key, "name": str(beam.element.Name or ""), "beam_end": end, "reason": reason}


def _hopeless(joint: Joint) -> Iterator[str]:
    """What no load would remedy."""
    unit, s = min(catalog.units().values(), key=lambda unit: unit.capacity), joint.sizes
    if s["beam_width"] < unit.least_width or s["beam_height"] < unit.least_height:
        yield (
            f"A {'web' if joint.section.ledges else 'section'} of {s['beam_width']:g}×{s['beam_height']:g} is too "
            f"small for any unit: {unit.name} needs {unit.least_width:g}×{unit.least_height:g}."
        )
    if joint.gap > WIDEST_JOINT:
        yield f"A gap of {joint.gap:g} mm is too wide for any unit. Lengthen the beam by {joint.gap - USUAL_GAP:g} mm."


def why_not_listed(joints: Sequence[Joint], frames: Frames, mark_of: Mapping[str, str]) -> dict[Joint, str]:
    """Return those of these joints that `scan` passes over after all, each with the reason."""
    reasons = _unreadable([_row(joint, frames, mark_of, None) for joint in joints])
    return {joints[i]: reason for i, reason in reasons.items()}


def _listed(frames: Frames, tell: Progress) -> tuple[dict[Joint, dict[str, object]], list[dict[str, str]]]:
    """Return the row of each joint, and the ends that are passed over."""
    mark_of, spans = marks_of(frames), cache(frames.span)
    total = len(ENDS) * (len(frames.members) + len(frames.concrete.others))
    rows, passed_over = dict[Joint, dict[str, object]](), []
    for done, (beam, end, joint) in enumerate(frames.ends()):
        tell("Finding joints", done, total)
        if isinstance(joint, str):
            passed_over.append(_passed_over(beam, end, joint))
        else:
            rows[joint] = _row(joint, frames, mark_of, spans(beam.key))
    joints = list(rows)
    for i, reason in _unreadable(list(rows.values())).items():
        passed_over.append(_passed_over(joints[i].beam, joints[i].end, reason))
        del rows[joints[i]]
    return rows, passed_over


def _counts(frames: Frames) -> dict[str, int]:
    members = frames.members.values()
    return {
        "beams": sum(member.is_beam for member in members),
        "columns": sum(member.is_column for member in members),
        "joined_parts": sum(len(member.parts) - 1 for member in members),
    }


def scan(path: Path, tell: Progress, *, pictured: bool = False) -> Scan:
    frames = Frames.read(Source.open(path), tell)
    rows, passed_over = _listed(frames, tell)
    result = Scan(list(rows.values()), [], passed_over, list(frames.concrete.unread), list(frames.warnings))
    result.axes, result.members = [joint.frame for joint in rows], _counts(frames)
    noted, on_support = dict[str, list[str]](), dict[Member, list[Joint]]()
    for joint, row in rows.items():
        classes = filter(None, map(strength_class, joint.concretes.values()))
        result.warnings += [guess_warning(found) for found in classes if found.guessed]
        for words in filter(None, (*_hopeless(joint), joint.crossing_beam, *joint.warnings)):
            noted.setdefault(words, []).append(str(row["id"]))
        others = on_support.setdefault(joint.support, [])
        result.shared += [(str(rows[o]["id"]), str(row["id"]), joint.depth) for o in others if joint.opposite(o)]
        others.append(joint)
    if pictured:
        result.picture = picture_of(frames, {(joint.beam, joint.end) for joint in rows})
    result.warnings = list(dict.fromkeys(result.warnings))
    result.warnings += [f"{counted(len(ids), 'beam end')} ({some(ids, 3)}): {words}" for words, ids in noted.items()]
    return result
