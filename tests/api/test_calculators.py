import gc
import operator
import threading

import pytest

import bddcalc
from bddcalc import CalcError, Calculator
from bddcalc.builtins import all_builtins

KINDS = """[a, ~a, a & b, word(x) < word(y), a + b, {{a}, {b}}, {a}, scope(a), x, grid(2, 2), grid(2, 2).e, dnf(a | b),
    maximize(a, a), from_bits("1-", [a]), cover([["p"]]), first(cover([["p"]])), dnf([a, b]), symmetric_tours(6, 6)]"""
SIGNS = "and_ or_ xor add sub mul truediv floordiv mod pow eq ne lt le gt ge contains getitem call"


def samples(calculator):
    return calculator.evaluate("vars a, b, x[1..20], y[1..20]\n" + KINDS)


def test_calculators_share_nothing():
    one, two = Calculator(), Calculator()
    a, b = one.variables("a b")
    two.evaluate("vars b, a; k = 2")
    assert (repr(one.order()), repr(two.order()), bddcalc.order()) == ("[a, b]", "[b, a]", [])
    assert one.count(one.exists(a, one.implies(a, b) & a)) == 1 and one.evaluate("k = 1; k") + two.evaluate("k") == 3
    assert two.evaluate("p(1)", p=one.gf(a | b)) == 3
    assert {"count", "variables", "to_sympy"} <= set(dir(one))


def test_a_value_outlives_its_calculator():
    a, b = Calculator().variables("a b")
    gc.collect()
    assert list(a & b) == [{a, b}] and (a | b)({a: 1})


def test_no_operator_mixes_two_calculators():
    ours, theirs = samples(Calculator()), samples(bddcalc)
    for name in SIGNS.split():
        for left in ours if name != "contains" else [each for each in ours if hasattr(each, "__contains__")]:
            for right in theirs:
                try:
                    result = getattr(operator, name)(left, right)
                except (CalcError, TypeError):
                    continue
                pytest.fail(f"{name} of {type(left)} and {type(right)} gave {result!r}")


def test_the_error_names_the_cause():
    theirs = Calculator()
    a, other = bddcalc.variables("a"), theirs.variables("a")
    family = bddcalc.family(a)
    for mix in (
        lambda: a & other,
        lambda: a == other,
        lambda: a + 1 <= other,
        lambda: a({other: 1}),
        lambda: a({other}),
        lambda: {other} in family,
        lambda: family * {frozenset({other})},
        lambda: family.join(theirs.family(other)),
        lambda: bddcalc.all([a, [other]]),
        lambda: bddcalc.count(a, over=[other]),
        lambda: bddcalc.substitute(a, {a: other}),
        lambda: bddcalc.substitute(other, {}),
        lambda: bddcalc.exists(other, a),
        lambda: bddcalc.evaluate("r", r={"k": other}),
    ):
        with pytest.raises(CalcError, match="two calculators"):
            mix()


def test_no_builtin_takes_a_value_of_another_calculator():
    theirs = samples(Calculator())
    for name in all_builtins():
        for value in theirs:
            with pytest.raises(CalcError, match="two calculators"):
                getattr(bddcalc, name)(value)


def test_threads_take_turns():
    counts = []

    def work():
        calculator = Calculator()
        x = calculator.variables("x[1..14]")
        counts.extend(calculator.count(sum(x) == k) for k in range(15))

    threads = [threading.Thread(target=work) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sum(counts) == 4 << 14


def test_names_from_other_libraries_get_a_hint():
    a, b = bddcalc.variables("a b")
    for owner, name, hint in ((a | b, "satisfy_count", "`count`"), (a | b, "support", "bddcalc.support")):
        with pytest.raises(AttributeError, match=hint):
            getattr(owner, name)
    with pytest.raises(AttributeError, match="substitute"):
        Calculator().let({}, a)
