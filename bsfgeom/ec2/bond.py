"""Section 8: spacing, bends, anchorage and laps. Every α that would shorten a length is taken as 1."""

from __future__ import annotations

import math

from bsfgeom.ec2.rule import Mm, MPa, N, clause


@clause("8.2(2)", "mm", "max(phi, d_g + 5, 20)")
def clear_spacing(phi: Mm, d_g: Mm) -> Mm:
    return max(phi, d_g + 5, 20)


@clause("4.4.1.1, 4.4.1.2(3)", "mm", "max(phi, 10) + Delta_c_dev")
def cover_for_bond(phi: Mm, Delta_c_dev: Mm) -> Mm:
    return max(phi, 10) + Delta_c_dev


def least_mandrel(phi: Mm) -> Mm:
    """Table 8.1N: the smallest mandrel that does not harm the bar."""
    return (4 if phi <= 16 else 7) * phi


@clause("8.3(3) Eq. 8.1", "mm", "F_bt * (1 / a_b + 1 / (2 * phi)) / f_cd")
def mandrel_for_concrete(F_bt: N, a_b: Mm, phi: Mm, f_cd: MPa) -> Mm:
    """The smallest mandrel that does not crush the concrete inside the bend. f_cd is at most that of C55/67."""
    return F_bt * (1 / a_b + 1 / (2 * phi)) / f_cd


def spacing_for_mandrel(F_bt: N, mandrel: Mm, phi: Mm, f_cd: MPa) -> Mm:
    """Eq. 8.1 solved for a_b."""
    rest = mandrel * f_cd / max(F_bt, 1e-9) - 1 / (2 * phi)
    return 1 / rest if rest > 0 else math.inf


def good_bond(height: Mm, above_soffit: Mm) -> bool:
    """Figure 8.2, for a level bar in a member that is cast upright."""
    return above_soffit <= (250 if height <= 600 else height - 300)


def size_factor(phi: Mm) -> float:
    """η2 of 8.4.2(2)."""
    return 1.0 if phi <= 32 else (132 - phi) / 100


@clause("8.4.2(2) Eq. 8.2", "MPa", "2.25 * eta_1 * eta_2 * f_ctd")
def bond_stress(eta_1: float, eta_2: float, f_ctd: MPa) -> MPa:
    return 2.25 * eta_1 * eta_2 * f_ctd


@clause("8.4.3(2) Eq. 8.3", "mm", "phi / 4 * sigma_sd / f_bd")
def basic_length(phi: Mm, sigma_sd: MPa, f_bd: MPa) -> Mm:
    return phi / 4 * sigma_sd / f_bd


@clause("8.4.4(1) Eq. 8.6", "mm", "max(0.3 * l_b_rqd, 10 * phi, 100)")
def least_anchorage(l_b_rqd: Mm, phi: Mm) -> Mm:
    return max(0.3 * l_b_rqd, 10 * phi, 100)


@clause("8.4.4(1) Eq. 8.4", "mm", "max(l_b_rqd, l_b_min)")
def anchorage_length(l_b_rqd: Mm, l_b_min: Mm) -> Mm:
    return max(l_b_rqd, l_b_min)


@clause("8.7.3(1) Eq. 8.10, 8.11", "mm", "max(alpha_6 * l_b_rqd, 15 * phi, 200)")
def lap_length(alpha_6: float, l_b_rqd: Mm, phi: Mm) -> Mm:
    return max(alpha_6 * l_b_rqd, 15 * phi, 200)


def lap_addition(clear: Mm, phi: Mm) -> Mm:
    """8.7.2(3): a lap grows by the clear space between its bars, where that is over 4Ø or 50 mm."""
    return clear if clear > min(4 * phi, 50) else 0.0


def lap_spacing(phi: Mm) -> Mm:
    """8.7.2(3): the clear distance between neighbouring laps."""
    return max(2 * phi, 20)
