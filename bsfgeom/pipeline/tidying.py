"""Keep a project's saddles few and easy to tell apart: take a form that it has, or one that is clearly another."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from itertools import groupby, permutations

from bsfgeom.connections.bsf import Laid
from bsfgeom.connections.forms import forms_of, with_forms
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.routing.forms import SaddleForm
from bsfgeom.model.bars import TELLS_APART
from bsfgeom.pipeline.designing import Design, Designed, finished
from bsfgeom.pipeline.ledger import digest

LONGER, SHORTER = 150.0, 50.0  # that a tail may become, to be one that the project has
UNFORCED = 50.0  # longer, where it could stay as it is
ASIDE = 20.0  # that it may move for that
ROOM_TO_GROW = 500.0  # between a beam's two ends
MOST_TRIED = 6  # forms for one bar
Forms = tuple[SaddleForm, ...]


def _origin(laid: Laid) -> str:
    """Equal for layouts whose saddles have the same room. Output folders store it."""
    assert isinstance(laid.beam, BeamLayout)
    facts = (
        forms_of(laid),
        laid.beam.cage.width,
        laid.beam.cage.height,
        laid.beam.chosen,
        laid.loaded.design.unit.name,
    )
    return digest(facts)


def _options(form: SaddleForm, known: Collection[SaddleForm]) -> list[SaddleForm]:
    """The preferred first. It ends with the form itself, if that can stay."""

    known = [other for other in known if other.diameter == form.diameter]

    def clear(option: SaddleForm) -> bool:
        return option in known or all(option.unlike(other) >= TELLS_APART for other in known)

    def effort(other: SaddleForm) -> tuple[float, ...]:
        moved = abs(other.height - form.height) + abs(other.width - form.width) + abs(other.radius - form.radius)
        return moved, other.tail < form.tail, abs(other.tail - form.tail) + abs(other.back - form.back), *other

    if form in known:
        return [form]
    near = (f for f in known if f.kin(form) and max(abs(f.height - form.height), abs(f.width - form.width)) <= ASIDE)
    had = sorted(
        (f for f in near if -SHORTER <= f.tail - form.tail <= LONGER and -SHORTER <= f.back - form.back <= LONGER),
        key=effort,
    )
    if clear(form):
        cheap = (f for f in had[:1] if f.radius == form.radius and f.tail - form.tail <= UNFORCED)
        return [*cheap, form]
    step = 50 if form.tail > 1000 else 25
    longer = [form._replace(back=form.back + 25 * k) for k in (1, 2, 3) if form.back]
    longer += [form._replace(tail=form.tail + step * k) for k in (1, -1, 2, 3, -2)]
    aside = [form._replace(width=form.width + by) for by in (20, 30, -20, 40)] + [
        form._replace(height=form.height - by) for by in (20, 25, 40)
    ]
    return [*had[:2], *list(filter(clear, longer))[:3], *had[2:4], *list(filter(clear, aside))[:MOST_TRIED]]


def _settled(laid: Laid, known: Collection[SaddleForm]) -> Forms:
    own, chosen = forms_of(laid), list[SaddleForm]()
    for form in own:
        chosen.append(next(iter(_options(form, {*known, *chosen})), form))
    if tuple(chosen) == own or with_forms(laid, chosen):
        return tuple(chosen)
    chosen = list(own)
    for k, form in enumerate(own):
        trials = ([*chosen[:k], option, *chosen[k + 1 :]] for option in _options(form, {*known, *chosen[:k]}))
        chosen = next((trial for trial in trials if trial == chosen or with_forms(laid, trial)), chosen)
    return tuple(chosen)


def _yielding(forms: dict[str, Forms], laid: Mapping[str, Laid], fixed: Collection[SaddleForm]) -> dict[str, Forms]:
    """Where a later form had no room to differ from an earlier one, all that have the one may yet take the other."""
    used = set(fixed).union(*forms.values())
    for _, kin in groupby(sorted(used), lambda form: form[:3]):
        for old, new in permutations(kin, 2):
            if old.unlike(new) < TELLS_APART and old not in fixed and {old, new} <= used:
                trials = {o: tuple(new if f == old else f for f in some) for o, some in forms.items() if old in some}
                if all(with_forms(laid[origin], trial) for origin, trial in trials.items()):
                    forms = forms | trials
                    used.remove(old)
    return forms


def _applied(row: Designed, forms: Forms) -> list[Designed]:
    changed = with_forms(row.laid, forms) if row.laid else None
    return [finished(changed) if changed and changed.detail.ok else row]


def tidy(design: Design, issued: Mapping[str, Sequence[Sequence[float]]]) -> dict[str, Forms]:
    """The forms that were `issued` stay. Gives those of each layout, by its origin."""
    spare, rows, known = design.spare_lengths(), dict[Designed, list[int]](), set[SaddleForm]()
    for i, row in sorted(design.rows.items()):
        if row.laid and row.detail.ok:
            spec = row.laid.loaded.design.spec
            if row.laid.meets or spare.get(i, math.inf) < ROOM_TO_GROW or spec.p3_radius:
                known.update(forms_of(row.laid))
            else:
                rows.setdefault(row, []).append(i)
    alike: dict[str, list[Designed]] = {}
    for row, (first, *_) in rows.items():
        alike.setdefault(_origin(design.laid(first)), []).append(row)
    forms = {origin: tuple(SaddleForm._make(form) for form in issued[origin]) for origin in alike if origin in issued}
    known.update(*forms.values())
    laid = {origin: design.laid(rows[some[0]][0]) for origin, some in alike.items() if origin not in forms}
    fixed = frozenset(known)
    # The longest tails go first, since a shorter one can take their place.
    for done, origin in enumerate(
        sorted(laid, key=lambda origin: (-max(f.tail for f in forms_of(laid[origin])), origin))
    ):
        design.workers.tell("Choosing bar shapes", done, len(laid))
        if (key := (origin, frozenset(known))) not in design.memory.forms:
            design.memory.forms[key] = _settled(laid[origin], known)
        forms[origin] = design.memory.forms[key]
        known.update(forms[origin])
    forms |= _yielding({origin: forms[origin] for origin in laid}, laid, fixed)
    changing = ((row, forms[origin]) for origin, some in alike.items() for row in some)
    design.run(
        "Detailing",
        (
            ([i], (row, new), partial(_applied, row, new))
            for row, new in changing
            if new != forms_of(design.laid(rows[row][0]))
            for i in rows[row]
        ),
    )
    return forms
