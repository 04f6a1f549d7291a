"""Match a table's row with its joint in a model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from bsfgeom.bim.joints.ends import PassedOver
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.joint import ENDS, Joint
from bsfgeom.bim.reading.concrete import Strength
from bsfgeom.bim.reading.sections import SAME
from bsfgeom.bim.reading.source import Entity, named
from bsfgeom.inputs.keys.notation import cylinder_strength
from bsfgeom.inputs.keys.specs import BsfSpec, Spec


def _gap(spec: BsfSpec, joint: Joint) -> Joint:
    """The row's gap rules, and the cut follows from it."""
    given = spec.given
    gap = spec.gap if "gap" in given else joint.modelled_gap + spec.cut_back if "cut_back" in given else joint.gap
    cut = round(gap - joint.modelled_gap, 1)
    if cut < -SAME:
        raise PassedOver(
            f"The model has a gap of {joint.modelled_gap:g} mm, not {gap:g}, and a beam is never made longer. "
            f"Give gap = {joint.modelled_gap:g}, or lengthen the beam in the model."
        )
    if "cut_back" in given and min(abs(spec.cut_back - cut), abs(spec.cut_back - joint.cut)) > SAME:
        raise PassedOver(
            f"The row no longer matches the model, where a gap of {gap:g} mm takes a cut_back of {max(cut, 0):g}, not "
            f"{spec.cut_back:g}. Scan again. For another cut, change gap alone."
        )
    if cut <= 0:
        return replace(joint, cut=0.0)
    return replace(joint, cut=cut if abs(cut - joint.cut) > SAME / 2 else joint.cut)  # rounding does not move a cut


def _classes(
    spec: BsfSpec, joint: Joint, stated: Callable[[Entity], Strength | None], differs: list[str]
) -> dict[str, str]:
    """For the concretes that the row leaves out. A row that claims more than the model is added to `differs`."""
    classes = {}
    for key, element in joint.concretes.items():
        if not (found := stated(element)):
            continue
        # The beam's class stands for the support's too, unless the model has a weaker one there.
        given = getattr(spec, key) if key in spec.given else None
        if given is None:
            classes[key] = min(found.name, spec.concrete) if "concrete" in spec.given else found.name
        elif cylinder_strength(found.name) < cylinder_strength(given):
            differs.append(f"the concrete of {named(element)} is {found.name}, not {given}")
    if "concrete" not in classes:
        return classes
    return {key: getattr(spec, key) or min(spec.concrete, classes["concrete"]) for key in joint.concretes} | classes


def _on_the_named_support(spec: BsfSpec, joint: Joint) -> bool:
    return not spec.support_guid or joint.support.answers_to(spec.support_guid)


def _on_the_named_face(spec: BsfSpec, joint: Joint) -> bool:
    face = getattr(spec, "column_face", None)
    return face is None or joint.place.get("column_face") == face


def _joint_of(spec: BsfSpec, key: str, end: str, frames: Frames) -> Joint:
    """Find the row's joint. Its support and its face decide where the beam's name and end leave any doubt.

    They do in a table of release 1.1.0, which took several pieces for one beam, and some starts for ends.
    """
    beams = frames.called(key)
    other_end = ENDS[1 - ENDS.index(end)]
    as_named = [frames.joint(beam.key, end) for beam in beams]
    as_once_named = [frames.joint(beam.key, other_end) for beam in beams if beam.swapped_since_1_1]
    joints = [joint for joint in (*as_named, *as_once_named) if isinstance(joint, Joint)]
    joints = [joint for joint in joints if _on_the_named_support(spec, joint)]
    if len(joints) > 1:
        joints = [joint for joint in joints if _on_the_named_face(spec, joint)] or joints
    if len(joints) == 1 and (spec.support_guid or len(beams) == 1):
        return joints[0]
    if len(beams) > 1:
        raise PassedOver(f"{len(beams)} members have that GlobalId")
    if joints:
        raise PassedOver("its Axis runs against its placement, and the row has no support_guid to tell the ends apart")
    if isinstance(as_named[0], str):
        raise PassedOver(as_named[0])
    return as_named[0]  # whose support is another than the row's, as `matched` will tell


def matched(spec: Spec, frames: Frames, stated: Callable[[Entity], Strength | None]) -> tuple[BsfSpec, Joint]:
    """The row with what it leaves out measured. Raises PassedOver with what no longer holds."""
    if not isinstance(spec, BsfSpec):
        raise PassedOver("This kind has no place in a model. Build it without --model.")
    if not (spec.beam_guid and spec.beam_end) or spec.quantity != 1:
        raise PassedOver("A row in a model needs beam_guid, beam_end and a quantity of 1. Take it from 'bsfgeom scan'.")
    try:
        joint = _joint_of(spec, spec.beam_guid, spec.beam_end, frames)
    except PassedOver as reason:
        raise PassedOver(
            f"The row no longer matches the model: beam {spec.beam_guid}, {spec.beam_end}: {reason}. Scan again."
        ) from None
    words = {
        "kind": joint.kind,
        "support_guid": spec.support_guid if _on_the_named_support(spec, joint) else joint.support.key,
        "ledges": joint.ledges,
        "support_face": "side",
    }
    given = {key: getattr(spec, key) for key in (*spec.given, "kind")}
    differs = [f"{key} is {value}, not {given[key]}" for key, value in words.items() if given.get(key, value) != value]
    differs += [
        f"{key} is {value:g}, not {given[key]:g}"
        for key, value in joint.sizes.items()
        if abs(given.get(key, value) - value) > SAME
    ]
    classes = _classes(spec, joint, stated, differs)
    if differs:
        raise PassedOver(f"The row no longer matches the model, where {'; '.join(differs)}. Scan again.")
    joint = _gap(spec, joint)
    ledges = {"ledges": joint.ledges} if joint.section.ledges else {}
    measured = {**joint.sizes, **classes, **joint.place, **ledges, "gap": joint.gap, "beam_guid": joint.beam.key}
    return spec.changed(measured), joint
