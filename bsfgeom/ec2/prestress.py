"""Section 8.10.2: what a pretensioned seven-wire strand can take near the end of its beam."""

from __future__ import annotations

from bsfgeom.ec2.rule import Mm, MPa, clause


@clause("Table 3.1", "MPa", "0.3 * min(f_ck_t, 50)**(2 / 3)")
def mean_tension(f_ck_t: MPa) -> MPa:
    """We take no gain above C50/60."""
    return float(0.3 * min(f_ck_t, 50) ** (2 / 3))


@clause("8.10.2.2(1) Eq. 8.15", "MPa", "3.2 * eta_1 * alpha_ct * 0.7 * f_ctm_t / gamma_c")
def bond_at_release(eta_1: float, alpha_ct: float, f_ctm_t: MPa, gamma_c: float) -> MPa:
    return 3.2 * eta_1 * alpha_ct * 0.7 * f_ctm_t / gamma_c


@clause("8.10.2.2 Eq. 8.16, 8.18", "mm", "1.2 * alpha_1 * 0.19 * phi * sigma_pm0 / f_bpt")
def transmission_length(alpha_1: float, phi: Mm, sigma_pm0: MPa, f_bpt: MPa) -> Mm:
    """The upper design value, l_pt2."""
    return 1.2 * alpha_1 * 0.19 * phi * sigma_pm0 / f_bpt


@clause("8.10.2.3(2) Eq. 8.20", "MPa", "1.2 * eta_1 * f_ctd")
def bond_for_anchorage(eta_1: float, f_ctd: MPa) -> MPa:
    return 1.2 * eta_1 * f_ctd


@clause("8.10.2.3(4) Eq. 8.21", "mm", "l_pt2 + 0.19 * phi * (f_pd - sigma_pm) / f_bpd")
def anchorage_of_strand(l_pt2: Mm, phi: Mm, f_pd: MPa, sigma_pm: MPa, f_bpd: MPa) -> Mm:
    return l_pt2 + 0.19 * phi * (f_pd - sigma_pm) / f_bpd


@clause(
    "8.10.2.3 Figure 8.17",
    "MPa",
    "min(sigma_pm * min(x, l_pt2) / l_pt2 + max(x - l_pt2, 0) * f_bpd / (0.19 * phi), f_pd)",
)
def strand_stress(x: Mm, l_pt2: Mm, phi: Mm, sigma_pm: MPa, f_bpd: MPa, f_pd: MPa) -> MPa:
    return min(sigma_pm * min(x, l_pt2) / l_pt2 + max(x - l_pt2, 0) * f_bpd / (0.19 * phi), f_pd)
