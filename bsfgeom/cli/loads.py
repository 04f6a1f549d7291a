"""The command `loads`."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Sequence

from bsfgeom.cli.terminal import say, table, warn
from bsfgeom.inputs.files import File
from bsfgeom.inputs.forces.combinations import Wishes
from bsfgeom.inputs.forces.ends import Reaction
from bsfgeom.inputs.forces.listing import notes_of, row_of, table_of
from bsfgeom.inputs.forces.reactions import reactions
from bsfgeom.inputs.forces.reading import LIMITS, read_analysis
from bsfgeom.inputs.problems import by_note
from bsfgeom.inputs.templates import as_table
from bsfgeom.issue.single_files import save, table_ending
from bsfgeom.model.text import counted

MOST_ROWS = 20


def _show(ends: Sequence[Reaction], refused: Sequence[Reaction]) -> None:
    heading = ("Beam end", ">kN", "Combination")
    heaviest = sorted(((end.load, end) for end in ends if end.load is not None), key=lambda pair: -pair[0])
    if heaviest:
        rows = [(end.id, f"{load:.2f}", end.combination) for load, end in heaviest[:MOST_ROWS]]
        table("The greatest reactions", heading, rows)
    if lifted := [(end.id, f"{end.uplift:.2f}", end.combination) for end in ends if end.uplift]:
        table("Uplift, which a BSF unit is not rated for. These ends get no load", heading, lifted)
    if refused:
        say("\nNo load, for another reason than uplift:", "bold red")
    for line in by_note((end.id, end.note) for end in refused):
        say(f"- {line}", "red")


def loads(options: Namespace) -> int:
    suffix = table_ending(options.out, replace=options.force)
    file = File.at(options.file, options.encoding, LIMITS)
    found = reactions(read_analysis(file), Wishes(options.combine or (), options.take or (), options.leave_out or ()))
    # The notes go on into a report, which has no business with this machine's folders.
    notes = [note.replace(file.name, options.file.name) for note in notes_of(found)]
    save(options.out, as_table(*table_of(found.ends, notes), suffix))

    unloaded = [end for end in found.ends if end.load is None]
    warnings = [*notes, *by_note((end.id, end.note) for end in found.ends if end.note and end.load is not None)]
    warn(warnings)
    if options.json:
        answer = {
            "loads": [row_of(end) for end in found.ends],
            "uplift": [end.id for end in unloaded if end.uplift],
            "no_load": [{"id": end.id, "reason": end.note} for end in unloaded],
            "warnings": warnings,
        }
        print(json.dumps(answer, indent=1))
    else:
        _show(found.ends, [end for end in unloaded if not end.uplift])
        without = f", {len(unloaded)} of them with no load" if unloaded else ""
        count = counted(len(found.ends), "beam end")
        say(f"\nWritten to {options.out}: {count}{without}. Give it to check or build with --loads.")
    return int(bool(unloaded))
