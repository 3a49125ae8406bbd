"""The model checking scripts of benchmarks/workloads, operation by operation, on OxiDD: `WORKLOAD N CACHE_BITS`."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from itertools import permutations, product
from operator import or_
from typing import Any

from benchmarks.harness import stop_the_clock
from benchmarks.peers.base import every, spells
from benchmarks.peers.libraries import Library, Oxidd
from benchmarks.peers.quantifiers import Answer
from benchmarks.peers.synthesis import Start, product_bits

NETWORK = ((0, 1), (3, 4), (2, 4), (2, 3), (0, 3), (0, 2), (1, 4), (1, 3), (1, 2))


def some(functions: Iterable[Any]) -> Any:
    return reduce(or_, functions)


def same(left: Sequence[Any], right: Sequence[Any]) -> Any:
    return every(one.equiv(other) for one, other in zip(left, right, strict=True))


def renaming(library: Library) -> Callable[[Any], Any]:
    """From the next state to the present one, whose variables alternate."""
    return library.substitution({2 * index + 1: each for index, each in enumerate(library.variables[::2])})


def search(library: Library, start: Any, move: Any, by_frontier: bool) -> Answer:
    count = len(library.variables)
    image, rename = library.and_exists(range(0, count, 2)), renaming(library)
    frontier, reached, before = start, start, library.false
    while reached != before:
        before, frontier = reached, rename(image(frontier if by_frontier else reached, move))
        if by_frontier:
            frontier &= ~reached
        reached |= frontier
    return lambda: library.count(reached) // 2 ** (count // 2)


def words(library: Library, width: int) -> list[list[Any]]:
    """Those of the present state, and those of the next."""
    starts = range(0, len(library.variables), 2 * width)
    return [[library.variables[start + side : start + 2 * width : 2] for start in starts] for side in (0, 1)]


def philosophers(start: Start, n: int) -> Answer:
    library = start(4 * n)
    left, left2, right, right2 = (library.variables[first::4] for first in range(4))
    move, calm = library.false, library.true
    for i in reversed(range(n)):
        stays = left[i].equiv(left2[i]) & right[i].equiv(right2[i])
        acts = ~left[i] & ~right[i - 1] & left2[i] & ~right2[i]
        acts |= left[i] & ~right[i] & ~left[(i + 1) % n] & left2[i] & right2[i]
        acts |= right[i] & ~left2[i] & ~right2[i]
        move, calm = acts & calm | stays & move, stays & calm
    return search(library, every(~each for each in library.variables[::2]), move, by_frontier=False)


def milner(start: Start, n: int) -> Answer:
    library = start(6 * n)
    now, later = library.variables[::2], library.variables[1::2]
    c, t, h, c2, t2, h2 = (state[first::3] for state in (now, later) for first in range(3))

    def others(*changed: int) -> Any:
        return every(later[k].equiv(now[k]) for k in range(3 * n) if k not in changed)

    move = library.false
    for i in range(n):
        j = (i + 1) % n
        move |= c[i] & ~c2[i] & ~t[i] & t2[i] & h2[i] & others(3 * i, 3 * i + 1, 3 * i + 2)
        move |= h[i] & ~h2[i] & c2[j] & others(3 * i + 2, 3 * j)
        move |= t[i] & ~t2[i] & others(3 * i + 1)
    return search(library, c[0] & every(~each for each in now[1:]), move, by_frontier=False)


def hanoi(start: Start, n: int) -> Answer:
    library = start(4 * n)
    x, y = words(library, 2)

    def lifts(disc: int, source: int, target: int) -> Any:
        aside = [spells(x[smaller], 3 - source - target) for smaller in range(disc)]
        staying = [same(x[other], y[other]) for other in range(n) if other != disc]
        return every([spells(x[disc], source), spells(y[disc], target), *aside, *staying])

    move = some(lifts(disc, *pegs) for disc in range(n) for pegs in permutations(range(3), 2))
    return search(library, every(spells(disc, 0) for disc in x), move, by_frontier=True)


def slider(start: Start, n: int) -> Answer:
    library = start(16 * n)
    x, y = words(library, 4)

    def slides(a: int, b: int) -> Any:
        exchange = every(same(y[{a: b, b: a}.get(cell, cell)], x[cell]) for cell in range(2 * n))
        return (spells(x[a], 0) | spells(x[b], 0)) & exchange

    move = some(slides(cell, cell + 2) for cell in range(2 * n - 2)) | some(slides(2 * i, 2 * i + 1) for i in range(n))
    return search(library, every(map(spells, x, range(2 * n))), move, by_frontier=True)


def solitaire(start: Start, n: int) -> Answer:
    library = start(5 * n)
    x = library.variables
    lines = [range(5 * i + j, 5 * i + j + 3) for i, j in product(range(n), range(3))]
    lines += [range(cell, cell + 15, 5) for cell in range(5 * n - 10)]
    lines += [line[::-1] for line in lines]
    jumps = [(library.and_exists([a, b, c]), x[a] & x[b] & ~x[c], ~x[a] & ~x[b] & x[c]) for a, b, c in lines]
    layers = [every(~peg if cell == 7 else peg for cell, peg in enumerate(x))]
    while layers[-1] != library.false:
        layers.append(some(image(layers[-1], before) & after for image, before, after in jumps))
    return lambda: sum(map(library.count, layers))


def closure(start: Start, n: int) -> Answer:
    library = start(3 * n)
    x, y, z = (library.variables[first::3] for first in range(3))
    zero, carry, tripled = library.false, library.true, []
    low_x, low_y = [*x[::-1], zero, zero], [*y[::-1], zero, zero]
    for one, other in zip(low_x, [zero, *low_x[:-1]], strict=True):
        tripled.append(one ^ other ^ carry)
        carry = one & other | carry & (one | other)
    path, before = same(low_y, tripled) | same([zero, *low_y[:-1]], low_x), zero
    from_z, to_z = (library.substitution({3 * bit + first: z[bit] for bit in range(n)}) for first in range(2))
    through_z = library.and_exists(range(2, 3 * n, 3))
    while path != before:
        before, path = path, path | through_z(to_z(path), from_z(path))
    return lambda: library.count(path) // 2**n


def ring(start: Start, n: int) -> Answer:
    library = start(2 * n)
    x, y, rename = library.variables[::2], library.variables[1::2], renaming(library)
    states = library.true
    for _ in range(6):
        for i in range(n):
            rule = y[i].equiv(x[i] ^ x[(i + 1) % n] | x[i] & ~x[i - 1])
            states = library.and_exists([2 * i - 2] if i > 1 else [])(states, rule)
        states = rename(library.exists([0, 2 * n - 2], states))
    return lambda: library.count(states) // 2**n


def game(start: Start, n: int) -> Answer:
    library = start(8 * n)
    x, o = marks = library.variables[::2], library.variables[1::2]
    lines = [
        [4 * (i + k * di) + j + k * dj for k in range(3)]
        for i, j, (di, dj) in product(range(n), range(4), ((0, 1), (1, 0), (1, 1), (1, -1)))
        if i + 2 * di < n and 0 <= j + 2 * dj < 4
    ]
    plays = [library.substitution({number: library.true}) for number in range(8 * n)]

    def can(player: int, f: Any) -> Any:
        return some(~x[cell] & ~o[cell] & plays[2 * cell + player](f) for cell in range(4 * n))

    x_has, o_has = (some(every(own[cell] for cell in line) for line in lines) for own in marks)
    legal = every(~(one & other) for one, other in zip(x, o, strict=True))
    won, alive, wins = x_has & legal, ~o_has & legal, library.false
    for _ in range(3):
        wins = alive & can(0, won | legal & ~can(1, legal & ~wins) & can(1, legal))
    return lambda: library.count(wins)


def times_table(start: Start, n: int) -> Answer:
    library = start(4 * n)
    table = library.true
    for digit, bit in zip(library.variables[2 * n :], product_bits(library, n), strict=True):
        table &= digit.equiv(bit)
    entries = library.exists(range(2 * n), table)
    return lambda: library.count(entries) // 4**n


def sorter(start: Start, n: int) -> Answer:
    library = start(5 * n)
    numbers = [library.variables[first::5] for first in range(5)]
    for i, j in NETWORK:
        pairs, swap = list(zip(numbers[i], numbers[j], strict=True)), library.false
        for one, other in reversed(pairs):
            swap = library.ite(one ^ other, one, swap)
        numbers[i] = [library.ite(swap, other, one) for one, other in pairs]
        numbers[j] = [library.ite(swap, one, other) for one, other in pairs]
    return lambda: sum(map(library.count, numbers[2]))


def main(workload: str, n: str, cache_bits: str) -> None:
    builders = (philosophers, milner, hanoi, slider, solitaire, closure, ring, game, times_table, sorter)
    builder = next(each for each in builders if each.__name__ == workload)
    answer = builder(partial(Oxidd, cache_bits=int(cache_bits)), int(n))
    stop_the_clock()
    print(answer(), flush=True)
    os._exit(0)  # freeing a large manager takes seconds


if __name__ == "__main__":
    main(*sys.argv[1:])
