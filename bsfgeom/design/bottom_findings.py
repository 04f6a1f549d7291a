"""The checks of a beam's bottom steel, what they leave to others, and their plot."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bsfgeom.design import strands
from bsfgeom.design.bending import Overhang, UniformLoad
from bsfgeom.design.bonded_steel import Share
from bsfgeom.design.bottom_steel import BottomSteel
from bsfgeom.design.compression_zone import HELD_EVERY
from bsfgeom.design.tension import Stretch
from bsfgeom.design.terms import Terms
from bsfgeom.design.working import length, work, worst
from bsfgeom.ec2 import bond
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.calculation import GREATEST_SPAN, Check, Condition, Findings, Plot, Step, passes
from bsfgeom.model.space import Array

SOURCE = "EN 1992-1-1 6.2.3(7), Memo 526 2.4"
SOURCE_WITH_STRANDS = "EN 1992-1-1 6.2.3(7), 8.10.2"
LARGE_BAR = 32  # 8.8(1): thicker bars have rules of their own
NEAR_AN_END = 1500  # mm. A bar that ends within this of a checked place may lack bond there
PLOTTED_EVERY = 100  # mm, besides the governing place and the ends of each stretch


def findings_of(steel: BottomSteel) -> Findings:
    """Return all that is found of the bottom steel."""
    found = Findings(list(_checks(steel)), list(_requirements(steel)), _values(steel), plots=[_plot(steel)])
    if steel.is_pretensioned:
        found += Findings(own_rules=[strands.OWN_RULE], not_checked=[strands.NOT_CHECKED])
    return found


def _checks(steel: BottomSteel) -> Iterator[Check]:
    terms = steel.design.terms
    if not steel.is_pretensioned:
        yield lap_check(steel)
        yield steel.design.main_bar_check([bar.diameter for bar in steel.lapped])
    noun = terms.bottom_steel
    yield _tension_check(steel, steel.along_tails, noun.words, noun.id)
    if steel.beyond_tails:
        governing = max(steel.beyond_tails, key=lambda stretch: stretch.utilisation)
        yield _tension_check(steel, governing, f"{noun} beyond the tails", f"{noun.id}_beyond_the_tails")
    yield worst(zone.check(moment) for zone, moment in steel.zones)
    yield from _large_bar_checks(steel)
    if steel.if_uniform:
        yield _uniform_load_check(steel.if_uniform)


def _uniform_load_check(steel: BottomSteel) -> Check:
    """Return the check of a modelled beam whose moment is not known, under the least that is taken for granted."""
    name = "modelled span under a uniform load"
    checks = [zone.check(moment) for zone, moment in steel.zones]
    checks.append(_tension_check(steel, steel.governing_stretch, name, "modelled_span"))
    remedy = (
        f"The model's beam is {steel.design.length:.0f} mm long, and even a uniform load over that is too much. Add to "
        'the main bars, or give shear_diagram or span, or midspan = "by others".'
    )
    return replace(worst(checks), name=name, remedy=remedy, id="modelled_span")


def lap_check(steel: BottomSteel) -> Check:
    """Return the check of the lapped main bar that has the least to spare."""
    terms = steel.design.terms
    main_bar = terms.main_bar
    name = terms.name(f"{main_bar} lap")
    check_id = terms.id(f"{main_bar.id}_lap")

    def check(addition: float, lap: float) -> Check:
        needed = steel.lap
        if addition:
            gap = length("s_lap", addition, f"clear distance from a {main_bar} to the nearest tail, 8.7.2(3)")
            needed = work("l_0_s", "mm", "l_0 + s_lap", needed, gap)
        has = length("l_prov", lap, f"that tail beside the {main_bar}s, past its bend")
        source = bond.lap_length.source
        return Check(name, source, "standard", "detailing", needed, has, "Use thinner bars.", id=check_id)

    return worst(check(*pair) for pair in dict.fromkeys((bar.addition, bar.lap or 0) for bar in steel.lapped))


def _tension_check(steel: BottomSteel, stretch: Stretch, name: str, check_id: str) -> Check:
    terms = steel.design.terms
    x = stretch.governing
    source = SOURCE_WITH_STRANDS if steel.is_pretensioned else SOURCE
    remedy = f"That is {x.value:.0f} mm from the end face."
    failing = [each for each in steel.stretches if not passes(each.utilisation)]
    if not failing or stretch is not steel.along_tails or failing == [stretch]:  # it is said once, at the end
        remedy += f" {_remedy(steel)}"
    tension = stretch.tension.at(x)
    capacity = stretch.steel.capacity(x)
    return Check(terms.name(name), source, "ours", "strength", tension, capacity, remedy, id=terms.id(check_id))


def _remedy(steel: BottomSteel) -> str:
    design = steel.design
    terms = design.terms
    if steel.assumed:
        remedy = f"No more {terms.main_bar}s fit beside the {terms.saddle}s."
    elif steel.is_pretensioned:
        remedy = f"Add strands or {terms.main_bars_key}, or give the real prestress."
    else:
        remedy = f"Add to the {terms.main_bar}s."
    if any(bar.end < steel.governing_stretch.governing.value + NEAR_AN_END for bar in steel.bars):
        remedy += " Some of the steel ends too soon to count in full."

    if not steel.bending.greatest_moment:
        remedy += f" With no {terms.span_key}, the shear is taken as Fv all along. {terms.give_the_load}"
    elif design.spec.midspan == "checked" and passes(steel.along_tails.utilisation) and not design.cantilever:
        remedy += ' Where a topping or further bars carry the greatest moment, give midspan = "by others".'

    falls_short = not passes(steel.steel_utilisation)
    if falls_short and not design.cantilever and not design.spec.shear_diagram and steel.longest:
        remedy += f" This steel suits a uniform span of up to {steel.longest.bending.span} mm."
    return remedy


def _thickest_bar(steel: BottomSteel) -> float:
    return max((bar.diameter for bar in steel.lapped if not bar.strand), default=0)


def _large_bar_checks(steel: BottomSteel) -> Iterator[Check]:
    design = steel.design
    terms = design.terms
    if _thickest_bar(steel) <= LARGE_BAR or min(design.spec.beam_width, design.spec.beam_height) >= 1000:
        return
    stress = work("sigma_sd", "MPa", "T_lap / A_s_main", steel.lap_tension, steel.lapped_area)
    most = work("sigma_max", "MPa", "0.8 * f_yd", design.materials.f_yd)
    remedy = f"Use {terms.main_bar}s of at most Ø{LARGE_BAR}."
    name = terms.name("lap of large bars")
    check_id = terms.id("lap_of_large_bars")
    yield Check(name, "EN 1992-1-1 8.8(4)", "standard", "detailing", stress, most, remedy, id=check_id)


def _values(steel: BottomSteel) -> list[Step]:
    moment = replace(steel.bending.at(steel.at_lap_end).moment, symbol="M_lap")
    plain = work("S_lap", "N", "M_lap / (0.9 * d)", moment, steel.tail_depth, note="M/z alone, without the shift")
    values = [steel.tail_depth, moment, plain, steel.lap_tension]
    if steel.bending.greatest_moment:
        values.append(steel.bending.greatest_moment)
    if steel.is_limited and steel.bending.span:
        values.append(length(GREATEST_SPAN, steel.bending.span, "the greatest uniform span that these bars suit"))
    if steel.is_pretensioned:
        thickest = max(bar.diameter for bar in steel.bars if bar.strand)
        values.append(steel.prestress.terms(thickest)["l_pt2"])
    return values


def _requirement(
    terms: Terms, name: str, requirement_id: str, text: str, figure: Step, least: bool = False
) -> Condition:
    return Condition(terms.name(name), text, figure, terms.member, least, id=terms.id(requirement_id))


def _requirements(steel: BottomSteel) -> Iterator[Condition]:
    terms = steel.design.terms
    yield from _on_the_load(steel)
    if not steel.reaches_greatest_moment:
        yield _rest_of_the_span(steel)
    if steel.assumed:
        yield _assumed_bars(steel)
    if steel.is_pretensioned:
        yield steel.prestress.requirement(terms)
    yield from _on_the_top_bars(steel)
    if (thickest := _thickest_bar(steel)) > LARGE_BAR:
        text = f"Bars of {thickest:g} mm need the confining and surface steel of EN 1992-1-1 8.8."
        yield _requirement(terms, "large bars", "large_bars", text, length("phi", thickest, ""))


def _on_the_load(steel: BottomSteel) -> Iterator[Condition]:
    """Yield what has been assumed of the load along the beam."""
    terms = steel.design.terms
    bending = steel.bending
    if isinstance(bending, Overhang) and steel.is_limited:
        most = length("L_c", bending.overhang, "")
        text = f"The cantilever may stand out at most {most}. No top bars for more fit. {terms.give_the_load}"
        yield _requirement(terms, "greatest length", "greatest_length", text, most, least=True)
    elif isinstance(bending, UniformLoad) and steel.is_limited:
        most = length("L", bending.span, "")
        text = (
            f"The span may be at most {most}, with a uniform load: a moment of {bending.greatest_moment}. No main "
            f"bars for more fit beside the saddles. {terms.give_the_load}"
        )
        yield _requirement(terms, "greatest span", GREATEST_SPAN, text, most, least=True)
    elif isinstance(bending, UniformLoad):
        text = (
            f"The load has to be uniform, with a moment of at most {bending.greatest_moment}. For a point load, give "
            "shear_diagram."
        )
        yield _requirement(terms, "uniform load", "uniform_load", text, bending.greatest_moment)


def _rest_of_the_span(steel: BottomSteel) -> Condition:
    terms = steel.design.terms
    last = length("x", round(steel.last), "")
    text = f"The {terms.bottom_steel} is checked as far as {last} from the end face, and has to run on from there. "
    if greatest := steel.bending.greatest_moment:
        text += f"A topping or further bars have to help it carry the greatest moment, of {greatest}."
        return _requirement(terms, "greatest moment", "greatest_moment", text, greatest)
    text += f"The {terms.beam}'s designer has to provide for the greatest moment, which is not known here."
    return _requirement(terms, "bending beyond", "greatest_moment", text, last)


def _assumed_bars(steel: BottomSteel) -> Condition:
    """Return the requirement that the beam's real main bars are those that we have assumed."""
    terms = steel.design.terms
    tension = Step("T", steel.greatest_tension, "N")
    drawn = BarSet.of(bar.diameter for bar in steel.bars)
    text = (
        f"The {terms.main_bar}s have to be {drawn} in the places that are drawn, and run the whole length. They are "
        f"assumed, for a tension of {tension}, and are not scheduled. For other bars, give {terms.main_bars_key}."
    )
    return _requirement(terms, terms.bottom_steel.words, f"real_{terms.bottom_steel.id}", text, tension)


def _on_the_top_bars(steel: BottomSteel) -> Iterator[Condition]:
    forces = [arm.in_top_bars for arm in steel.arms if arm.in_top_bars and arm.in_top_bars.value > 0]
    if not forces:
        return
    force = max(forces, key=lambda force: force.value)
    pitch = length("s", HELD_EVERY * min(bar.diameter for bar in steel.top_bars), "")
    text = (
        f"The top bars take {force} of compression. They have to run the whole length, and the beam's own links have "
        f"to hold them at most {pitch} apart (EN 1992-1-1 9.2.1.2(3))."
    )
    yield _requirement(steel.design.terms, "links round the top bars", "held_top_bars", text, pitch, least=True)


def _plot(steel: BottomSteel) -> Plot:
    stretches = steel.stretches
    kinds = list(dict.fromkeys(share.kind for each in stretches for share in each.steel.shares(each.xs[:1])))
    xs: list[float] = []
    curves: dict[str, list[float]] = defaultdict(list)
    for stretch in stretches:
        plotted = _plotted_places(stretch)
        xs += plotted.tolist()
        shares = stretch.steel.shares(plotted)
        forces = {"Tension T": stretch.tension.at(plotted), "The steel can take": _sum(shares, kinds, plotted)}
        forces |= {f"Of that, {kind}": _sum(shares, [kind], plotted) for kind in kinds}
        for name, values in forces.items():
            curves[name] += values.round().tolist()
    governing = steel.governing_stretch.governing.value
    named = tuple((name, tuple(values)) for name, values in curves.items())
    return Plot("Bottom steel along the beam", tuple(xs), named, governing)


def _plotted_places(stretch: Stretch) -> Array:
    first = stretch.xs[0]
    last = stretch.xs[-1]
    ends = [x for x in stretch.steel.ends if first < x < last]
    return np.unique([*np.arange(first, last, PLOTTED_EVERY), *ends, stretch.governing.value, last])


def _sum(shares: Sequence[Share[Array]], kinds: Sequence[str], xs: Array) -> Array:
    return sum((share.force for share in shares if share.kind in kinds), np.zeros(len(xs)))
