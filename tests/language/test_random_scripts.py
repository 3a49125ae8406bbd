"""Random scripts against Python. Each is written in both languages at once; Python copies where a value is stored."""

import os
import random
from copy import deepcopy

import pytest

from bddcalc.api.conversion import detached

SEEDS = range(60 * int(os.environ.get("BDDCALC_FUZZ_ROUNDS", "1")))
NUMBERS, LISTS, DICTIONARIES = ("m", "n"), ("xs", "ys"), ("d", "e")  # a dictionary's values are lists
NAMES = ", ".join(NUMBERS + LISTS + DICTIONARIES)
START = ["m = 1", "n = 2", "xs = [1, 2, 3]", "ys = xs", "d = {0: xs, 1: [4]}", "e = d"]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.ours, self.python = [], []
        self.defined = 0

    def line(self, depth, ours, python=None):
        self.ours.append(ours)
        self.python.append("  " * depth + (ours if python is None else python))

    def number(self):
        return f"({self.random.choice(NUMBERS)} * {self.random.randrange(5)} + {self.random.choice(NUMBERS)}) % 7"

    def item(self):
        """An item of a list, in both languages."""
        holder = self.random.choice([*LISTS, *(f"{name}[{self.number()} % 2]" for name in DICTIONARIES)])
        position = f"{self.number()} % len({holder})"
        return f"{holder}[{position} + 1]", f"{holder}[{position}]"

    def simple(self, depth):
        pick, number = self.random.choice, self.number()
        (ours, python), (other_ours, other_python) = self.item(), self.item()
        whole, entry, sign = pick(LISTS), f"{pick(DICTIONARIES)}[{self.number()} % 2]", pick(["=", "+=", "-="])
        target, source = pick([(whole, pick(LISTS)), (whole, entry), (entry, whole), DICTIONARIES, DICTIONARIES[::-1]])
        keyed, key = pick(DICTIONARIES), f"{self.number()}, {self.number()} % 2"
        lines = [
            (f"{ours} {sign} {number}", f"{python} {sign} {number}"),
            (f"{ours} = {other_ours}", f"{python} = {other_python}"),
            (f"m = {ours}", f"m = {python}"),
            (f"n += {number}",),
            (f"{target} = {source}", f"{target} = deepcopy({source})"),
            (f"{pick([whole, entry])} += [{number}]",),
            (f"{whole} = {whole} + [{number}]",),
            (f"{keyed}[{key}] = {whole}", f"{keyed}[{key}] = deepcopy({whole})"),
            (f"if [{key}] in {keyed} then del {keyed}[{key}] end", f"{keyed}.pop(({key}), 0)"),
        ]
        if self.defined:
            call = f"f{self.random.randrange(self.defined)}"
            lines.append((f"{whole} = {call}(n, xs, e)", f"{whole} = {call}(n, deepcopy(xs), deepcopy(e))"))
        self.line(depth, *pick(lines))

    def block(self, depth, jumps):
        for _ in range(self.random.randint(2, 4)):
            kind = self.random.choice(["simple"] * 4 + ["if", "for", "while", "jump"] * (depth < 3))
            condition = f"{self.number()} < 3"
            if kind == "simple" or (kind == "jump" and not jumps):
                self.simple(depth)
            elif kind == "jump":
                jump = self.random.choice(jumps)
                self.line(depth, f"if {condition} then {jump} end", f"if {condition}: {jump}")
            else:
                self.compound(depth, kind, condition, jumps)

    def compound(self, depth, kind, condition, jumps):
        if kind == "if":
            self.line(depth, f"if {condition} then", f"if {condition}:")
            self.block(depth + 1, jumps)
            self.line(depth, "else", "else:")
        elif kind == "for":
            name = self.random.choice(LISTS)
            self.line(depth, f"for k in {name} do", f"for k in deepcopy({name}):")
            self.line(depth + 1, "n += k")
            self.line(depth + 1, "if n % 4 == 0 then break end", "if n % 4 == 0: break")
        else:
            self.line(depth, f"turn{depth} = 0")
            self.line(depth, f"while turn{depth} < 3 do", f"while turn{depth} < 3:")
            self.line(depth + 1, f"turn{depth} += 1")
        self.block(depth + 1, jumps if kind == "if" else [*jumps, "break", "continue"])
        self.line(depth, "end", "")

    def definition(self):
        self.line(0, f"def f{self.defined}(n, xs, e) do", f"def f{self.defined}(n, xs, e):")
        self.line(1, "m = n; ys = xs; d = e", "m = n; ys = deepcopy(xs); d = deepcopy(e)")
        self.block(1, ["return ys", "return d[0]"])
        self.line(1, "return [m % 7, n % 7, xs[1], len(e)]", "return [m % 7, n % 7, xs[0], len(e)]")
        self.line(0, "end", "")
        self.defined += 1


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_script_agrees_with_python(seed, calc):
    writer = Writer(seed)
    writer.definition()
    for line in START:
        writer.line(0, line, "{} = deepcopy({})".format(*line.split(" = ")))
    for _ in range(3):
        writer.block(0, [])
    names = {"deepcopy": deepcopy}
    exec("\n".join([*writer.python, f"result = [{NAMES}]"]), names)
    calc.session.time_limit = 20
    assert detached(calc("\n".join([*writer.ours, f"[{NAMES}]"]))) == names["result"]
