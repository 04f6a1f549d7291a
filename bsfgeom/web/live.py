"""Design the rows that the form asks about, with the other rows of their beams and nodes."""

from __future__ import annotations

import threading
from collections.abc import Mapping, Sequence

from bsfgeom.engine.rounding import rounded_loads
from bsfgeom.engine.run import design_each_for_itself
from bsfgeom.engine.workshop import Workshop
from bsfgeom.export.display import Display
from bsfgeom.inputs.keys.project import Project
from bsfgeom.inputs.keys.specs import DEFAULT_KIND, KINDS, Input, Spec
from bsfgeom.inputs.members.grouping import group_rows
from bsfgeom.inputs.validate import field_problems
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.products.registry import PRODUCTS
from bsfgeom.structure.from_rows import structure_from_rows
from bsfgeom.structure.members import Structure

MOST_KEPT = 2000  # designs that are remembered


class FieldErrors(Exception):
    """Holds what is wrong with each key."""


def spec_of(typed: Mapping[str, str]) -> tuple[Spec | None, dict[str, str]]:
    row = dict(typed)
    record = KINDS.get(row.pop("kind", DEFAULT_KIND))
    return field_problems(record, row) if record else (None, {"kind": f"use one of {', '.join(KINDS)}."})


def _with_its_members(rows: Sequence[Spec]) -> Structure:
    """Return the structure of the last row and of those that it is designed with. It is the last end in that."""
    grouping = group_rows(rows)
    its_problems = [problem for problem in grouping.problems if problem.row is grouping.rows[-1]]
    if errors := {problem.key: problem.words for problem in its_problems if not problem.measured}:
        raise FieldErrors(errors)
    whole = structure_from_rows(rows)
    typed = dict(zip(whole.as_listed, rows, strict=True))
    return structure_from_rows([typed[end] for end in whole.tied_to(whole.as_listed[-1])])


class Live:
    """Answers the form, and remembers its designs between keystrokes."""

    def __init__(self) -> None:
        self._shop = Workshop(PRODUCTS)
        self._lock = threading.Lock()

    def _last_design(self, structure: Structure, *, remedy: bool) -> ConnectionDesign:
        with self._lock:
            if len(self._shop.cache.members) > MOST_KEPT:
                self._shop = Workshop(PRODUCTS)
            results = design_each_for_itself(structure, self._shop, with_remedies=remedy)
        return results[structure.as_listed[-1]].design

    def design(
        self, project: Mapping[str, str], rows: Sequence[Mapping[str, str]], *, remedy: bool = False
    ) -> tuple[ConnectionDesign, Display]:
        """Design the first of the `rows`. Others that cannot be read are passed over."""
        settings, project_errors = field_problems(Project, project)
        asked, errors = spec_of(rows[0] if rows else {})
        if not settings or not asked:
            raise FieldErrors(errors | project_errors)
        others = [spec for spec, _ in map(spec_of, rows[1:]) if spec]
        # It goes last, so that it is the row at which a contradiction is told.
        structure = _with_its_members(Input(settings, (*others, asked)).for_the_factory)
        display = Display(settings.units == "imperial")
        if settings.load_step:
            rounded = structure.with_loads(rounded_loads(structure, settings.load_step, self._shop))
            design = self._last_design(rounded, remedy=False)
            if design.ok:
                return design, display
        return self._last_design(structure, remedy=remedy), display
