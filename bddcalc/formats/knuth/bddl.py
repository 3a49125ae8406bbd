"""BDDL, the language of BDD14."""

import re
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, ClassVar

from bddcalc.formats.knuth.script import ATOM, END, SHARED_OPERATORS, Line, Script
from bddcalc.formats.labels import numbered
from bddcalc.kernel.scope import Scope
from bddcalc.values import logic
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, constant, ite
from bddcalc.values.polling import polled
from bddcalc.values.queries.structure import size

REPLACEMENT = re.compile(rf"[yY]([0-9]{{1,9}})\s*=(?:\s*\.|{ATOM}){END}")
MENTION = re.compile(r"(?:[xX]|^[yYs])([0-9]{1,9})")


def _listed(g: Function) -> list[int]:
    """The variables that a quantifier's operand stands for: those on its path of HI branches, top first."""
    packed, variables = g.diagram.packed(), []
    node = packed.root
    while node > 1:
        level, _, node = packed.node(node)
        variables.append(g.workspace.store.variable_at[level])
    return variables


def _turning(to: bool) -> Callable[[Function, Function], Function]:
    return lambda f, g: reduce(lambda result, variable: logic.turns(result, variable, to), reversed(_listed(g)), f)


class Bddl(Script):
    extension, program = ".bdd", "BDD14"
    operators: ClassVar[dict[str, Callable[..., Any]]] = {
        **SHARED_OPERATORS,
        "_": lambda f, g: g if g.constant is False else logic.constrain(f, g),
        "A": lambda f, g: logic.forall(f, Scope(_listed(g))),
        "E": lambda f, g: logic.exists(f, Scope(_listed(g))),
        "D": lambda f, g: logic.diff(f, Scope(_listed(g))),
        "Y": _turning(True),
        "N": _turning(False),
        "?:": ite,
        "..": lambda f, g, h: ite(f, g | h, g & h),
        "&E": lambda f, g, h: logic.and_exists(f, g, Scope(_listed(h))),
    }

    def run(self, lines: Iterable[Line], complain: Callable[[CalcError], None]) -> None:
        """A variable has its place from the start, though it is not in use until it is mentioned."""
        lines = list(lines)
        commands = (line.text.partition("#")[0] for line in polled(lines) if line.text[:1] != "!")
        numbers = sorted({int(number) for text in commands for number in MENTION.findall(text)})
        self.variables = dict(zip(numbers, self.workspace.declare(numbered("x", numbers)), strict=True))
        self.replacements: dict[int, Function] = {}
        super().run(lines, complain)

    def use(self, number: int) -> int:
        variable = self.variables[number]
        if number not in self.kept:
            projection = self.store.cube([(self.store.level_of[variable], True)])
            self.kept[number] = Function(self.workspace, projection, Scope([variable]))
        return variable

    def atom(self, letter: str, number: int) -> Function | None:
        if letter == "x" and number in self.variables:
            self.use(number)
            return self.kept[number]
        return constant(self.workspace, bool(number)) if letter == "c" and number < 2 else None

    def suffixed(self, operand: Function, suffix: str) -> Function:
        if suffix != "[y]":
            raise CalcError("`S` is an operation of BDD15, whose scripts end in .zddl")
        return logic.substitute(operand, self.replacements)

    def obey_own(self, text: str) -> bool:
        match = REPLACEMENT.fullmatch(text)
        if match is not None:
            variable = self.use(int(match[1]))
            if match[2]:
                self.replacements[variable] = self.operand(match[2])
            else:
                self.replacements.pop(variable, None)
        return match is not None

    def shared_size(self) -> int:
        values = [*self.functions.values(), *self.kept.values(), *self.replacements.values()]
        return size(values) if self.kept else 2
