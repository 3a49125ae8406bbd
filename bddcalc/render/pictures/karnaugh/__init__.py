"""Karnaugh maps, with the terms of a cover ringed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from bddcalc.kernel.scope import Scope
from bddcalc.planning.planner import StandardPlanner
from bddcalc.render.pictures.karnaugh.marks import map_scene
from bddcalc.render.pictures.karnaugh.rings import Cube, Map
from bddcalc.render.pictures.karnaugh.text import map_text
from bddcalc.render.pictures.scene import Picture, Scene, in_a_row
from bddcalc.render.variables import name_of, names_of
from bddcalc.solvers.two_level.shared_cover import SharedCover
from bddcalc.solvers.two_level.term_list import TermList, shortest
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Label
from bddcalc.values.sets import VariableSet
from bddcalc.values.textbook import truth_tables
from bddcalc.values.textbook.partial import PartialFunction, bounds_of, from_table
from bddcalc.values.textbook.table import Table
from bddcalc.values.workspace import Workspace

if TYPE_CHECKING:
    from bddcalc.values.function import Function
    from bddcalc.values.textbook.table import Panel

MOST_VARIABLES = 8
MOST_TERMS = 256
_QUOTED = r'`(?:[^`\\]|\\.)*`|"(?:[^"\\]|\\.)*"'
_NAME = re.compile(rf'(?:{_QUOTED}|[^\s\\\[`"]|\[(?:{_QUOTED}|[^\]"])*\])+')  # as the corner of a table spells it


@dataclass
class KarnaughPicture(Picture):
    maps: Sequence[Map]

    def text(self, columns: int) -> str:
        return "\n\n".join(map(map_text, self.maps))

    def scene(self) -> Scene:
        return in_a_row([map_scene(each) for each in self.maps])


def karnaugh(
    title: str, f: Function | PartialFunction, terms: TermList | None = None, mark: VariableSet | None = None
) -> KarnaughPicture:
    """With these terms ringed, or else those of a shortest DNF, and with the cell of one assignment marked."""
    chart = plain_map(title, f)
    ringed = ringing(chart, shortest("dnf", [f])[0][0] if terms is None else terms)
    return KarnaughPicture([ringed if mark is None else _marking(ringed, mark)])


def plain_map(title: str, f: Function | PartialFunction) -> Map:
    truth_tables.check_width(len(f.scope), MOST_VARIABLES, "a Karnaugh map")
    must, may = (truth_tables.bits(bound.widened(Scope(f.scope))) for bound in bounds_of(f))
    cells = "".join(low if low == high else "x" for low, high in zip(must, may, strict=True))
    return Map(title, names_of(f.workspace, f.scope), cells)


def ringing(chart: Map, terms: TermList, names: Sequence[str] | None = None) -> Map:
    """The terms' variables are found by their names, or are numbered as `names` is."""
    if terms.count() > MOST_TERMS:
        raise CalcError(f"there are too many terms to ring: the limit is {MOST_TERMS}")
    bits = {name: 1 << place for place, name in enumerate(reversed(chart.names))}
    is_cnf = terms.form == "cnf"
    cubes = []
    for term in terms.literals():
        signs = {names[number] if names else name_of(terms.workspace, number): sign for number, sign in term}
        if (stranger := next((name for name in signs if name not in bits), None)) is not None:
            raise CalcError(f"these terms have the variable {stranger}, which is not on the map")
        text = (" | " if is_cnf else " & ").join(
            "~" * (not signs[name]) + name for name in chart.names if name in signs
        )
        mask, value = sum(map(bits.__getitem__, signs)), sum(bits[name] for name in signs if signs[name] != is_cnf)
        cubes.append(Cube(text or ("false" if is_cnf else "true"), mask, value))
    return replace(chart, terms=cubes)


def _marking(chart: Map, mark: VariableSet) -> Map:
    ones = names_of(mark.workspace, mark.members)
    return replace(chart, marked=[sum(1 << place for place, name in enumerate(chart.names[::-1]) if name in ones)])


def karnaugh_of(name: str, value: Any, mark: TermList | VariableSet | None) -> KarnaughPicture:
    """The map of a partial function, of a term list or a shared cover with its terms, or of what `kmap` gave."""
    terms, cell = (mark, None) if isinstance(mark, TermList) else (None, mark)
    if isinstance(value, Table):
        maps = [
            _with_least_cover(chart) if terms is None else ringing(chart, terms) for chart in map(_read, value.panels)
        ]
        return KarnaughPicture([chart if cell is None else _marking(chart, cell) for chart in maps])
    if isinstance(value, SharedCover):
        outputs = value.output.entries.items()
        return KarnaughPicture([karnaugh_of(output, each, mark).maps[0] for output, each in outputs])
    if isinstance(value, TermList):
        return karnaugh(name, value.function, value if terms is None else terms, cell)
    return karnaugh(name, value, terms, cell)


def _with_least_cover(chart: Map) -> Map:
    """In a workspace of its own, for a table may have come from a file without its variables."""
    scratch = Workspace(StandardPlanner())
    numbers = scratch.declare([Label(name, ()) for name in chart.names])
    f = from_table(scratch, chart.cells, list(map(scratch.variable, numbers)))
    return ringing(chart, shortest("dnf", [f])[0][0], chart.names)


def _read(panel: Panel) -> Map:
    chart = Map(panel.title, _NAME.findall(panel.header[0])[: MOST_VARIABLES + 1], "")
    cells = [str(cell) for row in panel.rows for cell in row[1:]]
    is_map = ([row[0] for row in panel.rows], panel.header[1:]) == chart.codes() and set(cells) <= {"0", "1", "x"}
    if not is_map:
        raise CalcError("there is no picture of this table", "a Karnaugh map has one: draw(kmap(f))")
    minterms = [minterm for row in chart.grid for minterm in row]
    return replace(chart, cells="".join(cell for _, cell in sorted(zip(minterms, cells, strict=True))))
