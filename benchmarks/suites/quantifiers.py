"""Relational products, quantifiers and composition, against OxiDD and CUDD, and `auto` against the forced engines."""

from benchmarks.harness import WORKLOADS, Case, bddcalc, peer


def workload(name: str, n: int, answer: str, oxidd_cache_bits: int) -> Case:
    """OxiDD has the cache size with which it was quickest. CUDD's grows by itself."""
    script = ("-D", f"n={n}", WORKLOADS / f"{name}.bdd")
    peers = {
        "OxiDD": peer("quantifiers", "oxidd", name, n, oxidd_cache_bits),
        "CUDD": peer("quantifiers", "cudd", name, n, 18),
        "--engine base": bddcalc("--engine", "base", *script),
        "--engine stack": bddcalc("--engine", "stack", *script),
    }
    return Case(f"{name} {n}", bddcalc(*script), peers, "quantifying", answer)


CASES = [
    workload("reachability", 10, "3628800", 20),
    workload("composition", 17, "8588269940", 22),
    workload("images", 5, "3356562", 22),
    workload("shadows", 8, "11966941", 22),
]
