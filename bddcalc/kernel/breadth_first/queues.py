"""Paged queues of (key, slot) entries, and the threads that fill and empty them.

               part 0   part 1 …
    worker 0   queue    queue       a queue:  oldest --> | newer | slots | keys | --> | | slots … | keys … |
    worker 1   queue    queue                            a full page                  the cursor ---------^

Keys are dealt into parts, so that equal keys meet in one part, and each part has a queue for each worker thread.
A part is then merged by one thread with a private table: nothing is locked, and the table stays in cache.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.loops import AVX512, copy_entries, hash_keys, select, widest_vectors
from cython.cimports.bddcalc.kernel.breadth_first.queues import (
    BATCH_LENGTH,
    PAGE_BYTES,
    PAGE_LENGTH,
    Batch,
    Page,
    Queue,
    Shift,
    Worker,
    WorkerTask,
    give_page,
)
from cython.cimports.bddcalc.kernel.runtime.intrinsics import (
    atomic_add,
    atomic_load,
    highest_bit,
    i64,
    u32,
    u64,
)
from cython.cimports.bddcalc.kernel.runtime.limits import pace
from cython.cimports.bddcalc.kernel.runtime.memory import allocate_zeroed, release, try_reallocate
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import memory

# Sharing and polling each make the threads meet, so both wait for enough work. Benchmark: synthesis.
WORK_WORTH_SHARING = cython.declare(size_t, 1 << 12)
WORK_PER_POLL = cython.declare(size_t, 1 << 21)
LONGEST_SLAB = cython.declare(size_t, (1 << 21) // PAGE_BYTES - 2)  # pages: a huge page, less header and alignment
# Neighbouring nodes share a part, so that a thread reads and writes whole cache lines. Benchmark: synthesis.
NEIGHBOUR_BITS = cython.declare(cython.int, 6)
MOST_PARTS_SELECTED = cython.declare(size_t, 8)  # up to here, a vector pass for each part beats dealing one by one

_vectors = cython.declare(cython.int, widest_vectors())


class Workers:
    """The threads' pages and tables, kept from one operation to the next. Call `clear` after an exception."""

    if TYPE_CHECKING:
        each: Any
        count: int

    def __dealloc__(self) -> None:
        self.clear()

    def prepare(self, count: size_t) -> cython.int:
        if count > self.count:
            self.clear()
            self.each = cast(pointer[Worker], allocate_zeroed(count * sizeof(Worker)))
            self.count = count
        for count in range(self.count):
            if self.each[count].number != count or self.each[count].vectors != _vectors:
                self.each[count].number, self.each[count].vectors = count, _vectors
        return 0

    def run(
        self, task: WorkerTask, context: p_void, item_count: size_t, work: size_t, may_share: cython.bint
    ) -> cython.int:
        """Call `task` on each item, sharing them among the workers if the `work` (in entries) is worth it."""
        item: size_t
        if work < WORK_WORTH_SHARING or not may_share:
            for item in range(item_count):
                task(context, self.each, item)
                if work > WORK_PER_POLL:
                    pace(work // item_count)
        else:
            shift: Shift = Shift(task, context, self.each, self.count)
            items_per_poll: size_t = max(self.count, item_count * WORK_PER_POLL // work)
            start: size_t = 0
            while start < item_count:
                length: size_t = min(item_count - start, items_per_poll)
                for item in range(self.count):
                    self.each[item].next_item = start + length * item // self.count
                    self.each[item].stop = start + length * (item + 1) // self.count
                start += length
                run_in_chunks(_work_shift, address(shift), self.count, 1)
                pace(min(work, WORK_PER_POLL))
        return self.check()

    def check(self) -> cython.int:
        """Raise the error that a thread could not."""
        number: size_t
        for number in range(self.count):
            if self.each[number].starved:
                raise OutOfMemory(memory.limit())
        return 0

    def clear(self) -> cython.void:
        number: size_t
        for number in range(self.count):
            worker: pointer[Worker] = self.each + number
            while worker.slab != NULL:
                slab: pointer[p_void] = worker.slab
                worker.slab = cast(pointer[p_void], slab[0])
                release(slab)
            release(worker.keys)
        release(self.each)
        self.each, self.count = NULL, 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _work_shift(context: p_void, worker: size_t, _: size_t) -> cython.void:
    shift: pointer[Shift] = cast(pointer[Shift], context)
    turn: size_t
    for turn in range(shift.worker_count):
        owner: pointer[Worker] = shift.workers + (worker + turn) % shift.worker_count
        while atomic_load(address(owner.next_item)) < owner.stop:
            item: i64 = atomic_add(address(owner.next_item), 1)
            if item < owner.stop:
                shift.task(shift.context, shift.workers + worker, item)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _page_at(place: p_void) -> pointer[Page]:
    return cast(pointer[Page], cast(size_t, place) // PAGE_BYTES * PAGE_BYTES)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _room(cursor: pointer[u64]) -> size_t:
    return (PAGE_BYTES - cast(size_t, cursor) % PAGE_BYTES) % PAGE_BYTES // sizeof(u64)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _slot_of(key: pointer[u64]) -> pointer[u32]:
    page: pointer[Page] = _page_at(key)
    return page.slots + (key - page.keys)


def take_page(worker: pointer[Worker]) -> pointer[Page]:
    """Without memory this gives NULL, and the worker is marked as starved."""
    page: pointer[Page] = worker.free_pages
    if page != NULL:
        worker.free_pages = page.newer
        return page
    if worker.unused_count == 0:
        worker.slab_length = min(4 * worker.slab_length + 8, LONGEST_SLAB)
        size: size_t = (worker.slab_length + 1) * PAGE_BYTES
        slab: pointer[p_void] = NULL if worker.starved else cast(pointer[p_void], try_reallocate(NULL, size))
        if slab == NULL:
            worker.starved = True
            return NULL
        slab[0] = worker.slab
        worker.slab, worker.unused, worker.unused_count = slab, _page_at(slab) + 1, worker.slab_length
    page = worker.unused
    worker.unused, worker.unused_count = page + 1, worker.unused_count - 1
    return page


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _turn_page(worker: pointer[Worker], queue: pointer[Queue]) -> cython.bint:
    """Give a full queue a new page. Without one its entries are lost."""
    page: pointer[Page] = take_page(worker)
    if page == NULL:
        return False
    if queue.page_count:
        _page_at(queue.cursor - 1).newer = page
    else:
        queue.oldest = page
    queue.cursor = page.keys
    queue.page_count += 1
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _append(worker: pointer[Worker], queue: pointer[Queue], batch: pointer[Batch], count: size_t) -> cython.void:
    start: size_t = 0
    while start < count and (_room(queue.cursor) or _turn_page(worker, queue)):
        length: size_t = min(count - start, _room(queue.cursor))
        copy_entries(
            worker.vectors, batch.keys + start, batch.slots + start, length, queue.cursor, _slot_of(queue.cursor)
        )
        queue.cursor += length
        start += length


def enqueue(
    worker: pointer[Worker], queues: pointer[Queue], batch: pointer[Batch], targets: pointer[u32], count: size_t
) -> cython.void:
    """Claiming all places before filling any is twice as fast: the processor cannot guess which cursors coincide."""
    places = cython.declare(pointer[u64][BATCH_LENGTH])
    index: size_t
    for index in range(count):
        queue: pointer[Queue] = queues + targets[index]
        if cast(size_t, queue.cursor) % PAGE_BYTES == 0 and not _turn_page(worker, queue):
            return
        places[index] = queue.cursor
        queue.cursor += 1
    for index in range(count):
        places[index][0], _slot_of(places[index])[0] = batch.keys[index], batch.slots[index]


def deal(
    worker: pointer[Worker], queues: pointer[Queue], part_count: size_t, batch: pointer[Batch], count: size_t
) -> cython.void:
    """Put each entry into the worker's queue for its part."""
    if part_count == 1:
        _append(worker, queues, batch, count)
        return
    parts = cython.declare(u32[BATCH_LENGTH])
    hash_keys(worker.vectors, batch.keys, count, NEIGHBOUR_BITS, highest_bit(part_count), parts)
    if worker.vectors != AVX512 or part_count > MOST_PARTS_SELECTED:
        enqueue(worker, queues, batch, parts, count)
        return
    chosen = cython.declare(Batch)
    part: u32
    for part in range(part_count):
        length: size_t = select(AVX512, batch.keys, batch.slots, parts, count, part, chosen.keys, chosen.slots)
        _append(worker, queues + part, address(chosen), length)


def dequeue(
    worker: pointer[Worker], queue: pointer[Queue], keys: pointer[u64], slots: pointer[u32], most: size_t
) -> size_t:
    """Take the oldest pages, as many as hold at most so many entries, and give their number of entries."""
    count: size_t = 0
    while queue.page_count:
        page: pointer[Page] = queue.oldest
        length: size_t = PAGE_LENGTH if queue.page_count > 1 else queue.cursor - page.keys
        if count + length > most:
            return count
        copy_entries(worker.vectors, page.keys, page.slots, length, keys + count, slots + count)
        count += length
        queue.oldest, queue.page_count = page.newer, queue.page_count - 1
        give_page(worker, page)
    queue.cursor = NULL
    return count


def queued(queues: pointer[Queue], count: size_t, stride: size_t) -> size_t:
    total: size_t = 0
    index: size_t
    for index in range(count):
        total += queues[index * stride].page_count * PAGE_LENGTH - _room(queues[index * stride].cursor)
    return total


def use_vectors(widest: int) -> None:
    """For tests and benchmarks: 0 is portable code alone, 1 allows AVX2, and 2 allows AVX-512."""
    global _vectors
    _vectors = min(widest, widest_vectors())
