"""Work a whole beam out again: its tension at every place, the places of its own steel, and its torsion.

Nothing here comes from bsfgeom's rules. Each judge takes a `Case` of recompute.py, and yields what it finds wrong.
"""

import math
import re

import numpy as np

SLACK = 1.006  # a utilisation is rounded to two decimals
STRAND_AREAS = {12.7: 100, 15.2: 139}
EVERY = 20  # mm between the places that are tried


def area(diameter):
    return math.pi * diameter**2 / 4


def lever(case):
    """Return the distance from the point of support to the end face."""
    row = case.row
    locked = row.get("kind") == "beam-beam" and row.get("torsion_lock", True) and row.get("support_face") != "end"
    return case.gap + (max(row["support_width"] / 2, case.inside) if locked else case.inside)


def shear_curve(case):
    """Return the shear at each mm from the support, or None where nothing is known of the span."""
    row = case.row
    if "shear_diagram" in row:
        places, shears = np.array([pair.split(":") for pair in row["shear_diagram"].split("/")], dtype=float).T
        shears *= 1e3 * max(row["load"] / shears[0], 1)
    elif span := row.get("span") or case.conditions.get("greatest span"):
        places, shears = [0, span], [case.load, -case.load]
    else:
        return None
    return np.interp(np.arange(places[-1]) + 0.5, places, shears)


def f_cd(case):
    return (1 if case.row.get("annex") == "CEN" else 0.85) * case.f_ck("beam") / case.gamma_c


def lever_arm(case, moment, depth):
    """Find the arm of a stress block that takes the moment beside any given top bars, or None where none can."""
    f_ck = case.f_ck("beam")
    force_for_each_mm = min(1, 1 - (f_ck - 50) / 200) * f_cd(case) * case.row["beam_width"]
    share = min(0.8, 0.8 - (f_ck - 50) / 400)
    strain = 0.0035 if f_ck <= 50 else 0.0026 + 0.035 * ((90 - f_ck) / 100) ** 4
    tops = own_steel(case, "Top bars") if "top_bars" in case.row else []
    axis = np.linspace(1, depth * strain / (strain + case.f_yd / 200e3), 400)
    forces = force_for_each_mm * share * axis
    moments = forces * (depth - share * axis / 2)
    for _, z, diameter in tops:
        in_bar = area(diameter) * np.clip(200e3 * strain * (1 + z / axis), 0, case.f_yd)
        forces = forces + in_bar
        moments = moments + in_bar * (depth + z)
    if moment > SLACK * moments[-1]:
        return None
    return min(0.9 * depth, float(np.interp(moment, moments, moments / forces)))


def own_steel(case, name):
    return [
        (*frame.origin[1:], bar.diameter) for bar in case.design.own_bars if bar.name == name for frame in bar.frames
    ]


def bar_force(case, diameter, bonded):
    f_bd = case.f_bd("beam", True) * min(1, (132 - diameter) / 100)
    return area(diameter) * min(case.f_yd, 4 * f_bd * max(bonded, 0) / (1.5 * diameter))


def strand_force(case, diameter, bonded):
    """With the default prestress."""
    alpha = 1 if case.row.get("annex") == "CEN" else 0.85
    eta = 0.7 if case.row.get("bond") == "poor" else 1
    at_release = 3.2 * eta * alpha * 0.7 * 0.3 * 25 ** (2 / 3) / 1.5
    l_pt2 = 1.2 * 1.25 * 0.19 * diameter * 1395 / at_release
    stress = 1000 * bonded / l_pt2
    if bonded > l_pt2:
        stress = 1000 + (bonded - l_pt2) * (1.2 / 2.25 * case.f_bd("beam", True)) / (0.19 * diameter)
    return STRAND_AREAS[diameter] * min(stress, 1600 / 1.15)


def steel_at(case, x, far_face):
    """Return the force that each bar, strand and tail can take at x, with its depth."""
    to_far_face = max(far_face - x, 0)
    steel = [(bar_force(case, d, min(x, to_far_face) - 20), -z) for _, z, d in own_steel(case, "Main bars")]
    steel += [(bar_force(case, d, min(x - start, end - x)), -z) for _, z, d, start, end in case.host_bars]
    steel += [(strand_force(case, d, min(x, to_far_face)), -z) for _, z, d in case.strands]
    return steel + [(bar_force(case, tail["spot"][2], tail["far"] - x), -tail["spot"][1]) for tail in case.tails]


def tie(case):
    """The steel has to take the tension at every place from the bends on, as far as the result claims to have gone."""
    shears = shear_curve(case)
    known = shears is not None
    if not known:
        shears = np.full(20_000, case.load)
    moments = np.cumsum(shears)
    offset = lever(case)
    tails_end = max(tail["far"] for tail in case.tails)
    peak = int(moments.argmax())
    last = peak - offset
    if {"greatest moment", "bending beyond"} & case.conditions.keys():
        short_ends = [end for *_, start, end in case.host_bars if start < tails_end and end < last] if known else []
        last = min(last, max([tails_end + 0.8 * case.depth, *short_ends]))
    elif not known:
        yield "nothing says that the greatest moment is left to others"
    else:  # as far as the other end's tails would reach
        last = max(last, len(shears) - 2 * offset - tails_end)
    if "span" in case.row and "shear_diagram" not in case.row and "uniform load" not in case.conditions:
        yield "nothing says that the load has to be uniform"

    knife = next(part for part in case.design.parts if part.name == "Knife")
    knife_depth = -knife.body.bounds()[0][2]
    for x in np.arange(max(tail["far"] - tail["length"] for tail in case.tails), max(last, tails_end) + 1, EVERY):
        s = min(round(offset + x), len(shears) - 1)
        forces, depths = np.array(steel_at(case, x, len(shears) - 2 * offset if known and x <= last else math.inf)).T
        depth = np.average(depths, weights=forces + 1e-9)
        z = lever_arm(case, moments[s], depth)
        if z is None:
            yield f"at {x:.0f} mm the concrete cannot take {moments[s] / 1e6:.0f} kNm"
            return
        needs = min(moments[s] / z + abs(shears[s]) / 2, moments[peak] / z)
        if x <= tails_end + z:
            needs += 0.3 * case.load * (knife_depth - 0.1 * depth) / z
        if twisted(case):
            needs += abs(shears[s]) * ledge_arm(case) * thin_wall(case)[2] / (4 * thin_wall(case)[1])
        if x <= tails_end:
            needs = max(needs, case.front)
        if SLACK * forces.sum() < needs:
            yield f"at {x:.0f} mm the steel takes {forces.sum() / 1e3:.0f} kN of {needs / 1e3:.0f}"
            return


def places(case):
    """Given places have to be kept, and other steel has to lie evenly or on the grid unless the result says so."""
    height = case.row["beam_height"]
    moved = "moved bottom steel" in case.conditions
    for key, name in (("main_bars", "Main bars"), ("top_bars", "Top bars"), ("strands", "Strands")):
        drawn = {(round(y, 1), round(z + height, 1)) for y, z, _ in own_steel(case, name)}
        for count, level, typed in re.findall(r"(\d+)x[\d.]+@([\d.]+):([\d./]+)", case.row.get(key, "")):
            ys = [side * float(y) for y in typed.split("/") for side in (1, -1)] + [0] * (int(count) % 2)
            if lost := {(y, float(level)) for y in ys} - drawn:
                yield f"{key} does not lie at {sorted(lost)}"
    if not moved and ":" not in case.row.get("strands", "") and any(y % 50 for y, _, _ in case.strands):
        yield "strands lie off the grid, and nothing says so"
    mains = own_steel(case, "Main bars")
    if mains and not moved and ":" not in case.row.get("main_bars", ""):
        lowest = min(z for _, z, _ in mains)
        gaps = np.diff(sorted(y for y, z, _ in mains if z < lowest + 15))
        if np.ptp(gaps) > 1:
            yield "the main bars are not evenly spaced, and nothing says so"
    if "main_bars" not in case.row and len({diameter for *_, diameter in mains}) > 1:
        yield "the assumed bars have several diameters"


def twisted(case):
    return case.row.get("ledge_restraint") == "ends" and case.row.get("ledges") in ("left", "right")


def ledge_arm(case):
    return (case.row["beam_width"] + case.row["ledge_width"]) / 2


def thin_wall(case):
    """Return t_ef, A_k and u_k of the web."""
    width, height = case.row["beam_width"], case.row["beam_height"]
    wall = width * height / (2 * (width + height))
    return wall, (width - wall) * (height - wall), 2 * (width + height - 2 * wall)


def torsion(case):
    """Eq. 6.29 has to hold, and the links along the box have to take the shear and the torsion together."""
    if not twisted(case):
        return
    twist = case.load * ledge_arm(case)
    wall, core, _ = thin_wall(case)
    wall = max(wall, 2 * (case.row.get("cover", 30) + 25))
    strut = 0.6 * (1 - case.f_ck("beam") / 250) * f_cd(case)
    used = twist / (strut * core * wall) + case.front / (case.row["beam_width"] * 0.45 * case.depth * strut)
    if used > SLACK:
        yield f"Eq. 6.29 gives {used:.2f}"
    links = case.bars("P1", "P2")
    stations = sorted(frame.origin[0] for bar in links for frame in bar.frames)
    legs = 2 + 2 * bool(case.bars("P7"))
    has = legs * area(links[0].diameter) * (len(stations) - 1) / (stations[-1] - stations[0])
    if SLACK * has * case.f_yd < case.front / (0.9 * case.depth) + twist / core:
        yield "the links do not take the shear and the torsion"
    if any(bar.shape.code != "52" for bar in case.bars("P1", "P2", "P6")):
        yield "a link that takes torsion has no hooks"
