"""Design seeded random beams and nodes, with ledges, strands and boxes in a cantilever's end, and judge each one.

    python scripts/sweep_elements.py [--count 400] [--seed 1] [--family node]

The judge is that of sweep.py. It also measures cover to the real outline, cuts a node's boxes and a beam's two ends
against each other, and adds up a node's splitting forces.
column_judge.py judges a column's bars, links, bond and cones.
"""

import argparse
import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations, product

import column_judge
import numpy as np
import recompute
import sweep
from manifold3d import CrossSection, JoinType

from bsfgeom.engine.run import design_each_for_itself
from bsfgeom.engine.workshop import Workshop
from bsfgeom.inputs.read import read_input
from bsfgeom.model.space import Frame
from bsfgeom.products.registry import PRODUCTS
from bsfgeom.structure.from_rows import structure_from_rows

FAMILIES = ("ledges", "strands", "beam", "node", "cantilever")
PLATES = {"BSF225": (110, 110), "BSF300": (110, 150), "BSF450": (125, 180), "BSF700": (150, 200)}  # Memo 502 Table 2


def _end(rng, capacity=None):
    capacity = capacity or rng.choice([225, 300, 450, 700])
    width, height = sweep.FULL_LOAD[capacity][:2]
    row = {"load": round(capacity * rng.uniform(0.4, 0.95)), "beam_width": width + 50 * rng.randint(0, 2)}
    return row | {"beam_height": height + 50 * rng.randint(1, 5)}


def _ledges(rng):
    sizes = {"ledge_width": rng.choice([150, 200]), "ledge_height": rng.choice([200, 250, 300])}
    return {"ledges": rng.choice(["left", "right", "both", "both"])} | sizes


def _placed_bars(rng, sizes, cover):
    """Four to fourteen bars with their places: in the corners, beside them, and in the middle of two faces."""
    diameter = rng.choice([16, 20, 25, 32])
    from_face = cover + rng.choice([12, 15, 20]) + diameter // 2 + 5
    along = sizes["column_depth"] // 2 - from_face
    across = sizes["column_width"] // 2 - from_face
    groups = [(along, across)]
    if rng.random() < 0.6:
        groups.append((along - rng.choice([65, 80, 100]), across))
    if rng.random() < 0.4:
        groups.append((along, across - rng.choice([65, 80])))
    if rng.random() < 0.3 and along > 200:
        groups.append((0, across))
    return "+".join(f"{4 if a else 2}x{diameter}@{a}:{b}" for a, b in groups)


def _real_column(rng, rows, sizes, cover):
    """The rows of a node with the column's bars and way of casting, and at times with another floor close below."""
    column = {"column_cast": rng.choice(["flat", "flat", "upright"])}
    if sizes and rng.random() < 0.35:
        column["column_bars"] = _placed_bars(rng, sizes, cover)
    elif rng.random() < 0.85:
        column["column_bars"] = f"{rng.choice([4, 6, 8, 8, 10, 12, 16])}x{rng.choice([12, 16, 20, 25, 25, 32])}"
    if rng.random() < 0.3:
        below = min(row["beam_top_level"] for row in rows) - 100 * rng.randint(11, 18)
        rows = rows + [row | {"beam_top_level": below} for row in rows[: rng.randint(1, 2)]]
    return [row | column for row in rows]


def random_element(seed):
    """Its family, and its rows."""
    rng, family = random.Random(seed), FAMILIES[seed % len(FAMILIES)]
    shared = {"cover": rng.choice([25, 30, 35]), "concrete": rng.choice(["C35/45", "C45/55", "C50/60"])}
    rows = [_end(rng)]
    if family == "ledges":
        rows[0] |= _ledges(rng) | ({"span": 100 * rng.randint(35, 60)} if rng.random() < 0.5 else {})
    elif family == "strands":
        row = rows[0] | _ledges(rng) if rng.random() < 0.7 else rows[0]
        row |= {"beam_height": row["beam_height"] + 100, "span": 100 * rng.randint(45, 80)}
        count = max(4, round(row["load"] * row["span"] / 4 / (0.8 * row["beam_height"]) / rng.uniform(70, 110)))
        layers, across = [], (row["beam_width"] - 100) // 50 + 4 * (row.get("ledges") == "both")
        while count > 0:
            layers.append(f"{min(count, across)}x12.7@{60 + 50 * len(layers)}")
            count -= across
        rows = [row | {"strands": " + ".join(layers)}]
    elif family == "beam":
        row = rows[0] | {"beam_mark": "B", "span": 100 * rng.choice([24, 28, 32, 36, 45, 55])}
        row |= _ledges(rng) if rng.random() < 0.3 else {}
        other = {"ledges": {"left": "right", "right": "left"}.get(row["ledges"], "both")} if "ledges" in row else {}
        rows = [row, row | other | {"load": round(row["load"] * rng.uniform(0.5, 1))}]
    elif family == "node":
        capacity, sizes = rng.choice([225, 225, 300, 450, 700]), {}
        rows = [_end(rng, rng.choice([225, capacity])) for _ in range(rng.randint(2, 4))]
        if rng.random() < 0.7:
            least = max(400, *(row["beam_width"] for row in rows))
            sizes = {key: least + 50 * rng.randint(0, 3) for key in ("column_width", "column_depth")}
        for row, face in zip(rows, rng.sample(range(1, 5), len(rows)), strict=True):
            row |= dict(zip(sizes, list(sizes.values())[:: 1 if face % 2 else -1], strict=True))
            row |= {"column_mark": "C", "column_face": face, "beam_top_level": rng.choice([0, 0, 0, 0, -150, -600])}
        rows = _real_column(random.Random(-seed), rows, sizes, shared["cover"])
    else:
        row = rows[0] | {"kind": "beam-beam", "support_face": "end", "support_rise": rng.choice([0, 0, 50])}
        row |= {"support_width": row["beam_width"] + 50 * rng.randint(0, 2)}
        row |= {"support_height": row["beam_height"] + 50 * rng.randint(1, 3)}
        rows = [row | ({"cantilever_length": 100 * rng.randint(6, 12)} if rng.random() < 0.6 else {})]
    return family, [shared | row | {"id": f"E{seed}-{i}"} for i, row in enumerate(rows)]


def designed(rows):
    """Return each row's result."""
    structure = structure_from_rows(read_input({"connection": rows}).connections)
    results = design_each_for_itself(structure, Workshop(PRODUCTS), with_remedies=False)
    return [results[end] for end in structure.as_listed]


def designs_of(results):
    return [result.design for result in results]


def with_all_links(result):
    """Return a connection's design with its node's bars, which the outputs list under the first box alone."""
    design, place = result.design, result.layout.place_at_node
    if not place or place.number == 0:
        return design
    _, node = design.details
    return recompute.with_bars(design, bars=(*design.bars, *(bar.placed(place.frame.inverse()) for bar in node.bars)))


def outside_the_outline(row, design):
    """The beam's bars, seen along it, against its section less the cover."""
    width, height, out = row["beam_width"], row["beam_height"], row.get("ledge_width", 0)
    section = CrossSection.square((width, height)).translate((-width / 2, -height))
    for side, y in (("left", 0), ("right", -width / 2 - out)):
        if row.get("ledges") in (side, "both"):
            section += CrossSection.square((width / 2 + out, row["ledge_height"])).translate((y, -height))
    inside = section.offset(0.3 - row["cover"], JoinType.Round, 2, 64)
    for bar in (bar for bar in design.bars + design.own_bars if bar.member == "beam"):
        for tube in bar.tubes:
            if (
                sweep.solid_of(tube).transform([[0, 1, 0, 0], [0, 0, 1, 0], [1, 0, 0, 0]]).project() - inside
            ).area() > 0.1:
                yield f"{bar.mark or bar.name} lacks cover to the outline"
                break


def _steel(design, member, frame):
    parts = [(part.name, part.body) for part in design.parts if part.member == member]
    bars = [(bar.mark, tube) for bar in design.bars if bar.member == member for tube in bar.tubes]
    return [(name, sweep.solid_of(body.placed(frame))) for name, body in parts + bars]


def _overlaps(these, those):
    boxes = {id(solid): np.reshape(solid.bounding_box(), (2, 3)) for _, solid in (*these, *those)}
    for (a, one), (b, other) in product(these, those):
        p, q = boxes[id(one)], boxes[id(other)]
        if (p[0] < q[1]).all() and (q[0] < p[1]).all() and sweep.cuts(one, other):
            yield f"{a} cuts another connection's {b}"


def links_are_one_row(designs):
    """The result says so by asking the beam for no links of its own."""
    return not all(any(condition.id == "beam_shear" for condition in design.conditions) for design in designs)


def beam_faults(rows, designs):
    def long_bars(design, side):
        own = (bar for bar in design.own_bars if bar.name in ("Main bars", "Top bars", "Strands"))
        return sorted(
            (round(side * f.origin[1], 1) + 0, round(f.origin[2], 1), bar.diameter) for bar in own for f in bar.frames
        )

    links = [[bar for bar in design.bars if bar.mark in ("P1", "P2", "P6")] for design in designs]
    if long_bars(designs[0], 1) != long_bars(designs[1], -1) or len({bar.diameter for end in links for bar in end}) > 1:
        yield "the two ends differ in their long bars or their links"
    long = rows[0]["span"] - sum(20 + recompute.KNIVES[design.unit][2] for design in designs)
    yield from _overlaps(
        _steel(designs[0], "beam", Frame()), _steel(designs[1], "beam", Frame((long, 0, 0), (-1, 0, 0)))
    )
    between = long - sum(max(frame.origin[0] for bar in end for frame in bar.frames) for end in links)
    if between < 25 or (links_are_one_row(designs) and between > 150):
        yield f"the two ends' links lie {between:.0f} mm apart"


def node_faults(rows, results):
    in_order = sorted(zip(rows, results, strict=True), key=lambda pair: pair[1].layout.place_at_node.number)
    rows = [row for row, _ in in_order]
    designs = [result.design for _, result in in_order]
    frames = [result.layout.place_at_node.frame for _, result in in_order]
    for a, b in combinations(
        [_steel(design, "column", frame) for design, frame in zip(designs, frames, strict=True)], 2
    ):
        yield from _overlaps(a, b)
    if any(bar.member == "column" for design in designs[1:] for bar in design.bars):
        yield "the column's bars are scheduled twice"
    (links,) = (bar for bar in designs[0].bars if bar.mark == "C1")
    sizes = np.ptp(designs[0].stubs[1].body.bounds(), axis=0)[:2]
    for axis, size in enumerate(sizes):
        plates = (PLATES[design.unit][int(not frame.x[axis])] for design, frame in zip(designs, frames, strict=True))
        force = sum(250 * row["load"] * (1 - plate / size) for row, plate in zip(rows, plates, strict=True))
        if force > recompute.SLACK * 2 * links.count * recompute.area(links.diameter) * 500 / 1.15:
            yield f"the links C1 do not take {force / 1e3:.0f} kN"


def column_faults(rows, results):
    """Judge each node of one column by itself, and then the column as a whole."""
    structure = structure_from_rows(read_input({"connection": rows}).connections)
    by_id = {row["id"]: (row, result) for row, result in zip(rows, results, strict=True)}
    nodes = [[by_id[end.id] for end in node.ends] for column in structure.columns for node in column.nodes]
    for node in nodes:
        if len(node) > 1:
            yield from node_faults(*zip(*node, strict=True))
    boxes = [[column_judge.Box(row, result.design) for row, result in node] for node in nodes]
    steel = [[solid for box in node for solid in _steel(box.design, "column", box.frame)] for node in boxes]
    for one, other in combinations(steel, 2):
        yield from _overlaps(one, other)
    yield from column_judge.faults(boxes)


def judge(seed):
    family, rows = random_element(seed)
    results = designed(rows)
    designs, faults = designs_of(results), []
    for row, result in zip(rows, results, strict=True):
        if result.ok:
            faults += [*sweep.faults(result.design, row["cover"]), *outside_the_outline(row, result.design)]
            faults += recompute.faults(row, with_all_links(result))
    if ok := all(design.ok for design in designs):
        if family == "beam":
            faults += beam_faults(rows, designs)
        elif family == "node":
            faults += column_faults(rows, results)
    reason = next((design.reason for design in designs if not design.ok), "")
    met = ok and family == "beam" and links_are_one_row(designs)
    return {"family": family, "rows": rows, "ok": ok, "reason": reason, "faults": faults, "met": met}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--family", choices=FAMILIES, help="design only this family's share of the count")
    options = parser.parse_args()
    seeds = range(options.seed * 1_000_000, options.seed * 1_000_000 + options.count)
    seeds = [seed for seed in seeds if options.family in (None, FAMILIES[seed % len(FAMILIES)])]
    with ProcessPoolExecutor(options.workers) as pool:
        results = list(pool.map(judge, seeds, chunksize=3))
    for seed, r in zip(seeds, results, strict=True):
        if r["faults"] or not r["ok"]:
            print(seed, r["family"], *(f"FAULT: {fault}" for fault in r["faults"]), r["reason"][:200])
    designs, passes = Counter(r["family"] for r in results), Counter(r["family"] for r in results if r["ok"])
    print("pass:", ", ".join(f"{family} {passes[family]} of {designs[family]}" for family in FAMILIES))
    print(f"in {sum(r['met'] for r in results)} beams the two end zones meet")
    print(f"the judge faults {(faulty := sum(bool(r['faults']) for r in results))}")
    return int(faulty > 0)


if __name__ == "__main__":
    sys.exit(main())
