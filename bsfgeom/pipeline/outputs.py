"""Which files a build writes, and the piece of work that makes each. Exporters load only when they run."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bsfgeom.errors import InputError
from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import Job
from bsfgeom.pipeline.ledger import digest

if TYPE_CHECKING:
    from bsfgeom.export.paper.canvas import Page

OUTPUTS = ("ifc", "step", "schedule", "bvbs", "drawings", "report", "html")
REUSED = REPORT, WORKBOOK = "report.pdf", "schedule.xlsx"  # a rebuild takes parts from them
MANY_SOLIDS = 20
SCHEMAS = ("IFC4", "IFC2X3", "IFC4X3")


def chosen(only: str | Iterable[str] | None) -> list[str]:
    names = OUTPUTS if only is None else only.split(",") if isinstance(only, str) else only
    wanted = [str(name).strip().lower() for name in names if str(name).strip()]
    if unknown := [name for name in wanted if name not in OUTPUTS]:
        raise InputError(f"only: '{unknown[0]}' is not an output. Choose from {','.join(OUTPUTS)}.")
    return wanted


@dataclass(frozen=True)
class Task:
    names: tuple[str, ...]
    write: Callable[..., None]  # takes a path for each name

    def run(self, folder: Path) -> None:
        paths = [folder / name for name in self.names]
        paths[0].parent.mkdir(exist_ok=True)
        self.write(*paths)


def _ifc(job: Job, schema: str, host: IfcBase | None, path: Path) -> None:
    from bsfgeom.export.ifc.model import write_ifc

    write_ifc(job, path, schema, host)


def _centre_lines(job: Job, path: Path) -> None:
    from bsfgeom.export.centre_lines import centre_lines

    with path.open("w", encoding="ascii", newline="\n") as stream:
        stream.writelines(centre_lines(job))


def _steps(job: Job, *paths: Path) -> None:
    from bsfgeom.export.groups import of_connection
    from bsfgeom.export.step import write_step

    for kind, path in zip(job.types, paths, strict=True):
        write_step(of_connection(kind.name, kind.design), path, job.made)


def _pages(job: Job, pages: list[Page], title: str, dxf: Path, pdf: Path) -> None:
    from bsfgeom.export.paper.dxf import as_dxf
    from bsfgeom.export.paper.typeset import as_pdf

    dxf.write_bytes(as_dxf(pages, job.made).encode("utf-8"))
    pdf.write_bytes(as_pdf(pages, f"{job.name}: {title}", job.made))


def _drawings(job: Job, dxf: Path, pdf: Path) -> None:
    from bsfgeom.export.drawings import drawing_pages

    _pages(job, drawing_pages(job, job.types[0]), job.types[0].name, dxf, pdf)


def _elements(job: Job, dxf: Path, pdf: Path) -> None:
    from bsfgeom.export.elements import element_pages

    _pages(job, element_pages(job), "elements", dxf, pdf)


def _changes(job: Job, path: Path) -> None:
    from bsfgeom.export.report.changes import changes

    path.write_bytes(changes(job))


def _schedule_sheets(job: Job, dxf: Path, pdf: Path) -> None:
    from bsfgeom.export.schedule.sheets import project_pages

    _pages(job, project_pages(job), "bar schedule", dxf, pdf)


def _schedule_tables(job: Job, earlier: Path | None, workbook: Path, text: Path) -> None:
    from bsfgeom.export.schedule.tables import as_csv, as_workbook

    workbook.write_bytes(as_workbook(job, earlier))
    text.write_bytes(as_csv(job))


def _bvbs(job: Job, path: Path) -> None:
    from bsfgeom.export.bvbs import bvbs

    path.write_bytes(bvbs(job))


def _report(job: Job, earlier: Path | None, path: Path) -> None:
    from bsfgeom.export.report.content import report

    path.write_bytes(report(job, earlier))


def _page(job: Job, files: Collection[str], path: Path) -> None:
    from bsfgeom.export.page.overview import overview

    path.write_bytes(overview(job, files).encode("utf-8"))


def _result(job: Job, path: Path) -> None:
    from bsfgeom.export.result import result_text

    with path.open("w", encoding="ascii", newline="\n") as stream:
        stream.writelines(result_text(job))


def warnings(job: Job, wanted: Collection[str]) -> list[str]:
    """What the `wanted` outputs cannot show."""
    texts = [text for text in (job.name, job.revision, *(c.id for c in job.connections)) if not text.isascii()]
    if not texts or not {"drawings", "report", "schedule"} & set(wanted):
        return []
    from bsfgeom.export.paper import fonts

    if not (lacking := [text for text in texts if fonts.missing(text)]):
        return []
    letters = fonts.missing("".join(lacking))[:8]
    named = ", ".join(f"{letter} (U+{ord(letter):04X})" for letter in letters)
    return [
        f"The font of the PDFs, {fonts.FAMILY}, has no glyph for {named}, as in '{lacking[0]}'. Each such letter is "
        "taken from another font on this machine, or else is shown as a box. Install a font that has it, or rename."
    ]


def sources(job: Job, sheets: Mapping[str, object]) -> dict[str, str]:
    """For each file of one type, a digest of what it is made from. `sheets` is what each type's drawings say."""
    found: dict[str, str] = {}
    for kind in job.types:
        steel = [job.version, kind.design.fingerprint, [job.mark_of(bar) for bar in kind.design.bars]]
        drawn = digest([steel, sheets[kind.name], [vars(revision) for revision in job.revisions[kind.name]]])
        found |= {f"drawings/{kind.name}.{ending}": drawn for ending in ("dxf", "pdf")}
        found[f"solids/{kind.name}.step"] = digest(steel)
    return found


def tasks(
    job: Job,
    wanted: Collection[str],
    schema: str,
    host: IfcBase | None,
    valid: Collection[str],
    earlier: Mapping[str, Path],
) -> list[Task]:
    """The longest first. One task writes all the solids, so that one process alone loads the CAD kernel.

    The `valid` files are there already. `earlier` has those of `REUSED` that are as we left them.
    """
    solids = {name: t for t in job.types if (name := f"solids/{t.name}.step") not in valid}
    drawings = {(f"drawings/{t.name}.dxf", f"drawings/{t.name}.pdf"): t for t in job.types}
    changed = job.changes and (
        job.changes.types or job.changes.marks or job.changes.connections or job.changes.since != job.revision
    )
    found = {
        "step": [
            Task(
                tuple(solids),
                partial(_steps, replace(job, connections=tuple(t.connections[0] for t in solids.values()))),
            )
        ],
        "report": [Task((REPORT,), partial(_report, job, earlier.get(REPORT)))],
        "ifc": [
            Task(("model.ifc",), partial(_ifc, job, schema, host)),
            Task(("bars.json",), partial(_centre_lines, job)),
        ],
        "schedule": [
            Task(("schedule.dxf", "schedule.pdf"), partial(_schedule_sheets, job)),
            Task((WORKBOOK, "schedule.csv"), partial(_schedule_tables, job, earlier.get(WORKBOOK))),
        ],
        "drawings": [
            *(
                Task(names, partial(_drawings, replace(job, connections=t.connections)))
                for names, t in drawings.items()
                if not set(names) <= set(valid)
            ),
            *[Task(("elements.dxf", "elements.pdf"), partial(_elements, job))] * job.has_elements,
        ],
        "bvbs": [Task(("bars.abs",), partial(_bvbs, job))],
    }
    listed = [task for name in found if name in wanted for task in found[name] if task.names]
    if changed and {"drawings", "schedule", "report"} & set(wanted):
        listed.append(Task(("changes.pdf",), partial(_changes, job)))
    listed.append(Task(("result.json",), partial(_result, job)))
    if "html" in wanted:
        files = [*valid, *(name for task in listed for name in task.names)]
        listed.insert(2, Task(("index.html",), partial(_page, job, files)))
    return listed


def in_stages(listed: Sequence[Task], workers: int) -> dict[str, Sequence[Task]]:
    """In a large job on two cores, the process with the CAD kernel ends before the report starts, to save memory.

    The other core meanwhile has about as much to do. With more cores, some would stand idle.
    """
    if len(listed[0].names) < MANY_SOLIDS or workers > 2:
        return {"Writing": listed}
    later = [task for task in listed if task.names[0].startswith(("report", "drawings", "elements"))]
    return {"Writing the models": [task for task in listed if task not in later], "Writing the sheets": later}
