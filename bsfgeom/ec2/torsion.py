"""Section 6.3.2: torsion in a solid section, taken as a thin-walled one with struts at 45°."""

from __future__ import annotations

from bsfgeom.ec2.rule import Mm, MPa, N, clause

WIDEST_BAR_SPACING = 350  # mm between the long bars round the links, 9.2.3(4)


@clause("6.3.2(1)", "mm", "max(b * h / (2 * (b + h)), 2 * c)")
def wall_thickness(b: Mm, h: Mm, c: Mm) -> Mm:
    """c is the distance from a face to the centre of the long bars."""
    return max(b * h / (2 * (b + h)), 2 * c)


@clause("6.3.2(4) Eq. 6.30", "Nmm", "sigma_Rd * A_k * t_ef")
def crushing_torsion(sigma_Rd: MPa, A_k: float, t_ef: Mm) -> float:
    """TRd,max with no prestress. sigma_Rd is ν fcd."""
    return sigma_Rd * A_k * t_ef


@clause("6.3.2(2) Eq. 6.26, 6.27", "mm2/mm", "T / (A_k * f_yd)")
def links_for_torsion(T: float, A_k: float, f_yd: MPa) -> float:
    """Asw/s of a closed link's two upright legs together."""
    return T / (A_k * f_yd)


@clause("6.3.2(3) Eq. 6.28", "N", "T * u_k / (2 * A_k)")
def long_force(T: float, u_k: Mm, A_k: float) -> N:
    """The tension in all the long bars together."""
    return T * u_k / (2 * A_k)


@clause("9.2.3(3)", "mm", "min((b + h) / 4, b, h)")
def widest_link_pitch(b: Mm, h: Mm) -> Mm:
    """An eighth of the perimeter, and at most the lesser side."""
    return min((b + h) / 4, b, h)
