"""How soon the workbench shows a change to a function of 8 variables. The aim is 0.1 s for the slowest."""

import sys
from importlib.util import find_spec

from benchmarks.harness import Case
from tests.browsers import why_no_browser

CASES = [
    Case(
        name=f"workbench {kind}",
        ours=[sys.executable, "-m", "benchmarks.workloads.workbench", kind],
        missing=why_no_browser() if find_spec("tornado") else "Tornado is not installed",
    )
    for kind in ("enter", "show", "whole", "reorder", "assign", "switch", "page", "step", "stop")
]
