"""Numbers, containers and tables."""

from fractions import Fraction
from typing import Any

from bddcalc.formats.native.codec import Codec, alone, attributes
from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import (
    INTEGER,
    NUMBER,
    STRING,
    VALUE,
    list_of,
    named,
    row_of,
)
from bddcalc.values.workspace import Workspace


def _float(kind: Any, workspace: Workspace, text: str) -> float:
    try:
        return float.fromhex(text)
    except (ValueError, OverflowError):
        raise Invalid("it has a float that is not in hexadecimal") from None


def _table(kind: Any, workspace: Workspace, panels: list[Any]) -> Any:
    from bddcalc.values.textbook.table import Panel

    for _, header, rows, key_columns in panels:
        cells = (cell for row in rows for cell in row)
        if not 0 <= key_columns <= len(header) or not all(isinstance(cell, int | Fraction | str) for cell in cells):
            raise Invalid("a table needs cells of numbers and strings, and no more key columns than columns")
    return kind([Panel(*panel) for panel in panels])


CODECS = {
    "number": Codec("fractions.Fraction", [NUMBER], lambda number: [number], lambda kind, workspace, number: number),
    "float": Codec("builtins.float", [STRING], lambda number: [number.hex()], _float),
    "list": Codec("builtins.list", [list_of(VALUE)], lambda items: [items], alone),
    "dictionary": Codec(
        "bddcalc.values.dictionary.Dictionary",
        [list_of(row_of(VALUE, VALUE))],
        lambda dictionary: [dictionary.pairs()],
        alone,
    ),
    "record": Codec("bddcalc.values.value.Record", [named(VALUE)], attributes("entries"), alone),
    "table": Codec(
        "bddcalc.values.textbook.table.Table",
        [list_of(row_of(STRING, list_of(STRING), list_of(list_of(VALUE)), INTEGER))],
        attributes("panels"),
        _table,
    ),
}
