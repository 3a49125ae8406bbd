"""The scripts of benchmarks/workloads that quantify or compose, operation by operation: `LIBRARY WORKLOAD N BITS`."""

import os
import sys
from collections.abc import Callable
from functools import partial, reduce
from itertools import product
from operator import or_

from benchmarks.harness import stop_the_clock
from benchmarks.peers.base import every, spells
from benchmarks.peers.libraries import Cudd, Oxidd
from benchmarks.peers.synthesis import Start, life, symmetric

Answer = Callable[[], float]


def reachability(start: Start, n: int) -> Answer:
    library = start(8 * n)
    x, y = ([library.variables[8 * cell + side : 8 * cell + 8 : 2] for cell in range(n)] for side in (0, 1))
    image = library.and_exists(range(0, 8 * n, 2))
    rename = library.substitution({index + 1: library.variables[index] for index in range(0, 8 * n, 2)})

    def exchange(i: int) -> object:
        targets = [{i: i + 1, i + 1: i}.get(cell, cell) for cell in range(n)]
        return every(y[targets[cell]][bit].equiv(x[cell][bit]) for cell in range(n) for bit in range(4))

    move = reduce(or_, map(exchange, range(n - 1)))
    frontier = reached = every(spells(x[cell], cell + 1) for cell in range(n))
    while frontier != library.false:
        frontier = rename(image(frontier, move)) & ~reached
        reached |= frontier
    return lambda: library.count(reached) // 2 ** (4 * n)


def composition(start: Start, n: int) -> Answer:
    library = start(2 * n + 1)
    x = library.variables
    step = library.substitution({i: library.xor(x[i - 1], x[i] | x[i + 1]) for i in range(1, 2 * n)})
    f = x[n]
    for _ in range(n):
        f = step(f)
    f &= ~x[0]
    return lambda: library.count(f)


def images(start: Start, n: int) -> Answer:
    library = start(2 * n * n)
    cells = list(product(range(n), repeat=2))
    old, new = (dict(zip(cells, library.variables[side::2], strict=True)) for side in (0, 1))
    generation = library.true
    for i, j in cells:
        near = [old[a, b] for a, b in cells if max(abs(a - i), abs(b - j)) == 1]
        fate = symmetric(library, [3], near) | old[i, j] & symmetric(library, [2], near)
        generation &= ~library.xor(new[i, j], fate)
    patterns = library.exists(range(0, 2 * n * n, 2), generation)
    return lambda: library.count(patterns) // 2 ** (n * n)


def shadows(start: Start, n: int) -> Answer:
    library, still = life(start, n)
    hidden = [[i * n + j for i, j in product(range(n), repeat=2) if (i + j) % 3 == k] for k in range(3)]
    left = [(library.exists(each, still), len(each)) for each in hidden]
    return lambda: sum(library.count(f) // 2**count for f, count in left)


def main(library_name: str, workload: str, n: str, cache_bits: str) -> None:
    start: Start = partial(Cudd if library_name == "cudd" else Oxidd, cache_bits=int(cache_bits))
    builders = {builder.__name__: builder for builder in (reachability, composition, images, shadows)}
    answer = builders[workload](start, int(n))
    stop_the_clock()
    print(int(answer()), flush=True)
    os._exit(0)  # freeing a large manager takes seconds


if __name__ == "__main__":
    main(*sys.argv[1:])
