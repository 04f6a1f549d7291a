"""Threaded rods and their anchor plates, at the actual force (Memo 502 Table 3)."""

from __future__ import annotations

from bsfgeom.catalog import BsfUnit, Thread, units
from bsfgeom.design.materials import Materials
from bsfgeom.design.working import length, work
from bsfgeom.model.calculation import Check, Step

SOURCE = "Memo 502 Table 3"
IN_THE_BEAM = (
    "The rods in the supported beam get no cone check. The maker fixes their lengths and has designed their anchorage "
    "for C35/45, and leaves the cone to the user only where rods are cut to suit a support (Memo 502 note 1 and 1.3). "
    "Their plates lie behind both groups of saddles, whose tails and the beam's long bars cross any cone."
)


def larger_unit(unit: BsfUnit) -> str:
    """The remedy for steel that is overloaded."""
    largest = unit.capacity == max(other.capacity for other in units().values())
    return f"No unit is larger than {unit.name}: lessen the load." if largest else "Use a larger unit."


def rod_checks(
    name: str,
    unit: BsfUnit,
    force: Step,
    count: int,
    thread: Thread,
    materials: Materials,
    shared_width: float | None = None,
) -> list[Check]:
    """`shared_width` is that of a single plate for all the rods, whose thickness the maker rates."""
    n = Step("n", count, "", f"rods {thread.name}, grade 8.8")
    area = Step("A_s", thread.stress_area, "mm2", "stress area")
    capacity = work("F_t_Rd", "N", "n * A_s * f_td", n, area, Step("f_td", thread.strength, "MPa", "Memo 502 1.1"))
    side, hole = length("b_p", thread.plate_side, "side of the plate"), length("D", thread.diameter, "rod")
    if shared_width:
        width = length("w_p", shared_width, "width of the shared plate")
        net = work("A_net", "mm2", "w_p * b_p - n * pi * D**2 / 4", width, side, n, hole)
    else:
        net = work("A_net", "mm2", "n * (b_p**2 - pi * D**2 / 4)", n, side, hole)
    stress = work("sigma_c", "MPa", f"{force.symbol} / A_net", force, net)
    larger = larger_unit(unit)
    checks = [
        Check(f"{name} rod tension", SOURCE, "maker", "strength", force, capacity, larger, id=f"{name}_rod_tension"),
        Check(
            f"{name} plate bearing",
            SOURCE,
            "maker",
            "strength",
            stress,
            materials.f_cd,
            "Use stronger concrete.",
            id=f"{name}_plate_bearing",
        ),
    ]
    if not shared_width:
        flats, steel = (
            length("NV", thread.across_flats, "nut"),
            Step("f_p", thread.plate_strength, "MPa", "S355"),
        )
        formula = "max(sqrt(2) * b_p - NV, sqrt(3) * (b_p - NV)) / 2 * sqrt(sigma_c / f_p)"
        needed = work("t_req", "mm", formula, side, flats, stress, steel)
        has = length("t", thread.plate_thickness, "thickness of the plate")
        checks.append(
            Check(
                f"{name} plate thickness",
                SOURCE,
                "maker",
                "strength",
                needed,
                has,
                larger,
                id=f"{name}_plate_thickness",
            )
        )
    return checks
