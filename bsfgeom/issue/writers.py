"""One function for each kind of output file. Each takes its paths last.

An exporter is imported only as its function runs, so that a process loads no library that it does not use.
"""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from bsfgeom.model.host import IfcBase
from bsfgeom.model.job import Job

if TYPE_CHECKING:
    from bsfgeom.export.paper.canvas import Page


def write_ifc(job: Job, schema: str, host: IfcBase | None, path: Path) -> None:
    from bsfgeom.export.ifc import model

    model.write_ifc(job, path, schema, host)


def write_centre_lines(job: Job, path: Path) -> None:
    from bsfgeom.export.centre_lines import centre_lines

    with path.open("w", encoding="ascii", newline="\n") as stream:
        stream.writelines(centre_lines(job))


def write_steps(job: Job, *paths: Path) -> None:
    from bsfgeom.export.groups import of_connection
    from bsfgeom.export.step import write_step

    for kind, path in zip(job.types, paths, strict=True):
        write_step(of_connection(kind.name, kind.design), path, job.made)


def _pages(job: Job, pages: list[Page], title: str, dxf: Path, pdf: Path) -> None:
    from bsfgeom.export.paper.dxf import as_dxf
    from bsfgeom.export.paper.typeset import as_pdf

    dxf.write_bytes(as_dxf(pages, job.made).encode("utf-8"))
    pdf.write_bytes(as_pdf(pages, f"{job.name}: {title}", job.made))


def write_drawings(job: Job, dxf: Path, pdf: Path) -> None:
    """Write the sheets of a job that has one type."""
    from bsfgeom.export.drawings import drawing_pages

    (kind,) = job.types
    _pages(job, drawing_pages(job, kind), kind.name, dxf, pdf)


def write_elements(job: Job, dxf: Path, pdf: Path) -> None:
    from bsfgeom.export.elements import element_pages

    _pages(job, element_pages(job), "elements", dxf, pdf)


def write_changes(job: Job, path: Path) -> None:
    from bsfgeom.export.report.changes import changes

    path.write_bytes(changes(job))


def write_schedule_sheets(job: Job, dxf: Path, pdf: Path) -> None:
    from bsfgeom.export.schedule.sheets import project_pages

    _pages(job, project_pages(job), "bar schedule", dxf, pdf)


def write_schedule_tables(job: Job, earlier: Path | None, workbook: Path, text: Path) -> None:
    from bsfgeom.export.schedule.tables import as_csv, as_workbook

    workbook.write_bytes(as_workbook(job, earlier))
    text.write_bytes(as_csv(job))


def write_bvbs(job: Job, path: Path) -> None:
    from bsfgeom.export.bvbs import bvbs

    path.write_bytes(bvbs(job))


def write_report(job: Job, earlier: Path | None, path: Path) -> None:
    from bsfgeom.export.report.content import report

    path.write_bytes(report(job, earlier))


def write_page(job: Job, files: Collection[str], path: Path) -> None:
    from bsfgeom.export.page.overview import overview

    path.write_bytes(overview(job, files).encode("utf-8"))


def write_result(job: Job, path: Path) -> None:
    from bsfgeom.export.result import result_text

    with path.open("w", encoding="ascii", newline="\n") as stream:
        stream.writelines(result_text(job))
