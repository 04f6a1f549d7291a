"""What the occurrences of a connection type share: geometry, types, materials and properties."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from bsfgeom.export.bending import dimensions
from bsfgeom.export.ifc.geometry import Geometry
from bsfgeom.export.ifc.spf import Raw, Typed, Writer, enum, global_id
from bsfgeom.export.palette import CONCRETE, bar_colour
from bsfgeom.model.bars import SADDLE_CODE, Bar, bar_area
from bsfgeom.model.bodies import Extrusion, Tube
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Part, Stub
from bsfgeom.model.host import STUB, IfcBase
from bsfgeom.model.job import Job
from bsfgeom.model.space import Frame

# For each form of part: its class, the class's predefined type, and our name for the type.
_FORMS = {
    "unit": ("IfcDiscreteAccessory", "USERDEFINED", "Hidden steel corbel"),
    "loop box": ("IfcDiscreteAccessory", "USERDEFINED", "Wire loop box"),
    "loop": ("IfcDiscreteAccessory", "USERDEFINED", "Wire loop"),
    "plate": ("IfcDiscreteAccessory", "ANCHORPLATE", "Anchor plate"),
    "rod": ("IfcMechanicalFastener", "USERDEFINED", "Threaded rod"),
    "nut": ("IfcMechanicalFastener", "USERDEFINED", "Nut"),
}
_MEMBERS = {"beam": "IfcBeam", "column": "IfcColumn", "wall": "IfcWall", "grout": "IfcBuildingElementProxy"}
_RELATIONS = {
    "type": ("IfcRelDefinesByType", "RelatingType"),
    "material": ("IfcRelAssociatesMaterial", "RelatingMaterial"),
    "set": ("IfcRelDefinesByProperties", "RelatingPropertyDefinition"),
}
_GUID, _PLACEMENT, _SHAPE = Raw("\x01"), Raw("\x02"), Raw("\x03")


@dataclass(frozen=True)
class Piece:
    """An element of a connection type, ready to be written for each occurrence."""

    role: str  # in its GlobalId
    member: str
    axes: Raw  # in the connection's
    representation: str
    text: tuple[str, ...]  # the entity, split at its GlobalId, placement and shape
    groups: tuple[list[Raw], ...]  # the relations that each occurrence joins


class Library:
    def __init__(self, job: Job, writer: Writer, base: IfcBase, history: Raw | None) -> None:
        self.history = history
        self.job, self.w, self.base, self.geometry = job, writer, base, Geometry(writer, base)
        self._relations: dict[tuple[str, ...], tuple[Raw, list[Raw]]] = {}
        self._type_roles: dict[tuple[Raw, str], tuple[str, ...]] = {}  # a type is named after its first use

    def root(self, entity: str, role: tuple[str | int, ...], **values: object) -> Raw:
        return self.w.add(entity, GlobalId=global_id(self.job.name, *role), OwnerHistory=self.history, **values)

    def _related(self, role: tuple[str, ...], entity: str, **values: object) -> list[Raw]:
        """The objects that share a type, a set or a material. `role` starts with which of the three it is."""
        if role not in self._relations:
            made = self.w.add(entity, **values) if role[0] == "material" else self.root(entity, role, **values)
            self._relations[role] = made, []
        return self._relations[role][1]

    def properties(self, name: str, owner: str, values: Mapping[str, Typed]) -> list[Raw]:
        items = [self.w.shared("IfcPropertySingleValue", Name=key, NominalValue=value) for key, value in values.items()]
        return self._related(("set", name, owner), "IfcPropertySet", Name=name, HasProperties=items)

    def _material(self, name: str, category: str) -> list[Raw]:
        return self._related(("material", name), "IfcMaterial", Name=name, **self.w.since_ifc4(Category=category))

    def close(self) -> None:
        for role, (shared, objects) in self._relations.items():
            entity, attribute = _RELATIONS[role[0]]
            self.root(entity, ("relation", *role), RelatedObjects=objects, **{attribute: shared})

    def _piece(
        self, entity: str, role: str, member: str, frame: Frame, source: Raw, groups: list[list[Raw]], **values: object
    ) -> Piece:
        text = self.w.text(
            entity,
            GlobalId=_GUID,
            OwnerHistory=self.history,
            ObjectPlacement=_PLACEMENT,
            Representation=_SHAPE,
            **values,
        )
        split = text.replace(_PLACEMENT, _GUID).replace(_SHAPE, _GUID).split(_GUID)
        return Piece(role, member, self.geometry.axes(frame), self.geometry.use_of(source), tuple(split), tuple(groups))

    def concrete(self, member: Stub) -> Piece:
        source = self.geometry.mapped(member.body, CONCRETE, 0.7)
        groups = [self._material(member.concrete, "concrete")]
        name = member.name[0].upper() + member.name[1:]
        return self._piece(
            _MEMBERS[member.form],
            "concrete",
            member.name,
            Frame(),
            source,
            groups,
            Name=name,
            Description=STUB,
        )

    def own_steel(self, design: ConnectionDesign) -> Iterator[Piece]:
        """Yield the members' own long bars, as far as the stubs reach.

        They are proxies, and described as stubs. So no take-off counts them among the bars to be bent, and when the
        file is read again they are neither obstacles nor clashes.
        """
        numbers: Counter[tuple[str, str]] = Counter()
        for own in design.own_steel:
            if own.in_host:
                continue
            bar = own.bar
            source = self.geometry.mapped(Tube(bar.line, bar.diameter), bar_colour(bar))
            facts = {
                "Role": Typed("IfcLabel", own.role),
                "Diameter": Typed("IfcPositiveLengthMeasure", self.geometry.length(float(bar.diameter))),
                "Assumed": Typed("IfcBoolean", own.assumed),
            }
            groups = [self.properties("bsfgeom_OwnSteel", f"{own.role} {bar.diameter:g} {own.assumed}", facts)]
            name = f"{bar.name} Ø{bar.diameter:g}, assumed" if own.assumed else f"{bar.name} Ø{bar.diameter:g}"
            for frame in bar.frames:
                numbers[bar.member, own.role] += 1
                yield self._piece(
                    "IfcBuildingElementProxy",
                    f"own {own.role} {numbers[bar.member, own.role]}",
                    bar.member,
                    frame,
                    source,
                    groups,
                    Name=name,
                    Description=STUB,
                    ObjectType="Own steel of the member",
                )

    def steel(self, design: ConnectionDesign, type_name: str) -> Iterator[Piece]:
        articles = {article.mark: article.name for article in design.articles}
        for part in design.parts:
            yield self._part(part, articles[part.mark], type_name)
        for bar in design.bars:
            yield from self._bars(bar)

    def _part(self, part: Part, article: str, type_name: str) -> Piece:
        body, g = part.body, self.geometry
        frame = body.frame if isinstance(body, Extrusion) else Frame(body.line.segments[0].start)
        source = g.mapped(body.placed(frame.inverse()), part.colour)
        entity, predefined, label = _FORMS[part.form]
        sizes = {key: g.length(float(value)) for key, value in part.properties}
        # A fastener has attributes for its sizes. A loop's go into a property set.
        attributes = sizes if entity == "IfcMechanicalFastener" else {}
        role = self._type_roles.setdefault((source, article), ("type", type_name, part.name))
        groups = [
            self._related(
                role,
                f"{entity}Type",
                Name=article,
                RepresentationMaps=[source],
                ElementType=label,
                **self.w.since_ifc4(PredefinedType=enum(predefined), **attributes),
            ),
            self._material(part.material, "steel"),
        ]
        if part.form == "loop":
            typed = {key: Typed("IfcPositiveLengthMeasure", value) for key, value in sizes.items()}
            groups.append(self.properties("Pset_DiscreteAccessoryWireLoop", article, typed))
        return self._piece(
            entity,
            part.name,
            part.member,
            frame,
            source,
            groups,
            Name=part.name,
            Description=article,
            ObjectType=label,
            Tag=part.mark,
            **attributes,
        )

    def _bars(self, bar: Bar) -> Iterator[Piece]:
        w, g, base, shape, mark = self.w, self.geometry, self.base, bar.shape, self.job.mark_of(bar)
        source = g.mapped(Tube(bar.line, bar.diameter), bar_colour(bar))
        sizes = {
            "NominalDiameter": g.length(float(bar.diameter)),
            "CrossSectionArea": bar_area(bar.diameter) / base.area,
            "BarLength": g.length(shape.cut_length),
            "BarSurface": enum("TEXTURED"),
        }
        quantities = [
            w.shared("IfcQuantityCount", Name="Count", CountValue=1 if w.schema == "IFC4X3" else 1.0),
            w.shared("IfcQuantityLength", Name="Length", LengthValue=sizes["BarLength"]),
            w.shared("IfcQuantityWeight", Name="Weight", WeightValue=shape.mass / base.mass),
        ]
        old = w.schema == "IFC2X3"
        name = "bsfgeom_BarQuantities" if old else "Qto_ReinforcingElementBaseQuantities"
        groups = [
            self._material(bar.grade, "steel"),
            self._related(
                ("set", name, mark),
                "IfcElementQuantity",
                Name=name,
                MethodOfMeasurement="BaseQuantities",
                Quantities=quantities,
            ),
        ]
        letters = {letter: g.length(float(value)) for letter, value in dimensions(shape).items()}
        named = {key: Typed("IfcLengthMeasure", value) for key, value in letters.items()}
        mandrels = Typed("IfcLabel", "/".join(f"{m:g}" for m in shape.mandrels) or "none")
        groups.append(
            self.properties(
                "bsfgeom_Bending", mark, {"ShapeCode": Typed("IfcLabel", shape.code), "MandrelsInMm": mandrels, **named}
            )
        )
        role = enum("LIGATURE" if bar.sprung else "ANCHORING" if shape.code == SADDLE_CODE and not old else "MAIN")
        if old:
            values = {"BS8666ShapeCode": Typed("IfcLabel", shape.code)}
            values |= {
                f"BS8666ShapeParameter_{k}": Typed("IfcPositiveLengthMeasure", v)
                for k, v in letters.items()
                if len(k) == 1
            }
            groups.append(self.properties("Pset_ReinforcingBarBendingsBS8666Common", mark, values))
            sizes |= {"SteelGrade": bar.grade, "BarRole": role}
        else:
            slots = (
                ("A", "B", "C", "D", "r1", "r2", "r3") if shape.code == SADDLE_CODE else named
            )  # the list has no names
            identity = self._type_roles.setdefault((source, mark), ("type", "bar", mark, bar.mark))
            groups.append(
                self._related(
                    identity,
                    "IfcReinforcingBarType",
                    Name=f"{bar.name} {mark}",
                    Tag=mark,
                    RepresentationMaps=[source],
                    PredefinedType=role,
                    BendingShapeCode=shape.code,
                    BendingParameters=[named.get(k, Typed("IfcLengthMeasure", 0.0)) for k in slots],
                    **sizes,
                )
            )
        for i, frame in enumerate(bar.frames, 1):
            yield self._piece(
                "IfcReinforcingBar",
                f"{bar.mark} {i}",
                bar.member,
                frame,
                source,
                groups,
                Name=bar.mark,
                Description=bar.name,
                Tag=mark,
                **sizes,
            )
