"""The command `loads`."""

from __future__ import annotations

import json
from argparse import Namespace

from bsfgeom.cli.terminal import say, table, warn
from bsfgeom.inputs.files import File
from bsfgeom.inputs.forces import read_forces
from bsfgeom.inputs.reactions import COLUMNS, reactions
from bsfgeom.inputs.templates import as_table
from bsfgeom.model.text import counted
from bsfgeom.pipeline.saving import save, table_ending

MOST_ROWS = 20


def loads(options: Namespace) -> int:
    suffix, file = table_ending(options.out, replace=options.force), File.at(options.file, options.encoding)
    forces = read_forces(file)
    found = reactions(file.name, forces, options.combine or ())
    lifted = [reaction for reaction in found if reaction.load < 0]
    save(options.out, as_table([reaction.row for reaction in found], COLUMNS, suffix))
    warn(forces.warnings)
    if options.json:
        uplift = [reaction.row["id"] for reaction in lifted]
        print(json.dumps({"loads": [r.row for r in found], "uplift": uplift, "warnings": forces.warnings}, indent=1))
        return int(bool(lifted))
    heaviest = sorted((reaction for reaction in found if reaction.load >= 0), key=lambda reaction: -reaction.load)
    for title, listed in (
        ("The greatest reactions", heaviest[:MOST_ROWS]),
        ("Uplift, which a BSF unit is not rated for. These ends get no load", lifted),
    ):
        if listed:
            rows = [(str(r.row["id"]), f"{abs(r.load):.2f}", r.combination) for r in listed]
            table(title, ("Beam end", ">kN", "Combination"), rows)
    say(f"\nWritten to {options.out}: {counted(len(found), 'beam end')}. Give it to check or build with --loads.")
    return int(bool(lifted))
