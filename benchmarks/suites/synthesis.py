"""Building functions with binary operators, against CUDD and OxiDD."""

from benchmarks.harness import WORKLOADS, Case, bddcalc, peer

# The cache sizes, as powers of two, with which OxiDD and CUDD were quickest. CUDD's grows from there by itself.
CACHE_BITS = {
    "queens": (22, 22),
    "degree": (24, 24),
    "multiply": (24, 18),
    "life": (24, 22),
    "tictactoe": (24, 18),
    "tiny": (16, 18),
}


def workload(name: str, n: int, group: str, *flags: str) -> Case:
    oxidd_cache, cudd_cache = CACHE_BITS[name]
    script = WORKLOADS / f"{name}.bdd"
    count = "count(z[n], over=[v for v in x] + [v for v in y])" if name == "multiply" else "count(f)"
    return Case(
        name=" ".join([name, str(n), *flags]),
        group=group,
        ours=bddcalc(*flags, "-D", f"n={n}", script),
        check=bddcalc(*flags, "-D", f"n={n}", "-e", f'include "{script.as_posix()}"; {count}'),
        peers={
            "OxiDD": peer("synthesis", "oxidd", name, n, oxidd_cache),
            "CUDD": peer("synthesis", "cudd", name, n, cudd_cache),
        },
    )


CASES = [
    workload("queens", 12, "headline"),
    workload("degree", 5, "headline"),
    workload("multiply", 13, "headline"),
    workload("life", 9, "headline"),
    workload("tictactoe", 20, "wider"),
    workload("tiny", 100_001, "wider"),
]
