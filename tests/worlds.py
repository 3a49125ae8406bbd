"""Small workspaces with random functions and families, whose solutions are known by brute force."""

from itertools import product
from random import Random

from tables import random_table

from bddcalc.kernel.scope import Scope
from bddcalc.planning.planner import new_workspace
from bddcalc.values.family import from_function
from bddcalc.values.names import Label
from bddcalc.values.textbook.truth_tables import from_bits


class World:
    """A point is the frozenset of its true variables. The seed also picks the engine and the order."""

    def __init__(self, seed, variable_count=6):
        self.rng = Random(seed)
        self.workspace = new_workspace()
        self.workspace.store.engine = ("auto", "stack", "base")[seed % 3]
        self.numbers = self.workspace.declare([Label("x", (index,)) for index in range(variable_count)])
        self.variables = [self.workspace.variable(number) for number in self.numbers]
        self.is_restless = seed % 4 >= 2
        self.shuffle()

    def shuffle(self):
        """Change the order, in half of the worlds."""
        if self.is_restless:
            self.workspace.store.reorder(self.rng.sample(self.numbers, len(self.numbers)))

    def points(self, scope=None):
        """In the lexicographic order of the current levels."""
        variables = sorted(self.numbers if scope is None else scope, key=self.workspace.store.level_of.__getitem__)
        choices = product([False, True], repeat=len(variables))
        return [frozenset(v for v, true in zip(variables, choice, strict=True) if true) for choice in choices]

    def function(self):
        """A function, and the test for whether a point satisfies it."""
        chosen = self.rng.sample(self.numbers, self.rng.randint(0, len(self.numbers)))
        table = f"{random_table(self.rng, len(chosen)):0{1 << len(chosen)}b}"
        f = from_bits(self.workspace, table, [self.variables[number] for number in chosen])
        return f, lambda point: table[int("0" + "".join("01"[number in point] for number in chosen), 2)] == "1"

    def solved_value(self):
        """A function or a family, and its solutions in order."""
        f, holds = self.function()
        value = f if self.rng.random() < 0.5 else from_function(f)
        self.shuffle()
        return value, [point for point in self.points(f.scope) if holds(point)]

    def widened(self, value, found, scope):
        """The solutions over a wider scope."""
        if value.kind == "family":
            return found
        return [point for point in self.points(value.scope | Scope(scope)) if point & set(value.scope) in found]


def members(solutions):
    return [frozenset(solution.members) for solution in solutions]
