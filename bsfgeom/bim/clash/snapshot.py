"""A picture of the two pieces of steel that clash, seen as a BCF viewpoint sees them.

Both are cut into small patches, which are painted from the back to the front. Points are measured from the clash.
"""

from __future__ import annotations

import io
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from manifold3d import Manifold
from PIL import Image, ImageDraw, ImageFont

from bsfgeom.bim.clash.search import Finding
from bsfgeom.bim.reading.matrices import moved
from bsfgeom.bim.reading.meshes import normals_and_sizes, triangles_of
from bsfgeom.bim.reading.shapes import Placed, Solid
from bsfgeom.model.space import Array

Colour = tuple[int, ...]

# The camera.
LOOK = (0.6, 0.64, -0.48)
UP = (0.32829, 0.35018, 0.87727)
AWAY = 1200.0  # mm from the clash
FIELD_OF_VIEW = 50  # degrees
ZOOM = 2.0  # the picture shows the middle of the viewpoint

# The picture, in pixels.
WIDTH = 640
HEIGHT = 480
RING_RADIUS = 36  # round the clash
CAPTION_HEIGHT = 46
LINE_HEIGHT = 19

NEAR = 600.0  # mm. What lies further from the clash is left out
STEP = 20.0  # mm. Patches are this short, so that sorting them by depth hides the right ones
MOST_STEPS = 5000  # along one bar
MOST_OWN_POINTS = 200  # of a bar's centre line, which keep its bends smooth
COLOURS = ((207, 53, 39), (38, 114, 181))
BANDS = ((1, 0.7), (0.7, 1.0), (0.3, 1.25))  # that make a bar look round: a share of its width, and the light on it
TO_THE_LIGHT = (-0.2, 0.1, 0.35)
PART_OPACITY = 170  # of 255. A part is drawn clear, so that a bar inside it shows

_CAMERA_AXES = np.array([np.cross(LOOK, UP), UP, LOOK])  # to the right, up and ahead
_FOCAL_LENGTH = ZOOM * HEIGHT / 2 / math.tan(math.radians(FIELD_OF_VIEW / 2))  # in pixels
_MIDDLE = (WIDTH / 2, HEIGHT / 2)


@dataclass(frozen=True, eq=False)
class _Patch:
    depth: float  # mm from the camera
    outline: Array  # in pixels
    colour: Colour


def snapshot(clash: Finding) -> bytes:
    """Return the picture of a clash, as a PNG."""
    picture = Image.new("RGB", (WIDTH, HEIGHT), "white")
    pen = ImageDraw.Draw(picture, "RGBA")
    patches: list[_Patch] = []
    for item, colour in zip(clash.pieces, COLOURS, strict=True):
        patches += _patches(item, np.array(clash.point), colour)
    for patch in sorted(patches, key=lambda patch: -patch.depth):
        pen.polygon(patch.outline.ravel().tolist(), patch.colour)

    x, y = _MIDDLE
    pen.ellipse((x - RING_RADIUS, y - RING_RADIUS, x + RING_RADIUS, y + RING_RADIUS), outline="black", width=2)
    pen.rectangle((0, 0, WIDTH, CAPTION_HEIGHT), (255, 255, 255, 230))
    for line, (name, colour) in enumerate(zip(clash.names, COLOURS, strict=True)):
        pen.text((8, 5 + LINE_HEIGHT * line), name.encode("ascii", "replace").decode(), colour, _font())
    data = io.BytesIO()
    picture.save(data, "PNG", compress_level=3)
    return data.getvalue()


@cache
def _font() -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(14)


def _projected(points: Array) -> tuple[Array, Array]:
    """Return the pixel and the depth of each point."""
    seen = points @ _CAMERA_AXES.T
    depths = seen[..., 2] + AWAY
    pixels = seen[..., :2] * (_FOCAL_LENGTH, -_FOCAL_LENGTH) / depths[..., None] + _MIDDLE
    return pixels, depths


def _shaded(colour: Colour, light: float, opacity: int = 255) -> Colour:
    return (*(min(255, round(channel * light)) for channel in colour), opacity)


def _patches(item: Placed, clash_point: Array, colour: Colour) -> Iterator[_Patch]:
    matrix = item.matrix.copy()
    matrix[:3, 3] -= clash_point
    if isinstance(item.shape, Solid):
        return _part_patches(item.shape.manifold.transform(matrix[:3]), colour)
    return _bar_patches(moved(matrix, item.shape.points), item.shape.radius, colour)


def _in_short_steps(points: Array) -> Array:
    """Return points along a centre line: one at each `STEP`, and its own or a selection of them."""
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
    length = along[-1]
    even = np.linspace(0, length, min(math.ceil(length / STEP), MOST_STEPS) + 1)
    stride = 1 + len(along) // MOST_OWN_POINTS
    stations = np.union1d(even, along[::stride])
    return np.column_stack([np.interp(stations, along, points[:, axis]) for axis in range(3)])


def _bar_patches(centre_line: Array, radius: float, colour: Colour) -> Iterator[_Patch]:
    """Yield a bar as a ribbon that faces the camera."""
    points = _in_short_steps(centre_line)
    is_near = np.linalg.norm(points, axis=1) < NEAR
    # A far point may be behind the camera, so it is moved in before it is projected. It is not drawn.
    pixels, depths = _projected(np.where(is_near[:, None], points, 0))
    course, _ = _projected(points.clip(-NEAR, NEAR))
    along = np.gradient(course, axis=0)
    across = np.column_stack([along[:, 1], -along[:, 0]])
    across /= np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-6)
    to_edge = across * np.maximum(radius * _FOCAL_LENGTH / depths, 1)[:, None]

    for i in np.flatnonzero(is_near[:-1] & is_near[1:]):
        ends = pixels[i : i + 2]
        outward = to_edge[i : i + 2]
        depth = float(depths[i] + depths[i + 1]) / 2
        for share, light in BANDS:
            one_edge = ends + share * outward
            other_edge = ends - share * outward
            bulge = radius * math.sqrt(1 - share**2)  # towards the camera
            yield _Patch(depth - bulge, np.vstack([one_edge, other_edge[::-1]]), _shaded(colour, light))


def _part_patches(solid: Manifold, colour: Colour) -> Iterator[_Patch]:
    """Yield the faces of a part that are near the clash and that look towards the camera."""
    near = solid ^ Manifold.cube((NEAR, NEAR, NEAR), True)
    if near.is_empty():
        return
    triangles = triangles_of(near.refine_to_length(3 * STEP))
    normals, _ = normals_and_sizes(triangles)
    pixels, depths = _projected(triangles)
    from_camera = triangles[:, 0] + AWAY * np.array(LOOK)
    for i in np.flatnonzero((from_camera * normals).sum(axis=1) < 0):
        light = 0.9 + float(normals[i] @ TO_THE_LIGHT)
        yield _Patch(float(depths[i].mean()), pixels[i], _shaded(colour, light, PART_OPACITY))
