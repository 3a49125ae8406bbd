"""Rows that say which outputs are 1, 0 or free on a cube of the inputs, as PLA files and truth tables have them."""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.logic.netlist import Circuit
from bddcalc.planning.circuits.chain import Chain
from bddcalc.values.polling import polled


class Row(NamedTuple):
    line: int
    inputs: str  # of 0, 1 and -
    outputs: str


def circuit_of(
    source: Source, rows: list[Row], kinds: str, inputs: list[str], outputs: list[str], inverted: Collection[int] = ()
) -> Circuit:
    """`kinds` is espresso's type: which of the on-set (f), the don't-cares (d) and the off-set (r) the rows give.

    An output is true on its on-set, less any points that are don't-cares as well. The `inverted` ones swap on and off.
    """
    if "f" in kinds and "r" in kinds and (clash := _clash(rows)):
        first, second = sorted(clash)
        output = next(at for at in range(len(outputs)) if {first.outputs[at], second.outputs[at]} == {"0", "1"})
        cause = f"output {quote(outputs[output])} is both 1 and 0 where this row meets that of line {first.line}"
        raise source.error(second.line, cause)
    chain = Chain(len(inputs))
    marks = {mark: kind for mark, kind in (("1", "f"), ("-", "d"), ("0", "r")) if kind in kinds}
    terms: dict[tuple[int, str], list[int]] = {}
    for row in polled(rows):
        term = chain.all_of(chain.leaf(at) ^ (entry == "0") for at, entry in enumerate(row.inputs) if entry != "-")
        for output, mark in enumerate(row.outputs):
            if mark in marks:
                terms.setdefault((output, marks[mark]), []).append(term)
    signals: dict[str, list[int]] = {"outputs": [], "next": [], "dontcares": []}
    for output in polled(range(len(outputs))):
        on, free, off = (chain.any_of(terms.get((output, kind), ())) for kind in "fdr")
        if "f" not in kinds:
            on = off ^ 1
        elif "r" in kinds:
            free = chain.any_of([free, chain.any_of([on, off]) ^ 1])
        else:
            off = on ^ 1
        true = off if output in inverted else on
        signals["outputs"].append(true if kinds == "fr" else chain.all_of([true, free ^ 1]))
        signals["dontcares"].append(free)
    return Circuit(chain, inputs, [], [], outputs, signals)


def _clash(rows: list[Row]) -> tuple[Row, Row] | None:
    """Two rows that meet, of which one makes an output 1 and the other 0. A set of rows is a number, a bit for each."""
    inputs = [_holders(column) for column in polled(zip(*(row.inputs for row in rows), strict=True))]
    outputs = [_holders(column) for column in polled(zip(*(row.outputs for row in rows), strict=True))]

    @cache
    def opposed(marks: str) -> int:
        return _differing(outputs, marks)

    points: dict[str, dict[str, Row]] = {}  # rows without a - meet only their equals, and may be millions
    for row in polled(rows):
        if "-" in row.inputs:
            if meeting := opposed(row.outputs) & ~_differing(inputs, row.inputs):
                return row, rows[(meeting & -meeting).bit_length() - 1]
            continue
        equals = points.setdefault(row.inputs, {})
        for marks, other in equals.items():
            if any({*pair} == {"0", "1"} for pair in zip(marks, row.outputs, strict=True)):
                return other, row
        equals.setdefault(row.outputs, row)
    return None


def _holders(column: tuple[str, ...]) -> dict[str, int]:
    """For 0 and for 1, the rows that have the other."""
    text = "".join(reversed(column))
    tables = {"0": str.maketrans("01-~", "0100"), "1": str.maketrans("01-~", "1000")}
    return {entry: int(text.translate(table), 2) for entry, table in tables.items()}


def _differing(columns: list[dict[str, int]], entries: str) -> int:
    rows = 0
    for column, entry in zip(columns, entries, strict=True):
        rows |= column.get(entry, 0)
    return rows
