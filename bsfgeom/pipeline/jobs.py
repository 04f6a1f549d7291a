"""From input to a designed job, and from that to a folder of outputs."""

from __future__ import annotations

import gc
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bsfgeom._version import VERSION
from bsfgeom.errors import InputError
from bsfgeom.export.bending import look_alike_warnings
from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec, Input, Spec
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import AtNode, Connection, Job, OnElements
from bsfgeom.model.site import Site
from bsfgeom.pipeline import outputs
from bsfgeom.pipeline.clock import now
from bsfgeom.pipeline.designing import Case, Design
from bsfgeom.pipeline.ledger import Ledger, digest
from bsfgeom.pipeline.planning import Planner
from bsfgeom.pipeline.revising import revised
from bsfgeom.pipeline.unpaired import unpaired_warnings
from bsfgeom.pipeline.workers import Workers

MANY_OBJECTS = 400_000


@dataclass(frozen=True)
class Options:
    only: str | Iterable[str] | None = None
    schema: str | None = None
    models: Sequence[Path] = ()
    merge: bool = False
    workers: Workers = Workers()
    fresh: bool = False


@dataclass(frozen=True)
class Outcome:
    job: Job
    warnings: tuple[str, ...]
    files: tuple[Path, ...] = ()


def _on_elements(spec: Spec) -> OnElements:
    if not isinstance(spec, BsfSpec):
        return OnElements()
    support, face = (spec.column_mark, spec.column_face) if isinstance(spec, BeamColumn) else (None, None)
    beam, support = spec.beam_mark or spec.beam_guid, support or spec.support_guid
    return OnElements(beam or "", spec.beam_end or "", support or "", face, spec.beam_top_level)


def _connections(given: Sequence[Spec], placed: Sequence[Spec], design: Design, ledger: Ledger) -> Iterator[Connection]:
    """`placed` are the `given` rows as a model has completed them, before any load is rounded up."""
    details, places = design.details, design.places()
    names = {key: ledger.name(detail) for key, detail in {id(detail): detail for detail in details}.items()}
    for i, (spec, used, detail) in enumerate(zip(given, design.own, details, strict=True)):
        load, node = getattr(placed[i], "load", None), None
        if i in places and detail.ok:
            lead, box, frame = places[i]
            node = AtNode(given[lead].id, names[id(details[lead])] or "", box, frame)
        rounded = load if load != getattr(used, "load", None) else None
        on = _on_elements(spec if i not in design.placements else used)
        place, combination = design.placements.get(i), getattr(used, "combination", None) or ""
        yield Connection(spec.id, spec.quantity, detail, names[id(detail)], place, rounded, node, on, combination)


@contextmanager
def _no_collecting() -> Iterator[None]:
    """Designing makes millions of objects and next to no cycles, so a search for garbage would only take time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if gc.get_count()[0] > MANY_OBJECTS and not gc.get_freeze_count():
            gc.freeze()  # these two make them all old, and so spare the search that would come at once
            gc.unfreeze()
        if was_on:
            gc.enable()


@_no_collecting()
def _designed(given: Input, ledger: Ledger, options: Options) -> tuple[Job, IfcBase | None, list[str]]:
    made, specs, project, site = now(), given.for_the_bender, given.project, None
    if options.models:
        from bsfgeom.pipeline.placing import Building

        site = Building(list(dict.fromkeys(options.models)), specs, options.workers)
        planner = Planner(site.survey(specs, given.joined), options.workers, site.verify)
    else:
        planner = Planner(Case(specs, [Site()] * len(specs)), options.workers)
    used, extra = planner.grouped(project.load_step) if project.load_step else (planner.case.specs, None)
    planned = planner.planned(used, project.standardise / 100, ledger)
    connections = tuple(_connections(specs, planner.case.specs, planned.design, ledger))
    ledger.recipes, ledger.forms = dict(planned.recipes), dict(planned.forms)
    picture = site.picture() if site else None
    without_row = site.ends_without_row() if site else None
    base = site.base(merge=options.merge) if site else None
    told = tuple(dict.fromkeys([*given.warnings, *(site.warnings if site else [])]))
    job = Job(
        project.name,
        project.revision,
        project.units,
        made,
        VERSION,
        connections,
        {key: str(number) for key, number in ledger.marks.items()},
        extra,
        told,
        picture,
        planned.saving,
        project.drawn or "",
        project.checked or "",
        ends_without_row=without_row,
    )
    return job, base, [*told, *look_alike_warnings(job), *unpaired_warnings(job)]


def check(given: Input, options: Options) -> Outcome:
    job, _, warnings = _designed(given, Ledger(), options)
    return Outcome(job, tuple(warnings))


def build(given: Input, out: Path, options: Options, inputs: Collection[Path] = ()) -> Outcome:
    """`inputs` are files that were read, and so may not be replaced."""
    from bsfgeom.pipeline.folder import RESULT, Folder, sha256

    wanted, schema = outputs.chosen(options.only), str(options.schema or "IFC4").upper()
    if schema not in outputs.SCHEMAS:
        raise InputError(f"schema: '{options.schema}' is not known. Use one of {', '.join(outputs.SCHEMAS)}.")
    if options.merge and not options.models:
        raise InputError("merge: there is no model to merge into. Give one with --model HOST.ifc.")
    with Folder(out).opened() as folder:
        ledger = folder.ledger
        if options.fresh:
            ledger.forget_types()
        job, host, warnings = _designed(given, ledger, options)
        if host and options.schema and host.schema != schema:
            raise InputError(
                f"schema: the model is {host.schema}, and the connections follow it. Leave the schema out."
            )
        if ledger.project not in ("", job.name):
            warnings.append(f"The project was called '{ledger.project}'. With its new name, all GlobalIds are new.")
        warnings += outputs.warnings(job, wanted)
        job, told = revised(job, ledger, out / RESULT)
        model = [*map(sha256, options.models), options.merge] if options.models else None
        state = digest(
            [
                VERSION,
                job.name,
                job.revision,
                job.units,
                job.drawn,
                job.checked,
                model,
                ledger.connections,
                [(vars(c.on), c.combination) for c in job.connections],
                *job.input_warnings,
            ]
        )
        sources = outputs.sources(job, ledger.sheets)
        present = (name for name in outputs.REUSED if (out / name).is_file())
        unedited = {name: out / name for name in present if sha256(out / name) == ledger.files.get(name)}
        tasks = outputs.tasks(job, wanted, schema, host, folder.still_valid(sources), unedited)
        names = [name for task in tasks for name in task.names]
        folder.claim(names, [*inputs, *options.models])
        for stage, some in outputs.in_stages(tasks, options.workers.count).items():
            options.workers.run(stage, [partial(task.run, folder.new) for task in some], least=3)
        warnings += told + folder.publish(names, state, sources)
    return Outcome(job, tuple(warnings), tuple(out / name for name in sorted(names)))
