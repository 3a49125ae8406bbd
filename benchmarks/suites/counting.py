"""Model counting against Ganak (`pip install pyganak`), from the file to the number, on one thread.

BDDCALC_BENCHMARK_FILES names a folder with feature models of SoftVarE-Group/feature-model-benchmark, each with one
clause to a line. A case whose file is not there is skipped.
"""

import os
import tempfile
from pathlib import Path
from random import Random

from benchmarks.harness import Case, bddcalc, peer

FOLDER = Path(os.environ.get("BDDCALC_BENCHMARK_FILES", "benchmark-files"))
SCRATCH = tempfile.TemporaryDirectory()
MODELS = [
    "axTLS-Berger2013",
    "BusyBox-Knuppel2017-1.18.0",
    "BusyBox-Berger2013-1.18.0",
    "Embtoolkit-Knuppel2017",
    "FreeBSD-AlHajjaji2019-8.0.0",
    "eCos-Berger2013-icse11",
    "aaed2000-Knuppel2017",
    "ea2468-Knuppel2017",
    "FinancialServices01-Nieke2018-2018-05-09",
    "erp_system-Pereira2016",
    "automotive2-Knuppel2017-2_1",
]


def counting(name: str, group: str, path: Path | None) -> Case:
    return Case(
        name=name,
        group=group,
        ours=bddcalc("--threads", 1, "-e", f'count(load("{path and path.as_posix()}"))'),
        peers={"Ganak": peer("counting", path)},
        missing=None if path else "set BDDCALC_BENCHMARK_FILES to a folder that has it",
    )


def random_formula(variable_count: int, clause_count: int, seed: int) -> Case:
    rng, path = Random(seed), Path(SCRATCH.name, f"random-{variable_count}-{clause_count}-{seed}.cnf")
    lines = [f"p cnf {variable_count} {clause_count}"]
    for _ in range(clause_count):
        literals = [each * rng.choice([1, -1]) for each in rng.sample(range(1, variable_count + 1), 3)]
        lines.append(" ".join(map(str, [*literals, 0])))
    path.write_text("\n".join(lines))
    return counting(f"3-SAT, {variable_count} variables and {clause_count} clauses", "random 3-SAT", path)


CASES = [
    *(counting(name, "feature models", next(FOLDER.glob(f"**/{name}.cnf"), None)) for name in MODELS),
    random_formula(70, 210, 1),
    random_formula(120, 450, 1),
    random_formula(150, 640, 4),
    random_formula(200, 820, 1),
]
