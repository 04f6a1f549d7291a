"""The knife as a cantilever: its reactions, and the maker's limits on its use."""

from __future__ import annotations

from dataclasses import dataclass

from bsfgeom.catalog import BsfUnit
from bsfgeom.design.materials import Materials
from bsfgeom.design.rods import IN_THE_BEAM, larger_unit
from bsfgeom.design.working import length, work
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Check, Condition, Step


@dataclass(frozen=True)
class Reactions:
    load: Step
    front: Step
    rear: Step
    front_nominal: Step
    rear_nominal: Step
    front_friction: Step
    rear_friction: Step
    friction: Step
    front_steel: Step
    rear_steel: Step

    @property
    def values(self) -> tuple[Step, ...]:
        return tuple(vars(self).values())


def reactions(spec: BsfSpec, unit: BsfUnit, materials: Materials) -> Reactions:
    load = Step("F_V", spec.load * 1e3, "N", "vertical design load")
    b = length("b", unit.b, "front saddles to rear saddles")
    gap = length("gap", spec.gap, "joint gap")
    extra = work("Delta_a", "mm", "max(gap - 20, 0)", gap, note="a wider gap lengthens the cantilever")
    worst_b = work("b_min", "mm", "b - 10", b, note="worst case: both saddle groups 5 out of place")
    if unit.printed_front_nominal and unit.printed_front_worst:
        rated = Step("F_Rd", unit.capacity * 1e3, "N", f"capacity of {unit.name}")
        printed = Step("R_n", unit.printed_front_nominal * 1e3, "N", "printed for full load, nominal")
        nominal = work("R_VO_nominal", "N", "F_V * (R_n / F_Rd + Delta_a / b)", load, printed, rated, extra, b)
        printed = Step("R_w", unit.printed_front_worst * 1e3, "N", "printed for full load, worst case")
        front = work("R_VO", "N", "F_V * (R_w / F_Rd + Delta_a / b_min)", load, printed, rated, extra, worst_b)
    else:
        a = length("a", unit.a, "load point to front saddles")
        c = length("c", unit.knife_height, "height of the knife")
        formula = "F_V * (a + Delta_a + b + 0.2 * c) / b"
        nominal = work("R_VO_nominal", "N", formula, load, a, extra, b, c, note="Memo 551 Table 2")
        worst_a = work("a_max", "mm", "a + Delta_a + 15", a, extra, note="worst case: erection 10, saddles 5")
        formula = "F_V * (a_max + b_min + 0.2 * c) / b_min"
        front = work("R_VO", "N", formula, load, worst_a, worst_b, c, note="Memo 551 Table 3")
    rear = work("R_VU", "N", "R_VO - F_V", front, load, note="on the rear half-round")
    return Reactions(
        load,
        front,
        rear,
        nominal,
        work("R_VU_nominal", "N", "R_VO_nominal - F_V", nominal, load),
        work("R_HO", "N", "0.2 * F_V", load, note="friction at the front half-round"),
        work("R_HU", "N", "0.1 * F_V", load, note="friction at the rear half-round"),
        work("R_H", "N", "0.3 * F_V", load, note="friction in the support"),
        work("As_front_required", "mm2", "R_VO / f_yd", front, materials.f_yd),
        work("As_rear_required", "mm2", "R_VU / f_yd", rear, materials.f_yd),
    )


def lever(spec: BsfSpec, unit: BsfUnit) -> Step:
    return length("x_0", spec.gap + unit.load_point, "load point to the beam's end face")


def limits(spec: BsfSpec, unit: BsfUnit, materials: Materials, load: Step) -> list[Check]:
    capacity = Step("F_Rd", unit.capacity * 1e3, "N", f"capacity of {unit.name}")
    checks = [
        Check(
            "unit capacity",
            "Memo 526 Table 4",
            "maker",
            "strength",
            load,
            capacity,
            f"{unit.name} cannot carry this load, whatever the concrete. {larger_unit(unit)}",
            id="unit_capacity",
        ),
        materials.at_least(unit.beam_concrete, "beam", "Memo 502 note 1"),
        Check(
            "steel grade",
            "Memo 526 1.3",
            "maker",
            "limit",
            materials.f_yk,
            Step("f_yk_max", 500, "MPa", "the maker's basis"),
            "Use a grade of at most 500 MPa.",
            id="steel_grade",
        ),
        Check.rule(
            "joint gap from 10 to 30",
            "Memo 526 1.6",
            "maker",
            "limit",
            holds=10 <= spec.gap <= 30,
            remedy=f"The gap of {spec.gap:g} mm is outside the maker's 10 to 30 mm. Aim for 20.",
            id="joint_gap_from_10_to_30",
        ),
    ]
    return [*checks, *_size_limits(spec, unit)]


def _size_limits(spec: BsfSpec, unit: BsfUnit) -> list[Check]:
    """Check the beam's section against the least that the maker gives for the unit."""
    least_width = length("W_min", unit.least_width, f"for {unit.name}")
    least_height = length("H_min", unit.least_height, f"for {unit.name}")
    width = length("W", spec.beam_width, "beam width")
    height = length("H", spec.beam_height, "beam height")
    source = "Memo 551 Table 1"
    remedy = f"{unit.name} has no room in a smaller beam."
    return [
        Check("beam width", source, "maker", "limit", least_width, width, remedy, id="beam_width"),
        Check("beam height", source, "maker", "limit", least_height, height, remedy, id="beam_height"),
    ]


def assumptions(unit: BsfUnit) -> list[str]:
    lines = [
        "The load is vertical and static. Friction of 0.3 Fv acts along the beam; no force acts across it.",
        "The members are prisms that meet square. Beams are cast upright, and a column as column_cast says. "
        "The joint is grouted.",
        "The maker's documents do not give the inside size of the beam box, the place of the rods in the "
        "half-rounds or the outline of the knife. They are assumed, and serve coordination only.",
        IN_THE_BEAM,
    ]
    if unit.printed_front_worst:
        lines.append(
            f"For {unit.name} the maker prints larger reactions than Memo 551's formula gives, so the printed "
            "ones are scaled by the load. The saddles' position is in doubt: confirm it with the maker."
        )
    return lines


def gap_conditions(spec: BsfSpec) -> list[Condition]:
    """The maker's 20 ± 10 leaves the full tolerance at a gap of 20 alone."""
    less, more = spec.gap - 10, 30 - spec.gap
    if less == more or min(less, more) < 0:
        return []
    text = (
        f"The joint has to be built from 10 mm to 30 mm wide. From a gap of {spec.gap:g} mm that leaves "
        f"{less:g} mm one way and {more:g} mm the other, where the maker allows for 10 mm each way."
    )
    tolerance = length("t_gap", min(less, more), "")
    return [Condition("gap tolerance", text, tolerance, least=True, id="gap_tolerance", reader="erector")]
