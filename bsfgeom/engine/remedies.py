"""Ask the products what would mend each end that fails by its own fault."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bsfgeom.engine.laying_out import MOST_REMEDIES
from bsfgeom.engine.results import Results, boxes_of
from bsfgeom.engine.workshop import RemedyKey, Workshop
from bsfgeom.products.protocol import Result
from bsfgeom.structure.ends import End
from bsfgeom.structure.members import Structure


def add_remedies(structure: Structure, results: Results, shop: Workshop) -> Results:
    """Return the results with a remedy for each kind of failure. Nodes and neighbours have got theirs already."""
    at_nodes = {end for node in structure.shared_nodes for end in boxes_of(node, results)}
    with_others = {end for group in structure.groups for end in group}
    keys: dict[End, RemedyKey] = {}
    searches: dict[RemedyKey, Callable[[], str]] = {}
    for end in structure.ends:
        failed = results[end].design
        if not failed.at_fault or end in at_nodes or failed.calculation.remedy:
            continue
        key = RemedyKey(end.row.design_key(), failed.reason, end not in with_others, bool(end.site.obstacles))
        if key in searches or len(searches) < MOST_REMEDIES:
            keys[end] = key
            searches[key] = partial(
                shop.product_of(end).remedy, end.row, failed, alone=key.alone, hindered=key.hindered
            )

    known = shop.cache.remedies
    new = {key: search for key, search in searches.items() if key not in known}
    known.update(zip(new, shop.workers.run("Seeking remedies", list(new.values())), strict=True))

    with_remedy: dict[tuple[Result, str], Result] = {}  # ends that shared a result still do
    mended = dict(results)
    for end, key in keys.items():
        result = results[end]
        if (result, known[key]) not in with_remedy:
            with_remedy[result, known[key]] = replace(result, design=result.design.with_remedy(known[key]))
        mended[end] = with_remedy[result, known[key]]
    return mended
