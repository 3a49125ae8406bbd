"""How each kind of value is taken apart for a file, and put together again.

A released entry never changes: a kind that needs other fields gets a new entry under a new name.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import (
    ATOM,
    DIAGRAM,
    INTEGER,
    NUMBER,
    SCOPE,
    STRING,
    TERMS,
    TRUTH,
    VALUE,
    VARIABLE,
    Field,
    list_of,
    named,
    optional,
    row_of,
)
from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Diagram
from bddcalc.values.function import Function
from bddcalc.values.sets import VariableSet
from bddcalc.values.workspace import Workspace


class Codec(NamedTuple):
    """`home` is the class, which is imported only when a file has such a value. `build` takes it and the workspace."""

    home: str
    fields: Sequence[Field]
    parts: Callable[[Any], Sequence[Any]]
    build: Callable[..., Any]

    def kind(self) -> Any:
        module, _, name = self.home.rpartition(".")
        return getattr(import_module(module), name)


def _attributes(*names: str) -> Callable[[Any], list[Any]]:
    return lambda value: [getattr(value, name) for name in names]


def _alone(kind: Any, workspace: Workspace, *parts: Any) -> Any:
    return kind(*parts)


def _in_workspace(kind: Any, workspace: Workspace, *parts: Any) -> Any:
    return kind(workspace, *parts)


def _expect(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise Invalid(f"it has a {type(value).__name__} where a {kind.__name__} belongs")
    return value


def _within(inner: Scope, outer: Scope) -> None:
    if not inner <= outer:
        raise Invalid("a value depends on a variable outside its scope")


def _float(kind: Any, workspace: Workspace, text: str) -> float:
    try:
        return float.fromhex(text)
    except (ValueError, OverflowError):
        raise Invalid("it has a float that is not in hexadecimal") from None


def _diagram_value(kind: Any, workspace: Workspace, stored: tuple[Diagram, Scope], scope: Scope) -> Any:
    diagram, support = stored
    if (diagram.rule == rules.BDD) != (kind is Function):
        raise Invalid("a function needs a BDD, and a family a ZDD")
    _within(support, scope)
    return kind(workspace, diagram, scope)


def _array(kind: Any, workspace: Workspace, variables: list[int]) -> Any:
    if not variables:
        return []
    labels = [workspace.labels[variable] for variable in variables]
    if len({label.name for label in labels}) != 1 or not all(label.indices for label in labels):
        raise Invalid("an array needs variables with one name and with indices")
    whole = workspace.arrays[labels[0].name]
    if list(whole.numbers.values()) == variables:
        return whole
    part = kind(workspace, whole.name)  # here the name has other variables too, or has these in another sequence
    part.numbers = {label.indices: variable for label, variable in zip(labels, variables, strict=True)}
    return part


def _quantity(kind: Any, workspace: Workspace, offset: Any, weights: Any, terms: Any, scope: Scope) -> Any:
    _within(Scope(variable for variable, _ in weights), scope)
    for _, function in terms:
        _within(_expect(function, Function).scope, scope)
    weights, terms = {variable: weight for variable, weight in weights if weight}, [term for term in terms if term[0]]
    return kind(workspace, offset, weights, terms, scope)


def _table(kind: Any, workspace: Workspace, panels: list[Any]) -> Any:
    from bddcalc.values.table import Panel

    for _, header, rows, key_columns in panels:
        cells = (cell for row in rows for cell in row)
        if not 0 <= key_columns <= len(header) or not all(isinstance(cell, int | Fraction | str) for cell in cells):
            raise Invalid("a table needs cells of numbers and strings, and no more key columns than columns")
    return kind([Panel(*panel) for panel in panels])


def _term_list(kind: Any, workspace: Workspace, form: str, packed: Any, variables: list[int], *parts: Any) -> Any:
    from bddcalc.solvers.two_level.covers import Terms

    function, fewest = parts
    _within(Scope(variables), _expect(function, Function).scope)
    fits = len(set(variables)) == len(variables) and all(level < 2 * len(variables) for level in packed.levels())
    if form not in ("primes", "dnf", "cnf") or not fits:
        raise Invalid("a term list needs a form, and distinct variables for all its literals")
    return kind(form, Terms(packed, variables), function, fewest)


def _graph_parts(graph: Any) -> list[Any]:
    shape = _attributes("vertices", "edges", "weights", "directed", "keep_order", "board")(graph)
    return [*shape, graph.declared_variables()]


def _graph(kind: Any, workspace: Workspace, vertices: Any, edges: Any, *parts: Any) -> Any:
    weights, directed, keep_order, board, groups = parts
    graph = kind(workspace, edges, vertices, weights=weights, directed=directed, keep_order=keep_order, board=board)
    graph.restore_variables(groups)
    return graph


def _graph_array_parts(array: Any) -> list[Any]:
    groups = array.graph.declared_variables().items()
    return [array.graph, next((group for group, variables in groups if variables == array.sequence), None)]


def _graph_array(stem: str) -> Callable[..., Any]:
    def build(kind: Any, workspace: Workspace, graph: Any, group: str | None) -> Any:
        groups = _expect(graph, CODECS["graph"].kind()).declared_variables()
        if group is None and not (graph.edges if stem == "edge" else graph.vertices):
            return kind.of(graph, [])
        if group not in groups or not str(group).startswith(stem):
            raise Invalid("an array stands for variables that its graph does not have")
        return kind.of(graph, groups[group])

    return build


def _graph_array_codec(name: str, stem: str) -> Codec:
    return Codec(
        f"bddcalc.values.graphs.fields.{name}", [VALUE, optional(STRING)], _graph_array_parts, _graph_array(stem)
    )


def _problem_parts(*names: str) -> Callable[[Any], list[Any]]:
    return lambda problem: [*_attributes(*names)(problem), problem.declared_variables()]


def _problem(kind: Any, workspace: Workspace, *parts: Any) -> Any:
    problem = kind(workspace, *parts[:-1])
    if parts[-1] is not None:
        problem.restore_variables(parts[-1])
    return problem


def _with_variables(problem: Any, codec: str) -> Any:
    if _expect(problem, CODECS[codec].kind()).declared_variables() is None and problem.option_indices():
        raise Invalid("a value stands for variables that its problem does not have")
    return problem


def _solution(codec: str) -> Callable[..., Any]:
    def build(kind: Any, workspace: Workspace, problem: Any, members: Scope) -> Any:
        return _expect(_with_variables(problem, codec).present(VariableSet(workspace, members)), kind)

    return build


def _cells(kind: Any, workspace: Workspace, square: Any) -> Any:
    return kind(_with_variables(square, "partial latin square"))


COVER, LATIN, TOURS = "bddcalc.solvers.cover.problem", "bddcalc.solvers.latin.problem", "bddcalc.solvers.tours"
BOARD, STRINGS, DECLARED = list_of(list_of(INTEGER)), list_of(STRING), optional(list_of(VARIABLE))
PAIRS = list_of(row_of(ATOM, ATOM))
CODECS = {
    "number": Codec("fractions.Fraction", [NUMBER], lambda number: [number], lambda kind, workspace, number: number),
    "float": Codec("builtins.float", [STRING], lambda number: [number.hex()], _float),
    "list": Codec("builtins.list", [list_of(VALUE)], lambda items: [items], _alone),
    "record": Codec("bddcalc.values.value.Record", [named(VALUE)], _attributes("entries"), _alone),
    "variable": Codec(
        "bddcalc.values.function.Variable",
        [VARIABLE],
        _attributes("number"),
        lambda kind, workspace, number: workspace.variable(number),
    ),
    "negated variable": Codec(
        "bddcalc.values.function.Literal",
        [VARIABLE],
        _attributes("number"),
        lambda kind, workspace, number: ~workspace.variable(number),
    ),
    "function": Codec(
        "bddcalc.values.function.Function", [DIAGRAM, SCOPE], _attributes("diagram", "scope"), _diagram_value
    ),
    "family": Codec("bddcalc.values.family.Family", [DIAGRAM, SCOPE], _attributes("diagram", "scope"), _diagram_value),
    "set": Codec("bddcalc.values.sets.VariableSet", [SCOPE], _attributes("members"), _in_workspace),
    "variables": Codec("bddcalc.values.queries.structure.Variables", [SCOPE], _attributes("members"), _in_workspace),
    "array": Codec(
        "bddcalc.values.arrays.VariableArray", [list_of(VARIABLE)], lambda array: [array.numbers.values()], _array
    ),
    "quantity": Codec(
        "bddcalc.values.quantities.forms.Quantity",
        [NUMBER, list_of(row_of(VARIABLE, NUMBER)), list_of(row_of(NUMBER, VALUE)), SCOPE],
        lambda quantity: [quantity.offset, quantity.weights.items(), quantity.terms, quantity.scope],
        _quantity,
    ),
    "term list": Codec(
        "bddcalc.solvers.two_level.term_list.TermList",
        [STRING, TERMS, list_of(VARIABLE), VALUE, TRUTH],
        lambda terms: [terms.form, *terms.products, terms.function, terms.fewest],
        _term_list,
    ),
    "polynomial": Codec(
        "bddcalc.values.quantities.polynomial.Polynomial", [list_of(NUMBER)], _attributes("coefficients"), _alone
    ),
    "table": Codec(
        "bddcalc.values.table.Table",
        [list_of(row_of(STRING, list_of(STRING), list_of(list_of(VALUE)), INTEGER))],
        _attributes("panels"),
        _table,
    ),
    "graph": Codec(
        "bddcalc.values.graphs.graph.Graph",
        [
            list_of(ATOM),
            PAIRS,
            optional(list_of(NUMBER)),
            TRUTH,
            TRUTH,
            optional(row_of(INTEGER, INTEGER)),
            named(list_of(VARIABLE)),
        ],
        _graph_parts,
        _graph,
    ),
    "vertex array": _graph_array_codec("VertexArray", "vertex"),
    "edge array": _graph_array_codec("EdgeArray", "edge"),
    "color array": _graph_array_codec("ColorArray", "color"),
    "cover problem": Codec(
        f"{COVER}.CoverProblem",
        [STRINGS, STRINGS, list_of(STRINGS), DECLARED],
        _problem_parts("primary", "secondary", "options"),
        _problem,
    ),
    "exact cover": Codec(
        f"{COVER}.ExactCover", [VALUE, SCOPE], _attributes("problem", "members"), _solution("cover problem")
    ),
    "partial latin square": Codec(f"{LATIN}.PartialSquare", [BOARD, DECLARED], _problem_parts("rows"), _problem),
    "latin square": Codec(
        f"{LATIN}.LatinSquare", [VALUE, SCOPE], _attributes("problem", "members"), _solution("partial latin square")
    ),
    "cell array": Codec(f"{LATIN}._Cells", [VALUE], _attributes("square"), _cells),
    "symmetric tours": Codec(f"{TOURS}.SymmetricTours", [INTEGER] * 2, _attributes("rows", "columns"), _in_workspace),
    "tour": Codec(f"{TOURS}.Tour", [BOARD], _attributes("board"), _alone),
}
# Classes that are only a quicker form of their base class, and are saved as that.
SAVED_AS_BASE = {"builtins.int": "number", "bddcalc.values.quantities.quantity._Extended": "quantity"}
SAVED_AS_BASE |= {f"bddcalc.values.accumulation._Pending{kind.title()}": kind for kind in ("function", "family")}
_NAMES = {codec.home: name for name, codec in CODECS.items()} | SAVED_AS_BASE


def codec_name(kind: type) -> str | None:
    """A subclass does not inherit its base's codec, which would drop what it adds."""
    home = f"{kind.__module__}.{kind.__qualname__}"
    return _NAMES.get(home)
