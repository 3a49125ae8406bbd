"""A variable whose values are strings."""

from typing import Any

from bddcalc.values.ranges.variables import StringVariable


def inline(variable: StringVariable) -> str:
    return variable.name


def show(variable: StringVariable) -> str:
    return f"{variable.name}\na variable in {variable.range_text}"


def as_json(variable: StringVariable) -> dict[str, Any]:
    return {"name": variable.name, "values": list(variable.values)}
