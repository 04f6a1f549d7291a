"""What the front saddles ask of the links, and the checks of links that are laid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from bsfgeom.design.beam_end import BEYOND_BOX, TRANSVERSE_FROM, BeamEndDesign, LinkRow, lap_steel_check
from bsfgeom.detailing.beam.laps import layers, over_tails, tails_of
from bsfgeom.detailing.beam.layout import Bottom, Links
from bsfgeom.detailing.beam.ledges import is_ledge_link
from bsfgeom.detailing.routing.rows import crowding
from bsfgeom.model.calculation import Check, Findings, Step

NEAR_THIRD = 1  # a link this far outside the outer third of a lap still counts in it


@dataclass(frozen=True)
class LinkNeeds:
    """What the tails ask of the links. Laying out and checking both go by this."""

    design: BeamEndDesign
    bottom: Bottom

    @property
    def depth(self) -> Step:
        """Return the effective depth."""
        return self.bottom.depth

    @property
    def outer_legs(self) -> list[float]:
        """Return the y of the outer links' two legs."""
        cage = self.bottom.inner.outer
        y = cage.side + cage.link / 2
        return [-y, y]

    def reached(self, legs: Sequence[float]) -> int:
        """Return how many of these legs, each given by its y, the strut reaches."""
        width = over_tails(self.bottom.front.legs)
        return len([y for y in legs if self.design.reaches(y, width, self.depth)])

    @property
    def zone_end(self) -> float:
        """Return the x up to which the links carry R_VO."""
        return self.design.unit.box_length + BEYOND_BOX

    @property
    def thickest(self) -> int:
        """Return the diameter of the thickest tail."""
        return max(self.bottom.front.diameters)

    @property
    def layers(self) -> int:
        """Return the number of layers that the tails lie in."""
        return layers(tails_of(self.bottom.front.legs))

    @property
    def transverse(self) -> bool:
        """Say whether a lapped bar is so thick that the links have to serve as the lap's transverse steel."""
        return max(self.thickest, *(bar.diameter for bar in self.bottom.lapped)) >= TRANSVERSE_FROM


def link_findings(links: Links, bottom: Bottom, design: BeamEndDesign) -> Findings:
    """Return the checks of the links, and what they leave to the beam's designer."""
    if links.refusal:
        return Findings(links.refusal)
    needs = LinkNeeds(design, bottom)
    checks = _shear_checks(links, needs)
    if needs.transverse:
        fewest = _fewest_in_outer_third(links, bottom)
        checks.append(lap_steel_check(design.terms, needs.thickest, needs.layers, _thinnest(links), fewest))
    checks.append(design.link_pitch_check(_widest_gap(links), needs.depth))
    checks.append(design.leg_spacing_check([*needs.outer_legs, *bottom.inner.legs], needs.depth))
    if design.torsion:
        gap = max(after - before for before, after in pairwise(_outer_stations(links)))
        checks += [design.torsion.link_check(_thinnest(links), gap), design.torsion.pitch_check(gap)]
    last_link = None if links.beyond else links.stations[-1]
    web_links = [bar for bar in links.bars if not is_ledge_link(bar)]
    return Findings(checks, design.forces_on_the_beam(last_link), warnings=crowding(web_links, design.materials))


def _outer_stations(links: Links) -> list[float]:
    """Return the x of each outer link, and of the nearest one of the beam's other end where the two rows meet."""
    if links.beyond:
        return [*links.stations, links.beyond[0]]
    return links.stations


def _thinnest(links: Links) -> float:
    """Return the lesser diameter of P1 and P2. Every link is counted with it."""
    along_box, beyond_box, *_ = links.bars
    return min(along_box.diameter, beyond_box.diameter)


def _shear_checks(links: Links, needs: LinkNeeds) -> list[Check]:
    """Return the check of P1 and P2 for R_VO, and that of any links beyond them for the load."""
    design = needs.design
    terms = design.terms
    last_of_p2 = links.rows[1][-1]
    last = _outer_stations(links)[-1]
    at_box = _measured_row(links, needs, links.first, max(last_of_p2, needs.zone_end))
    checks = [design.link_check(terms.box_links, design.end_shear(last_of_p2), needs.depth, at_box)]
    if last > last_of_p2:
        along_lap = _measured_row(links, needs, last_of_p2, last)
        checks.append(design.link_check(terms.lap_links, design.bending.greatest_shear(last), needs.depth, along_lap))
    return checks


def _measured_row(links: Links, needs: LinkNeeds, start: float, end: float) -> LinkRow:
    """Return the legs that count from `start` to `end`. All of that stretch counts, wherever its links have moved."""
    outer_legs = needs.reached(needs.outer_legs)
    inner_legs = needs.reached(needs.bottom.inner.legs)
    legs_at = {start: 0, end: 0}
    for x in _outer_stations(links):
        if start <= x <= end:
            legs_at[x] = outer_legs
    for x in links.between:
        if start < x < end:
            legs_at[x] = inner_legs
    return LinkRow(sorted(legs_at.items()), _thinnest(links))


def _fewest_in_outer_third(links: Links, bottom: Bottom) -> int:
    """Return the number of links in the outer third of a lap that has the fewest."""
    stations = [*links.stations, *links.beyond]

    def links_between(start: float, end: float) -> int:
        return len([x for x in stations if start - NEAR_THIRD <= x <= end + NEAR_THIRD])

    counts = []
    for leg in bottom.front.legs:
        lap_end = leg.x + leg.run
        lap_start = lap_end - leg.anchored
        third = leg.anchored / 3
        counts.append(links_between(lap_start, lap_start + third))
        counts.append(links_between(lap_end - third, lap_end))
    return min(counts)


def _widest_gap(links: Links) -> float:
    """Return the widest gap along the beam between the outer links, or between the inner ones."""
    outer = _outer_stations(links)
    gaps = [after - before for before, after in pairwise(outer)]
    if links.between:
        inner = [links.first, *links.between, outer[-1]]
        gaps += [after - before for before, after in pairwise(inner)]
    return max(gaps)
