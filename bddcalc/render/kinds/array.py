"""An array of variables, as the list that it serves as."""

from typing import Any

from bddcalc.render.variables import list_text, names_of
from bddcalc.values.arrays import VariableArray


def inline(array: VariableArray) -> str:
    return list_text(array.workspace, list(array.numbers.values()))


show = inline


def as_json(array: VariableArray) -> dict[str, Any]:
    return {"name": array.name, "variables": names_of(array.workspace, array.numbers.values())}
