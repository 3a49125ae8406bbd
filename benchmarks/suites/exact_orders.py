"""The hidden weighted bit on 25 variables, whose best and worst orders the book gives."""

from benchmarks.harness import Case, bddcalc

HIDDEN_WEIGHTED_BIT = "vars x[1..25]; h = any(x[k] & exactly(k, x) for k in 1..25)"

CASES = [
    Case(name=f"{search} h25", ours=bddcalc("-e", f"{HIDDEN_WEIGHTED_BIT}; {search}(h).size"), answer=answer)
    for search, answer in (("best_order", "2090"), ("worst_order", "35441"))
]
