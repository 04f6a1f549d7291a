"""index.html: all connections of a build, with geometry stored once for each type."""

from __future__ import annotations

from collections.abc import Collection

from bsfgeom.export.display import Display
from bsfgeom.export.page.building import building
from bsfgeom.export.page.content import forces, geometry, status, verdict
from bsfgeom.export.page.document import HERE, document
from bsfgeom.model.job import Job
from bsfgeom.model.verdict import up_to_for_all


def overview(job: Job, files: Collection[str], *, bare: bool = False) -> str:
    """`files` are the others in the folder, to which the page links. A `bare` page has no heading and no list."""
    display, data, rows = Display(job.units == "imperial"), dict[str, object](), []
    numbers: dict[int, int] = {}
    for c in job.connections:
        design, number = c.design, numbers.setdefault(id(c.design), len(numbers))
        shape = f"geometry-{c.type or number}"
        if shape not in data:
            data[shape] = geometry(design, job.mark_of if c.type else None, display)
        if f"verdict-{number}" not in data:
            data[f"verdict-{number}"] = verdict(design, display)
        used = None if design.governing.yes_or_no else round(design.governing.utilisation, 2)
        rows.append([c.id, c.type or "", design.unit, c.quantity, used, design.ok, status(design, display), number])
    about = f"Revision {job.revision}, {job.made:%Y-%m-%d}"
    data["job"] = {
        "name": job.name,
        "about": about,
        "bare": bare,
        "types": len(job.types),
        "files": sorted(files),
        "rows": rows,
        "upTo": display.sentence(up_to_for_all(job.built)),
        "hasTerms": bool(job.requirements or job.departures),
        "departures": [display.departure(departure) for departure in job.departures],
        "warnings": [*(f"Not designed: {line}" for line in job.not_designed), *job.input_warnings],
    }
    data["forces-data"] = forces(job.built, display)
    if job.picture:
        data["building-data"] = building(
            job.picture, [c.placement.frame if c.placement else None for c in job.connections]
        )
    return document(f"{job.name}: connections", HERE / "overview", data)
