"""Match a table's row with its joint in a model."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from bsfgeom.bim.joints.ends import PassedOver
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.joint import ENDS, Joint
from bsfgeom.bim.reading.sections import SAME
from bsfgeom.bim.reading.source import named
from bsfgeom.inputs.keys.notation import cylinder_strength
from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec, Spec
from bsfgeom.structure.host.classes import StatedClasses


@dataclass(frozen=True, eq=False)
class Match:
    """A row at its joint."""

    typed: BsfSpec
    row: BsfSpec  # with what it leaves out measured in the model
    joint: Joint


def match(typed: Spec, frames: Frames, classes: StatedClasses) -> Match:
    """Find the row's joint. Raises PassedOver with what no longer holds."""
    if not isinstance(typed, BsfSpec):
        raise PassedOver("This kind has no place in a model. Build it without --model.")
    if not (typed.beam_guid and typed.beam_end) or typed.quantity != 1:
        raise PassedOver("A row in a model needs beam_guid, beam_end and a quantity of 1. Take it from 'bsfgeom scan'.")
    try:
        joint = _joint_of(typed, typed.beam_guid, typed.beam_end, frames)
    except PassedOver as reason:
        raise PassedOver(
            f"The row no longer matches the model: beam {typed.beam_guid}, {typed.beam_end}: {reason}. Scan again."
        ) from None
    differences = [*_other_words(typed, joint), *_other_sizes(typed, joint), *_weaker_concrete(typed, joint, classes)]
    if differences:
        raise PassedOver(f"The row no longer matches the model, where {'; '.join(differences)}. Scan again.")

    concretes = _concretes_left_out(typed, joint, classes)
    joint = _cut_to_the_rows_gap(typed, joint)
    measured = {**joint.sizes, **concretes, **joint.place, "gap": joint.gap, "beam_guid": joint.beam.key}
    if joint.section.ledges:
        measured["ledges"] = joint.ledges
    return Match(typed, typed.changed(measured), joint)


def _joint_of(row: BsfSpec, key: str, end: str, frames: Frames) -> Joint:
    """Find the row's joint. Its support and its face decide where the beam's name and end leave any doubt.

    They do in a table of release 1.1.0, which took several pieces for one beam, and some starts for ends.
    """
    beams = frames.called(key)
    other_end = next(each for each in ENDS if each != end)
    as_named = [frames.joint(beam.key, end) for beam in beams]
    as_once_named = [frames.joint(beam.key, other_end) for beam in beams if beam.swapped_since_1_1]
    joints = [joint for joint in (*as_named, *as_once_named) if isinstance(joint, Joint)]
    joints = [joint for joint in joints if _on_the_named_support(row, joint)]
    if len(joints) > 1:
        joints = [joint for joint in joints if _on_the_named_face(row, joint)] or joints
    if len(joints) == 1 and (row.support_guid or len(beams) == 1):
        return joints[0]
    if len(beams) > 1:
        raise PassedOver(f"{len(beams)} members have that GlobalId")
    if joints:
        raise PassedOver("its Axis runs against its placement, and the row has no support_guid to tell the ends apart")
    if isinstance(as_named[0], str):
        raise PassedOver(as_named[0])
    return as_named[0]  # whose support is another than the row's, as `match` will tell


def _on_the_named_support(row: BsfSpec, joint: Joint) -> bool:
    return not row.support_guid or joint.support.answers_to(row.support_guid)


def _on_the_named_face(row: BsfSpec, joint: Joint) -> bool:
    if not isinstance(row, BeamColumn) or row.column_face is None:
        return True
    return joint.place.get("column_face") == row.column_face


def _other_words(row: BsfSpec, joint: Joint) -> Iterator[str]:
    """Yield each choice that the row gives, and that the model has otherwise."""
    if joint.kind != row.kind:
        yield f"kind is {joint.kind}, not {row.kind}"
    if not _on_the_named_support(row, joint):
        yield f"support_guid is {joint.support.key}, not {row.support_guid}"
    for key, in_model in (("ledges", joint.ledges), ("support_face", "side")):
        if key in row.given and getattr(row, key) != in_model:
            yield f"{key} is {in_model}, not {getattr(row, key)}"


def _other_sizes(row: BsfSpec, joint: Joint) -> Iterator[str]:
    for key, size in joint.sizes.items():
        if key in row.given and abs(getattr(row, key) - size) > SAME:
            yield f"{key} is {size:g}, not {getattr(row, key):g}"


def _weaker_concrete(row: BsfSpec, joint: Joint, classes: StatedClasses) -> Iterator[str]:
    """Yield each member for which the row claims a higher class than the model states."""
    for key, element in joint.concretes.items():
        stated = classes.of(element)
        if stated and key in row.given and cylinder_strength(stated.name) < cylinder_strength(getattr(row, key)):
            yield f"the concrete of {named(element)} is {stated.name}, not {getattr(row, key)}"


def _concretes_left_out(row: BsfSpec, joint: Joint, classes: StatedClasses) -> dict[str, str]:
    """Return the classes that the row leaves to the model, by key."""
    from_model = {}
    for key, element in joint.concretes.items():
        stated = classes.of(element)
        if not stated or key in row.given:
            continue
        if "concrete" in row.given:
            # The beam's class stands for the support's too, unless the model has a weaker one there.
            from_model[key] = min(stated.name, row.concrete)
        else:
            from_model[key] = stated.name
    if "concrete" not in from_model:
        return from_model
    # A support with no class of its own must not inherit a higher one from the modelled beam.
    inherited = min(row.concrete, from_model["concrete"])
    return {key: getattr(row, key) or inherited for key in joint.concretes} | from_model


def _cut_to_the_rows_gap(row: BsfSpec, joint: Joint) -> Joint:
    """Return the joint with the cut that leaves the row's gap. The gap rules, and the cut follows from it."""
    if "gap" in row.given:
        gap = row.gap
    elif "cut_back" in row.given:
        gap = joint.modelled_gap + row.cut_back
    else:
        gap = joint.gap
    cut = round(gap - joint.modelled_gap, 1)
    if cut < -SAME:
        raise PassedOver(
            f"The model has a gap of {joint.modelled_gap:g} mm, not {gap:g}, and a beam is never made longer. "
            f"Give gap = {joint.modelled_gap:g}, or lengthen the beam in the model."
        )
    if "cut_back" in row.given and min(abs(row.cut_back - cut), abs(row.cut_back - joint.cut)) > SAME:
        raise PassedOver(
            f"The row no longer matches the model, where a gap of {gap:g} mm takes a cut_back of {max(cut, 0):g}, not "
            f"{row.cut_back:g}. Scan again. For another cut, change gap alone."
        )
    if cut <= 0:
        return replace(joint, cut=0.0)
    if abs(cut - joint.cut) <= SAME / 2:
        return joint  # rounding does not move a cut
    return replace(joint, cut=cut)
