"""Plain JSON. Lists, records, numbers and strings stand for themselves; solutions and graphs have a shape each."""

import json
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from bddcalc.formats.io.sheets import number_text
from bddcalc.formats.io.source import Source, exact_number, quote
from bddcalc.formats.labels import texts_for
from bddcalc.formats.tables.solution_lists import function_of, solutions_in
from bddcalc.formats.writable import unsuited
from bddcalc.kernel.runtime import limits
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Variable
from bddcalc.values.graphs.graph import Graph
from bddcalc.values.polling import polled
from bddcalc.values.sets import VariableSet
from bddcalc.values.textbook.table import Table
from bddcalc.values.value import Record, Value
from bddcalc.values.workspace import Workspace

DEEPEST = 100
# The keys of the objects that are no records.
SOLUTIONS, GRAPH, DICTIONARY = {"variables", "solutions"}, {"vertices", "edges", "directed"}, {"dictionary", "pairs"}


def read(workspace: Workspace, source: Source) -> Any:
    def number(word: str) -> int | Fraction:
        value = exact_number(word)
        if value is None:
            raise CalcError(f"{quote(word)} is not a number that can be held exactly")
        return value

    text = source.text
    try:
        with workspace.transaction():
            data = json.loads(text, strict=False, parse_float=number, parse_constant=number, object_pairs_hook=_object)
            return _value(workspace, data, 0)
    except json.JSONDecodeError as error:
        raise source.error(error.lineno, f"this is not JSON: {error.msg[0].lower()}{error.msg[1:]}") from None
    except RecursionError:
        raise source.error(None, f"the data is nested more than {DEEPEST} deep") from None
    except (CalcError, ValueError) as error:
        raise source.error(None, str(error)) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, item in pairs:
        if key in entries:
            raise CalcError(f"an object has the key {quote(key)} twice")
        entries[key] = item
    return entries


def _value(workspace: Workspace, data: Any, depth: int) -> Any:
    if depth > DEEPEST:
        raise RecursionError
    if isinstance(data, list):
        return [_value(workspace, item, depth + 1) for item in polled(data)]
    if data is None:
        raise CalcError("`null` stands for no value of the calculator")
    if not isinstance(data, dict):
        return data
    limits.poll()
    if data.keys() == SOLUTIONS:
        return _function(workspace, data["variables"], data["solutions"])
    if data.keys() == GRAPH:
        return _graph(workspace, data["vertices"], data["edges"], data["directed"])
    if data.keys() == DICTIONARY and data["dictionary"] is True:
        return _dictionary(_value(workspace, data["pairs"], depth + 1))
    return Record({key: _value(workspace, item, depth + 1) for key, item in data.items()})


def _is_list_of(data: Any, kind: type) -> bool:
    return isinstance(data, list) and all(isinstance(item, kind) for item in data)


def _function(workspace: Workspace, names: Any, members: Any) -> Value:
    if not _is_list_of(names, str) or not all(names) or len(set(names)) < len(names):
        raise CalcError('"variables" should be a list of distinct names')
    place = {name: at for at, name in enumerate(names)}
    if not _is_list_of(members, list) or not all(
        _is_list_of(each, str) and {*each} <= place.keys() for each in members
    ):
        raise CalcError('"solutions" should be lists of names from "variables"')
    return function_of(workspace, names, (map(place.__getitem__, each) for each in members))


def _dictionary(pairs: Any) -> Dictionary:
    if not _is_list_of(pairs, list) or any(len(pair) != 2 for pair in pairs):
        raise CalcError('"pairs" should be a list of pairs like [key, value]')
    dictionary = Dictionary(pairs)
    if len(dictionary.entries) < len(pairs):
        raise CalcError("a dictionary has the same key twice")
    return dictionary


def _graph(workspace: Workspace, vertices: Any, edges: Any, directed: Any) -> Graph:
    widths = set(map(len, edges)) if _is_list_of(edges, list) else {0}
    if not isinstance(vertices, list) or not isinstance(directed, bool) or not (widths <= {2} or widths == {3}):
        raise CalcError('a graph has a list of "vertices", "edges" like [u, v] or [u, v, weight], and "directed"')
    weights: list[Any] = [exact_number(edge[2]) if isinstance(edge[2], str) else edge[2] for edge in edges if edge[2:]]
    return Graph(workspace, [edge[:2] for edge in edges], vertices, weights=weights or None, directed=directed)


def write(workspace: Workspace, value: object) -> Iterator[str]:
    """A variable is its name where it is part of something, and otherwise a function like any other."""
    yield from _pieces(workspace, _solutions(workspace, value) if isinstance(value, Variable) else value, 0)
    yield "\n"


def _pieces(workspace: Workspace, value: object, depth: int) -> Iterator[str]:
    if depth > DEEPEST:
        raise CalcError(f"this is nested more than {DEEPEST} deep, which is too much for JSON")
    data = _plain(workspace, value)
    if isinstance(data, Fraction):
        yield f'"{data}"' if "/" in number_text(data) else number_text(data)
    elif isinstance(data, list | dict):
        yield "[" if isinstance(data, list) else "{"
        for at, key in enumerate(data):
            yield ", " * (at > 0) + ("" if isinstance(data, list) else json.dumps(key) + ": ")
            yield from _pieces(workspace, key if isinstance(data, list) else data[key], depth + 1)
        yield "]" if isinstance(data, list) else "}"
    else:
        yield json.dumps(data)


def _solutions(workspace: Workspace, value: object) -> dict[str, Any] | None:
    if (found := solutions_in(value)) is None:
        return None
    variables, members = found
    name = dict(zip(variables, texts_for(workspace, variables), strict=True))
    return {"variables": list(name.values()), "solutions": [[name[each] for each in one] for one in polled(members)]}


def _plain(workspace: Workspace, value: Any) -> Any:
    """A value as a number, a string, a list or a dictionary, whose parts may be values still."""
    if isinstance(value, Variable):
        return texts_for(workspace, [value.number])[0]
    if not isinstance(value, VariableSet) and (found := _solutions(workspace, value)):
        return found
    if isinstance(value, Graph):
        weights = value.weights or []
        rows = [[*edge, *weights[at : at + 1]] for at, edge in enumerate(value.edges)]
        return {"vertices": value.vertices, "edges": rows, "directed": value.directed}
    if isinstance(value, Table):
        panels = [{"columns": panel.header, "rows": panel.rows} for panel in value.panels]
        return panels[0] if len(panels) == 1 else panels
    if isinstance(value, VariableSet):
        return texts_for(workspace, list(value.members))
    if isinstance(value, Dictionary):
        is_plain = all(type(key) is str for key in value.entries) and {*value.entries} not in (
            SOLUTIONS,
            GRAPH,
            DICTIONARY,
        )
        return value.entries if is_plain else {"dictionary": True, "pairs": value.pairs()}
    if isinstance(value, Record):
        return value.entries
    if isinstance(value, Value) and value.as_list() is None:
        raise unsuited(value, "JSON", "solutions, graphs, tables, records, lists, numbers and strings")
    return value.as_list() if isinstance(value, Value) else list(value) if isinstance(value, range) else value
