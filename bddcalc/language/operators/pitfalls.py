"""Forms that look right and mean something else, and so are errors."""

from __future__ import annotations

from typing import NamedTuple

from bddcalc.language.diagnostics import Place, abridge, error_at
from bddcalc.language.syntax.tree import Node
from bddcalc.values.errors import CalcError

TIGHT_KINDS = ("and", "or", "xor")

_PLAIN_SPELLINGS = {"≠": "!=", "≤": "<=", "≥": ">=", "⊆": "<=", "⊇": ">=", "⊂": "<", "⊃": ">", "∈": "in", "∉": "not in"}
_QUESTIONS = {"==": "two functions are the same", "!=": "two functions differ"}
_AS_FUNCTIONS = {"==": "{} <-> {}", "!=": "{} xor {}", "<=": "{} -> {}", ">=": "{1} -> {0}"}
_AS_FUNCTIONS |= {"<": "not {} and {}", ">": "{} and not {}"}


class Verdict(NamedTuple):
    """The truth of an unbracketed comparison of functions, on its way to a logical operator."""

    truth: bool
    comparison: Node


def _between(node: Node, start: int, end: int) -> str:
    return abridge(node.script.text[start:end].strip(), 40)


def _operator_place(comparison: Node) -> Place:
    return Place(comparison.script, comparison.tokens[0][2], comparison.token_place(-1).end)


def _plain_symbol(comparison: Node) -> str:
    symbol = " ".join(token[1].lower() for token in comparison.tokens)
    return _PLAIN_SPELLINGS.get(symbol, symbol)


def comparison_symbol(comparison: Node) -> str:
    """The operator in its plain spelling. A chain of them is refused."""
    if len(comparison.children) == 2:
        return _plain_symbol(comparison)
    first, middle, last = comparison.children[:3]
    if middle.kind in TIGHT_KINDS:
        hint = f"`{middle.tokens[0][1]}` binds tighter than a comparison: put each comparison in brackets"
    else:
        hint = f"write {_between(first, first.start, middle.end)} and {_between(first, middle.start, last.end)}"
    second = next(index for index, token in enumerate(comparison.tokens) if token[2] >= middle.end)
    raise error_at(comparison.token_place(second), "comparisons cannot be chained", hint)


def quantity_against_formula(comparison: Node, formula: Node) -> CalcError:
    """As in `sum(x) == 1 & f`, where `formula` is `1 & f`."""
    left, right = comparison.children
    while True:
        inner = formula.children[-1] if formula.end == left.end else formula.children[0]
        if inner.kind not in TIGHT_KINDS:
            break
        formula = inner
    start, end = (inner.start, right.end) if formula.end == left.end else (left.start, inner.end)
    parts = _between(left, left.start, start), f"({_between(left, start, end)})", _between(left, end, right.end)
    place, connective = _operator_place(comparison), formula.tokens[0][1]
    message = (
        f"`{connective}` binds tighter than `{place.text}`, so a quantity is compared with the whole `{connective}`"
    )
    return error_at(place, message, "write " + " ".join(filter(None, parts)))


def verdict_in_formula(chain: Node, comparison: Node) -> CalcError:
    """As in `a -> b == c`, where `chain` is the whole."""
    place, symbol = _operator_place(comparison), _plain_symbol(comparison)
    question = _QUESTIONS.get(symbol, "one function implies another")
    message = f"`{place.text}` asks whether {question}, and binds tighter than `{chain.tokens[0][1]}`"
    sides = [abridge(side.text, 40) for side in comparison.children]
    if symbol in _QUESTIONS and not any(side.kind in ("number", "truth") for side in comparison.children):
        whole = _between(chain, chain.start, place.start), _between(chain, place.end, chain.end)
        left, right = (text if text.isidentifier() else f"({text})" for text in whole)
        return error_at(
            place, message, f"write {left} {place.text} {right}, or use `{'<->' if symbol == '==' else 'xor'}`"
        )
    function = _AS_FUNCTIONS[symbol].format(*sides)
    return error_at(
        place, message, f"write ({function}) for a function, or ({abridge(comparison.text)}) for the verdict"
    )
