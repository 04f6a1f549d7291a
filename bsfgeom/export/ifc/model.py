"""Write every occurrence of every connection that passes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from bsfgeom.export.ifc.library import Library, Piece
from bsfgeom.export.ifc.project import header, history, new_base
from bsfgeom.export.ifc.spf import Raw, Typed, Writer, enum, global_id, ref
from bsfgeom.export.places import occurrences
from bsfgeom.model.bodies import Body
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Stub
from bsfgeom.model.host import CONNECTION_SET, OPENING, OUR_HISTORY, SHAPE_CODES, Container, IfcBase
from bsfgeom.model.job import Connection, Job, Placement
from bsfgeom.model.piece_forces import forces_on
from bsfgeom.model.space import Frame
from bsfgeom.model.verdict import up_to, with_figures


def _own_stubs(design: ConnectionDesign) -> tuple[Stub, ...]:
    """Return the concrete to write for a connection. A node's column is written whole, with its first box."""
    if design.box > 0:
        return design.stubs[:1]
    return design.stubs


def write_ifc(job: Job, path: Path, schema: str, host: IfcBase | None = None) -> None:
    """With a `host`, each connection goes to its placement, and has no stubs of concrete or of long bars."""
    base = host or new_base(job, schema)
    with path.open("wb") as stream:
        first: list[bytes] = []
        owner = history(Writer(base.schema, first.append, base.last_id), job)
        head = (
            base.head if base.merged else header(job, base.schema) + base.head.replace(OUR_HISTORY, str(owner).encode())
        )
        stream.writelines([head, *first])
        library = Library(job, Writer(base.schema, stream.write, base.last_id + len(first)), base, owner)
        steel = {t.name: list(library.steel(t.design, t.name)) for t in job.types}
        stubs = {t.name: [] if host else [library.concrete(stub) for stub in _own_stubs(t.design)] for t in job.types}
        in_stubs = dict.fromkeys(connection.design for connection in job.built if not host)
        own_steel = {design: list(library.own_steel(design)) for design in in_stubs}
        contained: dict[Container, list[Raw]] = {}
        for connection, copy, frame in occurrences(job):
            assert connection.type
            pieces = steel[connection.type], stubs[connection.type], own_steel.get(connection.design, [])
            for container, element in _occurrence(library, connection, copy, frame, *pieces):
                contained.setdefault(container, []).append(element)
            if connection.placement and base.merged:
                _openings(library, connection, connection.placement)
        for container, elements in contained.items():
            role = ("contains", container.global_id)
            library.root(
                "IfcRelContainedInSpatialStructure",
                role,
                RelatedElements=elements,
                RelatingStructure=ref(container.entity),
            )
        _name_the_shape_codes(library)
        library.close()
        stream.write(b"ENDSEC;\nEND-ISO-10303-21;\n")


def _openings(library: Library, connection: Connection, placement: Placement) -> None:
    """Write the cut and the boxes' pockets, in each of the host's own elements that they reach."""
    hosts = dict(placement.hosts)
    voids = [(member.name, "Pocket", member.body.voids[0]) for member in connection.design.stubs]
    for member, name, body in voids + ([("beam", "Cut-back", placement.off_cut)] if placement.off_cut else []):
        low, high = placement.frame.box(*body.bounds())
        reached = (
            each for each in library.base.members[hosts[member]] if all(low < each.high) and all(high > each.low)
        )
        for i, host in enumerate(reached):
            role = (connection.id, member, f"{name} {i + 1}" if i else name)
            _opening(library, host.container, body, placement.frame, role, name)


def _opening(library: Library, host: Container, body: Body, frame: Frame, role: tuple[str, ...], name: str) -> None:
    w, geometry = library.w, library.geometry
    axes = geometry.axes(host.frame.inverse().place(frame))
    shape = w.line(geometry.representation(*geometry.solid(body)))
    opening = library.root(
        "IfcOpeningElement",
        role,
        Name=f"{name} for {role[0]}",
        Description=OPENING,
        ObjectPlacement=w.add("IfcLocalPlacement", PlacementRelTo=ref(host.placement), RelativePlacement=axes),
        Representation=w.add("IfcProductDefinitionShape", Representations=[shape]),
        **w.since_ifc4(PredefinedType=enum("RECESS" if name == "Pocket" else "OPENING")),
    )
    library.root(
        "IfcRelVoidsElement", (*role, "voids"), RelatingBuildingElement=ref(host.entity), RelatedOpeningElement=opening
    )


def _name_the_shape_codes(library: Library) -> None:
    about = "Only the codes' numbers are borrowed. Hooks follow EN 1992-1-1."
    if library.w.schema == "IFC2X3":
        document = library.w.add("IfcDocumentReference", Name=SHAPE_CODES, ItemReference="BS 8666")
    else:
        document = library.w.add("IfcDocumentReference", Name=SHAPE_CODES, Identification="BS 8666", Description=about)
    project = [ref(library.base.project)]
    library.root("IfcRelAssociatesDocument", ("shape codes",), RelatedObjects=project, RelatingDocument=document)


def _facts(connection: Connection) -> dict[str, Typed]:
    """Return the properties that both halves of a connection have."""
    design = connection.design
    return {
        "Id": Typed("IfcLabel", connection.id),
        "Kind": Typed("IfcLabel", design.kind),
        "Type": Typed("IfcLabel", connection.type),
        "Unit": Typed("IfcLabel", design.unit),
        "Verdict": Typed("IfcLabel", f"passes{up_to(design.greatest_span)}"),
        "Utilisation": Typed("IfcReal", round(design.governing.utilisation, 2)),
        "Conditions": Typed("IfcText", with_figures(design.requirements) or "none"),
        "Departures": Typed("IfcText", with_figures(design.departures) or "none"),
    }


def _occurrence(
    library: Library,
    connection: Connection,
    copy: int,
    frame: Frame,
    steel: Sequence[Piece],
    stubs: Sequence[Piece],
    own_steel: Sequence[Piece],
) -> Iterator[tuple[Container, Raw]]:
    w, base, design = library.w, library.base, connection.design
    hosts = dict(connection.placement.hosts) if connection.placement else {}

    def element(piece: Piece, parent: Raw, axes: Raw) -> Raw:
        placement = w.line(f"IFCLOCALPLACEMENT({parent},{axes})")
        shape = w.line(f"IFCPRODUCTDEFINITIONSHAPE($,$,({w.line(piece.representation)}))")
        guid = global_id(library.job.name, connection.id, copy, piece.member, piece.role)
        a, b, c, d = piece.text
        made = w.line(f"{a}'{guid}'{b}{placement}{c}{shape}{d}")
        for group in piece.groups:
            group.append(made)
        return made

    described = library.properties(CONNECTION_SET, connection.id, _facts(connection))
    for stub in design.stubs:
        member = stub.name
        container = base.containers.get(hosts.get(member, "")) or base.containers[""]
        axes = library.geometry.axes(container.frame.inverse().place(frame))
        placement = w.add("IfcLocalPlacement", PlacementRelTo=ref(container.placement), RelativePlacement=axes)
        role = (connection.id, copy, member)
        assembly = library.root(
            "IfcElementAssembly",
            (*role, "assembly"),
            Name=connection.id,
            Description=f"{design.unit}: cast into the {member}",
            Tag=connection.type,
            ObjectPlacement=placement,
            AssemblyPlace=enum("SITE" if member == "joint" else "FACTORY"),
            PredefinedType=enum("ACCESSORY_ASSEMBLY"),
        )
        parts = [element(piece, placement, piece.axes) for piece in steel if piece.member == member]
        library.root("IfcRelAggregates", (*role, "parts"), RelatingObject=assembly, RelatedObjects=parts)
        described.append(assembly)
        if forces := forces_on(stub, design.member_forces):
            figures = {force.id: Typed("IfcLabel", str(force.value)) for force in forces}
            library.properties("bsfgeom_Forces", f"{member} of {connection.id}", figures).append(assembly)
        yield container, assembly
        for piece in stubs:
            if piece.member == member:
                yield container, element(piece, Raw(f"#{container.placement}"), axes)
        for piece in own_steel:
            if piece.member == member:
                yield container, element(piece, placement, piece.axes)
