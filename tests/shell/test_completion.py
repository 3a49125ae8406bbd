import pytest

from bddcalc.language.syntax.lexer import STRAY, scan
from bddcalc.shell.prompt.colors import colored_pieces
from bddcalc.shell.prompt.completion import choices, enclosing_builtin
from bddcalc.shell.prompt.symbols import SYMBOLS, with_symbols


@pytest.fixture
def complete(calc, tmp_path):
    calc('vars apple, state[["ME", "MA", "NY"]]; best = maximize(apple, apple); def twice(n) = 2 * n')
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "one.cnf").touch()
    (tmp_path / ".hidden").touch()
    calc.workspace.directory = str(tmp_path)
    return lambda typed: [typed[: len(typed) - each.replaces] + each.text for each in choices(calc.workspace, typed)]


@pytest.mark.parametrize(
    ("typed", "completed"),
    [
        ("1 + reliability_", ["1 + reliability_slope("]),
        ("~app", ["~apple"]),
        ("twi", ["twice"]),
        ("whi", ["while"]),
        ("best.", ["best.value", "best.solution"]),
        ("1..app", ["1..apple"]),
        ("nothing.", []),
        ("sample(apple, see", ["sample(apple, seed="]),
        ("set eng", ["set engine = "]),
        ('state["M', ['state["ME', 'state["MA']),
        ('load("', ['load("data/']),
        ('load("data/o', ['load("data/one.cnf']),
        ('load("missing/o', []),
        ("a \\and", ["a ∧"]),
        ("a \\in", ["a ∈"]),
        ("\\nonsu", ["↗", "↘"]),
        ("?opera", ["?operators"]),
        ("help(varian", ["help(variance"]),
        ("demo qu", ["demo quantifiers"]),
        ("# app", []),
    ],
)
def test_choices(complete, typed, completed):
    assert complete(typed) == completed


def test_a_builtin_is_offered_with_its_signature(calc):
    assert [(each.label, each.note) for each in choices(calc.workspace, "coun")] == [("count", "count(f, over=)")]


def test_the_enclosing_call_is_found_through_brackets():
    assert enclosing_builtin('size(any(x), (a | ")" | mine(').name == "size"
    assert enclosing_builtin("count(f) + ") is None


def test_every_symbol_is_in_the_language():
    assert [symbol for symbol in SYMBOLS.values() if next(scan(symbol))[0] == STRAY] == []


def test_symbol_names_are_converted_outside_strings():
    assert with_symbols(r'\not a \or b \what "\to" # \and') == r'¬ a ∨ b \what "\to" # \and'


@pytest.mark.parametrize("text", ["count( a ∧ 1.5 ) # why  ", 'f"a{b}c', 'f"', '"open \\', "  $ `x", ""])
def test_highlighting_keeps_the_text(text):
    assert "".join(piece for _, piece in colored_pieces(text)) == text
