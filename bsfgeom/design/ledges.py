"""What a beam's ledges leave to its designer and its erector."""

from __future__ import annotations

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.torsion import TO_CORNER_BARS, Torsion, ledge_arm
from bsfgeom.design.working import length, work
from bsfgeom.ec2.torsion import WIDEST_BAR_SPACING
from bsfgeom.model.calculation import Check, Condition, Step

LEDGE_PITCH = 200.0  # of P8, at most
SHORT_STRETCH = 300.0  # mm
OWN_RULE = (
    "The unit and its saddles are designed on the web alone. The ledge links P8 are ours: closed links, at most "
    f"{LEDGE_PITCH:g} mm apart along the end zone, that hold the ledge to the web. They are not sized for a load."
)


def conditions(design: BeamEndDesign, limited_span: float | None) -> list[Condition]:
    """Return the load on the ledges, and what has to keep the beam from rolling. One knife takes no torsion."""
    section = design.spec.section
    load = design.forces.load
    ledges = "ledges" if len(section.ledges) > 1 else "ledge"
    text = (
        f"The load on the {ledges}, up to {load} at this end, needs ledge and hanger steel from the beam's designer, "
        "on top of P1, P2, P6 and P8."
    )
    on_ledges = Condition("ledge load", text, load, "beam", id="ledge_load", kind="force")
    if design.torsion:
        return [on_ledges, *_held_at_its_ends(design.torsion)]
    twist = work("T_Ed", "Nmm", "F_V * e", load, ledge_arm(section))
    if len(section.ledges) > 1:
        text = "Prop the beam against rolling while one ledge carries more than the other. The knife takes no torsion."
        return [on_ledges, _props(text, twist)]
    text = "Prop the beam against rolling until its ties to the floor hold it. The knife takes no torsion."
    return [on_ledges, _floor_ties(design, twist, design.bending.span or limited_span), _props(text, twist)]


def _props(text: str, twist: Step) -> Condition:
    text += f" All the load on one ledge twists this end by {twist}."
    return Condition("props", text, twist, "beam", id="props", reader="erector")


def _floor_ties(design: BeamEndDesign, twist: Step, span: float | None) -> Condition:
    arm = ledge_arm(design.spec.section)
    text = f"Ties to the floor have to keep the beam from rolling. They take the load on the ledge times {arm}"
    if span:
        line_load = _greatest_line_load(design, span)
        text += f": {line_load * arm.value / 1e3:.1f} kNm for each metre."
        if design.spec.shear_diagram:
            text += " A point load on the ledge comes on top of that."
    else:
        text += f": {twist} for this end's load. Give span or shear_diagram, for the moment on each metre."
    return Condition("ledge torsion", text, twist, "beam", id="ledge_torsion", kind="force")


def _greatest_line_load(design: BeamEndDesign, span: float) -> float:
    """Return it in N for each mm. A short stretch of a diagram may hide a point load, and is left out."""
    spec = design.spec
    if not spec.shear_diagram:
        return 2 * max(spec.load, spec.other_load) * 1e3 / span
    stretches = spec.shear_diagram.scaled_to(spec.load).stretches
    longest = max(stretch.length for stretch in stretches)
    return 1e3 * max(stretch.line_load for stretch in stretches if stretch.length >= min(SHORT_STRETCH, longest))


def _held_at_its_ends(torsion: Torsion) -> list[Condition]:
    twist = torsion.moment
    apart = length("h_r", torsion.section.height - 2 * (torsion.cover + TO_CORNER_BARS), "")
    couple = work("F_r", "N", "T_Ed / h_r", twist, apart)
    restraint = (
        f"A restraint at this end, which is not detailed here, has to take a torsion of {twist}: a couple of {couple}, "
        f"{apart} apart. The beam has to carry that torsion beyond our links too."
    )
    long_bars = (
        f"The restraint has to be in place before the ledge is loaded, and to anchor {torsion.chord_force} in each "
        f"chord. The web needs long bars at most {WIDEST_BAR_SPACING} mm apart round its links (EN 1992-1-1 9.2.3(4))."
    )
    return [
        Condition("ledge torsion", restraint, twist, "beam", id="ledge_torsion", kind="force"),
        Condition(
            "torsion restraint", long_bars, torsion.chord_force, "beam", id="torsion_restraint", reader="erector"
        ),
    ]


def pitch_check(widest: float) -> Check:
    has, most = length("s", widest, "widest gap between ledge links"), length("s_max", LEDGE_PITCH, "our rule")
    remedy = "Use lower ledges or a higher beam."
    return Check("ledge link pitch", "the 3D model", "ours", "detailing", has, most, remedy, id="ledge_link_pitch")
