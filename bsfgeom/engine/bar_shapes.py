"""Keep a project's saddles few, and easy to tell apart with a tape."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from itertools import groupby, permutations

from bsfgeom import identity
from bsfgeom.engine.issued import Issued
from bsfgeom.engine.results import Results, layout_of, length_between_ends
from bsfgeom.engine.saddle_options import options
from bsfgeom.engine.workshop import Forms, Task, Workshop
from bsfgeom.model.bars import TELLS_APART
from bsfgeom.model.saddles import SaddleForm
from bsfgeom.products.protocol import Layout, Result
from bsfgeom.structure.ends import End
from bsfgeom.structure.members import Structure

ROOM_TO_GROW = 500.0  # mm between a beam's two ends, without which their tails stay as they are


def share_bar_shapes(
    structure: Structure, results: Results, issued: Issued, shop: Workshop
) -> tuple[Results, dict[str, Forms]]:
    """Return the results with shared forms of saddles, and those forms by the key of their room.

    Layouts with the same room take the same forms. Forms that have been `issued` for a room stay.
    """
    free, tied = _free_and_tied(structure, results)
    room_keys = {result: identity.saddle_key(layout_of(result).saddle_room) for result in free}
    layouts: dict[str, Layout] = {}  # one for each room
    for result, key in room_keys.items():
        if key not in layouts:
            layouts[key] = layout_of(result)

    stored = {key: issued.forms_for(layout.saddle_room) for key, layout in layouts.items()}
    kept = {key: forms for key, forms in stored.items() if forms}
    fixed = frozenset(form for forms in (*tied, *kept.values()) for form in forms)
    open_layouts = {key: layout for key, layout in layouts.items() if key not in kept}
    forms = kept | _merged(_choose_in_turn(open_layouts, fixed, shop), open_layouts, fixed)

    tasks = []
    for result, ends in free.items():
        new = forms[room_keys[result]]
        if new != layout_of(result).saddle_room.forms:
            tasks += [Task([end], (result, new), partial(_reshaped, result, new)) for end in ends]
    return {**results, **shop.run("Detailing", tasks, shop.cache.reshaped)}, forms


def _free_and_tied(structure: Structure, results: Results) -> tuple[dict[Result, list[End]], list[Forms]]:
    """Return the results whose saddles may change, each with its ends; and the forms of those that may not."""
    in_short_beams: set[End] = set()
    for beam in structure.paired_beams:
        between = length_between_ends(beam, results)
        if between is not None and between < ROOM_TO_GROW:
            in_short_beams.update(beam.ends)

    free: dict[Result, list[End]] = defaultdict(list)
    tied = []
    for end in structure.ends:
        result = results[end]
        if not result.layout or not result.ok:
            continue
        if result.layout.meets_other_end or result.layout.saddles_are_given or end in in_short_beams:
            tied.append(result.layout.saddle_room.forms)
        else:
            free[result].append(end)
    return free, tied


def _choose_in_turn(layouts: Mapping[str, Layout], fixed: frozenset[SaddleForm], shop: Workshop) -> dict[str, Forms]:
    """Let each layout choose among the forms before it. Long tails go first, since they can replace shorter ones."""

    def longest_tail_first(key: str) -> tuple[float, Forms, str]:
        forms = layouts[key].saddle_room.forms
        return -max(form.tail for form in forms), forms, key

    cache = shop.cache.chosen_forms
    known = fixed
    chosen = {}
    for done, key in enumerate(sorted(layouts, key=longest_tail_first)):
        shop.workers.tell("Choosing bar shapes", done, len(layouts))
        if (key, known) not in cache:
            cache[key, known] = _choose(layouts[key], known)
        chosen[key] = cache[key, known]
        known = known.union(chosen[key])
    return chosen


def _choose(layout: Layout, known: Collection[SaddleForm]) -> Forms:
    """Try the preferred forms of all its saddles at once. If they do not pass together, try one saddle at a time."""
    own = layout.saddle_room.forms
    preferred: list[SaddleForm] = []
    for form in own:
        its_options = options(form, {*known, *preferred})
        preferred.append(its_options[0] if its_options else form)
    if tuple(preferred) == own or layout.with_saddles(preferred):
        return tuple(preferred)

    chosen = list(own)
    for turn, form in enumerate(own):
        for option in options(form, {*known, *chosen[:turn]}):
            trial = [*chosen[:turn], option, *chosen[turn + 1 :]]
            if trial == chosen or layout.with_saddles(trial):
                chosen = trial
                break
    return tuple(chosen)


def _merged(chosen: dict[str, Forms], layouts: Mapping[str, Layout], fixed: frozenset[SaddleForm]) -> dict[str, Forms]:
    """Where two forms had no room to differ, let all the layouts that have the one take the other, if they can."""
    used = set(fixed).union(*chosen.values())
    for _, kin in groupby(sorted(used), key=lambda form: (form.diameter, form.block, form.flat)):
        for old, new in permutations(kin, 2):
            if old in fixed or old not in used or new not in used or old.unlike(new) >= TELLS_APART:
                continue
            trials = {key: _replaced(forms, old, new) for key, forms in chosen.items() if old in forms}
            if all(layouts[key].with_saddles(forms) for key, forms in trials.items()):
                chosen = chosen | trials
                used.remove(old)
    return chosen


def _replaced(forms: Sequence[SaddleForm], old: SaddleForm, new: SaddleForm) -> Forms:
    return tuple(new if form == old else form for form in forms)


def _reshaped(result: Result, forms: Forms) -> list[Result]:
    """Return the result with these forms. It stays as it is where its own site does not allow them."""
    layout = layout_of(result).with_saddles(forms)
    if layout and layout.design.ok:
        return [Result.of(layout)]
    return [result]
