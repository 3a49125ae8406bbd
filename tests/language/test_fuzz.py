"""Whatever is typed gives a value or a clean error. BDDCALC_FUZZ_ROUNDS=50 tries fifty times as much."""

import os
import random

import pytest

from bddcalc.builtins import all_builtins
from bddcalc.language.coercion import MISFIT
from bddcalc.language.diagnostics import place_of
from bddcalc.language.syntax.lexer import TABLES
from bddcalc.render.json import json_line
from bddcalc.shell.session import FAILURES

SEEDS = range(int(os.environ.get("BDDCALC_FUZZ_ROUNDS", "1")))
SETUP = """
    f = a & ~b | c; F = {{a}, {b, c}, {}}; q = 2*a - b; xs = [x[1], x[2], x[3]]; G = grid(2, 2); p = gf(f)
    r = maximize(f, q); P = cover([["i"], ["i", "j"], ["j"]]); L = latin(["1.", ".."]); def d(u) = u
"""
OPERANDS = [
    *("0", "1", "2", "3", "-1", "1/2", "10**30", "-10**30", "float(1/3)", "true", "false", '""', '"a"', '"01"'),
    *("a", "~b", "f", "a & ~a", "F", "{}", "{{}}", "{a, c}", "q", "a * b", "x", "xs", "G", "G.e", "p", "r", "P", "L"),
    *("[]", "[[]]", "[a]", "[a, a]", "[1, 2]", "[1/2, -1, 0]", '["a", "b"]', "[f, F]", "[[1, 2], [2, 3]]", "[[a], 1]"),
    *("primes(f)", "paths(G, 1, 4)", "first(L)", "digraph([[1, 2]])", "dict()", '{1: [2], "a": f, [1, 2]: F}'),
]
BINARY = [text for text, terminal in TABLES.spellings.items() if terminal in ("TIMES", "COMPARE", "MINUS")]
BINARY += ["+", "**", "&", "|", "^", "and", "or", "->", "<->", "in", "not in", ".."]
FORMS = [
    *(
        "~{}",
        "-{}",
        "+{}",
        "not {}",
        "{}↑",
        "{}♯",
        "{}[{}]",
        "{}[{}, {}]",
        "{}({})",
        "{}.value",
        "{} ? {} : {}",
        "d({})",
        "{{{}: {}}}[{}]",
        "{{k: {} for k in {}}}",
        "{}.lo",
    ),
    *(
        "{}[{} := {}]",
        "exists {}: {}",
        "forall {}: {} & {}",
        "exists {}: {} and {}",
        "{{{}, {}}}",
        "[{}, {}]",
        'f"{{{}}}"',
    ),
    *(
        "[i for i in {} if {}]",
        "{{j for i, j in {}}}",
        "{}..{} by {}",
        "{} + {} - {}",
        "{} & {} & {}",
        "{} == {} or {}",
    ),
]
STATEMENTS = ["{}"] * 6 + ["assert {}", "assert {} == {}", "assert {} <= {}", "assert {} in {}, {}", "if {} then end"]
STATEMENTS += [
    "t = {}; t += {}",
    "t = {}; t &= {}",
    "for t in {} do t *= {} end",
    "vars y[{}]",
    "set seed = {}",
    "include {}",
]


@pytest.fixture
def attempt(calc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    calc(SETUP + 'set memory = "1G"')
    calc.session.time_limit = 1

    def run(text):
        try:
            calc.output(text)
            json_line(calc.workspace.names.get("_", 0))
        except FAILURES as error:
            assert place_of(error) is not None, text
            assert calc.session.report(error) in (1, 3), text
        except Exception as error:
            raise AssertionError(f"{text!r} raised {error!r}") from error

    yield run
    assert calc("count(f) == 5 and count(F) == 3") is True


def fill(rng, form, depth):
    return form.format(*(random_expression(rng, depth) for _ in range(3)))


def random_expression(rng, depth):
    if depth == 0 or rng.random() < 0.3:
        operand = rng.choice(OPERANDS)
        return operand if operand.isalnum() else f"({operand})"
    form = rng.choice(FORMS) if rng.random() < 0.5 else f"{{}} {rng.choice(BINARY)} {{}}"
    text = fill(rng, form, depth - 1)
    return f"({text})" if rng.random() < 0.8 else text


@pytest.mark.parametrize("seed", SEEDS)
def test_token_soup(attempt, seed):
    rng = random.Random(seed)
    words = [
        *TABLES.spellings,
        *['"', "'", "`", 'f"', "\\", "#", "\0", "é", "END", "If", "\t", "\ud800"],
        *["n", "b", "2", " "] * 12,
    ]
    for _ in range(1500):
        attempt(rng.choice(["", " "]).join(rng.choices(words, k=rng.randint(1, 8))))


@pytest.mark.parametrize("seed", SEEDS)
def test_operators_on_every_kind_of_value(attempt, seed):
    rng = random.Random(seed)
    for _ in range(1500):
        text = fill(rng, rng.choice(STATEMENTS), rng.randint(0, 2))
        if rng.random() < 0.1:
            cut = rng.randrange(len(text))
            text = text[:cut] + text[cut + 1 :]
        attempt(text)


@pytest.mark.parametrize("seed", SEEDS)
def test_built_ins_on_every_kind_of_value(calc, attempt, seed):
    rng = random.Random(seed)
    values = {operand: calc(operand) for operand in OPERANDS}

    def fits(parameter, value):
        try:
            return parameter.expected.convert(calc.workspace, value) is not MISFIT
        except FAILURES:
            return False

    def argument(parameter):
        """Mostly one that passes the registry's check, so as to reach the built-in's own."""
        fitting = [text for text, value in values.items() if fits(parameter, value)]
        return rng.choice(fitting if fitting and rng.random() < 0.9 else OPERANDS)

    for name, builtin in sorted(all_builtins().items()):
        shape = builtin.shape
        for _ in range(8):
            given = shape.positional[: rng.choice([None, None, None, -1])] + [shape.star] * rng.randint(0, 3)
            named = [each for each in shape.named.values() if each not in given and rng.random() < 0.4]
            arguments = [argument(each) for each in given if each] + [f"{each.name}={argument(each)}" for each in named]
            attempt(f"{name}({', '.join(arguments)})")


@pytest.mark.parametrize("seed", SEEDS)
def test_changing_any_item_of_any_value(seed, calc):
    chance = random.Random(seed)
    calc(SETUP)
    forms = ["v[{}] = {}", "v[{}] += {}", "v[{}, {}] = {}", "v[{}][{}] &= {}", "del v[{}]"]
    for _ in range(1500):
        start, *operands = chance.choices(OPERANDS, [1] * (len(OPERANDS) - 2) + [30, 30], k=1) + chance.choices(
            OPERANDS, k=3
        )
        try:
            calc(f"v = {start}; w = v; {chance.choice(forms).format(*operands)}")
        except FAILURES as error:
            assert place_of(error) is not None
        assert calc(f"str(w) == str({start})")
