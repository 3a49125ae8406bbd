import itertools
import random
from fractions import Fraction

import pytest

NAMES = "abcd"
BINARY = {
    "&": lambda p, q: p and q,
    "|": lambda p, q: p or q,
    "^": lambda p, q: p != q,
    "and": lambda p, q: p and q,
    "OR": lambda p, q: p or q,
    "xor": lambda p, q: p != q,
    "∧": lambda p, q: p and q,
    "||": lambda p, q: p or q,
    "->": lambda p, q: q or not p,
    "↔": lambda p, q: p == q,
}


def random_formula(rng, depth):
    """Its text, its value as a function of a dict, and its scope."""
    choice = rng.random()
    if depth == 0 or choice < 0.1:
        name = rng.choice([*NAMES, *NAMES, "true", "0"])
        return name, lambda point: point.get(name, name == "true"), set(name) & set(NAMES) if len(name) == 1 else set()
    (f_text, f, f_scope), (g_text, g, g_scope) = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    name = rng.choice(NAMES)
    if choice < 0.2:
        return f"({rng.choice(['~', '!', 'not ', '¬'])}{f_text})", lambda point: not f(point), f_scope
    if choice < 0.35:
        word, fold = rng.choice([("exists", any), ("forall", all)])
        text = f"({word} {name}: {f_text} & {g_text})"
        return (
            text,
            lambda point: fold(f(p := point | {name: v}) and g(p) for v in (False, True)),
            (f_scope | g_scope) - {name},
        )
    if choice < 0.45:
        text = f"({f_text} & ({name} | ~{name}))[{name} := {g_text}]"
        return text, lambda point: f(point | {name: g(point)}), (f_scope - {name}) | g_scope
    if choice < 0.55:
        return (
            f"({name} ? {f_text} : {g_text})",
            lambda point: (f if point[name] else g)(point),
            f_scope | g_scope | {name},
        )
    symbol = rng.choice(list(BINARY))
    apply = BINARY[symbol]
    if choice < 0.8:
        return f"({f_text} {symbol} {g_text})", lambda point: apply(f(point), g(point)), f_scope | g_scope
    text, scope = f"({f_text} {symbol} {name} {symbol} {g_text})", f_scope | g_scope | {name}
    if symbol == "->":
        return text, lambda point: apply(f(point), apply(point[name], g(point))), scope
    return text, lambda point: apply(apply(f(point), point[name]), g(point)), scope


def test_formulas_agree_with_truth_tables(any_calc):
    rng = random.Random(3)
    any_calc("vars a, b, c, d; everything = (a | b | c | d) | true")
    points = [dict(zip(NAMES, values, strict=True)) for values in itertools.product((False, True), repeat=4)]
    for turn in range(150):
        if turn == 75:
            any_calc("reorder([c, a, d, b])")
        text, value, scope = random_formula(rng, 3)
        assert any_calc(f"bits({text} & everything)") == "".join(str(int(value(point))) for point in points), text
        assert any_calc(f"len(scope({text}))") == len(scope), text


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1/3 + 1/6", Fraction(1, 2)),
        ("1/3 + 2/3", 1),
        ("-7 // 2", -4),
        ("-7 % 3", 2),
        ("7/2 // 1", 3),
        ("-2**2", -4),
        ("2**-2", Fraction(1, 4)),
        ("(2/3)**-2", Fraction(9, 4)),
        ("0**0", 1),
        ("(-1)**(10**30 + 1)", -1),
        ("10 - 3 - 2 + 1", 6),
        ("12 / 2 / 3 * 5", 10),
        ("2**62 * 2**62", 2**124),
        ("true + true", 2),
        ("1 & 1 & 0", False),
        ("1 ^ 1 ^ 1", True),
        ("~0", True),
        ("false -> false -> false", True),
        ("false <-> false <-> false", False),
        ("float(1/2) + 1/4", 0.75),
        ("float(0.1) == 1/10", True),
        ("1..0", []),
        ("5..1 by -2", [5, 3, 1]),
        ("[1] + [2] + (3..4)", [1, 2, 3, 4]),
        ("[0] * 3", [0, 0, 0]),
        ('2 * "ab" + "c"', "ababc"),
        ("[4, 5, 6][[3, 1]]", [6, 4]),
        ("[4, 5, 6][3..1 by -1]", [6, 5, 4]),
        ("[4, 5, 6][1..0]", []),
        ("[4, 5, 6][2..2]", [5]),
        ("[[1, 2], [3, 4]][2, 1]", 3),
        ("[[1, 2], [3, 4]][1..2, 2]", [2, 4]),
        ("[[1, 2], [3, 4]][[2]]", [[3, 4]]),
        ('"hello"[2..4]', "ell"),
        ("{a, b}[2] == b", True),
        ('[c for c in "ab"]', ["a", "b"]),
        ("[[i, j] for i in 1..3 if i != 2 for j in i..3 if j > 1]", [[1, 2], [1, 3], [3, 3]]),
        ("[u * v for u, v in [[1, 2], [3, 4]]]", [2, 12]),
        ("3 in 1..10**30", True),
        ("1/2 in 0..1", False),
        ("[1] in [[2], [1]]", True),
        ('"el" in "hello"', True),
        ("2 not in [1, 3]", True),
        ('1 == "1"', False),
        ('"ME" < "NH"', True),
        ("[1, [a & b]] == [true, [b & a]]", True),
        ("[a + b] == [b + a]", True),
        ("[a + b] == [a - b]", False),
        ("a & b < a", True),
        ("a ≥ a | b", False),
        ("a in {a, b}", True),
        ("{a} | {b} == {b, a}", True),
        ("{a, b} - {b} < {a, c}", True),
        ("{v for v in [a, b]} == {[a, b]}", True),
        ("{{v} for v in [a, b]} == {{a}, {b}}", True),
        ("{a} in {{a}, {b}}", True),
        ("{a} in {}", False),
        ("∅ ∪ ε == {{}}", True),
        ("~{} == ε", True),
        ("{} * {{a}} == {}", True),
        ("{{a}, {a, b}}↑ == {{a, b}} and {{a}, {a, b}}↓ == {{a}} and {{a, b}}♯ == {{a}, {b}}", True),
        ("{{a, b}} ⊓ {{b, c}} == {{b}} and {{a, b}} ⊞ {{b, c}} == {{a, c}} and {{a}} ⊔ {{b}} ∖ ε == {{a, b}}", True),
        ("{{a}, {c}} ↗ {{a, b}} == {{c}} and {{a, b}, {c}} ↘ {{a}} == {{c}}", True),
        ("a & b & {{a}, {a, b}} & {{a, b}, {c}} == {{a, b}}", True),
        ("count(a + b + c in [0, 2])", 4),
        ("count(a + b + c not in 1..3)", 1),
        ("count(a - b - c + 1 == 0)", 3),
        ("count((a ? 3 : b) == 3)", 2),
        ("count(true or a)", 2),
        ("count((true or a) and b ? c : d)", 8),
        ("count(a | ~a ? b : 1/0)", 1),
        ("(a & ~b)[[a, b] := [b, a]] == b & ~a", True),
        ("(a | b)[[a, b] := 0] == false", True),
        ("(a == a) -> b == b", True),
        ("(a == b) | c == c", True),
    ],
)
def test_values(calc, text, value):
    found = calc(text)
    assert found == value
    assert type(found) is type(value)


def test_a_condition_skips_what_cannot_change_it(calc):
    assert calc("xs = [3, 0]; [i for i in 1..4 if i <= len(xs) and xs[i] > 0 or i == 4]") == [1, 4]
    assert calc("len(xs) < 3 or xs[3] == 0 ? 1 : 2") == 1


def test_exists_over_a_conjunction_is_one_relational_product(calc, monkeypatch):
    from bddcalc.values import logic

    calls, and_exists = [], logic.and_exists
    monkeypatch.setattr(logic, "and_exists", lambda *operands: calls.append(operands) or and_exists(*operands))
    assert calc("(exists a: (a -> b) & (a | c)) == b | c") is True
    assert len(calls) == 1


@pytest.mark.parametrize(
    "text",
    [
        "a -> b == c",
        "a == b -> c",
        "a == 1 and b",
        "a and not b == c",
        "a == b and b == c or c",
        "a <= b <-> c",
        "exists a: a == b and c",
        "a + b == 1 & c",
        "a + b == 2 | c",
        "c & a + b == 1",
        "c & 1 == a + b",
        "a + b >= 1 & c | a",
    ],
)
def test_forms_that_look_right_are_refused(calc, text):
    assert "binds tighter than" in calc.error(text)


def test_a_quantity_keeps_its_scope_in_an_empty_list(calc):
    assert calc("[count(a + b not in []), count(a + b not in 1..0), count(a + b in [])]") == [4, 4, 0]
