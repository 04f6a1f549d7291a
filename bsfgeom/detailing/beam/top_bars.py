"""A beam's top bars, with any strands that lie too high to be bottom steel."""

from __future__ import annotations

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.design.compression_zone import THINNEST_IN_COMPRESSION, TopBar
from bsfgeom.detailing.beam.own_bars import OwnBars, in_host
from bsfgeom.detailing.beam.places import misplaced, usual_places
from bsfgeom.detailing.beam.strands import other_strands, usual_strands
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.site import Site

THINNEST = 8
WIDE = 450  # from this width, a beam's top bars are taken as Ø16, not Ø12
FOR_TORSION = [
    BarSet((diameter,) * count) for count, diameter in ((2, 12), (2, 16), (2, 20), (2, 25), (4, 20), (4, 25))
]


def top_bars(design: BeamEndDesign, cage: Cage, site: Site, *, thin: bool = False) -> OwnBars | None:
    """Return them, or None where they do not fit. With `thin`, assumed bars are the thinnest that hold a link."""
    spec = design.spec
    hosts = in_host(site, cage.section, top=True)
    if hosts.hosts:
        return hosts
    wanted = spec.top_bars or _assumed(design, cage, thin=thin)
    bars = usual_places(wanted, cage, top=True) or cage.pack(wanted.diameters, top=True)
    if not bars:
        return None
    rows = cage.section.upper_strands
    usual = usual_strands(rows, spec, cage, bars)
    if usual is not None and not misplaced(usual, cage):
        return OwnBars([*bars, *usual], assumed=not spec.top_bars)
    if strands := next(other_strands(rows, spec, cage, bars), None):
        return OwnBars([*bars, *strands], assumed=not spec.top_bars, moved=strands != usual)
    return None


def _assumed(design: BeamEndDesign, cage: Cage, *, thin: bool) -> BarSet:
    if torsion := design.torsion:
        return next((bars for bars in FOR_TORSION if torsion.top_bar_check(bars.diameters).ok), FOR_TORSION[-1])
    if thin:
        return BarSet((THINNEST, THINNEST))
    return BarSet((12, 12) if cage.width < WIDE else (16, 16))


def in_compression(tops: OwnBars, design: BeamEndDesign) -> list[TopBar]:
    """Return the top bars that may be counted on in compression: given or modelled ones that run the whole length."""
    bars = [run.position for run in tops.runs if run.is_in_end_zone and run.reaches_other_end(design.length)]
    if not tops.assumed:
        bars += tops.ours
    return [TopBar(bar.diameter, -bar.z) for bar in bars if not bar.strand and bar.diameter >= THINNEST_IN_COMPRESSION]
