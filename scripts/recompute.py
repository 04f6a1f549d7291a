"""Work the laps, the links and the rods' cone out again, from a connection's input and its geometry.

Nothing here comes from bsfgeom's rules or catalogue: it reads only centre lines, extents and the conditions' figures.
"""

import math
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import recompute_beam

from bsfgeom.model.detail import Detail

SLACK = 1.006  # a utilisation is rounded to two decimals
F_CTK = {35: 2.2, 40: 2.5, 45: 2.7, 50: 2.9, 55: 3.0, 60: 3.1}
# Worst-case R_VO over Fv (Memo 551 Table 3), b - 10, and the load point inside the support.
KNIVES = {
    "BSF225": (340.2 / 225, 330, 55),
    "BSF300": (475.3 / 300, 320, 55),
    "BSF450": (681.7 / 450, 422.5, 62.5),
    "BSF700": (1103 / 700, 410, 75),
    "BSF1100": (1587 / 1100, 694, 100),
}
# The share of the load that the nearer leg of a BB box's hangers takes (Memo 526).
HANGERS = {"BSF225": 56 / 96, "BSF300": 56 / 96, "BSF450": 58 / 96, "BSF700": 114 / 208, "BSF1100": 119 / 208}


def area(diameter):
    return math.pi * diameter**2 / 4


class Case:
    def __init__(self, row, design, host_bars=()):
        """Each of the `host_bars` is a model's bottom bar: its y, z and diameter, and the x of its two ends."""
        self.host_bars = host_bars
        self.row, self.design, self.load, self.gap = row, design, row["load"] * 1e3, row.get("gap", 20)
        ratio, between, self.inside = KNIVES[design.unit]
        self.front = self.load * (ratio + max(self.gap - 20, 0) / between)
        self.gamma_c = row.get("gamma_c", 1.5)
        self.f_yd = int(row.get("steel_grade", "B500C")[1:4]) / row.get("gamma_s", 1.15)
        self.conditions = {condition.name: condition.value.value for condition in design.conditions}
        self.tails = [self._tail(bar, end) for bar in self.bars("P3") for end in (0, -1)]
        mains = (bar for bar in design.own_bars if bar.name == "Main bars")
        self.mains = [(*frame.origin[1:], bar.diameter) for bar in mains for frame in bar.frames]
        self.mains += [bar[:3] for bar in host_bars if bar[3] < 300]
        strands = (bar for bar in design.own_bars if bar.name == "Strands")
        low = -2 / 3 * row["beam_height"]
        self.strands = [(*f.origin[1:], bar.diameter) for bar in strands for f in bar.frames if f.origin[2] < low]
        self.depth = -np.average([t["spot"][1] for t in self.tails], weights=[t["spot"][2] ** 2 for t in self.tails])

    def bars(self, *marks):
        return [bar for bar in self.design.bars if bar.mark[:2] in marks]

    def f_ck(self, member):
        return int(self.row.get(f"{member}_concrete", self.row.get("concrete", "C35"))[1:3])

    def f_bd(self, member, good):
        good = {"good": True, "poor": False}.get(self.row.get("bond"), good)
        alpha = self.row.get("alpha_ct", 1 if self.row.get("annex") == "CEN" else 0.85)
        return 2.25 * (1 if good else 0.7) * alpha * F_CTK[min(self.f_ck(member), 60)] / self.gamma_c

    @staticmethod
    def _tail(bar, end):
        segments = bar.tubes[0].line.segments
        straight, bend = segments[end], segments[1 if end == 0 else -2]
        top = bend.end if end == 0 else bend.start
        lean = math.atan2(abs(top[1] - straight.start[1]), abs(top[2] - straight.start[2]))
        far = max(straight.start[0], straight.end[0])
        return {"spot": (*straight.start[1:], bar.diameter), "length": straight.length, "far": far, "lean": lean}

    def lap(self, diameter, stress, z):
        height = self.row["beam_height"]
        f_bd = self.f_bd("beam", height + z <= (250 if height <= 600 else height - 300))
        return max(1.5 * diameter / 4 * stress / f_bd / min(1, (132 - diameter) / 100), 15 * diameter, 200)


def clear(a, b):
    return math.hypot(a[0] - b[0], a[1] - b[1]) - (a[2] + b[2]) / 2


def added(a, b):
    return clear(a, b) if clear(a, b) > min(4 * min(a[2], b[2]), 50) + 0.01 else 0


def laps(case):
    steel = sum(area(tail["spot"][2]) for tail in case.tails)
    for tail in case.tails:
        spot = tail["spot"]
        stress = case.front / steel / math.cos(tail["lean"])
        needed = case.lap(spot[2], stress, spot[1]) + min(added(spot, main) for main in case.mains + case.strands)
        if needed > SLACK * tail["length"] or stress > SLACK * case.f_yd:
            yield f"a tail at {stress:.0f} MPa laps {tail['length']:.0f} of {needed:.0f}"
    tight = [(a, b) for a, b in combinations((t["spot"] for t in case.tails), 2) if clear(a, b) < 2 * a[2] - 0.01]
    if tight and "lap spacing" not in case.conditions:
        yield "laps lie closer than 2Ø, and no condition says so"


def hangers(case):
    """In a cantilever's end: their steel, and their lap in the bond of the top."""
    if case.row.get("support_face") != "end":
        return
    tails, height = [case._tail(bar, 0) for bar in case.bars("H1")], case.row["support_height"]
    hung = 2 * case.load * HANGERS[case.design.unit]
    for tail in tails:
        (_, z, diameter), stress = (
            tail["spot"],
            hung / sum(2 * area(t["spot"][2]) for t in tails) / math.cos(tail["lean"]),
        )
        f_bd = case.f_bd(
            "support", height + z - case.row.get("support_rise", 0) <= (250 if height <= 600 else height - 300)
        )
        if stress > SLACK * case.f_yd or 1.5 * diameter / 4 * stress / f_bd > SLACK * tail["length"]:
            yield f"a hanger at {stress:.0f} MPa laps {tail['length']:.0f} mm"


def with_bars(design, bars=None, own_bars=None):
    """Return the connection with other bars, for the judges to work on."""
    first, second, *infill = design.stubs
    bars = design.bars if bars is None else bars
    own_bars = design.own_bars if own_bars is None else own_bars
    details = Detail(first, design.drawn_parts, design.articles, bars, own_bars), Detail(second)
    return replace(design, details=details, infill=Detail(*infill), box=0)


def links(case):
    legs = set()
    for bar in case.bars("P1", "P7"):
        for low, high in (tube.bounds() for tube in bar.tubes):
            legs |= {round(low[1] + bar.diameter / 2), round(high[1] - bar.diameter / 2)}
    if (widest := max(b - a for a, b in pairwise(sorted(legs)))) > SLACK * min(0.75 * case.depth, 600) + 1:
        yield f"link legs stand {widest} apart"
    for low, high in (tube.bounds() for bar in case.bars("C1") for tube in bar.tubes):
        if not (low[0] < -case.gap - case.inside < high[0] and low[1] < 0 < high[1]):
            yield "C1 does not enclose the load"
    if plate := next((part for part in case.design.parts if part.name == "Base plate"), None):
        depths = [plate.body.bounds()[0][2] - frame.origin[2] for bar in case.bars("C1") for frame in bar.frames]
        if not any(0 < depth <= 100 * SLACK for depth in depths):
            yield "no link C1 lies within 100 mm under the base plate"


def cone(case):
    member, force, face = case.design.stubs[1], 0.3 * case.load, -case.gap
    low, high = member.body.bounds()
    rods = [np.mean(p.body.bounds(), axis=0) for p in case.design.parts if p.mark == "R3"]
    plates = [p.body.bounds()[1][0] for p in case.design.parts if p.mark == "A3"]
    h = face - (plates[0] if plates else low[0] + 2 * case.inside)  # or else the opposite box holds the rods
    ys, z = [rod[1] for rod in rods], rods[0][2]
    if member.name == "column":
        edges = [min(ys) - low[1], high[1] - max(ys), math.inf, math.inf]
    else:
        edges = [math.inf, math.inf, high[2] - z, z - low[2]]
    if case.row.get("support_face") == "end":
        edges[:2] = min(ys) - low[1], high[1] - max(ys)
    near, whole = [edge for edge in edges if edge < 1.5 * h], h
    h = max(max(near) / 1.5, np.ptp(ys) / 3) if len(near) > 2 else h
    c = [min(edge, 1.5 * h) for edge in edges]
    plain = 8.9 * case.f_ck(member.name) ** 0.5 * h**1.5 * (c[0] + np.ptp(ys) + c[1]) * (c[2] + c[3]) / (9 * h * h)
    plain *= (0.7 + 0.3 * min(c) / (1.5 * h)) * min(0.5 + h / 200, 1) / case.gamma_c
    tied, h = 0, whole
    for bar in case.bars("C2", "H7"):
        for piece in (s for tube in bar.tubes for s in tube.line.segments if not hasattr(s, "centre")):
            (x0, y0, z0), (x1, y1, _) = piece.start, piece.end
            away = min(math.hypot((y0 + y1) / 2 - y, z0 - z) for y in ys) - bar.diameter * bool(bar.sprung)
            inside = max(x0, x1) - (face - h + away / 1.5) + 7 * bar.diameter * bool(bar.sprung)
            if abs(x1 - x0) > 0.9 * piece.length and away <= 0.75 * h + 0.1 and bar.diameter <= 16:
                bond = (
                    math.pi
                    * bar.diameter
                    * (inside + bar.diameter * bool(bar.sprung) * 2)
                    * case.f_bd(member.name, True)
                )
                tied += min(area(bar.diameter) * case.f_yd, bond) * (
                    inside >= (4 if bar.sprung else 10) * bar.diameter - 0.1
                )
    if SLACK * max(plain, tied) < force:
        yield f"the cone takes {plain / 1e3:.0f} kN and its ties {tied / 1e3:.0f}, of {force / 1e3:.0f}"


def faults(row, design, host_bars=()):
    if row.get("kind") == "wall-joint":
        boxes = sum(part.sheet for part in design.parts) / 2
        return ["the boxes are over 1 m apart"] * (row["joint_length"] > SLACK * 1000 * boxes)
    case = Case(row, design, host_bars)
    judges = (laps, links, cone, hangers, recompute_beam.tie, recompute_beam.places, recompute_beam.torsion)
    return [fault for judge in judges for fault in judge(case)]
