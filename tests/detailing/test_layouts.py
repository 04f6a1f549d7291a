"""A layout holds no load, so it can be checked for any."""

import pickle

import pytest
import recompute
from support import ON_BEAMS, ON_COLUMNS, checks_of, failed, spec_of

from bsfgeom import catalog
from bsfgeom.detailing.routing.search import Search
from bsfgeom.identity import type_key
from bsfgeom.model.site import Site
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.products.bsf.description import design_of


@pytest.mark.parametrize("rows", [ON_COLUMNS, ON_BEAMS])
def test_a_layout_is_checked_for_other_loads_without_a_search(rows, monkeypatch):
    row, unit = rows["BSF450"] | {"span": 4000}, catalog.units()["BSF450"]

    def under(load):
        return BsfConnection.of(spec_of(row, load=load), unit, Site())

    beam = under(250).lay_out_beam()
    layouts = pickle.loads(pickle.dumps((beam, under(250).lay_out_support(beam))))
    monkeypatch.delattr(Search, "fit")
    lighter, same, heavier = (design_of(under(load), *layouts) for load in (125, 250, 440))
    assert (lighter.ok, same.ok, type_key(lighter)) == (True, True, type_key(same))
    assert recompute.faults(row | {"load": 125}, lighter) == []
    for name in ("front saddle steel", "rear saddle leg stress", "bottom steel", "strut crushing"):
        assert checks_of(lighter)[name].utilisation == pytest.approx(checks_of(same)[name].utilisation / 2)
    assert {"front saddle steel", "links P1 and P2", "bottom steel"} <= set(failed(heavier))
