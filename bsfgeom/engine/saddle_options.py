"""The other forms that one saddle could take: one that the project has already, or one that is clearly another."""

from __future__ import annotations

from collections.abc import Collection

from bsfgeom.model.bars import TELLS_APART
from bsfgeom.model.saddles import SaddleForm

LONGER = 150.0  # mm that a tail may grow, to become one that the project has
SHORTER = 50.0  # mm that it may shrink for that
UNFORCED = 50.0  # mm that it may grow, where it could stay as it is
ASIDE = 20.0  # mm that it may move for that
MOST_MOVED = 6  # forms with another width or height that are tried
LONG_TAIL = 1000  # mm, from which a tail changes in larger steps


def options(form: SaddleForm, known: Collection[SaddleForm]) -> list[SaddleForm]:
    """Return the forms to try in place of this one, the preferred first. The form itself is last, if it can stay."""
    rivals = [other for other in known if other.diameter == form.diameter]
    if form in rivals:
        return [form]

    def is_distinct(option: SaddleForm) -> bool:
        return option in rivals or all(option.unlike(other) >= TELLS_APART for other in rivals)

    existing = sorted((other for other in rivals if _could_replace(other, form)), key=lambda each: _effort(form, each))
    if is_distinct(form):
        nearest = existing[0] if existing else None
        if nearest and nearest.radius == form.radius and nearest.tail - form.tail <= UNFORCED:
            return [nearest, form]
        return [form]
    other_tails = [option for option in _other_tails(form) if is_distinct(option)]
    moved = [option for option in _moved(form) if is_distinct(option)]
    return [*existing[:2], *other_tails[:3], *existing[2:4], *moved[:MOST_MOVED]]


def _could_replace(other: SaddleForm, form: SaddleForm) -> bool:
    return (
        other.kin(form)
        and abs(other.height - form.height) <= ASIDE
        and abs(other.width - form.width) <= ASIDE
        and -SHORTER <= other.tail - form.tail <= LONGER
        and -SHORTER <= other.back - form.back <= LONGER
    )


def _effort(form: SaddleForm, other: SaddleForm) -> tuple[float, bool, float, SaddleForm]:
    """Return what sorts first for the easiest change: one that moves least, and then one with a longer tail."""
    moved = abs(other.height - form.height) + abs(other.width - form.width) + abs(other.radius - form.radius)
    is_shorter = other.tail < form.tail
    lengthened = abs(other.tail - form.tail) + abs(other.back - form.back)
    return moved, is_shorter, lengthened, other


def _other_tails(form: SaddleForm) -> list[SaddleForm]:
    step = 50 if form.tail > LONG_TAIL else 25
    tails = [form._replace(tail=form.tail + step * steps) for steps in (1, -1, 2, 3, -2)]
    if not form.back:
        return tails
    return [form._replace(back=form.back + longer) for longer in (25, 50, 75)] + tails


def _moved(form: SaddleForm) -> list[SaddleForm]:
    other_widths = [form._replace(width=form.width + wider) for wider in (20, 30, -20, 40)]
    return other_widths + [form._replace(height=form.height - lower) for lower in (20, 25, 40)]
