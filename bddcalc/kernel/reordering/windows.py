"""Exact windows: the best order of some neighbouring rows, by the master profile chart of their subfunctions."""

from array import array

import cython
from cython import pointer
from cython.cimports.bddcalc.kernel.base.layout import SharedNode
from cython.cimports.bddcalc.kernel.packed import BDD_RULE
from cython.cimports.bddcalc.kernel.reordering.rows import Rows
from cython.cimports.bddcalc.kernel.reordering.swapping import Row
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.limits import spend

from bddcalc.kernel.reordering.chart import Chart, family_traits


def optimize_window(rows: Rows, first: u32, width: u32) -> None:
    """Rearrange the rows at so many positions from `first` on."""
    if first + width > rows.count:
        raise IndexError(first)
    if width < 2:
        return
    window = [rows.row_at[position] for position in range(first, first + width)]
    layer = _entrances(rows, window)
    layers = []
    for row in window:
        below: dict[int, int] = {}
        layers.append(_branch(rows, row, layer, below))
        layer = below
    leaves = array("I", [family_traits(key > 1, False) if key & 1 else 0 for key in layer])
    size = rows.size()
    rows.arrange([window[index] for index in Chart(layers, leaves).extreme_path(False)[2]], first)
    if rows.size() > size:  # the chart cannot know whether the rest of a ZDD reaches the false sink
        rows.arrange(window, first)


@cython.cfunc
def _entrances(rows: Rows, window: list) -> dict:
    """The window's nodes that are referred to from outside it. A key is twice a node, plus its rule."""
    nodes: pointer[SharedNode] = rows.base.m.nodes
    inner: dict[int, int] = {}
    entrances: dict[int, int] = {}
    number: u32
    index: u32
    for number in window:
        row: pointer[Row] = rows.rows + number
        for index in range(row.width):
            node: u32 = row.nodes[index]
            if nodes[node].link != inner.pop(node, 0):
                entrances[2 * node + (nodes[node].level_rule & 1)] = len(entrances)
            inner[nodes[node].lo] = inner.get(nodes[node].lo, 0) + 1
            inner[nodes[node].hi] = inner.get(nodes[node].hi, 0) + 1
            spend(32)
    return entrances


@cython.cfunc
def _branch(rows: Rows, row: u32, layer: dict, below: dict) -> object:
    """One row of the quasi-reduced window: the places in `below` of the cofactors of each subfunction in `layer`."""
    links = array("I")
    key: u32
    for key in layer:
        node: SharedNode = rows.base.m.nodes[key >> 1]
        if node.level_rule >> 1 != row:
            node.lo, node.hi = key >> 1, key >> 1 if key & 1 == BDD_RULE else 0
        links.append(below.setdefault(2 * node.lo + (key & 1), len(below)))
        links.append(below.setdefault(2 * node.hi + (key & 1), len(below)))
        spend(32)
    return links
