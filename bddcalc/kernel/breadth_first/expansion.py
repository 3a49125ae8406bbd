"""What the threads do on one tier of a meld: turn requests into templates, and templates into requests."""

import cython
from cython import NULL, address, cast, p_void, pointer, size_t
from cython.cimports.bddcalc.kernel.breadth_first.expansion import BRANCHES_OF_BATCH, Operand, Sweep, guide_place
from cython.cimports.bddcalc.kernel.breadth_first.loops import (
    ALONE,
    FAR,
    FORKED,
    NEAR,
    branch_out,
    branch_out_three,
    copy_top,
    count_from,
    list_kinds,
    look_ahead,
    pass_on,
    select,
)
from cython.cimports.bddcalc.kernel.breadth_first.numbering import Merge, merge_part
from cython.cimports.bddcalc.kernel.breadth_first.queues import (
    BATCH_LENGTH,
    Batch,
    Queue,
    Worker,
    deal,
    dequeue,
    enqueue,
    pair_key,
    queued,
)
from cython.cimports.bddcalc.kernel.runtime.intrinsics import atomic_add, u32, u64

BATCH = cython.declare(size_t, BATCH_LENGTH // 2)  # templates, each with two branches


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _search_tier(sweep: pointer[Sweep], highest: size_t, key: u64) -> size_t:
    """The highest tier of a request's nodes, which is at most `highest`."""
    low: size_t = 0
    side: size_t
    for side in range(sweep.arity):
        node: u32 = (key >> sweep.cut.sides[side].shift) & sweep.cut.sides[side].mask
        high: size_t = highest
        while low < high:
            middle: size_t = (low + high + 1) >> 1
            if node >= sweep.tiers[middle].starts[side]:
                low = middle
            else:
                high = middle - 1
    return low


def send_far(sweep: pointer[Sweep], worker: pointer[Worker], batch: pointer[Batch], count: size_t) -> cython.void:
    """Queue each request on the highest of its nodes' tiers."""
    tiers = cython.declare(u32[BATCH_LENGTH])
    index: size_t
    side: size_t
    for side in range(sweep.arity):
        operand: Operand = sweep.operands[side]
        shift: u32 = sweep.cut.sides[side].shift
        mask: u32 = sweep.cut.sides[side].mask
        for index in range(count):
            guess: u32 = operand.guide[guide_place(operand, (batch.keys[index] >> shift) & mask)]
            tiers[index] = max(guess, tiers[index]) if side else guess
    for index in range(count):
        guess = tiers[index]
        tiers[index] = _search_tier(sweep, guess >> 1, batch.keys[index]) if guess & 1 else guess >> 1
    enqueue(worker, sweep.far + worker.number * sweep.far_stride, batch, tiers, count)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _send_near(sweep: pointer[Sweep], worker: pointer[Worker], batch: pointer[Batch], count: size_t) -> cython.void:
    deal(worker, sweep.coming.queues + worker.number * sweep.coming.stride, sweep.coming.part_count, batch, count)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _send(
    sweep: pointer[Sweep], worker: pointer[Worker], batch: pointer[Batch], kinds: pointer[u32], count: size_t
) -> u32:
    """Queue the requests that are NEAR or FAR, and give a bit for each kind that there is."""
    chosen = cython.declare(Batch)
    present: u32 = 0
    list_kinds(worker.vectors, kinds, count, address(present))
    if present & (1 << NEAR):
        length: size_t = select(worker.vectors, batch.keys, batch.slots, kinds, count, NEAR, chosen.keys, chosen.slots)
        _send_near(sweep, worker, address(chosen), length)
    if present & (1 << FAR):
        length = select(worker.vectors, batch.keys, batch.slots, kinds, count, FAR, chosen.keys, chosen.slots)
        send_far(sweep, worker, address(chosen), length)
    return present


def copy_chunk(context: p_void, worker: pointer[Worker], chunk: size_t) -> cython.void:
    """Make templates of f's top nodes, from the root down."""
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    batch = cython.declare(Batch)
    nodes = cython.declare(u64[BATCH_LENGTH])
    vectors: cython.int = worker.vectors
    g_root: u32 = sweep.operands[1].root
    mirror: u32 = sweep.operands[0].root + 2  # node k becomes template mirror - k
    start: size_t = 2 + (sweep.merge.next_id - 2) * chunk // sweep.chunk_count
    stop: size_t = 2 + (sweep.merge.next_id - 2) * (chunk + 1) // sweep.chunk_count
    waiting: u32 = 0
    index: size_t
    while start < stop:
        count: size_t = min(BATCH, stop - start)
        links: pointer[u32] = sweep.merge.ids + 2 * start
        last: pointer[u64] = sweep.operands[0].nodes + (mirror - start)
        copy_top(vectors, address(sweep.cut), last, count, mirror, g_root, nodes, links, address(waiting))
        if waiting:
            for index in range(2 * count):
                batch.keys[index] = pair_key(cast(pointer[u32], nodes)[index], g_root)
            count_from(vectors, 2 * start, 2 * count, batch.slots)
            chosen = cython.declare(Batch)
            select(vectors, batch.keys, batch.slots, links, 2 * count, NEAR, chosen.keys, chosen.slots)
            send_far(sweep, worker, address(chosen), waiting)
        start += BATCH


def meld_part(context: p_void, worker: pointer[Worker], part: size_t) -> cython.void:
    """Merge the requests of one part into templates."""
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    merge: pointer[Merge] = address(sweep.merge)
    _bring_near(sweep, worker, part, merge.part_count)
    first: u32 = 0
    count: size_t = merge_part(worker, merge, part, address(first))
    _expand(sweep, worker, worker.distinct, count, first)


def adopt_queue(context: p_void, worker: pointer[Worker], source: size_t) -> cython.void:
    """Make a template of each of a worker's requests, unmerged."""
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    _bring_near(sweep, worker, source, sweep.merge.worker_count)
    batch = cython.declare(Batch)
    queue: pointer[Queue] = sweep.merge.queues + source * sweep.merge.stride
    first: u32 = atomic_add(address(sweep.merge.next_id), queued(queue, 1, 1))
    while queue.page_count:
        count: size_t = dequeue(worker, queue, batch.keys, batch.slots, BATCH_LENGTH)
        _adopt(sweep, worker, address(batch), count, first)
        first += count


def pass_queue(context: p_void, worker: pointer[Worker], source: size_t) -> cython.void:
    """Serve a worker's requests on a quantified tier, unmerged. Those with a sink for a branch make no template."""
    sweep: pointer[Sweep] = cast(pointer[Sweep], context)
    _bring_near(sweep, worker, source, sweep.merge.worker_count)
    batch = cython.declare(Batch)
    chosen = cython.declare(Batch)
    children = cython.declare(u64[BRANCHES_OF_BATCH])
    both = cython.declare(u32[BRANCHES_OF_BATCH])
    kinds = cython.declare(u32[BATCH_LENGTH])
    vectors: cython.int = worker.vectors
    links: pointer[u32] = sweep.merge.ids
    queue: pointer[Queue] = sweep.merge.queues + source * sweep.merge.stride
    index: size_t
    kind: u32
    while queue.page_count:
        count: size_t = dequeue(worker, queue, batch.keys, batch.slots, BATCH_LENGTH)
        _branch_out(sweep, worker, batch.keys, count, children, both)
        pass_on(vectors, children, both, count, sweep.tiers[sweep.tier].decisive, batch.keys, kinds)
        present: u32 = _send(sweep, worker, address(batch), kinds, count)
        for kind in range(2):
            if present & (1 << kind):
                length: size_t = select(vectors, batch.keys, batch.slots, kinds, count, kind, chosen.keys, chosen.slots)
                for index in range(length):
                    links[chosen.slots[index]] = kind
        if present & (1 << FORKED):
            length = select(vectors, batch.keys, batch.slots, kinds, count, FORKED, chosen.keys, chosen.slots)
            _adopt(sweep, worker, address(chosen), length, atomic_add(address(sweep.merge.next_id), length))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _adopt(
    sweep: pointer[Sweep], worker: pointer[Worker], batch: pointer[Batch], count: size_t, first: u32
) -> cython.void:
    links: pointer[u32] = sweep.merge.ids
    index: size_t
    for index in range(count):
        links[batch.slots[index]] = (ALONE | first) + index
    _expand(sweep, worker, batch.keys, count, first)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _bring_near(sweep: pointer[Sweep], worker: pointer[Worker], source: size_t, step: size_t) -> cython.void:
    """Deal a share of the requests that have waited for the next tier."""
    batch = cython.declare(Batch)
    while source < sweep.far_count:
        queue: pointer[Queue] = sweep.far + source * sweep.far_stride + sweep.tier - 1
        while queue.page_count:
            _send_near(sweep, worker, address(batch), dequeue(worker, queue, batch.keys, batch.slots, BATCH_LENGTH))
        source += step


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _expand(
    sweep: pointer[Sweep], worker: pointer[Worker], keys: pointer[u64], count: size_t, first: u32
) -> cython.void:
    """Give new templates their links to sinks, and request their other branches (eq. 38)."""
    batch = cython.declare(Batch)
    start: size_t = 0
    while start < count:
        length: size_t = min(BATCH, count - start)
        slot: size_t = 2 * (first + start)
        links: pointer[u32] = sweep.merge.ids + slot
        _branch_out(sweep, worker, keys + start, length, batch.keys, links)
        count_from(worker.vectors, slot, 2 * length, batch.slots)
        _send(sweep, worker, address(batch), links, 2 * length)
        start += BATCH


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _branch_out(
    sweep: pointer[Sweep],
    worker: pointer[Worker],
    keys: pointer[u64],
    count: size_t,
    children: pointer[u64],
    kinds: pointer[u32],
) -> cython.void:
    vectors: cython.int = worker.vectors
    if sweep.arity == 3:
        branch_out_three(vectors, address(sweep.cut), keys, count, children, kinds)
        return
    branch_out(vectors, address(sweep.cut), keys, count, children, kinds)
    if sweep.cut.sides[0].outlooks != NULL:
        look_ahead(vectors, address(sweep.cut), children, 2 * count, kinds, address(worker.dead_ends))
