"""Which engine `auto` takes in a loop of images, and what the base keeps for the next one."""

from math import factorial

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store


class Switches:
    """A row of bits of which any one may turn on, at each step: each image is the last and a thin layer more."""

    def __init__(self, count, engine="auto"):
        self.store = store = Store()
        store.engine = "base"
        store.add_variables(2 * count)
        self.now = Scope(range(0, 2 * count, 2))
        self.renaming = {each + 1: 2 * each for each in self.now}
        self.move, calm = store.constant(False), store.constant(True)
        for each in reversed(list(self.now)):
            stays = store.apply(rules.EQUIVALENT, store.literal(each), store.literal(each + 1))
            turns_on = store.apply(rules.AND, store.cube([(each, False), (each + 1, True)]), calm)
            self.move = store.apply(rules.OR, turns_on, store.apply(rules.AND, stays, self.move))
            calm = store.apply(rules.AND, stays, calm)
        self.reached = store.cube([(each, False) for each in self.now])
        store.engine = engine

    def advance(self, turns):
        """Give the steps and the sweeps that this took."""
        store, steps, sweeps = self.store, limits.steps_spent(), self.store.statistics()["stack_operations"]
        for _ in range(turns):
            image = store.substitute(store.and_exists(self.reached, self.move, self.now), self.renaming)
            self.reached = store.apply(rules.OR, self.reached, image)
        return limits.steps_spent() - steps, store.statistics()["stack_operations"] - sweeps

    def is_at_most(self, count):
        terms = [(level, 1, True) for level in self.now]
        return self.store.equal(self.reached, self.store.sum_among(terms, count + 1, b"", True, False))


def test_a_loop_that_recalls_much_stays_in_the_base():
    switches = Switches(300)
    steps, sweeps = switches.advance(100)
    assert switches.is_at_most(100)
    assert sweeps == 0
    assert steps < 0.4 * Switches(300, "stack").advance(100)[0]


def test_the_base_gets_another_trial_after_many_sweeps():
    switches = Switches(400, "stack")
    switches.advance(100)
    switches.store.engine = "auto"
    assert switches.advance(20)[1] > 20
    switches.advance(60)
    assert switches.advance(20)[1] == 0
    assert switches.is_at_most(200)


def test_a_loop_that_recalls_too_little_goes_to_the_sweeps(calc):
    calc("for c in 1..9 do for b in 1..4 do vars x[c, b], y[c, b] end end")
    calc("def carries(from, to) = all(y[to, b] <-> x[from, b] for b in 1..4)")
    calc("move = any(all(carries(c, c == i ? i + 1 : c == i + 1 ? i : c) for c in 1..9) for i in 1..8)")
    calc("reached = all(word(x[c, 1..4]) == c for c in 1..9); new = reached")
    calc("while new != false do new = (exists x: new & move)[y := x] & ~reached; reached |= new end")
    assert calc("count(reached)") == factorial(9)
    assert calc.workspace.store.statistics()["cache_misses"] < 50_000
