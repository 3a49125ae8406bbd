"""Algorithm J: move a variable to its best position, the others keeping their order.

Events: `sift` (variable, level, size) at the start, `sift_move` (the same) after each swap, `sifted` at the end.
"""

import cython
from cython import address, cast, pointer
from cython.cimports.bddcalc.kernel.reordering.rows import Rows
from cython.cimports.bddcalc.kernel.reordering.sifting import Best
from cython.cimports.bddcalc.kernel.runtime.events import listening
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import report

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime.events import emit

# A variable turns back when the size has grown by this factor since its best position.
GROWTH = 1.2


def sift_all(rows: Rows, most_work: u64 = 1 << 62) -> None:
    """Sift each row once, in their present order (ex. 151), or until so many nodes have been handled."""
    last_work: u64 = rows.work + most_work
    order = rows.order()
    for done, row in enumerate(order):
        if rows.work < last_work:
            report(b"sifting", done, len(order))
            sift_row(rows, row, GROWTH)


def sift_row(rows: Rows, row: u32, growth: cython.double) -> cython.int:
    start: u32 = rows.rows[row].position
    best: Best = Best(rows.size(), start)
    _tell(rows, "sift", row)
    step: cython.int = 1 if 2 * start >= rows.first + rows.count else -1  # the nearer end first
    _explore(rows, row, step, growth, address(best))
    _go(rows, row, start)
    _explore(rows, row, -step, growth, address(best))
    _go(rows, row, best.position)
    return _tell(rows, "sifted", row)


@cython.cfunc
def _explore(rows: Rows, row: u32, step: cython.int, growth: cython.double, best: pointer[Best]) -> cython.int:
    """Go one way for as long as a better position may lie ahead, and memory lasts.

    Only the rows ahead that interact with this one can shrink, each to one node at best; so can this row, going up.
    """
    end: u32 = rows.count - 1 if step > 0 else rows.first
    savings: i64 = rows.has_families  # a ZDD may lose its last branch to the false sink
    position: u32 = rows.rows[row].position
    while position != end:
        position += step
        savings += _savings(rows, row, rows.row_at[position])
    rows.account((step * (cast(i64, end) - rows.rows[row].position)) // 4)
    least: u32 = rows.size()
    position = rows.rows[row].position
    while position != end and rows.size() <= growth * least:
        if rows.size() - savings - (rows.rows[row].width - 1 if step < 0 else 0) >= best.size:
            break
        position += step
        savings -= _savings(rows, row, rows.row_at[position])
        try:
            _go(rows, row, position)
        except OutOfMemory:
            break
        least = min(least, rows.size())
        if least < best.size:
            best[0] = Best(least, position)
    return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _savings(rows: Rows, row: u32, other: u32) -> u32:
    return rows.rows[other].width - 1 if rows.interact(row, other) else 0


@cython.cfunc
@cython.inline
def _go(rows: Rows, row: u32, position: u32) -> cython.int:
    while rows.rows[row].position != position:
        rows.swap(rows.rows[row].position - (rows.rows[row].position > position))
        _tell(rows, "sift_move", row)
    return 0


@cython.cfunc
@cython.inline
def _tell(rows: Rows, kind: str, row: u32) -> cython.int:
    if listening():
        emit(kind, variable=rows.rows[row].variable, level=rows.levels[rows.rows[row].position], size=rows.size())
    return 0
