"""One timed job on files: python -m benchmarks.peers.files PROGRAM JOB ARGUMENT...

Neither CUDD nor OxiDD reads circuits or CNF, so both get bddcalc's parser, its simplifications, and one of its fixed
orders. The clock runs from opening the file to having the diagrams, after all imports and the making of a manager.
The job `process` times the whole process up to that point instead.
"""

import random
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import combinations, groupby, product
from operator import and_, or_
from pathlib import Path
from typing import Any

from bddcalc.formats import registry
from bddcalc.formats.diagrams import dddmp  # noqa: F401 (imported before the clock starts)
from bddcalc.formats.io.source import Source
from bddcalc.formats.logic import (
    bench,
    cnf,
)
from bddcalc.formats.native import file  # noqa: F401
from bddcalc.kernel import rules
from bddcalc.kernel.breadth_first import synthesis  # noqa: F401
from bddcalc.kernel.reordering import rows  # noqa: F401
from bddcalc.planning.circuits.order import guessing_entries
from bddcalc.planning.clauses.order import Hypergraph
from bddcalc.planning.clauses.simplify import propagate, tidy
from bddcalc.shell.session import Session
from benchmarks.harness import stop_the_clock
from benchmarks.peers.libraries import Cudd, Library, Oxidd

CACHE_BITS = 20


def generated(name: str) -> list[list[int]]:
    kind, _, size = name.partition("-")
    n = int(size)
    if kind == "random":
        rng = random.Random(n)
        return [[each * rng.choice([1, -1]) for each in rng.sample(range(1, n + 1), 3)] for _ in range(4 * n)]
    squares = combinations(product(range(n), repeat=2), 2)
    attacks = [(a * n + b, c * n + d) for (a, b), (c, d) in squares if a == c or b == d or abs(a - c) == abs(b - d)]
    return [[row * n + column + 1 for column in range(n)] for row in range(n)] + [[~a, ~b] for a, b in attacks]


def write_generated(name: str, folder: str) -> str:
    clauses = generated(name)
    lines = [f"p cnf {max(abs(each) for clause in clauses for each in clause)} {len(clauses)}"]
    path = Path(folder, f"{name}.cnf")
    path.write_text("\n".join(lines + [" ".join(map(str, [*clause, 0])) for clause in clauses]))
    return str(path)


def new_library(program: str, variable_count: int) -> tuple[Library, float]:
    """The library, and the seconds that making it took."""
    start = time.perf_counter()
    library = Oxidd(variable_count, CACHE_BITS) if program == "oxidd" else Cudd(variable_count)
    if program == "cudd-sifting":
        library.manager.configure(reordering=True)
    return library, time.perf_counter() - start


def peer_circuit(program: str, path: str, order: str) -> tuple[float, Callable[[], Any]]:
    circuit = bench.parse(Source(path, Path(path).read_bytes()))
    chain, signals = circuit.chain, circuit.signals["outputs"]
    depth_first, interleaved, _ = guessing_entries(chain, signals, lambda store: iter(()))
    leaves = {"file": lambda: range(chain.leaf_count), "interleaved": interleaved.order, "deep": depth_first.order}
    library, idle = new_library(program, chain.leaf_count)
    made = {0: library.false, **{leaf + 1: each for leaf, each in zip(leaves[order](), library.variables, strict=True)}}
    steps = [node for node in chain.needed(signals) if node > chain.leaf_count]
    last_use = {operand >> 1: node for node in steps for operand in chain.steps[node].operands}
    last_use.update((signal >> 1, 0) for signal in signals)

    def value(signal: int) -> Any:
        return ~made[signal >> 1] if signal & 1 else made[signal >> 1]

    for node in steps:
        operator, operands = chain.steps[node]
        made[node] = reduce(and_ if operator == rules.AND else library.xor, map(value, operands))
        for operand in operands:
            if last_use[operand >> 1] == node:
                del made[operand >> 1]
    return idle, lambda: sum(library.count(value(signal)) for signal in signals)


def peer_formula(program: str, path: str, order: str) -> tuple[float, Callable[[], Any]]:
    formula = cnf.Formula(Source(path, Path(path).read_bytes()))
    count, clauses = formula.variable_count, propagate(tidy(formula.clauses))
    graph = Hypergraph(clauses, count)
    variables = {
        "file": lambda: range(count),
        "tree": graph.by_elimination,
        "closing": lambda: graph.by_closing()[::-1],
    }
    level = {variable + 1: at for at, variable in enumerate(variables[order]())}
    library, idle = new_library(program, count)
    literals = {
        sign * each: library.variables[at] if sign > 0 else ~library.variables[at]
        for each, at in level.items()
        for sign in (1, -1)
    }

    def top(clause: Sequence[int]) -> int:
        return min(level[abs(each)] for each in clause)

    result = library.true
    for _, bucket in groupby(sorted(clauses, key=top, reverse=True), top):
        result &= reduce(and_, (reduce(or_, map(literals.__getitem__, clause)) for clause in bucket))
    return idle, lambda: count_exactly(library, result) if isinstance(library, Cudd) else library.count(result)


def count_exactly(library: Cudd, f: Any) -> int:
    """CUDD counts in floating point, which overflows past a thousand variables, so bddcalc counts its result."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "result.dddmp").as_posix()
        library.manager.dump(path, [f])
        session = Session()
        session.run(f'F = load("{path}")[1]; answer = count(F) * 2**({len(library.variables)} - len(scope(F)))')
        return session.workspace.names["answer"]


def our_load(program: str, path: str, order: str) -> tuple[float, Callable[[], Any]]:
    session = Session()
    session.workspace.names["F"] = registry.load(
        session.workspace, registry.open_source(session.workspace, path), None, {"order": order}
    )
    counting = "sum(count(f) for f in F.outputs)" if path.endswith(".bench") else "count(F)"
    return 0, lambda: (session.run(f"answer = {counting}"), session.workspace.names["answer"])[1]


def load(program: str, path: str, order: str, folder: str, is_whole: bool = False) -> None:
    path = path if Path(path).exists() else write_generated(path, folder)
    job = our_load if program == "bddcalc" else peer_circuit if path.endswith(".bench") else peer_formula
    start = time.perf_counter()
    idle, answer = job(program, path, order)
    if is_whole:
        stop_the_clock()
    else:
        print("#seconds", time.perf_counter() - start - idle)
    print(answer())


def round_trip(program: str, pairs: str, extension: str, folder: str) -> None:
    """Save and load, into a fresh manager, the function that two words differ in every bit: 3 * 2**pairs nodes."""
    n, path = int(pairs), Path(folder, f"large.{extension}").as_posix()
    if program == "bddcalc":
        writer, reader = Session(), Session()
        writer.run(f"vars x[1..{n}], y[1..{n}]; f = all(x[i] ^ y[i] for i in 1..{n})")
        start = time.perf_counter()
        writer.run(f'save(f, "{path}")')
        reader.run(f'f = load("{path}")' + "[1]" * (extension == "dddmp"))
        print("#seconds", time.perf_counter() - start)
        reader.run("count(f)")
        return
    source, target = Cudd(2 * n), Cudd(2 * n)
    f = reduce(and_, (source.xor(source.variables[at], source.variables[n + at]) for at in reversed(range(n))))
    start = time.perf_counter()
    source.manager.dump(path, [f])
    (loaded,) = target.manager.load(path)
    print("#seconds", time.perf_counter() - start)
    print(target.count(loaded))
    del f, loaded


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        jobs = {"load": load, "process": partial(load, is_whole=True), "round-trip": round_trip}
        jobs[sys.argv[2]](sys.argv[1], sys.argv[3], sys.argv[4], scratch)
