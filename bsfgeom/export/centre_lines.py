"""bars.json: every bar's centre line, in the coordinates of model.ifc."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import islice

import numpy as np

from bsfgeom.export.places import occurrences
from bsfgeom.model.centreline import Arc
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.host import global_id_in
from bsfgeom.model.job import Job

FORMAT = 1
_POINT = "[%.3f,%.3f,%.3f]"


class _Type:
    """A type's bars, as points and as text with a gap for each coordinate."""

    def __init__(self, job: Job, design: ConnectionDesign) -> None:
        self.bars: list[tuple[str, str, int]] = []  # each one's member, its text, and its count of coordinates
        points = [np.empty((0, 3))]
        for bar in design.bars:
            listed = [(s.start, s.middle, s.end) if isinstance(s, Arc) else (s.start, s.end) for s in bar.line.segments]
            own = np.array([point for segment in listed for point in segment])
            points += [frame.points(own) for frame in bar.frames]
            facts = {"mark": bar.mark, "schedule_mark": job.mark_of(bar), "member": bar.member}
            about = json.dumps(facts | {"diameter": bar.diameter, "grade": bar.grade})[1:-1].replace("%", "%%")
            segments = ",".join(f'{{"{("line", "arc")[len(s) - 2]}":[{",".join([_POINT] * len(s))}]}}' for s in listed)
            self.bars += [(bar.member, f'{about}, "segments": [{segments}]}}', own.size)] * bar.count
        self.points = np.concatenate(points)


def centre_lines(job: Job) -> Iterator[str]:
    """In pieces, with a line for each bar."""
    types, comma = {kind.name: _Type(job, kind.design) for kind in job.types}, ""
    yield f'{{"format": {FORMAT}, "units": "mm", "bars": ['
    for connection, copy, frame in occurrences(job):
        kind, keys = types[connection.type or ""], connection.placement.hosts if connection.placement else ()
        hosts = {member: global_id_in(key) for member, key in keys}
        figures = iter((frame.points(kind.points).round(3) + 0.0).ravel().tolist())
        heads = {
            m.name: json.dumps({"connection": connection.id, "copy": copy, "host": hosts.get(m.name)})[:-1]
            for m in connection.design.stubs
        }
        for member, text, count in kind.bars:
            yield f"{comma}\n{heads[member]}, {text % tuple(islice(figures, count))}"
            comma = ","
    yield "\n]}\n"
