"""The depth-first calls of the shared base, with their cache hits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import Branch, figure_of_branches, plain_name, reading_order, renumbered
from bddcalc.render.pictures.scene import Picture
from bddcalc.render.trace.steps import MOST_NODES_TOLD, Narrator, node_name

DEEPEST_INDENT = 20
REASONS = {"obvious": "", "cache": ", from the cache", "computed": ""}


class RecursionNarrator(Narrator):
    """Ids in the base are arbitrary, so the operands' nodes are numbered afresh, and other nodes as they turn up."""

    def on_recursion(self, operation: str, operands: Sequence[int], nodes: Mapping[int, Sequence[int]]) -> None:
        self.known = {node: Branch(*branch) for node, branch in nodes.items()}
        self.roots = [(name, node) for name, node in zip("fgh", operands, strict=False) if node in nodes]
        order = reading_order(self.known, [node for _, node in self.roots])
        self.numbers = {0: 0, 1: 1} | {node: number for number, node in enumerate(reversed(order), 2)}
        self.open_calls: list[tuple[str, Sequence[int]]] = []
        self.is_announced = True
        self.log.tell(
            f"The base computes {operation}({', '.join('fgh'[: len(operands)])}) depth first.",
            pictures=self._pictures([]),
            needed=True,
        )

    def on_call(self, operation: str, operands: Sequence[int], depth: int) -> None:
        if not self.is_announced:
            call, nodes = self.open_calls[-1]
            self._tell(len(self.open_calls) - 1, f"{call}:", nodes)
        self.open_calls.append((f"{operation}({', '.join(map(self._name, operands))})", operands))
        self.is_announced = False

    def on_return(self, result: int, depth: int, how: str) -> None:
        call, operands = self.open_calls.pop()
        self._tell(len(self.open_calls), f"{call} = {self._name(result)}{REASONS[how]}", [*operands, result])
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
        # A node that an earlier operation made is known by its number alone, so what leads to it cannot be drawn.
        drawable = {0, 1}
        for node in sorted(self.known, key=lambda node: -self.known[node].level):
            if drawable.issuperset(self.known[node][1:]):
                drawable.add(node)
        branches = renumbered(self.known, [node for node in self.known if node in drawable], self.numbers)
        figure = figure_of_branches(self.workspace, branches, [(name, self.numbers[node]) for name, node in self.roots])
        figure = replace(figure.numbered(), marked=[self.numbers[node] for node in marked if node in self.numbers])
        return [("", DiagramPicture(figure))] if branches else []
