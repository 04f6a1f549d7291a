"""Read the forces in beams from a file of ETABS, SAP2000 or SAF."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from bsfgeom.errors import InputError
from bsfgeom.inputs.files import File, Limits
from bsfgeom.inputs.forces import csi, saf
from bsfgeom.inputs.forces.analysis import Analysis, Beam, Case, Cut, Member, Standing
from bsfgeom.inputs.forces.tables import Label, Table, known_headings, tables_on
from bsfgeom.inputs.problems import by_cause
from bsfgeom.inputs.tables.combination_names import is_serviceability, is_ultimate, may_be_serviceability
from bsfgeom.inputs.tables.grids import grids
from bsfgeom.model.text import counted, some

MOST_ROWS = 1_000_000
LIMITS = Limits(
    size=300_000_000,
    unpacked=1_500_000_000,
    rows=MOST_ROWS,
    lines=1_100_000,
    cells=30_000_000,
    remedy="Export only the design combinations, or one storey at a time.",
)
MOST_PROBLEMS = 1000  # after which a table is not read further
_TOLD_BY = {"P": "tension", "V3": "sideways shear", "T": "torsion", "M3": "end moments"}
_TOLD_BY |= {"N": "tension", "Vy": "sideways shear", "Mx": "torsion", "My": "end moments"}


@dataclass
class _Rows:
    """All that a file's tables hold."""

    forces: dict[str, dict[str, dict[float, list[Cut]]]] = field(default_factory=dict)  # by member, case and station
    tables: dict[str, Table] = field(default_factory=dict)  # in which each member stands
    labels: dict[Label, None] = field(default_factory=dict)  # in the file's order
    count: int = 0
    modes: int = 0

    def read(self, table: Table, model: saf.Model) -> None:
        scales, problems = table.scales(model.force_unit, model.length_unit), list[str]()
        for row in table.filled_rows():
            try:
                self._add(table, row, scales)
            except InputError as error:
                problems += error.problems
                if len(problems) >= MOST_PROBLEMS:
                    break
        if problems:
            raise InputError(*by_cause(problems))

    def _add(self, table: Table, row: int, scales: Mapping[str, float]) -> None:
        self.count += 1
        label, member = table.label(row), table.member(row)
        if label not in self.labels and label.is_mode:
            self.modes += 1
            return
        if not (member and label.case):
            raise InputError(
                f"{table.grid.place}, row {row + 1}: it lacks its beam, story or case. Export the table again."
            )
        self.labels[label] = None
        self.tables[member] = table
        station = round(scales["station"] * table.number(row, "station"), 4)
        stations = self.forces.setdefault(member, {}).setdefault(label.case, {})
        stations.setdefault(station, []).append(table.cut(row, scales))


def _standing(name: str, kinds: Collection[str], declared: Mapping[str, Standing]) -> Standing:
    """What the file declares goes before what the name suggests."""
    if "combination" in kinds and name in declared:
        return declared[name]
    if is_serviceability(name):
        return Standing.SERVICEABILITY
    if "combination" in kinds:
        return Standing.PERHAPS_SERVICEABILITY if may_be_serviceability(name) else Standing.DESIGN
    # Nonlinear results cannot be added up, so such a combination is run as a case.
    if "nonstatic" in kinds and is_ultimate(name):
        return Standing.DESIGN
    return Standing.PERHAPS_FACTORED if "nonstatic" in kinds or is_ultimate(name) else Standing.LOAD_CASE


def _cases(labels: Collection[Label], declared: Mapping[str, Standing]) -> dict[str, Case]:
    kinds, steps = dict[str, set[str]](), dict[str, set[str]]()
    for label in labels:
        kinds.setdefault(label.case, set()).add(label.kind)
        steps.setdefault(label.case, set()).add(label.step)
    cases = {}
    for name in kinds:
        spectrum = any("respspec" in kind for kind in kinds[name])
        bounds = steps[name] & {"max", "min"}
        half_envelope = not spectrum and len(bounds) == 1
        cases[name] = Case(_standing(name, kinds[name], declared), spectrum, bool(bounds), half_envelope)
    return cases


def _beam(member: Member, table: Table, forces: Mapping[str, Mapping[float, list[Cut]]]) -> Beam:
    surely_a_beam = table.beams_only or (table.saf and member.up is not None)
    return Beam(member, forces, table.saf, surely_a_beam, has_moments=bool(table.columns.keys() & {"M3", "My"}))


def _gaps(rows: _Rows, beams: Mapping[str, Beam], declared: Mapping[str, Standing]) -> Iterator[str]:
    """Yield what the file does not tell."""
    if rows.modes:
        yield f"{rows.modes} rows of modes are left out."
    tables = {id(table): table for table in rows.tables.values()}.values()
    lacking = {r: _TOLD_BY[r] for t in tables for r in t.forces if r in _TOLD_BY and r not in t.columns}
    if lacking:
        yield f"it has no column {', '.join(lacking)}, so these are not known: {', '.join(lacking.values())}."
    with_results = {label.case for label in rows.labels}
    if absent := [name for name in declared if declared[name] is Standing.DESIGN and name not in with_results]:
        yield f"it declares design combinations that have no results: {some(absent, 20)}."
    if no_axes := [name for name, beam in beams.items() if beam.saf and beam.member.up is None]:
        yield f"it does not give the axes of {some(no_axes, 6)}, so Vz is taken as the vertical shear."
    if no_length := [name for name, beam in beams.items() if beam.saf and beam.member.length is None]:
        yield f"it does not give the length of {some(no_length, 6)}, so the last section is taken as the end."


def read_analysis(file: File) -> Analysis:
    notes: list[str] = []
    sheets, rows = grids(file, notes, known_headings), _Rows()
    model, declared = saf.model_of(sheets), saf.declared_combinations(sheets)
    for table in (table for grid in sheets for table in tables_on(grid)):
        rows.read(table, model)
    if rows.count > MOST_ROWS:
        raise LIMITS.too_many_rows(file.name)
    members = csi.members(sheets) | saf.members(sheets, model)
    beams = {name: _beam(members.get(name, Member()), rows.tables[name], rows.forces[name]) for name in rows.forces}
    if columns := [name for name, beam in beams.items() if beam.member.is_column]:
        notes.append(f"{file.name}: the forces of {counted(len(columns), 'column')} are left out: {some(columns, 6)}.")
    beams = {name: beam for name, beam in beams.items() if not beam.member.is_column}
    if not beams:
        raise InputError(
            f"{file.name}: it holds no forces of beams. Export ETABS's 'Element Forces - Beams', SAP2000's 'Element "
            "Forces - Frames', or a SAF workbook with ResultInternalForce1D. "
            "A table of reactions goes straight to --loads."
        )
    notes += [f"{file.name}: {words}" for words in _gaps(rows, beams, declared)]
    return Analysis(file.name, beams, _cases(rows.labels, declared), notes)
