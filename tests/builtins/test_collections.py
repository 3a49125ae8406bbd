import itertools
import json

import pytest

import bddcalc
from bddcalc.render.json import json_line


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (
            '[int(" -1_000 "), int("+7"), int("ff", 16), int(true), int(float(5/2)), int(-1/2)]',
            [-1000, 7, 255, 1, 2, 0],
        ),
        ('int("1" + "0" * 9000) == 10**9000', True),
        (
            '[split(" a\\tb\\n"), split(""), split("", ","), split("a--b", separator="--")]',
            [["a", "b"], [], [""], ["a", "b"]],
        ),
        ('[join([]), join(["a", "b"]), join(["a", "b"], ", ")]', ["", "ab", "a, b"]),
        ("join(f={{a}}, g={{b}}) == {{a, b}}", True),
        ('[zip(), zip(1..2), zip(1..3, {"k": 0}, "xy")]', [[], [[1], [2]], [[1, "k", "x"]]]),
        ('enumerate("ab", start=0)', [[0, "a"], [1, "b"]]),
        ('unique([1, "1", true, float(1), [1], [2/2], {1: 2}, {1: 2}])[1..3]', [1, "1", [1]]),
        ("len(unique([{1: 2}, {1: 2}, a + b, b + a, {a}, {a}]))", 3),
        ("[len(combinations(1..100, 99)), combinations(1..2, 3), combinations([], 0)]", [100, [], [[]]]),
        ("len(combinations({{a}, {b}, {c}}, 2))", 3),
        ('[{1: 2, 3: 4} == {3: 4, 1: 2}, {1: 2} != {1: 3}, dict() == {}, "k" in {}]', [True, True, True, False]),
        ("items({1: 2, 3: 4} | {1: 5})", [[1, 5], [3, 4]]),
        ("items({k % 2: k for k in 1..5 if k != 5})", [[1, 3], [0, 4]]),
        ('{1/2: "half"}[float(0.5)]', "half"),
        ("{true ? 1 : 2: 3}[1]", 3),
        ('["value" in maximize(a | b, a), maximize(a | b, a) == dict(maximize(a | b, a))]', [True, True]),
    ],
)
def test_value(calc, text, value):
    assert calc(text) == value


@pytest.mark.parametrize("name", ["combinations", "permutations"])
def test_as_in_python(calc, name):
    for count, k in itertools.product(range(5), range(6)):
        assert calc(f"{name}(1..{count}, {k})") == list(map(list, getattr(itertools, name)(range(1, count + 1), k)))
    assert "too long" in calc.error(f"{name}(1..100000, 50000)")


def test_a_dictionary_shows_as_it_is_typed(calc):
    for text in ["dict()", '{"a": 1, 1/2: [dict()], [1, ["b"]]: {2: a & b}}']:
        assert calc.output(text) == text
    assert json.loads(json_line(calc('{1: "a"}'))) == {
        "kind": "dictionary",
        "entries": [{"key": {"kind": "number", "value": 1}, "value": {"kind": "string", "value": "a"}}],
    }


def test_python_gives_and_gets_its_own_dict():
    given = {(1, 2): [3], 4: {5: 6}}
    assert bddcalc.evaluate("d[1, 2] += [7]; d", d=given) == {(1, 2): [3, 7], 4: {5: 6}}
    assert given[1, 2] == [3] and bddcalc.items({"a": 1}) == [["a", 1]]
