"""The failure tallies of a latin square search, in the layout of Knuth's program: a count and a variable a line.

The variables are pIJ (a cell), rIK (a row's symbol) and cJK (a column's symbol), with the indices in the dot format.
"""

from array import array
from collections.abc import Iterator
from itertools import product

from bddcalc.formats.io.source import Source, quote
from bddcalc.solvers.latin.problem import SYMBOLS, PartialSquare
from bddcalc.solvers.latin.restarts import MOST_TALLY, no_tallies

COLUMNS, SYMBOL_LINES = 64, 128  # the first lines of those kinds; see solvers.latin.board


def _places(square: PartialSquare) -> dict[str, int]:
    """Where each variable of the square has its tally."""
    order, rows, columns = square.order, square.rows, list(zip(*square.rows, strict=True))
    pairs = [(one, two, SYMBOLS[one + 1] + SYMBOLS[two + 1]) for one, two in product(range(order), repeat=2)]
    return {
        **{f"p{name}": row * order + column for row, column, name in pairs if not rows[row][column]},
        **{f"r{name}": (SYMBOL_LINES + k) * order + row for row, k, name in pairs if k + 1 not in rows[row]},
        **{f"c{name}": (COLUMNS + column) * order + k for column, k, name in pairs if k + 1 not in columns[column]},
    }


def read(square: PartialSquare, source: Source) -> bytes:
    """What a search of this square has learned. The file must have been made for the same holes."""
    tallies, places = no_tallies(square.order), _places(square)
    for number, line in source.lines():
        words = line.split()
        if len(words) != 2 or words[1] not in places:
            raise source.error(number, f"{quote(line)} is not a tally and a further variable of this square")
        tallies[places.pop(words[1])] = min(MOST_TALLY, source.count(number, words[0], "failures"))
    if places and source.text.strip():
        raise source.error(source.last_line, f"there is no tally for {next(iter(places))}", "is it for another square?")
    return tallies.tobytes()


def write(square: PartialSquare, learned: bytes) -> Iterator[str]:
    tallies = array("I", learned) if learned else no_tallies(square.order)
    for name, place in _places(square).items():
        yield f"{tallies[place]:20} {name}\n"
