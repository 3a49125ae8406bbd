"""Primes and normal forms: a formula that parses back, or its beginning, and what is known about its length."""

from typing import Any

from bddcalc.render.numbers import counted
from bddcalc.render.variables import name_of
from bddcalc.solvers.two_level.term_list import Term, TermList
from bddcalc.values.workspace import Workspace

MOST_LITERALS = 2000  # in a formula that is shown whole
MOST_INLINE_LITERALS = 60
OPENING_LITERALS = 24
MOST_JSON_TERMS = 10_000
NOUNS = {"primes": "prime implicant", "dnf": "term", "cnf": "clause", "anf": "monomial"}


def literal_texts(workspace: Workspace, term: Term) -> list[str]:
    return ["~" * (not sign) + name_of(workspace, number) for number, sign in term]


def formula_of(terms: TermList, most_literals: int) -> tuple[str, bool]:
    """As many terms as fit (one even if it does not, within reason), and whether that is all of them."""
    is_cnf = terms.form == "cnf"
    inner, outer, empty_term, no_terms = (" | ", " & ", "false", "true") if is_cnf else (" & ", " | ", "true", "false")
    outer = " ^ " if terms.form == "anf" else outer
    bracketed = is_cnf and terms.count() > 1
    texts: list[str] = []
    for term in terms.literals():
        most_literals -= len(term)
        if most_literals < 0 and (texts or len(term) > MOST_LITERALS):
            return outer.join([*texts, "…"]), False
        text = inner.join(literal_texts(terms.workspace, term)) or empty_term
        texts.append(f"({text})" if bracketed and len(term) > 1 else text)
    return outer.join(texts) or no_terms, True


def _length(terms: TermList) -> str:
    return counted(terms.count(), NOUNS[terms.form])


def verdict(fewest: bool) -> str:
    return ", the fewest possible" if fewest else ", irredundant but not proved the fewest"


def inline(terms: TermList) -> str:
    formula, whole = formula_of(terms, MOST_INLINE_LITERALS)
    return formula if whole else f"<{_length(terms)}>"


def show(terms: TermList) -> str:
    formula, whole = formula_of(terms, MOST_LITERALS)
    heading = formula if whole else formula_of(terms, OPENING_LITERALS)[0]
    return f"{heading}\n{_length(terms)}{verdict(terms.fewest) if 'fewest' in terms.fields() else ''}"


def as_json(terms: TermList) -> dict[str, Any]:
    formula, whole = formula_of(terms, MOST_LITERALS)
    listed = terms.count() <= MOST_JSON_TERMS
    return {
        "form": terms.form,
        "formula": formula if whole else None,
        "count": terms.count(),
        "fewest": terms.fewest if "fewest" in terms.fields() else None,
        "terms": [literal_texts(terms.workspace, term) for term in terms.literals()] if listed else None,
    }
