"""Paged queues of (key, slot) entries, and the merging of equal keys: the heart of Algorithms S and R.

Keys are dealt into parts, so that equal keys meet in one part, and each part has a queue for each thread's lane.
A part is then merged by one thread with a private table: nothing is locked, and the table stays in cache.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, p_char, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.intrinsics import atomic_add, highest_bit, i64, prefetch, u32, u64
from cython.cimports.bddcalc.kernel.limits import spend
from cython.cimports.bddcalc.kernel.memory import allocate_zeroed, release, try_reallocate
from cython.cimports.bddcalc.kernel.queues import PAGE_LENGTH, Lane, LaneTask, Page, Queue
from cython.cimports.bddcalc.kernel.team import run_in_chunks
from cython.cimports.libc.string import memset

from bddcalc.kernel import memory
from bddcalc.kernel.errors import OutOfMemory

WORK_WORTH_SHARING = cython.declare(size_t, 1 << 11)
WORK_PER_POLL = cython.declare(size_t, 1 << 21)
LONGEST_SLAB = cython.declare(size_t, ((1 << 21) - 64) // sizeof(Page))

Shift = cython.struct(task=LaneTask, context=p_void, lanes=pointer[Lane], next_item=i64, stop=i64)


class Lanes:
    """The threads' pages and tables, kept from one operation to the next. Call `clear` after an exception."""

    if TYPE_CHECKING:
        lanes: Any
        count: int

    def __dealloc__(self) -> None:
        self.clear()

    def prepare(self, count: size_t) -> cython.int:
        if count > self.count:
            self.clear()
            self.lanes = cast(pointer[Lane], allocate_zeroed(count * sizeof(Lane)))
            self.count = count
            for count in range(self.count):
                self.lanes[count].number = count
        return 0

    def run(self, task: LaneTask, context: p_void, item_count: size_t, work: size_t) -> cython.int:
        """Call `task` on each item, sharing them among the lanes if the `work` (in entries) is worth it."""
        item: size_t
        if work < WORK_WORTH_SHARING:
            for item in range(item_count):
                task(context, self.lanes, item)
        else:
            shift: Shift = Shift(task, context, self.lanes, 0, 0)
            items_per_poll: size_t = max(self.count, item_count * WORK_PER_POLL // work)
            while cast(size_t, shift.stop) < item_count:
                shift.next_item = shift.stop
                shift.stop = min(item_count, shift.stop + items_per_poll)
                run_in_chunks(_work_shift, address(shift), self.count, 1)
                spend(min(work, WORK_PER_POLL))
        return self.check()

    def check(self) -> cython.int:
        """Raise the error that a thread could not."""
        number: size_t
        for number in range(self.count):
            if self.lanes[number].starved:
                raise OutOfMemory(memory.limit())
        return 0

    def clear(self) -> cython.void:
        number: size_t
        for number in range(self.count):
            lane: pointer[Lane] = self.lanes + number
            while lane.slab != NULL:
                slab: pointer[Page] = lane.slab
                lane.slab = slab.older
                release(slab)
            release(lane.table)
            release(lane.distinct)
        release(self.lanes)
        self.lanes, self.count = NULL, 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _work_shift(context: p_void, lane: size_t, _: size_t) -> cython.void:
    shift: pointer[Shift] = cast(pointer[Shift], context)
    item: i64 = atomic_add(address(shift.next_item), 1)
    while item < shift.stop:
        shift.task(shift.context, shift.lanes + lane, item)
        item = atomic_add(address(shift.next_item), 1)


def turn_page(lane: pointer[Lane], queue: pointer[Queue]) -> cython.void:
    """Give a full queue a new page."""
    page: pointer[Page] = lane.free_pages
    queue.room = PAGE_LENGTH
    if page != NULL:
        lane.free_pages = page.older
    else:
        if lane.slab_used == lane.slab_length:
            length: size_t = min(4 * lane.slab_length + 16, LONGEST_SLAB)
            page = NULL if lane.starved else cast(pointer[Page], try_reallocate(NULL, length * sizeof(Page)))
            if page == NULL:
                lane.starved = True
                queue.page = address(lane.spill)
                return
            page.older = lane.slab
            lane.slab, lane.slab_used, lane.slab_length = page, 1, length
        page = lane.slab + lane.slab_used
        lane.slab_used += 1
    page.older = queue.page
    queue.page = page
    queue.page_count += 1


def queued(queues: pointer[Queue], count: size_t, stride: size_t) -> size_t:
    total: size_t = 0
    index: size_t
    for index in range(count):
        total += cast(size_t, queues[index * stride].page_count) * PAGE_LENGTH - queues[index * stride].room
    return total


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _make_room(lane: pointer[Lane], entries: size_t, table_length: size_t) -> cython.bint:
    if entries >= lane.distinct_length:
        release(lane.distinct)
        lane.distinct_length = entries + entries // 4 + 1
        lane.distinct = cast(pointer[u64], try_reallocate(NULL, lane.distinct_length * sizeof(u64)))
    if table_length > lane.table_length or lane.stamp + entries >= cast(size_t, 1) << 32:
        release(lane.table)
        lane.table_length, lane.stamp = table_length, 1
        lane.table = cast(pointer[u32], try_reallocate(NULL, table_length * sizeof(u32)))
        if lane.table != NULL:
            memset(lane.table, 0, table_length * sizeof(u32))
    lane.starved |= lane.table == NULL or lane.distinct == NULL
    return not lane.starved


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _number_page(lane: pointer[Lane], page: pointer[Page], start: size_t, bits: cython.int, found: u32) -> u32:
    """Replace each key by its place among the distinct ones, of which `found` are known; give the new number.

    A table entry is a place plus the lane's stamp. Raising the stamp empties the table at no cost.
    """
    table: pointer[u32] = lane.table
    distinct: pointer[u64] = lane.distinct
    stamp: u32 = lane.stamp
    homes = cython.declare(u32[PAGE_LENGTH])
    index: size_t
    for index in range(start, PAGE_LENGTH):
        key: u64 = page.keys[index]
        homes[index] = (key ^ key >> 29) * cast(u64, 0xD6E8FEB86659FD93) >> (64 - bits)
        prefetch(table + homes[index])
    for index in range(start, PAGE_LENGTH):
        key = page.keys[index]
        home: size_t = homes[index]
        distinct[found] = key
        place: u32 = min(cast(u32, table[home] - stamp), found)
        while distinct[place] != key:
            home = (home + 1) & ((cast(size_t, 1) << bits) - 1)
            place = min(cast(u32, table[home] - stamp), found)
        table[home] = place + stamp
        page.keys[index] = place
        found += place == found
    return found


def merge_part(
    lane: pointer[Lane],
    queues: pointer[Queue],
    count: size_t,
    stride: size_t,
    next_id: pointer[i64],
    ids: pointer[u32],
    first: pointer[u32],
) -> size_t:
    """Empty the queues of one part, leaving its distinct keys in `lane.distinct`; give how many there are.

    They take consecutive numbers from `next_id`, starting at `first`, and ids[slot] gets each entry's number.
    """
    entries: size_t = queued(queues, count, stride)
    if entries == 0:
        return 0
    bits: cython.int = min(32, highest_bit(entries) + (4 if entries < 1 << 13 else 3 if entries < 1 << 17 else 2))
    if not _make_room(lane, entries, cast(size_t, 1) << bits):
        return 0
    found: u32 = 0
    source: size_t
    index: size_t
    for source in range(count):
        page: pointer[Page] = queues[source * stride].page
        start: size_t = queues[source * stride].room
        while page != NULL:
            if page.older != NULL:
                for index in range(0, sizeof(Page), 64):
                    prefetch(cast(p_char, page.older) + index)
            found = _number_page(lane, page, start, bits, found)
            page, start = page.older, 0
    lane.stamp += found
    base: u32 = atomic_add(next_id, found)
    first[0] = base
    for source in range(count):
        queue: pointer[Queue] = queues + source * stride
        while queue.page != NULL:
            page = queue.page
            for index in range(queue.room, PAGE_LENGTH):
                ids[page.slots[index]] = base + cast(u32, page.keys[index])
            queue.page, queue.room = page.older, 0
            page.older = lane.free_pages
            lane.free_pages = page
        queue.page_count = 0
    return found
