"""A library part as an IFC4 type with its properties, and one occurrence of it, so that a viewer shows it."""

from __future__ import annotations

import datetime as dt

from bsfgeom._version import VERSION
from bsfgeom.export.ifc.library import Library
from bsfgeom.export.ifc.project import header, new_base
from bsfgeom.export.ifc.spf import Typed, Writer, enum, ref
from bsfgeom.model.job import Job
from bsfgeom.model.library_part import LibraryPart
from bsfgeom.model.space import ORIGIN, Frame

SCHEMA, LABEL = "IFC4", "Hidden steel corbel"


def as_ifc(piece: LibraryPart, made: dt.datetime) -> bytes:
    job = Job(piece.name, "", "metric", made, VERSION, (), {})
    base, lines = new_base(job, SCHEMA), list[bytes]()
    library = Library(job, w := Writer(SCHEMA, lines.append, base.last_id), base, None)
    geometry, storey = library.geometry, base.containers[""]
    values = [
        w.add(
            "IfcPropertySingleValue",
            Name=name,
            NominalValue=Typed("IfcText", v) if isinstance(v, str) else Typed("IfcReal", float(v)),
        )
        for name, v in piece.facts.items()
    ]
    maps = geometry.mapped_together([(part.body, part.colour) for part in piece.parts])
    kind = library.root(
        "IfcDiscreteAccessoryType",
        ("type",),
        Name=piece.name,
        HasPropertySets=[library.root("IfcPropertySet", ("facts",), Name="bsfgeom_Unit", HasProperties=values)],
        RepresentationMaps=maps,
        ElementType=LABEL,
        PredefinedType=enum("USERDEFINED"),
    )
    in_place = w.add("IfcCartesianTransformationOperator3D", LocalOrigin=geometry.point(ORIGIN))
    body = w.add(
        "IfcShapeRepresentation",
        ContextOfItems=ref(base.context),
        RepresentationIdentifier="Body",
        RepresentationType="MappedRepresentation",
        Items=[w.add("IfcMappedItem", MappingSource=source, MappingTarget=in_place) for source in maps],
    )
    placed = w.add("IfcLocalPlacement", PlacementRelTo=ref(storey.placement), RelativePlacement=geometry.axes(Frame()))
    shape = w.add("IfcProductDefinitionShape", Representations=[body])
    one = [
        library.root("IfcDiscreteAccessory", ("one",), Name=piece.name, ObjectPlacement=placed, Representation=shape)
    ]
    steel = w.add("IfcMaterial", Name="Steel", Category="steel")
    library.root("IfcRelAssociatesMaterial", ("material",), RelatedObjects=[kind], RelatingMaterial=steel)
    library.root("IfcRelDefinesByType", ("typed",), RelatedObjects=one, RelatingType=kind)
    library.root("IfcRelDeclares", ("declares",), RelatingContext=ref(base.project), RelatedDefinitions=[kind])
    library.root(
        "IfcRelContainedInSpatialStructure", ("contains",), RelatedElements=one, RelatingStructure=ref(storey.entity)
    )
    return b"".join([header(job, SCHEMA), base.head, *lines, b"ENDSEC;\nEND-ISO-10303-21;\n"])
