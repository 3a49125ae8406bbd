"""Lists of terms."""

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
)
from bddcalc.kernel.scope import Scope
from bddcalc.values.function import Function
from bddcalc.values.workspace import Workspace


def _term_list(kind: Any, workspace: Workspace, form: str, packed: Any, variables: list[int], *parts: Any) -> Any:
    from bddcalc.solvers.two_level.covers import Terms

    function, fewest = parts
    within(Scope(variables), expect(function, Function).scope)
    fits = len(set(variables)) == len(variables) and all(level < 2 * len(variables) for level in packed.levels())
    if form not in ("primes", "dnf", "cnf") or not fits:
        raise Invalid("a term list needs a form, and distinct variables for all its literals")
    return kind(form, Terms(packed, variables), function, fewest)


CODECS = {
    "term list": Codec(
        "bddcalc.solvers.two_level.term_list.TermList",
        [STRING, TERMS, list_of(VARIABLE), VALUE, TRUTH],
        lambda terms: [terms.form, *terms.products, terms.function, terms.fewest],
        _term_list,
    ),
}
