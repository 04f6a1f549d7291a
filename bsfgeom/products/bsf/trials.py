"""Try a failing row with changes to its input, as quickly as that can be told."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from bsfgeom import catalog
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.results import Refusal, no_room
from bsfgeom.inputs.keys.notation import BarSet, StrandSet
from bsfgeom.inputs.keys.specs import BsfSpec, DesignKey
from bsfgeom.model.calculation import GREATEST_SPAN, Check
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.site import Site
from bsfgeom.products.bsf.beams import beam_input
from bsfgeom.products.bsf.connection import BsfConnection

Value = float | str | BarSet | StrandSet | None  # with None, the key is left out
Changes = Mapping[str, Value]
Faults = Mapping[str, list[Check]]  # by member; one with no fault is left out


class Trials:
    """Tries one row, with its failure's own unit and with nothing round it. No change is tried twice."""

    def __init__(self, row: BsfSpec, failed: ConnectionDesign, *, as_it_failed: bool) -> None:
        """With `as_it_failed`, the row failed just as it would be tried here, so that trial is known already."""
        self.row = row
        self.failed = failed
        self._beams: dict[tuple[DesignKey, float], BeamLayout | Refusal] = {}
        self._faults: dict[frozenset[tuple[str, Value]], Faults] = {}
        if as_it_failed:
            self._faults[frozenset()] = {member: list(failed.failures) for member in failed.at_fault}

    @cached_property
    def support(self) -> str:
        """The name of the member that carries the row's knife."""
        return self._connection({}).carrier.member

    def figure(self, key: str) -> float:
        """Return the figure that the failing design had for a key, whether it was given or chosen."""
        return self._figures[key]

    @cached_property
    def _figures(self) -> dict[str, float]:
        settings = self.failed.calculation.settings
        return {setting.key: setting.value for setting in settings if not isinstance(setting.value, str)}

    def passes(self, changes: Changes) -> bool:
        return not self.faults(changes)

    def faults(self, changes: Changes) -> Faults:
        real_changes = frozenset(changes.items() - self._figures.items())
        if real_changes not in self._faults:
            found = self._try(changes)
            self._faults[real_changes] = {member: checks for member, checks in found.items() if checks}
        return self._faults[real_changes]

    def beam(self, changes: Changes) -> BeamLayout | Refusal:
        """Return the beam's layout with these changes."""
        return self._beam(self._connection(changes))

    def _connection(self, changes: Changes) -> BsfConnection:
        return BsfConnection.of(self.row.changed(changes), catalog.units()[self.failed.unit], Site())

    def _beam(self, connection: BsfConnection) -> BeamLayout | Refusal:
        """A beam is laid out once for all the supports that are tried with it."""
        key = (beam_input(connection.row), connection.beam_end.lever.value)
        if key not in self._beams:
            self._beams[key] = connection.lay_out_beam(hasty=True)
        return self._beams[key]

    def _try(self, changes: Changes) -> Faults:
        connection = self._connection(changes)
        carrier = connection.carrier
        # Laying out the beam takes longest, so a support that was at fault is tried before it.
        if "beam" in self.failed.at_fault:
            support_faults = carrier.check_without_layout().failures
        else:
            support_faults = connection.support_faults()
        if support_faults:
            return {carrier.member: support_faults}

        beam = self._beam(connection)
        findings = connection.check_beam(beam)
        # A pass up to some span is no remedy for too few bars, nor for a beam whose length a model tells.
        too_few_bars = any(condition.id == GREATEST_SPAN for condition in findings.conditions)
        if findings.ok and too_few_bars and ("main_bars" in changes or self.row.beam_guid):
            return {"beam": [no_room("beam", "enough main bars", "the saddles")]}
        support = connection.lay_out_support(beam)
        return {"beam": findings.failures, carrier.member: carrier.findings(support).failures}
