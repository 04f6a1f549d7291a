"""The strength class of a model's element, in the spellings that offices use."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ifcopenshell.util.element import get_materials, get_psets, get_type

from bsfgeom.bim.reading.source import FAULTS, Entity, whole_of
from bsfgeom.model.concrete import CUBE_STRENGTHS

LIGHTWEIGHT = re.compile(
    r"(?<![a-z])L[CB] ?[0-9]{2}|light[ _-]?weight|(?:leicht|licht|lett|lätt|let)beton|béton léger", re.IGNORECASE
)
_LIGHTWEIGHT_CLASS = re.compile(r"(?<![a-z])LC ?[0-9]{2} ?/ ?[0-9]{2}(?![0-9])", re.IGNORECASE)
# Steel B500 does not match. Nor does a mark such as B8-10, or Beton 40/50, which may be a section in cm.
_BOTH = re.compile(r"(?<![a-z])[cb] ?([0-9]{2}) ?[/_-] ?([0-9]{2,3})(?![0-9])", re.IGNORECASE)
# One figure after a letter: C30, B-35 or K40 as a word of its own, or a capital C or B at the end of another word.
_ONE = re.compile(
    r"(?<![a-z0-9])([cbk])[ -]?([0-9]{2})(?![0-9]|[.,x][0-9])|(?<=[a-z])((?-i:[CB]))([0-9]{2})(?![0-9])", re.IGNORECASE
)
# Spain's HA-25 and HP-40, a plain fck 30 or f'c = 28, and Australia's N32 give the cylinder's strength.
_CYLINDER = re.compile(r"(?<![a-z0-9])(?:H[AMP]?-|HA ?|HP ?|f'?ck? ?=? ?|(?-i:N))([1-9][0-9])(?![0-9])", re.IGNORECASE)
# India's M25, Concrete Grade 30, fcu 40, Italy's Rck 30 and a Cyrillic B25 give the cube's.
# A Norwegian M60 or M90 is a class of durability.
_CUBE = re.compile(
    r"(?<![a-z0-9])(?:(?-i:M)[ -]?(?=[1-4][05])|concrete\W+grade ?|(?:fcu|rck|cube) ?=? ?|\u0412)([1-9][05])(?![0-9x])",
    re.IGNORECASE,
)
_OF_A_CUBE = re.compile(r"fcu|rck|cube|würfel|kubus", re.IGNORECASE)
_STRESS = re.compile(r"(?<![0-9.,])([0-9]{1,5}(?:[.,][0-9]+)?)[ _-]?(MPa|N/mm|psi|ksi|kgf?/cm)", re.IGNORECASE)
_BARE_PSI = re.compile(r"concrete/([0-9]{2,3}00)(?![0-9])", re.IGNORECASE)
_IN_MPA = {"mpa": 1.0, "n/mm": 1.0, "psi": 0.00689476, "ksi": 6.89476, "kg/cm": 0.0980665, "kgf/cm": 0.0980665}
_NAMES_A_CLASS = re.compile(
    r"strength|grade|material|materiaal|concrete|beton|quality|kvalitet|kwaliteit|güte|festigkeit|fasthet|sterkte|styrke",
    re.IGNORECASE,
)
_NAMES_ANOTHER = re.compile(
    r"steel|rebar|reinf|stål|stahl|staal|arm|exposure|lifting|release|transport|grout", re.IGNORECASE
)


@dataclass(frozen=True)
class Strength:
    """A strength class, as it was read from a model."""

    name: str  # "C25/30": the strongest class that is no stronger than what was read
    text: str  # that it was read from
    guessed: bool  # one figure was given, which some countries mean as the cube's strength


def _at_most(cylinder: float, text: str, *, guessed: bool = False) -> Strength:
    """Return the strongest class that has no more than this cylinder strength, or else the weakest of all."""
    found = max((strength for strength in CUBE_STRENGTHS if strength <= cylinder), default=min(CUBE_STRENGTHS))
    return Strength(f"C{found}/{CUBE_STRENGTHS[found]}", text, guessed or found != cylinder)


def _cylinder_of(cube: float) -> int:
    return max((cylinder for cylinder, its_cube in CUBE_STRENGTHS.items() if its_cube <= cube), default=0)


def _stresses_in(text: str) -> Iterator[float]:
    """Yield each stress in the text that a concrete could have, in MPa."""
    bare = [(figure, "psi") for figure in _BARE_PSI.findall(text)]
    for figure, unit in _STRESS.findall(text) + bare:
        if unit.lower() == "psi":
            figure = re.sub("[.,](?=[0-9]{3})", "", figure)  # 4,000 and 4.000
        stress = float(figure.replace(",", ".")) * _IN_MPA[unit.lower()]
        if 10 <= stress <= 120:
            yield stress


def _single_figures(text: str) -> list[float]:
    """Return each cylinder strength that a single figure in the text may mean."""
    figures = list(_stresses_in(text))
    cubes = []
    if one := _ONE.search(text):  # with which an M40 is a class of durability
        letter = (one[1] or one[3]).upper()
        figure = int(one[2] or one[4])
        figures.append(_cylinder_of(figure) if letter == "K" else figure)  # K is the cube's
    else:
        figures += [int(cylinder) for cylinder in _CYLINDER.findall(text)]
        cubes = [int(cube) for cube in _CUBE.findall(text)]
    if _OF_A_CUBE.search(text):
        figures = [_cylinder_of(figure) for figure in figures]
    return [*(_cylinder_of(cube) for cube in cubes), *figures]


def read_strength(text: str, *, whole_only: bool = False) -> Strength | None:
    """Return the strength class that a text gives. Of several, the weakest holds.

    With `whole_only`, a single figure is not enough: B25 may be a beam's mark.
    """
    if LIGHTWEIGHT.search(text):
        return None
    if both := _BOTH.search(text):
        cylinder = int(both[1])
        cube = int(both[2])
        if 1.1 < cube / max(cylinder, 1) < 1.35:  # as in every real class
            return _at_most(cylinder, text)
    if whole_only:
        return None
    figures = _single_figures(text)
    return _at_most(min(figures), text, guessed=True) if figures else None


def _from_property(name: str, value: object) -> Strength | None:
    if _NAMES_ANOTHER.search(name):
        return None
    if isinstance(value, str):
        return read_strength(value, whole_only=not _NAMES_A_CLASS.search(name))
    if name == "CompressiveStrength" and isinstance(value, int | float):
        # Programs ignore the file's unit of pressure, so the size of the figure tells it: MPa, kPa, psi or Pa.
        for in_one_mpa in (1, 1e3, 1 / _IN_MPA["psi"], 1e6):
            stress = value / in_one_mpa
            if 10 <= stress <= 100:
                return _at_most(round(stress, 1), f"{name} {value:g}", guessed=True)
    return None


def _materials_of(element: Entity) -> list[Entity]:
    return [material for material in get_materials(element) if material]


def _name_and_description(material: Entity) -> str:
    texts = (material.Name, getattr(material, "Description", None))
    return " ".join(text for text in texts if text)


def _properties_of(owner: Entity) -> list[tuple[str, object]]:
    return [each for of_one_set in get_psets(owner).values() for each in of_one_set.items()]


def _names_of(element: Entity) -> list[str]:
    names = (element.Name, element.ObjectType, element.Description, getattr(get_type(element), "Name", None))
    return [str(name) for name in names if name]


def _stated(element: Entity) -> list[Strength]:
    """Return every class that an element's materials, properties and names give."""
    materials = _materials_of(element)
    found = [read_strength(_name_and_description(material)) for material in materials]
    for owner in (element, *materials):
        found += [_from_property(name, value) for name, value in _properties_of(owner)]
    found += [read_strength(name, whole_only=True) for name in _names_of(element)]
    return [strength for strength in found if strength]


def strength_class(element: Entity) -> Strength | None:
    """Return the weakest class that its material, its properties and its names give; or else that of its cast unit."""
    try:
        found = _stated(element)
        if not found and (whole := whole_of(element)):
            found = _stated(whole)
        return min(found, key=lambda strength: (strength.name, strength.guessed), default=None)
    except FAULTS:
        return None


def has_lightweight_class(element: Entity) -> bool:
    """Say whether its materials, its properties or its names give a lightweight concrete.

    A name has to give the whole class, since LB25 may be a beam's mark.
    """
    materials = _materials_of(element)
    if any(LIGHTWEIGHT.search(_name_and_description(material)) for material in materials):
        return True
    properties = []
    for owner in (element, *materials):
        with contextlib.suppress(*FAULTS):
            properties += _properties_of(owner)
    texts = _names_of(element)
    for name, value in properties:
        if isinstance(value, str):
            if _NAMES_A_CLASS.search(name) and not _NAMES_ANOTHER.search(name) and LIGHTWEIGHT.search(value):
                return True
            texts.append(value)
    return any(_LIGHTWEIGHT_CLASS.search(text) for text in texts)


def weakest(elements: Sequence[Entity]) -> Entity:
    """Return the element with the weakest class, or the first where none has a class."""
    if len({element.id() for element in elements}) == 1:
        return elements[0]
    classes = {}
    for i, element in enumerate(elements):
        if found := strength_class(element):
            classes[i] = found.name
    return elements[min(classes, key=lambda i: classes[i], default=0)]


def guess_warning(found: Strength) -> str:
    """Return the warning for a class that was guessed from one figure."""
    return f"The model's concrete '{found.text[:60]}' is read as {found.name}. If it means a weaker class, give that."
