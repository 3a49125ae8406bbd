"""Random programs against brute force. BDDCALC_FUZZ_ROUNDS=50 tries fifty times as many."""

import operator
import os
import random
from fractions import Fraction
from math import prod

import pytest

from tests.oracle import AMPERSAND, ATOM, BAR, CARET, NAMES, POINTS, Writer, binary, names_in, set_text, subsets_of

SEEDS = range(3 * int(os.environ.get("BDDCALC_FUZZ_ROUNDS", "1")))
STEPS = 50
UPDATES = [(AMPERSAND, "&", operator.and_), (BAR, "|", operator.or_), (CARET, "^", operator.xor)]
DISTURBANCES = [
    *("sift()", "sift(converge=true)", "sift(b)", "window(3)", "reorder(reverse(order()))", "swap(order()[3])"),
    *('set engine = "auto"', 'set engine = "stack"', 'set engine = "base"'),
    *("set autosift = true", "set autosift = false"),
]


def node_count(members, bits, is_family):
    """The distinct subtables whose halves differ or, in a family, whose upper half is not empty."""
    nodes, tables = 0, {frozenset(members)}
    for bit in bits:
        halves = [
            [frozenset(s & ~bit for s in table if bool(s & bit) == side) for side in (False, True)] for table in tables
        ]
        nodes += sum(bool(hi) if is_family else lo != hi for lo, hi in halves)
        tables = {half for lo, hi in halves for half in ([lo] if is_family and not hi else [lo, hi])}
    return nodes + len(tables)


class Program:
    def __init__(self, seed, new_calc, folder):
        self.random, self.new_calc, self.folder = random.Random(seed), new_calc, folder
        self.writer = Writer(self.random)
        self.start()

    def start(self):
        self.calc = self.new_calc()
        self.calc.workspace.directory = str(self.folder)
        self.calc("vars " + ", ".join(self.random.sample(NAMES, len(NAMES))))

    def holds(self, claim):
        self.calc(f"assert {claim}")

    def remember(self, kind, name, term):
        self.writer.named[kind][name] = term._replace(text=name, level=ATOM)

    def assign(self):
        kind = self.random.choice(["function", "function", "quantity", "family"])
        name, term = f"{kind}{self.random.randrange(3)}", self.writer.any(kind, self.random.randint(1, 5))
        self.calc(f"{name} = {term.text}")
        self.remember(kind, name, term)
        self.check(kind, term._replace(text=name))

    def update(self):
        kind, (level, symbol, combine) = self.random.choice(["function", "family"]), self.random.choice(UPDATES)
        for name, old in list(self.writer.named[kind].items())[:1]:
            operand = self.writer.any(kind, 2)
            new = binary(level, symbol, combine, old, operand)
            self.calc(self.random.choice([f"{name} {symbol}= {operand.text}", f"{name} = {new.text}"]))
            self.remember(kind, name, new)

    def disturb(self):
        self.calc(self.random.choice(DISTURBANCES))

    def move_house(self):
        """Take every value to a calculator with another order."""
        names = ", ".join(name for named in self.writer.named.values() for name in named)
        self.calc(f'save_workspace("all.bddcalc"); save([{names}], "list.bddcalc")')
        self.start()
        self.calc('loaded = load("list.bddcalc"); load_workspace("all.bddcalc")')
        self.holds(f"loaded == [{names}]")
        self.calc("del loaded")

    def check_all(self):
        for kind, named in self.writer.named.items():
            for term in named.values():
                self.check(kind, term)

    def check(self, kind, term):
        self.holds(f"scope({term.text}) == {set_text(term.scope)}")
        if kind == "quantity":
            value = self.random.choice(term.values)
            matches = sum(term.values[point] == value for point in subsets_of(term.scope))
            self.holds(f"count({term.text} == {value}) == {matches}")
            self.holds(f"mean(true, {term.text}) == {Fraction(sum(term.values), len(POINTS))}")
            return
        bits = [1 << NAMES.index(name) for name in self.calc("[str(v) for v in order()]")]
        points = sorted(term.points, key=lambda point: [point & bit for bit in bits])
        self.holds(f"solutions({term.text}, 99) == [{', '.join(map(set_text, points))}]")
        self.holds(f"count({term.text}) == {len(points)}")
        size = node_count(points, [bit for bit in bits if bit & term.scope], kind == "family")
        self.holds(f"size({term.text}) == {size} and sum(profile({term.text})) == {size}")
        if "…" not in (shown := self.calc(f"str({term.text})")):
            self.holds(f"({shown}) == {term.text}")
        if points:
            self.check_queries(kind, term)

    def check_queries(self, kind, term):
        objective = self.writer.any("quantity", 2)
        free = subsets_of(objective.scope & ~term.scope) if kind == "function" else [0]
        values = sorted((objective.values[point | more] for point in term.points for more in free), reverse=True)
        mean, arguments = Fraction(sum(values), len(values)), f"{term.text}, {objective.text}"
        self.holds(f"[r.value for r in top({arguments}, 4)] == [{', '.join(map(str, values[:4]))}]")
        self.holds(f"minimize({arguments}).value == {values[-1]} and mean({arguments}) == {mean}")
        self.holds(f"variance({arguments}) == {sum((value - mean) ** 2 for value in values) / len(values)}")
        self.holds(f"gf({term.text})(3) == {sum(3 ** point.bit_count() for point in term.points)}")
        self.holds(f"sample({term.text}, 1)[1] in {term.text}")
        odds = {name: Fraction(self.random.randrange(8), 7) for name in self.random.sample(NAMES, len(NAMES))}
        chance = sum(
            prod(odd if name in names_in(point) else 1 - odd for name, odd in odds.items())
            for point in POINTS
            if term.values[point]
        )
        listed = ", ".join(map(str, odds.values()))
        self.holds(f"reliability({term.text}, [{listed}], over=[{', '.join(odds)}]) == {chance}")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_program_agrees_with_brute_force(seed, new_calc, tmp_path):
    program = Program(seed, new_calc, tmp_path)
    steps = {program.assign: 20, program.update: 4, program.disturb: 8, program.move_house: 1, program.check_all: 1}
    for step in program.random.choices(list(steps), list(steps.values()), k=STEPS):
        step()
    program.check_all()
    program.calc.workspace.store.check()
