"""Join the two halves of a connection into its design, and test the whole for clashes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from bsfgeom.design.bender import Bender
from bsfgeom.detailing import verify
from bsfgeom.inputs.keys.groups import PRESTRESS
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import OCCURRENCE_KEYS, Spec
from bsfgeom.model.calculation import Calculation, Check, Findings, Force, Setting, Step
from bsfgeom.model.connection_design import Clash, ConnectionDesign, Note
from bsfgeom.model.detail import Detail
from bsfgeom.model.shares import Share, share_of
from bsfgeom.model.site import Site
from bsfgeom.model.views import Drawing
from bsfgeom.products.own_steel import assumed_names, own_steel


@dataclass(frozen=True)
class Half:
    """One member's side of a connection: its detail, what checking it found, and what its sheets show."""

    member: str  # "beam", "column", "support", "wall A"...
    findings: Findings = field(default_factory=Findings)
    detail: Detail = Detail()
    drawing: Drawing = field(default_factory=Drawing)
    chosen: Mapping[str, str | float] = field(default_factory=dict)  # the values taken for input keys
    box: int = 0  # which of a node's boxes is this connection's
    specified: Mapping[str, str | float] = field(default_factory=dict)  # see `ConnectionDesign`


def assemble(
    row: Spec,
    unit: str,
    halves: tuple[Half, Half],
    site: Site,
    *,
    infill: Half | None = None,
    materials: Sequence[Step] = (),
    forces: Sequence[Force] = (),
    notes: Sequence[Note] = (),
    earlier: ConnectionDesign | None = None,
) -> ConnectionDesign:
    """Return the design of the connection that has these halves.

    `earlier` is a design of the same steel in the same site, under other forces. Its clashes and its sheets hold.
    """
    first, second = halves
    infill = infill or Half("joint")
    members = (first, second, infill)
    assert all(half.detail.stub.name == half.member for half in members if half.detail.stub)
    share = share_of([half.detail for half in members], second.box)
    clashes = earlier.clashes if earlier else verify.clashes(share.drawn_parts, share.bars, share.own_bars, site)

    findings = _with_whole_checks(first.findings + second.findings + infill.findings, row, share, clashes)
    settings = _settings(row, {**first.chosen, **second.chosen, **infill.chosen})
    calculation = Calculation(settings=tuple(settings), materials=tuple(materials), forces=tuple(forces)) + findings
    at_fault = tuple(half.member for half in members if not half.findings.ok)
    if earlier:
        return replace(earlier, calculation=calculation, at_fault=at_fault)
    return ConnectionDesign(
        row.kind,
        row.title,
        unit,
        calculation,
        details=(first.detail, second.detail),
        infill=infill.detail,
        box=second.box,
        clashes=tuple(clashes),
        sheets=tuple(sheet for half in members for sheet in half.drawing.sheets),
        notes=(*notes, *(Note(half.member, text) for half in members for text in half.drawing.notes)),
        specified=tuple(half.specified for half in members),
        at_fault=at_fault,
        own_steel=tuple(own_steel(row, share)),
    )


def _with_whole_checks(findings: Findings, row: Spec, share: Share, clashes: Sequence[Clash]) -> Findings:
    """Add what is checked on the whole connection. One that has failed may lack steel, so it gets no credit here."""
    if clashes or findings.ok:
        findings += Findings([verify.clash_check(clashes)])
    if findings.ok:
        findings += Findings(Bender(row.bender).check(share.bars))
    findings += Findings(warnings=list(verify.bending_warnings(share.bars)))
    return replace(findings, checks=[check if check.ok else _calling_assumed(check, row) for check in findings.checks])


def _calling_assumed(check: Check, row: Spec) -> Check:
    """Call the bars that a remedy names assumed, where they are. Nobody should look for those in their model."""
    remedy = check.remedy
    for name in assumed_names(row):
        remedy = remedy.replace(name, f"the assumed {name.lower()}")
    return replace(check, remedy=remedy)


def _settings(row: Spec, chosen: Mapping[str, str | float]) -> Iterator[Setting]:
    """Yield each input as it was used: as it was given, as the layout chose it, or as its default."""
    for name, key in keys_of(type(row)).items():
        value = getattr(row, name)
        given = name in row.given and value != "auto"
        if not given:
            value = chosen.get(name, value)
        unused_prestress = key.group == PRESTRESS and not given and "strands" not in chosen
        if value is not None and name not in OCCURRENCE_KEYS and not unused_prestress:
            yield Setting(name, _as_typed(value), key.measure, given)


def _as_typed(value: object) -> str | float:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return "/".join(f"{radius:g}" for radius in value)
    if isinstance(value, int | float):
        return value
    return str(value)
