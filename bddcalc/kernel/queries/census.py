"""Profiles of several packed diagrams as if they shared their nodes, without building that union.

Going up a level at a time, each node gets the number that it would have in the union: equal (lo, hi) pairs merge.
"""

from array import array
from collections.abc import Sequence
from typing import Any

import cython
from cython import NULL, address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.merging import Merger
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, Packed
from cython.cimports.bddcalc.kernel.queries.census import Translation
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks
from cython.cimports.libc.string import memcpy

SCRATCH_KEPT = cython.declare(size_t, 1 << 24)  # bytes; a wider level gives its scratch back at once


def shared_widths(diagrams: Sequence[Packed]) -> dict[int, int]:
    """The number of distinct nodes on each level that has any. The diagrams have one rule."""
    if len(diagrams) == 1:
        return dict(zip(diagrams[0].levels(), diagrams[0].widths(), strict=True))
    return _take_census(diagrams, None, None)[0]


def quasi_widths(diagrams: Sequence[Packed], levels: list) -> list[int]:
    """The number of distinct subtables at each of `levels`, and then below them all (eq. 82).

    A node is a subtable from just below its highest parent down to its own level.
    """
    places = {level: place for place, level in enumerate(levels)}
    memory: Block = Block()
    widths, roots = _take_census(diagrams, places, memory)
    entries: pointer[u32] = cast(pointer[u32], memory.data)
    for root in roots:
        entries[root] = 0
    length: u32 = len(levels)
    tallies = array("I", [0]) * (length + 3)
    changes: pointer[u32] = words_of(tallies)
    zero_entry: u32 = entries[0]
    skips_make_zero: cython.bint = diagrams[0].rule != BDD_RULE
    node: size_t = 1
    index: size_t
    place: u32
    for place, width in [(length, 1)] + [(places[level], width) for level, width in widths.items()]:
        for index in range(node, node + cast(size_t, width)):
            if entries[index] <= place:
                changes[entries[index]] += 1
                changes[place + 1] -= 1
            if skips_make_zero and entries[index] < place:
                zero_entry = min(zero_entry, entries[index] + 1)
        node += width
        spend(width)
    changes[min(zero_entry, length + 1)] += 1
    for place in range(length):
        changes[place + 1] += changes[place]
    return tallies[: length + 1].tolist()


@cython.cfunc
def _take_census(diagrams: Any, places: Any, entries: Block | None) -> tuple:
    """The widths, bottom first, and the roots' numbers.

    If `entries` is given, it gets for each number the place just below its highest parent.
    """
    runs_by_level: dict[int, list[Any]] = {}
    numberings = []
    diagram: Packed
    numbering: Block
    run: u32
    for diagram in diagrams:
        numbering = Block()
        numbers: pointer[u32] = cast(pointer[u32], numbering.fresh(2 * sizeof(u32)))
        numbers[0], numbers[1] = 0, 1
        numberings.append(numbering)
        for run in range(1, diagram.run_count):
            runs_by_level.setdefault(diagram.runs[run].level, []).append((diagram, numbering, run))
        spend(32 * diagram.run_count)
    merger: Merger = Merger()
    scratch: Block = Block()
    widths: dict[int, int] = {}
    total: size_t = 2
    if entries is not None:
        _note_parents(entries, 0, total, NULL, 0, 0)
    for level in sorted(runs_by_level, reverse=True):
        report(b"sharing", len(widths), len(runs_by_level))
        width: size_t = _merge_level(merger, runs_by_level[level], total, scratch)
        if entries is not None:
            _note_parents(entries, total, total + width, cast(pointer[u32], scratch.data), 2 * width, places[level] + 1)
        widths[level] = width
        total += width
        if scratch.capacity > SCRATCH_KEPT:
            scratch.clear()
    roots = []
    for diagram, numbering in zip(diagrams, numberings, strict=True):
        roots.append(cast(pointer[u32], numbering.data)[diagram.root])
    return widths, roots


@cython.cfunc
@cython.exceptval(0)
def _merge_level(merger: Merger, runs: list, first_number: u32, scratch: Block) -> size_t:
    """Number the nodes of one level's runs, and give how many differ. Their pairs are left in `scratch`."""
    diagram: Packed
    numbering: Block
    run: u32
    count: size_t = 0
    for diagram, _, run in runs:
        count += diagram.runs[run + 1].start - diagram.runs[run].start
    pairs: pointer[Node] = cast(pointer[Node], scratch.fresh(count * (sizeof(Node) + sizeof(u32))))
    merged: pointer[u32] = cast(pointer[u32], pairs + count)
    job: Translation = Translation(NULL, NULL, pairs)
    for diagram, numbering, run in runs:
        width: size_t = diagram.runs[run + 1].start - diagram.runs[run].start
        job.nodes, job.numbers = diagram.nodes + diagram.runs[run].start, cast(pointer[u32], numbering.data)
        run_in_chunks(_translate, address(job), width, 1 << 13)
        job.pairs += width
    count = merger.merge(cast(pointer[u64], pairs), count, first_number, merged, cast(pointer[u64], pairs))
    if scratch.capacity > SCRATCH_KEPT:
        merger.clear()
    for diagram, numbering, run in runs:
        width = diagram.runs[run + 1].start - diagram.runs[run].start
        numbers: pointer[u32] = cast(pointer[u32], numbering.reserve(diagram.runs[run + 1].start * sizeof(u32)))
        memcpy(numbers + diagram.runs[run].start, merged, width * sizeof(u32))
        merged += width
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _translate(context: p_void, start: size_t, stop: size_t) -> cython.void:
    job: Translation = cast(pointer[Translation], context)[0]
    index: size_t
    for index in range(start, stop):
        job.pairs[index] = Node(job.numbers[job.nodes[index].lo], job.numbers[job.nodes[index].hi])


@cython.cfunc
@cython.exceptval(-1)
def _note_parents(
    memory: Block, known: size_t, total: size_t, branches: pointer[u32], count: size_t, place: u32
) -> cython.int:
    entries: pointer[u32] = cast(pointer[u32], memory.reserve(total * sizeof(u32)))
    index: size_t
    for index in range(known, total):
        entries[index] = 0xFFFFFFFF
    for index in range(count):
        entries[branches[index]] = place
    return spend(count)
