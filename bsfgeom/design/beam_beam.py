"""The supporting beam round a BB box (Memo 526)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.catalog import BsfUnit, thread
from bsfgeom.design import anchorage, knife
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.rods import larger_unit, rod_checks
from bsfgeom.design.saddles import Group
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.ec2 import bond, strength
from bsfgeom.inputs.keys.specs import BeamBeam
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.stretch import FAR, MemberEnd, Stretch

SOURCE = "Memo 526 2.1"
OWN_RULES = (
    "For hangers, a_b in Eq. 8.1 is measured on the model at the middle of each bend. That often gives larger "
    "mandrels than Memo 526. H2 is anchored from the end of its bend, as H1 is.",
    "Memo 526 asks for steel under the half-round and gives no amount. Bars H5 (6.5.3) and the U-bar H6 are ours. "
    "H5 counts within 45° of the half-round, and for the stress that its length on each side can anchor.",
    "The bottom tie As1 is As, as in Memo 526, and grows where the strut to the beam's centre is flatter than 45°.",
    anchorage.OWN_RULE,
)
ASSUMPTIONS = (
    "Memo 526 calls its force model an example. The engineer in charge has to confirm it for this beam.",
    "The bars have fyk of at most 500 MPa. No dynamic horizontal load may be carried by friction.",
)


@dataclass(frozen=True)
class SplittingBar:
    """A bar H5, as measured on the model."""

    behind: float  # the support's face
    below: float  # the half-round
    anchored: float  # the share of its strength that its ends anchor; it may be over 1


@dataclass(frozen=True)
class Support:
    spec: BeamBeam
    unit: BsfUnit
    materials: Materials
    forces: Reactions
    stretch: Stretch | None = None  # None where no model tells what the beam has on each side of the box

    @property
    def lever(self) -> Step:
        near, note = knife.lever(self.spec, self.unit), "the lock moves the span's end to the centre"
        return work("x_s", "mm", "x_0 + e", near, self.eccentricity, note=note) if self.spec.torsion_lock else near

    def group(self, diameters: tuple[int, ...]) -> Group:
        return Group("hanger", "Memo 526 2.2", self.hanger_steel, diameters, self.materials, id="hanger")

    @cached_property
    def leg_force(self) -> Step:
        near = length("a_1", self.unit.near_leg, "knife to the nearer hanger leg")
        far = length("b_1", self.unit.far_leg, "knife to the further hanger leg")
        return work("S1", "N", "F_V * b_1 / (a_1 + b_1)", self.forces.load, near, far, note="Memo 526 2.2")

    @cached_property
    def hanger_steel(self) -> Step:
        return work("As_hanger_required", "mm2", "2 * S1 / f_yd", self.leg_force, self.materials.f_yd)

    @cached_property
    def eccentricity(self) -> Step:
        width = length("B_s", self.spec.support_width, "support width")
        inside = length("x_F", self.unit.load_point, "load point inside the support")
        return work("e", "mm", "max(B_s / 2 - x_F, 0)", width, inside, note="load point to the support's centre")

    @cached_property
    def height(self) -> Step:
        return length("H_s", self.spec.support_height, "support height")

    @property
    def facing(self) -> float:
        """The height over which the two beams face each other."""
        spec = self.spec
        return min(0, spec.support_rise) - max(-spec.beam_height, spec.support_rise - spec.support_height)

    @cached_property
    def lock_height(self) -> Step:
        usual = max(50, min(10 * round(0.075 * self.facing), self.facing - 2 * self.spec.cover))
        return length("h", self.spec.lock_height or usual, "lever arm of the torsion lock")

    @cached_property
    def bottom_tie(self) -> Step:
        formula = "As_hanger_required * max(1, e / (0.8 * H_s))"
        return work("As1_required", "mm2", formula, self.hanger_steel, self.eccentricity, self.height)

    @cached_property
    def splitting_steel(self) -> Step:
        block = length("D", self.unit.bb_diameter, "the half-round")
        force = strength.splitting_force.step("T_split", F=self.forces.load, a=block, b=self.height)
        return work("As_splitting_required", "mm2", "T_split / f_yd", force, self.materials.f_yd)

    @cached_property
    def torsion(self) -> Step:
        """What the load puts on a support that has no lock."""
        return work(
            "T_Ed", "Nmm", "F_V * e", self.forces.load, self.eccentricity, note="torsion on the supporting beam"
        )

    @cached_property
    def _twist(self) -> tuple[Step, ...]:
        """The torsion, or the moment and the force that lock it."""
        load, e = self.forces.load, self.eccentricity
        if not self.spec.torsion_lock:
            return (self.torsion,)
        moment = work("M_lock", "Nmm", "F_V * e", load, e, note="on the end of the supported beam")
        return moment, work("S_lock", "N", "M_lock / h", moment, self.lock_height, note="in the lock, Memo 526 2.4")

    def values(self) -> list[Step]:
        steel = (self.hanger_steel, self.bottom_tie, self.splitting_steel)
        return [self.leg_force, *steel, self.eccentricity, *self._twist]

    def spreading_steel(self, hangers: int, along: int) -> Step:
        n, n_2 = Step("n", hangers, "", "hangers"), Step("n_2", along, "", "of them H2")
        note = "the support's own links have to hold this on each side, along the tails of H2"
        return work("As2", "mm2", "n_2 * S1 / (n * f_yd)", n_2, self.leg_force, n, self.materials.f_yd, note=note)

    def conditions(self, spreading: Step, floor: float) -> list[Condition]:
        """`floor` is the level of the knife's underside."""
        off = length("e_z", abs(floor - self.spec.support_rise + self.spec.support_height / 2), "")
        load, friction, twist = self.forces.load, self.forces.friction, self._twist[-1]
        if self.spec.torsion_lock:
            text = (
                f"A torsion lock, which is not detailed here, has to carry {twist} of tension and of compression "
                f"{self.lock_height} apart, and be anchored in both beams."
            )
            found = [Condition("torsion lock", text, twist, id="torsion_lock", kind="force")]
        else:
            twist = work("T", "Nmm", "T_Ed + R_H * e_z", twist, friction, off)
            text = f"The supporting beam and its bearings have to take a torsion of {twist}, from load and friction."
            found = [Condition("support torsion", text, twist, "support", id="support_torsion", kind="force")]
        text = (
            f"The supporting beam has to be designed for {load} at the box, and for {friction} across it, either way, "
            f"at {off} from its mid-height."
        )
        found.append(Condition("support load", text, load, "support", id="support_load", kind="force"))
        if spreading.value:
            text = f"The support's own links have to hold {spreading} more on each side, along the tails of H2."
            found.append(for_the_designer("support links", text, spreading, id="support_links"))
        return found

    def length_conditions(self, runs_on: float) -> list[Condition]:
        """Return what the beam has to have round the box, unless a model tells what it has."""
        if self.stretch:
            return []
        reach = length("l", runs_on, "")
        text = (
            f"The supporting beam has to run on for {reach} on each side of the box, with no other box in that length."
        )
        return [for_the_designer("support length", text, reach, id="support_length")]

    def _cover_at(self, end: MemberEnd, diameter: float) -> float:
        """Return the cover that a bar needs at an end of the beam. At a grouted joint, bond needs no allowance."""
        if end.end_cover is None:
            return max(self.spec.cover, self.materials.least_cover(diameter))
        return max(end.end_cover, bond.cover_for_bond(diameter, 0))

    def room_along(self, diameter: float) -> float:
        """Return how far a bar may reach to each side of the box's centre."""
        if not self.stretch:
            return math.inf
        return min(end.distance - self._cover_at(end, diameter) for end in self.stretch.ends)

    def end_cover_check(self, end: MemberEnd, mark: str, diameter: float, reach: float) -> Check:
        """Check the cover of a bar that reaches so far from the box's centre towards an end of the beam."""
        needed = length("c_req", self._cover_at(end, diameter), "given, or as bond needs")
        to_end = length("l_end", end.distance, f"box's centre to the support's end in the model, up to {FAR:g}")
        has = work(
            "c", "mm", "l_end - l_s", to_end, length("l_s", round(reach, 1), f"box's centre to the end of {mark}")
        )
        least = math.ceil(round(reach, 1) + needed.value)
        remedy = (
            f"The box lies {end.distance:g} mm from the support's end, and {mark} needs {least} mm: move the box "
            f"{least - end.distance:g} mm further from that end, or make the support that much longer."
        )
        name = "support cover at its ends"
        return Check(name, "the host model", "ours", "detailing", needed, has, remedy, id="support_cover_at_its_ends")

    def box_checks(self) -> list[Check]:
        """Those that hold wherever the box sits."""
        unit, friction = self.unit, self.forces.friction
        checks = [self.materials.at_least(unit.beam_concrete, "support", "Memo 526 1.5")]
        checks += rod_checks(
            "support", unit, friction, unit.bb_rods, thread(unit.bb_thread), self.materials, unit.bb_plate_width
        )
        if unit.bb_plate_limit:
            limit = Step("F_p_Rd", unit.bb_plate_limit * 1e3, "N", "the maker's rating of the plate")
            source, remedy = "Memo 526 Table 2", larger_unit(unit)
            checks.append(
                Check(
                    "support plate limit",
                    source,
                    "maker",
                    "strength",
                    friction,
                    limit,
                    remedy,
                    id="support_plate_limit",
                )
            )
        return checks

    def checks(self) -> list[Check]:
        """Those that do not depend on where the bars lie."""
        checks = self.box_checks()
        if self.spec.torsion_lock:
            facing, cover = length("H_f", self.facing, "over which the beams face each other"), self.spec.cover
            most = work("h_max", "mm", "H_f - 2 * c_nom", facing, length("c_nom", cover, "cover"))
            remedy = "The lock has to lie where both beams have concrete. Give a smaller lock_height."
            checks.append(
                Check(
                    "lock lever arm",
                    "Memo 526 2.4",
                    "ours",
                    "limit",
                    self.lock_height,
                    most,
                    remedy,
                    id="lock_lever_arm",
                )
            )
        return checks

    def link_reach(self, under_unit: float) -> Step:
        return work("l_max", "mm", "2 / 3 * H_u", length("H_u", under_unit, "height under the half-round"))

    def link_checks(self, diameter: float, count: int, under_unit: float, furthest: float) -> list[Check]:
        has, remedy = steel_area("A_sw", [diameter] * count, 1), "Use a higher supporting beam."
        reach = length("l", furthest, "side of the box to the furthest link H3")
        return [
            Check("extra links", SOURCE, "maker", "strength", self.hanger_steel, has, remedy, id="extra_links"),
            Check("bottom tie", SOURCE, "ours", "strength", self.bottom_tie, has, remedy, id="bottom_tie"),
            Check(
                "extra links' reach",
                SOURCE,
                "maker",
                "detailing",
                reach,
                self.link_reach(under_unit),
                remedy,
                id="extra_links_reach",
            ),
        ]

    def splits_at(self, behind: float, below: float) -> bool:
        """Whether a bar that lies so far behind the face and below the half-round is in the spread of the load."""
        return below > 0 and behind <= self.unit.bb_length + below

    def splitting_check(self, diameter: float, bars: Sequence[SplittingBar]) -> Check:
        """Check the bars H5. Each counts where it lies in the spread of the load, as far as it is anchored."""
        counted = sum(min(bar.anchored, 1) for bar in bars if self.splits_at(bar.behind, bar.below))
        n = Step("n", counted, "", "bars H5 that are anchored, in the spread of the load")
        has, source = (
            work("A_s", "mm2", "n * A_s_1", n, steel_area("A_s_1", [diameter], 1)),
            strength.splitting_force.source,
        )
        remedy = "Use a higher supporting beam."
        return Check(
            "support splitting steel",
            source,
            "ours",
            "strength",
            self.splitting_steel,
            has,
            remedy,
            id="support_splitting_steel",
        )


def transverse_check(hangers: Sequence[float], diameter: float, count: int) -> Check:
    """`count` is of the U-bars that lie astride the anchored lengths."""
    needed, has = steel_area("A_s_H1", hangers, 1), steel_area("A_st", [diameter] * count, 2)
    remedy = "Use a larger supporting beam."
    return Check(
        "hanger transverse steel",
        "Memo 526 6.1",
        "maker",
        "detailing",
        needed,
        has,
        remedy,
        id="hanger_transverse_steel",
    )


def cross_bar_condition(mark: str, diameter: float) -> Condition:
    text = (
        f"A top bar of {diameter:g} mm or more has to lie in the bend of {mark}, against it, as drawn. "
        "Eq. 8.1 is waived for that bend (8.3(3))."
    )
    bar = length("phi", diameter, "")
    name = "bar in the hanger's bend"
    return Condition(name, text, bar, "support", id="bar_in_the_hanger_bend", kind="requirement", reader="factory")


def for_the_designer(name: str, text: str, value: Step, *, id: str) -> Condition:
    """Return a requirement that the supporting beam's designer has to meet."""
    return Condition(name, text, value, "support", id=id, kind="requirement", reader="designer")
