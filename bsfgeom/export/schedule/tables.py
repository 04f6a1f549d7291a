"""The schedule and the order as a workbook, and the schedule as CSV. Both are always metric."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from typing import Any

from bsfgeom.export.bending import dimensions
from bsfgeom.export.display import Display
from bsfgeom.export.paper.canvas import Page
from bsfgeom.export.paper.typeset import as_pngs
from bsfgeom.export.schedule.sheets import LEGEND, remarks, uses
from bsfgeom.export.schedule.sketch import WIDTH, height_of, sketch
from bsfgeom.model.job import Connection, Job, ScheduleRow, steel_by_diameter
from bsfgeom.model.text import inert

_LETTERS = ("A", "B", "C", "D", "r", "r1", "r2", "r3")
HEADINGS = (
    "mark",
    "used_as",
    "count",
    "diameter",
    "grade",
    "cut_length",
    "mass",
    "total_mass",
    "shape_code",
    *_LETTERS,
    "mandrels",
    "remarks",
)
_TITLES = (
    "Mark",
    "Used as",
    "Count",
    "Diameter, mm",
    "Grade",
    "Cut length, mm",
    "Mass of one, kg",
    "Mass of all, kg",
    "Shape code",
    *_LETTERS,
    "Mandrels, mm",
    "Remarks",
)


def _cells(entry: ScheduleRow) -> list[object]:
    shape, sizes = entry.shape, dimensions(entry.shape)
    return [
        int(entry.mark),
        uses(entry),
        entry.count,
        shape.diameter,
        entry.grade,
        round(shape.cut_length),
        round(shape.mass, 3),
        round(entry.mass, 2),
        shape.code,
        *(float(Display().length(sizes[k], 1 if k[0] == "r" else 0)) if k in sizes else "" for k in _LETTERS),
        " ".join(f"{m:g}" for m in shape.mandrels),
        remarks(shape),
    ]


def _result(connection: Connection) -> str:
    if not connection.type:
        return f"Fails, and is left out. {connection.detail.reason}"
    terms = "; ".join(f"{condition.name} {condition.value}" for condition in connection.detail.conditions)
    return f"passes, on these conditions: {terms}" if terms else "passes"


def as_csv(job: Job) -> bytes:
    """A row for each mark. What holds for the whole project is repeated on each, so that the file stays a table."""
    text = io.StringIO()
    shared = [inert(words) for words in (job.name, job.revision, job.left_out)]
    rows = (
        [
            f"{cell:g}" if isinstance(cell, float) and cell.is_integer() and cell < 1e6 else cell
            for cell in _cells(entry)
        ]
        + shared
        for entry in job.schedule
    )
    csv.writer(text).writerows([(*HEADINGS, "project", "revision", "note"), *rows])
    return text.getvalue().encode("utf-8-sig")


def as_workbook(job: Job) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": job.name, "created": job.made.replace(tzinfo=None)})
        plain = book.add_format({"valign": "vcenter", "text_wrap": True, "bottom": 1, "bottom_color": "#BBBBBB"})
        bold = book.add_format({"bold": True, "bg_color": "#DDE5EE", "text_wrap": True, "valign": "top"})

        def table(name: str, titles: Sequence[str], widths: Sequence[float], rows: Sequence[Sequence[object]]) -> Any:
            sheet = book.add_worksheet(name)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
            sheet.repeat_rows(0)
            sheet.freeze_panes(1, 0)
            for j, width in enumerate(widths):
                sheet.set_column(j, j, width)
            for i, cells in enumerate([titles, *rows]):
                for j, cell in enumerate(cells):
                    (sheet.write_string if isinstance(cell, str) else sheet.write_number)(
                        i, j, cell, plain if i else bold
                    )
            return sheet

        widths = (6, 22, 7, 10, 8, 10, 10, 10, 7, *[6] * len(_LETTERS), 20, 18, 82)
        bars = table("Bars", (*_TITLES, "Sketch"), widths, [[*_cells(entry), ""] for entry in job.schedule])
        pages = [Page("", sketch(e.shape, Display()), size=(WIDTH, height_of(e.shape))) for e in job.schedule]
        for i, (page, picture) in enumerate(zip(pages, as_pngs(pages, job.made), strict=True), 1):
            bars.set_row(i, page.size[1] * 72 / 25.4 + 4)
            options = {"image_data": io.BytesIO(picture), "x_offset": 2, "y_offset": 2, "object_position": 1}
            bars.insert_image(
                i, len(_TITLES), "sketch.png", options | {"description": f"Sketch of mark {job.schedule[i - 1].mark}"}
            )
        order = [(name, count, round(mass, 2), round(count * mass, 1)) for name, count, mass in job.order]
        table("Order", ("Article", "Count", "Mass of one, kg", "Mass of all, kg"), (48, 10, 16, 16), order)
        steel = [(d, round(long / 1000, 2), round(mass, 2)) for d, long, mass in steel_by_diameter(job.schedule)]
        table("Steel", ("Diameter, mm", "Length, m", "Mass, kg"), (14, 14, 14), steel)
        listed = [
            (
                c.id,
                c.type or "",
                c.detail.unit,
                c.quantity,
                _result(c),
            )
            for c in job.connections
        ]
        table("Connections", ("Id", "Type", "Unit", "Quantity", "Result"), (30, 8, 24, 10, 90), listed)
        about = [("Revision", job.revision), ("Date", job.made.strftime("%Y-%m-%d")), ("Bars", LEGEND)]
        about += [("Masses", "Those of knives and VS boxes are the makers'; the rest are the model's.")]
        table("About", ("Project", job.name), (14, 110), about + [("Note", job.left_out)] * bool(job.failed))
    return data.getvalue()
