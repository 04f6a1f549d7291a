"""Well-formed input that nobody would design: odd sizes, covers and pins."""

import random

import sweep


def wild_connection(seed):
    rng, (row, _) = random.Random(seed), sweep.random_connection(seed)

    def bars(most):
        return f"{rng.randint(2, most)}x{rng.choice([6, 8, 10, 12, 14, 16, 20, 25, 32, 40])}"

    odd = {
        "cover": rng.choice([10, 15, 50, 75, 100]),
        "aggregate": rng.choice([4, 32, 63]),
        "gamma_c": rng.uniform(1, 2),
    }
    odd |= {"steel_grade": "B400B", "concrete": "C90/105", "gamma_s": rng.uniform(1, 1.5), "alpha_ct": 0.5}
    if row["kind"] == "wall-joint":
        odd |= {
            "boxes": rng.choice([1, 2, 7, 500]),
            "joint_length": rng.choice([100, 700, 30_000]),
            "wall_thickness": rng.choice([50, 100, 5000]),
        }
        odd |= {"tension": 0, "shear_parallel": 0, "shear_perpendicular": 0, "grout": "C12/15"}
    else:
        odd |= {
            "load": rng.choice([1, 20, 60]),
            "beam_width": rng.choice([190, 240, 1500, 5000]),
            "beam_height": rng.choice([370, 440, 2000, 5000]),
        }
        odd |= {
            "end_cover": rng.choice([5, 30, 100]),
            "unit_depth": rng.choice([20, 90, 200, 400, 3000]),
            "gap": rng.choice([0, 10, 30]),
        }
        odd |= {
            "p1": bars(14),
            "p2": rng.choice(["1x8", bars(8)]),
            "p3": rng.choice(["1x16", "1x25+2x16", bars(5)]),
            "p4": bars(4),
            "p5": bars(6),
        }
        odd |= {
            "main_bars": bars(14),
            "top_bars": bars(8),
            "link_diameter": rng.choice([6, 8, 20, 40]),
            "unit": "BSF700",
        }
        odd |= {"p3_radius": rng.choice([10, 60, 200, 2000, "150/200", "150/200/250"]), "bend_check": "strut"}
    if row["kind"] == "beam-column":
        odd |= {
            "column_width": rng.choice([50, 200, 3000]),
            "column_depth": rng.choice([190, 250, 3000]),
            "column_offset": rng.choice([-90, 900]),
            "column_bars": f"{rng.randint(4, 20)}x25",
        }
    if row["kind"] == "beam-beam":
        odd |= {
            "support_width": rng.choice([200, 300, 3000]),
            "support_height": rng.choice([50, 480, 3000]),
            "support_rise": rng.choice([-60, 300, 2000]),
            "support_top_bars": bars(12),
        }
    changes = dict(rng.sample(sorted(odd.items()), rng.randint(1, 3)))
    if "/" in str(changes.get("p3_radius")):
        changes["p3"] = f"{changes['p3_radius'].count('/') + 1}x16"
    return row | changes
