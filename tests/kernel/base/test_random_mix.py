"""Everything the store does, in random order and under injected failures, against truth tables."""

import gc
import os
import random

import pytest
from tables import apply_to_tables, packed_from_table, random_table, table_of_packed

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store

COUNT = 7
POINTS = range(1 << COUNT)
TRUE = (1 << len(POINTS)) - 1
STEPS = int(os.environ.get("BDDCALC_MIX_STEPS", "100000"))
# Tables here are indexed by variable: variable 0 is the most significant bit of a point.
LITERALS = [sum(1 << point for point in POINTS if point >> COUNT - 1 - variable & 1) for variable in range(COUNT)]


def cofactors(table, variable):
    shift = 1 << COUNT - 1 - variable
    lo, hi = table & ~LITERALS[variable], table & LITERALS[variable]
    return lo | lo << shift, hi | hi >> shift


def quantified(table, variables, operator):
    for variable in variables:
        table = apply_to_tables(operator, *cofactors(table, variable), COUNT)
    return table


def substituted(table, replacements):
    if not replacements:
        return table
    (variable, test), *rest = replacements
    lo, hi = cofactors(table, variable)
    return test & substituted(hi, rest) | ~test & substituted(lo, rest)


class Mix:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.store = Store()
        self.store.add_variables(COUNT)
        self.held = {rules.BDD: [], rules.ZDD: []}

    def table_of(self, diagram):
        packed = diagram.packed()
        tables = [0, TRUE if diagram.rule == rules.BDD else 1]
        for node in range(2, packed.node_count):
            level, lo, hi = packed.node(node)
            variable = self.store.variable_at[level]
            if diagram.rule == rules.BDD:
                tables.append(tables[lo] & ~LITERALS[variable] | tables[hi] & LITERALS[variable])
            else:
                tables.append(tables[lo] | tables[hi] << (1 << COUNT - 1 - variable))
        return tables[packed.root]

    def pick(self, rule=rules.BDD):
        if rule == rules.BDD and self.rng.random() < 0.2:
            variable = self.rng.randrange(COUNT)
            return self.store.literal(variable), LITERALS[variable]
        return self.rng.choice(self.held[rule]) if self.held[rule] else (self.store.constant(False, rule), 0)

    def some_variables(self, most=3):
        return self.rng.sample(range(COUNT), self.rng.randint(0, most))

    def adopt(self):
        rule, table = self.rng.choice(list(self.held)), random_table(self.rng, COUNT)
        diagram = self.store.adopt(packed_from_table(table, COUNT, rule))
        assert table_of_packed(diagram.packed(), COUNT) == table
        return diagram, self.table_of(diagram)

    def apply(self):
        rule = self.rng.choice(list(self.held))
        operator = self.rng.randrange(16 if rule == rules.BDD else 8)
        (f, left), (g, right) = self.pick(rule), self.pick(rule)
        return self.store.apply(operator, f, g), apply_to_tables(operator, left, right, COUNT)

    def negate(self):
        f, table = self.pick()
        return self.store.negate(f), TRUE ^ table

    def ternary(self):
        (f, one), (g, two), (h, three) = self.pick(), self.pick(), self.pick()
        name = self.rng.choice(["ite", "median", "and3"])
        if name == "ite":
            return self.store.ite(f, g, h), one & two | ~one & three
        return self.store.run(name, f, g, h), one & two & three if name == "and3" else one & two | (one | two) & three

    def quantify(self):
        (f, table), variables = self.pick(), self.some_variables()
        name, operator = self.rng.choice([("exists", rules.OR), ("forall", rules.AND), ("diff", rules.XOR)])
        return self.store.run(name, f, Scope(variables)), quantified(table, variables, operator)

    def and_exists(self):
        (f, left), (g, right), variables = self.pick(), self.pick(), self.some_variables(5)
        return self.store.run("and_exists", f, g, Scope(variables)), quantified(left & right, variables, rules.OR)

    def substitute(self):
        (f, table), chosen = self.pick(), {variable: self.pick() for variable in self.some_variables()}
        result = self.store.run("substitute", f, {variable: pair[0] for variable, pair in chosen.items()})
        return result, substituted(table, [(variable, pair[1]) for variable, pair in chosen.items()])

    def compare(self):
        rule = self.rng.choice(list(self.held))
        (f, left), (g, right) = self.pick(rule), self.pick(rule)
        assert self.store.equal(f, g) == (left == right)
        assert self.store.implies(f, g) == (left & ~right == 0)

    def reorder(self):
        variables = self.some_variables(COUNT)
        self.store.reorder(variables)
        assert sorted(variables, key=self.store.level_of.__getitem__) == variables

    def sift(self):
        before, after = self.store.sift(self.rng.choice([None, self.some_variables()]))
        assert after <= before

    def collect(self):
        self.rng.choice([self.store.release_scratch, self.store.free_memory])()

    def configure(self):
        self.store.engine = self.rng.choice(["auto", "auto", "base", "stack"])
        self.store.autosift = self.rng.random() < 0.2

    def declare_and_undo(self):
        self.store.add_variables(1)
        try:
            doomed = self.store.apply(rules.XOR, self.pick()[0], self.store.literal(COUNT))
            self.store.reorder([COUNT, self.rng.randrange(COUNT)])
        finally:
            self.store.remove_variables_from(COUNT)
        assert doomed.constant is False

    def attempt(self, action):
        trouble = self.rng.random()
        memory.fail_allocation_after(self.rng.randrange(6) if trouble < 0.1 else None)
        limits.interrupt_after(self.rng.randrange(20) if trouble > 0.95 else None)
        try:
            return action()
        except (OutOfMemory, KeyboardInterrupt):
            return None
        finally:
            memory.fail_allocation_after(None)
            limits.interrupt_after(None)

    def run(self, steps):
        common = [self.apply, self.apply, self.negate, self.ternary, self.quantify, self.and_exists, self.substitute]
        rare = [self.adopt] * 4 + [self.reorder, self.sift, self.collect, self.configure, self.declare_and_undo]
        for step, action in enumerate(self.rng.choices([*common, self.compare] * 20 + rare, k=steps)):
            if outcome := self.attempt(action):
                diagram, table = outcome
                # Looking packs the diagram, so some results stay unseen for now.
                assert step % 2 or self.table_of(diagram) == table
                held = self.held[diagram.rule]
                if diagram.constant is None or step % 16 == 0:
                    held.append(outcome)
                if len(held) > 12:
                    diagram, table = held.pop(self.rng.randrange(len(held)))
                    assert step % 2 or self.table_of(diagram) == table
            if step % 500 == 0:
                self.store.check()


def test_a_random_mix_agrees_with_truth_tables_and_leaks_nothing():
    gc.collect()
    start = memory.used()
    mix = Mix(seed=1)
    mix.run(STEPS)
    mix.held.clear()
    mix.store.release_scratch()
    assert mix.store.statistics()["nodes"] == 2
    del mix
    gc.collect()
    assert memory.used() == start


@pytest.mark.parametrize("engine", ["base", "auto"])
def test_200_000_live_functions_survive_collection_and_reordering(engine):
    store = Store()
    store.engine = engine
    literals = [store.literal(variable) for variable in store.add_variables(18)]

    def minterms():
        layer = [store.constant(True)]
        for literal in reversed(literals):
            layer = [store.apply(operator, literal, f) for operator in (rules.NOT_BUT, rules.AND) for f in layer]
        return layer[:200_000]

    kept = minterms()
    store.release_scratch()
    store.reorder([1, 0])
    assert store.statistics()["collections"] >= 2
    assert all(map(store.equal, kept, minterms()))
    for number in range(0, len(kept), 997):
        packed = kept[number].packed()
        nodes = map(packed.node, range(2, packed.node_count))
        assert sum((lo == 0) << 17 - store.variable_at[level] for level, lo, _ in nodes) == number
