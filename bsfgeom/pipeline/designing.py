"""Design each distinct connection once."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from bsfgeom import catalog
from bsfgeom.connections.kinds import design, with_cure
from bsfgeom.inputs.specs import BsfSpec, Spec
from bsfgeom.model.detail import Detail
from bsfgeom.pipeline.workers import Workers

MOST_CURES = 20  # the search for sizes that pass takes seconds, so only the first failures get it


def _designed(spec: Spec) -> Detail:
    detail = design(spec)
    _ = detail.fingerprint  # while its geometry is at hand, and on this core
    return detail


def design_all(specs: Sequence[Spec], workers: Workers, *, cure: bool = True) -> list[Detail]:
    keys = [spec.design_key() for spec in specs]
    distinct = dict(zip(keys, specs, strict=True))
    tasks = [partial(_designed, spec) for spec in distinct.values()]
    details = dict(zip(distinct, workers.run("Designing", tasks, least=4), strict=True))
    if failed := [key for key, detail in details.items() if cure and not detail.ok][:MOST_CURES]:
        cures = [partial(with_cure, distinct[key], details[key]) for key in failed]
        details.update(zip(failed, workers.run("Seeking cures", cures), strict=True))
    return [details[key] for key in keys]


def rounded_up(spec: Spec, step: float) -> Spec:
    """To the next multiple of the step, but never past the capacity of a unit that could carry the real load."""
    if not isinstance(spec, BsfSpec):
        return spec
    capacities = [unit.capacity for unit in catalog.units().values() if unit.capacity >= spec.load]
    load = min(step * math.ceil(spec.load / step - 1e-9), *capacities[:1] or [spec.load])
    return spec.model_copy(update={"load": float(max(load, spec.load))})
