"""Host models for the tests, written with ifcopenshell's own authoring API. Sizes are in mm."""

import math

import ifcopenshell.api.aggregate
import ifcopenshell.api.context
import ifcopenshell.api.feature
import ifcopenshell.api.geometry
import ifcopenshell.api.material
import ifcopenshell.api.root
import ifcopenshell.api.spatial
import ifcopenshell.api.unit
import numpy as np
from ifcopenshell import api
from support import CASES

import bsfgeom
from bsfgeom.bim.clash.search import find_clashes
from bsfgeom.bim.joints.ends import rough_axes
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.open_ends import open_ends
from bsfgeom.bim.reading.source import Source
from bsfgeom.structure.host.scan import scan

MODELS = CASES / "models"
CONCRETE = "C35/45"
UNITS = {"mm": 1, "m": 1000, "ft": 304.8}


def turned(degrees, origin=(0, 0, 0), slope=0):
    c, s, (cs, ss) = (
        math.cos(math.radians(degrees)),
        math.sin(math.radians(degrees)),
        (f(math.radians(slope)) for f in (math.cos, math.sin)),
    )
    matrix = np.array([[c * cs, -s, -c * ss, 0], [s * cs, c, -s * ss, 0], [ss, 0, cs, 0], [0, 0, 0, 1.0]])
    matrix[:3, 3] = origin
    return matrix


class Host:
    def __init__(self, schema="IFC4", unit="mm", rotation=0, origin=(0, 0, 0)):
        self.file = file = ifcopenshell.file(schema=schema)
        self.size, self.world = UNITS[unit], turned(rotation, origin)
        if schema == "IFC2X3":
            office = file.createIfcOrganization(Name="Tests")
            file.createIfcPersonAndOrganization(file.createIfcPerson(FamilyName=""), office)
            file.createIfcApplication(office, "1", "Tests", "Tests")
        parent = api.root.create_entity(file, "IfcProject", name="Host")
        if unit == "ft":
            units = [api.unit.add_conversion_based_unit(file, name) for name in ("foot", "square foot", "degree")]
        else:
            units = [api.unit.add_si_unit(file, "LENGTHUNIT", "MILLI" if unit == "mm" else None)]
            units += [api.unit.add_si_unit(file, kind) for kind in ("AREAUNIT", "PLANEANGLEUNIT")]
        api.unit.assign_unit(file, units)
        self.body = api.context.add_context(
            file, "Model", "Body", "MODEL_VIEW", parent=api.context.add_context(file, "Model")
        )
        for kind, level in (("IfcSite", 0), ("IfcBuilding", 0), ("IfcBuildingStorey", 2500)):
            self.storey = api.root.create_entity(file, kind, name=kind[3:])
            self.storey.CompositionType = "ELEMENT"
            api.aggregate.assign_object(file, [self.storey], parent)
            self._place(self.storey, turned(0, (0, 0, level)))
            parent = self.storey

    def _place(self, element, matrix):
        matrix = self.world @ matrix
        matrix[:3, 3] /= self.size
        api.geometry.edit_object_placement(self.file, element, matrix, is_si=False)

    def add(self, kind, name, item, matrix, material=None):
        element = api.root.create_entity(self.file, kind, name=name)
        shape = self.file.createIfcShapeRepresentation(
            self.body, "Body", "SweptSolid" if item.is_a("IfcExtrudedAreaSolid") else "AdvancedSweptSolid", [item]
        )
        element.Representation = self.file.createIfcProductDefinitionShape(Representations=[shape])
        if kind != "IfcOpeningElement":
            api.spatial.assign_container(self.file, [element], self.storey)
        self._place(element, matrix)
        if material:
            api.material.assign_material(self.file, [element], material=api.material.add_material(self.file, material))
        return element

    def _points(self, points):
        return [self.file.createIfcCartesianPoint([v / self.size for v in point]) for point in points]

    def prism(self, outline, depth, along_x=False):
        corners = self._points(outline)
        profile = self.file.createIfcArbitraryClosedProfileDef(
            "AREA", None, self.file.createIfcPolyline([*corners, corners[0]])
        )
        z, x = (
            self.file.createIfcDirection(d)
            for d in (((1.0, 0.0, 0.0), (0.0, 1.0, 0.0)) if along_x else ((0.0, 0.0, 1.0), (1.0, 0.0, 0.0)))
        )
        axes = self.file.createIfcAxis2Placement3D(*self._points([(0, 0, 0)]), z, x)
        return self.file.createIfcExtrudedAreaSolid(
            profile, axes, self.file.createIfcDirection((0.0, 0.0, 1.0)), depth / self.size
        )

    def block(self, kind, name, low, size, material=None):
        outline = [(0, 0), (size[0], 0), size[:2], (0, size[1])]
        return self.add(kind, name, self.prism(outline, size[2]), turned(0, low), material)

    def column(self, x, y, depth=400, width=450, top=3300):
        return self.block("IfcColumn", "Column", (x - depth / 2, y - width / 2, 0), (depth, width, top))

    def beam(self, name, start, length, heading=0, width=350, height=550, slope=0, outline=None, material=None):
        """`start` is the middle of the top edge of its first end."""
        outline = outline or [(-width / 2, -height), (width / 2, -height), (width / 2, 0), (-width / 2, 0)]
        return self.add(
            "IfcBeam", name, self.prism(outline, length, along_x=True), turned(heading, start, slope), material
        )

    def wall_under(self, x, y, top):
        """A short wall that holds a beam up there, and gives it no joint."""
        return self.block("IfcWall", "Wall", (x - 150, y - 150, 0), (300, 300, top))

    def opening(self, element, low, size):
        api.feature.add_feature(self.file, self.block("IfcOpeningElement", "Opening", low, size), element)

    def bar(self, name, points, diameter):
        ends = (0.0, len(points) - 1.0) if self.file.schema == "IFC2X3" else ()
        disk = self.file.createIfcSweptDiskSolid(
            self.file.createIfcPolyline(self._points(points)), diameter / 2 / self.size, None, *ends
        )
        bar = self.add("IfcReinforcingBar", name, disk, np.eye(4))
        bar.NominalDiameter, bar.CrossSectionArea = diameter / self.size, 1.0
        bar.BarLength = float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum()) / self.size
        if self.file.schema == "IFC2X3":
            bar.BarRole = "MAIN"
        return bar

    def save(self, path):
        self.file.write(str(path))
        return path


def scanned(path):
    return scan(path, lambda *_: None)


def loaded(path, load=180, **changes):
    return {"connection": [row | {"load": load} | changes for row in scanned(path).rows]}


def reasons(result):
    return [connection["reason"] for connection in result.to_dict()["connections"]]


def simple(**options):
    """A beam whose start faces a column at x = 200, and whose far end rests on a wall."""
    host = Host(**options)
    host.column(0, 30)
    beam = host.beam("B1", (220, 0, 3000), 5000)
    host.wall_under(5070, 0, 2450)
    return host, beam


def clashes(*paths, clearance=0.0):
    return find_clashes([Source.open(path) for path in paths], clearance, lambda *_: None)


def checked(path, load=150):
    return bsfgeom.check(loaded(path, load), model=path).to_dict()["connections"]


def with_walls(path, folder):
    """The model, and a second one with a wall under each beam end that has no joint."""
    walls = Host()
    frames = Frames.read(Source.open(path), lambda *_: None)
    for each in open_ends(frames, ()):
        if not each.joint:
            x, y, _ = rough_axes(each.beam, each.end).origin
            walls.wall_under(x, y, each.beam.foot)
    return [path, walls.save(folder / "walls.ifc")]


def columns_of(path, *keys):
    return [tuple(row.get(key) for key in keys) for row in scanned(path).rows]


def conditions(connection):
    return {condition["name"]: condition["value"] for condition in connection["conditions"]}


def bays(count=1, **options):
    """Columns of 400 by 450 at x = 0, 5000 and so on, called C0, C1..."""
    host = Host(**options)
    for i in range(count + 1):
        host.column(5000 * i, 0).Name = f"C{i}"
    return host
