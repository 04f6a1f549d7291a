"""Sections 3 and 6: strengths, shear and struts."""

from __future__ import annotations

from bsfgeom.ec2.rule import Mm, MPa, N, clause

# Table 3.1: fck to fctk,0.05.
F_CTK = {12: 1.1, 16: 1.3, 20: 1.5, 25: 1.8, 30: 2.0, 35: 2.2, 40: 2.5, 45: 2.7, 50: 2.9, 55: 3.0, 60: 3.1}
F_CTK |= {70: 3.2, 80: 3.4, 90: 3.5}


@clause("3.1.6(1)", "MPa", "alpha_cc * f_ck / gamma_c")
def design_compression(alpha_cc: float, f_ck: MPa, gamma_c: float) -> MPa:
    return alpha_cc * f_ck / gamma_c


@clause("3.1.6(2), 8.4.2(2)", "MPa", "alpha_ct * min(f_ctk, 3.1) / gamma_c")
def design_tension(alpha_ct: float, f_ctk: MPa, gamma_c: float) -> MPa:
    """For bond, which gains nothing above C60/75."""
    return alpha_ct * min(f_ctk, 3.1) / gamma_c


@clause("3.2.7(2)", "MPa", "f_yk / gamma_s")
def design_yield(f_yk: MPa, gamma_s: float) -> MPa:
    return f_yk / gamma_s


@clause("6.5.2(2)", "MPa", "0.6 * (1 - f_ck / 250) * f_cd")
def cracked_strut(f_ck: MPa, f_cd: MPa) -> MPa:
    return 0.6 * (1 - f_ck / 250) * f_cd


@clause("6.2.3(3) Eq. 6.8", "mm2/mm", "V / (0.9 * d * f_yd)")
def links_required(V: N, d: Mm, f_yd: MPa) -> float:
    """Asw/s of upright links, with struts at 45°."""
    return V / (0.9 * d * f_yd)


@clause("6.2.3(3) Eq. 6.9", "N", "b_w * 0.9 * d * 0.6 * (1 - f_ck / 250) * f_cd / 2")
def web_crushing(b_w: Mm, d: Mm, f_ck: MPa, f_cd: MPa) -> N:
    """VRd,max with struts at 45° and no prestress."""
    return b_w * 0.9 * d * cracked_strut(f_ck, f_cd) / 2


@clause("6.5.3(3) Eq. 6.58", "N", "(b - a) / (4 * b) * F")
def splitting_force(F: N, a: Mm, b: Mm) -> N:
    """Where a load on the width a spreads to the width b."""
    return (b - a) / (4 * b) * F


@clause("9.2.2(5)", "mm2/mm", "0.08 * sqrt(f_ck) / f_yk * b_w")
def least_links(f_ck: MPa, f_yk: MPa, b_w: Mm) -> float:
    return float(0.08 * f_ck**0.5 / f_yk * b_w)


@clause("9.2.2(6)", "mm", "0.75 * d")
def greatest_link_pitch(d: Mm) -> Mm:
    return 0.75 * d


# We have not read Norway's annex. These two are as we remember it, and are stricter than the standard.


@clause("9.2.2(5), NO assumed", "mm2/mm", "0.1 * sqrt(f_ck) / f_yk * b_w")
def least_links_in_norway(f_ck: MPa, f_yk: MPa, b_w: Mm) -> float:
    return float(0.1 * f_ck**0.5 / f_yk * b_w)


@clause("9.2.2(6), NO assumed", "mm", "0.6 * (d - d_top)")
def greatest_link_pitch_in_norway(d: Mm, d_top: Mm) -> Mm:
    return 0.6 * (d - d_top)


@clause("9.2.2(8)", "mm", "min(0.75 * d, 600)")
def widest_leg_spacing(d: Mm) -> Mm:
    """Of links, across the beam."""
    return min(0.75 * d, 600)
