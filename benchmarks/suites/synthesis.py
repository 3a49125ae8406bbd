"""Building functions with binary operators, against CUDD and OxiDD."""

from benchmarks.harness import WORKLOADS, Case, bddcalc, peer


def workload(name: str, n: int, group: str, *flags: str, cache_bits: int = 24) -> Case:
    script = WORKLOADS / f"{name}.bdd"
    count = "count(z[n], over=[v for v in x] + [v for v in y])" if name == "multiply" else "count(f)"
    return Case(
        name=" ".join([name, str(n), *flags]),
        group=group,
        ours=bddcalc(*flags, "-D", f"n={n}", script),
        check=bddcalc(*flags, "-D", f"n={n}", "-e", f'include "{script.as_posix()}"; {count}'),
        peers={"OxiDD": peer("synthesis", "oxidd", name, n, cache_bits), "CUDD": peer("synthesis", "cudd", name, n)},
    )


CASES = [
    workload("queens", 12, "headline"),
    workload("degree", 5, "headline"),
    workload("multiply", 13, "headline"),
    workload("life", 9, "headline"),
    workload("tictactoe", 20, "wider"),
    workload("tiny", 100_001, "wider", cache_bits=16),
]
