"""Where each occurrence of a connection stands: at its place in the host, or on a grid."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from bsfgeom.model.job import Connection, Job
from bsfgeom.model.space import Frame

APART = 1000.0  # between connections that have no place of their own


def _grid(job: Job) -> Iterator[Frame]:
    """A node takes one cell, with all its beams."""
    stubs = {(c.type, c.node.frame if c.node else Frame()): c.design.stubs for c in job.built}
    boxes = (frame.box(*member.body.bounds()) for (_, frame), members in stubs.items() for member in members)
    corners = np.array([np.zeros(3), *(corner for box in boxes for corner in box)])
    dx, dy, _ = (500 * math.ceil((size + APART) / 500) for size in np.ptp(corners, axis=0))
    total = sum(c.quantity for c in job.built if not c.node or c.node.lead == c.id)
    side = max(5, math.ceil(math.sqrt(total)))
    return (Frame((i // side * dx, i % side * dy, 0)) for i in range(total))


def occurrences(job: Job) -> Iterator[tuple[Connection, int, Frame]]:
    """Of the connections that pass: each copy's number, and its axes in the world."""
    grid, cells = _grid(job), dict[tuple[str, int], Frame]()
    for connection in job.built:
        for copy in range(1, connection.quantity + 1):
            if connection.placement:
                yield connection, copy, connection.placement.frame
                continue
            cell = (connection.node.lead if connection.node else connection.id, copy)
            within = connection.node.frame if connection.node else Frame()
            yield connection, copy, (cells.get(cell) or cells.setdefault(cell, next(grid))).place(within)
