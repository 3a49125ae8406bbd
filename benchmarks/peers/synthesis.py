"""The scripts of benchmarks/workloads, operation by operation: `LIBRARY WORKLOAD N CACHE_BITS`."""

import os
import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import combinations, product
from operator import and_, or_
from typing import Any

from benchmarks.harness import stop_the_clock
from benchmarks.peers.libraries import Cudd, Library, Oxidd

Start = Callable[[int], Library]


def symmetric(library: Library, counts: Sequence[int], variables: Sequence[Any]) -> Any:
    """Built from the bottom, so that each step makes one node. The variables come top first."""
    row = [library.true if count in counts else library.false for count in range(max(counts) + 2)]
    for variable in reversed(variables):
        row = [library.ite(variable, row[count + 1], row[count]) for count in range(len(row) - 1)] + row[-1:]
    return row[0]


def queens(start: Start, n: int) -> tuple[Library, Any]:
    library = start(n * n)
    x = dict(zip(product(range(n), repeat=2), library.variables, strict=True))

    def lone_queen(i: int, j: int) -> Any:
        seen = [(a, b) for a, b in x if (a == i or b == j or abs(a - i) == abs(b - j)) and (a, b) != (i, j)]
        return x[i, j] & reduce(and_, [~x[square] for square in reversed(seen)], library.true)

    f = library.true
    for i in range(n):
        f &= reduce(or_, [lone_queen(i, j) for j in range(n)])
    return library, f


def degree(start: Start, n: int) -> tuple[Library, Any]:
    pairs = list(combinations(range(12), 2))
    library = start(len(pairs))
    f = library.true
    for vertex in range(12):
        edges = [edge for pair, edge in zip(pairs, library.variables, strict=True) if vertex in pair]
        f &= symmetric(library, range(n + 1), edges)
    return library, f


def product_bits(library: Library, n: int) -> list[Any]:
    x, y = library.variables[:n], library.variables[n : 2 * n]
    z = [library.false] * n
    for j in range(n):
        row, carry = [], library.false
        for i in range(n):
            partial_product = x[i] & y[j]
            half = library.xor(z[i + j], partial_product)
            row.append(library.xor(half, carry))
            carry = z[i + j] & partial_product | half & carry
        z = [*z[:j], *row, carry]
    return z


def multiply(start: Start, n: int) -> tuple[Library, Any]:
    library = start(2 * n)
    return library, product_bits(library, n)[n - 1]


def life(start: Start, n: int) -> tuple[Library, Any]:
    library = start(n * n)
    x = dict(zip(product(range(n), repeat=2), library.variables, strict=True))
    f = library.true
    for i, j in product(range(-1, n + 1), repeat=2):
        near = [x[a, b] for a, b in product(range(i - 1, i + 2), range(j - 1, j + 2)) if (a, b) in x.keys() - {(i, j)}]
        cell = x.get((i, j), library.false)
        f &= ~library.xor(cell, symmetric(library, [3], near) | cell & symmetric(library, [2], near))
    return library, f


def tictactoe(start: Start, n: int) -> tuple[Library, Any]:
    library = start(64)
    f = symmetric(library, [n], library.variables)
    for dx, dy, dz in product(range(-1, 2), repeat=3):
        step = 16 * dx + 4 * dy + dz
        for x, y, z in product(range(4), repeat=3) if step > 0 else ():
            if all(0 <= end < 4 for end in (x + 3 * dx, y + 3 * dy, z + 3 * dz)):
                line = [library.variables[16 * x + 4 * y + z + k * step] for k in range(4)]
                f &= symmetric(library, [1, 2, 3], line)
    return library, f


def tiny(start: Start, n: int) -> tuple[Library, Any]:
    library = start(8)
    x = library.variables
    f = library.false
    for i in range(1, n + 1):
        f = library.xor(f, x[i % 8] & ~x[i % 7] | x[i % 5] & x[i % 3 + 5])
    return library, f


def main(library_name: str, workload: str, n: str, cache_bits: str) -> None:
    start: Start = partial(Cudd if library_name == "cudd" else Oxidd, cache_bits=int(cache_bits))
    builders = {builder.__name__: builder for builder in (queens, degree, multiply, life, tictactoe, tiny)}
    library, f = builders[workload](start, int(n))
    stop_the_clock()
    print(library.count(f), flush=True)
    os._exit(0)  # freeing a large manager takes seconds


if __name__ == "__main__":
    main(*sys.argv[1:])
