"""Write the outputs that are wanted and out of date, and put them into the output folder."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

from bsfgeom.engine.workers import Workers
from bsfgeom.identity import digest
from bsfgeom.issue import outputs
from bsfgeom.issue.folder import Folder, sha256
from bsfgeom.issue.ledger import Ledger
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import Job

FEWEST_FOR_WORKERS = 3  # fewer tasks than this are not worth starting processes for


@dataclass(frozen=True)
class Order:
    """What a build is asked to write."""

    wanted: Collection[str]  # of `outputs.OUTPUTS`
    schema: str
    host: IfcBase | None
    models: Sequence[Path]
    merge: bool
    inputs: Collection[Path]  # the other files that were read


@dataclass(frozen=True)
class Written:
    files: tuple[Path, ...]
    warnings: list[str]


def write_outputs(job: Job, ledger: Ledger, order: Order, folder: Folder, workers: Workers) -> Written:
    """Write the job's files and its `ledger`. The drawings and the solids of a type that has not changed are kept."""
    sources = _sources(job, ledger)
    earlier = {name: folder.path / name for name in outputs.REUSED if folder.is_as_written(name)}
    tasks = outputs.tasks(job, order.wanted, order.schema, order.host, folder.still_valid(sources), earlier)
    names = [name for task in tasks for name in task.names]
    folder.claim(names, [*order.inputs, *order.models])
    for stage in outputs.in_stages(tasks, workers.count, len(job.connections)):
        sent = [partial(task.run, folder.exchange.new) for task in stage.for_workers]
        kept = [partial(task.run, folder.exchange.new) for task in stage.for_this_process]
        workers.run(stage.name, sent, least=FEWEST_FOR_WORKERS, meanwhile=kept)
        workers.stop()  # which frees the CAD kernel's memory before the next stage
    warnings = folder.publish(names, ledger, _whole_state(job, ledger, order), sources)
    return Written(tuple(folder.path / name for name in sorted(names)), warnings)


def _sources(job: Job, ledger: Ledger) -> dict[str, str]:
    """Return, for each file of one type, a digest of all that it is made from."""
    found = {}
    for kind in job.types:
        steel = [job.version, kind.key, [job.mark_of(bar) for bar in kind.design.bars]]
        revisions = [asdict(revision) for revision in job.revisions[kind.name]]
        for name in outputs.drawing_files(kind):
            found[name] = digest([steel, ledger.sheets[kind.name], revisions])
        found[outputs.solids_file(kind)] = digest(steel)
    return found


def _whole_state(job: Job, ledger: Ledger, order: Order) -> str:
    """Return a digest of all that the files of the whole job are made from."""
    title_block = [job.version, job.name, job.revision, job.units, job.drawn, job.checked]
    model = [*(sha256(path) for path in order.models), order.merge] if order.models else None
    names = [(asdict(connection.on), connection.combination) for connection in job.connections]
    return digest([*title_block, model, ledger.connections, names, *job.input_warnings])
