"""Cover problems, latin squares and their solutions."""

from collections.abc import Callable
from typing import Any

from bddcalc.formats.native.codec import Codec, attributes, expect
from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import (
    INTEGER,
    NUMBER,
    SCOPE,
    STRING,
    VALUE,
    VARIABLE,
    list_of,
    named,
    optional,
    row_of,
)
from bddcalc.kernel.scope import Scope
from bddcalc.values.sets import VariableSet
from bddcalc.values.workspace import Workspace


def _problem_parts(*names: str) -> Callable[[Any], list[Any]]:
    return lambda problem: [*attributes(*names)(problem), problem.declared_variables()]


def _problem(kind: Any, workspace: Workspace, *parts: Any) -> Any:
    problem = kind(workspace, *parts[:-1])
    if parts[-1] is not None:
        problem.restore_variables(parts[-1])
    return problem


def _with_variables(problem: Any, codec: str) -> Any:
    if expect(problem, CODECS[codec].kind()).declared_variables() is None and problem.option_indices():
        raise Invalid("a value stands for variables that its problem does not have")
    return problem


def _solution(codec: str) -> Callable[..., Any]:
    def build(kind: Any, workspace: Workspace, problem: Any, members: Scope) -> Any:
        return expect(_with_variables(problem, codec).present(VariableSet(workspace, members)), kind)

    return build


def _cells(kind: Any, workspace: Workspace, square: Any) -> Any:
    return kind(_with_variables(square, "partial latin square"))


COVER, LATIN = "bddcalc.solvers.cover.problem", "bddcalc.solvers.latin.problem"
BOARD, STRINGS, DECLARED = list_of(list_of(INTEGER)), list_of(STRING), optional(list_of(VARIABLE))
CODECS = {
    "cover problem": Codec(
        f"{COVER}.CoverProblem",
        [STRINGS, STRINGS, list_of(STRINGS), DECLARED],
        _problem_parts("primary", "secondary", "options"),
        _problem,
    ),
    "extended cover problem": Codec(
        "bddcalc.solvers.cover.extended.ExtendedProblem",
        [STRINGS, STRINGS, list_of(STRINGS), named(row_of(INTEGER, INTEGER)), optional(list_of(NUMBER)), DECLARED],
        _problem_parts("primary", "secondary", "options", "times", "costs"),
        _problem,
    ),
    "exact cover": Codec(
        f"{COVER}.ExactCover", [VALUE, SCOPE], attributes("problem", "members"), _solution("cover problem")
    ),
    "partial latin square": Codec(f"{LATIN}.PartialSquare", [BOARD, DECLARED], _problem_parts("rows"), _problem),
    "latin square": Codec(
        f"{LATIN}.LatinSquare", [VALUE, SCOPE], attributes("problem", "members"), _solution("partial latin square")
    ),
    "cell array": Codec(f"{LATIN}._Cells", [VALUE], attributes("square"), _cells),
}
