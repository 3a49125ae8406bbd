"""The loops of model checkers, against OxiDD, and `auto` against the forced engines."""

from benchmarks.harness import Case, peer
from benchmarks.suites.base import against_the_engines


def workload(name: str, n: int, oxidd_cache_bits: int, *engines: str) -> Case:
    """OxiDD has the cache size with which it was quickest. An engine that would take many times as long is left out."""
    return against_the_engines(name, n, "fixpoints", *engines, OxiDD=peer("fixpoints", name, n, oxidd_cache_bits))


CASES = [
    workload("philosophers", 300, 18, "base"),
    workload("milner", 80, 20, "base"),
    workload("hanoi", 13, 20, "base", "stack"),
    workload("slider", 5, 22, "stack"),
    workload("solitaire", 5, 18, "base", "stack"),
    workload("closure", 11, 18, "stack"),
    workload("ring", 24, 18, "stack"),
    workload("game", 5, 22, "base", "stack"),
    workload("times_table", 10, 22, "stack"),
    workload("sorter", 48, 22, "base", "stack"),
]
