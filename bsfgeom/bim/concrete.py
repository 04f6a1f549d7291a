"""The strength class of a model's element, in the spellings that offices use."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ifcopenshell.util.element import get_materials, get_psets, get_type

from bsfgeom.bim.source import FAULTS, Entity
from bsfgeom.model.concrete import CUBE_STRENGTHS
from bsfgeom.values import frozen

# Lightweight LC35/38 and steel B500 do not match.
_BOTH = re.compile(r"(?<![a-z])[cb] ?([0-9]{2}) ?[/_-] ?([0-9]{2,3})(?![0-9])", re.IGNORECASE)
_ONE = re.compile(
    r"(?<![a-z0-9])([cbk])[ -]?([0-9]{2})(?![0-9]|[.,x][0-9])|(?<=[a-z])((?-i:[CB]))([0-9]{2})(?![0-9])", re.IGNORECASE
)
_MPA = re.compile(r"(?<![0-9.,])([0-9]{2})(?:[.,]0)? ?(?:MPa|N/mm)", re.IGNORECASE)
_LIGHT = re.compile(r"(?<![a-z])L[CB] ?[0-9]{2}", re.IGNORECASE)
_NAMES_A_CLASS = re.compile(
    r"strength|grade|material|materiaal|concrete|beton|quality|kvalitet|kwaliteit|güte|festigkeit|fasthet|sterkte|styrke",
    re.IGNORECASE,
)
_NAMES_ANOTHER = re.compile(
    r"steel|rebar|reinf|stål|stahl|staal|arm|exposure|lifting|release|transport|grout", re.IGNORECASE
)


@frozen
class Strength:
    name: str  # "C25/30": the strongest class that is no stronger than what was read
    text: str  # that it was read from
    guessed: bool  # one figure was given, which some countries mean as the cube's strength


def _at_most(cylinder: float, text: str, *, guessed: bool = False) -> Strength:
    found = max((c for c in CUBE_STRENGTHS if c <= cylinder), default=min(CUBE_STRENGTHS))
    return Strength(f"C{found}/{CUBE_STRENGTHS[found]}", text, guessed or found != cylinder)


def read_strength(text: str, *, whole_only: bool = False) -> Strength | None:
    """With `whole_only`, a single figure is not enough: B25 may be a beam's mark."""
    if _LIGHT.search(text):
        return None
    if (both := _BOTH.search(text)) and 1.1 < int(both[2]) / max(int(both[1]), 1) < 1.35:
        return _at_most(int(both[1]), text)
    if whole_only:
        return None
    if one := _ONE.search(text):
        letter, figure = (one[1] or one[3]).upper(), int(one[2] or one[4])
        if letter == "K":  # always the cube's
            figure = max((c for c, cube in CUBE_STRENGTHS.items() if cube <= figure), default=0)
        return _at_most(figure, text, guessed=True)
    return _at_most(int(stress[1]), text, guessed=True) if (stress := _MPA.search(text)) else None


def _stated(element: Entity) -> Iterator[Strength | None]:
    materials = [material for material in get_materials(element) if material]
    for material in materials:
        yield read_strength(" ".join(filter(None, (material.Name, getattr(material, "Description", None)))))
    for owner in (element, *materials):
        for name, value in (item for values in get_psets(owner).values() for item in values.items()):
            if _NAMES_ANOTHER.search(name):
                continue
            if isinstance(value, str):
                yield read_strength(value, whole_only=not _NAMES_A_CLASS.search(name))
            elif name == "CompressiveStrength" and isinstance(value, int | float):
                # Programs ignore the file's unit of pressure, so the size of the figure tells it.
                stress = next((value / unit for unit in (1, 1e3, 1e6) if 10 <= value / unit <= 100), None)
                yield _at_most(round(stress), f"{name} {value:g}", guessed=True) if stress else None
    for text in (element.Name, element.ObjectType, element.Description, getattr(get_type(element), "Name", None)):
        yield read_strength(str(text or ""), whole_only=True)


def strength_class(element: Entity) -> Strength | None:
    """The weakest of those that its material, its properties and its names give."""
    try:
        return min(filter(None, _stated(element)), key=lambda found: (found.name, found.guessed), default=None)
    except FAULTS:
        return None


def guess_warning(found: Strength) -> str:
    return f"The model's concrete '{found.text[:60]}' is read as {found.name}. If it means a weaker class, give that."
