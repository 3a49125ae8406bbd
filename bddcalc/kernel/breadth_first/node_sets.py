"""What the threads do in one step of the subset construction: turn sets of nodes into templates, and those into sets.

A request waits in a pile of its maker, for the part that its hash names. The hash ignores the order of the members,
so that nothing is sorted. One thread merges a part and follows its sets at once, while they are in its cache.
"""

import cython
from cython import NULL, address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.node_sets import ABSORBED, KEPT, Descent, Output, Scratch
from cython.cimports.bddcalc.kernel.breadth_first.piles import HASH, LENGTH, MEMBERS, SLOT, Pile, Sheet, empty, put
from cython.cimports.bddcalc.kernel.breadth_first.queues import Worker
from cython.cimports.bddcalc.kernel.packed import Node, run_of
from cython.cimports.bddcalc.kernel.runtime.intrinsics import (
    atomic_add,
    highest_bit,
    prefetch,
    prefetch_for_write,
    scramble,
    u8,
    u32,
    u64,
)
from cython.cimports.bddcalc.kernel.runtime.memory import release, try_reallocate
from cython.cimports.libc.string import memset

# How far ahead the slots of requests, and the nodes of sets, are fetched from memory. Benchmark: quantifiers.
SLOTS_AHEAD = cython.declare(size_t, 32)
SETS_AHEAD = cython.declare(size_t, 4)


def take_item(context: p_void, worker: pointer[Worker], item: size_t) -> cython.void:
    """The items of a step are its parts, the shares of its run's single nodes, and each thread's far pile."""
    descent: pointer[Descent] = cast(pointer[Descent], context)
    output: pointer[Output] = descent.outputs + worker.number
    if item < descent.part_count:
        _serve_part(descent, worker, output, item)
    elif item < descent.part_count + descent.share_count:
        _serve_singles(descent, worker, output, item - descent.part_count)
    else:
        far: pointer[Pile] = descent.outputs[item - descent.part_count - descent.share_count].far + descent.next_run
        sheet: pointer[Sheet] = far.newest
        stop: pointer[u32] = far.stop
        while sheet != NULL:
            request: pointer[u32] = cast(pointer[u32], sheet + 1)
            while request < stop:
                pile: pointer[Pile] = _near_pile(descent, output, request[HASH])
                put(worker, pile, request[HASH], request[SLOT], request + MEMBERS, request[LENGTH])
                request += MEMBERS + request[LENGTH]
            sheet, stop = sheet.older, sheet.older_stop
        empty(worker, far)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _reserve(worker: pointer[Worker], scratch: pointer[Scratch], size: size_t) -> cython.bint:
    if size > scratch.capacity:
        release(scratch.words)
        scratch.words = cast(pointer[u32], try_reallocate(NULL, 2 * size * sizeof(u32)))
        scratch.capacity = 0 if scratch.words == NULL else 2 * size
        worker.starved |= scratch.words == NULL
    return size <= scratch.capacity


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _near_pile(descent: pointer[Descent], output: pointer[Output], hashed: u64) -> pointer[Pile]:
    return output.near + ((hashed * descent.next_part_count) >> 32)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _serve_part(
    descent: pointer[Descent], worker: pointer[Worker], output: pointer[Output], part: size_t
) -> cython.void:
    """Link each request to a template. The first of equal ones leads, and asks for the template's branches."""
    count: size_t = 0
    source: size_t
    for source in range(descent.output_count):
        count += descent.outputs[source].current[part].requests
    if count == 0:
        return
    mask: size_t = (cast(size_t, 4) << highest_bit(count)) - 1
    if not _reserve(worker, address(output.tables), 5 * count + mask + 1):
        return
    leaders: pointer[pointer[u32]] = cast(pointer[pointer[u32]], output.tables.words)
    hashes: pointer[u32] = output.tables.words + 2 * count  # of the leaders
    slots: pointer[u32] = hashes + count
    numbers: pointer[u32] = slots + count
    table: pointer[u32] = cast(pointer[u32], memset(numbers + count, 0, (mask + 1) * sizeof(u32)))
    found: size_t = 0
    index: size_t = 0
    for source in range(worker.number, worker.number + descent.output_count):
        pile: pointer[Pile] = descent.outputs[source % descent.output_count].current + part
        sheet: pointer[Sheet] = pile.newest
        stop: pointer[u32] = pile.stop
        while sheet != NULL:
            request: pointer[u32] = cast(pointer[u32], sheet + 1)
            while request < stop:
                prefetch(cast(p_void, cast(size_t, sheet.older) + cast(size_t, request) - cast(size_t, sheet)))
                place: size_t = request[HASH] & mask
                while table[place] and not (
                    hashes[table[place] - 1] == request[HASH]
                    and _are_equal(request, leaders[table[place] - 1], output.marks)
                ):
                    place = (place + 1) & mask
                if table[place] == 0:
                    leaders[found], hashes[found], table[place] = request, request[HASH], found + 1
                    found += 1
                slots[index], numbers[index] = request[SLOT], table[place] - 1
                request += MEMBERS + request[LENGTH]
                index += 1
            sheet, stop = sheet.older, sheet.older_stop
    first: u32 = atomic_add(address(descent.next_id), found)
    for index in range(count):
        prefetch_for_write(descent.links + slots[min(index + SLOTS_AHEAD, count - 1)])
        descent.links[slots[index]] = first + numbers[index]
    for index in range(found):
        request = leaders[min(index + SETS_AHEAD, found - 1)]
        prefetch(descent.nodes + request[MEMBERS])
        prefetch(descent.nodes + request[MEMBERS + 1])
        _expand(descent, worker, leaders[index] + MEMBERS, leaders[index][LENGTH], first + index)
    for source in range(descent.output_count):
        empty(worker, descent.outputs[source].current + part)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _are_equal(one: pointer[u32], other: pointer[u32], marks: pointer[u8]) -> cython.bint:
    length: size_t = one[LENGTH]
    if length != other[LENGTH]:
        return False
    differences: u32 = 0
    index: size_t
    for index in range(MEMBERS, MEMBERS + length):
        differences |= one[index] ^ other[index]
    if differences == 0:
        return True
    common: size_t = 0
    for index in range(MEMBERS, MEMBERS + length):
        marks[one[index]] = True
    for index in range(MEMBERS, MEMBERS + length):
        common += marks[other[index]]
    for index in range(MEMBERS, MEMBERS + length):
        marks[one[index]] = False
    return common == length


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _serve_singles(
    descent: pointer[Descent], worker: pointer[Worker], output: pointer[Output], share: size_t
) -> cython.void:
    """Give a template to each node of the run that some thread has wanted."""
    start: size_t = descent.runs[descent.run].start
    width: size_t = descent.runs[descent.run + 1].start - start
    stop: size_t = start + width * (share + 1) // descent.share_count
    start += width * share // descent.share_count
    singles: pointer[u32] = descent.singles
    memset(singles + start, 0, (stop - start) * sizeof(u32))
    source: size_t
    node: size_t
    count: size_t = 0
    for source in range(descent.output_count):
        theirs: pointer[u8] = descent.outputs[source].wanted
        for node in range(start, stop):
            singles[node] |= theirs[node]
    for node in range(start, stop):
        count += singles[node]
    template: u32 = atomic_add(address(descent.next_id), count)
    is_plain: cython.bint = descent.roles[descent.run] == KEPT and descent.roles[descent.run - 1] != ABSORBED
    wanted: pointer[u8] = output.wanted
    links: pointer[Node] = cast(pointer[Node], descent.links)
    for node in range(start, stop if count else start):
        if singles[node]:
            if is_plain:
                both: Node = descent.nodes[node]
                links[template], wanted[both.lo], wanted[both.hi] = both, True, True
            else:
                member: u32 = node
                _expand(descent, worker, address(member), 1, template)
            singles[node] = template
            template += 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _expand(
    descent: pointer[Descent], worker: pointer[Worker], members: pointer[u32], length: size_t, template: u32
) -> cython.void:
    """Request the branches of a template. On a quantified level it has one, the set of all its members' branches."""
    output: pointer[Output] = descent.outputs + worker.number
    if not _reserve(worker, address(output.found), 2 * length + 1):
        return
    branches: pointer[u32] = cast(pointer[u32], descent.nodes)
    found: pointer[u32] = output.found.words
    marks: pointer[u8] = output.marks
    start: u32 = descent.runs[descent.run].start
    next_start: u32 = descent.runs[descent.run - 1].start
    is_kept: cython.bint = descent.roles[descent.run] == KEPT
    index: size_t
    side: size_t
    for side in range(1 + is_kept):
        count: size_t = 0
        if not is_kept:
            for index in range(length):
                count = _add_both(found, count, marks, branches, members[index], start)
        elif descent.roles[descent.run - 1] == ABSORBED:
            for index in range(length):
                node: u32 = _branch(branches, members[index], side, start)
                count = _add_both(found, count, marks, branches, node, next_start)
        else:
            for index in range(length):
                count = _add(found, count, marks, _branch(branches, members[index], side, start))
        _request(descent, worker, output, count, 2 * template + side)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _branch(branches: pointer[u32], node: u32, side: size_t, start: u32) -> u32:
    """A node below `start` skips this level. The mask keeps the compiler from a jump that would be mispredicted."""
    return node ^ ((node ^ branches[2 * cast(size_t, node) + side]) & -cast(u32, node >= start))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add(found: pointer[u32], count: size_t, marks: pointer[u8], node: u32) -> size_t:
    known: size_t = marks[node]
    found[count], marks[node] = node, True
    return count + 1 - known


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add_both(
    found: pointer[u32], count: size_t, marks: pointer[u8], branches: pointer[u32], node: u32, start: u32
) -> size_t:
    hi: u32 = _branch(branches, node, 1, start)
    return _add(found, _add(found, count, marks, _branch(branches, node, 0, start)), marks, hi)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _request(
    descent: pointer[Descent], worker: pointer[Worker], output: pointer[Output], length: size_t, slot: u32
) -> cython.void:
    """Queue the set in `found` on the level of its highest member, unless it comes to a sink or a single node."""
    found: pointer[u32] = output.found.words
    marks: pointer[u8] = output.marks
    is_decided: cython.bint = marks[descent.decisive]
    total: u64 = 0
    highest: u32 = 1 - descent.decisive
    index: size_t
    for index in range(length):
        node: u32 = found[index]
        mixed: u64 = node * cast(u64, 0x9E3779B97F4A7C15)
        total, highest, marks[node] = total + (mixed ^ (mixed >> 29)), max(highest, node), False
    if is_decided or length < 2:
        highest = descent.decisive if is_decided else highest
        descent.links[slot], output.wanted[highest] = highest, True
        return
    total = scramble(total) >> 32
    pile: pointer[Pile] = _near_pile(descent, output, total)
    if highest < descent.runs[descent.near_run].start:
        run: u32 = run_of(descent.runs, descent.near_run, highest)
        pile = output.far + run + (descent.roles[run] == ABSORBED)
    put(worker, pile, total, slot, found, length)
