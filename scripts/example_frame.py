"""Write examples/frame.ifc, a small precast frame, and examples/frame_forces.csv, the shears in its beams.

    python scripts/example_frame.py

The shears are those of simply supported beams under uniform loads, in the layout of SAP2000.
"""

import csv
import sys
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BAY, WIDE, STOREY, COLUMN = 7200, 6000, 3400, 500
LOADS = {"main": {"Dead": 34, "Live": 21}, "edge": {"Dead": 19, "Live": 10}, "tie": {"Dead": 14, "Live": 6}}  # kN/m


def main():
    sys.path.insert(0, str(ROOT / "tests"))
    from hosts import Host

    host, beams = Host(), []
    for i, j in product(range(3), repeat=2):
        corner, size = (i * BAY - COLUMN / 2, j * WIDE - COLUMN / 2, 0), (COLUMN, COLUMN, 2 * STOREY + 400)
        host.block("IfcColumn", f"C{'ABC'[i]}{j + 1}", corner, size, "C45/55")
    for floor in (1, 2):
        runs = [(i, j, 0, BAY, "main" if j == 1 else "edge") for j in range(3) for i in range(2)]
        runs += [(i, j, 90, WIDE, "tie") for i in (0, 2) for j in range(2)]
        for number, (i, j, heading, length, kind) in enumerate(runs, 1):
            name, (width, height) = f"B{floor}{number:02}", (400, 650) if kind == "main" else (350, 550)
            host.beam(name, (i * BAY, j * WIDE, floor * STOREY), length, heading, width, height, material="C45/55")
            beams.append((name, length / 1000, LOADS[kind], 1.0 if floor == 1 else 0.85))
    host.save(ROOT / "examples" / "frame.ifc")
    rows = [["TABLE:  Element Forces - Frames"], ["Frame", "Station", "OutputCase", "CaseType", "V2"]]
    rows.append(["Text", "m", "Text", "Text", "KN"])
    for (name, length, cases, share), case, at in product(beams, ("Dead", "Live"), (0, 0.25, 0.5, 0.75, 1)):
        rows.append([name, f"{at * length:g}", case, "LinStatic", f"{share * cases[case] * length * (at - 0.5):.2f}"])
    with (ROOT / "examples" / "frame_forces.csv").open("w", newline="") as stream:
        csv.writer(stream, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
