"""The keys under [project]. The annotations are read, so they are not postponed."""

from dataclasses import dataclass
from typing import Annotated, Literal

from bsfgeom.inputs.keys.groups import PROJECT
from bsfgeom.inputs.keys.key import Key
from bsfgeom.inputs.keys.key_types import choice, number, text
from bsfgeom.inputs.keys.notation import read_mandrels
from bsfgeom.inputs.keys.record import Record

USUAL_STRAND_GRID = 50


@dataclass(frozen=True)
class Project(Record):
    """What holds for a whole job."""

    name: Annotated[str, text("Name of the project; GlobalIds rest on it", PROJECT, 200)] = "Project"
    revision: Annotated[str, text("Revision, for title blocks", PROJECT, 12)] = "A"
    units: Annotated[
        Literal["metric", "imperial"],
        choice("Units on drawings and reports", PROJECT, "metric", "imperial"),
    ] = "metric"
    load_step: Annotated[
        float | None, number("Round loads up to multiples of this, for fewer types", PROJECT, "kN", 1, 1100, "50")
    ] = None
    standardise: Annotated[
        float, number("Extra bar steel, in per cent, to spend on making connections alike", PROJECT, "", 0, 100)
    ] = 10
    mandrels: Annotated[
        tuple[float, ...] | None,
        Key("The bender's mandrels", PROJECT, read_mandrels, "mm", example="32/48/64/125/200/320/450"),
    ] = None
    strand_grid: Annotated[float, number("The stressing bed's grid, across the beam", PROJECT, "mm", 25, 200)] = (
        USUAL_STRAND_GRID
    )
    drawn: Annotated[str | None, text("Drawn by, for title blocks", PROJECT, 20, "AB")] = None
    checked: Annotated[str | None, text("Checked by, for title blocks", PROJECT, 20, "CD")] = None
