"""Exact cover against miniexact, and latin squares against Knuth's program PARTIAL-LATIN-GAD.

Our times are for the whole process, which also states the problem; the peers' are for their searches alone.
KNUTH_LATIN is the path of Knuth's program, and BDDCALC_CORPUS a folder with Gomes's squares in latin/.
"""

import os
from pathlib import Path

from benchmarks.harness import WORKLOADS, Case, bddcalc, peer

KNUTH_LATIN = os.environ.get("KNUTH_LATIN", "")
SQUARES = Path(os.environ.get("BDDCALC_CORPUS", "corpus"), "latin").resolve()


def cover(puzzle: str, size: int, answer: str, threads: int, workload: str = "covers") -> Case:
    names = ["-D", f"puzzle={puzzle}", "-D", f"n={size}"]
    return Case(
        name=f"{'cover' if workload == 'covers' else workload} {puzzle} {size} --threads {threads}",
        group=f"{'exact cover' if workload == 'covers' else workload}, --threads {threads}",
        ours=bddcalc("--threads", threads, *names, WORKLOADS / f"{workload}.bdd", "-e", "count(P)"),
        peers={"miniexact": peer("solvers", "miniexact", f"{workload}.bdd", puzzle, size)},
        answer=answer,
    )


def cheapest(puzzle: str, size: int, answer: str) -> Case:
    names = ["-D", f"puzzle={puzzle}", "-D", f"n={size}"]
    return Case(
        name=f"cheapest {puzzle} {size}",
        group="cheapest covers",
        ours=bddcalc("--threads", 1, *names, WORKLOADS / "costs.bdd", "-e", "minimize(P, P.cost).value"),
        peers={},
        answer=answer,
    )


def latin(name: str, query: str, answer: str, against_knuth: bool = False) -> Case:
    path = SQUARES / f"qwh.{name}.pls"
    return Case(
        name=f"latin {name}",
        group="latin squares",
        ours=bddcalc("--threads", 1, "-e", f'L = load("{path.as_posix()}"); {query}'),
        peers={"PARTIAL-LATIN-GAD": peer("solvers", "knuth", KNUTH_LATIN, path)}
        if against_knuth and KNUTH_LATIN
        else {},
        answer=answer,
        missing=None if path.exists() else f"BDDCALC_CORPUS has no latin/{path.name}",
    )


CASES = [
    *(
        cover(*puzzle, threads)
        for threads in (1, 2)
        for puzzle in [("queens", 14, "365596"), ("langford", 12, "216288"), ("pentominoes", 6, "9356")]
    ),
    *(
        cover(*puzzle, 1, "multiplicities")
        for puzzle in [("queens", 8, "477136"), ("tetrominoes", 11, "38398"), ("triples", 9, "1929816")]
    ),
    *(
        cheapest(*puzzle)
        for puzzle in [
            ("assignment", 120, "229"),
            ("queens", 24, "325"),
            ("sets", 250, "528"),
            ("packing", 70, "-1087"),
            ("dominoes", 20, "6556"),
        ]
    ),
    latin("order30.holes320", "count(L)", "91260", against_knuth=True),
    latin("order33.holes381", "len(solutions(L, 1))", "1"),
]
