"""Algorithm S, told when it has finished: its templates going down, and their reduction coming up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.render.numbers import counted
from bddcalc.render.pictures.diagram import DiagramPicture
from bddcalc.render.pictures.figure import (
    SINKS,
    Branch,
    Figure,
    figure_of,
    figure_of_branches,
    plain_name,
    reading_order,
    renumbered,
)
from bddcalc.render.trace.operands import Operand, bracketed
from bddcalc.render.trace.steps import MOST_NODES_TOLD, Narrator, node_name

if TYPE_CHECKING:
    from bddcalc.kernel.packed import Packed

Pair = tuple[int, int]

# By operator, for BDDs; and for ZDDs where families have another sign.
FORMULAS = [
    *("false", "{0} & {1}", "{0} & ~{1}", "{0}", "~{0} & {1}", "{1}", "{0} ^ {1}", "{0} | {1}"),
    *("~({0} | {1})", "{0} <-> {1}", "~{1}", "{1} -> {0}", "~{0}", "{0} -> {1}", "~({0} & {1})", "true"),
]
FAMILY_FORMULAS = {rules.BUT_NOT: "{0} - {1}", rules.NOT_BUT: "{1} - {0}"}


@dataclass
class Run:
    """One call, with templates and nodes numbered as the engine numbers them, and operands in the user's order."""

    formula: str
    f: Operand
    g: Operand
    is_swapped: bool
    widths: dict[int, int] = field(default_factory=dict)  # templates by level
    pairs: dict[int, Pair] = field(default_factory=dict)
    links: dict[int, Branch] = field(default_factory=dict)
    results: dict[int, int] = field(default_factory=dict)


def _template_name(template: int | None) -> str:
    return SINKS[template or 0] if (template or 0) < 2 else f"t{(template or 0) - 1}"


class SynthesisNarrator(Narrator):
    run: Run

    def on_synthesis(self, operator: int, f: Packed, g: Packed) -> None:
        found = self.log.operands.find([f.equals, g.equals])
        is_swapped = found[0] is not None and found[1] is not None and found[0].place > found[1].place
        operands = [
            known or Operand(self._plain_name(diagram) or stand_in, 0, diagram)
            for known, diagram, stand_in in zip(found, (f, g), ("left", "right"), strict=True)
        ]
        if is_swapped:
            operands.reverse()
            operator = (operator & 0b1001) | ((operator & 0b0100) >> 1) | ((operator & 0b0010) << 1)
        pattern = (FAMILY_FORMULAS.get(operator) if f.rule == rules.ZDD else None) or FORMULAS[operator]
        formula = pattern.format(*(bracketed(operand.name) for operand in operands))
        self.run = Run(formula, operands[0], operands[1], is_swapped)

    def _plain_name(self, diagram: Packed) -> str | None:
        """Of a constant or a literal."""
        if diagram.root < 2:
            return SINKS[diagram.root]
        if diagram.node_count > 3 or diagram.rule != rules.BDD:
            return None
        level, lo, _ = diagram.node(diagram.root)
        return "~" * lo + plain_name(self.workspace, level)

    def on_templates(self, level: int, first: int, count: int, pairs: Sequence[Pair]) -> None:
        self.run.widths[level] = count
        self.run.pairs.update(enumerate(((g, f) if self.run.is_swapped else (f, g) for f, g in pairs), first))

    def on_reduced(self, level: int, first: int, links: Sequence[Pair], results: Sequence[int]) -> None:
        self.run.links.update(enumerate((Branch(level, *link) for link in links), first))
        self.run.results.update(enumerate(results, first))

    def on_synthesized(self, result: Packed) -> None:
        run = self.run
        sizes = run.f.diagram.size(), run.g.diagram.size()
        told = f"{run.f.name} has {counted(sizes[0], 'node')} and {run.g.name} has {sizes[1]}"
        heading = f"Algorithm S computes {run.formula}; {told}."
        if not run.widths:
            self.log.tell(heading, f"  The roots alone decide: the result is {SINKS[result.root]}.")
        elif self.log.is_full or max(*sizes, sum(run.widths.values())) > MOST_NODES_TOLD:
            self.log.tell(heading)
            self._tell_widths(result)
        else:
            self._tell_in_full(heading, result)
        self.log.operands.add(run.formula, min(run.f.place, run.g.place), result)
        del self.run

    def _tell_widths(self, result: Packed) -> None:
        nodes = dict(zip(result.levels(), result.widths(), strict=True))
        for level, count in self.run.widths.items():
            self.log.tell(f"  down at {plain_name(self.workspace, level)}: {counted(count, 'template')}")
        for level, count in reversed(self.run.widths.items()):
            outcome = f"{counted(nodes.get(level, 0), 'node')} from {counted(count, 'template')}"
            self.log.tell(f"  up at {plain_name(self.workspace, level)}: {outcome}")

    def _tell_in_full(self, heading: str, result: Packed) -> None:
        run = self.run
        (f, [f_numbers]), (g, [g_numbers]), (outcome, [result_numbers]) = (
            figure_of(self.workspace, [named])
            for named in ((run.f.name, run.f.diagram), (run.g.name, run.g.diagram), (run.formula, result))
        )
        order = reading_order(run.links, [2])
        number = {0: 0, 1: 1} | {template: place for place, template in enumerate(order, 2)}
        pairs = {number[each]: (f_numbers[run.pairs[each][0]], g_numbers[run.pairs[each][1]]) for each in order}
        results = {0: 0, 1: 1} | {number[each]: result_numbers[run.results[each]] for each in order}
        meld = figure_of_branches(
            self.workspace,
            renumbered(run.links, order, number),
            [(f"{bracketed(run.f.name)} ◇ {bracketed(run.g.name)}", 2)],
        )
        meld = replace(meld, labels={template: _template_name(template) for template in meld.branches})
        operands = [("", DiagramPicture(figure.numbered())) for figure in (f, g)]
        self.log.tell(heading, pictures=operands, needed=True)
        self._tell_descent(f.numbered(), g.numbered(), meld, pairs)
        self._tell_ascent(meld, results, outcome.numbered(), result.rule)
        picture = DiagramPicture(outcome.numbered())
        self.log.tell(f"  The result has {counted(result.size(), 'node')}.", pictures=[("", picture)], needed=True)

    def _tell_descent(self, f: Figure, g: Figure, meld: Figure, pairs: dict[int, Pair]) -> None:
        for level, templates in meld.rows().items():
            lines = [f"  down at {meld.row_names[level]}: {counted(len(templates), 'template')}"]
            for template in templates:
                left, right = map(node_name, pairs[template])
                lo, hi = map(_template_name, meld.branches[template][1:])
                lines.append(f"    {_template_name(template)} = {left} ◇ {right}   LO {lo}  HI {hi}")
            asked = {target for each, branch in meld.branches.items() if branch.level <= level for target in branch[1:]}
            lower = [each for each, branch in meld.branches.items() if branch.level > level]
            unasked = meld.branches.keys() - asked - {2}
            figures = [
                ("", replace(f, marked=[pairs[template][0] for template in templates])),
                ("", replace(g, marked=[pairs[template][1] for template in templates])),
                ("templates: pairs of nodes", replace(meld, marked=templates, unbuilt=unasked, unlinked=lower)),
            ]
            self.log.tell(*lines, pictures=[(caption, DiagramPicture(figure)) for caption, figure in figures])

    def _tell_ascent(self, meld: Figure, results: dict[int, int], outcome: Figure, rule: int) -> None:
        for level, templates in reversed(meld.rows().items()):
            makers: dict[int, int] = {}
            lines = []
            for template in templates:
                lo, hi = (results[target] for _, target in meld.arcs(template))
                node = results[template]
                if node == lo:
                    fate = f"is {node_name(lo)}, since {'its branches agree' if rule == rules.BDD else 'HI is ⊥'}"
                elif makers.setdefault(node, template) == template:
                    fate = f"makes node {node}"
                else:
                    fate = f"is node {node}, the same as {_template_name(makers[node])}"
                lines.append(f"    {_template_name(template)}: LO {node_name(lo)}  HI {node_name(hi)}   {fate}")
            unbuilt = [node for node, branch in outcome.branches.items() if branch.level < level]
            figures = [
                ("templates: pairs of nodes", replace(meld, marked=templates)),
                ("the result so far", replace(outcome, marked=[results[each] for each in templates], unbuilt=unbuilt)),
            ]
            self.log.tell(
                f"  up at {meld.row_names[level]}: {counted(len(makers), 'node')}",
                *lines,
                pictures=[(caption, DiagramPicture(figure)) for caption, figure in figures],
            )
