"""Design the rows that the form asks about, with the other rows of their beams and nodes."""

from __future__ import annotations

import threading
from collections.abc import Mapping, Sequence

from bsfgeom.export.display import Display
from bsfgeom.inputs.elements import gather, tied_to
from bsfgeom.inputs.keys.specs import DEFAULT_KIND, KINDS, Input, Project, Spec
from bsfgeom.inputs.validate import field_problems
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.pipeline.designing import Design, Memory
from bsfgeom.pipeline.settling import settle
from bsfgeom.pipeline.standardising import rounded_up
from bsfgeom.pipeline.workers import Workers

MOST_KEPT = 2000  # designs that are remembered


class FieldErrors(Exception):
    """Holds what is wrong with each key."""


def spec_of(typed: Mapping[str, str]) -> tuple[Spec | None, dict[str, str]]:
    row = dict(typed)
    record = KINDS.get(row.pop("kind", DEFAULT_KIND))
    return field_problems(record, row) if record else (None, {"kind": f"use one of {', '.join(KINDS)}."})


class Live:
    def __init__(self) -> None:
        self._memory, self._lock = Memory(), threading.Lock()

    def _details(self, specs: Sequence[Spec], *, remedy: bool) -> list[ConnectionDesign]:
        with self._lock:
            if len(self._memory.results) > MOST_KEPT:
                self._memory = Memory()
            run = Design(specs, Workers(), remedy=remedy, memory=self._memory)
            settle(run)
        return run.details

    def design(
        self, project: Mapping[str, str], rows: Sequence[Mapping[str, str]], *, remedy: bool = False
    ) -> tuple[ConnectionDesign, Display]:
        """Of the first of the `rows`. Others that cannot be read are passed over."""
        (given, project_errors), (spec, errors) = field_problems(Project, project), spec_of(rows[0] if rows else {})
        if not (given and spec):
            raise FieldErrors(errors | project_errors)
        # It goes last, so that it is the row at which a contradiction is told.
        specs = [*filter(None, (spec_of(row)[0] for row in rows[1:])), spec]
        if errors := {p.key: p.words for p in gather(specs).problems if p.row == len(specs) - 1 and not p.measured}:
            raise FieldErrors(errors)
        specs = Input(given, tuple(specs[i] for i in tied_to(specs, [len(specs) - 1]))).for_the_bender
        rounded = [rounded_up(each, given.load_step) for each in specs] if given.load_step else []
        if not rounded or not (design := self._details(rounded, remedy=False)[-1]).ok:
            design = self._details(specs, remedy=remedy)[-1]
        return design, Display(given.units == "imperial")
