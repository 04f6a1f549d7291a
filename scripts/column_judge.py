"""Judge a column that passes by its rows and its geometry alone: its bars, its links, its bond and its rods' cones.

Nothing here comes from bsfgeom's rules, catalogue or readers. All is measured in the column's own axes, with x towards
face 1, y towards face 2, and z as `beam_top_level`.
"""

import math
import re
from collections import Counter
from itertools import combinations, pairwise, product

import numpy as np
from recompute import F_CTK, SLACK, area

from bsfgeom.model.space import Frame

OUTWARDS = {1: (1.0, 0.0, 0.0), 2: (0.0, 1.0, 0.0), 3: (-1.0, 0.0, 0.0), 4: (0.0, -1.0, 0.0)}
F_YD = 500 / 1.15
NEXT_LINK = 40  # above a pocket, as the condition on the column's own links has it
TOUCHING = 25  # clear, from a long bar to each of two legs that hold it


class Box:
    """One connection on the column."""

    def __init__(self, row, design):
        self.row = row
        self.design = design
        low, high = design.stubs[1].body.bounds()
        self.depth, self.width, _ = high - low
        self.face = high[0]
        outwards = OUTWARDS[row.get("column_face", 1)]
        x, y, _ = Frame(x=outwards).direction((low + high) / 2)
        self.frame = Frame((-x, -y, row.get("beam_top_level", 0)), outwards)
        self.f_ck = int(row.get("column_concrete", row.get("concrete", "C35"))[1:3])
        self.conditions = {condition.id: condition.value.value for condition in design.conditions}

    def parts(self, name):
        """The least and the greatest corner of each part whose name starts so, in the connection's axes."""
        own = (part for part in self.design.parts if part.member == "column")
        return [np.array(part.body.bounds()) for part in own if part.name.startswith(name)]

    def levels(self, name):
        (part,) = self.parts(name)
        return part[:, 2] + self.frame.origin[2]

    def f_bd(self, height, above_soffit):
        """For a level bar of a column that lies flat, by Figure 8.2."""
        good = above_soffit <= (250 if height <= 600 else height - 300) or self.row.get("column_cast") == "upright"
        return 2.25 * (1 if good else 0.7) * 0.85 * F_CTK[self.f_ck] / 1.5


def _tubes(node, *marks):
    bars = [(box, bar) for box in node for bar in box.design.bars if bar.mark[:2] in marks]
    return [tube.placed(box.frame) for box, bar in bars for tube in bar.tubes]


def _straights(tube):
    return [(np.array(each.start), np.array(each.end)) for each in tube.line.segments if not hasattr(each, "centre")]


def long_bars(node):
    """The x, y and diameter of each."""
    found = []
    for box in node:
        for bar in box.design.own_bars:
            if bar.name == "Column bars":
                places = [box.frame.point(frame.origin) for frame in bar.frames]
                found += [(round(x, 1) + 0, round(y, 1) + 0, bar.diameter) for x, y, _ in places]
    return sorted(found)


def bar_faults(nodes):
    typed = nodes[0][0].row.get("column_bars")
    if not typed:
        return
    groups = re.findall(r"(\d+)x(\d+)(?:@([\d./]+):([\d./]+))?", typed)
    diameters = Counter(int(diameter) for count, diameter, _, _ in groups for _ in range(int(count)))
    given = set()
    for _, diameter, along, across in (group for group in groups if group[2]):
        for x, y, x_sign, y_sign in product(along.split("/"), across.split("/"), (1, -1), (1, -1)):
            given.add((x_sign * float(x) + 0, y_sign * float(y) + 0, int(diameter)))
    for node in nodes:
        bars = long_bars(node)
        if Counter(diameter for *_, diameter in bars) != diameters or (given and bars != sorted(given)):
            yield "the column's bars are not those that were given"
        for one, other in combinations(bars, 2):
            if math.dist(one[:2], other[:2]) - (one[2] + other[2]) / 2 < max(one[2], other[2], 21) - 0.1:
                yield "two of the column's bars lie closer than 8.2 allows"
        has_one_section = "column_width" in node[0].row
        if has_one_section and bars != long_bars(nodes[0]):
            yield "the column's bars move from one node to the next"


def _in_a_corner(bar, tube):
    """Say whether the tie has one leg along x and one along y close outside the bar."""
    x, y, diameter = bar
    close = set()
    for start, end in _straights(tube):
        run = (end - start)[:2]
        axis = int(abs(run[1]) > abs(run[0]))
        share = np.clip(np.dot((x, y) - start[:2], run) / np.dot(run, run), 0, 1)
        clear = math.dist((x, y), start[:2] + share * run) - (diameter + tube.diameter) / 2
        if abs(run[1 - axis]) < 1 and clear <= TOUCHING:
            close.add(axis)
    return len(close) == 2


def link_faults(node):
    """9.5.3, from the first link C1 under each box to where a closed link can pass again."""
    bars = long_bars(node)
    allowed = 0.6 * min(20 * min(bar[2] for bar in bars), node[0].width, node[0].depth, 400)
    links = [np.mean(tube.bounds(), axis=0)[2] for tube in _tubes(node, "C1")]
    blocked = []
    for box in sorted(node, key=lambda box: box.levels("Base plate")[0]):
        foot = max(level for level in links if level < box.levels("Base plate")[0])
        top = box.levels("Column box")[1] + NEXT_LINK
        if blocked and foot < blocked[-1][1]:
            blocked[-1][1] = max(blocked[-1][1], top)
        else:
            blocked.append([foot, top])
    ties = _tubes(node, "C3")
    if any(tie.diameter < max(6, max(bar[2] for bar in bars) / 4) for tie in ties):
        yield "the ties C3 are too thin"
    restrained = [(np.mean(tie.bounds(), axis=0)[2], [bar for bar in bars if _in_a_corner(bar, tie)]) for tie in ties]
    for bar, (foot, top) in product(bars, blocked):
        held = [level for level, others in restrained if any(math.dist(bar[:2], each[:2]) <= 150 for each in others)]
        stations = sorted([foot, top, *(level for level in (*links, *held) if foot < level < top)])
        if (longest := max(upper - lower for lower, upper in pairwise(stations))) > SLACK * allowed:
            yield f"a long bar is not held for {longest:.0f} mm, where {allowed:.0f} are allowed"
            return


def net_section_faults(node):
    pockets = [(*box.levels("Column box"), np.ptp(box.parts("Column box")[0], axis=0)[:2].prod()) for box in node]
    lost = max(sum(size for foot, top, size in pockets if foot <= level < top) for level, _, _ in pockets)
    for box in node:
        if box.conditions.get("column_net_section", math.inf) > box.width * box.depth - lost + 1:
            yield "the net section is not told, or told too large"


def bearing_faults(box):
    (plate,) = box.parts("Base plate")
    takes = 0.85 * box.f_ck / 1.5 * np.ptp(plate, axis=0)[:2].prod()
    for bar in box.parts("Welded bar"):
        diameter, _, length = np.ptp(bar, axis=0)
        x, y, _ = bar.mean(axis=0)
        off_centre = abs(y - box.row.get("column_offset", 0))
        f_bd = min(box.f_bd(box.depth, box.depth - (box.face - x)), box.f_bd(box.width, box.width / 2 + off_centre))
        takes += min(area(diameter) * F_YD, math.pi * diameter * length * f_bd)
    if SLACK * takes < 1e3 * box.row["load"]:
        yield f"the column bears {takes / 1e3:.0f} kN"


def _rods(box):
    """The y of each rod, their level in the connection's axes, and the depth at which they are anchored."""
    middles = [np.mean(part.body.bounds(), axis=0) for part in box.design.parts if part.mark == "R3"]
    plates = [part.body.bounds()[1][0] for part in box.design.parts if part.mark == "A3"]
    depth = box.face - plates[0] if plates else box.depth - 110  # or else an opposite box holds them
    return [y for _, y, _ in middles], middles[0][2], depth


def _tied(box, node):
    """The force that the ties C2 anchor inside the box's cone, with the bond that the way of casting gives."""
    ys, z, depth = _rods(box)
    takes = 0
    for tube in _tubes(node, "C2"):
        own = tube.placed(box.frame.inverse())
        closed = len(own.line.segments) > 5
        for start, end in _straights(own):
            _, leg_y, leg_z = (start + end) / 2
            away = min(math.hypot(leg_y - y, leg_z - z) for y in ys) - closed * tube.diameter
            inside = max(start[0], end[0]) - (box.face - depth + away / 1.5) + closed * 9 * tube.diameter
            if abs(end[0] - start[0]) > 0.9 * math.dist(start, end) and away <= 0.75 * depth + 0.1 and inside > 0:
                f_bd = box.f_bd(box.width, box.width / 2 + abs(leg_y - box.row.get("column_offset", 0)))
                takes += min(area(tube.diameter) * F_YD, math.pi * tube.diameter * inside * f_bd)
    return takes


def _group_cone(boxes):
    """EN 1992-4's cone of the rods of boxes on one face together, at the least depth of any."""
    first = boxes[0]
    ys, _, _ = _rods(first)
    depth = min(_rods(box)[2] for box in boxes)
    levels = sorted(_rods(box)[1] + box.frame.origin[2] for box in boxes)
    edge = min(first.width / 2 - max(ys), 1.5 * depth)
    height = 3 * depth + sum(min(upper - lower, 3 * depth) for lower, upper in pairwise(levels))
    plain = 8.9 * first.f_ck**0.5 * depth**1.5 * (2 * edge + np.ptp(ys)) * height / (3 * depth) ** 2
    return plain * (0.7 + 0.3 * edge / (1.5 * depth)) * min(0.5 + depth / 200, 1) / 1.5


def anchorage_faults(nodes):
    untied = []
    for node in nodes:
        for box in node:
            if any(check.id == "column_concrete_cone" for check in box.design.calculation.checks):
                untied.append(box)
            elif SLACK * (takes := _tied(box, node)) < 300 * box.row["load"]:
                yield f"the ties C2 anchor {takes / 1e3:.0f} kN"
    for face in OUTWARDS:
        group = [box for box in untied if box.row.get("column_face", 1) == face]
        if len(group) > 1 and SLACK * (takes := _group_cone(group)) < sum(300 * box.row["load"] for box in group):
            yield f"the cones on face {face} take {takes / 1e3:.0f} kN together"


def faults(nodes):
    """Yield what is wrong with a column, whose `nodes` are lists of `Box`."""
    yield from bar_faults(nodes)
    yield from anchorage_faults(nodes)
    for node in nodes:
        yield from link_faults(node)
        yield from net_section_faults(node)
        for box in node:
            yield from bearing_faults(box)
