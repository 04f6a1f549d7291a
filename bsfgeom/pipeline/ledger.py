"""What an output folder remembers between builds: names that were given, and files that are ours."""

from __future__ import annotations

import hashlib
import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path

from bsfgeom.errors import InputError
from bsfgeom.model.detail import Detail
from bsfgeom.model.job import Job

FORMAT = 1
OUR_NAMES = re.compile(
    r"result\.json|model\.ifc|bars\.abs|report\.pdf|index\.html|schedule\.(dxf|pdf|xlsx|csv)"
    r"|solids/T[0-9]+\.step|drawings/T[0-9]+\.(dxf|pdf)"
)


@dataclass(frozen=True)
class Changes:
    """Since the last build into the folder. Each is a connection's id; a changed one has what changed too."""

    added: tuple[str, ...] = ()
    changed: tuple[tuple[str, str], ...] = ()
    removed: tuple[str, ...] = ()


@dataclass
class Ledger:
    """Types and marks are never forgotten, so a number is never given to something else."""

    format: int = FORMAT
    project: str = ""
    types: dict[str, int] = field(default_factory=dict)  # by fingerprint
    marks: dict[str, int] = field(default_factory=dict)  # by the bar's key
    connections: dict[str, dict[str, str]] = field(default_factory=dict)
    state: str = ""  # a digest of all that the files were made from
    files: dict[str, str] = field(default_factory=dict)  # each one's SHA-256

    @staticmethod
    def read(path: Path) -> Ledger:
        try:
            ledger = Ledger(**json.loads(path.read_text("utf-8")))
            numbers = [*ledger.types.values(), *ledger.marks.values()]
            sound = all(type(n) is int and n > 0 for n in numbers) and all(map(OUR_NAMES.fullmatch, ledger.files))
            if ledger.format == FORMAT and sound and all(isinstance(c, dict) for c in ledger.connections.values()):
                return ledger
        except FileNotFoundError:
            return Ledger()
        except (ValueError, TypeError, AttributeError):
            pass
        raise InputError(
            f"{path}: damaged, or written by a newer bsfgeom, so the marks in this folder cannot be kept. "
            "Restore it, upgrade, or build into a new folder."
        )

    def text(self) -> str:
        return json.dumps(asdict(self), indent=1)

    def name(self, detail: Detail) -> str | None:
        """Give a type and marks to a connection that passes."""
        if not detail.ok:
            return None
        for bar in detail.bars:
            self.marks.setdefault(bar.key, len(self.marks) + 1)
        if detail.former_notes and (number := self.types.pop(detail.digest(detail.former_notes), None)):
            self.types[detail.fingerprint] = number
        return f"T{self.types.setdefault(detail.fingerprint, len(self.types) + 1)}"

    def record(self, job: Job) -> Changes:
        digests: dict[int, str] = {}
        now = {}
        for c in job.connections:
            if id(c.detail) not in digests:
                digests[id(c.detail)] = digest([(s.key, s.value) for s in c.detail.calculation.settings])
            place = [round(v, 1) for v in (*c.placement.frame.origin, *c.placement.frame.x)] if c.placement else ""
            now[c.id] = {
                "type": c.type or "failing",
                "quantity": str(c.quantity),
                "input": digests[id(c.detail)] + str(c.load_given or ""),
                "place": str(place),
            }
        before, self.connections, self.project = self.connections, now, job.name

        def what(old: dict[str, str], new: dict[str, str]) -> str:
            told = [f"{key} {old.get(key)} to {new[key]}" for key in ("type", "quantity") if old.get(key) != new[key]]
            return ", ".join(told + ["moved"] * (old.get("place") != new["place"])) or "input changed, same type"

        return Changes(
            tuple(name for name in now if name not in before),
            tuple((name, what(before[name], new)) for name, new in now.items() if before.get(name, new) != new),
            tuple(name for name in before if name not in now),
        )


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]
