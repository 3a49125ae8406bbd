"""Files: other tools' formats in and out, and workspaces that last."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.kernel.runtime.events import untraced
from bddcalc.language.registry import Context, builtin
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function
from bddcalc.values.value import Number, Record
from bddcalc.values.workspace import Workspace

if TYPE_CHECKING:
    from pathlib import Path


@builtin(group="Files")
def load(
    workspace: Workspace,
    path: Path | list[Path],
    format: str | None = None,
    *,
    encoding: str | None = None,
    **options: object,
) -> Any:
    """What a file holds: a function, a circuit, a fault tree, a list of diagrams, a graph, a problem or a saved value.

    The format is told by extension and content, unless `format=` names it: "cnf", "bench", "blif", "pla", "truth",
    "aiger", "dddmp", "bdd", "zdd", "dlx", "latin", "edges", "col", "adjacency", "matrix", "words", "csv", "solutions",
    "table", "json", "open-psa" or "bddcalc". `encoding=` names a legacy code page.
    New variables get a good order; `order="file"` keeps the file's. A name that exists already is the same variable.

    A circuit is a record with `.inputs`, `.outputs`, `.states`, `.next` and `.output["name"]`; `inputs=` and `states=`
    bind its variables by position. BLIF takes `model=`, a PLA `phase=`, and a truth table `outputs=`, the number of its
    last columns that are outputs. A graph takes `directed=` and `weight=`. For graphs and tables, `header=`, `index=`
    and `comments=` say whether the first row has names, the first column labels the rows, and `#name` is a comment.

    A fault tree has `.top`, `.events`, `.probabilities` and `.gate["name"]`. It may be in a list of files, and takes
    `top=`, `mission_time=` in hours, and `house=`, a dictionary that sets house events.

    >>> save([a ^ b, a & b], "half_adder.blif")
    >>> load("half_adder.blif").outputs
    [a ^ b, a & b]
    """
    from bddcalc.formats import registry

    if path == []:
        raise CalcError("the list of files is empty")
    paths = path if isinstance(path, list) else [path]
    source, *more = [registry.open_source(workspace, str(each), encoding) for each in paths]
    return registry.load(workspace, source, format, options, *more)


@builtin(group="Files")
def save(workspace: Workspace, value: object, path: Path, format: str | None = None) -> None:
    """Write a value to a file, in the format that the extension or `format=` names.

    Functions go to .cnf, .blif, .pla, .dddmp and Knuth's .bdd and .zdd; problems to .dlx and .pls; graphs to .edges;
    solutions and tables to .csv and .json. With .bddcalc, or an unknown extension, any value is kept exactly. A further
    .gz compresses. The old file stays whole until the new one is.

    >>> save(a | b, "either.csv")
    >>> lines("either.csv")
    ["a,b", "0,1", "1,0", "1,1"]
    """
    from bddcalc.formats import registry

    registry.save(workspace, value, str(path), format)


@builtin(group="Files")
def save_workspace(workspace: Workspace, path: Path) -> None:
    """Write the variables, their order, the settings, the definitions and every named value to a file.

    >>> f = a & b
    >>> save_workspace("today.bddcalc")
    """
    from bddcalc.formats import registry
    from bddcalc.formats.native.file import write_workspace

    registry.write_chunks(str(path), write_workspace(workspace))


@builtin(group="Files")
def load_workspace(context: Context, path: Path) -> None:
    """Add a saved workspace to this one. Its values replace any of the same name, and its variables take its order.

    >>> f = a & b
    >>> save_workspace("today.bddcalc")
    >>> del f
    >>> load_workspace("today.bddcalc")
    >>> count(f)
    1
    """
    from bddcalc.formats import registry
    from bddcalc.formats.native.file import read_workspace

    read_workspace(context.workspace, registry.open_source(context.workspace, str(path)), context.compile_definition)


@builtin(group="Files")
def weighted_count(workspace: Workspace, path: Path, *, given: Function | None = None) -> Number:
    """The sum, over the solutions of a CNF file, of the product of the weights of their literals.

    These stand in `c p weight`, `c weights` or `w` lines. A literal without a weight has 1 less that of its opposite,
    or 1 if that has none either (1/2 in Cachet's files). With `given=`, only the solutions that satisfy it count.

    >>> save(a | b, "either.cnf")
    >>> weighted_count("either.cnf", given=a)
    2
    """
    from bddcalc.formats import registry
    from bddcalc.formats.logic.cnf import Formula
    from bddcalc.values.queries.weighing import weighted_sum

    formula = Formula(registry.open_source(workspace, str(path)))
    weights = formula.weights()
    with workspace.transaction(), untraced():
        variables, function = formula.function(workspace, file_order=False)
        if given is not None and not given.scope <= function.scope:
            raise CalcError("`given=` is about variables that the file does not count")
        return weighted_sum(function if given is None else function & given, dict(zip(variables, weights, strict=True)))


@builtin(group="Files")
def miter(workspace: Workspace, first: Record | list[Function], second: Record | list[Function]) -> Function:
    """The function that is true where two circuits, or two lists of functions, differ.

    Outputs, next states and AIGER properties are compared by position, except where either circuit does not care. So
    `assert not miter(A, load(path, inputs=A.inputs))` proves two circuits equivalent, or gives a counterexample.

    >>> miter([a ^ b, a & b], [a | b, a & b])
    a & b
    1 of 4 solutions over a, b · 4 nodes
    """
    from bddcalc.formats.logic.comparison import differences

    return differences(workspace, first, second)
