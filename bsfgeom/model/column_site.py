"""The site of a column box that has another node, or its column's top, close to its own."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields

from bsfgeom.model.site import Site


@dataclass(frozen=True)
class ColumnShare:
    """The part of a column that one node has to itself. Its levels are measured from the top of one of its beams."""

    cone_top: float = math.inf  # the concrete between these two anchors its rods, and no other node's
    cone_foot: float = -math.inf
    next_beam: float = -math.inf  # the top of the highest beam of the node below, whose steel starts there
    column_top: float = math.inf  # where a model has it so near that it spoils the bond of a column cast upright


@dataclass(frozen=True)
class ColumnSite(Site):
    """A site that knows how much of its column it has."""

    share: ColumnShare = ColumnShare()


def with_share(site: Site, share: ColumnShare) -> Site:
    """Return the site with this share of its column. One that has the whole column stays as it is."""
    if share == ColumnShare():
        return site
    return ColumnSite(**{field.name: getattr(site, field.name) for field in fields(Site)}, share=share)


def share_at(site: Site) -> ColumnShare:
    """Return the share of its column that a box has at this site."""
    return site.share if isinstance(site, ColumnSite) else ColumnShare()
