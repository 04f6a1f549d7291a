"""What the view of a building shows, as plain data, in whole mm about the building's own middle."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bsfgeom.model.job import FramePicture
from bsfgeom.model.space import Frame

INTO_SPAN = 550  # a dot lies this far along its beam, so that those of one node stand apart


def building(picture: FramePicture, joints: Sequence[Frame | None]) -> dict[str, object]:
    """`joints` has the axes of each row, or None for one that has no place."""
    picks = [[k >> axis & 1 for axis in range(3)] for k in range(8)]
    boxes = np.array([axes.points(np.where(picks, high, low)) for axes, low, high in picture.members]).reshape(-1, 8, 3)
    shift = np.append(boxes[..., :2].mean(axis=(0, 1)), 0) if len(boxes) else np.zeros(3)

    def dot(axes: Frame) -> dict[str, object]:
        point = np.rint(np.subtract(axes.point((INTO_SPAN, 0, 0)), shift)).astype(int).tolist()
        return {"point": point, "level": 10 * round(axes.origin[2] / 10)}

    return {
        "members": np.rint(boxes - shift).astype(int).tolist(),
        "joints": [axes and dot(axes) for axes in joints],
        "passedOver": [
            dot(axes) | {"state": "passed", "name": name, "why": f"Passed over: {why}."}
            for axes, name, why in picture.passed_over
        ],
    }
