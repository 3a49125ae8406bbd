"""How a built-in's declaration reads in Python, for `help` there and for the stub."""

from __future__ import annotations

from collections.abc import Callable
from keyword import iskeyword

from bddcalc.language.registry import REQUIRED, Builtin, Parameter


def python_doc(entry: Builtin) -> str:
    """The examples are in the calculator's language, and must not pass for Python's."""
    return entry.doc.replace(">>> ", "bdd> ")


def takes_vertices(entry: Builtin, parameter: Parameter) -> bool:
    """Whether this is a vertex of the graph that comes first, or a list of them."""
    positional, expected = entry.shape.positional, parameter.expected
    is_about_graph = bool(positional) and "Graph" in positional[0].expected.classes
    return is_about_graph and any({"int", "str"} <= set(each.classes) for each in (expected, *expected.elements))


def parameter_list(entry: Builtin, type_of: Callable[[Parameter], str] | None = None) -> list[str]:
    def spelled(parameter: Parameter) -> str:
        name = parameter.python_name if iskeyword(parameter.name) else parameter.name
        typed = f"{name}: {type_of(parameter)}" if type_of else name
        if parameter.default is REQUIRED:
            return typed
        is_literal = isinstance(parameter.default, int | float | str | tuple | None)
        return f"{typed} = {repr(parameter.default) if is_literal else '...'}"

    shape = entry.shape
    words = list(map(spelled, shape.positional))
    by_keyword = list(shape.named.values())[len(words) :]
    if shape.star or by_keyword:
        words.append("*" + (spelled(shape.star) if shape.star else ""))
    words += map(spelled, by_keyword)
    return words + ["**options: object" if type_of else "**options"] * shape.takes_any_keyword
