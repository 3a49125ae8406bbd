"""Fault trees, from the file to the exact chance of the top event and the number of minimal cut sets.

ARALIA_TREES is a folder with the Aralia set in Open-PSA XML, as input/Aralia of SCRAM has it.
"""

import os
from pathlib import Path

from benchmarks.harness import Case, bddcalc

FOLDER = Path(os.environ.get("ARALIA_TREES", "aralia")).resolve()
QUESTIONS = "reliability(T.top, T.probabilities) > 0 ? count(cut_sets(T.top)) : 0"
CUT_SETS = {
    "baobab1": 46188,
    "cea9601": 130281976,
    "das9209": 82000000000,
    "das9701": 26299506,
    "edf9202": 130112,
    "edf9203": 20807446,
    "edf9204": 32580630,
    "edfpa14b": 105955422,
    "isp9602": 5197647,
}


def aralia(name: str, cut_sets: int) -> Case:
    path = FOLDER / f"{name}.xml"
    return Case(
        name=name,
        ours=bddcalc("--threads", 1, "-e", f'T = load("{path.as_posix()}"); {QUESTIONS}'),
        answer=str(cut_sets),
        missing=None if path.exists() else f"ARALIA_TREES has no {path.name}",
    )


CASES = [
    *(aralia(name, cut_sets) for name, cut_sets in CUT_SETS.items()),
    Case(
        "typed in a bad order",
        bddcalc("-e", "vars a[1..200], b[1..200]; count(cut_sets(all(a[i] | b[i] for i in 1..200)))"),
        answer=str(2**200),
    ),
]
