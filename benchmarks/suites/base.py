"""The shared base against CUDD: binary operators, small edits and sifting; and the choice of engine."""

from dataclasses import replace

from benchmarks.harness import WORKLOADS, Case, Command, bddcalc, peer
from benchmarks.suites.synthesis import workload


def on_the_base(name: str, n: int) -> Case:
    case = workload(name, n, "forced base", "--engine", "base")
    return replace(case, peers={"CUDD": case.peers["CUDD"]})


def against_the_engines(
    name: str, n: int, group: str, *engines: str, answer: str | None = None, **peers: Command
) -> Case:
    """With `auto`, which should match the better of the forced engines."""
    script = ("-D", f"n={n}", WORKLOADS / f"{name}.bdd")
    forced = {f"--engine {engine}": bddcalc("--engine", engine, *script) for engine in engines}
    return Case(f"{name} {n}", bddcalc(*script), peers | forced, group, answer)


CASES = [
    on_the_base("queens", 11),
    on_the_base("degree", 4),
    on_the_base("multiply", 12),
    on_the_base("life", 8),
    against_the_engines(
        "edits", 100_000, "choosing", "base", CUDD=peer("base", "edits", 100_000)
    ),  # Algorithm S would take hours
    against_the_engines("coloured_dominoes", 8, "choosing", "base", "stack", answer="13343246232"),
    Case(
        "sifting the USA", bddcalc(WORKLOADS / "sifting.bdd"), {"CUDD": peer("base", "sifting", 0)}, answer="211954906"
    ),
]
