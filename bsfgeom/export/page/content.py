"""What the viewer and the result panel show of one connection, as plain data."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from bsfgeom.export.bending import dimensions
from bsfgeom.export.display import Display
from bsfgeom.export.palette import CONCRETE, bar_colour
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Body, Tube
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import Connection
from bsfgeom.model.piece_forces import force_tables
from bsfgeom.model.space import Array, Frame
from bsfgeom.model.verdict import up_to
from bsfgeom.solids.mesh import mesh_of


def _tenths(points: Array) -> list[int]:
    return list(np.rint(points * 10).astype(int).ravel().tolist())


def _axes(frame: Frame) -> list[float]:
    return [round(v, 4) + 0 for v in (*frame.x, *frame.y, *frame.z, *frame.origin)]


def _shape(body: Body) -> dict[str, object]:
    """Points are in tenths of a mm. The viewer makes a bar's mesh itself, from the centre line."""
    if isinstance(body, Tube):
        return {"line": _tenths(body.line.polyline(0.3)), "diameter": body.diameter}
    mesh = mesh_of(body)
    return {"points": _tenths(mesh.points), "triangles": mesh.triangles.ravel().tolist()}


def geometry(design: ConnectionDesign, mark_of: Callable[[Bar], str] | None, display: Display) -> dict[str, object]:
    """All that is the same for the connections of one type."""
    articles = {article.mark: article.name for article in design.articles + design.share.guest_articles}
    items = [{"kind": "concrete", "colour": CONCRETE, **_shape(member.body)} for member in design.stubs]
    items += [
        {
            "kind": "part",
            "colour": p.colour,
            "mark": p.mark,
            "slide": p.retracts,
            "sheet": p.sheet,
            "about": [p.name, articles[p.mark]],
            **_shape(p.body),
        }
        for p in design.drawn_parts
    ]
    bars = []
    for bar in design.bars + design.own_bars:
        about = [f"{bar.name}, {bar.count} Ø{bar.diameter:g}", "The member's own: not scheduled"]
        if bar.mark:
            length, mass = display.quantity(round(bar.shape.cut_length), "mm"), display.quantity(bar.shape.mass, "kg")
            sizes = ", ".join(f"{k} {display.length(v, 1)}" for k, v in dimensions(bar.shape).items())
            number = mark_of(bar) if mark_of else ""
            about[1:] = [f"{length}, {mass} each", f"Shape {bar.shape.code}: {sizes}"]
            if number:
                about.append(f"Schedule mark {number}")
            bars.append(
                [
                    bar.mark,
                    bar.name,
                    f"{bar.count} Ø{bar.diameter:g}",
                    length,
                    display.quantity(bar.count * bar.shape.mass, "kg"),
                    bar_colour(bar),
                ]
            )
        kind = "link" if bar.sprung else "bar"
        frames = [_axes(frame) for frame in bar.frames]
        items.append(
            {
                "kind": kind,
                "colour": bar_colour(bar),
                "mark": bar.mark,
                "about": about,
                "frames": frames,
                **_shape(Tube(bar.line, bar.diameter)),
            }
        )
    return {
        "items": items,
        "clashes": [[round(v, 1) for v in clash.point] for clash in design.clashes],
        "bars": bars if design.ok else [],
        "steel": display.quantity(design.bar_mass, "kg"),
        "parts": [[a.mark, a.name, str(a.count)] for a in design.articles if design.ok],
    }


def forces(connections: Sequence[Connection], display: Display) -> dict[str, object]:
    """Return the pieces' tables of forces. A row gives its force by number, since many rows have the same."""
    numbers: dict[tuple[str, ...], int] = {}
    tables = []
    for table in force_tables(connections):
        rows = []
        for row in table.rows:
            cells = (row.force.name, display.step(row.force.value), display.sentence(row.force.text))
            rows.append([numbers.setdefault(cells, len(numbers)), row.connections])
        tables.append({"title": table.title, "rows": rows})
    return {"forces": list(numbers), "tables": tables}


def status(design: ConnectionDesign, display: Display) -> dict[str, str]:
    """Return the verdict in few words, for a list: a badge, and the span up to which it holds."""
    if not design.ok:
        return {"words": "Fails", "limit": ""}
    words = f"OK, {design.terms_count} cond." if design.terms_count else "OK"
    limit = f"up to a span of {display.step(design.greatest_span)}" if design.greatest_span else ""
    return {"words": words, "limit": limit}


def verdict(design: ConnectionDesign, display: Display) -> dict[str, object]:
    """All that depends on the load."""
    calculation, governing = design.calculation, design.governing
    checks = [
        [
            c.name,
            *(
                ("", "", None)
                if c.yes_or_no
                else (display.step(c.demand), display.step(c.capacity), round(c.utilisation, 2))
            ),
            c.ok,
            c.source,
            c.topic,
        ]
        for c in sorted(calculation.checks, key=lambda c: (c.ok, c.topic != "strength", -c.utilisation))
    ]
    return {
        "ok": design.ok,
        "title": design.title,
        "unit": design.unit,
        "reason": display.sentence(design.reason),
        "governing": governing.name,
        "utilisation": None if governing.yes_or_no else round(governing.utilisation, 2),
        "upTo": display.sentence(up_to(design.greatest_span)),
        "requirements": [display.condition(requirement) for requirement in design.requirements],
        "departures": [display.condition(departure) for departure in design.departures],
        "checks": checks,
        "warnings": [display.sentence(str(warning)) for warning in calculation.warnings],
        "notChecked": [display.sentence(line) for line in calculation.not_checked],
    }
