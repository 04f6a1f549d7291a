"""bars.json: the centre lines of our bars and of the members' own, in the coordinates of model.ifc."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice

import numpy as np

from bsfgeom.export.places import occurrences
from bsfgeom.model.bars import Bar
from bsfgeom.model.centreline import Arc
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.host import global_id_in
from bsfgeom.model.job import Connection, Job

FORMAT = 1
_POINT = "[%.3f,%.3f,%.3f]"


class _Bars:
    """Bars in their connection's axes, as points and as text with a gap for each coordinate."""

    def __init__(self, bars: Iterable[tuple[Bar, Mapping[str, object]]]) -> None:
        """Each bar comes with the facts that its records give."""
        self.bars: list[tuple[str, str, int]] = []  # each one's member, its text, and its count of coordinates
        points = [np.empty((0, 3))]
        for bar, facts in bars:
            listed = [(s.start, s.middle, s.end) if isinstance(s, Arc) else (s.start, s.end) for s in bar.line.segments]
            own = np.array([point for segment in listed for point in segment])
            points += [frame.points(own) for frame in bar.frames]
            about = json.dumps(facts)[1:-1].replace("%", "%%")
            segments = ",".join(f'{{"{("line", "arc")[len(s) - 2]}":[{",".join([_POINT] * len(s))}]}}' for s in listed)
            self.bars += [(bar.member, f'{about}, "segments": [{segments}]}}', own.size)] * bar.count
        self.points = np.concatenate(points)


def _scheduled(job: Job, design: ConnectionDesign) -> _Bars:
    described = []
    for bar in design.bars:
        facts = {"mark": bar.mark, "schedule_mark": job.mark_of(bar), "member": bar.member}
        described.append((bar, facts | {"diameter": bar.diameter, "grade": bar.grade}))
    return _Bars(described)


def _own(design: ConnectionDesign) -> _Bars:
    return _Bars(
        (own.bar, {"member": own.bar.member, "role": own.role, "diameter": own.bar.diameter, "assumed": own.assumed})
        for own in design.own_steel
    )


def centre_lines(job: Job) -> Iterator[str]:
    """In pieces, with a line for each bar."""
    scheduled = {kind.name: _scheduled(job, kind.design) for kind in job.types}
    # Connections of one type may differ in who gave their members' bars, and in what the model has.
    own = {design: _own(design) for design in dict.fromkeys(connection.design for connection in job.built)}
    yield f'{{"format": {FORMAT}, "units": "mm", "bars": ['
    yield from _records(job, lambda connection: scheduled[connection.type or ""])
    yield '\n], "own_steel": ['
    yield from _records(job, lambda connection: own[connection.design])
    yield "\n]}\n"


def _records(job: Job, bars_of: Callable[[Connection], _Bars]) -> Iterator[str]:
    """Yield the bars of every occurrence, in the world's coordinates."""
    comma = ""
    for connection, copy, frame in occurrences(job):
        bars = bars_of(connection)
        keys = connection.placement.hosts if connection.placement else ()
        hosts = {member: global_id_in(key) for member, key in keys}
        figures = iter((frame.points(bars.points).round(3) + 0.0).ravel().tolist())
        heads = {
            m.name: json.dumps({"connection": connection.id, "copy": copy, "host": hosts.get(m.name)})[:-1]
            for m in connection.design.stubs
        }
        for member, text, count in bars.bars:
            yield f"{comma}\n{heads[member]}, {text % tuple(islice(figures, count))}"
            comma = ","
