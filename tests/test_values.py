"""Our values behave as frozen dataclasses do, since stored digests and caches rest on that."""

import dataclasses
import pickle

from hypothesis import given
from hypothesis import strategies as st

from bsfgeom.values import cached_property, frozen

FIELDS = st.tuples(st.integers(0, 2), st.sampled_from(["", "a'b"]))


def kind(decorator):
    return decorator(type("Pair", (), {"__annotations__": {"a": int, "b": str}}))


OURS, THEIRS = kind(frozen), kind(dataclasses.dataclass(frozen=True))


@frozen(eq=False)
class Counted:
    calls: list

    @cached_property
    def once(self):
        self.calls.append(1)
        return len(self.calls)


@given(FIELDS, FIELDS)
def test_text_equality_and_hash_are_those_of_a_dataclass(one, other):
    assert repr(OURS(*one)) == repr(THEIRS(*one))
    assert hash(OURS(*one)) == hash(THEIRS(*one))
    assert (OURS(*one) == OURS(*other)) == (one == other)
    assert OURS(*one) != THEIRS(*one)


def test_a_property_is_worked_out_once_and_a_copy_is_another_value():
    value = Counted([])
    assert (value.once, value.once, value.calls) == (1, 1, [1])
    assert value == value != pickle.loads(pickle.dumps(value))
