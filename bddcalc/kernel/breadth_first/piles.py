"""Piles of requests for sets of nodes, on the pages of the threads that fill them.

pile --> | older | hash | slot | length | members … | hash | slot | length | members … |  room  |
             '--> | older | hash | slot | length | members … | … |                     stop     end
"""

import cython
from cython import NULL, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.piles import Pile, Sheet
from cython.cimports.bddcalc.kernel.breadth_first.queues import PAGE_BYTES, Page, Worker, give_page, take_page
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.memory import release, try_reallocate
from cython.cimports.libc.string import memset


def turn_sheet(worker: pointer[Worker], pile: pointer[Pile], words: size_t) -> cython.bint:
    size: size_t = max(sizeof(Sheet) + words * sizeof(u32), cast(size_t, PAGE_BYTES))
    sheet: pointer[Sheet] = cast(pointer[Sheet], try_reallocate(NULL, size) if size > PAGE_BYTES else take_page(worker))
    if sheet == NULL:
        worker.starved = True
        return False
    sheet[0] = Sheet(pile.newest, pile.stop, size > PAGE_BYTES)
    pile.newest, pile.stop = sheet, cast(pointer[u32], sheet + 1)
    pile.end = cast(pointer[u32], sheet) + size // sizeof(u32)
    return True


def empty(worker: pointer[Worker], pile: pointer[Pile]) -> cython.void:
    while pile.newest != NULL:
        sheet: pointer[Sheet] = pile.newest
        pile.newest = sheet.older
        if sheet.is_own:
            release(sheet)
        else:
            give_page(worker, cast(pointer[Page], sheet))
    memset(pile, 0, sizeof(Pile))
