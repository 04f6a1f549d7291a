"""A whole job, from validated input to its verdicts and its output folder. Every way of running one starts here."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from bsfgeom.engine.run import design
from bsfgeom.engine.workers import Workers
from bsfgeom.engine.workshop import Workshop
from bsfgeom.errors import InputError
from bsfgeom.export.bending import look_alike_warnings
from bsfgeom.inputs.keys.specs import Input
from bsfgeom.issue.ledger import Ledger
from bsfgeom.issue.migration import issued_steel, with_current_recipes
from bsfgeom.issue.naming import named_job
from bsfgeom.issue.unpaired_ends import unpaired_warnings
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import Job
from bsfgeom.products.registry import PRODUCTS
from bsfgeom.progress import Progress, silent
from bsfgeom.structure.from_rows import structure_from_rows

if TYPE_CHECKING:
    from bsfgeom.structure.host.survey import Survey


@dataclass(frozen=True)
class Options:
    """Those of `bsfgeom build`."""

    only: str | Iterable[str] | None = None
    schema: str | None = None
    models: Sequence[Path] = ()
    merge: bool = False
    workers: int = 1
    fresh: bool = False
    tell: Progress = silent


@dataclass(frozen=True)
class Outcome:
    job: Job
    warnings: tuple[str, ...]
    files: tuple[Path, ...] = ()


@dataclass(frozen=True)
class _Designed:
    job: Job
    ledger: Ledger  # with the job's types, marks and recipes
    host: IfcBase | None  # the model that model.ifc is written into

    @property
    def warnings(self) -> list[str]:
        return [*self.job.input_warnings, *look_alike_warnings(self.job), *unpaired_warnings(self.job)]


def check(given: Input, options: Options) -> Outcome:
    """Design the job, and write nothing."""
    with Workers(options.workers, options.tell) as workers:
        designed = _design(given, Ledger(), options, workers)
    return Outcome(designed.job, tuple(designed.warnings))


def build(given: Input, out: Path, options: Options, inputs: Collection[Path] = ()) -> Outcome:
    """Design the job, and bring the folder `out` up to date. The `inputs` were read, and so may not be replaced."""
    # `check` needs none of these, and starts sooner without them.
    from bsfgeom.issue import outputs
    from bsfgeom.issue.exchange import RESULT
    from bsfgeom.issue.folder import opened
    from bsfgeom.issue.revisions import enter_revision
    from bsfgeom.issue.writing import Order, write_outputs

    wanted = outputs.chosen(options.only)
    schema = outputs.chosen_schema(options.schema)
    if options.merge and not options.models:
        raise InputError("merge: there is no model to merge into. Give one with --model HOST.ifc.")

    with opened(out) as folder, Workers(options.workers, options.tell) as workers:
        ledger = folder.ledger.without_types() if options.fresh else folder.ledger
        designed = _design(given, ledger, options, workers)
        if designed.host and options.schema and designed.host.schema != schema:
            raise InputError(
                f"schema: the model is {designed.host.schema}, and the connections follow it. Leave the schema out."
            )
        revised = enter_revision(designed.job, designed.ledger, out / RESULT)
        order = Order(wanted, schema, designed.host, options.models, options.merge, inputs)
        written = write_outputs(revised.job, revised.ledger, order, folder, workers)

    warnings = designed.warnings
    if ledger.project not in ("", revised.job.name):
        warnings.append(f"The project was called '{ledger.project}'. With its new name, all GlobalIds are new.")
    warnings += [*outputs.warnings(revised.job, wanted), *revised.warnings, *written.warnings]
    return Outcome(revised.job, tuple(warnings), written.files)


def _design(given: Input, ledger: Ledger, options: Options, workers: Workers) -> _Designed:
    """Build the structure, design it, and give its types and its bars their numbers."""
    survey = _survey(given, options) if options.models else None
    structure = survey.structure if survey else structure_from_rows(given.for_the_factory)
    ledger = with_current_recipes(ledger, structure)
    designed = design(structure, given.project, issued_steel(ledger), Workshop(PRODUCTS, workers))
    job, ledger = named_job(designed, given, ledger)
    if survey is None:
        return _Designed(job, ledger, None)

    warnings = dict.fromkeys([*given.warnings, *survey.warnings, *survey.earlier_merges(merge=options.merge)])
    job = replace(job, input_warnings=tuple(warnings), picture=survey.picture, ends_without_row=survey.ends_without_row)
    return _Designed(job, ledger, survey.base(merge=options.merge))


def _survey(given: Input, options: Options) -> Survey:
    # These load ifcopenshell, which a job without a model does not need.
    from bsfgeom.structure.host.model import open_model
    from bsfgeom.structure.host.statics import with_statics
    from bsfgeom.structure.host.survey import survey

    rows = given.for_the_factory
    model = open_model(list(dict.fromkeys(options.models)), rows, options.tell)
    found = survey(model, rows, given.joined, options.tell)
    return replace(found, structure=with_statics(found.structure, model))
