"""The partial factors that each choice of the key `annex` stands for."""

ANNEXES = {
    "NO": {"gamma_c": 1.5, "gamma_s": 1.15, "alpha_cc": 0.85, "alpha_ct": 0.85},
    "CEN": {"gamma_c": 1.5, "gamma_s": 1.15, "alpha_cc": 1.0, "alpha_ct": 1.0},
}
USUAL_ANNEX = "NO"
SAFETY_FACTORS = ("gamma_c", "gamma_s")  # these divide a strength, and the other factors multiply it
