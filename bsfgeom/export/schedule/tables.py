"""The schedule and the order as a workbook, and the schedule as CSV. Both are always metric."""

from __future__ import annotations

import csv
import io
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from bsfgeom.export.bending import dimensions
from bsfgeom.export.bvbs import for_the_bender
from bsfgeom.export.display import Display
from bsfgeom.export.paper.typeset import PPI
from bsfgeom.export.schedule.pictures import pictures
from bsfgeom.export.schedule.sheets import BORROWED, LEGEND, remarks_of, uses
from bsfgeom.export.schedule.sketch import height_of
from bsfgeom.model.calculation import Condition
from bsfgeom.model.job import Connection, Job, ScheduleRow, steel_by_diameter
from bsfgeom.model.piece_forces import force_tables
from bsfgeom.model.text import inert, some
from bsfgeom.model.verdict import up_to, with_figures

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


_A3, _A4 = 8, 9
_NARROW = 16  # columns up to this wide are centred
MOST_USES = 60  # a row can be only so high


def _printed(text: str) -> str:
    """For a page's heading, which holds 255 characters in all and takes & for a code."""
    return text[:80].replace("&", "&&")


def _height(cells: Sequence[object], widths: Sequence[float]) -> float:
    """In points. Not every program fits a row to its wrapped text."""
    texts = ((str(cell), int(width)) for cell, width in zip(cells, widths, strict=True))
    lines = max((len(textwrap.wrap(text, width)) for text, width in texts if len(text) > width), default=1)
    return min(15 * max(lines, 1) + 3, 409)


def _cells(entry: ScheduleRow, remarks: Mapping[str, str], most_uses: int | None = None) -> list[object]:
    shape, sizes = entry.shape, dimensions(entry.shape)
    return [
        int(entry.mark),
        uses(entry, most_uses),
        entry.count,
        shape.diameter,
        entry.grade,
        round(shape.cut_length),
        round(shape.mass, 3),
        round(entry.mass, 2),
        shape.code,
        *(float(Display().length(sizes[k], 1 if k[0] == "r" else 0)) if k in sizes else "" for k in _LETTERS),
        " ".join(f"{m:g}" for m in shape.mandrels),
        remarks[entry.mark],
    ]


def _result(connection: Connection) -> str:
    if not connection.type:
        return f"Fails, and is left out. {connection.design.reason}"
    passes = f"passes{up_to(connection.design.greatest_span)}"
    requirements = with_figures(connection.design.requirements)
    return f"{passes}, on these requirements: {requirements}" if requirements else passes


def _forces(job: Job) -> list[tuple[object, ...]]:
    """Return the pieces' tables of forces, one under the other."""
    return [
        (table.title, row.where, row.force.name, *_figure(row.force), row.force.text)
        for table in force_tables(job.built)
        for row in table.rows
    ]


def _departures(job: Job) -> list[tuple[object, ...]]:
    """Return a row for each departure, with an empty cell for the checker."""
    rows: list[tuple[object, ...]] = []
    for departure in job.departures:
        governing = departure.governing
        concerned = some(departure.connections, MOST_USES)
        rows.append((governing.name, *_figure(governing), departure.at, governing.text, concerned, ""))
    return rows


def _figure(condition: Condition) -> tuple[float, str]:
    value, unit = condition.value.shown
    return round(value, 2), Display().unit(unit)


def as_csv(job: Job) -> bytes:
    """A row for each mark. What holds for the whole project is repeated on each, so that the file stays a table."""
    text, remarks = io.StringIO(), remarks_of(job)
    shared = [
        inert(words) for words in (job.name, job.revision, f"{job.left_out} {BORROWED} {for_the_bender(job)}".strip())
    ]
    rows = (
        [
            f"{cell:g}" if isinstance(cell, float) and cell.is_integer() and cell < 1e6 else cell
            for cell in _cells(entry, remarks)
        ]
        + shared
        for entry in job.schedule
    )
    csv.writer(text).writerows([(*HEADINGS, "project", "revision", "note"), *rows])
    return text.getvalue().encode("utf-8-sig")


def as_workbook(job: Job, earlier: Path | None = None) -> bytes:
    """`earlier` is a workbook that we wrote, and that has not been edited."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": job.name, "created": job.made.replace(tzinfo=None)})
        ruled = {"valign": "vcenter", "text_wrap": True, "border": 1, "border_color": "#BBBBBB"}
        plain, centred = book.add_format(ruled), book.add_format(ruled | {"align": "center"})
        bold = book.add_format(ruled | {"bold": True, "bg_color": "#DDE5EE", "align": "center"})

        def table(
            name: str,
            titles: Sequence[str],
            widths: Sequence[float],
            rows: Sequence[Sequence[object]],
            footer: str = "",
        ) -> Any:
            sheet = book.add_worksheet(name)
            sheet.set_landscape()
            sheet.set_paper(_A3 if sum(widths) > 180 else _A4)
            sheet.fit_to_pages(1, 0)
            sheet.set_margins(0.4, 0.4, 0.7, 0.8)
            sheet.set_header(f"&L{_printed(job.name)}&C{name}&RRevision {_printed(job.revision)}, {job.made:%Y-%m-%d}")
            sheet.set_footer(f"&L&9{footer}&RPage &P of &N" if footer else "&RPage &P of &N")
            sheet.repeat_rows(0)
            sheet.freeze_panes(1, 0)
            for j, width in enumerate(widths):
                sheet.set_column(j, j, width)
            for i, cells in enumerate([titles, *rows]):
                sheet.set_row(i, _height(cells, widths))
                for j, cell in enumerate(cells):
                    write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                    write(i, j, cell, bold if not i else plain if widths[j] > _NARROW else centred)
            return sheet

        widths = (6, 19, 7, 10, 9, 8, 8, 9, 7, *[6] * len(_LETTERS), 11, 11, 82)
        remarks = remarks_of(job)
        listed_bars = [[*_cells(entry, remarks, MOST_USES), ""] for entry in job.schedule]
        bars = table(
            "Bars", (*_TITLES, "Sketch"), widths, listed_bars, f"{BORROWED}\nThere are {len(listed_bars)} marks."
        )
        shapes = [entry.shape for entry in job.schedule]
        for i, (shape, picture) in enumerate(zip(shapes, pictures(shapes, job.made, earlier), strict=True), 1):
            bars.set_row(i, max(height_of(shape) * 72 / 25.4 + 6, _height(listed_bars[i - 1], widths)))
            options = {"image_data": io.BytesIO(picture), "x_offset": 2, "y_offset": 2, "object_position": 1}
            options |= {"x_scale": 96 / PPI, "y_scale": 96 / PPI}  # a picture is laid at 96 pixels to the inch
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
                c.design.unit,
                c.quantity,
                _result(c),
                *((c.placement.cut_back, c.placement.beam_length) if c.placement else ("", "") if job.picture else ()),
                with_figures(c.design.departures),
            )
            for c in job.connections
        ]
        cut = ("Cut back, mm", "Beam's length, mm") if job.picture else ()
        table(
            "Connections",
            ("Id", "Type", "Unit", "Quantity", "Result", *cut, "Departures"),
            (30, 8, 24, 10, 70, *[11] * len(cut), 45),
            listed,
        )
        titles = ("Piece", "Connections", "Force", "Figure", "Unit", "In words")
        forces = _forces(job)
        table("Forces", titles, (26, 26, 24, 10, 7, 85), forces).autofilter(0, 0, len(forces), len(titles) - 1)
        table(
            "Departures",
            ("Departure", "Governing figure", "Unit", "At", "In words", "Connections", "Accepted by"),
            (22, 11, 7, 17, 55, 48, 18),
            _departures(job),
        )
        about = [
            ("Revision", job.revision),
            ("Date", job.made.strftime("%Y-%m-%d")),
            ("Bars", LEGEND),
            ("BVBS", for_the_bender(job)),
        ]
        about += [
            (
                "Masses",
                "Those of knives and boxes are the makers'. The rest, and 2014's column boxes, are the model's.",
            )
        ]
        if job.failed:
            about.append(("Note", job.left_out))
        table("About", ("Project", job.name), (14, 110), about)
    return data.getvalue()
