"""Check that a modelled beam has, all along its span, the concrete and the steel that its row counts on."""

from __future__ import annotations

from collections.abc import Sequence

from bsfgeom.inputs.keys.notation import yield_strength
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Findings, Step
from bsfgeom.model.site import SHORTEST_LONG_BAR, Obstacle
from bsfgeom.model.space import Array
from bsfgeom.model.text import counted
from bsfgeom.structure.host.joint_checks import model_rule, requirement

CHORD = 0.25  # of the height. The top and the bottom quarter carry the moment
MOST_OF_A_CHORD = 0.25  # of its area, that an opening may take. A hole for a dowel takes less


def findings_along(row: BsfSpec, openings: Sequence[Array], obstacles: Sequence[Obstacle]) -> Findings:
    """Return what is found of the beam's `openings`, each of which is a box, and of its bars among the `obstacles`."""
    return _of_openings(row, openings) + _of_steel(row, obstacles)


def _of_openings(row: BsfSpec, openings: Sequence[Array]) -> Findings:
    if not openings:
        return Findings()
    fault = ""
    in_a_chord = [box for box in openings if _share_of_a_chord(box, row) > MOST_OF_A_CHORD]
    if in_a_chord and row.midspan == "checked":
        start, end = in_a_chord[0][:, 0]
        fault = (
            f"The model cuts into the beam's top or bottom from {start:.0f} to {end:.0f} mm behind this end face, and "
            'the span is checked with the whole section. Where its designer checks that, give midspan = "by others".'
        )
    nearest = Step("x_opening", round(min(box[0, 0] for box in openings)), "mm")
    text = (
        f"The model has {counted(len(openings), 'opening')} in the beam's span, from {nearest} behind the end face. "
        "The section there is not checked, and has to be designed for its shear and its moment."
    )
    return Findings(
        [model_rule("whole_section", "whole section along the span", fault)],
        [requirement("openings_in_the_span", "openings in the span", text, nearest, "beam", "designer")],
    )


def _share_of_a_chord(box: Array, row: BsfSpec) -> float:
    """Return how much of the web's top quarter, or of its bottom quarter, an opening's box takes."""
    (_, right, low), (_, left, high) = box.tolist()
    depth = CHORD * row.beam_height
    into_top = high - max(low, -depth)
    into_bottom = min(high, depth - row.beam_height) - low
    return float(max(into_top, into_bottom) * (left - right) / (depth * row.beam_width))


def _of_steel(row: BsfSpec, obstacles: Sequence[Obstacle]) -> Findings:
    graded = [(bar.yield_strength, bar.name) for bar in obstacles if bar.yield_strength is not None and _is_long(bar)]
    if not graded:
        return Findings()
    strength, name = min(graded)
    fault = ""
    if not strength:
        fault = f"Only ribbed steel can lap with the saddles, and {name} is plain, or is not steel. Correct the model."
    elif strength < yield_strength(row.steel_grade):
        fault = (
            f"The beam's long bars are counted as {row.steel_grade}, but {name} has a strength of {strength:g} MPa. "
            "Give that as steel_grade, or correct the model."
        )
    return Findings([model_rule("steel_as_modelled", "steel as modelled", fault)])


def _is_long(bar: Obstacle) -> bool:
    """Say whether a bar runs along the beam, and not in its support."""
    low, high = bar.body.bounds()
    return bool(high[0] - max(low[0], 0) >= SHORTEST_LONG_BAR)
