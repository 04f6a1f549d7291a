"""Notice two rows that are named like the ends of one beam, but were designed apart and do not fit together."""

from __future__ import annotations

import re

from bsfgeom.detailing.beam.layout import MAINS
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import Job
from bsfgeom.model.text import some

_AN_END = re.compile(r"(.+)[-_./ ](?:[ABLR]|start|end|left|right)", re.IGNORECASE)


def _section(detail: ConnectionDesign) -> list[object]:
    return [s.value for s in detail.calculation.settings if s.key in ("beam_width", "beam_height")]


def _main_bars(detail: ConnectionDesign) -> list[tuple[float, int, int]]:
    bars = (bar for bar in detail.own_bars if bar.name == MAINS)
    return sorted((bar.diameter, round(abs(f.origin[1])), round(f.origin[2])) for bar in bars for f in bar.frames)


def unpaired_warnings(job: Job) -> list[str]:
    named: dict[str, list[ConnectionDesign]] = {}
    for connection in job.built:
        if not connection.on.beam and (found := _AN_END.fullmatch(connection.id)):
            named.setdefault(found[1], []).append(connection.design)
    pairs = {stem: ends for stem, ends in named.items() if len(ends) == 2}
    beams = [stem for stem, (a, b) in pairs.items() if _section(a) == _section(b) and _main_bars(a) != _main_bars(b)]
    return [
        f"The ids of {some(beams, 6)} look like the two ends of one beam, but were designed apart, and their sheets "
        "show different main bars. Give both ends the same beam_mark, so that they are designed together."
    ] * bool(beams)
