"""From input to a designed job, and from that to a folder of outputs."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bsfgeom._version import VERSION
from bsfgeom.errors import InputError
from bsfgeom.inputs.specs import BsfSpec, Input, Spec
from bsfgeom.model.detail import Detail
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import Connection, Job, Placement
from bsfgeom.pipeline import outputs
from bsfgeom.pipeline.clock import now
from bsfgeom.pipeline.designing import design_all, rounded_up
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

    def design(wanted: Sequence[Spec]) -> list[tuple[Detail, Placement | None]]:
        return site.design(wanted) if site else [(detail, None) for detail in design_all(wanted, workers)]

    results, extra = design(specs), None
    used = list(specs)
    if step := given.project.load_step:
        # A connection that passes only at its own load keeps that.
        grouped, extra = [rounded_up(spec, step) for spec in specs], 0.0
        heavier = site.design(grouped) if site else [(d, None) for d in design_all(grouped, workers, cure=False)]
        used = [new if after.ok else old for old, new, (after, _) in zip(specs, grouped, heavier, strict=True)]
        final = (
            site.design(used)
            if site
            else [new if new[0].ok else old for old, new in zip(results, heavier, strict=True)]
        )
        for spec, (before, _), (after, _) in zip(specs, results, final, strict=True):
            extra += spec.quantity * (after.bar_mass - before.bar_mass) * (before.ok and after.ok)
        results = final

    names: dict[int, str | None] = {}
    connections = []
    for spec, taken, (detail, placement) in zip(specs, used, results, strict=True):
        if id(detail) not in names:
            names[id(detail)] = ledger.name(detail)
        load = spec.load if isinstance(spec, BsfSpec) and taken != spec else None
        connections.append(Connection(spec.id, spec.quantity, detail, names[id(detail)], placement, load))
    project, marks = given.project, {key: str(number) for key, number in ledger.marks.items()}
    base = site.base(merge=options.merge) if site else None
    told = tuple(dict.fromkeys([*given.warnings, *(site.warnings if site else [])]))
    job = Job(project.name, project.revision, project.units, made, VERSION, tuple(connections), marks, extra, told)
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
