"""Figures that a second model worked out from the makers' documents and EN 1992-1-1, without sight of this code."""

import pytest
from support import checks_of, design_of, values_of

ON_A_COLUMN = {"load": 383, "beam_width": 420, "beam_height": 640, "gap": 27, "cover": 35, "concrete": "C40/50"}
ON_A_COLUMN |= {"column_concrete": "C35/45", "column_width": 400, "column_depth": 380}
IN_A_BEAM = {"kind": "beam-beam", "load": 263, "beam_width": 360, "beam_height": 560, "gap": 24, "cover": 35}
IN_A_BEAM |= {
    "support_width": 480,
    "support_height": 720,
    "concrete": "C45/55",
    "support_concrete": "C40/50",
    "annex": "CEN",
}
IN_A_WALL = {"kind": "wall-joint", "wall_thickness": 170, "joint_length": 2870, "grout": "C45/55", "concrete": "C40/50"}
IN_A_WALL |= {"tension": 37, "shear_parallel": 143, "shear_perpendicular": 21, "mortar": "thixotropic"}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (ON_A_COLUMN, {"R_VO": 586.5, "R_VU": 203.5, "As_front_required": 1349.0, "As_rear_required": 468.1}),
        (
            IN_A_BEAM,
            {"R_VO": 420.0, "R_VU": 157.0, "S1": 153.4, "As_hanger_required": 705.7, "As2": 176.4, "M_lock": 48.66},
        ),
        (
            IN_A_WALL,
            {
                "boxes": 8,
                "N_Rd": 19.71,
                "V_Rd_parallel": 30.24,
                "v_Rd_perpendicular": 15.5,
                "u_tension": 0.948,
                "u_parallel": 0.591,
                "u_perpendicular": 0.472,
            },
        ),
    ],
)
def test_values(row, expected):
    design = design_of(row)
    assert design.ok
    assert {name: values_of(design)[name] for name in expected} == pytest.approx(expected, rel=0.001)


def test_thick_main_bars_set_the_lap_and_its_transverse_steel():
    design = design_of(ON_A_COLUMN, main_bars="3x25", span=3200)
    checks = checks_of(design)
    assert checks["column bearing"].capacity.value == pytest.approx(538.8e3, rel=0.001)
    assert 1171 <= checks["main bar lap"].demand.value <= checks["main bar lap"].capacity.value
    assert checks["front saddle lap"].capacity.value >= 1171
    assert checks["lap transverse steel"].ok
