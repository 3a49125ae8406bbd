"""Family algebra against Graphillion, and two of the book's families against every peer that can build them."""

from benchmarks.harness import WORKLOADS, Case, bddcalc, peer


def algebra(name: str, workload: str, n: int, group: str, script: str) -> Case:
    """On the queen graph, with the squares row by row for both."""
    return Case(
        name=f"{name} {n}",
        group=group,
        ours=bddcalc("-e", f"Q = queen_graph({n}, {n}); G = graph(Q.edges, vertices=Q.vertices); {script}"),
        peers={"Graphillion": peer("families", "graphillion", workload, n)},
    )


def from_book(name: str, answer: int, cache_bits: int) -> Case:
    return Case(
        name=f"{name} 8",
        group="wider",
        answer=str(answer),
        ours=bddcalc("-D", "n=8", WORKLOADS / f"{name}.bdd"),
        peers={
            library: peer("families", library.lower(), name, 8, cache_bits)
            for library in ("Graphillion", "OxiDD", "CUDD")
        },
    )


CASES = [
    algebra("join and maximal", "bipartite", 6, "Graphillion", "I = independent_sets(G); count(maximal(I * I))"),
    algebra("kernel pairs", "kernel_pairs", 6, "wider", "K = kernels(G); count(maximal(K * K))"),
    algebra("minimal dominating", "minimal_dominating", 6, "wider", "count(minimal(dominating_sets(G)))"),
    from_book("tilings", 92_109_458_286_284_989_468_604, cache_bits=20),
    from_book("dominating", 18_446_595_708_474_987_957, cache_bits=24),
]
