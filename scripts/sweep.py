"""Design seeded random connections of every kind, and judge each one by its geometry alone.

    python scripts/sweep.py [--count 2000] [--seed 1]

The judge shares no code with the detailer: it cuts triangle meshes against each other, and recompute.py works the
forces out again.
"""

import argparse
import random
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import recompute
from manifold3d import Manifold, Mesh64

from bsfgeom.inputs.read import read_input
from bsfgeom.model.bodies import Tube
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.site import Obstacle, Site
from bsfgeom.products.protocol import Demand
from bsfgeom.products.registry import PRODUCTS
from bsfgeom.solids.mesh import mesh_of

# For each capacity: the beam that takes the full load, and the supporting beam of the examples.
FULL_LOAD = {
    225: (300, 450, 500, 600),
    300: (300, 500, 550, 650),
    450: (350, 550, 650, 750),
    700: (550, 800, 800, 1000),
    1100: (600, 1000, 1000, 1200),
}
COUNTED = ("C2", "H7", "P7", "lap spacing", "greatest span", "moved bottom steel", "torsion restraint")
COUNTED += ("shear_diagram", "curtailed bars", "given places", "strands", "column_bars")
SLIVER = 0.3  # mm; facets alone leave thinner overlaps than this between bodies that touch


def random_connection(seed):
    """The input, and whether it is roomy: at least the full-load section, in concrete that the maker allows."""
    rng = random.Random(seed)
    kind = rng.choices(["beam-column", "beam-beam", "wall-joint"], [5, 3, 2])[0]
    row = {"id": f"S{seed}", "kind": kind, "cover": rng.choice([25, 30, 35]), "annex": rng.choice(["NO", "NO", "CEN"])}
    if kind == "wall-joint":
        metres = rng.uniform(0.8, 6)
        row |= {"wall_thickness": rng.choice([100, 120, 150, 180, 240]), "joint_length": round(1000 * metres)}
        row |= {"concrete": rng.choice(["C25/30", "C30/37", "C45/55"]), "grout": rng.choice(["C30/37", "C50/60"])}
        row["mortar"] = rng.choice(["flowable", "thixotropic"])
        loads = {"tension": 6, "shear_parallel": 25, "shear_perpendicular": 6}
        return row | {key: round(rng.uniform(0, most) * metres, 1) for key, most in loads.items()}, False
    capacity = rng.choice(list(FULL_LOAD))
    roomy = rng.random() < 0.85
    keys = ("beam_width", "beam_height", "support_width", "support_height")[: 4 if kind == "beam-beam" else 2]
    for key, size in zip(keys, FULL_LOAD[capacity], strict=False):
        row[key] = size + 10 * (rng.randint(0, 25) if roomy else rng.randint(-12, 5))
    row |= {"load": round(capacity * rng.uniform(0.3, 1), 1), "bond": rng.choice(["auto", "auto", "good", "poor"])}
    row["concrete"] = rng.choice(["C35/45", "C35/45", "C40/50", "C45/55", "C60/75"])
    if capacity == 1100 and kind == "beam-column":
        row["column_concrete"] = "C45/55"
    row, roomy = varied(row, roomy, random.Random(-seed - 1))
    return as_a_piece(row, roomy, random.Random(f"piece {seed}"))


def varied(row, roomy, rng):
    """A span, more cover, a wide beam, given bars or a tight support. The last two are not counted as roomy."""
    if rng.random() < 0.6:
        row["span"] = 100 * rng.randint(40, 120)
    if rng.random() < 0.2:
        row["cover"] = rng.choice([40, 45, 50])
        row |= {key: size + 2 * (row["cover"] - 35) for key, size in row.items() if key.endswith(("_width", "_height"))}
    if rng.random() < 0.15:
        row["beam_width"] += 50 * rng.randint(5, 18)
    if rng.random() < 0.2:
        diameter, force = rng.choice([16, 20, 25, 32]), row["load"] * rng.uniform(1.5, 5)
        row["main_bars"], roomy = f"{min(max(2, round(force / (0.34 * diameter**2))), 30)}x{diameter}", False
    if rng.random() < 0.2:
        if row["kind"] == "beam-column":
            row |= {"column_width": 10 * rng.randint(26, 70), "column_depth": 10 * rng.randint(22, 40)}
        else:
            row |= {"support_width": row["support_width"] - 10 * rng.randint(10, 25)}
            row["support_height"] = row["beam_height"] + 10 * rng.randint(0, 15)
        roomy = False
    return row, roomy


def as_a_piece(row, roomy, rng):
    """A point load, strands, a ledge, given places or column bars. A row with any of them is not counted as roomy."""
    before = dict(row)
    if "span" in row and rng.random() < 0.35:
        row["shear_diagram"] = random_diagram(row["load"] * rng.uniform(0.85, 1), row.pop("span"), rng)
    if rng.random() < 0.1:
        row["midspan"] = "by others"
    if "main_bars" not in row and rng.random() < 0.25:
        row |= random_own_steel(row, rng)
    if rng.random() < 0.15:
        row |= {"ledges": rng.choice(["left", "right", "both"]), "ledge_width": 150, "ledge_height": 250}
        row["ledge_restraint"] = rng.choice(["floor", "ends"])
    if row["kind"] == "beam-column" and rng.random() < 0.25:
        row["column_bars"] = f"{rng.choice([4, 8, 8, 12, 16])}x{rng.choice([16, 20, 25])}"
    return row, roomy and row == before


def random_diagram(reaction, span, rng):
    """A line load and one point load, which together give this reaction."""
    place = round(span * rng.uniform(0.08, 0.92))
    by_point = reaction * rng.uniform(0.1, 0.6) * min(1, 3 * (1 - place / span))
    point = by_point / (1 - place / span)
    line = 2 * (reaction - by_point) / span
    before = reaction - line * place
    stations = [(0, reaction), (place, before), (place, before - point), (span, reaction - line * span - point)]
    return " / ".join(f"{x}:{shear:.1f}" for x, shear in stations)


def random_own_steel(row, rng):
    """Strands or bars for about the beam's moment, half of the time with their places."""
    force = row["load"] * row.get("span", 7000) / (3.2 * row["beam_height"]) * rng.uniform(0.9, 1.6)  # kN
    key, size, each, pitch = rng.choice([("strands", "12.7", 139, 50), ("main_bars", "25", 213, 70)])
    outermost = 5 * ((row["beam_width"] / 2 - row["cover"] - 32) // 5)
    pairs_in_a_row = max(int(outermost / pitch), 1)
    pairs = min(max(round(force / each / 2), 1), 2 * pairs_in_a_row)
    placed = rng.random() < 0.5
    rows = []
    for level, count in enumerate((min(pairs, pairs_in_a_row), pairs - pairs_in_a_row)):
        if count > 0:
            places = ":" + "/".join(f"{outermost - pitch * step:g}" for step in range(count))
            rows.append(f"{2 * count}x{size}@{row['cover'] + 32 + 55 * level}{places if placed else ''}")
    steel = {key: "+".join(rows)}
    if rng.random() < 0.4:
        steel["top_bars"] = f"2x{rng.choice([12, 20, 25])}"
    return steel


def modelled_bars(row, seed):
    """For some rows with a span: a model's bottom bars, of which an inner pair is curtailed or spliced."""
    rng = random.Random(f"model {seed}")
    if "span" not in row or {"main_bars", "strands"} & row.keys() or rng.random() > 0.2:
        return []
    length = row["span"] - 200
    diameter = 32 if row["load"] * row["span"] / row["beam_height"] > 2700 else 25
    y = row["beam_width"] / 2 - row["cover"] - 20 - diameter / 2
    z = row["cover"] + 20 + diameter / 2 - row["beam_height"]
    cut = round(length * rng.uniform(0.05, 0.6))
    lap = rng.randint(300, 2000)
    inner = rng.choice([[(30, cut + 1200)], [(cut / 2, length - cut / 2)], [(30, cut + lap), (cut, length - 30)]])
    bars = [(side * y, z, diameter, 30, length - 30) for side in (1, -1)]
    for layer, (start, end) in enumerate(inner, 1):
        bars += [(side * y, z + 60 * layer, diameter, start, end) for side in (1, -1)]
    return [bar for bar in bars if bar[1] < -row["beam_height"] * 2 / 3]


def cured(row, reason):
    """The row with the first remedy that its refusal names."""
    row = dict(row)
    for change in filter(None, reason.partition("It passes with ")[2].rstrip(".").split(", or with")[0].split(" and ")):
        key, _, value = change.removesuffix(" left out").partition(" = ")
        row[key] = value
    return {key: value for key, value in row.items() if value != ""}


def designed(row, host_bars=()):
    """Each of the `host_bars` is a model's bar: its y, z and diameter, and the x of its two ends."""
    (spec,) = read_input({"connection": [row]}).connections
    tubes = [Tube(CentreLine.straights([(start, y, z), (end, y, z)]), d) for y, z, d, start, end in host_bars]
    obstacles = tuple(Obstacle("the model's bar", tube, reinforcement=True) for tube in tubes)
    site = Site(obstacles, length=row["span"] - 200) if host_bars else Site()
    (result,) = PRODUCTS[spec.kind].lay_out([Demand(spec, site)])
    return result.design


def solid_of(body):
    mesh = mesh_of(body, 0.05)
    return Manifold(Mesh64(mesh.points, mesh.triangles.astype(np.uint64)))


def cuts(a, b):
    return any(p.volume() > 1 and 2 * p.volume() / p.surface_area() > SLIVER for p in (a ^ b).decompose())


def cuts_itself(tube):
    """Any two of its lines and arcs that have at least two others between them are cut against each other."""
    pieces = [solid_of(Tube(CentreLine((segment,)), tube.diameter)) for segment in tube.line.segments]
    return any(cuts(piece, other) for i, piece in enumerate(pieces) for other in pieces[i + 3 :])


def faults(design, cover, end_cover=20):
    """Overlaps of each scheduled bar with itself and with all other steel, and bars that lack cover."""
    bars = [(bar.mark, bar.member, solid_of(tube)) for bar in design.bars for tube in bar.tubes]
    others = [(bar.name, bar.member, solid_of(tube)) for bar in design.own_bars for tube in bar.tubes]
    steel = bars + others + [(part.name, part.member, solid_of(part.body)) for part in design.drawn_parts]
    boxes = np.array([solid.bounding_box() for *_, solid in steel])
    found = [f"{name} is no solid" for name, _, solid in steel if solid.is_empty()]
    found += [f"{bar.mark} cuts itself" for bar in design.bars if cuts_itself(bar.tubes[0])]
    concrete = {m.name: np.array(solid_of(m.body).bounding_box()) for m in design.stubs}
    in_end = any(s.key == "support_face" and s.value == "end" for s in design.calculation.settings)
    # Cover needed at -x, -y, -z, +x, +y, +z. A stub's cut ends need none.
    needs = {
        "beam": (end_cover, cover, cover, 0, cover, cover),
        "column": (cover, cover, 0, cover, cover, 0),
        "support": (0, cover, cover, end_cover, cover, cover) if in_end else (cover, 0, cover, end_cover, 0, cover),
        "joint": (0,) * 6,
    }
    for i, (mark, member, solid) in enumerate(bars):
        covers = (boxes[i] - concrete[member]) * (1, 1, 1, -1, -1, -1)
        if (covers < np.array(needs[member]) - 0.2).any():
            found.append(f"{mark} has covers of {covers.round(1)}")
        near = ((boxes[:, :3] < boxes[i, 3:]) & (boxes[:, 3:] > boxes[i, :3])).all(axis=1)
        for j in np.flatnonzero(near):
            if j > i and cuts(solid, steel[j][2]):
                found.append(f"{mark} cuts {steel[j][0]}")
    return found


def saddle_areas(design):
    """Of the bars that the load alone should size: P3, P4, and the hangers."""
    groups = (("P3",), ("P4",), ("H1", "H2"))
    return [sum(bar.count * bar.diameter**2 for bar in design.bars if bar.mark[:2] in marks) for marks in groups]


def judge(seed):
    row, roomy = random_connection(seed)
    host_bars = modelled_bars(row, seed)
    roomy = roomy and not host_bars
    start = time.perf_counter()
    design = designed(row, host_bars)
    result = {"row": row, "roomy": roomy, "ok": design.ok, "reason": design.reason, "faults": [], "lighter": {}}
    result["seconds"] = time.perf_counter() - start
    if design.ok:
        result["faults"] = faults(design, row["cover"]) + recompute.faults(row, design, host_bars)
        result["marks"] = {bar.mark[:2] for bar in design.bars} | {condition.name for condition in design.conditions}
        result["marks"] |= row.keys() | ({"curtailed bars"} if host_bars else set())
        result["marks"] |= {"given places" for key in ("main_bars", "strands") if ":" in row.get(key, "")}
    if design.ok and "load" in row and "shear_diagram" not in row and not host_bars:
        less = designed(
            row | {"load": round(row["load"] * random.Random(seed).uniform(0.7, 0.98), 1), "unit": design.unit}
        )
        needed = [
            {s.symbol: s.value for s in d.calculation.values if s.symbol.endswith("_required")} for d in (less, design)
        ]
        result["lighter"] = {
            "is refused": not less.ok,
            "requires more steel": any(value > needed[1].get(name, np.inf) for name, value in needed[0].items()),
            "gets more saddle area": less.ok and any(np.greater(saddle_areas(less), saddle_areas(design))),
            "gets over 1 % more mass": less.ok and less.bar_mass > 1.01 * design.bar_mass,
        }
    return result


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    seeds = range(options.seed * 1_000_000, options.seed * 1_000_000 + options.count)
    with ProcessPoolExecutor(options.workers) as pool:
        results = list(pool.map(judge, seeds, chunksize=5))
    for r in results:
        odd = [f"a lighter load {what}" for what, happens in r["lighter"].items() if happens and "mass" not in what]
        if r["faults"] or odd or (r["roomy"] and not r["ok"]):
            print(r["row"], *r["faults"], *odd, r["reason"], sep="\n  ")
    roomy, pairs = [r for r in results if r["roomy"]], [r["lighter"] for r in results if r["lighter"]]
    refused, faulty = sum(not r["ok"] for r in roomy), sum(bool(r["faults"]) for r in results)
    print(f"{len(results)} designed: {dict(Counter(r['row']['kind'] for r in results))}")
    print(f"{sum(r['ok'] for r in results)} pass; the judge faults {faulty} of them")
    seen = Counter(mark for r in results for mark in r.get("marks", ()))
    print("passes with:", {key: seen[key] for key in COUNTED})
    print("roomy and refused, by cover:", dict(Counter(r["row"]["cover"] for r in roomy if not r["ok"])))
    print(f"{refused} of {len(roomy)} roomy sections refused ({100 * refused / len(roomy):.2f} %)")
    print(f"of {len(pairs)} lighter loads in the same unit: {dict(Counter(k for p in pairs for k in p if p[k]))}")
    print(
        "seconds for one design (median, 95 %, most):",
        np.percentile([r["seconds"] for r in results], [50, 95, 100]).round(2),
    )
    return int(faulty > 0)


if __name__ == "__main__":
    sys.exit(main())
