"""Design seeded random small models whose members end near a box, and judge each pass without bsfgeom's code.

    python scripts/sweep_supports.py [--count 300] [--seed 1]

The boxes lie near a supporting beam's end, opposite each other, side by side, staggered, beside a duct, or near the
steel of that beam's own end. Columns end just above or below their box. judge_supports.py is the judge.
"""

import argparse
import random
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

import judge_supports
from scenes import TOP, Carried, Girder, ShortColumn

KINDS = ("near an end", "opposite", "side by side", "staggered", "near its own end", "beside a duct", "short column")
MIDDLE = 3500


def random_scene(seed):
    """Return a kind of scene, which the seeds take in turn, and one of that kind."""
    rng = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    cover = rng.choice([25, 30, 30, 35])
    if kind == "short column":
        foot, top = -10 * rng.randint(80, 150), 10 * rng.randint(-12, 30)
        sizes = (50 * rng.randint(8, 14), 50 * rng.randint(7, 16))
        return kind, ShortColumn(foot, top, rng.randint(40, 280), *sizes, cover)

    most = rng.choice([150, 225, 225, 300, 400])
    width, height = (300, 550) if most <= 225 else (350, 650)

    def beam(x, side):
        return Carried(x, side, round(most * rng.uniform(0.4, 1)), width, height, rng.choice([0, 0, 0, 50, 100]))

    side = rng.choice([-1, 1])
    sizes = {"width": 50 * rng.randint(8, 14) + (most > 225) * 100, "height": height + 50 * rng.randint(3, 8)}
    if kind == "near an end":
        from_end = rng.randint(200, 1000)
        carried = [beam(rng.choice([from_end, 2 * MIDDLE - from_end]), side)]
    elif kind == "opposite":
        carried = [beam(MIDDLE, side), beam(MIDDLE + rng.choice([0, 0, rng.randint(-240, 240)]), -side)]
    elif kind == "side by side":
        first, pitch = rng.choice([MIDDLE, rng.randint(500, 1200)]), rng.randint(width + 50, 1500)
        carried = [beam(first + number * pitch, side) for number in range(rng.randint(2, 3))]
    elif kind == "staggered":
        pitch = rng.randint(250, 900)
        carried = [beam(MIDDLE + number * pitch, side * (-1) ** number) for number in range(rng.randint(2, 3))]
    elif kind == "near its own end":
        carried = [beam(rng.randint(600, 2600), side)]
        sizes |= {"end_load": most, "into_columns": rng.choice([0, 270])}
    else:
        carried = [beam(MIDDLE, side)]
        x = MIDDLE + rng.choice([-1, 1]) * rng.randint(350, 900)
        sizes["ducts"] = (judge_supports.Duct(x, TOP - rng.randint(150, 500), rng.choice([60, 100, 160])),)
    return kind, Girder(tuple(carried), cover=cover, **sizes)


def judge(seed):
    kind, scene = random_scene(seed)
    with tempfile.TemporaryDirectory() as folder:
        built = scene.build(Path(folder, "scene.ifc"))
        result, bars = built.outputs()
    return {
        "seed": seed,
        "kind": kind,
        "scene": scene,
        "passes": sum(connection["ok"] for connection in result["connections"]),
        "refusals": [connection["reason"] for connection in result["connections"] if not connection["ok"]],
        "faults": judge_supports.faults(result, bars, built.members),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--refusals", action="store_true", help="print why connections fail, too")
    options = parser.parse_args()
    seeds = range(options.seed * 1_000_000, options.seed * 1_000_000 + options.count)
    passes, refused = Counter(), Counter()
    faulty = 0
    with ProcessPoolExecutor(options.workers) as pool:
        for judged in pool.map(judge, seeds):
            passes[judged["kind"]] += judged["passes"]
            refused[judged["kind"]] += len(judged["refusals"])
            faulty += bool(judged["faults"])
            if told := [f"FAULT: {fault}" for fault in judged["faults"]] + judged["refusals"] * options.refusals:
                print(f"{judged['seed']}: {judged['scene']}", *told, sep="\n  ", flush=True)
    for kind in KINDS:
        print(f"{kind}: {passes[kind]} connections pass, and {refused[kind]} are refused")
    print(f"{options.count} models; the judge faults {faulty} of them")
    return int(faulty > 0)


if __name__ == "__main__":
    sys.exit(main())
