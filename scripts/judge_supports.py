"""Judge the passes of a small model by its bars.json and result.json, against the concrete that it was drawn with.

Nothing here comes from bsfgeom. Every member is a box along the world's axes, and a supporting beam runs along x.
"""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from recompute import HANGERS, SLACK, area

STEP = 2.0  # mm between the points at which a bar is measured
PLAY = 0.6  # mm, for those points, and for the facets of a round opening in the model
END_COVER = 20
CLEAR = 21  # mm between two links, with 16 mm aggregate (EN 1992-1-1 8.2)
FRICTION = 0.3


class Unit(NamedTuple):
    """The maker's sizes, and the places that the catalogue assumes for a BB box's rods."""

    knife_height: float
    rod_y: float
    rod_z: float  # under the knife
    welded_foot: float  # of the bars under a column box's base plate, under the knife


UNITS = {
    "BSF225": Unit(195, 25, 15, 620),
    "BSF300": Unit(235, 25, 15, 625),
    "BSF450": Unit(250, 0, 19, 630),
    "BSF700": Unit(280, 35, 22, 830),
    "BSF1100": Unit(360, 55, 14, 750),
}


class Duct(NamedTuple):
    """A round opening right through a supporting beam, along y."""

    x: float
    z: float
    diameter: float


@dataclass(frozen=True)
class Concrete:
    """A member as it is cast."""

    low: tuple[float, float, float]
    high: tuple[float, float, float]
    ducts: tuple[Duct, ...] = ()


@dataclass(frozen=True, eq=False)
class Wire:
    """One bar of bars.json."""

    entry: dict
    points: np.ndarray
    tangents: np.ndarray

    @property
    def name(self):
        return f"{self.entry['mark']} of {self.entry['connection']}"

    @property
    def radius(self):
        return self.entry["diameter"] / 2

    def distance(self, point):
        return np.linalg.norm(self.points - point, axis=1).min()


def _along_arc(start, middle, end):
    one, two = start - middle, end - middle
    normal = np.cross(one, two)
    centre = middle + np.cross(one @ one * two - two @ two * one, normal) / (2 * normal @ normal)
    first, last = start - centre, end - centre
    angle = math.acos(np.clip(first @ last / (first @ first), -1, 1))
    shares = np.linspace(0, 1, math.ceil(angle * np.linalg.norm(first) / STEP) + 2)[:, None]
    return centre + (np.sin((1 - shares) * angle) * first + np.sin(shares * angle) * last) / math.sin(angle)


def wire_of(entry):
    runs = []
    for segment in entry["segments"]:
        if "line" in segment:
            start, end = np.array(segment["line"])
            runs.append(np.linspace(start, end, math.ceil(math.dist(start, end) / STEP) + 2))
        else:
            runs.append(_along_arc(*np.array(segment["arc"])))
    tangents = np.concatenate([np.gradient(run, axis=0) for run in runs])
    return Wire(entry, np.concatenate(runs), tangents / np.linalg.norm(tangents, axis=1)[:, None])


def _faces_at(connection):
    """Return the two faces of a joint, each as its member, its axis, and 0 for the lower side or 1 for the upper."""
    heading = np.array(connection["placement"]["x"])
    axis = int(abs(heading).argmax())
    forwards = int(heading[axis] > 0)
    return {"beam": (axis, 1 - forwards), "support": (axis, forwards)}


def cover_faults(wire, concrete, cover, grouted):
    """`grouted` are the faces at which the end cover will do."""
    across = wire.radius * np.sqrt(np.maximum(1 - wire.tangents**2, 0))
    covers = ((wire.points - across).min(axis=0) - concrete.low, concrete.high - (wire.points + across).max(axis=0))
    for side, axis in np.ndindex(2, 3):
        asked = END_COVER if (axis, side) in grouted else cover
        if covers[side][axis] < asked - PLAY:
            yield f"{wire.name} has {covers[side][axis]:.1f} mm of cover at {'-+'[side]}{'xyz'[axis]}"
    for duct in concrete.ducts:
        outwards = (wire.points - (duct.x, 0, duct.z)) * (1, 0, 1)
        distances = np.linalg.norm(outwards, axis=1)
        cosines = (outwards * wire.tangents).sum(axis=1) / np.maximum(distances, 1e-9)
        least = (distances - wire.radius * np.sqrt(np.maximum(1 - cosines**2, 0))).min() - duct.diameter / 2
        if least < cover - PLAY:
            yield f"{wire.name} has {least:.1f} mm of cover at a duct"


def _near(wire, other):
    """Return the points of a bar that lie near the box round another."""
    reach = wire.radius + other.radius
    low, high = other.points.min(axis=0) - reach, other.points.max(axis=0) + reach
    return wire.points[((wire.points > low) & (wire.points < high)).all(axis=1)]


def pair_faults(one, other):
    """Judge two bars of different connections in one member. A square end is taken as round, so it is left out."""
    inner = [Wire(wire.entry, wire.points[4:-4], wire.tangents[4:-4]) for wire in (one, other)]
    here, there = _near(*inner), _near(*reversed(inner))
    if len(here) and len(there):
        gap = np.linalg.norm(here[:, None] - there[None], axis=2).min() - one.radius - other.radius
        if gap < -PLAY:
            yield f"{one.name} cuts {other.name} by {-gap:.1f} mm"
    if {one.entry["mark"], other.entry["mark"]} in ({"H3"}, {"H3", "P1"}, {"H3", "P2"}, {"H3", "P6"}):
        # A link's place is half way between the two ends that pass each other at its closure.
        place, other_place = ((wire.points[:, 0].min() + wire.points[:, 0].max()) / 2 for wire in (one, other))
        clear = abs(place - other_place) - one.radius - other.radius
        if clear < CLEAR - PLAY:
            yield f"{one.name} lies {clear:.0f} mm from {other.name}"


def _f_ck(connection, key):
    return float(connection["inputs"][key][1:].partition("/")[0])


def bend_faults(connection, wires):
    """Check Eq. 8.1 at the top bends of a box's hangers, with a_b to the hangers of the other boxes."""
    hangers = [wire for wire in wires if wire.entry["mark"][:2] in ("H1", "H2")]
    own = [wire for wire in hangers if wire.entry["connection"] == connection["id"]]
    others = [wire for wire in hangers if wire not in own and wire.entry["host"] == own[0].entry["host"]]
    on_one_side = 1e3 * connection["inputs"]["load"] * HANGERS[connection["unit"]]
    stress = on_one_side / sum(area(2 * wire.radius) for wire in own)
    f_cd = 0.85 * _f_ck(connection, "support_concrete") / 1.5
    for wire in own if others else ():
        arcs = [np.array(segment["arc"]) for segment in wire.entry["segments"] if "arc" in segment]
        for start, middle, end in (arcs[len(arcs) // 2 - 2], arcs[len(arcs) // 2 + 1]):  # beside the hairpin's two
            sides = math.dist(start, middle) * math.dist(middle, end) * math.dist(start, end)
            mandrel = sides / np.linalg.norm(np.cross(middle - start, end - start)) - 2 * wire.radius
            a_b = min(other.distance(middle) for other in others) / 2
            needed = stress * area(2 * wire.radius) * (1 / a_b + 1 / (4 * wire.radius)) / f_cd
            if needed > SLACK * mandrel:
                yield f"{wire.name} needs a mandrel of {needed:.0f} mm beside the other hangers, and has {mandrel:.0f}"


def _knife_underside(connection):
    top = connection["placement"]["origin"][2]
    return top - connection["inputs"]["unit_depth"] - UNITS[connection["unit"]].knife_height


def _has_ties(connection):
    return any(bar["mark"] in ("H7", "C2") for bar in connection["bars"])


def group_cone(boxes, concrete):
    """Return the kN that the cone of boxes in one face takes (EN 1992-4 7.2.1.4), or None if they are no group."""
    middles = np.array([box["placement"]["origin"][0] for box in boxes])
    spreads = np.array([UNITS[box["unit"]].rod_y for box in boxes])
    rods = np.sort(np.concatenate([middles - spreads, middles + spreads]))
    depth = min(box["values"]["h_ef"] for box in boxes)
    if np.diff(rods).max() > 3 * depth:
        return None
    levels = [_knife_underside(box) - UNITS[box["unit"]].rod_z for box in boxes]
    ends = [rods[0] - concrete.low[0], concrete.high[0] - rods[-1]]
    edges = [*ends, concrete.high[2] - max(levels), min(levels) - concrete.low[2]]
    near = [edge for edge in edges if edge < 1.5 * depth]
    if len(near) >= 3:
        depth = max(max(near) / 1.5, np.diff(rods).max() / 3)
    right, left, up, down = np.minimum(edges, 1.5 * depth)
    projected = (right + np.ptp(rods) + left) * (up + np.ptp(levels) + down)
    off_centre = abs(np.average(middles, weights=[box["inputs"]["load"] for box in boxes]) - middles.mean())
    factors = (0.7 + 0.3 * min(right, left, up, down) / (1.5 * depth)) * min(0.5 + depth / 200, 1)
    factors /= 1 + 2 * off_centre / (3 * depth)
    basic = 8.9 * math.sqrt(_f_ck(boxes[0], "support_concrete")) * depth**1.5
    return basic * projected / (3 * depth) ** 2 * factors / 1.5 / 1e3


def cone_faults(boxes, concrete):
    """Check each run of neighbouring boxes in one face whose rods rely on plain concrete."""
    for heading in (-1, 1):
        in_face = [box for box in boxes if box["placement"]["x"][1] * heading > 0 and not _has_ties(box)]
        in_face.sort(key=lambda box: box["placement"]["origin"][0])
        for first, last in combinations(range(len(in_face) + 1), 2):
            group = in_face[first:last]
            pull = FRICTION * sum(box["inputs"]["load"] for box in group)
            resistance = group_cone(group, concrete)
            if resistance and pull > SLACK * resistance:
                yield f"the cone of {[box['id'] for box in group]} takes {resistance:.0f} kN of {pull:.0f}"


def column_faults(connection, concrete):
    """Judge what bars.json does not hold: the welded bars over the column's foot, and the concrete under the rods."""
    floor = _knife_underside(connection)
    cover = floor - UNITS[connection["unit"]].welded_foot - concrete.low[2]
    if cover < connection["inputs"]["cover"] - PLAY:
        yield f"the welded bars of {connection['id']} have {cover:.0f} mm of cover"
    insert = 25  # mm from the knife's underside up to the rods, at the most
    if not _has_ties(connection) and floor + insert - concrete.low[2] < 1.5 * connection["values"]["h_ef"]:
        yield f"the cone of {connection['id']} reaches past the column's foot"


def faults(result, bars, members):
    """Return what is wrong with the connections that pass. `members` are by GlobalId."""
    passes = {connection["id"]: connection for connection in result["connections"] if connection["ok"]}
    wires = [wire_of(entry) for entry in bars["bars"]]
    found = []
    for wire in wires:
        connection = passes[wire.entry["connection"]]
        own_face = _faces_at(connection).get(wire.entry["member"])
        ends = {
            w.entry["connection"] for w in wires if (w.entry["host"], w.entry["member"]) == (wire.entry["host"], "beam")
        }
        grouted = [own_face, *(_faces_at(passes[name])["beam"] for name in ends)]
        found += cover_faults(wire, members[wire.entry["host"]], connection["inputs"]["cover"], grouted)
    for one, other in combinations(wires, 2):
        if one.entry["host"] == other.entry["host"] and one.entry["connection"] != other.entry["connection"]:
            found += pair_faults(one, other)

    supports = {wire.entry["connection"]: wire.entry["host"] for wire in wires if wire.entry["member"] != "beam"}
    for guid, concrete in members.items():
        carried = [passes[name] for name, host in supports.items() if host == guid]
        boxes = [connection for connection in carried if connection["kind"] == "beam-beam"]
        found += cone_faults(boxes, concrete)
        for connection in carried:
            found += bend_faults(connection, wires) if connection in boxes else column_faults(connection, concrete)
    for name, connection in passes.items():
        if any(condition["id"] == "support_length" for condition in connection["conditions"]):
            found.append(f"{name} asks for a length of support that the model tells")
    return found
