"""From input to a designed job, and from that to a folder of outputs."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bsfgeom._version import VERSION
from bsfgeom.errors import InputError
from bsfgeom.inputs.specs import BsfSpec, Input, Spec
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import AtNode, Connection, Job
from bsfgeom.pipeline import outputs
from bsfgeom.pipeline.clock import now
from bsfgeom.pipeline.designing import Design, Memory, rounded_up
from bsfgeom.pipeline.ledger import Changes, Ledger, digest
from bsfgeom.pipeline.workers import Workers


@dataclass(frozen=True)
class Options:
    only: str | Iterable[str] | None = None
    schema: str | None = None
    model: Path | None = None
    merge: bool = False
    workers: Workers = Workers()  # noqa: RUF009 (it is frozen)


@dataclass(frozen=True)
class Outcome:
    job: Job
    warnings: tuple[str, ...]
    files: tuple[Path, ...] = ()
    changes: Changes | None = None  # None for a first build


def _designed(given: Input, ledger: Ledger, options: Options) -> tuple[Job, IfcBase | None, list[str]]:
    made, specs, workers, site = now(), given.connections, options.workers, None
    if options.model:
        from bsfgeom.pipeline.placing import Building

        site = Building(options.model, workers)

    memory = Memory()

    def designed(wanted: Sequence[Spec], *, cure: bool = True) -> Design:
        if site:
            return site.design(wanted, memory, cure=cure)
        design = Design(wanted, workers, cure=cure, memory=memory)
        design.settle()
        return design

    design, extra, used = designed(specs), None, list(specs)
    if step := given.project.load_step:
        # A connection that passes only at its own load keeps that.
        own, grouped = design.details, [rounded_up(spec, step) for spec in specs]
        heavier = designed(grouped, cure=False)
        taken = [new if after.ok else old for old, new, after in zip(specs, grouped, heavier.details, strict=True)]
        heavier = heavier if all(detail.ok for detail in heavier.details) else designed(taken)
        if all(after.ok for before, after in zip(own, heavier.details, strict=True) if before.ok):
            design, used = heavier, taken
        pairs = zip(specs, own, design.details, strict=True)
        extra = sum(spec.quantity * (after.bar_mass - before.bar_mass) for spec, before, after in pairs if before.ok)

    details, places, connections = design.details, design.places(), []
    names = {key: ledger.name(detail) for key, detail in {id(detail): detail for detail in details}.items()}
    for i, (spec, detail) in enumerate(zip(specs, details, strict=True)):
        load, node = spec.load if isinstance(spec, BsfSpec) and used[i] != spec else None, None
        if i in places and detail.ok:
            lead, box, frame = places[i]
            node = AtNode(specs[lead].id, names[id(details[lead])] or "", box, frame)
        connections.append(
            Connection(spec.id, spec.quantity, detail, names[id(detail)], design.placements.get(i), load, node)
        )
    project, marks = given.project, {key: str(number) for key, number in ledger.marks.items()}
    structure = site.structure() if site else None
    base = site.base(merge=options.merge) if site else None
    told = tuple(dict.fromkeys([*given.warnings, *(site.warnings if site else [])]))
    job = Job(
        project.name, project.revision, project.units, made, VERSION, tuple(connections), marks, extra, told, structure
    )
    return job, base, list(told)


def check(given: Input, options: Options) -> Outcome:
    job, _, warnings = _designed(given, Ledger(), options)
    return Outcome(job, tuple(warnings))


def build(given: Input, out: Path, options: Options, inputs: Collection[Path] = ()) -> Outcome:
    """`inputs` are files that were read, and so may not be replaced."""
    from bsfgeom.pipeline.folder import Folder, sha256

    wanted, schema = outputs.chosen(options.only), str(options.schema or "IFC4").upper()
    if schema not in outputs.SCHEMAS:
        raise InputError(f"schema: '{options.schema}' is not known. Use one of {', '.join(outputs.SCHEMAS)}.")
    if options.merge and not options.model:
        raise InputError("merge: there is no model to merge into. Give one with --model HOST.ifc.")
    with Folder(out).opened() as folder:
        ledger = folder.ledger
        job, host, warnings = _designed(given, ledger, options)
        if host and options.schema and host.schema != schema:
            raise InputError(
                f"{options.model}: it is {host.schema}, and the connections follow it. Leave the schema out."
            )
        if ledger.project not in ("", job.name):
            warnings.append(f"The project was called '{ledger.project}'. With its new name, all GlobalIds are new.")
        warnings += outputs.warnings(job, wanted)
        first, changes = not ledger.connections, ledger.record(job)
        tasks = outputs.tasks(job, wanted, schema, host)
        names = [name for task in tasks for name in task.names]
        folder.claim(names, [*inputs, *filter(None, [options.model])])
        options.workers.run("Writing", [partial(task.run, folder.new) for task in tasks], least=3)
        model = options.model and (sha256(options.model), options.merge)
        warnings += folder.publish(
            names, digest([VERSION, job.name, job.revision, job.units, model, ledger.connections, *job.input_warnings])
        )
    return Outcome(job, tuple(warnings), tuple(out / name for name in sorted(names)), None if first else changes)
