"""Make a solid of each bar from bars.json alone, as a script for another program would make its native bars.

python examples/rebuild_bars.py outputs/bsf700/bars.json bars.step
"""

import json
import sys
from pathlib import Path
from typing import Any

import cadquery as cq


def solid(bar: dict[str, Any]) -> cq.Shape:
    edges = [
        cq.Edge.makeLine(*map(cq.Vector, segment["line"]))
        if "line" in segment
        else cq.Edge.makeThreePointArc(*map(cq.Vector, segment["arc"]))
        for segment in bar["segments"]
    ]
    section = cq.Wire.makeCircle(bar["diameter"] / 2, edges[0].startPoint(), edges[0].tangentAt(0))
    return cq.Solid.sweep(section, [], cq.Wire.assembleEdges(edges))


if __name__ == "__main__":
    bars = json.loads(Path(sys.argv[1]).read_text())["bars"]
    cq.Compound.makeCompound(map(solid, bars)).exportStep(sys.argv[2])
