"""Which files a build writes, and the piece of work that makes each."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from bsfgeom.errors import InputError
from bsfgeom.issue import writers
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import ConnectionType, Job

OUTPUTS = ("ifc", "step", "schedule", "bvbs", "drawings", "report", "html")
ON_PAPER = frozenset({"drawings", "schedule", "report"})
REPORT = "report.pdf"
WORKBOOK = "schedule.xlsx"
REUSED = (REPORT, WORKBOOK)  # a rebuild takes parts from them
MANY_SOLIDS = 20
CONNECTIONS_PER_NEW_TYPE = 200  # sending so many to a worker takes about as long as one type's part of the report
SCHEMAS = ("IFC4", "IFC2X3", "IFC4X3")


@dataclass(frozen=True)
class Task:
    """The work that makes some files."""

    output: str  # which of `OUTPUTS` they belong to; empty for the other files of the whole job
    names: tuple[str, ...]
    write: Callable[..., None]  # takes a path for each name

    def run(self, folder: Path) -> None:
        paths = [folder / name for name in self.names]
        paths[0].parent.mkdir(exist_ok=True)
        self.write(*paths)


@dataclass(frozen=True)
class Stage:
    """Tasks that run at the same time."""

    name: str
    for_workers: Sequence[Task]
    for_this_process: Sequence[Task]


def chosen(only: str | Iterable[str] | None) -> list[str]:
    """Return the outputs that the option `only` names, as a list or with commas. Without it, all are wanted."""
    if only is None:
        return list(OUTPUTS)
    names = only.split(",") if isinstance(only, str) else only
    wanted = [str(name).strip().lower() for name in names if str(name).strip()]
    if unknown := [name for name in wanted if name not in OUTPUTS]:
        raise InputError(f"only: '{unknown[0]}' is not an output. Choose from {','.join(OUTPUTS)}.")
    return wanted


def chosen_schema(typed: str | None) -> str:
    schema = str(typed or "IFC4").upper()
    if schema not in SCHEMAS:
        raise InputError(f"schema: '{typed}' is not known. Use one of {', '.join(SCHEMAS)}.")
    return schema


def solids_file(kind: ConnectionType) -> str:
    return f"solids/{kind.name}.step"


def drawing_files(kind: ConnectionType) -> tuple[str, str]:
    return f"drawings/{kind.name}.dxf", f"drawings/{kind.name}.pdf"


def warnings(job: Job, wanted: Collection[str]) -> list[str]:
    """Return a warning where the `wanted` outputs cannot show a letter of the user's text."""
    texts = [job.name, job.revision, *(connection.id for connection in job.connections)]
    if all(text.isascii() for text in texts) or ON_PAPER.isdisjoint(wanted):
        return []
    from bsfgeom.export.paper import fonts  # it is slow to import

    lacking = [text for text in texts if not text.isascii() and fonts.missing(text)]
    if not lacking:
        return []
    letters = fonts.missing("".join(lacking))[:8]
    named = ", ".join(f"{letter} (U+{ord(letter):04X})" for letter in letters)
    return [
        f"The font of the PDFs, {fonts.FAMILY}, has no glyph for {named}, as in '{lacking[0]}'. Each such letter is "
        "taken from another font on this machine, or else is shown as a box. Install a font that has it, or rename."
    ]


def tasks(
    job: Job,
    wanted: Collection[str],
    schema: str,
    host: IfcBase | None,
    valid: Collection[str],
    earlier: Mapping[str, Path],
) -> list[Task]:
    """Return the work of a build.

    The `valid` files are there already. `earlier` has those of `REUSED` that are as we left them.
    """
    listed = []
    if "step" in wanted:
        listed += _solids(job, valid)
    if "report" in wanted:
        listed.append(Task("report", (REPORT,), partial(writers.write_report, job, earlier.get(REPORT))))
    if "ifc" in wanted:
        listed.append(Task("ifc", ("model.ifc",), partial(writers.write_ifc, job, schema, host)))
        listed.append(Task("ifc", ("bars.json",), partial(writers.write_centre_lines, job)))
    if "schedule" in wanted:
        listed.append(Task("schedule", ("schedule.dxf", "schedule.pdf"), partial(writers.write_schedule_sheets, job)))
        tables = partial(writers.write_schedule_tables, job, earlier.get(WORKBOOK))
        listed.append(Task("schedule", (WORKBOOK, "schedule.csv"), tables))
    if "drawings" in wanted:
        listed += _drawings(job, valid)
    if "bvbs" in wanted:
        listed.append(Task("bvbs", ("bars.abs",), partial(writers.write_bvbs, job)))
    if _has_changes(job) and not ON_PAPER.isdisjoint(wanted):
        listed.append(Task("", ("changes.pdf",), partial(writers.write_changes, job)))
    listed.append(Task("", ("result.json",), partial(writers.write_result, job)))
    if "html" in wanted:
        linked = [*valid, *(name for task in listed for name in task.names)]
        listed.append(Task("html", ("index.html",), partial(writers.write_page, job, linked)))
    return listed


def _solids(job: Job, valid: Collection[str]) -> list[Task]:
    """One task writes all the solids, so that one process alone loads the CAD kernel."""
    kinds = [kind for kind in job.types if solids_file(kind) not in valid]
    if not kinds:
        return []
    one_of_each = replace(job, connections=tuple(kind.connections[0] for kind in kinds))
    return [Task("step", tuple(solids_file(kind) for kind in kinds), partial(writers.write_steps, one_of_each))]


def _drawings(job: Job, valid: Collection[str]) -> list[Task]:
    listed = []
    for kind in job.types:
        names = drawing_files(kind)
        if not all(name in valid for name in names):
            listed.append(
                Task("drawings", names, partial(writers.write_drawings, replace(job, connections=kind.connections)))
            )
    if job.has_elements:
        listed.append(Task("", ("elements.dxf", "elements.pdf"), partial(writers.write_elements, job)))
    return listed


def _has_changes(job: Job) -> bool:
    """Say whether this is a rebuild in which anything has changed, if only the revision."""
    changes = job.changes
    if changes is None:
        return False
    return bool(changes.types or changes.marks or changes.connections) or changes.since != job.revision


def in_stages(listed: Sequence[Task], workers: int, connections: int) -> list[Stage]:
    """Share the tasks out between this process and the workers.

    Sending a large job to a worker takes seconds. So this process writes the files of the whole job, and the workers
    those of single types. The report takes longest, and goes to a worker where that saves time.
    """
    solids = [task for task in listed if task.output == "step"]
    drawings = [task for task in listed if task.output == "drawings"]
    report = [task for task in listed if task.output == "report"]
    others = [task for task in listed if task.output not in ("step", "drawings", "report")]
    if workers <= 2 and solids and len(solids[0].names) >= MANY_SOLIDS:
        # To save memory, the CAD kernel's process ends before the report starts. With more cores, some would be idle.
        return [Stage("Writing the models", solids, others), Stage("Writing the sheets", drawings, report)]
    if connections > CONNECTIONS_PER_NEW_TYPE * len(drawings):
        return [Stage("Writing", [*solids, *drawings], [*report, *others])]
    return [Stage("Writing", [*solids, *report, *drawings], others)]
