import random

import pytest
from tables import random_table

from bddcalc.render.formula import formula_of


@pytest.mark.parametrize(
    "formula",
    [
        "true",
        "~a",
        "(a | b) & (c | d)",
        "a & b | a & c | b & c",
        "a & c | b & d | e & ~f",
        "a ^ b ^ c",
        "a <-> b",
        "(a <-> c) & (b <-> d)",
        "~(a ^ b ^ c) & d",
        "(a & b) ^ c",
        "a ? b : c",
        "a ? (b ? c : d) : (b ? e : f)",
        "(~a | ~b) & (~b | ~c) & (~c | ~d) & (~d | ~e)",
        "(~a | b) & (~b | c) & (~c | d)",
        "exactly(1, [a, b, c])",
        "atleast(2, [a, b, c, d, e])",
        "atmost(1, x[1..20])",
        "symmetric([1, 4], x[3..8])",
        "exactly(2, q[2, 1..4])",
        " & ".join(f"x[{index}]" for index in range(1, 21)),
    ],
)
def test_a_natural_formula_comes_back_as_typed(calc, formula):
    calc("vars a, b, c, d, e, f, x[1..20], q[1..4, 1..4]")
    assert calc.output(formula).split("\n")[0] == formula


def test_every_function_of_three_variables_parses_back(calc):
    calc("vars a, b, c")
    for table in range(256):
        formula = formula_of(calc(f'f = from_bits("{table:08b}", [a, b, c]); f'))
        assert calc(f"({formula}) == f") is True, formula


@pytest.mark.parametrize("count", [4, 5, 6])
def test_random_tables_parse_back_in_any_order(any_calc, count):
    rng = random.Random(count)
    any_calc(f"vars x[1..{count}]")
    for _ in range(15):
        any_calc(f'f = from_bits("{random_table(rng, count):0{1 << count}b}", x)')
        before = formula_of(any_calc("f"))
        any_calc(f"reorder(x[{rng.sample(range(1, count + 1), count)}])")
        assert formula_of(any_calc("f")) == before
        assert before is not None or count == 6
        assert before is None or any_calc(f"({before}) == f") is True, before


def random_formula(rng, leaves):
    if len(leaves) == 1:
        return rng.choice(["", "~"]) + leaves[0]
    cut = rng.randrange(1, len(leaves))
    operator = rng.choice(["&", "|", "^", "->", "<->"])
    return f"({random_formula(rng, leaves[:cut])} {operator} {random_formula(rng, leaves[cut:])})"


@pytest.mark.parametrize("is_read_once", [True, False])
def test_random_formulas_parse_back_and_read_once_ones_stay_so(calc, is_read_once):
    rng = random.Random(7)
    calc("vars x[1..12]")
    names = [f"x[{index}]" for index in range(1, 13)]
    for _ in range(100):
        leaves = (rng.sample if is_read_once else rng.choices)(names, k=rng.randrange(2, 11))
        formula = formula_of(calc(f"f = {random_formula(rng, leaves)}; f"))
        assert formula is not None or not is_read_once
        assert formula is None or calc(f"({formula}) == f") is True, formula
        assert not is_read_once or formula.count("x") == len(leaves)


def test_awkward_names_parse_back(calc):
    calc(r'vars `end`, `a b`, `<b>"x"</b>`, s[["M\"E"]], z[-1..1], y[[3, 1, 2]], w[1..4 by 3]')
    for typed in [r'`end` & `a b` | `<b>"x"</b>` ^ s["M\"E"]', "sum(z) == 1", "sum(y) == 1", "sum(w) + z[0] == 1"]:
        assert calc(f"({formula_of(calc(typed))}) == ({typed})") is True
