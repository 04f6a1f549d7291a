"""Tidy the text of a STEP file that cadquery wrote, so that it is the same from run to run.

A STEP file is a list of numbered entities that refer to each other, such as `#12 = VERTEX_POINT('',#13);`. cadquery's
kernel, OpenCascade, lets the clock, its counters and addresses in memory show in that list. No option stops that.
"""

from __future__ import annotations

import datetime as dt
import itertools
import re

_LAST_LINE = "END-ISO-10303-21;"
_TIME = re.compile(r"\d{4}-\d\d-\d\dT[\d:]{8}")
_WRAPPED_LINE = re.compile(r"\n +")
_TINY_EXPONENT = re.compile(r"E-(?:1[2-9]|[2-9]\d)\b")  # from E-12 to E-99
_ENTITY = re.compile(r"^#(\d+) = (.*)$", re.MULTILINE)
_REFERENCE = re.compile(r"#(\d+)")
# A solid or a group, placed in its parent. Its fields: a serial number, a name, a description, the parent and itself.
_INSTANCE = "NEXT_ASSEMBLY_USAGE_OCCURRENCE"
_INSTANCE_SERIAL = re.compile(rf"{_INSTANCE}\('\d+'")
_UNNAMED_INSTANCE = re.compile(rf"{_INSTANCE}\((?P<serial>'\d+'),'',(?P<rest>'',#\d+,#(?P<definition>\d+))")
# The first entity of one solid's colour. Its last reference is to the context of that solid.
_COLOURING = "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION"


def is_whole(text: str) -> bool:
    """Return whether the file was written to its end."""
    return text.rstrip().endswith(_LAST_LINE)


def tidied(text: str, made: dt.datetime) -> str:
    """Return the same solids and colours, dated `made`, with nothing left that differs from run to run."""
    text = _TIME.sub(made.strftime("%Y-%m-%dT%H:%M:%S"), text, count=1)
    text = _without_rounding_noise(text)
    text = _WRAPPED_LINE.sub("", text)  # where a line is wrapped depends on the noise and the serial numbers
    text = _with_colours_in_order(text)
    text = _with_instances_counted_from_one(text)
    return _with_groups_named(text)


def _without_rounding_noise(text: str) -> str:
    """Write a figure such as -3.5E-15 as zero, since its digits differ from run to run."""
    # One pattern for the whole figure would be tried at every digit of the file, which is slow.
    *ending_in_noise, last = _TINY_EXPONENT.split(text)
    zeroed = [piece.rstrip("-.0123456789") + "0." for piece in ending_in_noise]
    return "".join(zeroed) + last


def _with_instances_counted_from_one(text: str) -> str:
    """Number the instances anew, since the kernel's count runs on from file to file."""
    serials = itertools.count(1)
    return _INSTANCE_SERIAL.sub(lambda _: f"{_INSTANCE}('{next(serials)}'", text)


def _with_groups_named(text: str) -> str:
    """Give each instance of a group the name of that group.

    cadquery names the instances of solids only. A reader that shows instances would call the beam by its serial number.
    """

    def named(instance: re.Match[str]) -> str:
        definition = _entity(text, int(instance["definition"]))
        formation = _entity(text, _references(definition)[0])
        product = _entity(text, _references(formation)[0])  # PRODUCT('beam','beam','',(#34));
        name = product.removeprefix("PRODUCT('").partition("','")[0]
        return f"{_INSTANCE}({instance['serial']},'{name}',{instance['rest']}"

    return _UNNAMED_INSTANCE.sub(named, text)


def _with_colours_in_order(text: str) -> str:
    """Number the entities of the colours anew, in the order of their solids.

    They come last in the file, and the kernel writes them in the order of addresses in memory.
    """
    start = text.rindex("\n", 0, text.index(_COLOURING)) + 1
    end = text.rindex("ENDSEC;")
    entities = {int(number): entity for number, entity in _ENTITY.findall(text[start:end])}
    new_numbers = {old: new for new, old in enumerate(_in_order_of_solids(entities), start=min(entities))}

    def renumbered(reference: re.Match[str]) -> str:
        old = int(reference[1])
        return f"#{new_numbers.get(old, old)}"  # a solid keeps its number

    lines = [f"#{new} = {_REFERENCE.sub(renumbered, entities[old])}\n" for old, new in new_numbers.items()]
    return text[:start] + "".join(lines) + text[end:]


def _in_order_of_solids(entities: dict[int, str]) -> list[int]:
    """Return the numbers of the colours' `entities`: solid by solid, and each followed by those that it refers to."""
    colourings = [number for number, entity in entities.items() if entity.startswith(_COLOURING)]
    colourings.sort(key=lambda number: _references(entities[number])[-1])
    order: list[int] = []
    unvisited = set(entities)

    def visit(number: int) -> None:
        if number in unvisited:
            unvisited.remove(number)
            order.append(number)
            for inner in _references(entities[number]):
                visit(inner)

    for number in [*colourings, *entities]:
        visit(number)
    return order


def _entity(text: str, number: int) -> str:
    """Return what follows the equals sign on the line of one entity."""
    heading = f"\n#{number} = "
    start = text.index(heading) + len(heading)
    return text[start : text.index("\n", start)]


def _references(entity: str) -> list[int]:
    return [int(number) for number in _REFERENCE.findall(entity)]
