"""Small models of beams that rest in a supporting beam or in a short column, with their rows. Sizes are in mm."""

import json
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from hosts import Host, scanned
from ifcopenshell import api
from judge_supports import Concrete, Duct

import bsfgeom

TOP = 3000  # the level of the supporting beam's top
GAP = 20
LENGTH = 4000  # of each beam that is carried
COLUMN = 500  # the side of a column under a supporting beam's end
DUCT_FACETS = 48


class Carried(NamedTuple):
    """A beam that starts at the supporting beam's side."""

    x: float
    side: int = 1  # towards +y or -y
    load: float = 150
    width: float = 300
    height: float = 550
    drop: float = 0  # of its top, under the supporting beam's


class Built(NamedTuple):
    """A saved model, the rows to check in it, and its members as they are cast, by GlobalId."""

    path: object
    rows: list[dict]
    members: dict[str, Concrete]

    def check(self, **project):
        """Return each connection's entry in result.json, by its id."""
        result = bsfgeom.check({"project": project, "connection": self.rows}, model=self.path)
        return {connection["id"]: connection for connection in result.to_dict()["connections"]}

    def outputs(self):
        """Build it, and return result.json and bars.json."""
        folder = self.path.with_suffix("")
        bsfgeom.build({"connection": self.rows}, folder, model=self.path, only=["ifc"])
        bars = folder / "bars.json"
        return json.loads((folder / "result.json").read_text("utf-8")), (
            json.loads(bars.read_text("utf-8")) if bars.exists() else {"bars": []}
        )


@dataclass(frozen=True)
class Girder:
    """A supporting beam along x, from 0 to its `length`. The beams that it carries are S1, S2 and so on."""

    carried: tuple[Carried, ...]
    length: float = 7000
    width: float = 500
    height: float = 800
    end_load: float | None = None  # with one, its own ends rest in columns and have rows
    into_columns: float = 0  # how far it is modelled past each end, where it is cut back
    ducts: tuple[Duct, ...] = ()
    cover: float = 30

    def build(self, path):
        host = Host()
        past = self.into_columns
        girder = host.beam("G", (-past, 0, TOP), self.length + 2 * past, width=self.width, height=self.height)
        half = self.width / 2
        members = {girder.GlobalId: Concrete((0, -half, TOP - self.height), (self.length, half, TOP), self.ducts)}
        for duct in self.ducts:
            _bore(host, girder, duct, self.width)
        loads = {}
        if self.end_load:
            loads = {"G-A": self.end_load, "G-B": self.end_load}
            for x in (-GAP - COLUMN / 2, self.length + GAP + COLUMN / 2):
                column = host.column(x, 0, COLUMN, self.width + 100, TOP + 1000)
                corners = (x - COLUMN / 2, -half - 50, 0), (x + COLUMN / 2, half + 50, TOP + 1000)
                members[column.GlobalId] = Concrete(*corners)

        for side in {beam.side for beam in self.carried}:  # another supporting beam, for their far ends
            y = side * (half + 2 * GAP + LENGTH + 250)
            host.beam(f"Far{side}", (-1500, y, TOP), self.length + 3000, width=500, height=1000)
            for x in (-1300, self.length + 1300):
                host.wall_under(x, y, TOP - 1000)
        for number, beam in enumerate(self.carried, 1):
            start = (beam.x, beam.side * (half + GAP), TOP - beam.drop)
            element = host.beam(f"S{number}", start, LENGTH, 90 * beam.side, beam.width, beam.height)
            near, far = sorted((start[1], start[1] + beam.side * LENGTH))
            low = (beam.x - beam.width / 2, near, start[2] - beam.height)
            members[element.GlobalId] = Concrete(low, (beam.x + beam.width / 2, far, start[2]))
            loads[f"S{number}-A"] = beam.load
        return _built(host, path, loads, members, self.cover)


@dataclass(frozen=True)
class ShortColumn:
    """A column that ends near the box of the beam S1. Its levels are against that beam's top."""

    foot: float
    top: float
    load: float = 150
    width: float = 450
    depth: float = 400
    cover: float = 30

    def build(self, path):
        host = Host()
        low = (-self.depth, -self.width / 2, TOP + self.foot)
        column = host.block("IfcColumn", "Short", low, (self.depth, self.width, self.top - self.foot))
        host.column(2 * GAP + LENGTH + 200, 0)
        beam = host.beam("S1", (GAP, 0, TOP), LENGTH, width=350, height=600)
        members = {
            column.GlobalId: Concrete(low, (0, self.width / 2, TOP + self.top)),
            beam.GlobalId: Concrete((GAP, -175, TOP - 600), (GAP + LENGTH, 175, TOP)),
        }
        return _built(host, path, {"S1-A": self.load}, members, self.cover)


def _bore(host, girder, duct, width):
    angles = np.linspace(0, 2 * np.pi, DUCT_FACETS, endpoint=False)
    ring = (duct.diameter / 2 * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()
    across = np.array([[1, 0, 0, duct.x], [0, 0, -1, width], [0, 1, 0, duct.z], [0, 0, 0, 1.0]])
    opening = host.add("IfcOpeningElement", "Duct", host.prism(ring, 2 * width), across)
    api.feature.add_feature(host.file, opening, girder)


def _built(host, path, loads, members, cover):
    host.save(path)
    rows = [row for row in scanned(path).rows if row["id"] in loads]
    return Built(path, [row | {"load": loads[row["id"]], "cover": cover} for row in rows], members)
