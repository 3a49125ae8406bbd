"""Pictures and traces."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path
from shutil import get_terminal_size
from typing import TYPE_CHECKING, Any

from bddcalc.language.registry import ArgumentError, Context, Unevaluated, builtin
from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.function import constant
from bddcalc.values.names import spell_string
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import kind_of

if TYPE_CHECKING:
    from bddcalc.render.pictures.scene import Picture
    from bddcalc.render.trace.steps import TraceLog
    from bddcalc.solvers.two_level.term_list import TermList
    from bddcalc.values.ranges.solution import Solution
    from bddcalc.values.workspace import Workspace

LONGEST_ROOT_NAME = 24
STEPS_AS_TEXT = 50
STEPS_ON_A_PAGE = 300
KINDS_WITH_MAPS = ("table", "partial function", "term list")
NO_TREE = "only a function or a family has a decision tree"


@builtin(group="Show", book="figure 21")
def draw(
    context: Context,
    *values: Unevaluated,
    to: Path | None = None,
    nodes: str = "variables",
    mark: VariableSet | Solution | TermList | None = None,
    plot: str | None = None,
    tree: bool = False,
) -> None:
    """Draw diagrams that share their nodes, a Karnaugh map, a graph, a board, a polynomial or a list of numbers.

    LO arcs are dashed and leave on the left; HI arcs are solid. A diagram too large to read is drawn as its profile.
    `to=` names a file: .svg, .png, .pdf, .dot, .tikz, .tex or .txt. `nodes=` puts "numbers", "counts" or "beads" in
    the nodes. `mark=` takes a solution, and marks its path in a diagram or its parts of a graph, or fills in a
    two-dimensional array as a board. `plot=` is "profile", "reliability", or "sizes" for the size after each move of a
    reordering, as in `draw(sift(), plot="sizes")`.
    `tree=true` draws the full decision tree. `draw(kmap(f))` rings the terms of a shortest DNF, or those of a term list
    in `mark=`, such as `cnf(f)` or `primes(f)`.

    >>> draw(a & ~b)
       a & ~b
          ┃
    a    (a)
         ⊥ ┃
    b     (b)
          ⊤ ⊥
    """
    from bddcalc.render.pictures import Drawing
    from bddcalc.render.pictures.diagram import DiagramPicture
    from bddcalc.render.pictures.files import WRITERS

    _require_one_of("nodes", nodes, ["variables", "numbers", "counts", "beads"])
    _require_one_of("plot", plot, ["profile", "reliability", "sizes"])
    if not values:
        raise CalcError("`draw` needs something to draw", "try draw(a & b | c)")
    if to is not None:
        _require_one_of("to", to.suffix.lower(), WRITERS, "the file's name must end in")
    if tree and plot is not None:
        raise ArgumentError("tree", "a picture is a tree or a plot, not both")
    columns = get_terminal_size().columns
    if plot == "sizes":
        from bddcalc.render.trace.sifting import size_curves

        picture: Picture = size_curves(context.workspace, [(value.source, value.evaluate) for value in values])
    else:
        room = None if to is not None or _shows_pictures(context) else columns
        picture = _picture(context.workspace, values, nodes, mark, plot, tree, room)
    if to is None:
        context.write(Drawing.of(picture, columns))
    else:
        if isinstance(picture, DiagramPicture):
            picture.thorough = True
        _save(context, to, WRITERS[to.suffix.lower()](picture))


@builtin(group="Show", book="exercise 67")
def trace(
    context: Context,
    expression: Unevaluated,
    *,
    to: Path | None = None,
    limit: int | None = None,
    engine: str | None = None,
    tree: bool = False,
) -> Any:
    """Work out an expression step by step, and give its value.

    The steps are those of the real engines: the operand stack, Algorithm S, depth-first calls, Algorithm C, swaps,
    sifting and searches; and for `dnf` and `cnf`, the primes, their chart and the essential ones. Operators run on
    Algorithm S unless `engine="base"` is given or set. With `tree=true` the steps are instead those that reduce the
    value's decision tree: to a BDD for a function, and to a ZDD for a family. The trace is cut after `limit=` steps.
    `to="t.html"` writes a page that steps forwards and backwards, with the diagrams beside the words.

    >>> trace(1 + 2)
    push 1                   stack: 1
    push 2                   stack: 1 │ 2
    pop 2, push 1 + 2        stack: 3
    3
    """
    from bddcalc.render.text import inline
    from bddcalc.render.trace import record
    from bddcalc.render.trace.narration import Narration
    from bddcalc.render.trace.page import to_page
    from bddcalc.render.trace.steps import TraceLog

    _require_one_of("engine", engine, ["stack", "base"])
    if to is not None:
        _require_one_of("to", to.suffix.lower(), [".html", ".htm"], "the file's name must end in")
    if limit is not None and limit < 1:
        raise ArgumentError("limit", "`limit=` must be 1 or more")
    workspace = context.workspace
    log = TraceLog(limit or (STEPS_AS_TEXT if to is None and not _shows_pictures(context) else STEPS_ON_A_PAGE))
    if tree:
        value = expression.evaluate()
        _reduce_tree(workspace, _root_name(expression, 1), value, log)
    else:
        if expression.name is not None:
            workspace.note(f"`{expression.name}` is worked out already; trace an operation, as in trace(a & b)")
        engine = engine or ("base" if workspace.settings.engine == "base" else "stack")
        value = record(workspace, expression.evaluate, log, engine)
    outcome = "Done." if value is None else f"Result: {inline(value)}"
    narration = Narration.of(expression.source, log, outcome, get_terminal_size().columns)
    if to is not None:
        _save(context, to, to_page(narration).encode())
    elif log.steps:
        context.write(narration)
    return value


def _reduce_tree(workspace: Workspace, name: str, value: Any, log: TraceLog) -> None:
    from bddcalc.render.pictures.drawable import diagram_picture
    from bddcalc.render.trace.reduction import tell_reduction

    named = _diagrams_in(workspace, name, value)
    picture = diagram_picture(named, "variables", None, 0, tree=True) if named else None
    if picture is None:
        raise ArgumentError("tree", NO_TREE)
    tell_reduction(picture.figure, log)


def _shows_pictures(context: Context) -> bool:
    """Whether results go to a page, which the terminal's limits do not bind."""
    return getattr(getattr(context, "output", None), "shows_pictures", False)


def _picture(
    workspace: Workspace,
    arguments: Sequence[Unevaluated],
    nodes: str,
    mark: Any,
    plot: str | None,
    tree: bool,
    columns: int | None,
) -> Picture:
    from bddcalc.render.pictures import drawable

    given = [(_root_name(argument, place), argument.evaluate()) for place, argument in enumerate(arguments, 1)]
    diagrams = [_diagrams_in(workspace, name, value) for name, value in given]
    if kind_of(mark) == "term list" and (len(given) > 1 or kind_of(given[0][1]) not in KINDS_WITH_MAPS):
        raise ArgumentError("mark", "terms are marked on a Karnaugh map", "try draw(kmap(f), mark=primes(f))")
    if not all(diagrams) or (mark is not None and len(given) == 1 and _is_board(given[0][1])):
        if len(given) > 1:
            has_name = any(isinstance(value, str) for _, value in given)
            hint = 'a file goes in to=, as in draw(f, to="f.svg")' if has_name else "a solution goes in mark="
            raise ArgumentError(diagrams.index([]), "only functions, or families, can be drawn together", hint)
        if plot is not None:
            raise ArgumentError("plot", f"`plot={spell_string(plot)}` needs a function or a family")
        if tree:
            raise ArgumentError("tree", NO_TREE)
        return drawable.other_picture(*given[0], mark)
    named = [entry for each in diagrams for entry in each]
    if plot is not None:
        return drawable.profile_picture(named) if plot == "profile" else drawable.reliability_picture(named)
    most = drawable.MOST_NODES_IN_A_FILE if columns is None else drawable.MOST_NODES_AS_TEXT
    picture = drawable.diagram_picture(named, nodes, mark, most, tree) if len(named) <= most else None
    if picture is not None and (columns is None or max(map(len, picture.text(columns).splitlines())) <= columns):
        return picture
    if tree:
        raise CalcError("this tree is wider than the terminal", 'to="tree.svg" draws it whole')
    if columns is None:
        workspace.note(f"a diagram of more than {most} nodes is drawn as its profile")
    elif picture is not None:
        workspace.note('this diagram is wider than the terminal: to="f.svg" draws it whole')
    return drawable.profile_picture(named)


def _is_board(value: Any) -> bool:
    return isinstance(value, VariableArray) and {len(indices) for indices in value.numbers} == {2}


def _root_name(argument: Unevaluated, place: int) -> str:
    source = " ".join(argument.source.split())
    return argument.name or (source if len(source) <= LONGEST_ROOT_NAME else f"f{place}")


def _diagrams_in(workspace: Workspace, name: str, value: Any) -> list[tuple[str, DiagramValue]]:
    """The named roots that a value stands for; none if it is something else."""
    if isinstance(value, bool):
        value = constant(workspace, value)
    elif type(value) is VariableSet and not value:
        from bddcalc.values.family import as_family

        value = as_family(workspace, value)
    if isinstance(value, DiagramValue):
        return [(name, value)]
    entries = list(value) if isinstance(value, list | VariableArray) else []
    if not entries or not all(isinstance(entry, DiagramValue | bool) for entry in entries):
        return []
    stem = name if name.isidentifier() else "f"
    return [
        root for place, entry in enumerate(entries, 1) for root in _diagrams_in(workspace, f"{stem}[{place}]", entry)
    ]


def _require_one_of(option: str, value: str | None, allowed: Collection[str], words: str = "") -> None:
    if value is not None and value not in allowed:
        *others, last = (choice if words else spell_string(choice) for choice in allowed)
        raise ArgumentError(option, f"{words or f'`{option}=` must be'} {', '.join(others)} or {last}")


def _save(context: Context, path: Path, contents: bytes) -> None:
    from bddcalc.formats.io.atomic import write_atomically

    with write_atomically(path) as file:
        file.write(contents)
    context.workspace.note(f"wrote {path}")
