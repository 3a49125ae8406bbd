"""Covers of several outputs: a formula for each while they fit a page, and what is known about their length."""

from typing import Any

from bddcalc.render.kinds import term_list
from bddcalc.render.numbers import counted
from bddcalc.render.variables import names_of
from bddcalc.solvers.two_level.shared_cover import SharedCover
from bddcalc.values.names import spell_name

MOST_OUTPUTS = 24


def _length(cover: SharedCover) -> str:
    return f"{counted(cover.count(), term_list.NOUNS[cover.form])} for {counted(len(cover.outputs), 'output')}"


def inline(cover: SharedCover) -> str:
    return f"<{_length(cover)}>"


def show(cover: SharedCover) -> str:
    is_short = sum(len(term) * len(users) for term, users in cover.users.items()) <= term_list.MOST_LITERALS // 4
    room = term_list.MOST_LITERALS if is_short else term_list.OPENING_LITERALS // 2
    shown = list(cover.output.entries.items())[:MOST_OUTPUTS]
    lines = [f"{spell_name(name)} = {term_list.formula_of(terms, room)[0]}" for name, terms in shown]
    lines += ["…"] * (len(cover.outputs) > MOST_OUTPUTS)
    return "\n".join([*lines, _length(cover) + term_list.verdict(cover.fewest)])


def as_json(cover: SharedCover) -> dict[str, Any]:
    terms = (
        {"literals": term_list.literal_texts(cover.workspace, term), "outputs": users}
        for term, users in cover.users.items()
    )
    return {
        "form": cover.form,
        "inputs": names_of(cover.workspace, cover.variables),
        "outputs": list(cover.output.entries),
        "count": cover.count(),
        "fewest": cover.fewest,
        "terms": list(terms) if cover.count() <= term_list.MOST_JSON_TERMS else None,
    }
