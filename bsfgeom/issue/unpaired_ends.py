"""Notice two rows that are named like the ends of one beam, but were designed apart and do not fit together."""

from __future__ import annotations

import re
from collections import defaultdict

from bsfgeom.detailing.beam.layout import MAINS
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import Job
from bsfgeom.model.text import some

_AN_END = re.compile(r"(?P<beam>.+)[-_./ ](?:[ABLR]|start|end|left|right)", re.IGNORECASE)


def unpaired_warnings(job: Job) -> list[str]:
    """Return one warning for all such pairs, if there are any."""
    by_beam: dict[str, list[ConnectionDesign]] = defaultdict(list)
    for connection in job.built:
        named_like_an_end = _AN_END.fullmatch(connection.id)
        if named_like_an_end and not connection.on.beam:
            by_beam[named_like_an_end["beam"]].append(connection.design)
    beams = [beam for beam, ends in by_beam.items() if len(ends) == 2 and _do_not_fit(*ends)]
    if not beams:
        return []
    return [
        f"The ids of {some(beams, 6)} look like the two ends of one beam, but were designed apart, and their sheets "
        "show different main bars. Give both ends the same beam_mark, so that they are designed together."
    ]


def _do_not_fit(one: ConnectionDesign, other: ConnectionDesign) -> bool:
    return _section(one) == _section(other) and _main_bars(one) != _main_bars(other)


def _section(design: ConnectionDesign) -> list[str | float]:
    return [setting.value for setting in design.calculation.settings if setting.key in ("beam_width", "beam_height")]


def _main_bars(design: ConnectionDesign) -> list[tuple[float, int, int]]:
    """Return each bar's diameter, its distance from the beam's centre, and its level."""
    found = []
    for bar in design.own_bars:
        if bar.name == MAINS:
            found += [(bar.diameter, round(abs(frame.origin[1])), round(frame.origin[2])) for frame in bar.frames]
    return sorted(found)
