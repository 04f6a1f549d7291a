"""The start of an IFC file of our own: units, context, site, building and one storey."""

from __future__ import annotations

from bsfgeom.export.ifc.spf import SCHEMAS, Raw, Typed, Writer, encoded, enum, global_id
from bsfgeom.model.host import DEGREE, OUR_HISTORY, Container, IfcBase
from bsfgeom.model.job import Job
from bsfgeom.model.space import Frame

VIEWS = {"IFC2X3": "CoordinationView_V2.0", "IFC4": "ReferenceView_V1.2", "IFC4X3": "ReferenceView"}


def header(job: Job, schema: str) -> bytes:
    program = f"bsfgeom - bsfgeom - {job.version}"  # company, application and version
    name = ("model.ifc", job.made.strftime("%Y-%m-%dT%H:%M:%S"), [""], [""], f"bsfgeom {job.version}", program, "")
    about = [f"ViewDefinition [{VIEWS[schema]}]"]
    if job.failed:
        about.append(f"Comment [Left out since they fail their checks: {len(job.failed)} connections]")
    description = (about, "2;1")
    return (
        f"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION{encoded(description)};\nFILE_NAME{encoded(name)};\n"
        f"FILE_SCHEMA(('{SCHEMAS[schema]}'));\nENDSEC;\nDATA;\n"
    ).encode("ascii")


def history(w: Writer, job: Job) -> Raw | None:
    """IFC2X3 demands one, with a person. Nobody is named."""
    if w.schema != "IFC2X3":
        return None
    maker = w.add("IfcOrganization", Name="bsfgeom")
    user = w.add("IfcPersonAndOrganization", ThePerson=w.add("IfcPerson", FamilyName=""), TheOrganization=maker)
    program = w.add(
        "IfcApplication",
        ApplicationDeveloper=maker,
        Version=job.version,
        ApplicationFullName="bsfgeom",
        ApplicationIdentifier="bsfgeom",
    )
    return w.add(
        "IfcOwnerHistory",
        OwningUser=user,
        OwningApplication=program,
        ChangeAction=enum("NOCHANGE"),
        CreationDate=int(job.made.timestamp()),
    )


def _angle_unit(w: Writer) -> tuple[Raw, float]:
    """Write the unit of angles, and return it with its size in radians.

    IFC2X3 gets degrees, since Revit's importer counts the bends of a bar in degrees whatever the file says.
    """
    radian = w.add("IfcSIUnit", UnitType=enum("PLANEANGLEUNIT"), Name=enum("RADIAN"))
    if w.schema != "IFC2X3":
        return radian, 1.0
    size = Typed("IfcRatioMeasure", Raw(repr(DEGREE)))  # with all its digits
    degree = w.add(
        "IfcConversionBasedUnit",
        Dimensions=w.line("IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0)"),
        UnitType=enum("PLANEANGLEUNIT"),
        Name="DEGREE",
        ConversionFactor=w.add("IfcMeasureWithUnit", ValueComponent=size, UnitComponent=radian),
    )
    return degree, DEGREE


def new_base(job: Job, schema: str) -> IfcBase:
    lines: list[bytes] = []
    w = Writer(schema, lines.append)
    owner = Raw(OUR_HISTORY.decode()) if schema == "IFC2X3" else None
    kinds = (
        ("LENGTH", "MILLI", "METRE"),
        ("AREA", "", "SQUARE_METRE"),
        ("VOLUME", "", "CUBIC_METRE"),
        ("MASS", "KILO", "GRAM"),
    )
    units = [
        w.add("IfcSIUnit", UnitType=enum(f"{kind}UNIT"), Prefix=enum(prefix) if prefix else None, Name=enum(name))
        for kind, prefix, name in kinds
    ]
    angle_unit, angle = _angle_unit(w)
    world = w.add("IfcAxis2Placement3D", Location=w.add("IfcCartesianPoint", Coordinates=[0.0] * 3))
    model = w.add(
        "IfcGeometricRepresentationContext",
        ContextType="Model",
        CoordinateSpaceDimension=3,
        Precision=1e-3,
        WorldCoordinateSystem=world,
    )
    body = w.add(
        "IfcGeometricRepresentationSubContext",
        ContextIdentifier="Body",
        ContextType="Model",
        ParentContext=model,
        TargetView=enum("MODEL_VIEW"),
    )

    def root(entity: str, role: str, **values: object) -> Raw:
        return w.add(entity, GlobalId=global_id(job.name, role), OwnerHistory=owner, **values)

    assigned = w.add("IfcUnitAssignment", Units=[*units, angle_unit])
    project = parent = root(
        "IfcProject",
        "project",
        Name=job.name,
        Description=job.left_out or None,
        RepresentationContexts=[model],
        UnitsInContext=assigned,
    )
    placement = None
    for entity, name in (("IfcSite", "Site"), ("IfcBuilding", "Building"), ("IfcBuildingStorey", "Connections")):
        placement = w.add("IfcLocalPlacement", PlacementRelTo=placement, RelativePlacement=world)
        child = root(entity, name, Name=name, ObjectPlacement=placement, CompositionType=enum("ELEMENT"))
        root("IfcRelAggregates", f"holds {name}", RelatingObject=parent, RelatedObjects=[child])
        parent = child
    assert placement
    storey = Container(global_id(job.name, name), int(parent[1:]), int(placement[1:]), Frame())
    return IfcBase(
        schema, b"".join(lines), False, w.last_id, int(body[1:]), int(project[1:]), {"": storey}, angle=angle
    )
