"""Built-ins as Python's functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from bddcalc.api.access import LOCK
from bddcalc.api.conversion import as_value, detached
from bddcalc.api.graphs import GraphView, view_of, with_ends_named
from bddcalc.api.sessions import python_errors
from bddcalc.builtins._python import parameter_list, python_doc, takes_vertices
from bddcalc.language.registry import Builtin, Unevaluated
from bddcalc.render.text import inline
from bddcalc.shell.session import Session
from bddcalc.values.graphs.graph import Graph


def python_function(entry: Builtin, session_of: Callable[[], Session]) -> Callable[..., Any]:
    makes_graph = entry.name in ("graph", "digraph")

    def call(*arguments: object, **keywords: object) -> Any:
        with python_errors():
            session = session_of()
            names: dict[Any, Any] = {}
            if makes_graph and len(arguments) == 1 and not keywords:
                edges, names = with_ends_named(arguments[0])
                arguments = (edges,)
            given = _converted(session, entry, arguments, keywords)
            positional = [given.pop(place) for place in range(len(arguments))]
            if makes_graph and not given and [type(each) for each in positional] == [Graph]:
                return view_of(positional[0])
            with LOCK:
                result = entry.call(session, positional, given)
                if entry.name == "neighbors":
                    return view_of(positional[0] if positional else given["graph"]).nodes_named(result)
                return GraphView(result, names) if names else detached(result)

    call.__name__ = call.__qualname__ = entry.name
    call.__module__ = "bddcalc"
    call.__doc__ = f"{entry.signature}\n\n{python_doc(entry)}"
    call.__annotations__ = {}
    vars(call)["__text_signature__"] = f"({', '.join(parameter_list(entry))})"  # `inspect` is slow to import
    return call


def _converted(
    session: Session, entry: Builtin, arguments: tuple[object, ...], keywords: dict[str, object]
) -> dict[Any, Any]:
    """The arguments by position or keyword. A keyword of None is left out, and so is None for such a default."""
    values: dict[Any, Any] = {}
    vertices = []
    given: list[tuple[Any, object]] = list(enumerate(arguments))
    for place, thing in given + [pair for pair in keywords.items() if pair[1] is not None]:
        parameter = entry.parameter_at(place)
        if thing is None and parameter is not None and parameter.default is None:
            values[place] = None
        elif entry.takes_unevaluated(place):
            values[place] = _unevaluated(session, thing)
        elif parameter is not None and takes_vertices(entry, parameter):
            vertices.append((place, thing, bool(parameter.expected.elements)))
        else:
            values[place] = as_value(session.workspace, thing)
    for place, thing, is_list in vertices:
        graph = values.get(0, values.get(entry.shape.positional[0].name))
        named = _named(view_of(graph), thing, is_list) if isinstance(graph, Graph) else thing
        values[place] = as_value(session.workspace, named)
    return values


def _named(view: GraphView, thing: object, is_list: bool) -> object:
    if is_list and view.names and isinstance(thing, Iterable) and not isinstance(thing, str):
        return list(map(view.name_of, thing))
    return thing if is_list else view.name_of(thing)


def _unevaluated(session: Session, thing: object) -> Unevaluated:
    """A string is the text of an expression, as `trace` needs. Anything else Python has evaluated already."""
    if isinstance(thing, str):
        name = thing if thing.isidentifier() else None
        return Unevaluated(thing, name, lambda: _value_of_text(session, thing))
    value = as_value(session.workspace, thing)
    with LOCK:
        return Unevaluated(inline(value), None, lambda: value)


def _value_of_text(session: Session, text: str) -> Any:
    with python_errors():
        return session.run(text)
