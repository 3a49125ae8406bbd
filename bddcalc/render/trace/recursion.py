"""The depth-first calls of the shared base, with their cache hits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import Branch, figure_of_branches, plain_name, reading_order, renumbered
from bddcalc.render.pictures.scene import Picture
from bddcalc.render.trace.steps import MOST_NODES_TOLD, Narrator, node_name

DEEPEST_INDENT = 20
EARLIER = rules.MOST_VARIABLES  # a level below all others
REASONS = {"obvious": "", "cache": ", from the cache", "computed": ""}
COMMUTATIVE = ("and", "or", "xor", "equivalent", "nand", "nor", "union", "intersection", "symmetric difference")


@dataclass
class Call:
    operation: str
    operands: Sequence[int]
    text: str
    calls: int = 0  # that it has made so far


class RecursionNarrator(Narrator):
    """Ids in the base are arbitrary, so the operands' nodes are numbered afresh, and other nodes as they turn up."""

    def on_recursion(self, operation: str, operands: Sequence[int], nodes: Mapping[int, Sequence[int]]) -> None:
        self.known = {node: Branch(*branch) for node, branch in nodes.items()}
        found = self.log.operands.find([partial(self._is, node) for node in operands])
        named = [
            (known.name if known else f"operand {place}" if node not in (0, 1) else node_name(node), node)
            for place, (known, node) in enumerate(zip(found, operands, strict=True), 1)
        ]
        if operation in COMMUTATIVE and found[0] and found[1] and found[0].place > found[1].place:
            named.reverse()
        self.roots = [(name, node) for name, node in named if node in nodes]
        order = reading_order(self.known, [node for _, node in self.roots])
        self.numbers = {0: 0, 1: 1} | {node: number for number, node in enumerate(reversed(order), 2)}
        self.open_calls: list[Call] = []
        self.first_operands = [node for _, node in named]
        self.is_announced = True
        self.log.tell(
            f"The base computes {operation}({', '.join(name for name, _ in named)}) depth first.",
            pictures=self._pictures([]),
            needed=True,
        )

    def _is(self, node: int, diagram: Packed) -> bool:
        """Whether a node of the base is the root of this diagram."""
        pending, matched = [(node, diagram.root)], {0: 0, 1: 1}
        while pending:
            node, other = pending.pop()
            if node not in matched and node in self.known and other > 1:
                matched[node] = other
                level, *targets = diagram.node(other)
                if level != self.known[node].level:
                    return False
                pending += zip([target or 0 for target in self.known[node][1:]], targets, strict=True)
            elif matched.get(node) != other:
                return False
        return True

    def on_call(self, operation: str, operands: Sequence[int], depth: int) -> None:
        if not self.open_calls:
            operands = self.first_operands if set(operands) == set(self.first_operands) else operands
        else:
            caller = self.open_calls[-1]
            if not self.is_announced:
                self._tell(len(self.open_calls) - 1, f"{caller.text}:", caller.operands)
            if operation in COMMUTATIVE and operation == caller.operation and self._is_swapped(operands, caller):
                operands = operands[::-1]
            caller.calls += 1
        self.open_calls.append(Call(operation, operands, f"{operation}({', '.join(map(self._name, operands))})"))
        self.is_announced = False

    def _is_swapped(self, operands: Sequence[int], caller: Call) -> bool:
        """The base sorts the operands for its cache. It calls itself on their LO branches, and then on their HI."""
        branches = [(self.known[node], place) for place, node in enumerate(caller.operands) if node in self.known]
        if not branches or caller.calls > 1:
            return False
        top, place = min(branches, key=lambda entry: entry[0].level)
        return operands[place] != top[1 + caller.calls] == operands[1 - place]

    def on_return(self, result: int, depth: int, how: str) -> None:
        call = self.open_calls.pop()
        self._tell(len(self.open_calls), f"{call.text} = {self._name(result)}{REASONS[how]}", [*call.operands, result])
        self.is_announced = True

    def on_node(self, node: int, level: int, lo: int, hi: int) -> None:
        self.known[node] = Branch(level, lo, hi)
        fields = f"{plain_name(self.workspace, level)}, LO {self._name(lo)}  HI {self._name(hi)}"
        self._tell(len(self.open_calls), f"new node {self._name(node)} on {fields}", [node])

    def _name(self, node: int | str) -> str:
        return node if isinstance(node, str) else node_name(self.numbers.setdefault(node, len(self.numbers)))

    def _tell(self, depth: int, text: str, nodes: Sequence[int]) -> None:
        self.log.tell("  " * (1 + min(depth, DEEPEST_INDENT)) + text, pictures=self._pictures(nodes))

    def _pictures(self, marked: Sequence[int]) -> list[tuple[str, Picture]]:
        if self.log.is_full or not 0 < len(self.numbers) <= MOST_NODES_TOLD:
            return []
        figure = figure_of_branches(
            self.workspace,
            renumbered(self.known, list(self.known), self.numbers),
            [(name, self.numbers[node]) for name, node in self.roots],
        )
        # A node that an earlier operation made is known by its number alone.
        earlier = {
            self.numbers[node]: Branch(EARLIER, None, None)
            for node in self.numbers
            if node > 1 and node not in self.known
        }
        if earlier:
            figure = replace(
                figure, branches={**figure.branches, **earlier}, row_names={**figure.row_names, EARLIER: "earlier"}
            )
        figure = replace(figure.numbered(), marked=[self.numbers[node] for node in marked if node in self.numbers])
        return [("", DiagramPicture(figure))] if self.known else []
