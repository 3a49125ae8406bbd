"""Families of subgraphs against Graphillion, and symmetric tours against Knuth's program OBDD.

KNUTH_OBDD is the path of that program, compiled for the 8 by 8 board.
"""

import os

from benchmarks.harness import WORKLOADS, Case, bddcalc, peer

KNUTH_OBDD = os.environ.get("KNUTH_OBDD", "")


def on_grid(family: str, side: int, arguments: str, traversal: str, answer: str) -> Case:
    """`traversal` is the edge order with which Graphillion is fastest on this family."""
    return Case(
        name=f"{family} {side}",
        group="Graphillion",
        ours=bddcalc("-e", f"count({family}(grid({side}, {side}){arguments}))"),
        peers={
            "Graphillion": peer("graphs", family, side, traversal, 1),
            "Graphillion, all cores": peer("graphs", family, side, traversal, os.cpu_count() or 1),
        },
        answer=answer,
    )


def relabelled(side: int, answer: str) -> Case:
    script = WORKLOADS / "shuffled_grid.bdd"
    return Case(
        name=f"shuffled grid {side}",
        ours=bddcalc("-D", f"n={side}", "-D", "shuffled=1", script),
        peers={"bddcalc, rows given as the order": bddcalc("-D", f"n={side}", "-D", "shuffled=0", script)},
        answer=answer,
    )


CASES = [
    on_grid("paths", 13, ", 1, 169", "as-is", "64528039343270018963357185158482118"),
    on_grid("cycles", 11, "", "as-is", "988808811046283595068099"),
    on_grid("spanning_trees", 11, "", "bfs", "40325021721404118513276859513497679249183623593590784"),
    relabelled(10, "41044208702632496804"),
    Case(
        name="king paths 8",
        ours=bddcalc("-e", "count(paths(king_graph(8, 8), 1, 64))"),
        answer="50819542770311581606906543",
    ),
    Case(
        name="symmetric tours 8",
        ours=bddcalc("-e", "T = symmetric_tours(8, 8); count(T.matchings); T.tours"),
        peers={"OBDD": peer("tours", KNUTH_OBDD)},
        answer="2432932",
        missing=None if os.path.isfile(KNUTH_OBDD) else "set KNUTH_OBDD to the path of Knuth's program",
    ),
]
