"""Lists of terms, shared covers and partial functions."""

from typing import Any

from bddcalc.formats.native.codec import Codec, expect, within
from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import (
    STRING,
    TERMS,
    TRUTH,
    VALUE,
    VARIABLE,
    list_of,
    named,
)
from bddcalc.kernel.scope import Scope
from bddcalc.values.function import Function
from bddcalc.values.workspace import Workspace


def _term_list(kind: Any, workspace: Workspace, form: str, packed: Any, variables: list[int], *parts: Any) -> Any:
    from bddcalc.solvers.two_level.covers import Terms

    function, fewest = parts
    within(Scope(variables), expect(function, Function).scope)
    fits = len(set(variables)) == len(variables) and all(level < 2 * len(variables) for level in packed.levels())
    if form not in ("primes", "dnf", "cnf", "anf") or not fits:
        raise Invalid("a term list needs a form, and distinct variables for all its literals")
    return kind(form, Terms(packed, variables), function, fewest)


def _shared_cover(kind: Any, workspace: Workspace, form: str, variables: list[int], *parts: Any) -> Any:
    from bddcalc.solvers.two_level.covers import MOST_SHARED_TERMS
    from bddcalc.solvers.two_level.term_list import TermList

    outputs, fewest = parts
    for terms in outputs.values():
        within(expect(terms, TermList).function.scope, Scope(variables))
    fits = all(terms.form == form and terms.count() <= MOST_SHARED_TERMS for terms in outputs.values())
    if form not in ("dnf", "cnf") or not fits or len(set(variables)) < len(variables):
        raise Invalid("a shared cover needs distinct inputs, and term lists of its own form")
    return kind(workspace, form, variables, outputs, fewest)


def _partial_function(kind: Any, workspace: Workspace, on: Any, care: Any) -> Any:
    return kind(expect(on, Function), expect(care, Function))


CODECS = {
    "term list": Codec(
        "bddcalc.solvers.two_level.term_list.TermList",
        [STRING, TERMS, list_of(VARIABLE), VALUE, TRUTH],
        lambda terms: [terms.form, *terms.products, terms.function, terms.fewest],
        _term_list,
    ),
    "shared cover": Codec(
        "bddcalc.solvers.two_level.shared_cover.SharedCover",
        [STRING, list_of(VARIABLE), named(VALUE), TRUTH],
        lambda cover: [cover.form, cover.variables, cover.output.entries, cover.fewest],
        _shared_cover,
    ),
    "partial function": Codec(
        "bddcalc.values.textbook.partial.PartialFunction", [VALUE, VALUE], lambda f: [f.on, f.care], _partial_function
    ),
}
