"""Python's collector takes a cycle apart in any order, and so does the interpreter's exit. Sanitizers judge these."""

import gc
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES

import pytest
from workloads import BUILTINS, VALUES, VARIABLES

from bddcalc.kernel.runtime import memory

SETUP = "; ".join([VARIABLES, *(f"{name} = {text}" for name, text in VALUES.items())])
USERS_OF_CLASSES = ["sift", "marginals", "count", "family", "best_order", "paths", "connected", "kernels", "degrees"]
USERS_OF_CLASSES += ["load", "weighted_count"]


def is_compiled(kind):
    module = sys.modules.get(kind.__module__)
    return kind.__module__.startswith("bddcalc.") and module.__file__.endswith(tuple(EXTENSION_SUFFIXES))


@pytest.mark.parametrize("name", USERS_OF_CLASSES)
def test_compiled_objects_may_die_in_a_cycle(name, new_calc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gc.collect()
    before = memory.used()
    cycle = [new_calc()]
    cycle[0](SETUP)
    caught = {}

    def catch(frame, event, argument, caught=caught):
        if event == "return":
            caught.update((id(each), each) for each in frame.f_locals.values() if is_compiled(type(each)))

    sys.setprofile(catch)
    try:
        cycle[0](BUILTINS[name])
    finally:
        sys.setprofile(None)
    assert caught
    gc.collect()
    cycle = [cycle, caught]  # younger than what it holds, which the collector therefore clears first
    cycle.append(cycle)
    del cycle, caught, catch
    gc.collect()
    assert memory.used() == before


def test_the_interpreter_may_exit_with_values_and_a_failure_alive():
    program = f"""
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.runtime import team
from bddcalc.shell.session import Session
team.set_threads(2)
session = Session()
session.run({SETUP!r} + "; a = [count(P), count(L), paths(grid(8, 8), 1, 64)]")
cycle = [session.workspace.names["f"]]
cycle += [cycle]
session.workspace.store.rearrange(cycle.append)
limits.interrupt_after(50)
session.run("sift()")
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert run.stderr.splitlines()[-1] == "KeyboardInterrupt"
    assert run.returncode in (1, -2, 130, 0xC000013A)
