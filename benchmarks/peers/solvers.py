"""Counting with miniexact, or with Knuth's PARTIAL-LATIN-GAD. Only the search is timed, and bddcalc states the problem.

python -m benchmarks.peers.solvers miniexact WORKLOAD PUZZLE N
python -m benchmarks.peers.solvers knuth PROGRAM SQUARE
"""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import WORKLOADS, bddcalc

FOUND = 10  # miniexact's status


def with_miniexact(workload: str, puzzle: str, size: str) -> tuple[float, int]:
    import miniexact

    command = bddcalc("--json", "-D", f"puzzle={puzzle}", "-D", f"n={size}", WORKLOADS / workload, "-e", "P")
    problem = json.loads(subprocess.check_output(command))
    times = {name: bounds for name, *bounds in problem.get("times", [])}
    solver = miniexact.miniexacts_m() if times else miniexact.miniexacts_x()
    items = {name: solver.primary(name, *times.get(name, [])) for name in problem["primary"]}
    items |= {name: solver.secondary(name) for name in problem["secondary"]}
    for option in problem["options"]:
        solver.add([items[name] for name in option])
    count, start = 0, time.perf_counter()
    while solver.solve() == FOUND:
        count += 1
    return time.perf_counter() - start, count


def with_knuth(program: str, square: str) -> tuple[float, int]:
    shown = subprocess.check_output(bddcalc("-e", f'load("{Path(square).as_posix()}")'), text=True)
    rows = "".join(shown.splitlines(keepends=True)[:-1])
    with TemporaryDirectory() as empty:  # the program leaves tallies behind, and would start from them next time
        start = time.perf_counter()
        report = subprocess.run([Path(program).resolve()], input=rows, cwd=empty, capture_output=True, text=True).stderr
        seconds = time.perf_counter() - start
    return seconds, int(re.findall(r"Altogether (\d+) solution", report)[0])


if __name__ == "__main__":
    seconds, count = {"miniexact": with_miniexact, "knuth": with_knuth}[sys.argv[1]](*sys.argv[2:])
    print(f"#seconds {seconds}\n{count}")
