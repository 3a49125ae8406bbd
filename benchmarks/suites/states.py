"""The states reached from all zeros, against ABC's `reach`, from the file to the number.

ISCAS89_CIRCUITS is a folder with those circuits, each as NAME.bench.
"""

import os
import shutil
from pathlib import Path

from benchmarks.harness import Case, bddcalc, peer

FOLDER = Path(os.environ.get("ISCAS89_CIRCUITS", "iscas89")).resolve()
ABC = shutil.which("berkeley-abc") or shutil.which("abc")
STATES = {"s382": 8865, "s420.1": 65536, "s526": 8868, "s713": 1544, "s953": 504, "s1238": 2616}
QUESTION = "count(reachable(C, start=all(~s for s in C.states)))"


def circuit(name: str, count: int) -> Case:
    path = FOLDER / f"{name}.bench"
    return Case(
        name=name,
        group="ISCAS-89",
        ours=bddcalc("--threads", 1, "-e", f'C = load("{path.as_posix()}"); {QUESTION}'),
        peers={"ABC": peer("states", ABC, path)} if ABC else {},
        answer=str(count),
        missing=None if path.exists() else f"ISCAS89_CIRCUITS has no {path.name}",
    )


CASES = [circuit(name, count) for name, count in STATES.items()]
