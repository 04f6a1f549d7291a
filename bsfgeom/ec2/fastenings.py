"""EN 1992-4:2018 7.2.1: headed fasteners in tension, in cracked concrete. Resistances are characteristic.

We have not read the standard. These are the figures on which several second-hand sources agree.
"""

from __future__ import annotations

from bsfgeom.ec2.rule import Mm, MPa, N, clause

PART = "EN 1992-4"
CONE_SPREAD = 1.5  # the cone's radius at the face, over its depth
BLOW_OUT_WITHIN = 0.5  # of the depth: an edge that is further off does not blow out
TIES_WITHIN = 0.75  # of the depth: supplementary steel that is further from a fastener does not count
THICKEST_TIE = 16


def least_in_cone(phi: Mm, *, bent: bool) -> Mm:
    """7.2.1.2(2): the length of supplementary steel that has to lie inside the cone."""
    return (4 if bent else 10) * phi


@clause("7.2.1.4", "N", "8.9 * sqrt(f_ck) * h_ef**1.5", PART)
def basic_cone(f_ck: MPa, h_ef: Mm) -> N:
    return float(8.9 * f_ck**0.5 * h_ef**1.5)


@clause("7.2.1.4", "mm", "max(c_max / 1.5, s_max / 3)", PART)
def depth_in_narrow_member(c_max: Mm, s_max: Mm) -> Mm:
    """Stands for h_ef where three edges or more cut the cone."""
    return max(c_max / 1.5, s_max / 3)


@clause("7.2.1.4", "", "min(0.7 + 0.3 * c / (1.5 * h_ef), 1)", PART)
def edge_factor(c: Mm, h_ef: Mm) -> float:
    return min(0.7 + 0.3 * c / (1.5 * h_ef), 1)


@clause("7.2.1.4", "", "min(0.5 + h_ef / 200, 1)", PART)
def spalling_factor(h_ef: Mm) -> float:
    return min(0.5 + h_ef / 200, 1)


@clause("7.2.1.4", "N", "N_0 * A_c / (3 * h_ef)**2 * psi_s * psi_re", PART)
def cone(N_0: N, A_c: float, h_ef: Mm, psi_s: float, psi_re: float) -> N:
    return N_0 * A_c / (3 * h_ef) ** 2 * psi_s * psi_re


@clause("7.2.1.5", "N", "7.5 * A_h * f_ck", PART)
def pull_out(A_h: float, f_ck: MPa) -> N:
    return 7.5 * A_h * f_ck


@clause("7.2.1.8", "", "min(0.7 + 0.3 * c_2 / (2 * c_1), 1)", PART)
def corner_factor(c_1: Mm, c_2: Mm) -> float:
    return min(0.7 + 0.3 * c_2 / (2 * c_1), 1)


@clause("7.2.1.8", "", "max(sqrt(n) + (1 - sqrt(n)) * s_2 / (4 * c_1), 1)", PART)
def row_factor(n: float, s_2: Mm, c_1: Mm) -> float:
    return float(max(n**0.5 + (1 - n**0.5) * s_2 / (4 * c_1), 1))


@clause("7.2.1.8", "N", "8.7 * c_1 * sqrt(A_h * f_ck) * A_c / (4 * c_1)**2 * psi_s * psi_g", PART)
def blow_out(c_1: Mm, A_h: float, f_ck: MPa, A_c: float, psi_s: float, psi_g: float) -> N:
    return float(8.7 * c_1 * (A_h * f_ck) ** 0.5 * A_c / (4 * c_1) ** 2 * psi_s * psi_g)
