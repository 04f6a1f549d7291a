"""Share a node's steel out among its connections.

The outputs list steel by connection, and their types, GlobalIds and schedules are stored by users. A node is one detail
with several connections, so each of its pieces has to be listed under exactly one of them. Each connection takes its
own box. The first, which the outputs call the lead, also takes the column and its bars, and shows the other boxes as
guests.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bsfgeom.model.bars import Bar
from bsfgeom.model.detail import Article, Detail, Part, Stub


@dataclass(frozen=True)
class Share:
    """The steel that the outputs list under one connection, in its axes."""

    stubs: tuple[Stub, ...] = ()
    parts: tuple[Part, ...] = ()
    articles: tuple[Article, ...] = ()
    bars: tuple[Bar, ...] = ()
    own_bars: tuple[Bar, ...] = ()
    host_bars: tuple[Bar, ...] = ()
    guest_parts: tuple[Part, ...] = ()  # drawn here, and ordered with their own connections
    guest_articles: tuple[Article, ...] = ()

    @property
    def drawn_parts(self) -> tuple[Part, ...]:
        return self.parts + self.guest_parts


def own_part(detail: Detail, box: int) -> Detail:
    """Return what is listed of a detail under the connection that has the box of this number, in its axes."""
    if not detail.boxes:
        return detail
    its = detail.boxes[box]
    if box == 0:
        return Detail(detail.stub, its.parts, its.articles, detail.bars, detail.own_bars, host_bars=detail.host_bars)
    return Detail(its.stub, its.parts, its.articles)


def share_of(details: Sequence[Detail], box: int) -> Share:
    """Return the share of the connection that has these details. At a node, it has the box of this number."""
    own = [own_part(detail, box) for detail in details]
    guest_parts: list[Part] = []
    guest_articles: list[Article] = []
    for detail in details:
        if detail.boxes and box == 0:
            guest_parts += detail.parts[len(detail.boxes[0].parts) :]
            guest_articles += detail.articles[len(detail.boxes[0].articles) :]
    return Share(
        stubs=tuple(detail.stub for detail in own if detail.stub),
        parts=tuple(part for detail in own for part in detail.parts),
        articles=tuple(article for detail in own for article in detail.articles),
        bars=tuple(bar for detail in own for bar in detail.bars),
        own_bars=tuple(bar for detail in own for bar in detail.own_bars),
        host_bars=tuple(bar for detail in own for bar in detail.host_bars),
        guest_parts=tuple(guest_parts),
        guest_articles=tuple(guest_articles),
    )
