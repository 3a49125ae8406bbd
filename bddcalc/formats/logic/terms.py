"""Two-level forms for the writers."""

from bddcalc.values.function import Function
from bddcalc.values.polling import polled


def short_cover(function: Function, most: int, given: object = None) -> list[tuple[tuple[int, bool], ...]] | None:
    """The terms of a sum of products, as (variable, value) pairs; None if there are more than `most`.

    They are irredundant, or else those of `given`, if that is a list of terms for this function.
    """
    from bddcalc.solvers.two_level.covers import irredundant_cover
    from bddcalc.solvers.two_level.term_list import TermList

    is_given = isinstance(given, TermList) and function == (~given.function if given.form == "cnf" else given.function)
    cover = given.products if isinstance(given, TermList) and is_given else irredundant_cover(function)
    return list(polled(cover.terms())) if cover.count() <= most else None
