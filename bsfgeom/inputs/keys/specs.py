"""The validated input of each kind of connection, in mm and kN. The annotations are read, so they are not postponed."""

from collections.abc import Hashable, Iterator
from dataclasses import KW_ONLY, dataclass, fields
from functools import cache
from typing import Annotated, ClassVar

from bsfgeom import catalog
from bsfgeom.inputs.keys.annexes import ANNEXES, USUAL_ANNEX
from bsfgeom.inputs.keys.column_notation import ColumnBars, read_column_bars
from bsfgeom.inputs.keys.diagram_notation import read_shear_diagram
from bsfgeom.inputs.keys.groups import BARS, ELEMENTS, FACTORS, GENERAL, LOAD, MATERIAL, MODEL, PINS, PRESTRESS, SECTION
from bsfgeom.inputs.keys.key import Key
from bsfgeom.inputs.keys.key_types import bar_set, choice, flag, number, size, strength_class, text, whole
from bsfgeom.inputs.keys.notation import (
    BarSet,
    StrandSet,
    cylinder_strength,
    read_beam_bars,
    read_diameter,
    read_radii,
    read_steel_grade,
    read_strands,
)
from bsfgeom.inputs.keys.project import USUAL_STRAND_GRID, Project
from bsfgeom.inputs.keys.record import Record, keys_of
from bsfgeom.inputs.keys.unsupported import PAIRED
from bsfgeom.model.section import Section, SteelRow
from bsfgeom.model.shear_diagram import ShearDiagram

MOST_QUANTITY = 10_000
ROUNDED_SHEAR = 0.5  # kN by which a diagram may start above the load, since it may have been rounded
DesignKey = tuple[Hashable, ...]  # what a row's design rests on


def _unit_hints() -> dict[str, str]:
    """Return the remedy for each name of a unit that people type and cannot have: an old one, or a pair."""
    hints = dict(catalog.legacy_hints())
    for name in catalog.units():
        hints[f"2x{name}"] = PAIRED
        hints[f"2{name}"] = PAIRED
    return hints


@dataclass(frozen=True)
class Spec(Record):
    """The keys that every kind of connection has. The key `kind` picks the class, and is no field."""

    kind: ClassVar[str]
    title: ClassVar[str]

    _: KW_ONLY
    id: Annotated[str, text("Your name for the connection", GENERAL, 120, "B1-A")]
    quantity: Annotated[int, whole("How many are made", GENERAL, 1, MOST_QUANTITY)] = 1
    concrete: Annotated[str, strength_class("Strength class")] = "C35/45"
    cover: Annotated[float, number("Nominal cover", MATERIAL, "mm", 10, 100)] = 30
    cover_allowance: Annotated[float, number("Part of the cover that is for deviation", MATERIAL, "mm", 0, 25)] = 10
    aggregate: Annotated[float, number("Largest aggregate", MATERIAL, "mm", 4, 63)] = 16
    steel_grade: Annotated[str, Key("Grade of the bars", MATERIAL, read_steel_grade)] = "B500C"
    bond: Annotated[str, choice("Bond; auto follows Figure 8.2", MATERIAL, "auto", "good", "poor")] = "auto"
    annex: Annotated[str, choice("Sets the four factors below, and the least links", FACTORS, *ANNEXES)] = USUAL_ANNEX
    gamma_c: Annotated[float | None, number("Factor on concrete", FACTORS, "", 1, 2, "1.5")] = None
    gamma_s: Annotated[float | None, number("Factor on bars", FACTORS, "", 1, 1.5, "1.15")] = None
    alpha_cc: Annotated[float | None, number("Long-term factor, compression", FACTORS, "", 0.8, 1, "0.85")] = None
    alpha_ct: Annotated[float | None, number("Long-term factor, tension", FACTORS, "", 0.5, 1, "0.85")] = None
    bender: tuple[float, ...] = ()  # no key: the project's mandrels are put here

    @property
    def factors(self) -> dict[str, float]:
        """The four partial factors, as they are given or else as the annex has them."""
        return {name: getattr(self, name) or value for name, value in ANNEXES[self.annex].items()}

    def resolved(self) -> dict[str, object]:
        """Return the values that bear on the steel and are not the defaults, in the order of the fields.

        It is the same whether a default is typed or left out, and stays the same when a later release adds a key.
        """
        factors = self.factors
        values = {}
        for field in fields(self):
            if field.name in OCCURRENCE_KEYS or field.name in ("given", "annex"):
                continue
            value = factors.get(field.name, getattr(self, field.name))
            usual: object
            if field.name.endswith("_concrete"):
                usual = self.concrete  # a support's class is the beam's, unless it is given
            else:
                usual = ANNEXES[USUAL_ANNEX].get(field.name, field.default)
            if value not in (None, usual):
                values[field.name] = value
        return values

    def design_key(self) -> DesignKey:
        """Return a key that is equal for connections whose calculations read the same, down to what was typed.

        It holds the kind, and then each given key that bears on the steel with its value, in the order of the fields.
        """
        bearing = self.given - OCCURRENCE_KEYS
        values = [(name, value) for name, value in vars(self).items() if name in bearing]
        return (self.kind, *values)


@dataclass(frozen=True)
class BsfSpec(Spec):
    """The keys of a beam end with a BSF unit, whatever supports it."""

    _: KW_ONLY
    load: Annotated[float, number("Vertical design load (ULS)", LOAD, "kN", 1, 100_000, "700")]
    combination: Annotated[str | None, text("The combination that gives this load", LOAD, 120, "ULS1")] = None
    beam_width: Annotated[float, size("Width of the beam", "550")]
    beam_height: Annotated[float, size("Height of the beam", "800")]
    ledges: Annotated[
        str, choice("Ledges, seen from the support into the span", SECTION, "none", "left", "right", "both")
    ] = "none"
    ledge_width: Annotated[float | None, size("Width of one ledge", "150")] = None
    ledge_height: Annotated[float | None, size("Height of a ledge", "250")] = None
    ledge_restraint: Annotated[str, choice("What holds an L-beam against rolling", SECTION, "floor", "ends")] = "floor"
    span: Annotated[
        float | None, number("Uniformly loaded span, between the points of support", LOAD, "mm", 1000, 60_000, "6000")
    ] = None
    shear_diagram: Annotated[
        ShearDiagram | None,
        Key("Shear from this end's support, as mm:kN pairs", LOAD, read_shear_diagram, example="0:700 / 6000:-700"),
    ] = None
    midspan: Annotated[
        str, choice("Whether the bottom steel is checked at the greatest moment", LOAD, "checked", "by others")
    ] = "checked"
    joint_tension: Annotated[float, number("Tension, for a separate tie", LOAD, "kN", 0, 100_000)] = 0
    joint_torsion: Annotated[float, number("Torsion, for a separate restraint", LOAD, "kNm", 0, 100_000)] = 0
    joint_side_shear: Annotated[float, number("Sideways shear, for a restraint", LOAD, "kN", 0, 100_000)] = 0
    unit: Annotated[
        str, choice("BSF unit; auto takes the smallest", GENERAL, "auto", *catalog.units(), hints=_unit_hints())
    ] = "auto"
    gap: Annotated[float, number("Joint gap", SECTION, "mm", 0, 500)] = 20
    unit_depth: Annotated[float | None, number("Beam top to knife top", SECTION, "mm", 20, 5000, "125")] = None
    end_cover: Annotated[float, number("Cover at the grouted joint face", MATERIAL, "mm", 5, 100)] = 20
    main_bars: Annotated[
        BarSet | None, bar_set("Bottom bars of the beam", BARS, "6x25", least=2, reader=read_beam_bars)
    ] = None
    top_bars: Annotated[
        BarSet | None, bar_set("Top bars of the beam", BARS, "2x16", least=2, reader=read_beam_bars)
    ] = None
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
    link_diameter: Annotated[
        int | None, Key("Diameter of the beam's links", PINS, read_diameter, "mm", example="12")
    ] = None
    bend_check: Annotated[str, choice("Large bends: strut drops Eq. 8.1", PINS, "both", "strut")] = "both"
    p1: Annotated[BarSet | None, bar_set("Links along the box", PINS, "11x12", mixed=False)] = None
    p2: Annotated[BarSet | None, bar_set("Links beyond the box", PINS, "6x12", mixed=False)] = None
    p3: Annotated[BarSet | None, bar_set("Front saddles", PINS, "3x25")] = None
    p4: Annotated[BarSet | None, bar_set("Rear saddles", PINS, "2x16+1x12")] = None
    p5: Annotated[BarSet | None, bar_set("Horizontal U-bars", PINS, "2x12", mixed=False)] = None
    p3_radius: Annotated[
        tuple[float, ...] | None,
        Key("Inner radius of P3's large bend: one, or one for each bar", PINS, read_radii, "mm", example="225/330/225"),
    ] = None
    other_load: float = 0  # no key: the load at the beam's other end, where that is greater and there is a span
    other_end_has_diagram: bool = False  # no key: the beam's other end is checked for this shear diagram too
    strand_grid: float = USUAL_STRAND_GRID  # no key: the project's is put here
    beam_mark: Annotated[str | None, text("Mark of the beam; its two ends share it", ELEMENTS, 120, "B1")] = None
    beam_guid: Annotated[str | None, text("GlobalId of the beam", MODEL, 120)] = None
    beam_end: Annotated[str | None, choice("Which end of the beam", MODEL, "start", "end")] = None
    support_guid: Annotated[str | None, text("GlobalId of the support", MODEL, 120)] = None
    cut_back: Annotated[float, number("Taken off the modelled beam, to leave the gap", MODEL, "mm", 0, 5000)] = 0
    beam_top_level: Annotated[float | None, number("Level of the beam's top", ELEMENTS, "mm", -1e8, 1e8, "3200")] = None

    @property
    def section(self) -> Section:
        """The cross-section of the beam, with its ledges and strands."""
        left = self._ledge_width_on("left")
        right = self._ledge_width_on("right")
        ledge_height: float = 0
        if self.ledge_height and (left or right):
            ledge_height = self.ledge_height
        strands = self.strands.rows if self.strands else ()
        return Section(self.beam_width, self.beam_height, left, right, ledge_height, strands)

    @property
    def steel_rows(self) -> dict[str, tuple[SteelRow, ...]]:
        """The rows of the beam's own steel whose heights are given, by key."""
        sets = {"main_bars": self.main_bars, "top_bars": self.top_bars, "strands": self.strands}
        return {key: steel.rows for key, steel in sets.items() if steel and steel.rows}

    @property
    def loaded_span(self) -> float | None:
        """The span that the moment is worked out for, where it is known. A diagram outranks the key `span`."""
        return self.shear_diagram.span if self.shear_diagram else self.span

    @property
    def shortest_span(self) -> float | None:
        """The span that the bars have to find room in. An analysis may have a longer one, from centre to centre."""
        return min(filter(None, (self.span, self.loaded_span)), default=None)

    def _ledge_width_on(self, side: str) -> float:
        if not self.ledge_width:
            return 0
        return self.ledge_width if self.ledges in (side, "both") else 0.0

    def conflicts(self) -> Iterator[tuple[str, str]]:
        yield from self._diagram_conflicts()
        yield from self._ledge_conflicts()
        yield from self._level_conflicts()
        yield from self._prestress_conflicts()
        yield from self._radius_conflicts()

    def _diagram_conflicts(self) -> Iterator[tuple[str, str]]:
        if self.shear_diagram and self.shear_diagram.reaction > self.load + ROUNDED_SHEAR:
            words = f"starts at {self.shear_diagram.reaction:g} kN, which is more than the load of {self.load:g} kN."
            yield "shear_diagram", f"{words} Give that as the load, or the diagram that goes with this load."

    def _ledge_conflicts(self) -> Iterator[tuple[str, str]]:
        if self.ledges == "none":
            if "ledges" not in self.given and (self.ledge_width or self.ledge_height):
                yield "ledges", "is missing, though a ledge's size is given. Give left, right, both or none."
            return
        missing = "is missing, and ledges need it. Give it in mm."
        if not self.ledge_width:
            yield "ledge_width", missing
        if not self.ledge_height:
            yield "ledge_height", missing
        elif self.ledge_height >= self.beam_height:
            yield "ledge_height", "is as high as the beam. Give a lower ledge, or a wider beam_width and no ledges."

    def _level_conflicts(self) -> Iterator[tuple[str, str]]:
        from_soffit = "Measure it from the soffit."
        for key, rows in self.steel_rows.items():
            for row in rows:
                lowest = self.cover + row.diameter / 2
                highest = self.beam_height - self.cover - row.diameter / 2
                z = row.height - self.beam_height
                height = f"a height of {row.height:g} mm"
                if not lowest < row.height < highest:
                    yield key, f"{height} is not inside the cover. {from_soffit}"
                elif key == "main_bars" and not self.section.in_bottom_third(z):
                    yield key, f"{height} is not in the beam's bottom third. {from_soffit}"
                elif key == "top_bars" and not self.section.in_top_third(z):
                    yield key, f"{height} is not in the beam's top third. {from_soffit}"

    def _prestress_conflicts(self) -> Iterator[tuple[str, str]]:
        if self.strand_final_stress > self.strand_stress:
            words = f"is above strand_stress ({self.strand_stress:g}). Give the stress after losses."
            yield "strand_final_stress", words
        too_strong = self.strands and self.release_strength > cylinder_strength(self.concrete)
        if too_strong and "release_strength" in self.given:
            words = f"is above the strength of {self.concrete}. Give the cylinder strength at release."
            yield "release_strength", words

    def _radius_conflicts(self) -> Iterator[tuple[str, str]]:
        count = len(self.p3_radius or ())
        if count <= 1:
            return
        if not self.p3:
            yield "p3_radius", f'a radius for each bar needs the bars too. Give one radius, or p3 = "{count}x25".'
        elif count != len(self.p3.diameters):
            yield "p3_radius", f"p3 has {len(self.p3.diameters)} bars. Give one radius, or one for each bar."


@dataclass(frozen=True)
class BeamColumn(BsfSpec):
    """A beam end whose knife rests in a column."""

    kind = "beam-column"
    title = "Beam to column"

    column_width: Annotated[float | None, size("Column face that the beam meets", "550")] = None
    column_depth: Annotated[float | None, size("Depth of the column", "450")] = None
    column_offset: Annotated[float, number("Column's centre along +y", SECTION, "mm", -2500, 2500)] = 0
    column_concrete: Annotated[str | None, strength_class("Strength class of the column")] = None
    column_bars: Annotated[ColumnBars | None, Key("Bars of the column", BARS, read_column_bars, example="4x25")] = None
    column_cast: Annotated[str, choice("How the column is cast, for bond", MATERIAL, "flat", "upright")] = "flat"
    edition: Annotated[str, choice("Edition of the column box", GENERAL, "2020", "2014")] = "2020"
    column_mark: Annotated[str | None, text("Mark of the column; its boxes share it", ELEMENTS, 120, "C1")] = None
    column_face: Annotated[int | None, whole("Face of the column, anticlockwise from above", ELEMENTS, 1, 4, "1")] = (
        None
    )


@dataclass(frozen=True)
class BeamBeam(BsfSpec):
    """A beam end whose knife rests in the side or the end of another beam."""

    kind = "beam-beam"
    title = "Beam to beam"

    _: KW_ONLY
    support_width: Annotated[float, size("Width of the supporting beam", "800")]
    support_height: Annotated[float, size("Height of the supporting beam", "1000")]
    support_face: Annotated[str, choice("Where the box sits in the supporting beam", SECTION, "side", "end")] = "side"
    cantilever_length: Annotated[
        float | None, number("With a box in its end: how far the support stands out", SECTION, "mm", 300, 10_000, "900")
    ] = None
    support_rise: Annotated[float, number("Support's top above the beam's top", SECTION, "mm", -2500, 2500)] = 0
    support_concrete: Annotated[str | None, strength_class("Strength class of the supporting beam")] = None
    support_top_bars: Annotated[BarSet | None, bar_set("Top bars of the supporting beam", BARS, "4x16", least=2)] = None
    torsion_lock: Annotated[bool, flag("The beams are locked against torsion", GENERAL)] = True
    lock_height: Annotated[float | None, size("Lever arm of the torsion lock", "600")] = None

    def conflicts(self) -> Iterator[tuple[str, str]]:
        yield from super().conflicts()
        if self.support_face == "end" and self.lock_height:
            yield "lock_height", "has no use where the box sits in the support's end, which is not twisted. Remove it."
        if self.support_face == "side" and self.cantilever_length:
            yield "cantilever_length", 'is for a box in the support\'s end. Remove it, or set support_face to "end".'


@dataclass(frozen=True)
class WallJoint(Spec):
    """A grouted joint between two walls, with VS boxes in both."""

    kind = "wall-joint"
    title = "Wall joint"

    _: KW_ONLY
    wall_thickness: Annotated[float, size("Thickness of the walls", "150")]
    joint_length: Annotated[float, number("Length of the joint", SECTION, "mm", 100, 30_000, "2800")]
    grout: Annotated[str, strength_class("Strength class of the grout", "C30/37")]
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
OCCURRENCE_KEYS = frozenset(
    {"id", "quantity", "combination", *JOINT_FORCES}
    | {"beam_mark", "beam_end", "beam_top_level", "column_mark", "column_face"}
    | {"beam_guid", "support_guid", "cut_back"}
)


@cache
def all_keys() -> dict[str, Key]:
    """Return the keys of every kind of connection by name. Callers share the dict."""
    keys = {"kind": KIND}
    for spec in KINDS.values():
        keys |= keys_of(spec)
    return keys


@dataclass(frozen=True)
class Input:
    """A whole job's validated input."""

    project: Project
    connections: tuple[Spec, ...]
    warnings: tuple[str, ...] = ()
    joined: frozenset[str] = frozenset()  # the ids of the rows whose load is from a table of reactions

    @property
    def for_the_factory(self) -> list[Spec]:
        """The connections, with the project's mandrels and its grid for strands."""
        return [self._with_project_values(spec) for spec in self.connections]

    def _with_project_values(self, spec: Spec) -> Spec:
        if self.project.mandrels:
            spec = spec.changed({"bender": self.project.mandrels})
        if isinstance(spec, BsfSpec) and self.project.strand_grid != spec.strand_grid:
            spec = spec.changed({"strand_grid": self.project.strand_grid})
        return spec
