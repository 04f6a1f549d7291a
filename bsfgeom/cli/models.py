"""The commands `scan` and `clash`."""

from __future__ import annotations

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict

from bsfgeom.bim.reading.shapes import Unread
from bsfgeom.cli.terminal import progress, say, table
from bsfgeom.errors import InputError
from bsfgeom.issue.clock import now
from bsfgeom.issue.single_files import save, table_ending
from bsfgeom.model.text import counted

MOST_ROWS = 60


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))[:40]


def _more(count: int) -> None:
    if count > MOST_ROWS:
        say(f"And {count - MOST_ROWS} more, which --json lists.")


def _unread(missed: Sequence[Unread]) -> None:
    if missed:
        table(
            "Could not be read",
            ("Element", "GlobalId", "Why"),
            [(u.what, _printable(u.global_id), u.reason) for u in missed[:MOST_ROWS]],
        )
        _more(len(missed))


def scan(options: Namespace) -> int:
    from bsfgeom.inputs.templates import as_table
    from bsfgeom.structure.host.scan import scan as scan_model

    out, suffix = options.out, table_ending(options.out, replace=options.force)
    with progress() as tell:
        found = scan_model(options.host, tell)
    save(out, as_table(found.rows, found.columns, suffix))
    if options.json:
        shared = [{"ids": [a, b], "depth": depth} for a, b, depth in found.shared]
        print(
            json.dumps(
                {
                    "joints": found.rows,
                    "shared": shared,
                    "members": found.members,
                    "passed_over": found.passed_over,
                    "unread": [asdict(u) for u in found.unread],
                    "warnings": found.warnings,
                },
                indent=1,
            )
        )
        return int(bool(found.unread))
    reasons: dict[str, list[dict[str, str]]] = {}
    for item in found.passed_over:
        reasons.setdefault(item["reason"], []).append(item)
    for reason, items in sorted(reasons.items(), key=lambda pair: len(pair[1])):
        say(f"Passed over, {reason}: {len(items)} beam ends", "bold")
        if len(items) <= 12:
            say("\n".join(f"  {_printable(i['name'])} {_printable(i['beam_guid'])} {i['beam_end']}" for i in items))
        else:
            names = Counter(_printable(item["name"]) for item in items).most_common(8)
            say("  " + ", ".join(f"{name} ({count})" for name, count in names) + "... --json lists each.")
    _unread(found.unread)
    for warning in found.warnings:
        say(f"Warning: {warning}", "yellow")
    if cuts := [float(str(row["cut_back"])) for row in found.rows if row["cut_back"]]:
        say(f"{counted(len(cuts), 'beam end')} to be cut back, by up to {max(cuts):g} mm, to leave a gap of 20 mm.")
    for depth, count in sorted(Counter(depth for *_, depth in found.shared).items()):
        say(f"Shared supports: {count} of {depth:g} mm depth, with beams on opposite faces.")
    beams, columns, parts = found.members.values()
    joined = f", with {counted(parts, 'more element')} as parts of their concrete" if parts else ""
    say(f"Read {counted(beams, 'concrete beam')} and {counted(columns, 'column')}{joined}.")
    say(f"Found {len(found.rows)} joints, and wrote {out}.", "bold")
    if found.rows:
        say(f"Fill in the loads, and then run: bsfgeom build {out} --model {options.host}")
    return int(bool(found.unread))


def clash(options: Namespace) -> int:
    from bsfgeom.bim.clash.search import find_clashes
    from bsfgeom.bim.reading.source import Source

    if options.bcf and options.bcf.suffix.lower() not in (".bcf", ".bcfzip"):
        raise InputError(f"{options.bcf}: a BCF file's name has to end in .bcf or .bcfzip.")
    with progress() as tell:
        report = find_clashes([Source.open(path) for path in (options.a, options.b) if path], options.clearance, tell)
    if options.bcf:
        from bsfgeom.bim.clash.bcf import as_bcf

        save(options.bcf, as_bcf(report.clashes, now()))
    if options.json:
        clashes = [
            {
                "a": c.a,
                "b": c.b,
                "distance": round(c.distance, 2),
                "point": [round(v, 1) for v in c.point],
                "count": c.count,
            }
            for c in report.clashes
        ]
        print(
            json.dumps(
                {
                    "bars": report.bars,
                    "parts": report.parts,
                    "clashes": clashes,
                    "unread": [asdict(u) for u in report.unread],
                    "warnings": report.warnings,
                },
                indent=1,
            )
        )
    else:
        if report.clashes:
            rows = [
                (*c.names, f"{c.distance:.1f}", str(c.count), ", ".join(f"{v:.0f}" for v in c.point))
                for c in report.clashes[:MOST_ROWS]
            ]
            table("Clashes, the worst first", ("A", "B", ">Distance, mm", ">Pairs", "At, mm"), rows)
            _more(len(report.clashes))
        _unread(report.unread)
        for warning in report.warnings:
            say(f"Warning: {warning}", "yellow")
        warned = ", with the warnings above" if report.warnings else ""
        say(
            f"{counted(report.bars, 'bar')} and {counted(report.parts, 'cast-in part')} read: "
            f"{counted(len(report.clashes), 'clash', 'clashes')}, "
            f"{counted(len(report.unread), 'element')} unread{warned}.",
            "bold",
        )
    return int(bool(report.clashes or report.unread))
