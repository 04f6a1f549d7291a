"""The command line. Each command loads what it needs only when it runs, so that `check` starts quickly.

Private: only the names in `bsfgeom.__all__` are kept stable.
"""

from __future__ import annotations

import argparse
import importlib
import io
import math
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from bsfgeom._version import VERSION
from bsfgeom.cli.letters import STAND_IN
from bsfgeom.errors import InputError
from bsfgeom.garbage import collect_rarely

EXIT_STATUS = "Exit status: 0 all is well; 1 a check fails, something clashes or could not be read; 2 bad input."


def _between(low: float, high: float, kind: Callable[[str], float] = float) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = kind(text)
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            raise argparse.ArgumentTypeError(f"'{text}' cannot be used. Give a number from {low:g} to {high:g}")
        return value

    return read


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "bsfgeom", description="Design and detail BSF beam connections and PFEIFER VS wall joints.", epilog=EXIT_STATUS
    )
    parser.add_argument("--version", action="version", version=f"bsfgeom {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, module: str, about: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=about, description=about, epilog=EXIT_STATUS, allow_abbrev=False)
        sub.set_defaults(module=module)
        return sub

    build = command("build", "design", "Design the connections, and write models, drawings, schedules and the report.")
    check = command("check", "design", "Design the connections, print the result, and write nothing.")
    for sub in (build, check):
        sub.add_argument(
            "input", type=Path, metavar="INPUT", help="a .toml file, or a table: .csv, .tsv, .xlsx, .xls or .ods"
        )
        sub.add_argument(
            "--settings", type=Path, metavar="FILE.toml", help="[project], [defaults] and [columns] to go with a table"
        )
        sub.add_argument(
            "--model",
            type=Path,
            action="append",
            default=[],
            metavar="HOST.ifc",
            help="place the connections in this model, clear of what is there; repeat it for models of bars or parts",
        )
        sub.add_argument("--loads", type=Path, metavar="TABLE", help="take the rows' loads from this table")
        sub.add_argument(
            "--load-step",
            type=_between(1, 1100),
            metavar="KN",
            help="round loads up to multiples of this, for fewer types",
        )
        sub.add_argument("--encoding", metavar="NAME", help="of a text file that is not Unicode, such as cp1250")
        sub.add_argument(
            "--workers", type=_between(1, 60, int), metavar="N", help="processes to use (one for each core, up to 8)"
        )
    build.add_argument("-o", "--out", type=Path, metavar="DIR", help="the output folder (outputs/<input name>)")
    build.add_argument("--fresh", action="store_true", help="standardise anew, instead of keeping the folder's types")
    build.add_argument("--only", metavar="LIST", help="some of ifc,step,schedule,bvbs,drawings,report,html")
    build.add_argument("--schema", metavar="NAME", help="IFC4 (the default), IFC2X3 or IFC4X3")
    build.add_argument(
        "--merge", action="store_true", help="make model.ifc a copy of the host with the connections in it"
    )

    init = command("init", "reference", "Write a commented input to start from.")
    init.add_argument("kind", nargs="?", metavar="KIND", help="beam-column (the default), beam-beam or wall-joint")
    init.add_argument("-o", "--out", type=Path, metavar="FILE", help="a .toml, .xlsx or .csv file (<kind>.toml)")
    catalog = command("catalog", "reference", "Show units and boxes, each figure with its source and status.")
    catalog.add_argument("name", nargs="?", metavar="NAME", help="such as BSF700, M16 or 'VS-Box EASYFILL'")
    catalog.add_argument("--export", type=Path, metavar="DIR", help="write the BSF parts as STEP, IFC and DXF")

    scan = command("scan", "models", "List a model's joints as an input table, with the loads left blank.")
    scan.add_argument("host", type=Path, metavar="HOST.ifc")
    scan.add_argument("-o", "--out", type=Path, metavar="TABLE", required=True, help="a .csv or .xlsx file")
    loads = command("loads", "loads", "Turn the beam forces of ETABS, SAP2000 or SAF into a reaction at each end.")
    loads.add_argument("file", type=Path, metavar="FILE")
    loads.add_argument("-o", "--out", type=Path, metavar="TABLE", required=True, help="a .csv or .xlsx file")
    loads.add_argument(
        "--combine", action="append", metavar="SUM", help='such as "1.35*Dead + 1.5*Live"; may be repeated'
    )
    loads.add_argument("--take", action="append", metavar="CASE", help="design for this case too; may be repeated")
    loads.add_argument(
        "--leave-out", action="append", metavar="CASE", help="never design for this case; may be repeated"
    )
    loads.add_argument("--encoding", metavar="NAME", help="of a text file that is not Unicode, such as cp1250")
    clash = command("clash", "models", "Find clashes of bars and cast-in parts within A, or of A against B.")
    clash.add_argument("a", type=Path, metavar="A.ifc")
    clash.add_argument("b", type=Path, metavar="B.ifc", nargs="?")
    clash.add_argument(
        "--clearance", type=_between(0, 500), default=0.0, metavar="MM", help="also report what lies closer than this"
    )
    clash.add_argument("--bcf", type=Path, metavar="FILE", help="write the clashes as BCF 2.1")

    serve = command("serve", "serving", "Open the configurator, on 127.0.0.1.")
    serve.add_argument(
        "--port", type=_between(0, 65535, int), default=8750, metavar="N", help="(8750; 0 takes a free one)"
    )
    serve.add_argument("--no-browser", action="store_true", help="do not open the page")
    for sub in (build, check, catalog, scan, loads, clash):
        sub.add_argument("--json", action="store_true", help="print JSON alone")
    for sub in (init, catalog, scan, loads):
        sub.add_argument("--force", action="store_true", help="replace the file if it exists")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are small, and the processes share the cores
    collect_rarely()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=STAND_IN)
    options = _parser().parse_args(arguments)
    try:
        status = int(getattr(importlib.import_module(f"bsfgeom.cli.{options.module}"), options.command)(options))
        sys.stdout.flush()
    except InputError as error:
        print(*(f"error: {problem}" for problem in error.problems), sep="\n", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Stopped. Earlier outputs are kept.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
