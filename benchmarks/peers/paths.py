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
    """The bound goes into its search, too."""
    from graphillion import GraphSet

    GraphSet.set_universe(list(map(tuple, edges)))
    print(GraphSet.paths(*ends, graphset=GraphSet.graphs(num_edges=range(1, most + 1))).len())


def main(program: str, path: Path) -> None:
    rows: dict[str, list[list[int]]] = {"e": [], "t": [], "l": []}
    for kind, *numbers in filter(None, map(str.split, path.read_text().splitlines())):
        if kind in rows:
            rows[kind].append(list(map(int, numbers)))
    count = {"bddcalc": by_bddcalc, "graphillion": by_graphillion}[program]
    count(rows["e"], [end for row in rows["t"] for end in row], rows["l"][0][0])


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
