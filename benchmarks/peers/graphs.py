"""Build and count a family of subgraphs of a square grid with Graphillion: FAMILY SIDE TRAVERSAL THREADS."""

import sys

from graphillion import GraphSet


def main(family: str, side: int, traversal: str, threads: int) -> None:
    GraphSet.omp_set_num_threads(threads)
    last = side * side
    edges = []
    for vertex in range(1, last + 1):
        if vertex % side:
            edges.append((vertex, vertex + 1))
        if vertex + side <= last:
            edges.append((vertex, vertex + side))
    GraphSet.set_universe(edges, traversal=traversal, source=1)
    builders = {
        "paths": lambda: GraphSet.paths(1, last),
        "cycles": GraphSet.cycles,
        # Its `trees` also tracks degrees, which takes many times as long.
        "spanning_trees": lambda: GraphSet.graphs(vertex_groups=[list(range(1, last + 1))], no_loop=True),
    }
    print(builders[family]().len())


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3], int(sys.argv[4]))
