"""Count the paths of an ICGCA instance: PROGRAM FILE.

The file is a DIMACS graph, with a line `l` for the most edges of a path and perhaps a line `t` for its two ends.
"""

import sys
from pathlib import Path


def by_bddcalc(edges: list[list[int]], ends: list[int], most: int) -> None:
    from bddcalc.cli import main

    family = f"paths({', '.join(['G', *map(str, ends)])})"
    sys.argv[1:] = ["-e", f"G = graph({edges}); count({family} & (G.weight <= {most}))"]
    main()


def by_graphillion(edges: list[list[int]], ends: list[int], most: int) -> None:
    """In its own order of the edges. Between two given ends, the bound goes into its search."""
    from graphillion import GraphSet

    GraphSet.set_universe(list(map(tuple, edges)))
    if ends:
        degrees = {vertex: 1 if vertex in ends else range(0, 3, 2) for edge in edges for vertex in edge}
        found = GraphSet.graphs([ends], degrees, num_edges=range(most + 1), no_loop=True)
    else:
        found = GraphSet.paths().smaller(most + 1)
    print(found.len())


def main(program: str, path: Path) -> None:
    rows: dict[str, list[list[int]]] = {"e": [], "t": [], "l": []}
    for kind, *numbers in filter(None, map(str.split, path.read_text().splitlines())):
        if kind in rows:
            rows[kind].append(list(map(int, numbers)))
    count = {"bddcalc": by_bddcalc, "graphillion": by_graphillion}[program]
    count(rows["e"], [end for row in rows["t"] for end in row], rows["l"][0][0])


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
