"""A model's joints as the rows of an input table."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from bsfgeom import catalog
from bsfgeom.bim.concrete import guess_warning, strength_class
from bsfgeom.bim.joints import ENDS, USUAL_GAP, Frames, Joint
from bsfgeom.bim.marks import marks
from bsfgeom.bim.shapes import Unread
from bsfgeom.bim.source import Source
from bsfgeom.bim.structure import structure_of
from bsfgeom.inputs.specs import all_keys
from bsfgeom.model.job import Structure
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
    structure: Structure | None = None

    @property
    def columns(self) -> list[str]:
        used = [key for key in all_keys() if key not in _FIRST and any(key in row for row in self.rows)]
        return [*_FIRST, *sorted(used, key=lambda key: key.endswith(("_guid", "_end")))]


class Marks:
    def __init__(self, frames: Frames) -> None:
        members = frames.members.values()
        self.of = marks([m.element for m in members if not m.upright], "B")
        self.of |= marks([m.element for m in members if m.upright], "C")

    def keys(self, joint: Joint) -> dict[str, str]:
        column = {"column_mark": self.of[joint.support.element.GlobalId]} if joint.support.upright else {}
        return {"beam_mark": self.of[joint.beam.element.GlobalId], **column}


def _row(joint: Joint, named: Mapping[str, str], span: float | None) -> dict[str, object]:
    figures = {**joint.sizes, "gap": joint.gap, "cut_back": joint.cut, **({"span": float(span)} if span else {})}
    return {
        "id": f"{named['beam_mark']}-{'AB'[ENDS.index(joint.end)]}",
        "kind": joint.kind,
        **{key: int(value) if value.is_integer() else value for key, value in figures.items()},
        **({"ledges": joint.ledges} if joint.section.ledges else {}),
        **{key: found.name for key, element in joint.concretes.items() if (found := strength_class(element))},
        **named,
        "beam_guid": joint.beam.element.GlobalId,
        "beam_end": joint.end,
        **joint.place,
    }


def _hopeless(joint: Joint) -> Iterator[str]:
    """What no load would cure."""
    unit, s = min(catalog.units().values(), key=lambda unit: unit.capacity), joint.sizes
    if s["beam_width"] < unit.least_width or s["beam_height"] < unit.least_height:
        yield (
            f"A {'web' if joint.section.ledges else 'section'} of {s['beam_width']:g}×{s['beam_height']:g} is too "
            f"small for any unit: {unit.name} needs {unit.least_width:g}×{unit.least_height:g}."
        )
    if joint.gap > WIDEST_JOINT:
        yield f"A gap of {joint.gap:g} mm is too wide for any unit. Lengthen the beam by {joint.gap - USUAL_GAP:g} mm."


def scan(path: Path, tell: Progress, *, pictured: bool = False) -> Scan:
    frames = Frames(Source(path), tell)
    result, on_support = Scan(unread=frames.unread), dict[str, list[tuple[str, Joint]]]()
    total, names, spans = 2 * len(frames.source.elements("IfcBeam")), Marks(frames), cache(frames.span)
    noted: dict[str, list[str]] = {}
    for done, (beam, end, joint) in enumerate(frames.ends()):
        tell("Finding joints", done, total)
        if isinstance(joint, str):
            result.passed_over.append(
                {"beam_guid": str(beam.GlobalId), "name": str(beam.Name or ""), "beam_end": end, "reason": joint}
            )
            continue
        result.rows.append(row := _row(joint, names.keys(joint), spans(beam.GlobalId)))
        result.axes.append(joint.frame)
        classes = filter(None, map(strength_class, joint.concretes.values()))
        result.warnings += [guess_warning(found) for found in classes if found.guessed]
        for words in (*_hopeless(joint), *joint.notes):
            noted.setdefault(words, []).append(str(row["id"]))
        others = on_support.setdefault(joint.support.element.GlobalId, [])
        result.shared += [(name, str(row["id"]), joint.depth) for name, other in others if joint.opposite(other)]
        others.append((str(row["id"]), joint))
    if pictured:
        result.structure = structure_of(frames, {(j.beam, j.end) for listed in on_support.values() for _, j in listed})
    result.warnings = list(dict.fromkeys(result.warnings))
    result.warnings += [f"{counted(len(ids), 'beam end')} ({some(ids, 3)}): {words}" for words, ids in noted.items()]
    return result
