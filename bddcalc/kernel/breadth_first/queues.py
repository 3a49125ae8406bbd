"""Paged queues of (key, slot) entries, and the merging of equal keys: the heart of Algorithms S and R.

               part 0   part 1 …
    worker 0   queue    queue       a queue:  newest --> | free | entry entry | older --> | entry … entry | older
    worker 1   queue    queue                            a page, filled from its end      a full page

Keys are dealt into parts, so that equal keys meet in one part, and each part has a queue for each worker thread.
A part is then merged by one thread with a private table: nothing is locked, and the table stays in cache.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, p_char, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.queues import (
    BATCH_LENGTH,
    PAGE_BYTES,
    PAGE_LENGTH,
    Batch,
    Entry,
    Merge,
    Page,
    Queue,
    Shift,
    Worker,
    WorkerTask,
)
from cython.cimports.bddcalc.kernel.runtime.intrinsics import (
    atomic_add,
    atomic_load,
    highest_bit,
    i64,
    prefetch,
    prefetch_for_write,
    u8,
    u32,
    u64,
)
from cython.cimports.bddcalc.kernel.runtime.limits import pace
from cython.cimports.bddcalc.kernel.runtime.memory import allocate_zeroed, release, try_reallocate
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks
from cython.cimports.libc.string import memset

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import memory

# Sharing and polling each make the threads meet, so both wait for enough work. Benchmark: synthesis.
WORK_WORTH_SHARING = cython.declare(size_t, 1 << 11)
WORK_PER_POLL = cython.declare(size_t, 1 << 21)
LONGEST_SLAB = cython.declare(size_t, (1 << 21) // PAGE_BYTES - 2)  # pages: a huge page, less header and alignment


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
                self.each[count].number = count
        return 0

    def run(self, task: WorkerTask, context: p_void, item_count: size_t, work: size_t) -> cython.int:
        """Call `task` on each item, sharing them among the workers if the `work` (in entries) is worth it."""
        item: size_t
        if work < WORK_WORTH_SHARING:
            for item in range(item_count):
                task(context, self.each, item)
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
            release(worker.table)
            release(worker.distinct)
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
@cython.nogil
@cython.exceptval(check=False)
def _turn_page(worker: pointer[Worker], queue: pointer[Queue]) -> pointer[Entry]:
    """Give a full queue a new page, and return the end of its entries; NULL if there is no memory."""
    page: pointer[Page] = worker.free_pages
    if page != NULL:
        worker.free_pages = page.older
    else:
        if worker.unused_count == 0:
            worker.slab_length = min(4 * worker.slab_length + 8, LONGEST_SLAB)
            size: size_t = (worker.slab_length + 1) * PAGE_BYTES
            slab: pointer[p_void] = NULL if worker.starved else cast(pointer[p_void], try_reallocate(NULL, size))
            if slab == NULL:
                worker.starved = True
                return NULL
            slab[0] = worker.slab
            worker.slab, worker.unused, worker.unused_count = slab, _page_at(slab) + 1, worker.slab_length
        worker.unused_count -= 1
        page = worker.unused + worker.unused_count
    page.older = _page_at(queue.newest)
    queue.page_count += 1
    return page.entries + PAGE_LENGTH


def enqueue(worker: pointer[Worker], queues: pointer[Queue], batch: pointer[Batch], count: size_t) -> cython.void:
    """Without memory the entries are lost, and the worker is marked as starved.

    Claiming all the places before filling any is twice as fast: the processor cannot guess which cursors coincide.
    """
    places = cython.declare(pointer[Entry][BATCH_LENGTH])
    index: size_t
    for index in range(count):
        queue: pointer[Queue] = queues + batch.targets[index]
        entry: pointer[Entry] = queue.newest
        if cast(size_t, entry) % PAGE_BYTES == 0:
            entry = _turn_page(worker, queue)
            if entry == NULL:
                return
        places[index] = queue.newest = entry - 1
        prefetch_for_write(entry - 1)
    for index in range(count):
        places[index][0] = Entry(batch.keys[index], batch.slots[index])


def queued(queues: pointer[Queue], count: size_t, stride: size_t) -> size_t:
    total: size_t = 0
    index: size_t
    for index in range(count):
        queue: Queue = queues[index * stride]
        total += queue.page_count * PAGE_LENGTH - cast(size_t, queue.newest) % PAGE_BYTES // sizeof(Entry)
    return total


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _make_room(worker: pointer[Worker], entries: size_t, table_length: size_t) -> cython.bint:
    if entries >= worker.distinct_length:
        release(worker.distinct)
        worker.distinct_length = entries + entries // 4 + 1
        worker.distinct = cast(pointer[u64], try_reallocate(NULL, worker.distinct_length * (sizeof(u64) + 1)))
    if table_length > worker.table_length or worker.stamp + entries >= cast(size_t, 1) << 32:
        release(worker.table)
        worker.table_length, worker.stamp = table_length, 1
        worker.table = cast(pointer[u32], try_reallocate(NULL, table_length * sizeof(u32)))
        if worker.table != NULL:
            memset(worker.table, 0, table_length * sizeof(u32))
    worker.starved |= worker.table == NULL or worker.distinct == NULL
    if not worker.starved:
        worker.alone = cast(pointer[u8], worker.distinct + worker.distinct_length)
    return not worker.starved


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _number_page(worker: pointer[Worker], entries: pointer[Entry], count: size_t, bits: cython.int, found: u32) -> u32:
    """Replace each key by its place among the distinct ones, of which `found` are known; give the new number.

    A table entry is a place plus the worker's stamp. Raising the stamp empties the table at no cost.
    """
    table: pointer[u32] = worker.table
    distinct: pointer[u64] = worker.distinct
    alone: pointer[u8] = worker.alone
    stamp: u32 = worker.stamp
    next_page: size_t = cast(size_t, _page_at(entries).older or _page_at(entries))
    homes = cython.declare(u32[PAGE_LENGTH])
    index: size_t
    for index in range(count):
        key: u64 = entries[index].key
        homes[index] = ((key ^ (key >> 29)) * cast(u64, 0xD6E8FEB86659FD93)) >> (64 - bits)
        prefetch(table + homes[index])
    for index in range(count):
        prefetch_for_write(cast(p_char, next_page + index * sizeof(Entry)))
        key = entries[index].key
        home: size_t = homes[index]
        place: u32 = table[home] - stamp
        taken: u64 = -cast(u64, place < found)
        while (distinct[place & taken] ^ key) & taken:
            home = (home + 1) & ((cast(size_t, 1) << bits) - 1)
            place = table[home] - stamp
            taken = -cast(u64, place < found)
        place = min(place, found)
        distinct[found] = key
        table[home] = place + stamp
        entries[index].key = place
        alone[place] = place == found
        found += place == found
    return found


def merge_part(worker: pointer[Worker], queues: pointer[Queue], merge: pointer[Merge], first: pointer[u32]) -> size_t:
    """Empty the queues of one part, leaving its distinct keys in `worker.distinct`; give how many there are.

    They take consecutive numbers from `merge.next_id`, starting at `first`, and each entry's slot gets its number.
    """
    count: size_t = merge.worker_count
    stride: size_t = merge.stride
    entries: size_t = queued(queues, count, stride)
    if entries == 0:
        return 0
    bits: cython.int = min(32, highest_bit(entries) + (4 if entries < 1 << 13 else 3 if entries < 1 << 17 else 2))
    if not _make_room(worker, entries, cast(size_t, 1) << bits):
        return 0
    found: u32 = 0
    source: size_t
    index: size_t
    for source in range(count):
        entry: pointer[Entry] = queues[(source + worker.number) % count * stride].newest
        while entry != NULL:
            page: pointer[Page] = _page_at(entry)
            found = _number_page(worker, entry, page.entries + PAGE_LENGTH - entry, bits, found)
            entry = cast(pointer[Entry], page.older)
    worker.stamp += found
    base: u32 = atomic_add(address(merge.next_id), found)
    ids: pointer[u32] = merge.ids
    alone: pointer[u8] = worker.alone
    mark: u32 = cast(u32, merge.marks_alone) << 31
    first[0] = base
    # Each worker starts with its own entries, so that no two write to the same lines of `ids` at once.
    for source in range(count):
        queue: pointer[Queue] = queues + (source + worker.number) % count * stride
        entry = queue.newest
        while entry != NULL:
            page = _page_at(entry)
            coming: pointer[Entry] = (page.older or page).entries
            for index in range(page.entries + PAGE_LENGTH - entry):
                prefetch_for_write(ids + coming[index].slot)
                place: u32 = entry[index].key
                ids[entry[index].slot] = base + place + alone[place] * mark
            entry = cast(pointer[Entry], page.older)
            page.older = worker.free_pages
            worker.free_pages = page
        queue[0] = Queue(NULL, 0)
    return found
