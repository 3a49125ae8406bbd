"""Changes of the order: what a swap does to its two levels, and the moves of a sift."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from bddcalc.render.numbers import counted
from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import Branch, Figure
from bddcalc.render.pictures.plots import Curves
from bddcalc.render.pictures.scene import Picture
from bddcalc.render.trace.steps import Narrator, TraceLog, listening_with, node_name
from bddcalc.render.variables import name_of
from bddcalc.values.errors import CalcError
from bddcalc.values.workspace import Workspace

Listed = Sequence[tuple[int, int, int]]  # node, lo, hi

MOST_NODES_LISTED = 16
KINDS = {
    "solitary": "have no branch to {lower}, and just move down",
    "tangled": "have a branch to {lower}, and are rewritten in place",
    "visible": "are needed from above, and move up",
    "hidden": "are needed by {upper} alone, and vanish",
}


class OrderNarrator(Narrator):
    def __init__(self, workspace: Workspace, log: TraceLog) -> None:
        super().__init__(workspace, log)
        self.is_sifting = False
        self.sizes: list[int] = []
        self.numbers = {0: 0, 1: 1}

    def on_swap(self, upper: int, lower: int, size: int, counts: Mapping[str, int], **kinds: Listed) -> None:
        if self.is_sifting:
            return
        names = {"upper": name_of(self.workspace, upper), "lower": name_of(self.workspace, lower)}
        self.is_small = sum(counts.values()) <= MOST_NODES_LISTED
        self.numbers = {0: 0, 1: 1}
        rows = [*kinds["solitary"], *kinds["tangled"]], [*kinds["visible"], *kinds["hidden"]]
        pictures = self._pictures(names["upper"], names["lower"], *rows)
        lines = [f"Swap {names['lower']} with {names['upper']} above it; the base has {counted(size, 'node')}."]
        for kind, meaning in KINDS.items():
            which = ", ".join(self._name(node) for node, _, _ in kinds[kind]) if self.is_small else counts[kind]
            lines.append(f"  {kind} nodes {meaning.format(**names)}: {which or 'none'}")
        self.log.tell(*lines, pictures=pictures, needed=True)

    def on_swapped(self, upper: int, lower: int, upper_nodes: Listed, lower_nodes: Listed, size: int) -> None:
        if not self.is_sifting:
            names = name_of(self.workspace, upper), name_of(self.workspace, lower)
            pictures = self._pictures(*names, upper_nodes, lower_nodes)
            self.log.tell(f"  Now the base has {counted(size, 'node')}.", pictures=pictures, needed=True)

    def _name(self, node: int) -> str:
        return node_name(self.numbers.setdefault(node, len(self.numbers)))

    def _pictures(self, upper: str, lower: str, above: Listed, below: Listed) -> list[tuple[str, Picture]]:
        """The two levels, over the nodes that they lead to."""
        listed = [(row, *entry) for row, entries in enumerate((above, below)) for entry in entries]
        if not self.is_small or not listed:
            return []
        for node in [entry[1] for entry in listed] + [target for entry in listed for target in entry[2:]]:
            self._name(node)
        numbers = self.numbers
        branches = {numbers[node]: Branch(row, numbers[lo], numbers[hi]) for row, node, lo, hi in listed}
        for target in [numbers[target] for entry in listed for target in entry[2:] if target > 1]:
            branches.setdefault(target, Branch(2, None, None))
        return [("", DiagramPicture(Figure(branches, [], {0: upper, 1: lower, 2: "below"}, {}).numbered()))]

    def on_sift(self, variable: int, level: int, size: int) -> None:
        self.is_sifting = True
        self._tell_size(f"Sift {name_of(self.workspace, variable)}, from level {level + 1}", size)

    def on_sift_move(self, variable: int, level: int, size: int) -> None:
        self._tell_size(f"  at level {level + 1}", size)

    def on_sifted(self, variable: int, level: int, size: int) -> None:
        self.is_sifting = False
        self._tell_size(f"  {name_of(self.workspace, variable)} stays at level {level + 1}", size)

    def _tell_size(self, place: str, size: int) -> None:
        if not self.log.is_full:
            self.sizes.append(size)
        pictures = [] if self.log.is_full else [("", _plot([("", self.sizes)]))]
        self.log.tell(f"{place}: {counted(size, 'node')}", pictures=pictures)


class _SizeTaker(Narrator):
    def __init__(self, workspace: Workspace, log: TraceLog) -> None:
        super().__init__(workspace, log)
        self.sizes: list[int] = []

    def on_swap(self, size: int, **_: Any) -> None:
        self.sizes = self.sizes or [size]

    def on_swapped(self, size: int, **_: Any) -> None:
        self.sizes.append(size)


def _plot(series: Sequence[tuple[str, Sequence[int]]]) -> Picture:
    return Curves("nodes in the base", "swaps", [(name, list(enumerate(sizes))) for name, sizes in series])


def size_curves(workspace: Workspace, reorderings: Sequence[tuple[str, Callable[[], Any]]]) -> Picture:
    """Run each reordering, and plot the size after each of its swaps."""
    series = []
    for name, evaluate in reorderings:
        taker = _SizeTaker(workspace, TraceLog(0))
        with listening_with([taker], taker.log):
            evaluate()
        if not taker.sizes:
            raise CalcError(
                f"`{name}` swapped no levels, so there is nothing to plot", 'try draw(sift(), plot="sizes")'
            )
        series.append((name, taker.sizes))
    return _plot(series)
