"""The index and the nodes of a file, checked and turned into values."""

from typing import Any

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.native import container
from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import ATOM, INTEGER, STRING, VALUES, Field, checked, list_of, place_in, row_of
from bddcalc.formats.native.kinds import CODECS
from bddcalc.formats.native.nodes import BYTES_PER_NODE, read_nodes
from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed, constant
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Diagram, Store
from bddcalc.planning.drafts import settle, transplant
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

RULES = {"bdd": rules.BDD, "zdd": rules.ZDD, "terms": rules.ZDD}


class Reader:
    """Making one reads what needs no workspace; `enter` does the rest, and may be called for one after another."""

    def __init__(self, source: Source) -> None:
        self.index, nodes = container.unpack(source)
        checked(self.index, dict)
        self.variables: list[int] = []
        self._diagrams: dict[int, tuple[Diagram, Scope]] = {}  # by place, each with its support; but no sets of terms
        self.values: list[Any] = []
        self._scopes: dict[tuple[Any, ...], Scope] = {}
        self._labels: list[Any] = [_label(entry) for entry in self.field("variables", list_of(_ANY_LIST))]
        if "ranges" in self.index:
            self._mark_bits()
        self._order = self.field("order", list_of(INTEGER))
        if len(set(self._labels)) < len(self._labels) or sorted(self._order) != list(range(len(self._labels))):
            raise Invalid("it needs distinct variables, and an order that has each of them once")
        self._level_of = sorted(range(len(self._order)), key=self._order.__getitem__)
        self._offset = nodes.start
        shapes = self.field("diagrams", list_of(_ANY_LIST))
        self._packed = [self._read_diagram(shape, source.data) for shape in shapes]
        self._over_variables = {at: self._packed[at] for at, shape in enumerate(shapes) if shape[0] != "terms"}
        if self._offset != nodes.stop:
            raise Invalid("its diagrams' widths are at odds with its nodes")

    def field(self, name: str, field: Field) -> Any:
        if name not in self.index:
            raise Invalid(f'its index has no "{name}"')
        return field.decode(self, self.index[name])

    def _mark_bits(self) -> None:
        from bddcalc.values.ranges.declared import BitLabel
        from bddcalc.values.ranges.variables import checked_values, width_of

        labels, seen = self._labels, set()
        for first, given in self.field("ranges", list_of(row_of(INTEGER, VALUES))):
            try:
                label, values = place_in(labels, first, "variable"), checked_values(given)
            except CalcError as error:
                raise Invalid(error.message) from None
            width = width_of(values)
            if type(label) is not Label or label in seen or labels[first : first + width] != [label] * width:
                raise Invalid("a range variable needs one run of bits, all with its name")
            seen.add(label)
            labels[first : first + width] = [BitLabel(*label, place, values) for place in range(width)]
        if not seen.isdisjoint(labels):
            raise Invalid("a range variable has the name of another variable")

    def _read_diagram(self, shape: list[Any], data: bytes) -> Packed:
        limits.poll()
        if len(shape) not in (2, 3) or checked(shape[0], str) not in RULES:
            raise Invalid("a diagram is neither a BDD nor a ZDD")
        if len(shape) == 2:
            return constant(RULES[shape[0]], checked(shape[1], bool))
        level_of = range(2 * len(self._labels)) if shape[0] == "terms" else self._level_of
        levels = [place_in(level_of, variable, "variable") for variable in checked(shape[1], list)]
        widths = list_of(INTEGER).decode(self, shape[2])
        try:
            packed = read_nodes(RULES[shape[0]], levels, widths, data, self._offset)
        except ValueError as error:
            raise Invalid(str(error)) from None
        self._offset += BYTES_PER_NODE * sum(widths)
        return packed

    def enter(self, workspace: Workspace, impose_order: bool) -> None:
        """Declare the variables and make the values. Variables that exist keep their order, unless it is imposed."""
        packed = list(self._over_variables.values())
        if "ranges" in self.index:
            from bddcalc.values.ranges.declared import ranges_of

            ranges_of(workspace)
        if impose_order:
            draft = Store.in_order(self._order)
            self.variables, diagrams = settle(workspace, self._labels, draft, list(map(draft.adopt, packed)))
        else:
            self.variables, diagrams = transplant(workspace, self._labels, self._order, packed)
        supports = (Scope(self.variables[self._order[level]] for level in each.levels()) for each in packed)
        self._diagrams = dict(zip(self._over_variables, zip(diagrams, polled(supports), strict=True), strict=True))
        self.values, self._scopes = [], {}
        for entry in polled(checked(self.index.get("values"), list)):
            self.values.append(self._value(workspace, entry))

    def diagram(self, data: Any, terms: bool) -> Packed | tuple[Diagram, Scope]:
        packed = place_in(self._packed, data, "diagram")
        if terms == (data in self._diagrams):
            raise Invalid("it confuses a set of terms with a diagram over variables")
        return packed if terms else self._diagrams[data]

    def scope(self, data: Any) -> Scope:
        runs = tuple(list_of(row_of(INTEGER, INTEGER)).decode(self, data))
        if runs not in self._scopes:
            members: list[int] = []
            reached = 0
            for first, count in runs:
                if not reached <= first < first + count <= len(self.variables):
                    raise Invalid("a scope is not runs of its variables, in increasing order")
                reached = first + count
                members += self.variables[first:reached]
            limits.spend(16 * len(members))
            self._scopes[runs] = Scope(members)
        return self._scopes[runs]

    def _value(self, workspace: Workspace, entry: Any) -> Any:
        if not isinstance(checked(entry, bool, int, str, list), list):
            return entry
        name = checked(entry[0] if entry else None, str)
        if name not in CODECS:
            raise Invalid(f"it has a value of the kind {quote(name)}, which a newer bddcalc may know")
        codec = CODECS[name]
        parts = row_of(*codec.fields).decode(self, entry[1:])
        try:
            return codec.build(codec.kind(), workspace, *parts)
        except CalcError as error:
            raise Invalid(error.message) from None


_ANY_LIST = Field(lambda writer, items: items, lambda reader, data: checked(data, list))


def _label(entry: list[Any]) -> Label:
    if not entry or not STRING.decode(None, entry[0]):
        raise Invalid("a variable has no name")
    return Label(entry[0], tuple(ATOM.decode(None, index) for index in entry[1:]))
