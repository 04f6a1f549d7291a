"""Read the bodies of a file's elements. An item that many elements share is read once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.reading.meshing import Mesher
from bsfgeom.bim.reading.shapes import Placed, Solid, Wire
from bsfgeom.bim.reading.source import FAULTS, Entity, Source
from bsfgeom.bim.reading.wires import is_slender, read_wire, stretched
from bsfgeom.model.host import OPENING
from bsfgeom.model.space import Array

MOST_ITEMS = 20_000  # in one mapped item
THICKEST_BAR = 50.0
_NOT_BODIES = ("Axis", "Box", "FootPrint", "Annotation", "Profile", "Clearance", "CoG", "Reference")

# These attributes are read for every bar, so they are read by position, which is several times quicker than by name.
_OBJECT_PLACEMENT = 5  # of IfcProduct
_REPRESENTATION = 6  # of IfcProduct
_REPRESENTATIONS = 2  # of IfcProductRepresentation
_IDENTIFIER = 1  # of IfcRepresentation
_ITEMS = 3  # of IfcRepresentation


@dataclass(frozen=True, eq=False)
class _Item:
    """An item of geometry, and the matrix by which mappings place it in its element."""

    entity: Entity
    mapping: Array | None = None  # None where it stays as it is

    def mapped_by(self, matrix: Array) -> _Item:
        return _Item(self.entity, matrix if self.mapping is None else matrix @ self.mapping)


def needs_body(element: Entity) -> bool:
    """Say whether it has a body or ought to have one. An element that has parts may leave its body to them."""
    has_body = any(each[_IDENTIFIER] not in _NOT_BODIES for each in _representations(element))
    return has_body or not element.IsDecomposedBy


def _representations(element: Entity) -> Sequence[Entity]:
    product_shape = element[_REPRESENTATION]
    return product_shape[_REPRESENTATIONS] if product_shape else ()


def _bodies(element: Entity) -> list[Entity]:
    """Return the representations that are called Body, or else those that may be a body under another name."""
    representations = _representations(element)
    if bodies := [each for each in representations if each[_IDENTIFIER] == "Body"]:
        return bodies
    if bodies := [each for each in representations if each[_IDENTIFIER] not in _NOT_BODIES]:
        return bodies
    if element.is_a("IfcOpeningElement"):
        # A Reference View gives an opening only for reference. Taking it out of a body that lacks it does no harm.
        return [each for each in representations if each[_IDENTIFIER] == "Reference"]
    return []


def _scales(matrix: Array) -> bool:
    """Say whether a matrix does more than move, turn and mirror."""
    return bool(np.abs(matrix[:3, :3].T @ matrix[:3, :3] - np.eye(3)).max() > 1e-8)


class BodyReader:
    """Reads the bodies of one file. Facets stray from a curved face by `deflection` mm."""

    def __init__(self, source: Source, deflection: float) -> None:
        self.source = source
        self._mesher = Mesher(source, deflection)
        # By an item's number, and by whether it may be a wire. A fault is kept too, so that it is not met twice.
        self._shapes: dict[tuple[int, bool], Wire | Solid | Exception] = {}
        self._mapped_items: dict[int, list[_Item]] = {}  # by the number of an IfcMappedItem

    def shapes(self, element: Entity, *, wires: bool = True) -> list[Placed]:
        """Return the shapes of an element's body, in the world. Without `wires`, its bars are solids too.

        Raise one of `FAULTS` where any of it cannot be read.
        """
        items = self._items_of(element)
        if not items:
            raise ValueError("it has no body")
        world = self.source.matrix(element[_OBJECT_PLACEMENT])
        found = []
        for body, item in items:
            shape, matrix = self._placed(item, world, wires=wires)
            found.append(Placed(element, shape, matrix, body))
        return found

    def has_only_bars(self, element: Entity) -> bool:
        """Say whether its body is nothing but slender round rods. Most others are ruled out without meshing them."""
        items = [item for _, item in self._items_of(element)]
        if not items or not all(read_wire(self.source, item.entity) for item in items):
            return False
        for item in items:
            shape, _ = self._placed(item, np.eye(4), wires=True)
            is_bar = isinstance(shape, Wire) and shape.radius <= THICKEST_BAR / 2 and shape.length > 10 * shape.radius
            if not is_bar:
                return False
        return True

    def whole(self, element: Entity) -> Placed:
        """Return an element as one solid in its own axes, less its openings but for those of an earlier merge."""
        world = self.source.matrix(element.ObjectPlacement)
        into_own_axes = np.asarray(np.linalg.inv(world))
        solid = self._union(element, into_own_axes)
        for relation in element.HasOpenings:
            opening = relation.RelatedOpeningElement
            if opening.Description == OPENING or not opening.Representation:
                continue
            try:
                solid -= self._union(opening, into_own_axes)
            except ValueError as error:
                raise ValueError(f"one of its openings cannot be read: {error}") from None
        if solid.is_empty():
            raise ValueError("its openings leave nothing of it")
        return Placed(element, Solid(solid), world)

    def _union(self, element: Entity, from_world: Array) -> Manifold:
        union = Manifold()
        for placed in self.shapes(element, wires=False):
            if not (isinstance(placed.shape, Solid) and placed.shape.is_closed):
                raise ValueError("it is not a closed solid")
            union = union + placed.solid_in(from_world)
        return union

    def _items_of(self, element: Entity) -> list[tuple[int, _Item]]:
        """Return each item of each of an element's bodies, after the number of that body."""
        found = []
        for number, body in enumerate(_bodies(element)):
            found += [(number, item) for item in self._items_in(body)]
        return found

    def _items_in(self, representation: Entity) -> Iterator[_Item]:
        """Yield a representation's items, and for a mapped item those that it stands for."""
        for entity in representation[_ITEMS]:
            number = entity.id()
            if number in self._mapped_items:
                yield from self._mapped_items[number]
            elif entity.is_a("IfcMappedItem"):
                self._mapped_items[number] = self._unmapped(entity)
                yield from self._mapped_items[number]
            else:
                yield _Item(entity)

    def _unmapped(self, mapped_item: Entity) -> list[_Item]:
        matrix = self.source.mapping_matrix(mapped_item)
        stays = np.array_equal(matrix, np.eye(4))
        found = []
        for item in self._items_in(mapped_item.MappingSource.MappedRepresentation):
            found.append(item if stays else item.mapped_by(matrix))
            if len(found) > MOST_ITEMS:
                raise ValueError("it holds too many items")
        return found

    def _placed(self, item: _Item, world: Array, *, wires: bool) -> tuple[Wire | Solid, Array]:
        """Return an item's shape at its real size, and the rigid matrix that puts it in the world."""
        shape = self._shape(item.entity, wires=wires)
        if item.mapping is not None and _scales(item.mapping):
            return self._scaled(item.entity, shape, item.mapping), world
        if isinstance(shape, Wire) and not is_slender(item.entity, shape):
            shape = self._solid(item.entity)
        if item.mapping is None:
            return shape, world
        return shape, world @ item.mapping

    def _scaled(self, entity: Entity, shape: Wire | Solid, mapping: Array) -> Wire | Solid:
        """Return a shape with its mapping applied. A wire that this leaves no round bar becomes a solid."""
        _, scales, _ = np.linalg.svd(mapping[:3, :3])
        if not (scales.min() > 1e-6 and scales.max() < 1e6):
            raise ValueError("it is scaled out of all range")
        if isinstance(shape, Wire):
            wire = stretched(shape, mapping)
            if wire and is_slender(entity, wire):
                return wire
        return self._solid(entity).transformed(mapping)

    def _solid(self, entity: Entity) -> Solid:
        solid = self._shape(entity, wires=False)
        assert isinstance(solid, Solid)
        return solid

    def _shape(self, entity: Entity, *, wires: bool) -> Wire | Solid:
        key = (entity.id(), wires)
        if key not in self._shapes:
            try:
                wire = read_wire(self.source, entity) if wires else None
                self._shapes[key] = wire or self._mesher.solid(entity)
            except FAULTS as error:
                self._shapes[key] = error
        shape = self._shapes[key]
        if isinstance(shape, Exception):
            raise shape.with_traceback(None)
        return shape
