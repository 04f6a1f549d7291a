"""What a workbook of ETABS or SAP2000 says of its members, where it holds those tables too."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from bsfgeom.inputs.forces.analysis import Member
from bsfgeom.inputs.forces.records import Record, records
from bsfgeom.inputs.tables.grids import Grid


def _name(record: Record) -> str:
    return f"{record.text('story')} {record.text('beambay', 'label', 'frame')}".strip()


def members(sheets: Sequence[Grid]) -> dict[str, Member]:
    found = {}
    for record in records(sheets, "Beam Object Connectivity", "Connectivity - Frame"):
        found[_name(record)] = Member(length=record.length("length", 1.0) or None)
    for record in records(sheets, "Frame Assignments - Local Axes", "Frame Local Axes Assignments 1 - Typical"):
        # The angle turns the axis 2 about the member, away from the vertical, by the right-hand rule.
        angle = math.radians(record.number("angle"))
        found[_name(record)] = replace(found.get(_name(record), Member()), up=(0.0, math.sin(angle), math.cos(angle)))
    return found
