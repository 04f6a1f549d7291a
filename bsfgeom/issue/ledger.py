"""What an output folder remembers between builds: the names that were given, and the files that are ours."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import astuple, dataclass, field, replace
from pathlib import Path
from typing import Any

from bsfgeom.engine.issued import Issued, Recipe
from bsfgeom.errors import InputError
from bsfgeom.model.job import Revision
from bsfgeom.model.saddles import SaddleForm
from bsfgeom.structure.forces import Loading

FORMAT = 1
OUR_NAMES = re.compile(
    r"result\.json|model\.ifc|bars\.(abs|json)|report\.pdf|changes\.pdf|index\.html|elements\.(dxf|pdf)"
    r"|schedule\.(dxf|pdf|xlsx|csv)|solids/T[0-9]+\.step|drawings/T[0-9]+\.(dxf|pdf)"
)
LARGEST_FIGURE = 1e9  # a ledger that holds a larger one is damaged
State = dict[str, dict[str, Any]]  # the tables "types", "marks" and "connections" of one build, each by name


@dataclass(frozen=True)
class Ledger:
    """The content of .bsfgeom/ledger.json. Types and marks are never forgotten, so no number is given twice."""

    format: int = FORMAT
    project: str = ""
    types: dict[str, int] = field(default_factory=dict)  # each type's number, by its key
    marks: dict[str, int] = field(default_factory=dict)  # each schedule mark, by its bar's key
    connections: dict[str, dict[str, str]] = field(default_factory=dict)  # by id
    state: str = ""  # a digest of all that the files were made from
    files: dict[str, str] = field(default_factory=dict)  # each one's SHA-256
    # Release 1.0.0 wrote none of the rest.
    sources: dict[str, str] = field(default_factory=dict)  # of a file that rests on less than `state`, a digest of that
    revision: str = ""
    recipes: dict[str, Any] = field(default_factory=dict)  # by a connection's id
    forms: dict[str, Any] = field(default_factory=dict)  # of the saddles, by the key of their room
    sheets: dict[str, dict[str, str]] = field(default_factory=dict)  # for each type, what its drawings say
    revisions: dict[str, list[list[str]]] = field(default_factory=dict)  # each type's table of revisions
    counts: dict[str, int] = field(default_factory=dict)  # by schedule mark
    issued_counts: dict[str, int] | None = None  # the same, at the revision before this one
    issued_revision: str = ""  # the revision before this one
    issued: State = field(default_factory=dict)  # its last build
    redrafted: list[str] = field(default_factory=list)  # the types that changed between its builds
    drafts: State = field(default_factory=dict)  # earlier values of what changed between this revision's builds
    # These two keep what a migration has found in a folder of release 1.1.0.
    leading_ends: list[str] = field(default_factory=list)  # see `Issued`
    twins: dict[str, str] = field(default_factory=dict)  # by id, a type that has the same steel as an earlier one

    @staticmethod
    def read(path: Path) -> Ledger:
        """Return the ledger at this path, or an empty one where there is none."""
        try:
            ledger = Ledger(**json.loads(path.read_text("utf-8")))
            if _is_sound(ledger):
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
        return json.dumps(vars(self), indent=1)

    def issued_steel(self) -> Issued:
        """Return what the engine needs to lay out the last build's steel again."""
        recipes = {
            connection: Recipe(str(family), Loading(*laid_for), Loading(*own), extra)
            for connection, (family, laid_for, own, extra) in self.recipes.items()
        }
        forms = {key: tuple(SaddleForm(*form) for form in stored) for key, stored in self.forms.items()}
        return Issued(recipes, forms, frozenset(self.leading_ends))

    def without_types(self) -> Ledger:
        """Return the ledger for a job that is standardised anew. The old types' numbers stay used."""
        withdrawn = {f"withdrawn {number}": number for number in self.types.values()}
        return replace(self, types=withdrawn, recipes={}, forms={}, leading_ends=[], twins={})


def _is_sound(ledger: Ledger) -> bool:
    """Say whether a ledger that was read has the form that we write. Where it has not, this may raise instead."""
    numbers = [*ledger.types.values(), *ledger.marks.values()]
    recipes = ledger.issued_steel().recipes.values()
    return (
        ledger.format == FORMAT
        and all(type(number) is int and number > 0 for number in numbers)
        and all(OUR_NAMES.fullmatch(name) for name in ledger.files)
        and all(isinstance(connection, dict) for connection in ledger.connections.values())
        and all(recipe.laid_for.load >= 1 for recipe in recipes)
        and all(ledger.revisions.values())
        and (not ledger.issued or ledger.issued.keys() == {"types", "marks", "connections"})
        and all(abs(figure) < LARGEST_FIGURE for figure in _figures(ledger))
        and all(isinstance(word, str) for word in _words(ledger))
    )


def _figures(ledger: Ledger) -> Iterator[Any]:
    """Yield all that has to be a number."""
    issued = ledger.issued_steel()
    for recipe in issued.recipes.values():
        yield from (*recipe.laid_for, *recipe.own, recipe.extra)
    for forms in issued.forms.values():
        for form in forms:
            yield from form
    yield from ledger.counts.values()
    yield from (ledger.issued_counts or {}).values()
    for state in (ledger.issued, ledger.drafts):
        if state:
            yield from (count for count in state.get("marks", {}).values() if count)


def _words(ledger: Ledger) -> Iterator[Any]:
    """Yield all that has to be text."""
    yield from (ledger.revision, ledger.issued_revision, *ledger.redrafted, *ledger.sources.values())
    yield from (*ledger.leading_ends, *ledger.twins.values())
    for table in ledger.revisions.values():
        for row in table:
            yield from astuple(Revision(*row))
    for sheet in ledger.sheets.values():
        yield from sheet.values()
    for state in (ledger.issued, ledger.drafts):
        for table_name, rows in (state or {}).items():
            if table_name != "marks":
                yield from (word for entry in rows.values() if entry is not None for word in entry.values())
