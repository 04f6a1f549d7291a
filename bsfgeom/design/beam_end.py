"""The end zone of the supported beam: struts and links."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from bsfgeom.catalog import BsfUnit, units
from bsfgeom.design.bending import Bending, Overhang, UniformLoad, UnknownLoad, bending_of
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.design.saddles import Group
from bsfgeom.design.terms import BEAM_END, Noun, Terms
from bsfgeom.design.torsion import TO_CORNER_BARS, Torsion
from bsfgeom.design.working import length, steel_area, work
from bsfgeom.ec2 import bond, strength
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Basis, Check, Condition, Step

BEYOND_BOX = 200.0  # the end zone's links run this far past the box
LAP_PITCH = 150.0  # Figure 8.9
TRANSVERSE_FROM = 20  # bars this thick need transverse steel where they are lapped or anchored (8.7.4)
P5_ABOVE, P5_PITCH, P5_DIAMETER = 750.0, 200.0, 12
BESIDE_TAILS = 100.0  # the concrete that a bend loads is this much wider than its tails
REAR_SADDLE = Noun("rear saddle", "rear_saddle")

OWN_RULES = (
    "The large bends are sized so that a 45° strut does not crush the concrete (6.5.2). We derived this from the radii "
    "in Memo 551 Tables 6 and 7.",
    "A bend loads the beam's width less the box, but no more than the maker's full-load beam has, or the width over "
    "the tails + 100 mm. The strut spreads z/4 further on each side, and only link legs within that width count.",
    "Links P1 and P2 carry R_VO with 45° struts, to 200 mm beyond the box, with d to the centroid of the P3 "
    "tails. This is our reading of Memo 522d. Each row is checked over its weakest length of 0.9 d.",
    "Links P6 are ours: they carry Fv with 45° struts along the lap, and are its transverse steel. So are the inner "
    "links P7 of a wide beam.",
    "P4 is anchored from the start of its bend. Its shape is ours, not that of Memo 522d.",
    "All P3 tails are lapped at one place, as in Memo 522d, with α6 = 1.5. The lap's transverse steel (8.7.4) is sized "
    "on one tail for each layer.",
    "The number of U-bars P5 is ours: at most 200 mm apart below the unit.",
)
NOT_CHECKED = (
    "The steel of the unit itself, beyond the maker's rating.",
    "The cover that exposure or fire asks for. The given cover is checked against the model and for bond.",
    "Fire, fatigue, earthquake, crack widths, and the stages of lifting and erection.",
)


@dataclass(frozen=True)
class LinkRow:
    """Links along the beam, as measured on the model."""

    stations: Sequence[tuple[float, int]]  # each x, rising, and the number of legs there that count
    diameter: float

    def weakest(self, window: float) -> tuple[float, float]:
        """The legs and the length of the stretch, at least `window` long, that has the least steel for its length."""
        found = []
        for i, (start, first) in enumerate(self.stations[:-1]):
            legs = first / 2
            for x, here in self.stations[i + 1 :]:
                legs += here
                if x - start >= min(window, self.stations[-1][0] - self.stations[0][0]):
                    found.append((legs - here / 2, x - start))
                    break
        return min(found, key=lambda stretch: stretch[0] / stretch[1])


@dataclass(frozen=True)
class BeamEndDesign:
    spec: BsfSpec
    unit: BsfUnit
    materials: Materials
    forces: Reactions
    lever: Step  # from the beam's point of support to its end face
    cantilever: bool = False  # it is one, upside down
    overhang: float | None = None  # a cantilever's length
    terms: Terms = BEAM_END
    length: float | None = None  # of the beam between its end faces, where a model tells it

    @cached_property
    def bending(self) -> Bending:
        load = self.forces.load
        if self.overhang:
            return Overhang(load, self.lever, self.overhang)
        if self.cantilever:
            return UnknownLoad(load, self.lever)
        return bending_of(self.spec, load, self.lever)

    def bending_up_to(self, length: float) -> Bending:
        """Return the forces if this were the length of a uniformly loaded span, or of a cantilever."""
        if self.cantilever:
            return Overhang(self.forces.load, self.lever, length)
        return UniformLoad(self.forces.load, self.lever, length)

    @property
    def may_limit_length(self) -> bool:
        """Whether nothing tells how long the beam is, so that a pass may hold up to some length."""
        return self.bending.greatest_moment is None and self.length is None

    @property
    def far_face(self) -> float:
        """The x of the beam's other end face, of a beam whose span is known."""
        assert self.bending.span
        return min(self.spec.shortest_span or math.inf, self.bending.span) - 2 * self.lever.value

    @cached_property
    def far_end(self) -> float:
        """The x at which steel that runs the whole length ends, where that can govern; and otherwise infinite.

        It can only under a diagram that is fuller than a uniform load's, and that no row at that end is checked for.
        """
        diagram = self.spec.shear_diagram
        if self.cantilever or not diagram or self.spec.other_end_has_diagram:
            return math.inf
        if diagram.is_like_uniform and self.bending.peak <= self.bending.middle:
            return math.inf
        return self.far_face

    def knife_depth(self, seat_depth: float) -> float:
        """Return the depth of the knife's underside, from that of the flat face of the saddles' half-round."""
        return seat_depth if self.cantilever else seat_depth + self.unit.knife_height

    @cached_property
    def torsion(self) -> Torsion | None:
        spec = self.spec
        if len(spec.section.ledges) != 1 or spec.ledge_restraint != "ends":
            return None
        return Torsion(spec.section, spec.cover, self.materials, self.forces.load)

    def end_shear(self, until: float) -> Step:
        """Return R_VO, or a greater shear that the beam has before x = `until`."""
        return max(self.forces.front, self.bending.greatest_shear(until), key=lambda force: force.value)

    def front_group(self, diameters: tuple[int, ...]) -> Group:
        return self._group(self.terms.front_saddle, self.forces.front_steel, diameters)

    def rear_group(self, diameters: tuple[int, ...]) -> Group:
        return self._group(REAR_SADDLE, self.forces.rear_steel, diameters)

    def _group(self, bar: Noun, required: Step, diameters: tuple[int, ...]) -> Group:
        return Group(bar.words, "Memo 551", required, diameters, self.materials, id=bar.id, terms=self.terms)

    @cached_property
    def width(self) -> Step:
        return length("W", self.spec.beam_width, f"{self.terms.beam} width")

    def bend_width(self, over_tails: float) -> Step:
        """`over_tails` is infinite for the most that any layout could load."""
        unit, box = self.unit, length("w_box", self.unit.box_width, "inside width of the box (assumed)")
        widest = max(other.full_load_width or 0 for other in units().values())
        if unit.full_load_width:
            note = "the maker's beam for full load"
        else:
            note = "the widest that the maker gives for any unit"
        full = length("W_full", unit.full_load_width or widest, note)
        tails = length("w_t", min(over_tails, self.width.value), "over the outer tails")
        formula = f"min(W - w_box, max(W_full - w_box, w_t + {BESIDE_TAILS:g}))"
        return work("b_eff", "mm", formula, self.width, box, full, tails)

    def strut_width(self, over_tails: float, depth: Step) -> Step:
        bend = self.bend_width(over_tails)
        return work("b_w", "mm", "min(W - w_box, b_eff + 0.9 * d / 2)", *bend.terms[:2], bend, depth)

    def reaches(self, y: float, over_tails: float, depth: Step) -> bool:
        """Whether the strut comes as far from the beam's centre as a link's leg at `y`."""
        return 2 * abs(y) <= self.strut_width(over_tails, depth).value + self.unit.box_width

    @cached_property
    def strut_strength(self) -> Step:
        return strength.cracked_strut.step("sigma_Rd", f_ck=self.materials.f_ck, f_cd=self.materials.f_cd)

    def strut_mandrel(self, force: Step, over_tails: float) -> Step:
        formula = f"2 * {force.symbol} / (b_eff * sigma_Rd)"
        return work("phi_m_min", "mm", formula, force, self.bend_width(over_tails), self.strut_strength)

    def strut_check(self, group: Group, force: Step, mandrel: float, over_tails: float) -> Check:
        needed = self.strut_mandrel(force, over_tails)
        has = length("phi_m", mandrel, "smallest mandrel of these large bends")
        remedy = "The bend needs a larger radius, and the height for it."
        name = f"{group.name} strut"
        return Check(name, "EN 1992-1-1 6.5.2", "ours", "detailing", needed, has, remedy, id=f"{group.id}_strut")

    def crushing_check(self, depth: Step, over_tails: float, until: float = 0.0) -> Check:
        """Return the check of the struts from the end face to x = `until`."""
        m, rule = self.materials, strength.web_crushing
        capacity = rule.step("V_Rd_max", b_w=self.strut_width(over_tails, depth), d=depth, f_ck=m.f_ck, f_cd=m.f_cd)
        remedy = f"Use a wider or higher {self.terms.beam}, or stronger concrete."
        name = self.terms.name("strut crushing")
        check_id = self.terms.id("strut_crushing")
        return Check(name, rule.source, "ours", "strength", self.end_shear(until), capacity, remedy, id=check_id)

    def links_required(self, force: Step, depth: Step) -> Step:
        materials = self.materials
        for_shear = strength.links_required.step("a_sw_V", V=force, d=depth, f_yd=materials.f_yd)
        if self.torsion:
            return work(
                "a_sw_req", "mm2/mm", "max(a_sw_V + a_sw_T, a_sw_min)", for_shear, self.torsion.links, self._least_links
            )
        return work("a_sw_req", "mm2/mm", "max(a_sw_V, a_sw_min)", for_shear, self._least_links)

    @cached_property
    def _least_links(self) -> Step:
        rule = strength.least_links_in_norway if self._in_norway else strength.least_links
        return rule.step("a_sw_min", f_ck=self.materials.f_ck, f_yk=self.materials.f_yk, b_w=self.width)

    @property
    def _in_norway(self) -> bool:
        return self.spec.annex == "NO"

    def _greatest_pitch(self, depth: Step) -> Step:
        if not self._in_norway:
            return strength.greatest_link_pitch.step("s_max", d=depth)
        to_top_bars = length("d_top", self.spec.cover + TO_CORNER_BARS, f"cover + {TO_CORNER_BARS} mm, to the top bars")
        return strength.greatest_link_pitch_in_norway.step("s_max", d=depth, d_top=to_top_bars)

    def pitch(self, force: Step, depth: Step, diameter: float, legs: int = 2) -> float:
        """Return the widest pitch of links that have so many `legs` in each."""
        limits = [legs * bar_area(diameter) / self.links_required(force, depth).value]
        limits += [LAP_PITCH, self._greatest_pitch(depth).value]
        if self.torsion:
            limits += [2 * bar_area(diameter) / self.torsion.links.value, self.torsion.widest_pitch.value]
        return min(limits)

    def link_check(self, links: Noun, force: Step, depth: Step, row: LinkRow) -> Check:
        legs, stretch = row.weakest(0.9 * depth.value)
        n = Step("n", legs, "", "legs that the strut reaches, with half of those at each end")
        area, along = steel_area("A_s_1", [row.diameter], 1), length("l", stretch, "the row's weakest stretch")
        has = work("a_sw", "mm2/mm", "n * A_s_1 / l", n, area, along)
        source, remedy = strength.links_required.source, "Use more or thicker links."
        needed = self.links_required(force, depth)
        name = self.terms.name(links)
        return Check(name, source, "ours", "strength", needed, has, remedy, id=self.terms.id(links.id))

    def leg_spacing_check(self, legs: Sequence[float], depth: Step) -> Check:
        rule, widest = strength.widest_leg_spacing, max(b - a for a, b in pairwise(sorted(legs)))
        has = length("s_t", widest, f"widest gap across the {self.terms.beam} between its {len(legs)} legs")
        most = rule.step("s_t_max", d=depth)
        remedy = f"The {self.terms.beam} needs inner links, and has no room for them."
        name = self.terms.name("link legs across")
        check_id = self.terms.id("link_legs_across")
        return Check(name, rule.source, "standard", "detailing", has, most, remedy, id=check_id)

    def link_pitch_check(self, widest: float, depth: Step) -> Check:
        has = length("s", widest, "widest gap between links")
        most = self._greatest_pitch(depth)
        basis: Basis = "ours" if self._in_norway else "standard"
        name = self.terms.name("link pitch")
        return Check(name, most.note, basis, "detailing", has, most, "Use more links.", id=self.terms.id("link_pitch"))

    def link_spacing_check(self, diameter: float, clear: float) -> Check:
        """Return the check of the `clear` distance between two neighbouring links."""
        return self._spacing_check(self.terms.name("link spacing"), self.terms.id("link_spacing"), diameter, clear)

    def tail_spacing_check(self, diameter: float, clear: float) -> Check:
        """Return the check of the least `clear` distance between the front saddles' tails."""
        tail = self.terms.front_tail
        return self._spacing_check(f"{tail} spacing", f"{tail.id}_spacing", diameter, clear)

    def _spacing_check(self, name: str, check_id: str, diameter: float, clear: float) -> Check:
        rule = bond.clear_spacing
        needed = rule.step("s_min", phi=length("phi", diameter, "thicker bar"), d_g=self.materials.aggregate)
        has = length("s_clear", clear, "least clear distance")
        return Check(name, rule.source, "standard", "detailing", needed, has, "Use fewer, thicker bars.", id=check_id)

    def depth_checks(self, taken: float, least: float, most: float) -> list[Check]:
        """Of the unit, between the `least` and the `most` that keep its steel inside the links."""
        depth = length("z_u", taken, "beam top to knife top")
        needed = length("z_u_min", least, "cover, link, saddle and half-round")
        below = length("h_u", self.spec.beam_height - most, "box, rear saddle or plate, link and cover")
        high, has = work("H_req", "mm", "z_u + h_u", depth, below), length("H", self.spec.beam_height, "beam height")
        return [
            Check(
                "unit depth", "the 3D model", "ours", "detailing", needed, depth, "Set the unit lower.", id="unit_depth"
            ),
            Check(
                "height for the unit",
                "the 3D model",
                "ours",
                "detailing",
                high,
                has,
                "Use a higher beam.",
                id="height_for_the_unit",
            ),
        ]

    def main_bar_check(self, diameters: Sequence[float]) -> Check:
        terms = self.terms
        has = steel_area("A_s_main", diameters, 1)
        remedy = f"The {terms.main_bar}s have to take {terms.front_force}: add to {terms.main_bars_key}."
        name = terms.name(f"{terms.main_bar} steel")
        check_id = terms.id(f"{terms.main_bar.id}_steel")
        return Check(name, "Memo 551", "ours", "strength", self.forces.front_steel, has, remedy, id=check_id)

    def span_check(self, span: float, steel_ends: float, bends_end: float) -> Check:
        """The other end is taken to be like this one, whose front saddles' bends reach to `bends_end`."""
        x = length("x_end", steel_ends, "end face to the end of our bars")
        bends = length("x_b", bends_end, "P3's bends")
        needed = work("L_req", "mm", f"x_end + x_b + 2 * {self.lever.symbol}", x, bends, self.lever)
        remedy = "The bars would run into the saddles at the beam's other end. Check span, or use thinner main bars."
        has = length("L", span, "span")
        return Check(
            "span for the bars", "the 3D model", "ours", "detailing", needed, has, remedy, id="span_for_the_bars"
        )

    def span_conditions(self, span: float, steel_ends: float) -> list[Condition]:
        past = length("x", math.ceil(steel_ends + self.lever.value - span / 2), "")
        if past.value <= 0:
            return []
        text = f"The bars run {past} past the middle of the span. The other end's have to be fitted between them."
        return [Condition("other end", text, past, "beam", id="other_end")]

    def forces_on_the_beam(self, last_link: float | None) -> list[Condition]:
        """There is no `last_link` where the row runs into that of the beam's other end."""
        terms = self.terms
        member = terms.member
        friction = self.forces.friction
        pull = f"Further in, the {terms.beam} has to carry {friction} of tension from friction, on top of its bending."
        found = [Condition(f"{member} tension", pull, friction, member, id=f"{member}_tension", kind="force")]
        if last_link:
            shear = self.bending.greatest_shear(max(self.far_face if self.bending.span else 0, last_link))
            text = (
                f"From {last_link:.0f} mm behind the end face, the {terms.beam} needs links of its own for a shear of "
                f"up to {shear} from this end's forces."
            )
            found.insert(0, Condition(f"{member} shear", text, shear, member, id=f"{member}_shear", kind="force"))
        return found


def lap_conditions(terms: Terms, clear: float, diameter: float, layers: int) -> list[Condition]:
    """`clear` lies between the two neighbouring laps that fall shortest, and `diameter` is their thicker bar's."""
    found = []
    if clear < (wanted := bond.lap_spacing(diameter)) - 1e-6:
        has = length("s_clear", math.floor(clear + 1e-6), "")
        text = (
            f"Neighbouring laps lie {has} apart, clear, where EN 1992-1-1 8.7.2(3) asks {wanted:g} mm. "
            "They meet its clause 8.2."
        )
        name = terms.name("lap spacing")
        found.append(Condition(name, text, has, terms.member, least=True, id=terms.id("lap_spacing"), kind="departure"))
    if layers > 1:
        text = (
            f"100 % of the bars are lapped at one place, in {layers} layers, where EN 1992-1-1 8.7.2(4) allows 50 %. "
            "Memo 522d does the same."
        )
        name = terms.name("laps in layers")
        found.append(
            Condition(
                name, text, Step("rho_1", 100, "%"), terms.member, id=terms.id("laps_in_layers"), kind="departure"
            )
        )
    return found


def waived_bend(terms: Terms, check: Check) -> Condition:
    """For Eq. 8.1 where it is not met, and the user has chosen the strut rule alone."""
    text = (
        f"The {check.name} has a mandrel of {check.capacity}, where EN 1992-1-1 Eq. 8.1 as we read it asks "
        f'{check.demand}. With bend_check = "strut", only the strut rule is met.'
    )
    return Condition(check.name, text, check.demand, terms.member, id=f"waived_{check.id}", kind="departure")


def lap_steel(terms: Terms, diameter: float, layers: int) -> Step:
    """8.7.4.1(3) and (4): in each outer third of a lap, where a lapped bar is Ø20 or more."""
    n = Step("n_l", layers, "", f"layers of {terms.front_saddle_mark} tails")
    return work("A_st_req", "mm2", "n_l * A_s_1 / 2", n, steel_area("A_s_1", [diameter], 1))


def lap_steel_check(terms: Terms, diameter: float, layers: int, link: float, links_in_third: int) -> Check:
    """The bottom leg of each link counts."""
    needed = lap_steel(terms, diameter, layers)
    has = Step("A_st", links_in_third * bar_area(link), "mm2", f"{links_in_third} Ø{link:g} in an outer third")
    name = terms.name("lap transverse steel")
    check_id = terms.id("lap_transverse_steel")
    return Check(name, "EN 1992-1-1 8.7.4", "ours", "detailing", needed, has, "Use more links.", id=check_id)
