"""Walks down a packed diagram from its root: to list its solutions (ex. 16), pick one, or share out the count."""

from collections.abc import Callable
from typing import Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed
from cython.cimports.bddcalc.kernel.queries.fold import (
    Fold,
    Limbs,
    Sweep,
    add_product,
    add_shifted,
    int_of,
    run_below,
    trimmed,
    value_in,
)
from cython.cimports.bddcalc.kernel.queries.walks import Fork
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.libc.string import memset


def is_solution(diagram: Packed, true_levels: set) -> bool:
    """Whether setting just these levels leads to the sink 1."""
    node: u32 = diagram.root
    run: u32 = diagram.run_count
    met: cython.Py_ssize_t = 0
    while node > 1:
        run = run_below(diagram.runs, run, node)
        is_set: cython.bint = diagram.runs[run].level in true_levels
        met += is_set
        node = diagram.nodes[node].hi if is_set else diagram.nodes[node].lo
    return node == 1 and (diagram.rule == BDD_RULE or met == len(true_levels))


def list_solutions(diagram: Packed, levels: list, limit: size_t, make: Callable[[list[int]], Any]) -> list[Any]:
    """The first solutions in lexicographic order, each as `make` of its true levels.

    `levels` lists, top first, every level that may be true. `make` must not keep its argument.
    """
    memory: Block = Block()
    forks: pointer[Fork] = cast(pointer[Fork], memory.fresh((len(levels) + 1) * sizeof(Fork)))
    found: list[Any] = []
    ones: list[int] = []
    waiting: size_t = 0
    length: size_t = len(levels)
    start: size_t = 0
    place: size_t
    node: u32 = diagram.root
    while node and cast(size_t, len(found)) < limit:
        run: u32 = run_below(diagram.runs, diagram.run_count, node)
        for place in range(start, length):
            branches: Node = Node(node, node if diagram.rule == BDD_RULE else 0)
            if diagram.runs[run].level == cast(u32, levels[place]):
                branches = diagram.nodes[node]
                run = run_below(diagram.runs, run, branches.lo or branches.hi)
            node = branches.lo or branches.hi
            if branches.lo == 0:
                ones.append(levels[place])
            elif branches.hi:
                forks[waiting] = Fork(place, branches.hi, len(ones))
                waiting += 1
        found.append(make(ones))
        spend(length - start + 16 * len(ones) + 256)
        if waiting == 0:
            break
        waiting -= 1
        start, node = forks[waiting].place + 1, forks[waiting].node
        del ones[forks[waiting].ones :]
        ones.append(levels[start - 1])
    return found


def unrank(counts: Fold, rank: Any) -> list[int]:
    """The true levels of one solution, over the levels that have nodes. Each rank below the count gives another."""
    diagram: Packed = counts.diagram
    ones: list[int] = []
    node: u32 = diagram.root
    run: u32 = diagram.run_count - 1
    while node > 1:
        branches: Node = diagram.nodes[node]
        target: u32 = run_below(diagram.runs, run, branches.lo)
        below_lo = counts.value(branches.lo) << _free_runs(diagram, run, target)
        node = branches.lo
        if rank >= below_lo:
            rank -= below_lo
            ones.append(diagram.runs[run].level)
            node, target = branches.hi, run_below(diagram.runs, run, branches.hi)
        gap: u32 = _free_runs(diagram, run, target)
        if gap:
            digits: str = format(rank & ((cast(object, 1) << gap) - 1), "b")
            rank >>= gap
            skipped: u32 = target + len(digits)
            for digit in digits:
                if digit == "1":
                    ones.append(diagram.runs[skipped].level)
                skipped -= 1
        spend(64 + run // 16)
        run = target
    return ones


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _free_runs(diagram: Packed, run: u32, target: u32) -> u32:
    return run - 1 - target if diagram.rule == BDD_RULE else 0


def count_by_level(diagram: Packed) -> tuple[int, list[int]]:
    """The solutions over the levels that have nodes, and for each such level, top first, how many make it true.

    The solutions through an arc are the ways to reach it times the ways to go on from it.
    """
    counts: Fold = Fold(diagram, keep=True)
    total = cast(object, counts).count(may_complement=False)
    width: size_t = total.bit_length() // 64 + 1
    arrivals: list[Any] = [None] * diagram.run_count
    memory: Block = Block()
    sums: pointer[u64] = cast(pointer[u64], memory.fresh(3 * width * sizeof(u64)))
    _arrivals_at(diagram, arrivals, diagram.run_count - 1, width)[0] = 1
    shares = []
    run: u32
    for run in range(diagram.run_count - 1, 0, -1):
        memset(sums, 0, 2 * width * sizeof(u64))
        _pass_down(counts, arrivals, run, sums, width)
        arrivals[run] = None
        through_lo, through_hi = int_of(trimmed(sums, width)), int_of(trimmed(sums + width, width))
        # Half of a function's solutions that skip the level make it true, and none of a family's.
        shares.append((total + through_hi - through_lo) // 2 if diagram.rule == BDD_RULE else through_hi)
    return total, shares


@cython.cfunc
def _arrivals_at(diagram: Packed, arrivals: list, run: u32, width: size_t) -> pointer[u64]:
    block: Block = arrivals[run]
    if block is None:
        block = arrivals[run] = Block()
        block.zeroed((diagram.runs[run + 1].start - diagram.runs[run].start) * width * sizeof(u64))
    return cast(pointer[u64], block.data)


@cython.cfunc
@cython.exceptval(-1)
def _pass_down(counts: Fold, arrivals: list, run: u32, sums: pointer[u64], width: size_t) -> cython.int:
    """Add the solutions through the run's LO and HI arcs to the first two sums; the third is scratch."""
    diagram: Packed = counts.diagram
    sweep: pointer[Sweep] = address(counts.sweep)
    reaching: pointer[u64] = _arrivals_at(diagram, arrivals, run, width)
    branches: pointer[u32] = cast(pointer[u32], diagram.nodes + diagram.runs[run].start)
    scratch: pointer[u64] = sums + 2 * width
    index: size_t
    for index in range(2 * cast(size_t, diagram.runs[run + 1].start - diagram.runs[run].start)):
        child: u32 = branches[index]
        if child == 0:
            continue
        target: u32 = run_below(diagram.runs, run, child)
        memset(scratch, 0, width * sizeof(u64))
        add_shifted(scratch, width, trimmed(reaching + (index >> 1) * width, width), _free_runs(diagram, run, target))
        ways: Limbs = trimmed(scratch, width)
        add_product(sums + (index & 1) * width, width, value_in(sweep, target, child), ways)
        if target:
            row: pointer[u64] = _arrivals_at(diagram, arrivals, target, width)
            add_shifted(row + (child - diagram.runs[target].start) * width, width, ways, 0)
        spend(8 + width * ways.length)
    return 0
