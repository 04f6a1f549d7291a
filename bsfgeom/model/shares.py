"""Share a node's steel out among its connections.

The outputs list steel by connection, and their types, GlobalIds and schedules are stored by users. A node is one detail
with several connections, so each of its pieces has to be listed under exactly one of them. Each connection takes its
own box. The first, which the outputs call the lead, also takes the column and its bars, and shows the other boxes as
guests.
"""

from __future__ import annotations

from collections.abc import Iterable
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
    guest_parts: tuple[Part, ...] = ()  # drawn here, and ordered with their own connections
    guest_articles: tuple[Article, ...] = ()

    @property
    def drawn_parts(self) -> tuple[Part, ...]:
        return self.parts + self.guest_parts


def share_of(details: Iterable[Detail], box: int) -> Share:
    """Return the share of the connection that has these details. At a node, it has the box of this number."""
    own: list[Detail] = []
    guest_parts: list[Part] = []
    guest_articles: list[Article] = []
    for detail in details:
        if not detail.boxes:
            own.append(detail)
            continue
        its = detail.boxes[box]
        if box == 0:
            own.append(Detail(detail.stub, its.parts, its.articles, detail.bars, detail.own_bars))
            guest_parts += detail.parts[len(its.parts) :]
            guest_articles += detail.articles[len(its.articles) :]
        else:
            own.append(Detail(its.stub, its.parts, its.articles))
    return Share(
        stubs=tuple(detail.stub for detail in own if detail.stub),
        parts=tuple(part for detail in own for part in detail.parts),
        articles=tuple(article for detail in own for article in detail.articles),
        bars=tuple(bar for detail in own for bar in detail.bars),
        own_bars=tuple(bar for detail in own for bar in detail.own_bars),
        guest_parts=tuple(guest_parts),
        guest_articles=tuple(guest_articles),
    )
