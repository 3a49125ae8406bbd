"""Counting paths of bounded length, on instances of the contest ICGCA 2023, against Graphillion.

BDDCALC_PATH_INSTANCES names a folder with the contest's .col files, at any depth. Some are out of reach, so give
`--patience 20`.
"""

import os
from pathlib import Path

from benchmarks.harness import Case, peer

FOLDER = Path(os.environ.get("BDDCALC_PATH_INSTANCES", "path-instances"))
SECONDS_FOR_GRAPHILLION = 1.5  # it ends soon or, on most of these, not in minutes


def instance(path: Path) -> Case:
    return Case(
        name=f"ICGCA {path.relative_to(FOLDER).with_suffix('')}",
        group="ICGCA",
        ours=peer("paths", "bddcalc", path.resolve()),
        peers={"Graphillion": peer("paths", "graphillion", path.resolve())},
        peer_patience=SECONDS_FOR_GRAPHILLION,
    )


CASES = [instance(path) for path in sorted(FOLDER.glob("**/*.col"))] or [
    Case(name="ICGCA", ours=[], missing="set BDDCALC_PATH_INSTANCES to a folder with the contest's instances")
]
