"""A picture of the two pieces of steel that clash, seen as a BCF viewpoint sees them."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from manifold3d import Manifold
from PIL import Image, ImageDraw, ImageFont

from bsfgeom.bim.clash.search import Finding
from bsfgeom.bim.reading.shapes import Placed, Solid
from bsfgeom.bim.reading.source import moved
from bsfgeom.model.space import Array

LOOK, UP = (0.6, 0.64, -0.48), (0.32829, 0.35018, 0.87727)
AWAY, FIELD_OF_VIEW = 1200.0, 50  # mm from the camera to the clash, and degrees
SIZE = (640, 480)
ZOOM = 2.0  # the picture shows the middle of the viewpoint
NEAR = 600.0  # what lies further from the clash is left out
STEP = 20.0  # pieces are this short, so that sorting them by depth hides the right ones
COLOURS = ((207, 53, 39), (38, 114, 181))
_AXES = np.array([np.cross(LOOK, UP), UP, LOOK])
_FOCUS = ZOOM * SIZE[1] / 2 / math.tan(math.radians(FIELD_OF_VIEW / 2))

Patch = tuple[float, Array, tuple[int, ...]]  # its depth, its outline in pixels, and its colour


def _projected(points: Array) -> tuple[Array, Array]:
    """Pixels and depths of points that are given from the clash."""
    seen = points @ _AXES.T
    depth = seen[..., 2] + AWAY
    return seen[..., :2] * (_FOCUS, -_FOCUS) / depth[..., None] + np.array(SIZE) / 2, depth


def _shaded(colour: tuple[int, ...], light: float, alpha: int = 255) -> tuple[int, ...]:
    return (*(min(255, round(c * light)) for c in colour), alpha)


def _bar(points: Array, radius: float, colour: tuple[int, ...]) -> Iterator[Patch]:
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
    at = np.union1d(
        np.linspace(0, along[-1], min(math.ceil(along[-1] / STEP), 5000) + 1), along[:: 1 + len(along) // 200]
    )
    points = np.column_stack([np.interp(at, along, points[:, axis]) for axis in range(3)])
    near = np.linalg.norm(points, axis=1) < NEAR
    pixels, depth = _projected(np.where(near[:, None], points, 0))
    way = np.gradient(_projected(points.clip(-NEAR, NEAR))[0], axis=0)
    side = way[:, ::-1] * (1, -1) / np.maximum(np.linalg.norm(way, axis=1, keepdims=True), 1e-6)
    side *= np.maximum(radius * _FOCUS / depth, 1)[:, None]
    for i in np.flatnonzero(near[:-1] & near[1:]):
        ends, out = pixels[i : i + 2], side[i : i + 2]
        for width, light in ((1, 0.7), (0.7, 1.0), (0.3, 1.25)):
            outline = np.vstack([ends + width * out, (ends - width * out)[::-1]])
            yield float(depth[i] + depth[i + 1]) / 2 - radius * math.sqrt(1 - width**2), outline, _shaded(colour, light)


def _part(solid: Manifold, colour: tuple[int, ...]) -> Iterator[Patch]:
    """It is drawn clear, so that a bar inside it shows."""
    mesh = (solid ^ Manifold.cube((NEAR,) * 3, True)).refine_to_length(3 * STEP).to_mesh64()
    triangles = np.array(mesh.vert_properties).reshape(-1, 3)[np.array(mesh.tri_verts, dtype=np.int64).reshape(-1, 3)]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-12)
    pixels, depth = _projected(triangles)
    for i in np.flatnonzero(((triangles[:, 0] + AWAY * np.array(LOOK)) * normals).sum(axis=1) < 0):
        yield float(depth[i].mean()), pixels[i], _shaded(colour, 0.9 + float(normals[i] @ (-0.2, 0.1, 0.35)), 170)


def _patches(item: Placed, centre: Array, colour: tuple[int, ...]) -> Iterator[Patch]:
    matrix = item.matrix.copy()
    matrix[:3, 3] -= centre
    if isinstance(item.shape, Solid):
        return _part(item.shape.manifold.transform(matrix[:3]), colour)
    return _bar(moved(matrix, item.shape.points), item.shape.radius, colour)


@cache
def _font() -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(14)


def snapshot(clash: Finding) -> bytes:
    picture = Image.new("RGB", SIZE, "white")
    pen, (x, y) = ImageDraw.Draw(picture, "RGBA"), np.array(SIZE) / 2
    pairs = list(zip(clash.pieces, COLOURS, strict=True))
    patches = [patch for item, colour in pairs for patch in _patches(item, np.array(clash.point), colour)]
    for _, outline, colour in sorted(patches, key=lambda patch: -patch[0]):
        pen.polygon(outline.ravel().tolist(), colour)
    pen.ellipse((x - 36, y - 36, x + 36, y + 36), outline="black", width=2)
    pen.rectangle((0, 0, SIZE[0], 46), (255, 255, 255, 230))
    for line, (name, colour) in enumerate(zip(clash.names, COLOURS, strict=True)):
        pen.text((8, 5 + 19 * line), name.encode("ascii", "replace").decode(), colour, _font())
    data = io.BytesIO()
    picture.save(data, "PNG", compress_level=3)
    return data.getvalue()
