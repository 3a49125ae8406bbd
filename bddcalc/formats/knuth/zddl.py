"""ZDDL, the language of BDD15."""

import re
from collections.abc import Callable
from typing import Any, ClassVar

from bddcalc.formats.knuth.script import SHARED_OPERATORS, Script
from bddcalc.formats.labels import numbered
from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.values.errors import CalcError
from bddcalc.values.family import Family, from_function, from_sets, powerset
from bddcalc.values.polling import polled
from bddcalc.values.quantities.constraints import between
from bddcalc.values.queries.structure import size

DECLARATION = re.compile(r"[xX]([0-9]{1,9})(?![0-9]).*")


def _build(f: Family, lo: Family, hi: Family) -> Family:
    """A node on the top variable of `f`. Its branches lose any members that reach as high."""
    if f.diagram.constant is not None:
        return f
    workspace, store = f.workspace, f.workspace.store
    level = store.extent(f.diagram)[0]
    if min(store.extent(branch.diagram)[0] for branch in (lo, hi)) <= level:
        below = powerset(workspace, Scope(store.variable_at[level + 1 :]) & f.scope)
        lo, hi = lo & below, hi & below
    return lo | hi.join(from_sets(workspace, [Scope([store.variable_at[level]])]))


class Zddl(Script):
    """The scope of every family is all the variables."""

    extension, program = ".zdd", "BDD15"
    operators: ClassVar[dict[str, Callable[..., Any]]] = {
        **SHARED_OPERATORS,
        "+": Family.disjoint_join,
        "*": Family.join,
        '"': Family.meet,
        "_": Family.delta,
        "/": Family.quotient,
        "%": Family.remainder,
        "?:": lambda f, g, h: (f & g) | (h - f),
        "..": lambda f, g, h: (f & (g | h)) | (g & h),
        "!:": _build,
    }

    def obey_own(self, text: str) -> bool:
        match = DECLARATION.fullmatch(text)
        if match is None:
            return False
        if self.variables or int(match[1]) >= rules.MOST_VARIABLES:
            raise CalcError(f"the variables are declared once, and there are at most {rules.MOST_VARIABLES:,}")
        self.variables = dict(enumerate(self.workspace.declare(numbered("x", range(int(match[1]) + 1)))))
        self.scope = Scope(self.variables.values())
        self.everything = powerset(self.workspace, self.scope)
        self.projections: dict[int, Family] = {}
        for number, variable in polled(self.variables.items()):
            element = self.store.cube([(self.store.level_of[variable], True)], rules.ZDD)
            self.kept[number] = Family(self.workspace, element, self.scope)
        return True

    def use(self, number: int) -> int:
        if number not in self.variables:
            raise CalcError(f"x{number} is out of range", "a command such as `x9` comes first, and declares x0 to x9")
        return self.variables[number]

    def atom(self, letter: str, number: int) -> Family | None:
        if letter not in "cex":
            return None
        variable = self.use(0 if letter == "c" else number)
        if letter == "c":
            sinks = [Family(self.workspace, self.store.constant(each, rules.ZDD), self.scope) for each in (False, True)]
            return {0: sinks[0], 1: self.everything, 2: sinks[1]}.get(number)
        if letter == "x" and number not in self.projections:
            self.projections[number] = from_function(self.workspace.variable(variable), self.scope)
        return (self.kept if letter == "e" else self.projections)[number]

    def suffixed(self, operand: Family, suffix: str) -> Family:
        """Exactly k of the variables on the operand's path of LO branches."""
        if suffix == "[y]":
            raise CalcError("`[y]` is an operation of BDD14, whose scripts end in .bddl")
        packed, listed = operand.diagram.packed(), []
        node = packed.root
        while node > 1:
            level, node, _ = packed.node(node)
            listed.append(self.workspace.variable(self.store.variable_at[level]))
        return from_function(between(self.workspace, int(suffix[1:]), int(suffix[1:]), listed), self.scope)

    def shared_size(self) -> int:
        if not self.variables:
            return 2
        return size([*self.functions.values(), *self.kept.values(), *self.projections.values(), self.everything])
