"""Truth tables: a column for each input, and then one for each output."""

from bddcalc.formats.io import sheets
from bddcalc.formats.io.grid import FREE_MARKS, Grid
from bddcalc.formats.io.source import Source, quote, switch
from bddcalc.formats.labels import default_words
from bddcalc.formats.logic.netlist import Circuit
from bddcalc.formats.logic.record import circuit_reader
from bddcalc.formats.logic.two_level import Row, circuit_of
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled

LETTERS = {"t": "1", "f": "0"} | dict.fromkeys(FREE_MARKS, "-")


def parse(source: Source, *, outputs: object = 1, header: object = None, index: object = None) -> Circuit:
    """Inputs for which no row gives an output are don't-cares."""
    if not isinstance(outputs, int) or isinstance(outputs, bool) or outputs < 1:
        raise CalcError("`outputs=` is the number of columns at the right that are outputs, such as 1")
    grid = _grid(source, switch("header", header))
    grid.drop_index(switch("index", index))
    count = grid.width - outputs
    if count < 0:
        raise source.error(grid.line, f"there are {grid.width} columns, which is too few for {outputs:,} outputs")
    names = grid.distinct_names(grid.names) if grid.names else default_words("x", count) + default_words("z", outputs)
    entries = {cell: _entry(grid, cell) for cell in {cell for row in polled(grid.rows) for cell in row.cells}}
    rows = []
    for line, cells in polled(grid.rows):
        text = "".join(map(entries.__getitem__, cells))
        if len(text) < len(cells):
            name, cell = next(pair for pair in zip(names, cells, strict=True) if not entries[pair[1]])
            cause = f"{quote(name)} should be 0, 1, x or -, not {quote(cell) if cell else 'empty'}"
            raise source.error(line, cause, "`index=true` leaves out the first column" if name == names[0] else None)
        rows.append(Row(line, text[:count], text[count:]))
    if sum(1 << cube.count("-") for cube in {row.inputs for row in rows}) < 1 << count:
        source.note(None, "the outputs are don't-cares for the inputs that have no row")
    return circuit_of(source, rows, "fr", names[:count], names[count:])


def _grid(source: Source, header: bool | None) -> Grid:
    """A bar may stand between inputs and outputs that have only spaces among them, and a rule under the names."""
    if sheets.delimiter_of(source) == "|" and " " in source.text.rstrip().rpartition("\n")[2].split("|")[0].strip():
        source = source.with_text(source.text.replace("|", " "))
    first = Grid(source.silenced(), header)
    if header is None and first.names and all(_entry(first, name) for name in first.names):
        is_row = len(set(first.names)) < first.width or any(map(first.is_value, first.names))
        header = False if is_row else None
    return Grid(source, header)


def _entry(grid: Grid, cell: str) -> str:
    """0, 1 or -, and nothing for a cell that is none of them."""
    text = sheets.text_in(cell)
    truth = grid.truth(text)
    return LETTERS.get(text.lower(), "") if truth is None else "01"[truth]


read = circuit_reader(parse)
