"""Values into the index and the nodes of a file."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from bddcalc.formats.native import container
from bddcalc.formats.native.fields import LARGEST_PLAIN_NUMBER, VALUES, row_of
from bddcalc.formats.native.kinds import CODECS, codec_name
from bddcalc.formats.native.nodes import BYTES_PER_NODE, node_bytes
from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.kernel.store import Diagram
from bddcalc.values.errors import CalcError
from bddcalc.values.polling import polled
from bddcalc.values.value import a_kind
from bddcalc.values.workspace import Workspace

# Values and variables get their numbers in the file only when all are known. Until then a function stands for each.
Later = Callable[[], Any]


class Writer:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._met: list[Any] = []  # values that `value` was given and that wait for an entry
        self._kept: list[Any] = []  # so that no `id` is used twice
        self._entries: list[Any] = []
        self._places: dict[object, int] = {}
        self._scopes: dict[Scope, None] = {}
        self._singles: set[int] = set()
        self._diagrams: dict[int, tuple[int, Diagram | Packed]] = {}
        self._ranks: dict[int, int] = {}

    def value(self, value: Any) -> Later:
        self._met.append(value)
        return partial(self._places.__getitem__, _identity(value))

    def variable(self, number: int) -> Later:
        self._singles.add(number)
        return partial(self._ranks.__getitem__, number)

    def scope(self, scope: Scope) -> Later:
        self._scopes[scope] = None
        return lambda: [[self._ranks[run.start], len(run)] for run in scope.intervals()]

    def diagram(self, diagram: Diagram | Packed) -> int:
        """A bare `Packed` is a set of terms, whose levels are not those of the workspace."""
        return self._diagrams.setdefault(id(diagram), (len(self._diagrams), diagram))[0]

    def variables(self) -> Scope:
        """All that the values so far mention."""
        self._enter_values()
        scope, ranges = union_of([*self._scopes, Scope(self._singles)]), self.workspace.ranges
        return Scope(ranges.spread(ranges.heads(scope))) if ranges else scope

    def chunks(self, index: dict[str, Any]) -> Iterator[bytes]:
        """The whole file, whose index has these fields besides the variables, the diagrams and the values."""
        variables, store = list(self.variables()), self.workspace.store
        self._ranks.update(zip(variables, range(len(variables)), strict=True))
        labels = map(self.workspace.labels.__getitem__, polled(variables))
        diagrams = [diagram for _, diagram in self._diagrams.values()]
        shapes = list(map(self._shape, polled(diagrams, 16)))
        index = {
            **index,
            "variables": [[name, *indices] for name, indices in labels],
            "order": [self._ranks[variable] for variable in sorted(variables, key=store.level_of.__getitem__)],
            "diagrams": shapes,
            "values": self._entries,
        }
        if self.workspace.ranges and (ranged := self.workspace.ranges.among(Scope(variables))):
            index["ranges"] = [[self._ranks[each.number], VALUES.encode(self, each.values)] for each in ranged]
        length = BYTES_PER_NODE * sum(sum(shape[2]) for shape in shapes if shape[2:])
        nodes = chain.from_iterable(node_bytes(_packed(diagram)) for diagram in diagrams)
        return container.pack(index, _resolve, nodes, length)

    def _shape(self, diagram: Diagram | Packed) -> list[Any]:
        packed, variable_at = _packed(diagram), self.workspace.store.variable_at
        rule = "terms" if packed is diagram else "bdd" if packed.rule == rules.BDD else "zdd"
        if packed.root < 2:
            return [rule, packed.root == 1]
        if packed is diagram:
            return [rule, packed.levels(), packed.widths()]
        return [rule, [self._ranks[variable_at[level]] for level in packed.levels()], packed.widths()]

    def _enter_values(self) -> None:
        """Give each value an entry after those of its parts, however deep they are nested."""
        stack: list[tuple[Any, Any]] = []
        while stack or self._met:
            stack += [(value, None) for value in reversed(self._met)]
            self._met.clear()
            value, entry = stack.pop()
            if _identity(value) in self._places:
                continue
            if entry is None:
                limits.poll()
                stack.append((value, self._entry(value)))
            else:
                self._places[_identity(value)] = len(self._entries)
                self._entries.append(entry)
                self._kept.append(value)

    def _entry(self, value: Any) -> Any:
        if isinstance(value, str | bool) or (isinstance(value, int) and abs(value) <= LARGEST_PLAIN_NUMBER):
            return value
        name = codec_name(type(value))
        if name is None:
            raise CalcError(f"{a_kind(value)} cannot be saved")
        return [name, *row_of(*CODECS[name].fields).encode(self, CODECS[name].parts(value))]


def _packed(diagram: Diagram | Packed) -> Packed:
    return diagram if isinstance(diagram, Packed) else diagram.packed()


def _identity(value: Any) -> object:
    return (type(value), value) if isinstance(value, int | str) else id(value)


def _resolve(later: Later) -> Any:
    limits.spend(64)
    return later()
