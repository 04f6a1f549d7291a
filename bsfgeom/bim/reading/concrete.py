"""The strength class of a model's element, in the spellings that offices use."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ifcopenshell.util.element import get_materials, get_psets, get_type

from bsfgeom.bim.reading.source import FAULTS, Entity, whole_of
from bsfgeom.model.concrete import CUBE_STRENGTHS

LIGHTWEIGHT = re.compile(
    r"(?<![a-z])L[CB] ?[0-9]{2}|light[ _-]?weight|(?:leicht|licht|lett|lätt|let)beton|béton léger", re.IGNORECASE
)
# Steel B500 does not match. Nor does a mark such as B8-10, or Beton 40/50, which may be a section in cm.
_BOTH = re.compile(r"(?<![a-z])[cb] ?([0-9]{2}) ?[/_-] ?([0-9]{2,3})(?![0-9])", re.IGNORECASE)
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
    name: str  # "C25/30": the strongest class that is no stronger than what was read
    text: str  # that it was read from
    guessed: bool  # one figure was given, which some countries mean as the cube's strength


def _at_most(cylinder: float, text: str, *, guessed: bool = False) -> Strength:
    found = max((c for c in CUBE_STRENGTHS if c <= cylinder), default=min(CUBE_STRENGTHS))
    return Strength(f"C{found}/{CUBE_STRENGTHS[found]}", text, guessed or found != cylinder)


def _cylinder_of(cube: float) -> int:
    return max((cylinder for cylinder, its_cube in CUBE_STRENGTHS.items() if its_cube <= cube), default=0)


def _stresses_in(text: str) -> Iterator[float]:
    """Yield each stress in the text that a concrete could have, in MPa."""
    for figure, unit in [*_STRESS.findall(text), *((figure, "psi") for figure in _BARE_PSI.findall(text))]:
        digits = re.sub("[.,](?=[0-9]{3})", "", figure) if unit.lower() == "psi" else figure  # 4,000 and 4.000
        stress = float(digits.replace(",", ".")) * _IN_MPA[unit.lower()]
        if 10 <= stress <= 120:
            yield stress


def _single_figures(text: str) -> Iterator[float]:
    """Yield each cylinder strength that a single figure in the text may mean."""
    figures = list(_stresses_in(text))
    if one := _ONE.search(text):  # with which an M40 is a class of durability
        letter, figure = (one[1] or one[3]).upper(), int(one[2] or one[4])
        figures.append(_cylinder_of(figure) if letter == "K" else figure)  # K is the cube's
    else:
        figures += map(int, _CYLINDER.findall(text))
        yield from (_cylinder_of(int(cube)) for cube in _CUBE.findall(text))
    yield from map(_cylinder_of, figures) if _OF_A_CUBE.search(text) else figures


def read_strength(text: str, *, whole_only: bool = False) -> Strength | None:
    """With `whole_only`, a single figure is not enough: B25 may be a beam's mark. Of several, the weakest holds."""
    if LIGHTWEIGHT.search(text):
        return None
    if (both := _BOTH.search(text)) and 1.1 < int(both[2]) / max(int(both[1]), 1) < 1.35:
        return _at_most(int(both[1]), text)
    figures = [] if whole_only else list(_single_figures(text))
    return _at_most(min(figures), text, guessed=True) if figures else None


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
                stress = next(
                    (value / unit for unit in (1, 1e3, 1 / _IN_MPA["psi"], 1e6) if 10 <= value / unit <= 100), None
                )
                yield _at_most(round(stress, 1), f"{name} {value:g}", guessed=True) if stress else None
    for text in (element.Name, element.ObjectType, element.Description, getattr(get_type(element), "Name", None)):
        yield read_strength(str(text or ""), whole_only=True)


def strength_class(element: Entity) -> Strength | None:
    """The weakest of those that its material, its properties and its names give; or else that of its cast unit."""
    try:
        found = list(filter(None, _stated(element)))
        if not found and (whole := whole_of(element)):
            found = list(filter(None, _stated(whole)))
        return min(found, key=lambda strength: (strength.name, strength.guessed), default=None)
    except FAULTS:
        return None


def weakest(elements: Sequence[Entity]) -> Entity:
    """Return the element with the weakest class, or the first where none has a class."""
    if len({element.id() for element in elements}) == 1:
        return elements[0]
    classes = [(found.name, i) for i, element in enumerate(elements) if (found := strength_class(element))]
    return elements[min(classes)[1] if classes else 0]


def guess_warning(found: Strength) -> str:
    return f"The model's concrete '{found.text[:60]}' is read as {found.name}. If it means a weaker class, give that."
