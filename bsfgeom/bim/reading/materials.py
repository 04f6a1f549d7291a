"""What a model's element is made of, as far as the names of its materials tell."""

from __future__ import annotations

import re

from ifcopenshell.util.element import get_materials

from bsfgeom.bim.reading.concrete import LIGHTWEIGHT, has_lightweight_class, read_strength
from bsfgeom.bim.reading.source import PROXY, Entity

_CONCRETE = re.compile(
    r"concret|b[eé]ton|betão|hormig|calcestr|żelbet|бетон|混凝土|(?<![a-z])C[0-9]{2}[/_-][0-9]{2}", re.IGNORECASE
)
_PRECAST = re.compile(r"pre-?cast|pr[eé]fab|fertigteil", re.IGNORECASE)  # unless another material is named too
_GLASS = re.compile(r"glas(?!s? ?fi)|verre|vidr|vetro|lasi\b|玻璃", re.IGNORECASE)
_OTHERS = {
    "steel": re.compile(r"steel|stål|staal|stahl|stal(?!l)|acier|acero|metal|\bS[2-4][0-9]{2}|ASTM A", re.IGNORECASE),
    "timber": re.compile(r"timber|wood|(?<!wit)hout|holz|bois|glulam|limtre|\bGL ?[0-9]{2}", re.IGNORECASE),
    "not concrete": re.compile(r"alumin|rubber|neopren|plastic|insulat", re.IGNORECASE),
}


def material_names(element: Entity) -> str:
    """Return the names and the categories of all its materials, as one text."""
    names = []
    for material in get_materials(element):
        if material:
            category = getattr(material, "Category", None) or ""
            names.append(f"{material.Name} {category}".strip())
    return " ".join(names)


def other_material(element: Entity) -> str:
    """Return what it is made of, where that is known not to be concrete."""
    names = material_names(element)
    if _CONCRETE.search(names):
        return ""
    if "deltabeam" in str(element.Name).lower():
        return "steel"
    return next((what for what, words in _OTHERS.items() if words.search(names)), "")


def is_concrete(element: Entity) -> bool:
    """Say whether its material is known to be concrete. Many materials are known neither to be so nor not to be."""
    names = material_names(element)
    if _CONCRETE.search(names):
        return True
    return bool(read_strength(names) or _PRECAST.search(names)) and not other_material(element)


def is_lightweight(element: Entity) -> bool:
    """Say whether its material, its properties or its names call it a lightweight concrete."""
    return bool(LIGHTWEIGHT.search(material_names(element))) or has_lightweight_class(element)


def is_glazing(element: Entity) -> bool:
    """Say whether it is glazing, which has the classes of cast-in parts and is often drawn right through the frame."""
    if not (element.is_a("IfcPlate") or element.is_a("IfcMember") or element.is_a(PROXY)):
        return False
    wholes = (relation.RelatingObject for relation in element.Decomposes)
    if any(whole.is_a("IfcCurtainWall") or whole.is_a("IfcRoof") for whole in wholes):
        return True
    return bool(_GLASS.search(material_names(element)))
