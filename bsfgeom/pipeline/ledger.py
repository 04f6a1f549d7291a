"""What an output folder remembers between builds: names that were given, and files that are ours."""

from __future__ import annotations

import hashlib
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from bsfgeom.detailing.routing.forms import SaddleForm
from bsfgeom.errors import InputError
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import Revision

FORMAT = 1
OUR_NAMES = re.compile(
    r"result\.json|model\.ifc|bars\.(abs|json)|report\.pdf|changes\.pdf|index\.html|elements\.(dxf|pdf)"
    r"|schedule\.(dxf|pdf|xlsx|csv)|solids/T[0-9]+\.step|drawings/T[0-9]+\.(dxf|pdf)"
)


class Recipe(NamedTuple):
    """How a connection's steel was laid out, so that it can be laid out so again."""

    family: str
    laid_for: tuple[float, float]  # a load and a span
    own: tuple[float, float]
    extra: float  # kg, where that was estimated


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
    # Release 1.0.0 wrote none of these.
    sources: dict[str, str] = field(default_factory=dict)  # of a file that rests on less than `state`, a digest of that
    revision: str = ""
    recipes: dict[str, Any] = field(default_factory=dict)  # by a connection's id
    forms: dict[str, Any] = field(default_factory=dict)  # of the saddles, by the origin of their layout
    sheets: dict[str, dict[str, str]] = field(default_factory=dict)  # for each type, what its drawings say
    revisions: dict[str, list[list[str]]] = field(default_factory=dict)  # of each type
    counts: dict[str, int] = field(default_factory=dict)  # by schedule mark
    issued_counts: dict[str, int] | None = None  # the same, at the revision before this one
    issued_revision: str = ""
    issued: dict[str, dict[str, Any]] = field(default_factory=dict)  # its types, marks and connections
    redrafted: list[str] = field(default_factory=list)  # the types that changed between its builds
    drafts: dict[str, dict[str, Any]] = field(default_factory=dict)  # those that changed between this revision's builds

    @staticmethod
    def read(path: Path) -> Ledger:
        try:
            ledger = Ledger(**json.loads(path.read_text("utf-8")))
            numbers = [*ledger.types.values(), *ledger.marks.values()]
            sound = all(type(n) is int and n > 0 for n in numbers) and all(map(OUR_NAMES.fullmatch, ledger.files))
            sound = sound and ledger._additions_are_sound()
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

    def _additions_are_sound(self) -> bool:
        """Raises ValueError or TypeError where they have the wrong form."""
        figures = [v for recipe in self.all_recipes() for v in (*recipe.laid_for, *recipe.own, recipe.extra)]
        figures += [v for forms in self.forms.values() for form in forms for v in SaddleForm(*form)]
        figures += [*self.counts.values(), *(self.issued_counts or {}).values()]
        words = [w for rows in self.revisions.values() for row in rows for w in vars(Revision(*row)).values()]
        words += [self.revision, *self.sources.values(), *(w for sheet in self.sheets.values() for w in sheet.values())]
        words += [self.issued_revision, *self.redrafted]
        for state in filter(None, (self.issued, self.drafts)):
            figures += filter(None, state.get("marks", {}).values())
            rows = (row for table in state.keys() - {"marks"} for row in state[table].values() if row is not None)
            words += [word for row in rows for word in row.values()]
        loaded = all(recipe.laid_for[0] >= 1 for recipe in self.all_recipes()) and all(self.revisions.values())
        loaded &= not self.issued or self.issued.keys() == {"types", "marks", "connections"}
        return loaded and all(abs(v) < 1e9 for v in figures) and all(isinstance(word, str) for word in words)

    def recipe(self, connection: str) -> Recipe | None:
        if connection not in self.recipes:
            return None
        family, (load, span), (own_load, own_span), extra = self.recipes[connection]
        return Recipe(str(family), (load, span), (own_load, own_span), extra)

    def all_recipes(self) -> list[Recipe]:
        return list(filter(None, map(self.recipe, self.recipes)))

    def forget_types(self) -> None:
        """Their numbers stay used."""
        self.types = {f"withdrawn {number}": number for number in self.types.values()}
        self.recipes, self.forms = {}, {}

    def text(self) -> str:
        return json.dumps(vars(self), indent=1)

    def name(self, detail: ConnectionDesign) -> str | None:
        """Give a type and marks to a connection that passes."""
        if not detail.ok:
            return None
        for bar in detail.bars:
            self.marks.setdefault(bar.key, len(self.marks) + 1)
        if detail.former_notes and (number := self.types.pop(detail.digest(detail.former_notes), None)):
            self.types[detail.fingerprint] = number
        return f"T{self.types.setdefault(detail.fingerprint, len(self.types) + 1)}"


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]
