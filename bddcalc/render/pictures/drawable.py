"""Which picture a value gets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from bddcalc.kernel.scope import union_of
from bddcalc.render.numbers import counted
from bddcalc.render.pictures import boards
from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import Figure, figure_of, plain_name
from bddcalc.render.pictures.graphs import GraphPicture
from bddcalc.render.pictures.plots import Bars, Curves, short
from bddcalc.render.pictures.scene import Picture
from bddcalc.render.pictures.trees import check_tree, tree_of
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function
from bddcalc.values.queries import structure, weighing
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import a_kind, kind_of

MOST_NODES_AS_TEXT = 64
MOST_NODES_IN_A_FILE = 400
MOST_NODES_IN_A_NOTEBOOK = 60
MOST_VERTICES = 1000
MOST_BEAD_VARIABLES = 6
RELIABILITY_STEPS = 60

Named = Sequence[tuple[str, DiagramValue]]


def diagram_picture(
    named: Named, nodes: str, mark: VariableSet | None, most_nodes: int, tree: bool = False
) -> DiagramPicture | None:
    """The shared diagram of some functions or families, or their trees; None if the diagram has over `most_nodes`."""
    values = [value for _, value in named]
    if len({value.diagram.rule for value in values}) > 1:
        raise CalcError("functions and families cannot share a diagram", "draw them one kind at a time")
    if (ranges := values[0].workspace.ranges) and ranges.first_in(values) is not None:
        if tree or nodes in ("counts", "beads"):
            ranges.refuse(union_of([f.scope for f in values]), "`tree=true`" if tree else f'`nodes="{nodes}"`')
        return _picture_of_tests(named, nodes, mark, most_nodes)
    if tree:
        check_tree(len(structure.shared_levels(values)), len(values))
    elif structure.size(values) > most_nodes:
        return None
    workspace = values[0].workspace
    figure, _ = figure_of(workspace, [(name, value.diagram.packed()) for name, value in named])
    if tree:
        figure = tree_of(workspace, figure, structure.shared_levels(values))
    if nodes == "numbers":
        figure = figure.numbered()
    elif nodes != "variables":
        levels = structure.shared_levels(values)
        labels = (_counts if nodes == "counts" else _beads)(figure, levels)
        figure = replace(figure, labels=labels)
    if mark is not None:
        figure = figure.following({workspace.store.level_of[variable] for variable in mark.members})
    return DiagramPicture(figure)


def _picture_of_tests(named: Any, nodes: str, mark: Any, most_nodes: int) -> DiagramPicture | None:
    from bddcalc.render.pictures.ranges import as_tests

    names, functions = zip(*named, strict=True)
    if (found := as_tests(functions, mark, most_nodes)) is None:
        return None
    return diagram_picture(list(zip(names, found[0], strict=True)), nodes, found[1], most_nodes)


def _counts(figure: Figure, levels: Sequence[int]) -> dict[int, str]:
    heights, counts = figure.heights(levels), {0: 0, 1: 1}
    for node in sorted(figure.branches):
        counts[node] = sum(
            counts[target] << figure.free_between(heights, node, target) for _, target in figure.arcs(node)
        )
    return {node: short(counts[node]) for node in figure.branches}


def _beads(figure: Figure, levels: Sequence[int]) -> dict[int, str]:
    if len(levels) > MOST_BEAD_VARIABLES:
        message = f"beads of {len(levels)} variables do not fit in a node: the limit is {MOST_BEAD_VARIABLES}"
        raise CalcError(message, "`beads(f)` lists them")
    heights, tables = figure.heights(levels), {0: "0", 1: "1"}
    for node in sorted(figure.branches):
        halves = (tables[target] * 2 ** figure.free_between(heights, node, target) for _, target in figure.arcs(node))
        tables[node] = "".join(half.ljust(1 << heights[node] - 1, "0") for half in halves)
    return {node: tables[node] for node in figure.branches}


def profile_picture(named: Named) -> Picture:
    values = [value for _, value in named]
    levels = structure.shared_levels(values)
    widths = structure.profile(values)
    if (ranges := values[0].workspace.ranges) and ranges.first_in(values) is not None:
        from bddcalc.values.ranges.queries import profile

        store = values[0].workspace.store
        widths = profile(values)  # type: ignore[arg-type]
        levels = [store.level_of[head] for head in ranges.heads(store.variable_at[level] for level in levels)]
    bars = [(plain_name(values[0].workspace, level), width) for level, width in zip(levels, widths, strict=False)]
    names = ", ".join(name for name, _ in named) if len(named) <= 4 else counted(len(named), "diagram")
    return Bars(f"profile of {names}: {counted(sum(widths), 'node')}", "variable", bars)


def reliability_picture(named: Named) -> Picture:
    for _, value in named:
        if value.workspace.ranges:
            value.workspace.ranges.refuse(value.scope, '`plot="reliability"`')
    chances = [Fraction(step, RELIABILITY_STEPS) for step in range(RELIABILITY_STEPS + 1)]
    series = [
        (name, [(chance, weighing.reliability(value, dict.fromkeys(value.scope, chance))) for chance in chances])
        for name, value in named
    ]
    return Curves("reliability" + f" of {named[0][0]}" * (len(named) == 1), "p", series)


def other_picture(name: str, value: Any, mark: Any) -> Picture:
    """The picture of a value that is not a diagram. `mark` is a solution or, for a Karnaugh map, a term list."""
    match kind_of(value):
        case "table" | "partial function" | "term list" | "shared cover":
            from bddcalc.render.pictures.karnaugh import karnaugh_of

            return karnaugh_of(name, value, mark)
        case "graph":
            if len(value.vertices) > MOST_VERTICES or len(value.edges) > 10 * MOST_VERTICES:
                limit = f"{MOST_VERTICES:,} vertices and {10 * MOST_VERTICES:,} edges"
                raise CalcError(f"this graph is too large to draw: the limit is {limit}")
            picture = GraphPicture(value, None if mark is None else mark.members)
            if mark and not (picture.vertices or picture.edges or picture.colours):
                raise CalcError("this solution has no variable of this graph", "mark one such as first(kernels(G))")
            return picture
        case "polynomial":
            terms = [(str(power), coefficient) for power, coefficient in enumerate(value.coefficients)]
            first = next((power for power, (_, coefficient) in enumerate(terms) if coefficient), 0)
            return Bars(f"coefficients of {name}", "power of z", terms[first:])
        case "list" if value and all(kind_of(entry) == "number" for entry in value):
            return Bars(name, "index", [(str(index), Fraction(entry)) for index, entry in enumerate(value, 1)])
        case "tour":
            return boards.tour_board(value.board)
        case "symmetric tours" if value.field("tours"):
            return boards.tour_board(value.field("example").board)
        case "latin square" | "partial latin square":
            return boards.square_board(value.rows, getattr(value, "problem", value).rows)
        case "exact cover":
            if (board := boards.tiling_board(value.options)) is None:
                raise CalcError("this solution is not a tiling of a board", 'name its cells like "3,4" or "r3c4"')
            return board
        case "array" | "list" if mark is not None:
            from bddcalc.render.pictures.ranges import board_of

            return board_of(value, mark)
    hint = "a solution is marked on its graph or diagram: draw(G, mark=s)" if kind_of(value) == "set" else None
    if kind_of(value) in ("array", "solution"):
        hint = "an array is drawn as a board with a solution: draw(x, mark=first(f))"
    raise CalcError(f"there is no picture of {a_kind(value)}", hint)


def quick_picture(value: object) -> Picture | None:
    """A picture that is small enough to make unasked."""
    if isinstance(value, DiagramValue):
        name = "f" if isinstance(value, Function) else "F"
        return diagram_picture([(name, value)], "variables", None, MOST_NODES_IN_A_NOTEBOOK)
    if kind_of(value) == "list" or len(getattr(value, "edges", ())) > 5 * MOST_NODES_IN_A_NOTEBOOK:
        return None
    return (
        None
        if kind_of(value) in ("symmetric tours", "table", "term list", "shared cover")
        else other_picture("the polynomial", value, None)
    )
