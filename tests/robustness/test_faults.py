"""Stop each workload at random points. BDDCALC_ROUNDS=20 tries so many points for every fault, engine and team."""

import gc
import os
import re
import sys
from inspect import CO_GENERATOR
from itertools import product
from random import Random

import pytest
from workloads import BUILTINS, OTHERS, QUICK, VALUES, VARIABLES

from bddcalc.builtins import all_builtins
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.values.settings import ENGINES
from bddcalc.values.solvable import DiagramValue

ROUNDS = int(os.environ.get("BDDCALC_ROUNDS", "1"))
WORKLOADS = BUILTINS | OTHERS
NEVER = 1 << 60


class Signal:
    """A real Ctrl-C also strikes between polls: wherever Python enters a function or comes back from a compiled one."""

    left = None

    def __call__(self, events):
        sys.setprofile(None)
        left, self.left = self.left, events
        if events is not None:
            sys.setprofile(self._hear)
        return left

    def _hear(self, frame, event, argument):
        is_entry = event == "call" and not frame.f_code.co_flags & CO_GENERATOR  # closing one looks like a call
        if (is_entry or event == "c_return") and frame.f_globals.get("__name__", "").startswith("bddcalc."):
            self.left -= 1
            if self.left < 0:
                raise KeyboardInterrupt


# Each sets a fault after so many chances, and gives the chances that its last setting had left.
FAULTS = [(limits.interrupt_after, KeyboardInterrupt), (memory.fail_allocation_after, OutOfMemory)]
FAULTS += [(Signal(), KeyboardInterrupt)]


class Trial:
    def __init__(self, calc, workload):
        preparation, _, self.statement = workload.rpartition("\n")
        self.calc = calc
        mentioned = {"f", "F", *re.findall(r'\w+(?![\w"])', workload)}
        calc("; ".join([VARIABLES, *(f"{name} = {text}" for name, text in VALUES.items() if name in mentioned)]))
        calc(preparation)
        self.earlier = [name for name in calc.workspace.names if name != "_"]

    def run(self, arm, chances):
        """What the statement shows, and how many chances for the fault it met."""
        arm(chances)
        try:
            text = self.calc.output(self.statement)
        finally:
            left = arm(None)
        return [text, self._digest("_")], chances - left

    def state(self):
        self.calc.workspace.store.check()
        assert len(self.calc.workspace.labels) == len(self.calc.workspace.store.level_of)
        return [self._digest(name) for name in self.earlier]

    def _digest(self, name):
        """The same in any order of the variables."""
        if not isinstance(self.calc.workspace.names.get(name), DiagramValue):
            return None
        self.calc(f"digest = [count({name}), count({name}) == 0 ? 0 : marginals({name})]")
        return self.calc.workspace.names.pop("digest")


def suffer(make_trial, arm, failure, rng):
    healthy = make_trial()
    answer, chances = healthy.run(arm, NEVER)
    state = healthy.state()
    for _ in range(ROUNDS if chances else 0):
        trial = make_trial()
        for _ in range(2):
            point = rng.randrange(chances)
            try:
                assert trial.run(arm, point)[0] == answer, f"it got over the fault at {point}, but wrongly"
                break
            except failure:
                assert trial.state() == state, f"after the fault at {point}"
        else:
            assert trial.run(arm, NEVER)[0] == answer
        assert trial.state() == state


@pytest.fixture(scope="module", autouse=True)
def _quick_collections():
    gc.collect()
    gc.freeze()
    yield
    gc.unfreeze()


@pytest.mark.parametrize("name", WORKLOADS)
def test_a_failure_harms_nothing(name, new_calc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = Random(name)
    Trial(new_calc(), WORKLOADS[name]).run(limits.interrupt_after, NEVER)  # so that all its modules are imported
    gc.collect()
    before = memory.used()
    some_cases = zip(ENGINES, rng.sample(FAULTS, 3), rng.sample([1, 2, 2], 3), strict=True)
    for engine, (arm, failure), threads in product(ENGINES, FAULTS, [1, 2]) if ROUNDS > 1 else some_cases:
        team.set_threads(threads)
        suffer(lambda engine=engine: Trial(new_calc(engine), WORKLOADS[name]), arm, failure, rng)
    gc.collect()
    assert memory.used() == before


def test_every_builtin_has_a_workload_or_is_quick():
    shipped = {name for name, each in all_builtins().items() if each.function.__module__.startswith("bddcalc.")}
    assert BUILTINS.keys() | QUICK == shipped
    assert [name for name, workload in BUILTINS.items() if f"{name}(" not in workload] == []
