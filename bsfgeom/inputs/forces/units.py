"""The units in which analysis programs export, as kN, m and kNm."""

from __future__ import annotations

import re

from bsfgeom.inputs.keys.key import squeezed
from bsfgeom.inputs.keys.quantities import UNITS

FORCES = UNITS["kN"] | {"lb": UNITS["kN"]["lbf"], "kgf": 0.00980665, "tonf": 9.80665}
LENGTHS = {name: mm / 1000 for name, mm in UNITS["mm"].items() if name.isalpha()}
MOMENTS = {force + arm: FORCES[force] * LENGTHS[arm] for force in FORCES for arm in LENGTHS}
_HEADING = re.compile(r"(.*?)\s*(?:[(\[]\s*(.*?)\s*[)\]])?", re.DOTALL)


def words_and_unit(heading: object) -> tuple[str, str]:
    """Split a heading such as "Section at [m]" into its words, squeezed, and its unit."""
    found = _HEADING.fullmatch(heading.strip()[:80]) if isinstance(heading, str) else None
    return (squeezed(found[1]), found[2] or "") if found else ("", "")
