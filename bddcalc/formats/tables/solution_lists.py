"""Solutions as rows of 0 and 1 under the names of their variables, which CSV and JSON both hold."""

from collections.abc import Iterable, Sequence

from bddcalc.formats.labels import labels_for
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.family import Family, from_sets
from bddcalc.values.function import Function
from bddcalc.values.queries.solutions import solutions
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import Solvable
from bddcalc.values.workspace import Workspace


def solutions_in(value: object) -> tuple[list[int], list[Scope]] | None:
    """The variables and the solutions, of anything that has solutions or of one set or a list of sets."""
    if isinstance(value, Solvable):
        solved = value.as_diagram()
        return list(solved.scope), [solution.members for solution in solutions(solved)]
    sets = [value] if isinstance(value, VariableSet) else value
    if not isinstance(sets, list) or not sets or not all(isinstance(each, VariableSet) for each in sets):
        return None
    members = [each.members for each in sets]
    return list(union_of(members)), members


def function_of(workspace: Workspace, names: Sequence[str], rows: Iterable[Iterable[int]]) -> Function:
    """The function whose solutions are the rows, each the positions of the names that are true."""
    with workspace.transaction():
        variables = workspace.declare(labels_for(workspace, names))
        family = from_sets(workspace, (Scope(map(variables.__getitem__, row)) for row in rows))
        return Family(workspace, family.diagram, Scope(variables)).to_function()
