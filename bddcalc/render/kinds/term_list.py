"""Primes and normal forms: a formula that parses back, or its beginning, and what is known about its length."""

from typing import Any

from bddcalc.render.numbers import counted
from bddcalc.render.variables import name_of
from bddcalc.solvers.two_level.term_list import TermList

MOST_LITERALS = 2000  # in a formula that is shown whole
MOST_INLINE_LITERALS = 60
OPENING_LITERALS = 24
MOST_JSON_TERMS = 10_000


def _literal_texts(terms: TermList, term: list[tuple[int, bool]]) -> list[str]:
    return ["~" * (not sign) + name_of(terms.workspace, number) for number, sign in term]


def _formula(terms: TermList, most_literals: int) -> tuple[str, bool]:
    """As many terms as fit (one even if it does not, within reason), and whether that is all of them."""
    is_cnf = terms.form == "cnf"
    inner, outer, empty_term, no_terms = (" | ", " & ", "false", "true") if is_cnf else (" & ", " | ", "true", "false")
    bracketed = is_cnf and terms.count() > 1
    texts: list[str] = []
    for term in terms.literals():
        most_literals -= len(term)
        if most_literals < 0 and (texts or len(term) > MOST_LITERALS):
            return outer.join([*texts, "…"]), False
        text = inner.join(_literal_texts(terms, term)) or empty_term
        texts.append(f"({text})" if bracketed and len(term) > 1 else text)
    return outer.join(texts) or no_terms, True


def _length(terms: TermList) -> str:
    return counted(terms.count(), {"primes": "prime implicant", "dnf": "term", "cnf": "clause"}[terms.form])


def inline(terms: TermList) -> str:
    formula, whole = _formula(terms, MOST_INLINE_LITERALS)
    return formula if whole else f"<{_length(terms)}>"


def show(terms: TermList) -> str:
    formula, whole = _formula(terms, MOST_LITERALS)
    verdict = ", the fewest possible" if terms.fewest else ", irredundant but not proved the fewest"
    heading = formula if whole else _formula(terms, OPENING_LITERALS)[0]
    return f"{heading}\n{_length(terms)}{'' if terms.form == 'primes' else verdict}"


def as_json(terms: TermList) -> dict[str, Any]:
    formula, whole = _formula(terms, MOST_LITERALS)
    listed = terms.count() <= MOST_JSON_TERMS
    return {
        "form": terms.form,
        "formula": formula if whole else None,
        "count": terms.count(),
        "fewest": None if terms.form == "primes" else terms.fewest,
        "terms": [_literal_texts(terms, term) for term in terms.literals()] if listed else None,
    }
