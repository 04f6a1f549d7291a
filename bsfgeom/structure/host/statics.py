"""Check that a modelled beam stands as its row says: on two supports, over that span, and under that kind of load."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.bim.joints.contacts import AT_A_NODE, Contacts
from bsfgeom.bim.joints.frames import LOAD_POINT
from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.reading.source import named
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Check, Condition, Findings, Step
from bsfgeom.model.text import counted, some
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.host.along_the_span import findings_along
from bsfgeom.structure.host.joint_checks import HostJoint, model_rule, requirement
from bsfgeom.structure.host.model import Model
from bsfgeom.structure.members import Structure

CLEARLY_SHORTER = 0.02  # of the modelled span, by which a row's may fall short of it


def with_statics(structure: Structure, model: Model) -> Structure:
    """Return the structure with these findings at each joint. Its rows have taken over their other ends' spans."""
    checked = {}
    for end in structure.as_listed:
        if isinstance(end, BeamEnd) and isinstance(end.host, HostJoint):
            found = _findings(end.row, end.host.joint, model)
            found += findings_along(end.row, end.host.openings, end.site.obstacles)
            checked[end] = replace(end, host=replace(end.host, statics=found))
    return structure.with_ends(checked)


def _findings(row: BsfSpec, joint: Joint, model: Model) -> Findings:
    contacts = model.frames.contacts(joint, model.building)
    far_joint = model.frames.far_joint(joint)
    if far_joint and _hangs_on_it(far_joint, joint, model):
        carried = named(far_joint.support.element)
        contacts = replace(contacts, supports=[each for each in contacts.supports if each.name != carried])
        far_joint = None

    has_support = bool(far_joint or contacts.supports)
    checks = [_second_support(has_support, model.building.unread)]
    if row.span and not row.shear_diagram:
        checks.append(_uniform_load(contacts))
    if not has_support:
        return Findings(checks)
    span = _shortest_span(joint, far_joint, contacts)
    if row.span or row.shear_diagram:
        checks.append(_long_enough(row, span))
    # A far end that is one of our joints is designed by its own row. Where it has none, the beam is incomplete.
    return Findings(checks, [] if far_joint else [_other_support(contacts, span)])


def _hangs_on_it(far_joint: Joint, joint: Joint, model: Model) -> bool:
    """Say whether the beam at the far end is carried by this one, since nothing else holds it.

    Where nothing holds the near support either, the model is only a part of a frame, and does not tell.
    """
    return not model.frames.is_carried(far_joint, model.building) and model.frames.is_carried(joint, model.building)


def _second_support(has_support: bool, unread: int) -> Check:
    fault = ""
    if not has_support:
        fault = (
            "Nothing else in the model holds this beam up, so it is a cantilever, and a knife takes no moment. Give "
            "it a second support. If it has one in another file, add that file with --model."
        )
        if unread:
            fault += f" {counted(unread, 'element')} of the model could not be read."
    return model_rule("second_support", "second support", fault)


def _uniform_load(contacts: Contacts) -> Check:
    fault = ""
    if contacts.point_loads:
        names = list(dict.fromkeys(load.name for load in contacts.point_loads))
        fault = (
            f"span stands for a uniform load, but the model loads this beam at a point, "
            f"{contacts.point_loads[0].middle:.0f} mm from this end: {some(names, 3)}. Give shear_diagram, which "
            "'bsfgeom loads' writes from an analysis."
        )
    return model_rule("no_point_load", "no point load in the model", fault)


def _shortest_span(joint: Joint, far_joint: Joint | None, contacts: Contacts) -> float:
    """Return the least that the span can be, from this knife's point of support to the near edge of another support.

    A wall under a beam that has a surer support is taken for a partition.
    """
    places = [support.start for support in contacts.part_way if not support.may_not_bear]
    if far_joint:
        places.append(contacts.length + far_joint.modelled_gap + LOAD_POINT)
    else:
        places += [support.start for support in contacts.supports if not support.may_not_bear]
    nearest = min(places or [support.start for support in contacts.supports])
    return joint.gap + LOAD_POINT + nearest


def _long_enough(row: BsfSpec, modelled: float) -> Check:
    key = "shear_diagram" if row.shear_diagram else "span"
    given = row.shear_diagram.span if row.shear_diagram else row.span or 0.0
    fault = ""
    if given < (1 - CLEARLY_SHORTER) * modelled:
        fault = (
            f"{key} covers {given:.0f} mm, but the model has {modelled:.0f} mm between this beam's points of support. "
            f"Give the {key} of the whole beam."
        )
    return model_rule("span_as_modelled", "span as modelled", fault)


def _other_support(contacts: Contacts, span: float) -> Condition:
    """Return the requirement for a beam whose other end is none of our joints."""
    surest_first = sorted(contacts.supports, key=lambda support: support.may_not_bear)
    names = list(dict.fromkeys(support.name for support in surest_first))
    place = Step("x_support", round(span), "mm")
    text = (
        "The beam's other support is not designed here, and has to hold it up, since a knife takes no moment. The "
        f"bottom steel has to be anchored there. The model has {some(names, 2)}, from {place} beyond this point of "
        "support."
    )
    overhang = contacts.length - max(support.end for support in contacts.supports)
    if overhang > AT_A_NODE:
        text += (
            f" The beam overhangs by {overhang:.0f} mm. Its top steel is not checked for that, and no combination may "
            "lift this end."
        )
    return requirement("other_support", "other support", text, place, "beam", "designer")
