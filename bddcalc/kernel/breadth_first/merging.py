"""Merge the equal members of an array of 64-bit keys, or of nodes, on all threads.

Most of Algorithm S's templates need no search for an equal node, and the mark ALONE shows which. A link is ALONE if it
is the only one to its template; a result is ALONE if no other template of its level gives the same node, and the rule
did not leave it out.
- A template with an ALONE link to an ALONE result is the only parent of that node.
- Templates copied from the top of f differ as f's nodes do, so two can only give one node if either has a link or a
  result below it that is not ALONE. Such templates cast doubt on a hash of their node, and all others are new.
"""

from typing import TYPE_CHECKING

import cython
from cython import NULL, address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.loops import (
    DOUBTFUL,
    NEW,
    count_from,
    quantify_sinks,
    select,
    sort_out,
)
from cython.cimports.bddcalc.kernel.breadth_first.merging import NO_RULE, PLAIN_ID, SHARE_LENGTH, UNQUANTIFIED, MergeJob
from cython.cimports.bddcalc.kernel.breadth_first.numbering import lay_out_parts, make_room, merge_part
from cython.cimports.bddcalc.kernel.breadth_first.queues import (
    BATCH_LENGTH,
    MOST_WORKERS,
    Batch,
    Queue,
    Worker,
    Workers,
    WorkerTask,
    deal,
    queued,
)
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Node, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import atomic_add, highest_bit, i64, u8, u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.team import thread_count
from cython.cimports.libc.string import memcpy


def worker_count() -> size_t:
    return min(thread_count(), MOST_WORKERS)


class Merger:
    if TYPE_CHECKING:
        workers: Workers

    def __init__(self) -> None:
        self.workers, self.queues, self.doubts = Workers(), Block(), Block()

    def merge(self, keys: pointer[u64], count: size_t, first_id: u32, ids: pointer[u32], distinct: pointer[u64]) -> i64:
        """Put the distinct keys in `distinct`, in no fixed order, and give their number.

        ids[k] becomes `first_id` plus the place of keys[k]. `distinct` may be `keys`, or NULL if it is not wanted.
        """
        pairs: pointer[Node] = cast(pointer[Node], keys)
        return self.merge_nodes(NO_RULE, pairs, NULL, count, first_id, ids, cast(pointer[Node], distinct))

    def merge_nodes(
        self,
        rule: cython.int,
        pairs: pointer[Node],
        translation: pointer[u32],
        count: size_t,
        first_id: u32,
        ids: pointer[u32],
        distinct: pointer[Node],
    ) -> i64:
        """As `merge`, with each branch first looked up in `translation`, if any; a redundant node's id is its LO."""
        job = cython.declare(MergeJob)
        job.rule, job.pairs, job.translation = rule, pairs, translation
        self.start(address(job), count, first_id, ids, distinct)
        return self.finish(address(job))

    def start(
        self, job: pointer[MergeJob], count: size_t, first_id: u32, ids: pointer[u32], distinct: pointer[Node]
    ) -> cython.int:
        """Describe a merge with no marks and no quantifier, which the caller may add before `finish`."""
        check_node_count(first_id + count)
        self.workers.prepare(worker_count())
        job.count, job.distinct, job.first_id = count, distinct, first_id
        job.decisive, job.doubts, job.dropped = UNQUANTIFIED, NULL, False
        job.merge.ids, job.merge.next_id, job.merge.mark = ids, first_id, 0
        lay_out_parts(address(job.merge), self.workers, count, self.queues)
        sharers: size_t = min(job.merge.part_count, self.workers.count)
        job.share_count = sharers * (count // (sharers * SHARE_LENGTH) + 1)
        return 0

    def raise_doubts(self, job: pointer[MergeJob]) -> cython.int:
        """For templates that were copied. Their links are replaced by the results."""
        job.doubt_mask = (cast(size_t, 2) << highest_bit(job.count)) - 1
        job.doubts = cast(pointer[u8], self.doubts.zeroed(cast(size_t, job.doubt_mask) + 1))
        return self._run(_doubt_share, job, job.share_count, job.count)

    def finish(self, job: pointer[MergeJob]) -> i64:
        self._run(_deal_share, job, job.share_count, job.count)
        entries: size_t = queued(job.merge.queues, job.merge.worker_count * job.merge.stride, 1)
        if entries:
            self._run(_merge_part, job, job.merge.part_count, entries)
        return job.merge.next_id - job.first_id

    def _run(self, task: WorkerTask, job: pointer[MergeJob], item_count: size_t, work: size_t) -> cython.int:
        try:
            return self.workers.run(task, job, item_count, work, True)
        except BaseException:
            self.clear()
            raise

    def clear(self) -> cython.void:
        """Give back the scratch memory."""
        self.workers.clear()
        self.queues.clear()
        self.doubts.clear()


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _result(results: pointer[u32], link: u32) -> u32:
    """ALONE if both the link and its result are."""
    return results[link & PLAIN_ID] & (link | PLAIN_ID)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _doubt_share(context: p_void, _: pointer[Worker], share: size_t) -> cython.void:
    job: pointer[MergeJob] = cast(pointer[MergeJob], context)
    links: pointer[Node] = job.pairs
    results: pointer[u32] = job.translation
    index: size_t
    for index in range(job.count * share // job.share_count, job.count * (share + 1) // job.share_count):
        lo: u32 = _result(results, links[index].lo)
        hi: u32 = _result(results, links[index].hi)
        links[index] = Node(lo & PLAIN_ID, hi & PLAIN_ID)
        if lo & hi <= PLAIN_ID:
            job.doubts[(lo + hi) & job.doubt_mask] = True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _resolve(job: pointer[MergeJob], start: size_t, count: size_t, room: pointer[u32]) -> pointer[u32]:
    """The branches of some pairs, of which one is ALONE if the node is certainly new."""
    links: pointer[u32] = cast(pointer[u32], job.pairs + start)
    results: pointer[u32] = job.translation
    doubts: pointer[u8] = job.doubts
    mask: u32 = job.doubt_mask
    index: size_t
    if doubts != NULL:
        for index in range(count):
            lo: u32 = links[2 * index]
            hi: u32 = links[2 * index + 1]
            cast(pointer[Node], room)[index] = Node(lo | (~cast(u32, doubts[(lo + hi) & mask]) << 31), hi)
    elif results != NULL:
        for index in range(2 * count):
            room[index] = _result(results, links[index])
    else:
        return links
    return room


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _deal_share(context: p_void, worker: pointer[Worker], share: size_t) -> cython.void:
    """Sort pairs into the redundant, the certainly new, and those that must be merged."""
    job: pointer[MergeJob] = cast(pointer[MergeJob], context)
    queues: pointer[Queue] = job.merge.queues + worker.number * job.merge.stride
    batch = cython.declare(Batch)
    doubtful = cython.declare(Batch)
    kinds = cython.declare(u32[BATCH_LENGTH])
    vectors: cython.int = worker.vectors
    mark: u32 = job.merge.mark
    ids: pointer[u32] = job.merge.ids
    lo_mask: u32 = 0xFFFFFFFF if job.rule == BDD_RULE else 0
    start: size_t = job.count * share // job.share_count
    stop: size_t = job.count * (share + 1) // job.share_count
    if mark and not make_room(worker, stop - start):
        return
    new: size_t = 0
    dropped: u32 = False
    while start < stop:
        count: size_t = min(stop - start, BATCH_LENGTH)
        pairs: pointer[u32] = _resolve(job, start, count, cast(pointer[u32], doubtful.keys))
        count_from(vectors, start, count, batch.slots)
        if job.rule == NO_RULE:
            memcpy(batch.keys, pairs, count * sizeof(u64))
            deal(worker, queues, job.merge.part_count, address(batch), count)
        else:
            if job.decisive != UNQUANTIFIED:
                quantify_sinks(vectors, pairs, count, job.decisive, address(dropped))
                if dropped:
                    job.dropped = True
            sort_out(vectors, pairs, count, mark, lo_mask, cast(pointer[u32], batch.keys), kinds, ids + start)
            if mark:
                new += select(
                    vectors, batch.keys, batch.slots, kinds, count, NEW, worker.keys + new, worker.slots + new
                )
            count = select(vectors, batch.keys, batch.slots, kinds, count, DOUBTFUL, doubtful.keys, doubtful.slots)
            deal(worker, queues, job.merge.part_count, address(doubtful), count)
        start += BATCH_LENGTH
    if new:
        first: u32 = atomic_add(address(job.merge.next_id), new)
        memcpy(job.distinct + (first - job.first_id), worker.keys, new * sizeof(Node))
        slots: pointer[u32] = worker.slots
        for start in range(new):
            ids[slots[start]] = (mark | first) + start


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _merge_part(context: p_void, worker: pointer[Worker], part: size_t) -> cython.void:
    job: pointer[MergeJob] = cast(pointer[MergeJob], context)
    first: u32 = 0
    found: size_t = merge_part(worker, address(job.merge), part, address(first))
    if found and job.distinct != NULL:
        memcpy(job.distinct + (first - job.first_id), worker.distinct, found * sizeof(Node))
