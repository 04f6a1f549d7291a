"""The validated input of each kind of connection, in mm and kN. The annotations are read, so they are not postponed."""

from collections.abc import Hashable, Iterator
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Annotated, ClassVar, Literal

from bsfgeom import catalog
from bsfgeom.inputs.keys.key import Key, choice, flag, number, text, whole
from bsfgeom.inputs.keys.notation import (
    BarSet,
    StrandSet,
    cylinder_strength,
    read_bars,
    read_concrete,
    read_diameter,
    read_mandrels,
    read_radii,
    read_steel_grade,
    read_strands,
)
from bsfgeom.inputs.keys.record import Record, keys_of
from bsfgeom.model.section import Section

MOST_QUANTITY = 10_000
DesignKey = tuple[Hashable, ...]
PAIRED = "paired units, side by side in one beam end, are not supported. Use one larger unit, or ask the maker"
_SKEW = "skew beams are not supported: a beam has to meet its support square. Ask the maker"
_ROUND = "round columns are not supported: a box needs a flat face. Give a rectangular column, or ask the maker"
# What people ask for, and we do not do. As keys or headings, these are refused by name.
UNSUPPORTED = {
    **dict.fromkeys(("paired", "paired_units", "unit_count", "number_of_units", "unit_spacing"), PAIRED),
    **dict.fromkeys(("skew", "skew_angle", "angle", "beam_angle"), _SKEW),
    **dict.fromkeys(("column_diameter", "column_radius", "column_shape", "round_column"), _ROUND),
}
LOAD, SECTION, MATERIAL, BARS, PINS = "Load", "Geometry", "Materials", "Members' own bars", "Pins"
GENERAL, FACTORS, MODEL = "Connection", "Partial factors", "Place in a model"
PRESTRESS, ELEMENTS = "Prestress", "Beams and columns"


def _size(help: str, example: str = "") -> Key:
    return number(help, SECTION, "mm", 50, 5000, example)


def _bars(help: str, group: str, example: str, *, least: int = 1, mixed: bool = True) -> Key:
    def read(value: object) -> BarSet:
        bars = read_bars(value)
        if not mixed and len(set(bars.diameters)) > 1:
            raise ValueError(f'these bars have one diameter. Write it like "{example}"')
        if len(bars.diameters) < least:
            raise ValueError(f'give at least {least} bars, one for each corner, like "{example}"')
        return bars

    return Key(help, group, read, example=example)


def _concrete(help: str, example: str = "C35/45") -> Key:
    return Key(help, MATERIAL, read_concrete, example=example)


@dataclass(frozen=True)
class Project(Record):
    name: Annotated[str, text("Name of the project; GlobalIds rest on it", "Project", 200)] = "Project"
    revision: Annotated[str, text("Revision, for title blocks", "Project", 12)] = "A"
    units: Annotated[
        Literal["metric", "imperial"],
        choice("Units on drawings and reports", "Project", "metric", "imperial"),
    ] = "metric"
    load_step: Annotated[
        float | None, number("Round loads up to multiples of this, for fewer types", "Project", "kN", 1, 1100, "50")
    ] = None
    standardise: Annotated[
        float, number("Extra bar steel, in per cent, to spend on making connections alike", "Project", "", 0, 100)
    ] = 10
    mandrels: Annotated[
        tuple[float, ...] | None,
        Key("The bender's mandrels", "Project", read_mandrels, "mm", (), "32/48/64/125/200/320/450"),
    ] = None
    drawn: Annotated[str | None, text("Drawn by, for title blocks", "Project", 20, "AB")] = None
    checked: Annotated[str | None, text("Checked by, for title blocks", "Project", 20, "CD")] = None


@dataclass(frozen=True)
class Spec(Record):
    """What every kind has. `kind` picks the class, and is no field."""

    kind: ClassVar[str]
    title: ClassVar[str]

    _: KW_ONLY
    id: Annotated[str, text("Your name for the connection", GENERAL, 120, "B1-A")]
    quantity: Annotated[int, whole("How many are made", GENERAL, 1, MOST_QUANTITY)] = 1
    concrete: Annotated[str, _concrete("Strength class")] = "C35/45"
    cover: Annotated[float, number("Nominal cover", MATERIAL, "mm", 10, 100)] = 30
    cover_allowance: Annotated[float, number("Part of the cover that is for deviation", MATERIAL, "mm", 0, 25)] = 10
    aggregate: Annotated[float, number("Largest aggregate", MATERIAL, "mm", 4, 63)] = 16
    steel_grade: Annotated[str, Key("Grade of the bars", MATERIAL, read_steel_grade)] = "B500C"
    bond: Annotated[str, choice("Bond; auto follows Figure 8.2", MATERIAL, "auto", "good", "poor")] = "auto"
    annex: Annotated[str, choice("Sets the four factors below, and nothing else", FACTORS, "NO", "CEN")] = "NO"
    gamma_c: Annotated[float | None, number("Factor on concrete", FACTORS, "", 1, 2, "1.5")] = None
    gamma_s: Annotated[float | None, number("Factor on bars", FACTORS, "", 1, 1.5, "1.15")] = None
    alpha_cc: Annotated[float | None, number("Long-term factor, compression", FACTORS, "", 0.8, 1, "0.85")] = None
    alpha_ct: Annotated[float | None, number("Long-term factor, tension", FACTORS, "", 0.5, 1, "0.85")] = None
    bender: tuple[float, ...] = ()  # no key: the project's mandrels are put here

    def design_key(self) -> DesignKey:
        """Equal for connections that need to be designed only once."""
        return (
            self.kind,
            *((k, v) for k, v in vars(self).items() if k in self.given and k not in OCCURRENCE_KEYS),
        )


@dataclass(frozen=True)
class BsfSpec(Spec):
    _: KW_ONLY
    load: Annotated[float, number("Vertical design load (ULS)", LOAD, "kN", 1, 100_000, "700")]
    combination: Annotated[str | None, text("The combination that gives this load", LOAD, 120, "ULS1")] = None
    beam_width: Annotated[float, _size("Width of the beam", "550")]
    beam_height: Annotated[float, _size("Height of the beam", "800")]
    ledges: Annotated[
        str, choice("Ledges, seen from the support into the span", SECTION, "none", "left", "right", "both")
    ] = "none"
    ledge_width: Annotated[float | None, _size("Width of one ledge", "150")] = None
    ledge_height: Annotated[float | None, _size("Height of a ledge", "250")] = None
    span: Annotated[
        float | None, number("Uniformly loaded span, between the points of support", LOAD, "mm", 1000, 60_000, "6000")
    ] = None
    joint_tension: Annotated[float, number("Tension, for a separate tie", LOAD, "kN", 0, 100_000)] = 0
    joint_torsion: Annotated[float, number("Torsion, for a separate restraint", LOAD, "kNm", 0, 100_000)] = 0
    joint_side_shear: Annotated[float, number("Sideways shear, for a restraint", LOAD, "kN", 0, 100_000)] = 0
    unit: Annotated[
        str,
        choice(
            "BSF unit; auto takes the smallest",
            GENERAL,
            "auto",
            *catalog.units(),
            hints=catalog.legacy_hints() | {f"2{x}{name}": PAIRED for name in catalog.units() for x in ("x", "")},
        ),
    ] = "auto"
    gap: Annotated[float, number("Joint gap", SECTION, "mm", 0, 500)] = 20
    unit_depth: Annotated[float | None, number("Beam top to knife top", SECTION, "mm", 20, 5000, "125")] = None
    end_cover: Annotated[float, number("Cover at the grouted joint face", MATERIAL, "mm", 5, 100)] = 20
    main_bars: Annotated[BarSet | None, _bars("Bottom bars of the beam", BARS, "6x25", least=2)] = None
    top_bars: Annotated[BarSet | None, _bars("Top bars of the beam", BARS, "2x16", least=2)] = None
    strands: Annotated[
        StrandSet | None,
        Key("Strands: count x diameter @ height above the soffit", PRESTRESS, read_strands, example="10x12.7@55"),
    ] = None
    strand_stress: Annotated[float, number("Stress just after release, MPa", PRESTRESS, "", 500, 1600)] = 1395
    strand_final_stress: Annotated[float, number("Stress after all losses, MPa", PRESTRESS, "", 300, 1500)] = 1000
    strand_proof_stress: Annotated[float, number("0.1 % proof stress, MPa", PRESTRESS, "", 1200, 1950)] = 1600
    release_strength: Annotated[
        float, number("Concrete's cylinder strength at release, MPa", PRESTRESS, "", 12, 90)
    ] = 25
    release: Annotated[str, choice("Release of the strands", PRESTRESS, "sudden", "gradual")] = "sudden"
    link_diameter: Annotated[int | None, Key("Diameter of the beam's links", PINS, read_diameter, "mm", (), "12")] = (
        None
    )
    bend_check: Annotated[str, choice("Large bends: strut drops Eq. 8.1", PINS, "both", "strut")] = "both"
    p1: Annotated[BarSet | None, _bars("Links along the box", PINS, "11x12", mixed=False)] = None
    p2: Annotated[BarSet | None, _bars("Links beyond the box", PINS, "6x12", mixed=False)] = None
    p3: Annotated[BarSet | None, _bars("Front saddles", PINS, "3x25")] = None
    p4: Annotated[BarSet | None, _bars("Rear saddles", PINS, "2x16+1x12")] = None
    p5: Annotated[BarSet | None, _bars("Horizontal U-bars", PINS, "2x12", mixed=False)] = None
    p3_radius: Annotated[
        tuple[float, ...] | None,
        Key(
            "Inner radius of P3's large bend: one, or one for each bar",
            PINS,
            read_radii,
            "mm",
            (),
            "225/330/225",
        ),
    ] = None
    other_load: float = 0  # no key: at the other end of its beam, where that is greater and there is a span
    beam_mark: Annotated[str | None, text("Mark of the beam; its two ends share it", ELEMENTS, 120, "B1")] = None
    beam_guid: Annotated[str | None, text("GlobalId of the beam", MODEL, 120)] = None
    beam_end: Annotated[str | None, choice("Which end of the beam", MODEL, "start", "end")] = None
    support_guid: Annotated[str | None, text("GlobalId of the support", MODEL, 120)] = None
    cut_back: Annotated[float, number("Taken off the modelled beam, to leave the gap", MODEL, "mm", 0, 5000)] = 0
    beam_top_level: Annotated[float | None, number("Level of the beam's top", ELEMENTS, "mm", -1e8, 1e8, "3200")] = None

    @property
    def section(self) -> Section:
        left, right = ((self.ledge_width or 0) * (self.ledges in (side, "both")) for side in ("left", "right"))
        ledge = self.ledge_height or 0 if left or right else 0
        return Section(self.beam_width, self.beam_height, left, right, ledge, self.strands.rows if self.strands else ())

    def conflicts(self) -> Iterator[tuple[str, str]]:
        sizes = {"ledge_width": self.ledge_width, "ledge_height": self.ledge_height}
        if self.ledges != "none":
            yield from ((key, "is missing, and ledges need it. Give it in mm.") for key, v in sizes.items() if not v)
            if self.ledge_height and self.ledge_height >= self.beam_height:
                yield "ledge_height", "is as high as the beam. Give a lower ledge, or a wider beam_width and no ledges."
        elif "ledges" not in self.given and any(sizes.values()):
            yield "ledges", "is missing, though a ledge's size is given. Give left, right, both or none."
        for row in self.section.strands:
            if not self.cover + row.diameter / 2 < row.height < self.beam_height - self.cover - row.diameter / 2:
                yield "strands", f"a height of {row.height:g} mm is not inside the cover. Measure it from the soffit."
        if self.strand_final_stress > self.strand_stress:
            yield (
                "strand_final_stress",
                f"is above strand_stress ({self.strand_stress:g}). Give the stress after losses.",
            )
        if (
            self.strands
            and self.release_strength > cylinder_strength(self.concrete)
            and "release_strength" in self.given
        ):
            yield (
                "release_strength",
                f"is above the strength of {self.concrete}. Give the cylinder strength at release.",
            )
        if (radii := len(self.p3_radius or ())) > 1 and not self.p3:
            yield "p3_radius", f'a radius for each bar needs the bars too. Give one radius, or p3 = "{radii}x25".'
        elif self.p3 and radii > 1 and radii != len(self.p3.diameters):
            yield "p3_radius", f"p3 has {len(self.p3.diameters)} bars. Give one radius, or one for each bar."


@dataclass(frozen=True)
class BeamColumn(BsfSpec):
    kind = "beam-column"
    title = "Beam to column"

    column_width: Annotated[float | None, _size("Column face that the beam meets", "550")] = None
    column_depth: Annotated[float | None, _size("Depth of the column", "450")] = None
    column_offset: Annotated[float, number("Column's centre along +y", SECTION, "mm", -2500, 2500)] = 0
    column_concrete: Annotated[str | None, _concrete("Strength class of the column")] = None
    column_bars: Annotated[BarSet | None, _bars("Bars of the column", BARS, "4x25", least=4)] = None
    edition: Annotated[str, choice("Edition of the column box", GENERAL, "2020", "2014")] = "2020"
    column_mark: Annotated[str | None, text("Mark of the column; its boxes share it", ELEMENTS, 120, "C1")] = None
    column_face: Annotated[int | None, whole("Face of the column, anticlockwise from above", ELEMENTS, 1, 4, "1")] = (
        None
    )


@dataclass(frozen=True)
class BeamBeam(BsfSpec):
    kind = "beam-beam"
    title = "Beam to beam"

    _: KW_ONLY
    support_width: Annotated[float, _size("Width of the supporting beam", "800")]
    support_height: Annotated[float, _size("Height of the supporting beam", "1000")]
    support_face: Annotated[str, choice("Where the box sits in the supporting beam", SECTION, "side", "end")] = "side"
    cantilever_length: Annotated[
        float | None, number("With a box in its end: how far the support stands out", SECTION, "mm", 300, 10_000, "900")
    ] = None
    support_rise: Annotated[float, number("Support's top above the beam's top", SECTION, "mm", -2500, 2500)] = 0
    support_concrete: Annotated[str | None, _concrete("Strength class of the supporting beam")] = None
    support_top_bars: Annotated[BarSet | None, _bars("Top bars of the supporting beam", BARS, "4x16", least=2)] = None
    torsion_lock: Annotated[bool, flag("The beams are locked against torsion", GENERAL)] = True
    lock_height: Annotated[float | None, _size("Lever arm of the torsion lock", "600")] = None

    def conflicts(self) -> Iterator[tuple[str, str]]:
        yield from super().conflicts()
        if self.support_face == "end" and self.lock_height:
            yield "lock_height", "has no use where the box sits in the support's end, which is not twisted. Remove it."
        if self.support_face == "side" and self.cantilever_length:
            yield "cantilever_length", 'is for a box in the support\'s end. Remove it, or set support_face to "end".'


@dataclass(frozen=True)
class WallJoint(Spec):
    kind = "wall-joint"
    title = "Wall joint"

    _: KW_ONLY
    wall_thickness: Annotated[float, _size("Thickness of the walls", "150")]
    joint_length: Annotated[float, number("Length of the joint", SECTION, "mm", 100, 30_000, "2800")]
    grout: Annotated[str, _concrete("Strength class of the grout", "C30/37")]
    box: Annotated[str, choice("VS box; auto takes the fewest", GENERAL, "auto", *catalog.boxes())] = "auto"
    boxes: Annotated[int | None, whole("Boxes in each wall", PINS, 1, 500, "9")] = None
    mortar: Annotated[str, choice("Kind of joint mortar", MATERIAL, "flowable", "thixotropic")] = "flowable"
    tension: Annotated[float, number("Total tension (ULS)", LOAD, "kN", 0, 100_000, "10")] = 0
    shear_parallel: Annotated[float, number("Total shear along the joint", LOAD, "kN", 0, 100_000, "50")] = 0
    shear_perpendicular: Annotated[float, number("Total shear across the walls", LOAD, "kN", 0, 100_000, "22.4")] = 0


KINDS: dict[str, type[Spec]] = {spec.kind: spec for spec in (BeamColumn, BeamBeam, WallJoint)}
KIND = choice("Kind of connection", GENERAL, *KINDS)
DEFAULT_KIND = BeamColumn.kind
# The forces that a knife does not take, in words. They become requirements.
JOINT_FORCES = {"joint_tension": "tension", "joint_torsion": "torsion", "joint_side_shear": "sideways shear"}
# These belong to one connection alone, and have no effect on its steel.
OCCURRENCE_KEYS = frozenset({"id", "quantity", "beam_guid", "beam_end", "support_guid", "beam_top_level"})
OCCURRENCE_KEYS |= {"beam_mark", "column_mark", "column_face", "cut_back", "combination", *JOINT_FORCES}


@cache
def all_keys() -> dict[str, Key]:
    """Of every kind of connection."""
    return {"kind": KIND} | {name: key for spec in KINDS.values() for name, key in keys_of(spec).items()}


@dataclass(frozen=True)
class Input:
    project: Project
    connections: tuple[Spec, ...]
    warnings: tuple[str, ...] = ()
    joined: frozenset[str] = frozenset()  # the ids of the rows whose load is from a table of reactions

    @property
    def for_the_bender(self) -> list[Spec]:
        """The connections, with the project's mandrels."""
        own = {"bender": self.project.mandrels}
        return [spec.changed(own) if self.project.mandrels else spec for spec in self.connections]
