"""The node lists of Knuth's BDD14 and BDD15: `b: (~1?9:a)` is node b, on x[1], with LO 9 and HI a, in hexadecimal.

The format knows variables only by number. Lines such as `# 1 name`, which Knuth's readers report and skip, add the
names and the whole scope, top level first.
"""

import re
from array import array
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.labels import labels_for, words_for
from bddcalc.formats.writable import function_in
from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Store
from bddcalc.planning.drafts import keeps_file_order, transplant
from bddcalc.values.family import Family, from_function
from bddcalc.values.function import Function
from bddcalc.values.polling import polled
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.workspace import Workspace

NODE = re.compile(r"(?:f\d+=)?([0-9a-f]{1,16})\s*:\s*\(~(\d{1,9})\?([0-9a-f]{1,16}):([0-9a-f]{1,16})\)", re.I | re.A)
SINK = re.compile(r"(?:f\d+=)?([01])", re.IGNORECASE)
NAMING = re.compile(r"#\s+([0-9]{1,9})\s+(\S+)")


class _NodeList:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[int, str] = {}
        self.index = {0: 0, 1: 1}  # of each node's address in the lists below
        self.lines, self.variables, self.los, self.his = [0, 0], [0, 0], [0, 0], [0, 0]
        sinks = []
        for number, line in source.lines():
            if match := NODE.fullmatch(line):
                self._add(number, match)
            elif match := SINK.fullmatch(line):
                sinks.append(int(match[1]))
            elif match := NAMING.fullmatch(line):
                self.names[int(match[1])] = match[2]
            elif line[0] != "#":
                raise source.error(number, f"expected a node such as `b: (~1?9:a)`, but found {quote(line)}")
        self._link()
        roots = sinks + sorted(set(range(2, len(self.lines))).difference(self.los, self.his))
        if len(roots) != 1:
            number = self.lines[roots[-1]] if roots and roots[-1] > 1 else source.last_line
            raise source.error(number, f"the file should hold one diagram, but it has {len(roots)} roots")
        self.root = roots[0]
        if self.names and (nameless := set(self.variables[2:]).difference(self.names)):
            hint = "a comment such as `# 1 name` names a variable; the file may have been cut short"
            raise source.error(source.last_line, f"variable {min(nameless)} has no name, though others have", hint)

    def _add(self, line: int, match: re.Match[str]) -> None:
        if self.index.setdefault(int(match[1], 16), len(self.lines)) != len(self.lines):
            raise self.source.error(line, f"node {match[1]} is a sink, or is defined twice")
        self.lines.append(line)
        self.variables.append(int(match[2]))
        self.los.append(int(match[3], 16))
        self.his.append(int(match[4], 16))

    def _link(self) -> None:
        for branches in (self.los, self.his):
            for node, address in enumerate(polled(branches)):
                if address not in self.index:
                    hint = "the file may have been cut short"
                    raise self.source.error(self.lines[node], f"node {address:x} is never defined", hint)
                branches[node] = self.index[address]

    def guess_rule(self) -> int:
        """A reduced BDD has no node with equal branches, and a ZDD none whose HI is false."""
        branches = list(zip(self.los[2:], self.his[2:], strict=True))
        only_zdd, only_bdd = any(lo == hi for lo, hi in branches), any(hi == 0 for _, hi in branches)
        if only_zdd == only_bdd:
            raise self.source.error(None, "this may be a BDD or a ZDD", 'say `format="bdd"` or `format="zdd"`')
        return rules.ZDD if only_zdd else rules.BDD

    def order(self) -> list[int]:
        """The variables as they first appear, as far as the branches allow."""
        rank = {variable: at for at, variable in enumerate(dict.fromkeys([*self.names, *self.variables[2:]]))}
        below: dict[int, set[int]] = {variable: set() for variable in rank}
        waiting = dict.fromkeys(rank, 0)
        for node in polled(range(2, len(self.lines))):
            for child in (self.los[node], self.his[node]):
                if child > 1 and self.variables[child] not in below[self.variables[node]]:
                    below[self.variables[node]].add(self.variables[child])
                    waiting[self.variables[child]] += 1
        ready, order = [(at, variable) for variable, at in rank.items() if not waiting[variable]], []
        while ready:
            order.append(heappop(ready)[1])
            for variable in polled(below[order[-1]]):
                waiting[variable] -= 1
                if not waiting[variable]:
                    heappush(ready, (rank[variable], variable))
        if len(order) < len(rank):
            node = next(node for node in range(2, len(self.lines)) if waiting[self.variables[node]])
            raise self.source.error(self.lines[node], "the branches do not follow any one order of the variables")
        return order


def _read(workspace: Workspace, source: Source, rule: int | None, order: object) -> DiagramValue:
    keeps_file_order(order)  # a diagram's own order is the best guess there is
    nodes = _NodeList(source)
    rule = nodes.guess_rule() if rule is None else rule
    level = {variable: at for at, variable in enumerate(nodes.order())}
    numbers = sorted(level)
    words = [nodes.names.get(number, f"x[{number}]") for number in numbers]
    if len(set(words)) < len(words):
        raise source.error(None, "two variables have the same name")
    levels = array("I", [level.get(variable, 0) for variable in nodes.variables])
    packed = Store.reduce_dag(rule, levels, array("I", nodes.los), array("I", nodes.his), [nodes.root])
    items = sorted(range(len(numbers)), key=lambda item: level[numbers[item]])
    variables, (diagram,) = transplant(workspace, labels_for(workspace, words), items, packed)
    return (Family if rule == rules.ZDD else Function)(workspace, diagram, Scope(variables))


def read(workspace: Workspace, source: Source, *, order: object = "auto") -> DiagramValue:
    return _read(workspace, source, None, order)


def read_bdd(workspace: Workspace, source: Source, *, order: object = "auto") -> DiagramValue:
    return _read(workspace, source, rules.BDD, order)


def read_zdd(workspace: Workspace, source: Source, *, order: object = "auto") -> DiagramValue:
    return _read(workspace, source, rules.ZDD, order)


def node_lines(packed: Packed, number_at: Sequence[int] | dict[int, int]) -> Iterator[str]:
    """Top level first, as Knuth's programs print them."""
    if packed.root < 2:
        yield f"{packed.root}\n"
    ordered = packed.canonical()
    for node in polled(range(packed.root, 1, -1)):
        level, lo, hi = ordered.node(node)
        yield f"{node:x}: (~{number_at[level]}?{lo:x}:{hi:x})\n"


def _write(value: DiagramValue) -> Iterator[str]:
    """Knuth's readers need numbers that grow downward. Those of x[k] are kept where they do."""
    workspace, packed, levels = value.workspace, value.diagram.packed(), value.scope_levels()
    words = words_for(workspace, [workspace.store.variable_at[level] for level in levels])
    own = [int(word[2:-1]) for word in words if re.fullmatch(r"x\[(0|[1-9][0-9]{0,8})\]", word)]
    keeps_numbers = len(own) == len(words) and own == sorted(own)
    numbers = own if keeps_numbers else range(1, len(words) + 1)
    yield from node_lines(packed, dict(zip(levels, numbers, strict=True)))
    if not keeps_numbers or levels != packed.levels():
        yield from (f"# {number} {word}\n" for number, word in zip(numbers, words, strict=True))


def write_bdd(workspace: Workspace, value: object) -> Iterator[str]:
    return _write(function_in(workspace, value, "a node list"))


def write_zdd(workspace: Workspace, value: object) -> Iterator[str]:
    return _write(value if isinstance(value, Family) else from_function(function_in(workspace, value, "a node list")))
