"""A Karnaugh map, and the rectangles of cells that its terms cover."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, groupby, product
from typing import NamedTuple


class Cube(NamedTuple):
    """The minterms that have the bits `value` where `mask` has ones. A clause is the cube on which it is false."""

    text: str
    mask: int
    value: int

    def covers(self, minterm: int) -> bool:
        return minterm & self.mask == self.value


class Run(NamedTuple):
    """Neighbouring rows or columns. An open end goes on at the opposite edge."""

    first: int
    last: int
    open_before: bool
    open_after: bool


class Ring(NamedTuple):
    term: int
    lane: int  # rings that share a cell have different lanes; 0 is the innermost
    rows: Run
    columns: Run


def gray_codes(length: int) -> list[int]:
    return [rank ^ rank >> 1 for rank in range(1 << length)]


def binary(number: int, length: int) -> str:
    return f"{number | 1 << length:b}"[1:]


@dataclass(frozen=True)
class Map:
    """The first half of the variables label the rows. The first of all is the most significant bit of a minterm."""

    title: str
    names: Sequence[str]
    cells: str  # by minterm: 0, 1 or x
    terms: Sequence[Cube] = ()
    marked: Collection[int] = ()

    @property
    def row_bits(self) -> int:
        return len(self.names) // 2

    @property
    def column_bits(self) -> int:
        return len(self.names) - self.row_bits

    @cached_property
    def grid(self) -> list[list[int]]:
        """The minterm of each cell."""
        across = gray_codes(self.column_bits)
        return [[row << self.column_bits | column for column in across] for row in gray_codes(self.row_bits)]

    def codes(self) -> tuple[list[str], list[str]]:
        """The headings of the rows and of the columns."""
        down, across = ([binary(code, bits) for code in gray_codes(bits)] for bits in (self.row_bits, self.column_bits))
        return down, across

    def rings(self) -> list[Ring]:
        rings, lanes = [], dict[int, int]()
        for index, term in sorted(enumerate(self.terms), key=lambda entry: -entry[1].mask.bit_count()):
            taken = {lane for other, lane in lanes.items() if _overlap(term, self.terms[other])}
            lanes[index] = next(lane for lane in count() if lane not in taken)
            low = (1 << self.column_bits) - 1
            rows = _runs([term.covers(row[0] | term.value & low) for row in self.grid])
            columns = _runs([term.covers(minterm | term.value & ~low) for minterm in self.grid[0]])
            rings += [Ring(index, lanes[index], *runs) for runs in product(rows, columns)]
        return rings


def _overlap(first: Cube, second: Cube) -> bool:
    return not (first.value ^ second.value) & first.mask & second.mask


def _runs(inside: Sequence[bool]) -> list[Run]:
    wraps = inside[0] and inside[-1] and not all(inside)
    groups = (list(places) for is_in, places in groupby(range(len(inside)), inside.__getitem__) if is_in)
    return [Run(each[0], each[-1], wraps and each[0] == 0, wraps and each[-1] == len(inside) - 1) for each in groups]
