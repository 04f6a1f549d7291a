"""Sections 3.1.7 and 6.1: the rectangular stress block of a beam in bending."""

from __future__ import annotations

from bsfgeom.ec2.rule import Mm, MPa, clause

E_S = 200_000  # MPa, 3.2.7(4)
E_P = 195_000  # MPa, of a strand, 3.3.6(3)


@clause("3.1.7(3) Eq. 3.21, 3.22", "MPa", "min(1, 1 - (f_ck - 50) / 200) * f_cd")
def block_stress(f_ck: MPa, f_cd: MPa) -> MPa:
    return min(1, 1 - (f_ck - 50) / 200) * f_cd


@clause("3.1.7(3) Eq. 3.19, 3.20", "", "min(0.8, 0.8 - (f_ck - 50) / 400)")
def block_share(f_ck: MPa) -> float:
    """λ: the depth of the block, over that of the neutral axis."""
    return min(0.8, 0.8 - (f_ck - 50) / 400)


@clause("Table 3.1", "MPa", "200 * min(3.5, 2.6 + 35 * ((90 - f_ck) / 100)**4)")
def stress_at_crushing(f_ck: MPa) -> MPa:
    """E_s ε_cu3: what a bar that did not yield would take, at the strain at which the concrete crushes."""
    return E_S / 1000 * min(3.5, 2.6 + 35 * ((90 - f_ck) / 100) ** 4)


@clause("6.1(2)", "mm", "k_x * d * sigma_cu / (sigma_cu + sigma_s)")
def deepest_block(k_x: float, d: Mm, sigma_cu: MPa, sigma_s: MPa) -> Mm:
    """With a deeper block, the concrete crushes before the bottom steel has gained the stress sigma_s."""
    return k_x * d * sigma_cu / (sigma_cu + sigma_s)


@clause("6.1(2)", "mm", "d * (1 + sqrt(max(1 - 2 * M / (sigma_c * b * d**2), 0))) / 2")
def block_arm(M: float, d: Mm, b: Mm, sigma_c: MPa) -> Mm:
    """From the bottom steel to the middle of the block that takes the moment M."""
    return float(d * (1 + max(1 - 2 * M / (sigma_c * b * d**2), 0) ** 0.5) / 2)
