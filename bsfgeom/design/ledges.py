"""What a beam's ledges leave to its designer."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.design.working import length, work
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.section import Section

LEDGE_PITCH = 200.0  # of P8, at most
OWN_RULE = (
    "The unit and its saddles are designed on the web alone. The ledge links P8 are ours: closed links, at most "
    f"{LEDGE_PITCH:g} mm apart along the end zone, that hold the ledge to the web. They are not sized for a load."
)


def conditions(section: Section, load: Step) -> list[Condition]:
    if not section.ledges:
        return []
    text = (
        f"The load on the {'ledges' if len(section.ledges) > 1 else 'ledge'}, up to {load} at this end, needs ledge "
        "and hanger steel from the beam's designer, on top of P1, P2, P6 and P8."
    )
    e = length("e", (section.width + max(section.left, section.right)) / 2, "unit to the middle of the ledge")
    twist = work("T_Ed", "Nmm", "F_V * e", load, e)
    turned = (
        f"Load on the one ledge twists the beam, by {twist} if all of it lies there, {e} from the unit. The unit takes "
        "no torsion: the beam's designer has to provide the restraint and the steel for it."
    )
    found = [Condition("ledge load", text, load, "beam", id="ledge_load")]
    if len(section.ledges) == 1:
        return [*found, Condition("ledge torsion", turned, twist, "beam", id="ledge_torsion")]
    text += " The unit takes no torsion, so the beam has to be held while one ledge alone is loaded."
    return [replace(found[0], text=text)]


def pitch_check(widest: float) -> Check:
    has, most = length("s", widest, "widest gap between ledge links"), length("s_max", LEDGE_PITCH, "our rule")
    remedy = "Use lower ledges or a higher beam."
    return Check("ledge link pitch", "the 3D model", "ours", "detailing", has, most, remedy, id="ledge_link_pitch")
