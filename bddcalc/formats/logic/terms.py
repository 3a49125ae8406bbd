"""Two-level forms for the writers, and what a circuit asks of one."""

from typing import Any

from bddcalc.formats.labels import distinct, word_for
from bddcalc.formats.logic.record import is_circuit
from bddcalc.values.function import Function
from bddcalc.values.polling import polled
from bddcalc.values.textbook.partial import PartialFunction
from bddcalc.values.value import Record


def short_cover(function: Function, most: int, given: Any = None) -> list[tuple[tuple[int, bool], ...]] | None:
    """The terms of a sum of products, as (variable, value) pairs; None if there are more than `most`.

    They are irredundant, or else those of `given`, if that is a list of terms for this function.
    """
    from bddcalc.solvers.two_level.covers import irredundant_cover
    from bddcalc.solvers.two_level.term_list import TermList

    is_sum = isinstance(given, TermList) and given.form != "anf"
    total = (~given.function if given.form == "cnf" else given.function) if is_sum else None
    is_given = is_sum and (function is total or function == total)
    cover = given.products if is_given else irredundant_cover(function)
    return list(polled(cover.terms())) if cover.count() <= most else None


def specification_of(circuit: Record) -> tuple[list[int], dict[str, Function | PartialFunction]] | None:
    """The inputs and states of a circuit, and by name its outputs and next states. None for any other record."""
    if not is_circuit(circuit):
        return None
    fields = circuit.entries
    functions = list(fields["outputs"])
    for place, free in enumerate(fields.get("dontcares", ())):
        if free.constant is not False:
            functions[place] = PartialFunction(functions[place], ~free)
    next_names = [f"{word_for(state.workspace.labels[state.number])}_next" for state in fields["states"]]
    named = dict(zip(distinct([*fields["output"].entries, *next_names]), functions + fields["next"], strict=True))
    return [variable.number for variable in fields["inputs"] + fields["states"]], named
