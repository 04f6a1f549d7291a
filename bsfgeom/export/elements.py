"""Element sheets: which type goes at which end of each beam, and at which level and face of each column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from bsfgeom.export.display import Display
from bsfgeom.export.paper.canvas import LARGE, NORMAL, Canvas, Page, Text
from bsfgeom.export.paper.frame import ROOM, Column, heading_row, row, title_blocks
from bsfgeom.model.job import Connection, Job
from bsfgeom.model.text import natural_order

ROW = 5.2
KEY = 44.0  # the height that is left for the key on each sheet
_NOTE = (
    "A connection's beam half goes into the beam, and its other half into the support. A level is that of the beam's "
    "top. Take lengths and levels that are not given here from the element's own drawing."
)
_NODES = "In a node, the bars C1, C2 and C3 are those of the type at box A, whose sheet shows all the boxes."
_FACES = {1: (1, 0), 2: (0, 1), 3: (-1, 0), 4: (0, -1)}  # the way that each face of a column looks, seen from above
_END_ORDER = ("start", "", "end")  # an end that the input does not name comes between the two
_HEADING_ROOM = 16  # the height that a table's title and headings need


@dataclass(frozen=True)
class _Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]


def element_pages(job: Job) -> list[Page]:
    """Return the pages with the table of beams and then that of columns. Each page has the key at its foot."""
    display = Display(job.units == "imperial")
    beams = _without_empty_columns(_beam_table(job, display))
    columns = _without_empty_columns(_column_table(job, display))

    left, foot, _, top = ROOM
    pages: list[Page] = []
    level = foot  # there is no page yet, and so no room
    for table in (beams, columns):
        for index, cells in enumerate(table.rows):
            starts_table = index == 0
            row_foot = level - ROW
            if starts_table:
                row_foot -= _HEADING_ROOM
            starts_page = row_foot < foot + KEY
            if starts_page:
                pages.append(_page_with_key(job, has_columns=bool(columns.rows)))
                level = top

            canvas = pages[-1].canvas
            if starts_page or starts_table:
                canvas.write(Text(left + 2, level - 6.5, table.title, LARGE))
                level = heading_row(canvas, table.columns, left, level - 9, 6)
            level = row(canvas, table.columns, left, level, ROW, cells, NORMAL)

    quantity = sum(connection_type.quantity for connection_type in job.types)
    title_blocks(pages, job, f"Which type goes where. {display.lengths_in}", "All", str(quantity))
    return pages


def _page_with_key(job: Job, *, has_columns: bool) -> Page:
    """Return a new page with the notes at its foot and, if the job has columns, a sketch that numbers their faces."""
    canvas = Canvas()
    left, foot, right, _ = ROOM
    if has_columns:
        x = left + 30
        y = foot + KEY / 2 - 2
        canvas.rectangle("CONCRETE", (x - 8, y - 8, x + 8, y + 8))
        for face, (dx, dy) in _FACES.items():
            canvas.write(Text(x + 17 * dx, y + 11.5 * dy - 1.2, f"Face {face}", NORMAL, "centre"))
        caption = "A column from above."
        if job.picture:
            caption += " Face 1 looks most nearly along the model's x."
        notes = f"{caption} {_NODES} {_NOTE}"
        notes_left = left + 62
    else:
        notes = _NOTE
        notes_left = left + 2
    canvas.fitted(notes, (notes_left, foot, right - 120, foot + KEY - 4), NORMAL)
    return Page("Elements", canvas)


def _beam_table(job: Job, display: Display) -> _Table:
    """Return a row for each named beam, with the connections at its start and at its end."""
    mm = display.unit("mm")
    columns = [
        Column("Beam", 40),
        Column("Count", 14, "right"),
        Column(f"Web, {mm}", 28),
        Column(f"Length, {mm}", 28, "right"),
        Column(f"Level, {mm}", 24, "right"),
    ]
    for end in ("Start", "End"):
        columns += [
            Column(f"{end}: connection", 36),
            Column("Type", 14, "centre"),
            Column("Unit", 16),
            Column("On", 40),
            Column(f"Cut back, {mm}", 22, "right"),
        ]
    by_beam = _by_element(job.connections, lambda connection: connection.on.beam)
    rows = [_beam_row(name, connections, display) for name, connections in by_beam.items()]
    return _Table("Beams", columns, rows)


def _beam_row(name: str, connections: Iterable[Connection], display: Display) -> list[str]:
    ends = sorted(connections, key=lambda connection: _END_ORDER.index(connection.on.end))
    first = ends[0]
    settings = {setting.key: setting.value for setting in first.design.calculation.settings}
    web = "×".join(display.length(float(settings[key])) for key in ("beam_width", "beam_height") if key in settings)
    length = display.length(first.placement.beam_length) if first.placement else ""
    cells = [name, str(first.quantity), web, length, _level(first, display)]

    no_connection = ["", "", "", "", ""]
    if len(ends) > 1:
        return cells + _end_cells(first, display) + _end_cells(ends[1], display)
    if first.on.end == "end":
        return cells + no_connection + _end_cells(first, display)
    return cells + _end_cells(first, display) + no_connection


def _end_cells(connection: Connection, display: Display) -> list[str]:
    support = connection.on.support
    if support and connection.on.face:
        support += f", face {connection.on.face}"
    cut_back = display.length(connection.placement.cut_back) if connection.placement else ""
    return [connection.id, _type_name(connection), connection.design.unit, support, cut_back]


def _column_table(job: Job, display: Display) -> _Table:
    """Return a row for each level of each named column, with the connections on its four faces."""
    columns = [
        Column("Column", 40),
        Column("Count", 14, "right"),
        Column(f"Level, {display.unit('mm')}", 24, "right"),
        *(Column(f"Face {face}: type (box), connection", 70) for face in _FACES),
        Column("Links of", 32, "centre"),
    ]
    on_columns = [connection for connection in job.connections if connection.design.kind == "beam-column"]
    by_column = _by_element(on_columns, lambda connection: connection.on.support)
    rows = []
    for name, connections in by_column.items():
        rising = sorted(connections, key=lambda connection: connection.on.level or 0)
        for _, at_level in groupby(rising, key=lambda connection: connection.on.level):
            rows.append(_column_row(name, list(at_level), display))
    return _Table("Columns", columns, rows)


def _column_row(name: str, connections: Sequence[Connection], display: Display) -> list[str]:
    """Return the cells of one level of a column. A connection that names no face is put on face 1."""
    first = connections[0]
    cells = [name, str(first.quantity), _level(first, display)]
    for face in _FACES:
        on_face = [connection for connection in connections if (connection.on.face or 1) == face]
        cells.append("; ".join(_box_words(connection) for connection in on_face))
    cells.append(", ".join(_types_with_links(connections)))
    return cells


def _box_words(connection: Connection) -> str:
    if connection.node:
        return f"{_type_name(connection)} ({connection.node.box}), {connection.id}"
    return f"{_type_name(connection)}, {connection.id}"


def _types_with_links(connections: Iterable[Connection]) -> list[str]:
    """Return the types whose sheets show the column's links for these connections. In a node, that is the lead's."""
    names = []
    for connection in connections:
        if not connection.type:
            continue
        name = connection.node.lead_type if connection.node else connection.type
        if name and name not in names:
            names.append(name)
    return names


def _type_name(connection: Connection) -> str:
    return connection.type or "FAILS"


def _level(connection: Connection, display: Display) -> str:
    return "" if connection.on.level is None else display.length(connection.on.level)


def _by_element(connections: Iterable[Connection], name_of: Callable[[Connection], str]) -> dict[str, list[Connection]]:
    """Return the connections of each element, in the order of the names. Those that name none are left out."""
    found: defaultdict[str, list[Connection]] = defaultdict(list)
    for connection in connections:
        if name := name_of(connection):
            found[name].append(connection)
    return {name: found[name] for name in sorted(found, key=natural_order)}


def _without_empty_columns(table: _Table) -> _Table:
    """Return the table less the columns of which the input says nothing."""
    kept = []
    for index in range(len(table.columns)):
        if any(cells[index] for cells in table.rows):
            kept.append(index)
    columns = [table.columns[index] for index in kept]
    rows = [[cells[index] for index in kept] for cells in table.rows]
    return _Table(table.title, columns, rows)
