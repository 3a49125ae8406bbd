"""Problems as a student or a puzzler first writes them, with no thought of the order. Each asserts its answer."""

from benchmarks.harness import ROOT, Case, bddcalc

CASES = [
    Case(path.stem, bddcalc("--memory", "2G", "--time-limit", "10", "-e", f'include "{path}"; "solved"'))
    for path in sorted((ROOT / "benchmarks" / "problems").glob("*.bdd"))
]
