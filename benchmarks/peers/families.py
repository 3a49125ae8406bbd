"""The family workloads: `LIBRARY WORKLOAD N [CACHE_BITS]`, with the variables in the order that our scripts use."""

import os
import sys
from collections.abc import Sequence
from functools import reduce
from itertools import product
from operator import and_, or_
from typing import Any

from benchmarks.harness import stop_the_clock
from benchmarks.peers.libraries import Cudd, Oxidd
from benchmarks.peers.synthesis import symmetric

SHAPES = [
    [(0, 0)],
    [(0, 0), (0, 1)],
    [(0, 0), (1, 0)],
    [(0, 0), (0, 1), (0, 2)],
    [(0, 0), (0, 1), (1, 0)],
    [(0, 0), (0, 1), (1, 1)],
    [(0, 0), (1, -1), (1, 0)],
    [(0, 0), (1, 0), (1, 1)],
    [(0, 0), (1, 0), (2, 0)],
]


class Graphillion:
    """Its plain families of sets, whose elements are numbered from 1."""

    def __init__(self, variable_count: int) -> None:
        from graphillion import setset

        self.family = setset
        setset.set_universe(list(range(1, variable_count + 1)))

    def without(self, variables: Sequence[int]) -> Any:
        return self.family({"exclude": [variable + 1 for variable in variables]})

    def exactly_one(self, variables: Sequence[int]) -> Any:
        return self.family([{variable + 1} for variable in variables]).join(self.without(variables))

    def count(self, family: Any) -> int:
        return family.len()


class OxiddFamilies:
    def __init__(self, variable_count: int, cache_bits: int) -> None:
        from oxidd.zbdd import ZBDDManager

        self.manager = ZBDDManager(1 << 28, 1 << cache_bits, os.cpu_count() or 1)
        self.singletons = [self.manager.singleton(number) for number in self.manager.add_vars(variable_count)]

    def exactly_one(self, variables: Sequence[int]) -> Any:
        none_yet, one = self.manager.empty(), self.manager.base()
        for variable, singleton in reversed(list(enumerate(self.singletons))):
            if variable in variables:
                none_yet = singleton.make_node(one, none_yet)
            else:
                none_yet, one = singleton.make_node(none_yet, none_yet), singleton.make_node(one, one)
        return none_yet

    def count(self, family: Any) -> int:
        return family.sat_count(len(self.singletons))


def far_halves_first(terms: Sequence[Any]) -> Any:
    """Method 4 of answer 212, for a number of terms that is a power of two."""
    while len(terms) > 1:
        half = len(terms) // 2
        terms = [terms[index] & terms[half + index] for index in range(half)]
    return terms[0]


def neighbours_first(terms: Sequence[Any]) -> Any:
    while len(terms) > 1:
        terms = [reduce(and_, terms[index : index + 2]) for index in range(0, len(terms), 2)]
    return terms[0]


def tilings(library_name: str, n: int, cache_bits: int) -> tuple[Any, Any]:
    covering: dict[tuple[int, int], list[int]] = {cell: [] for cell in product(range(n), repeat=2)}
    placed = ({(i + di, j + dj) for di, dj in shape} for i, j in covering for shape in SHAPES)
    pieces = [piece for piece in placed if piece <= covering.keys()]
    for variable, piece in enumerate(pieces):
        for cell in piece:
            covering[cell].append(variable)
    library: Any
    if library_name == "cudd":  # on BDDs, as dd's binding of CUDD's ZDDs is far slower here
        library = Cudd(len(pieces))
        terms = [symmetric(library, [1], [library.variables[each] for each in cell]) for cell in covering.values()]
    else:
        library = OxiddFamilies(len(pieces), cache_bits) if library_name == "oxidd" else Graphillion(len(pieces))
        terms = [library.exactly_one(variables) for variables in covering.values()]
    return library, far_halves_first(terms)


def queen_lines(n: int) -> list[list[int]]:
    """For each square, those that a queen on it attacks or occupies."""
    squares = list(product(range(n), repeat=2))
    return [[n * a + b for a, b in squares if a == i or b == j or abs(a - i) == abs(b - j)] for i, j in squares]


def dominating(library_name: str, n: int, cache_bits: int) -> tuple[Any, Any]:
    if library_name == "graphillion":
        sets = Graphillion(n * n)
        return sets, neighbours_first([~sets.without(line) for line in queen_lines(n)])
    library = Cudd(n * n) if library_name == "cudd" else Oxidd(n * n, cache_bits)
    return library, neighbours_first(
        [reduce(or_, [library.variables[k] for k in reversed(line)]) for line in queen_lines(n)]
    )


def minimal_dominating(library_name: str, n: int, cache_bits: int) -> tuple[Any, Any]:
    library, family = dominating(library_name, n, cache_bits)
    return library, family.minimal()


def _independent(n: int) -> tuple[Any, Any]:
    library = Graphillion(n * n)
    edges = [{u + 1, v + 1} for u, line in enumerate(queen_lines(n)) for v in line if u < v]
    return library, library.family({}).non_supersets(library.family(edges))


def bipartite(_library_name: str, n: int, _cache_bits: int) -> tuple[Any, Any]:
    library, family = _independent(n)
    return library, family.join(family).maximal()


def kernel_pairs(_library_name: str, n: int, _cache_bits: int) -> tuple[Any, Any]:
    library, family = _independent(n)
    kernels = family.maximal()
    return library, kernels.join(kernels).maximal()


def main(library_name: str, workload: str, n: str, cache_bits: str = "24") -> None:
    builders = {each.__name__: each for each in (tilings, dominating, minimal_dominating, bipartite, kernel_pairs)}
    library, family = builders[workload](library_name, int(n), int(cache_bits))
    stop_the_clock()
    print(library.count(family), flush=True)
    os._exit(0)  # freeing a large manager takes seconds


if __name__ == "__main__":
    main(*sys.argv[1:])
