"""Lay out and check the boxes in one supporting beam together, and with the steel that its own ends have."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from bsfgeom.design import boxes_together
from bsfgeom.design.beam_beam import Support
from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.layout import Saddled
from bsfgeom.detailing.support.beside import checks_beside, hairpins_of
from bsfgeom.detailing.support.layout import CORNER_BARS, SupportLayout
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Tube
from bsfgeom.model.calculation import Findings
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.detail import Part
from bsfgeom.model.site import Hairpin, Obstacle, Sharing, Site, as_obstacles
from bsfgeom.model.space import Frame
from bsfgeom.model.stretch import FAR
from bsfgeom.model.text import some
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.products.bsf.in_beam import InSide
from bsfgeom.products.bsf.layout import BsfLayout
from bsfgeom.products.protocol import Neighbour, Result

Placed: TypeAlias = Neighbour[BsfLayout]


def lay_out_in_turn(boxes: Sequence[Placed], own_ends: Sequence[Placed]) -> list[Result]:
    """Lay out each box between the beam's real ends, round the steel at those ends and round the boxes before it.

    Where that leaves a box no room, all are laid out again to share the beam in another way. The first attempt with the
    fewest failures stands.
    """
    attempts = []
    for sharings in _ways_to_share(boxes, own_ends):
        attempts.append(_in_turn(boxes, own_ends, sharings))
        if all(result.ok for result in attempts[-1]):
            break
    return min(attempts, key=lambda results: sum(not result.ok for result in results))


def _ways_to_share(boxes: Sequence[Placed], own_ends: Sequence[Placed]) -> Iterator[list[Sharing]]:
    """Yield what to try in turn, with an entry for each box. Of two that lie back to back, one may be splayed."""
    yield ["usual" for _ in boxes]
    if len(boxes) + len(own_ends) == 1:
        return
    may_splay = [box.layout.connection.site.reach is not None and _in_first_face(box) for box in boxes]
    if any(may_splay):
        yield ["splayed" if splays else "compact" for splays in may_splay]
    yield ["compact" for _ in boxes]


def _in_first_face(box: Placed) -> bool:
    return box.frame.x[0] > 0


def _in_turn(boxes: Sequence[Placed], own_ends: Sequence[Placed], sharings: Sequence[Sharing]) -> list[Result]:
    done: list[Placed] = []
    results = []
    for turn, box in enumerate(boxes):
        laid = [other for other in (*own_ends, *done) if other.layout.design.ok and box.is_near(other)]
        to_come = [other for other in boxes[turn + 1 :] if box.is_near(other)]
        long_steel = _given_long_steel(own_ends, box)
        layout = _laid_round(box, laid, to_come, long_steel, sharings[turn])
        done.append(box._replace(layout=layout))
        design = layout.design
        if not design.ok:
            near = [_called(other, box) for other in (*laid, *to_come)]
            design = design.with_remedy(_what_hinders(near, long_steel))
        results.append(Result(design, layout))
    return results


def _laid_round(
    box: Placed, laid: Sequence[Placed], to_come: Sequence[Placed], long_steel: Sequence[Obstacle], sharing: Sharing
) -> BsfLayout:
    """Return the box's layout in its own stretch of the beam. Of the boxes `to_come`, only the units are fixed."""
    layout = box.layout
    hairpins = tuple(hairpin for other in laid for hairpin in _hairpins(other, box))
    site = replace(layout.connection.site, stretch=box.stretch, hairpins=hairpins, sharing=sharing)
    layout = replace(layout, connection=BsfConnection.of(layout.row, layout.connection.unit, site))

    in_the_way = [*long_steel, *(obstacle for other in laid for obstacle in _obstacles(other, box))]
    for other in to_come:
        units = [part for part in _parts(other) if part.form == "unit"]
        in_the_way += as_obstacles(_called(other, box), units, [], _seen_from(box, other))
    if in_the_way or not layout.design.ok:
        return layout.with_support_clear_of(in_the_way)
    return layout


def _what_hinders(near: Sequence[str], long_steel: Sequence[Obstacle]) -> str:
    if not near and not long_steel:
        return "It passes in a supporting beam that runs on, and has no other box and no opening."
    words = ["It passes by itself, in a supporting beam that runs on."]
    if near:
        words.append(f"Here it shares that with {some(near, 3)}: move the box along the beam, or use a larger one.")
    if long_steel:
        words.append(
            "That beam's given bars and strands stay in their places. A greater link_diameter moves bars inwards."
        )
    return " ".join(words)


def check_together(boxes: Sequence[Placed], own_ends: Sequence[Placed]) -> list[Findings]:
    """Measure each box's finished steel against that of the connections near it. This holds under any load."""
    found = []
    for box in boxes:
        near = [other for other in (*own_ends, *boxes) if other is not box and box.is_near(other)]
        long_steel = _given_long_steel(own_ends, box)
        found.append(_check_beside(box, near, long_steel) if near or long_steel else Findings())
    return found


def _check_beside(box: Placed, near: Sequence[Placed], long_steel: Sequence[Obstacle]) -> Findings:
    steel = Site((*long_steel, *(obstacle for other in near for obstacle in _obstacles(other, box))))
    clear = verify.clash_check(verify.clashes(_parts(box), _bars(box), (), steel))
    others = [hairpin for other in near for hairpin in _hairpins(other, box)]
    return Findings(
        [
            replace(clear, name="clear of other connections", id="clear_of_other_connections"),
            *checks_beside(_hairpins(box, box), others, _support(box).materials),
        ],
        own_rules=[boxes_together.OWN_RULE],
    )


def forces_together(boxes: Sequence[Placed]) -> list[Findings]:
    """Return for each box what all of them put on their beam. One that fails still has its load."""
    loads = boxes_together.loads([_support(box) for box in boxes], [_in_first_face(box) for box in boxes])
    hung = [_tails_along(box) for box in boxes]
    found = []
    for own in hung:
        links = boxes_together.links(own, [tails for tails in hung if tails]) if own else []
        found.append(Findings(conditions=[loads, *links]))
    return found


def _tails_along(box: Placed) -> boxes_together.Tails | None:
    """Return the stretch along which a box's hangers H2 run, if it has any."""
    layout = box.layout.support
    if not isinstance(layout, SupportLayout) or not layout.sideways_legs or not box.layout.design.ok:
        return None
    reach = max(leg.y + leg.run for leg in layout.sideways_legs)
    _, y, _ = box.frame.origin
    steel = _support(box).spreading_steel(len(layout.legs), len(layout.sideways_legs))
    return boxes_together.Tails(y - reach, y + reach, steel.value)


def _support(box: Placed) -> Support:
    carrier = box.layout.connection.carrier
    assert isinstance(carrier, InSide)
    return carrier.support


def _seen_from(box: Placed, other: Placed) -> Frame:
    return box.frame.inverse().place(other.frame)


def _called(other: Placed, box: Placed) -> str:
    """Return words for another connection, by where it lies as seen from the box, looking into the span."""
    if other is box:
        return "this box"
    frame = _seen_from(box, other)
    y = round(frame.origin[1])
    place = f" {abs(y)} mm to the {'left' if y > 0 else 'right'}" if y else ""
    if other.member == "beam":
        return f"the support's own end{place}"
    return f"the box{place}" if frame.x[0] > 0 else f"the opposite box{place}"


def _parts(neighbour: Placed) -> list[Part]:
    return [part for part in neighbour.layout.design.parts if part.member == neighbour.member]


def _bars(neighbour: Placed) -> list[Bar]:
    return [bar for bar in neighbour.layout.design.bars if bar.member == neighbour.member]


def _obstacles(other: Placed, box: Placed) -> list[Obstacle]:
    """Return another's steel in the box's axes. Its links count as the beam's own, so that ours keep 8.2 from them."""
    frame = _seen_from(box, other)
    links = as_obstacles(_called(other, box), [], [bar for bar in _bars(other) if bar.sprung], frame)
    rest = as_obstacles(_called(other, box), _parts(other), [bar for bar in _bars(other) if not bar.sprung], frame)
    own_bars = other.layout.design.own_bars
    corners = [bar for bar in own_bars if (bar.member, bar.name) == (other.member, CORNER_BARS)]
    rest += [Obstacle(CORNER_BARS, tube.placed(frame)) for bar in corners for tube in bar.tubes]
    return [*rest, *(replace(link, reinforcement=True) for link in links)]


def _given_long_steel(own_ends: Sequence[Placed], box: Placed) -> list[Obstacle]:
    """Return the long bars and strands that the supporting beam's rows give, as they pass the box."""
    if not own_ends:
        return []
    own_end = own_ends[0]  # the other has the same
    beam = own_end.layout.laid_beam
    frame = _seen_from(box, own_end)
    row = own_end.layout.row
    obstacles = []
    for name, given, bars in (("main bars", row.main_bars, beam.bottom.mains), ("top bars", row.top_bars, beam.tops)):
        for bar in bars.ours:
            if bar.strand or given:
                x, _, z = frame.point((0, bar.u, bar.z))
                tube = Tube(CentreLine.straights([(x, -FAR, z), (x, FAR, z)]), bar.diameter)
                called = f"the support's {'strands' if bar.strand else name}"
                obstacles.append(Obstacle(called, tube, reinforcement=True, strand=bar.strand))
    return obstacles


def _hairpins(other: Placed, box: Placed) -> list[Hairpin]:
    """Return the legs of another's hangers, or of its saddles at the beam's own end, in the box's axes."""
    if other.member == "beam":
        beam = other.layout.laid_beam
        assert isinstance(beam.rear, Saddled)
        marked = [*(("P3", leg) for leg in beam.bottom.front.legs), *(("P4", leg) for leg in beam.rear.legs)]
    else:
        assert isinstance(other.layout.support, SupportLayout)
        marked = other.layout.support.marked_legs
    frame = _seen_from(box, other)
    return [hairpin for mark, leg in marked for hairpin in hairpins_of(f"{mark} of {_called(other, box)}", leg, frame)]
