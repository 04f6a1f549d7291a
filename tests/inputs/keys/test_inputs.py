"""Quantities, notation and TOML: what is understood, and what is refused with its remedy."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SMALL, job_of

from bsfgeom import InputError
from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.notation import read_bars
from bsfgeom.inputs.keys.quantities import read_quantity
from bsfgeom.inputs.keys.specs import all_keys
from bsfgeom.inputs.read import read_input

TOML = '[project]\nname = "Havn å"\n[[connection]]\nid = 1.10\nload = 150\nbeam_width = 300\nbeam_height = 500\n'


def problems(source):
    with pytest.raises(InputError) as raised:
        read_input(source)
    return raised.value.problems


@pytest.mark.parametrize(
    ("typed", "measure", "value"),
    [
        ("157 kip", "kN", 698.3708),
        ("21.65 in", "mm", 549.91),
        ('12"', "mm", 304.8),
        ("0,55 m", "mm", 550),
        ("1.050 m", "mm", 1050),
        ("1 050", "kN", 1050),
        ("1\u202f050,5 kN", "kN", 1050.5),
        ("1,050.5", "kN", 1050.5),
        ("1.050,5", "kN", 1050.5),
        ("1'050", "kN", 1050),
        ("700,000.0N", "kN", 700),
        ("123.456", "kN", 123.456),
        ("7e2", "kN", 700),
        ("−50", "mm", -50),
    ],
)
def test_quantities(typed, measure, value):
    assert read_quantity(typed, measure) == pytest.approx(value)


@pytest.mark.parametrize("typed", ["4x25", "4Ø25", "4 ø 25", "4×Ø25", "2x25+2X25"])
def test_bar_notation(typed):
    assert read_bars(typed).diameters == (25,) * 4


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"beam_widht": 300}, "beam_widht: is not a key. Did you mean beam_width?"),
        ({"load": -5}, "load: -5 kN is out of range"),
        ({"load": math.nan}, "not a finite number"),
        ({"load": 10**400}, "not a finite number"),
        ({"load": True}, "not a finite number"),
        ({"load": "150 mm"}, "'mm' is not a unit"),
        ({"load": "1,050"}, "Write 1050 or 1.05"),
        ({"load": "1.050"}, "ambiguous"),
        ({"load": "15 0"}, "not a finite number"),
        ({"beam_width": 0.3}, 'if you mean metres, write "0.3 m"'),
        ({"beam_height": 50_000}, "Give 50 to 5000 mm"),
        ({"quantity": 1.5}, "whole number"),
        ({"concrete": "C35/50"}, "not a strength class"),
        ({"main_bars": "4x23"}, "no Ø23 bar"),
        ({"unit": "BSF200/50"}, "Its successor is BSF700"),
        ({"wall_thickness": 150}, 'set kind to "wall-joint"'),
        ({"kind": "beam-beam"}, "support_width: is missing"),
        ({"p3": "3x16", "p3_radius": "100/200"}, "one for each bar"),
        ({"p3_radius": "100/200"}, "needs the bars too"),
        ({"id": "a\nb"}, "line break"),
    ],
)
def test_bad_values_name_the_key_and_the_remedy(changes, words):
    assert any(words in problem and "connection 1" in problem for problem in problems(job_of(SMALL | changes)))


def test_all_problems_come_at_once_and_a_bad_default_only_once():
    job = job_of(SMALL | {"id": "A", "gap": "x"}, SMALL | {"id": "A"}, {"load": 1}) | {
        "defaults": {"cover": 3},
        "projekt": {},
    }
    told = problems(job)
    assert len(told) == 6
    assert sum("cover" in problem for problem in told) == 1
    assert any("'A' is repeated from input, connection 1" in problem for problem in told)


def test_limits_are_refused():
    assert "limit of 50,000" in problems(job_of(*[SMALL | {"quantity": 10_000}] * 6))[0]
    assert "limit of 50,000" in problems({"connection": [SMALL] * 50_001})[0]
    with pytest.raises(InputError, match="limit of 20 MB"):
        File("big.csv", b" " * 20_000_001)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_toml_in_any_encoding(encoding):
    given = read_input(File("a.toml", TOML.replace("\n", "\r\n").encode(encoding)))
    assert (given.project.name, given.connections[0].id) == ("Havn å", "1.10")
    assert bool(given.warnings) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (TOML + "concrete = C35/45\n", "a.toml, line 8: not valid TOML"),
        (TOML + "gap = 22,5\n", "decimal point"),
        (TOML + "concrete = “B35”\n", "straight quotes"),
        (TOML.replace("150", "1.050"), "ambiguous"),
        (TOML.replace("150", "inf"), "not a finite number"),
        ("load = 5\n", "Put keys under"),
        ("", "holds no connection"),
        ("a = " + "[" * 5000, "not valid TOML"),
    ],
)
def test_broken_toml(data, words):
    assert words in problems(File("a.toml", data.encode()))[0]


def test_a_stray_byte_in_utf_8_is_not_taken_for_a_code_page():
    assert "line 8: a stray byte" in problems(File("a.toml", (TOML + "# æøå ").encode() + b"\xff"))[0]


VALUES = st.one_of(
    st.text("0123456789 .,'+-eExØ/kNmin\"²١", max_size=12),
    st.text(max_size=8),
    st.floats(),
    st.integers(),
    st.lists(st.floats(), max_size=2),
)


@given(st.sampled_from(sorted(all_keys())), VALUES)
@settings(max_examples=1500)
def test_any_value_is_read_or_refused(key, value):
    try:
        (spec,) = read_input(job_of(SMALL | {key: value})).connections
    except InputError as error:
        assert all(problem.startswith("input, connection 1") and len(problem) < 400 for problem in error.problems)
    else:
        assert all(math.isfinite(v) for v in vars(spec).values() if isinstance(v, float))


@given(st.floats(1000, 1e6), st.sampled_from([" ,", ",.", ".,", "\xa0,", "'."]))
def test_grouped_numbers_read_back(value, marks):
    typed = f"{value:,.2f}".translate(str.maketrans(",.", marks))
    assert read_quantity(typed, "kN") == pytest.approx(value, abs=0.006)
