"""Covers with few terms, against espresso's exact and heuristic modes.

ESPRESSO is the path of that program, and BERKELEY_PLAS a folder with its examples, each as NAME.pla.
"""

import os
from pathlib import Path

from benchmarks.harness import WORKLOADS, Case, bddcalc, peer

ESPRESSO = os.environ.get("ESPRESSO", "")
PLAS = Path(os.environ.get("BERKELEY_PLAS", "plas")).resolve()
FEWEST = {"al2": 66, "b4": 54, "cps": 157, "dist": 120, "max512": 133, "mlp4": 121, "spla": 248}
HEURISTIC = {"ex1010": 284, "jbp": 122, "pdc": 145, "prom2": 287, "test3": 541, "x7dn": 538}  # espresso's counts


def berkeley(name: str, group: str, query: str, goal: object, answer: object) -> Case:
    path = PLAS / f"{name}.pla"
    return Case(
        name=f"pla {name}",
        group=group,
        ours=bddcalc("-e", f'T = dnf(load("{path.as_posix()}")); {query}'),
        peers={"espresso": peer("two_level", ESPRESSO, path, goal)} if ESPRESSO else {},
        answer=str(answer),
        missing=None if path.exists() else f"BERKELEY_PLAS has no {path.name}",
    )


CASES = [
    *(berkeley(name, "proved covers", "T.fewest ? count(T) : 0", "exact", terms) for name, terms in FEWEST.items()),
    *(berkeley(name, "hard covers", f"count(T) <= {terms}", terms, "true") for name, terms in HEURISTIC.items()),
    Case("not all equal 30", bddcalc("-e", "vars x[1..30]; count(dnf(any(x) & ~all(x)))"), answer="30"),
    Case("sparse table 50", bddcalc("-D", "n=50", WORKLOADS / "sparse_table.bdd"), answer="5"),
]
