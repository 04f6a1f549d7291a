"""The strength classes of concrete."""

# EN 1992-1-1 Table 3.1: cylinder strength to cube strength.
CUBE_STRENGTHS = {12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75, 70: 85}
CUBE_STRENGTHS |= {80: 95, 90: 105}
