"""The largest diagrams of the book, for their memory."""

from benchmarks.harness import WORKLOADS, Case, bddcalc

CASES = [
    Case("monotone 7", bddcalc("-D", "n=7", WORKLOADS / "monotone.bdd"), answer="[155207320, 2414682040998]"),
    Case("product 16", bddcalc("-D", "n=16", WORKLOADS / "product.bdd"), answer="136398751"),
]
