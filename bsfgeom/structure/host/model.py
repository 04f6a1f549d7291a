"""Open the models that a job is placed in: the host, which holds the frame, and any that hold more steel."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.open_ends import OpenEnd, ends_in_another_model
from bsfgeom.bim.joints.supports import WIDEST_GAP
from bsfgeom.bim.joints.surroundings import Surroundings
from bsfgeom.bim.reading.mapping import on_the_map
from bsfgeom.bim.reading.shapes import BARS, PARTS
from bsfgeom.bim.reading.source import Source
from bsfgeom.bim.reading.structural import Structural
from bsfgeom.inputs.keys.specs import BsfSpec, Spec
from bsfgeom.model.host import global_id_in
from bsfgeom.progress import Progress

MOST_NAMED = 20  # of the elements that could not be read


@dataclass(frozen=True, eq=False)
class Model:
    """All that has been read from the user's IFC files."""

    frames: Frames  # the host's beams and columns
    surroundings: Surroundings  # the steel and the parts of all the files
    building: Structural  # all that could load a beam or hold it up, in all the files
    ends_elsewhere: Mapping[Frames, Sequence[OpenEnd]]  # of the beams that only a further file holds
    unread: int  # elements, with which a clash cannot be ruled out
    warnings: Sequence[str]


def open_model(paths: Sequence[Path], rows: Sequence[Spec], tell: Progress) -> Model:
    """Read the files. The `rows` tell which of them is the host."""
    files = [Frames.read(Source.open(path), tell) for path in paths]
    host = _holding_the_frame(files, rows)
    others = [frames for frames in files if frames is not host]
    surroundings = Surroundings.read(host, others, tell)
    ends_elsewhere = {other: list(ends_in_another_model(other, host)) for other in others}
    unread = len(surroundings.contents.unread) + sum(frames.source.lost(*BARS, *PARTS) for frames in files)
    warnings = [*host.warnings, *surroundings.contents.warnings, *_unread_warnings(surroundings)]
    return Model(host, surroundings, _building(host, others), ends_elsewhere, unread, warnings)


def _holding_the_frame(files: Sequence[Frames], rows: Sequence[Spec]) -> Frames:
    """Return the first file that has a beam of the rows, or else the first that has any beam."""
    wanted = {global_id_in(row.beam_guid) for row in rows if isinstance(row, BsfSpec) and row.beam_guid}

    def beams_in(frames: Frames) -> set[str]:
        return {global_id_in(key) for key, member in frames.members.items() if not member.upright}

    with_wanted_beams = [frames for frames in files if beams_in(frames) & wanted]
    with_any_beams = [frames for frames in files if beams_in(frames)]
    return [*with_wanted_beams, *with_any_beams, *files][0]


def _building(host: Frames, others: Sequence[Frames]) -> Structural:
    """Return the solids of all the files, in the host's coordinates. A member that the host holds is taken once."""
    bodies = list(host.structural.bodies)
    in_host = [body.placed for body in bodies]
    for other in others:
        more = [body for body in other.structural.bodies if not (body.member and body.member.key in host.members)]
        if more and in_host:
            mapped = on_the_map(host.source, in_host, other.source, [body.placed for body in more], WIDEST_GAP)
            bodies += [replace(body, placed=placed) for body, placed in zip(more, mapped.items, strict=True)]
    return Structural(bodies, sum(frames.structural.unread for frames in (host, *others)))


def _unread_warnings(surroundings: Surroundings) -> list[str]:
    warnings = [
        f"{file}: {each.what} {each.global_id} was not read ({each.reason}), so it is neither designed nor avoided."
        for file, each in surroundings.contents.unread[:MOST_NAMED]
    ]
    if len(surroundings.contents.unread) > MOST_NAMED:
        warnings.append(f"{len(surroundings.contents.unread) - MOST_NAMED} more elements of the model were not read.")
    return warnings
