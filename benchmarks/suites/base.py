"""The shared base against CUDD: binary operators, quantifiers, composition, small edits and sifting."""

from dataclasses import replace

from benchmarks.harness import WORKLOADS, Case, bddcalc, peer
from benchmarks.suites.synthesis import workload


def on_the_base(name: str, n: int) -> Case:
    case = workload(name, n, "forced base", "--engine", "base")
    return replace(case, peers={"CUDD": case.peers["CUDD"]})


def recursion(name: str, n: int, answer: str | None = None) -> Case:
    """With `auto`, which should match the better of the forced engines; Algorithm S would take hours over the edits."""
    script = ("-D", f"n={n}", WORKLOADS / f"{name}.bdd")
    peers = {"CUDD": peer("base", name, n), "--engine base": bddcalc("--engine", "base", *script)}
    if name != "edits":
        peers["--engine stack"] = bddcalc("--engine", "stack", *script)
    return Case(f"{name} {n}", bddcalc(*script), peers, "recursions", answer)


CASES = [
    on_the_base("queens", 11),
    on_the_base("degree", 4),
    on_the_base("multiply", 12),
    on_the_base("life", 8),
    recursion("reachability", 10, answer="3628800"),
    recursion("composition", 17),
    recursion("edits", 100_000),
    Case(
        "sifting the USA", bddcalc(WORKLOADS / "sifting.bdd"), {"CUDD": peer("base", "sifting", 0)}, answer="211954906"
    ),
]
