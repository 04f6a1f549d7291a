"""A model's joints as the rows of an input table."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path

from bsfgeom.bim.concrete import guess_warning, strength_class
from bsfgeom.bim.joints import Frames, Joint
from bsfgeom.bim.shapes import Unread
from bsfgeom.bim.source import Source
from bsfgeom.inputs.specs import all_keys
from bsfgeom.pipeline.workers import Progress

_FIRST = ("id", "kind", "load", "beam_width", "beam_height", "gap")


@dataclass
class Scan:
    rows: list[dict[str, object]] = field(default_factory=list)
    shared: list[tuple[str, str, float]] = field(default_factory=list)  # two ids, and their support's depth
    passed_over: list[dict[str, str]] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def columns(self) -> list[str]:
        used = [key for key in all_keys() if key not in _FIRST and any(key in row for row in self.rows)]
        return [*_FIRST, *sorted(used, key=lambda key: key.endswith(("_guid", "_end")))]


def _row(joint: Joint) -> dict[str, object]:
    """The id rests on the beam's GlobalId, so it is the same in the next scan."""
    beam, support = joint.beam.element, joint.support.element
    name = re.sub(r"[\W_]+", "-", str(beam.Name or ""))[:24].strip("-") or "Beam"
    row: dict[str, object] = {
        "id": f"{name}-{hashlib.sha256(beam.GlobalId.encode()).hexdigest()[:8]}-{joint.end}",
        "kind": joint.kind,
        **{key: int(value) if value.is_integer() else value for key, value in joint.sizes.items()},
        **{key: found.name for key, element in joint.concretes.items() if (found := strength_class(element))},
        "beam_guid": beam.GlobalId,
        "beam_end": joint.end,
        "support_guid": support.GlobalId,
    }
    return row


def scan(path: Path, tell: Progress) -> Scan:
    frames = Frames(Source(path), tell)
    result, on_support = Scan(unread=frames.unread), dict[str, list[tuple[str, Joint]]]()
    total = 2 * len(frames.source.elements("IfcBeam"))
    for done, (beam, end, joint) in enumerate(frames.ends()):
        tell("Finding joints", done, total)
        if isinstance(joint, str):
            result.passed_over.append(
                {"beam_guid": str(beam.GlobalId), "name": str(beam.Name or ""), "beam_end": end, "reason": joint}
            )
            continue
        result.rows.append(row := _row(joint))
        classes = filter(None, map(strength_class, joint.concretes.values()))
        result.warnings += [
            w for found in classes if found.guessed and (w := guess_warning(found)) not in result.warnings
        ]
        others = on_support.setdefault(joint.support.element.GlobalId, [])
        result.shared += [(name, str(row["id"]), joint.depth) for name, other in others if joint.opposite(other)]
        others.append((str(row["id"]), joint))
    return result
