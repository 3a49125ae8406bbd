"""DIMACS CNF, with the names, shown variables and weights that model counters add, and CryptoMiniSat's XOR clauses."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.labels import distinct, labels_for, words_for
from bddcalc.formats.logic.terms import short_cover
from bddcalc.formats.logic.weights import Line, Weights, gives_weights
from bddcalc.formats.writable import function_in
from bddcalc.kernel.errors import OutOfSteps
from bddcalc.kernel.rules import MOST_NODES, MOST_VARIABLES
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Store
from bddcalc.planning.clauses.solve import solve
from bddcalc.planning.drafts import keeps_file_order
from bddcalc.values.function import Function
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

NAMING = re.compile(r"c\s+([0-9]{1,9})\$?\s+(.+)", re.IGNORECASE)
COUNTED_THINGS = ("variables", "vars", "clauses", "literals", "solutions", "models")
# The competition of 2020 marked weights and projection in the header.
HEADERS = ("cnf", "pcnf", "wcnf", "wpcnf", "pwcnf")
# By the first letter of a line.
OTHER_DIALECTS = dict.fromkeys("aed", "QDIMACS quantifiers") | {"r": "SDIMACS quantifiers"}
OTHER_DIALECTS |= dict.fromkeys("bk", "cardinality constraints") | {"h": "the hard clauses of WCNF, for MaxSAT,"}
LONGEST_PLAIN_XOR = 5  # which takes 16 clauses. No benchmark covers this.
# How long and how dear plain clauses may be, before auxiliary variables are better. No benchmark covers this.
CLAUSES_PER_NODE = 4
FEW_CLAUSES = 1000
STEPS_FOR_CLAUSES, STEPS_PER_NODE = 30_000_000, 500


class Formula:
    """A parsed file."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.variable_count = self.clause_count = self.header_line = 0
        self.header: list[str] = []
        self.clauses: list[list[int]] = []
        self.xors: list[list[int]] = []  # an odd number of the literals of each is true
        self.shown: list[int] | None = None
        self.weight_lines: list[Line] = []
        self.names: dict[int, str] = {}
        self._open: list[int] = []
        comments = []
        lines = source.lines()
        for number, line in lines:
            if line[0] in "cCwW":
                comments.append((number, line))
            elif line[0] in "pP":
                self._header(number, line.lower().split())
            elif line[0] == "%":
                break
            elif not self.header_line:
                raise source.error(number, f"expected the header `p cnf VARIABLES CLAUSES`, but found {quote(line)}")
            elif line[0].isalpha():
                self._add_marked(number, line)
            else:
                self._add_literals(number, line)
        for number, line in lines:
            if line != "0" and line[0] not in "cC":
                raise source.error(number, f"only `0` may follow the `%` that ends the clauses, not {quote(line)}")
        self._finish()
        for number, line in polled(comments):
            self._directive(number, line.lower().split())
        self._check_header_tail()
        self._find_names([match for _, line in comments if (match := NAMING.fullmatch(line))])

    def _header(self, line: int, words: list[str]) -> None:
        if self.header_line:
            raise self.source.error(line, f"there is a header already, on line {self.header_line}")
        if words[1:2] == ["wcnf"] and not re.search(r"(?im)^\s*w\s", self.source.text):
            raise self.source.error(line, "this is WCNF, for MaxSAT, which cannot be read")
        if len(words) < 4 or words[0] != "p" or words[1] not in HEADERS or not all(map(str.isdigit, words[4:])):
            raise self.source.error(line, f"expected `p cnf VARIABLES CLAUSES`, but found {quote(' '.join(words))}")
        self.header_line, self.header = line, words
        self.variable_count = self.source.count(line, words[2], "variables", MOST_VARIABLES)
        self.clause_count = self.source.count(line, words[3], "clauses", MOST_NODES)

    def _literals(self, line: int, text: str) -> list[int]:
        try:
            if "_" in text or not text.isascii():
                raise ValueError
            literals = list(map(int, text.split()))
        except ValueError:
            literals = [self.source.integer(line, word, "a literal") for word in text.split()]
        if literals and max(max(literals), -min(literals)) > self.variable_count:
            word = next(word for word in text.split() if abs(int(word)) > self.variable_count)
            raise self.source.error(line, f"{quote(word)} is beyond the header's {self.variable_count} variables")
        return literals

    def _add_marked(self, line: int, text: str) -> None:
        mark = text[0].lower()
        if text[:2].lower() == "vp":
            self._show(line, text[2:])
        elif mark == "x":
            *literals, end = self._literals(line, text[1:]) or [1]
            if end or 0 in literals or self._open:
                raise self.source.error(line, "an XOR clause has a line to itself, which ends in 0")
            self.xors.append(literals)
        elif mark in OTHER_DIALECTS and not text[1:2].isalpha():
            raise self.source.error(line, f"{OTHER_DIALECTS[mark]} are not part of DIMACS CNF")
        else:
            raise self.source.error(line, f"expected a literal, but found {quote(text.split()[0])}")

    def _add_literals(self, line: int, text: str) -> None:
        literals = self._literals(line, text)
        is_one_clause = not self._open and literals[-1:] == [0] and literals.index(0) == len(literals) - 1
        if is_one_clause and len(self.clauses) < self.clause_count:  # as nearly every line is
            self.clauses.append(literals[:-1])
            return
        for literal in literals:
            if len(self.clauses) == self.clause_count:
                if literal:  # but a stray 0 here is a common ending
                    raise self.source.error(line, f"there are more than the header's {self.clause_count} clauses")
            elif literal:
                self._open.append(literal)
            else:
                self.clauses.append(self._open)
                self._open = []

    def _finish(self) -> None:
        source = self.source
        if not self.header_line:
            raise source.error(source.last_line, "the file ends without a header `p cnf VARIABLES CLAUSES`")
        # Most headers count the XOR clauses, but programs that append some to a file leave its header alone.
        counts = (self.clause_count, self.clause_count - len(self.xors))
        if self._open and len(self.clauses) + 1 in counts:
            source.note(source.last_line, "the last clause has no closing 0, so the file may have been cut short")
            self.clauses.append(self._open)
        elif self.xors and self.clauses[counts[1] :] == [[]] == self.clauses[-1:]:
            self.clauses.pop()  # a stray 0
        elif self._open or len(self.clauses) not in counts:
            found = len(self.clauses) + len(self.xors)
            cause = f"the file ends after {found:,} of the header's {self.clause_count:,} clauses"
            raise source.error(source.last_line, cause)

    def _directive(self, line: int, words: list[str]) -> None:
        if words[1:3] == ["p", "show"] or (words[1:2] == ["ind"] and all(map(str.isdigit, words[2:]))):
            self._show(line, " ".join(words[3 if words[1] == "p" else 2 :]))
        elif gives_weights(words):
            self.weight_lines.append((line, words))
        elif words[0][0] == "w":
            raise self.source.error(line, f"expected a literal, but found {quote(words[0])}")
        elif words[1:4] == ["must", "multiply", "by"]:
            self.source.note(line, f"counts leave out the factor {quote(' '.join(words[4:5]))} of this comment")

    def _show(self, line: int, text: str) -> None:
        variables = self._literals(line, text)
        if min(variables, default=0) < 0:
            raise self.source.error(line, f"variables are shown, not literals such as {min(variables)}")
        self.shown = self.shown or []
        self.shown += filter(None, variables)

    def _check_header_tail(self) -> None:
        """A third number counts the shown variables."""
        tail, shown = " ".join(self.header[4:]), len(self.visible())
        if tail and tail != str(shown):
            self.source.note(self.header_line, f"the header's {quote(tail)} is ignored; {shown:,} variables are shown")

    def _find_names(self, comments: list[re.Match[str]]) -> None:
        """`c 3 name` names a variable. Text with spaces is a name only in a table that runs 1, 2, 3, …"""
        table = len(comments) > 1 and all(int(match[1]) == place for place, match in enumerate(comments, 1))
        for match in polled(comments):
            variable, name = int(match[1]), " ".join(match[2].split())
            plausible = table or (" " not in name and name.lower().strip(",.;") not in COUNTED_THINGS)
            if plausible and 1 <= variable <= self.variable_count:
                self.names.setdefault(variable, name)

    def visible(self) -> list[int]:
        return list(range(1, self.variable_count + 1)) if self.shown is None else sorted(set(self.shown))

    def weights(self) -> list[tuple[Fraction, Fraction]]:
        """For each of `visible()`, when false and when true."""
        return Weights(self.source, self.weight_lines, self.variable_count, self.header[1] == "cnf").of(self.visible())

    def function(self, workspace: Workspace, file_order: bool) -> tuple[list[int], Function]:
        """The variable numbers of `visible()`, and the function. A variable without a name is x[k]."""
        visible = self.visible()
        words = [self.names.get(variable) or f"x[{variable}]" for variable in polled(visible)]
        if len(set(words)) < len(words):
            self.source.note(None, "some variables have the same name; the later ones get a number after it")
        clauses = [*self.clauses, *_xor_clauses(self.xors, self.variable_count)]
        return solve(workspace, labels_for(workspace, distinct(words)), visible, clauses, file_order)


def _xor_clauses(xors: list[list[int]], last_variable: int) -> Iterator[list[int]]:
    """A long XOR becomes a chain of gates, with a new variable for each."""

    def odd(literals: list[int]) -> Iterator[list[int]]:
        for signs in product((1, -1), repeat=len(literals)):
            if signs.count(-1) % 2 == 0:
                yield [sign * literal for sign, literal in zip(signs, literals, strict=True)]

    for xor in polled(xors):
        rest = sorted(xor, key=abs, reverse=True)
        while len(rest) > LONGEST_PLAIN_XOR:
            last_variable += 1
            yield from odd([rest.pop(), rest.pop(), -last_variable])
            rest.append(last_variable)
        yield from odd(rest)


def read(workspace: Workspace, source: Source, *, order: object = "auto") -> Function:
    file_order = keeps_file_order(order)
    formula = Formula(source)
    _, function = formula.function(workspace, file_order)
    if formula.weight_lines:
        source.note(None, "`count` ignores this file's weights; `weighted_count(path)` uses them")
    return function


def write(workspace: Workspace, value: object) -> Iterator[str]:
    """Variables are numbered in the current order, unless they are x[1] to x[n] and so have numbers already."""
    function = function_in(workspace, value, "DIMACS CNF")
    level_of = workspace.store.level_of
    variables = sorted(function.scope, key=workspace.labels.__getitem__) if _is_numbered(function) else []
    if not variables:
        variables = sorted(function.scope, key=level_of.__getitem__)
        yield from (f"c {number} {word}\n" for number, word in enumerate(words_for(workspace, variables), 1))
    numbers = {variable: number for number, variable in enumerate(variables, 1)}
    terms = _negated_clauses(function, value)
    if terms is None:
        yield from _with_helpers(function, {level_of[variable]: number for variable, number in numbers.items()})
        return
    yield f"p cnf {len(variables)} {len(terms)}\n"
    for term in terms:
        yield (
            "".join(f"{-numbers[variable] if positive else numbers[variable]} " for variable, positive in term) + "0\n"
        )


def _negated_clauses(function: Function, value: object) -> list[tuple[tuple[int, bool], ...]] | None:
    """None if a CNF without helpers would be much longer than one with them, or takes long to find."""
    size, negation = function.diagram.packed().node_count, ~function
    try:
        limits.stop_at_step(limits.steps_spent() + STEPS_FOR_CLAUSES + STEPS_PER_NODE * size)
        return short_cover(negation, FEW_CLAUSES + CLAUSES_PER_NODE * size, value)
    except OutOfSteps:
        return None
    finally:
        limits.stop_at_step(None)


def _is_numbered(function: Function) -> bool:
    labels = {function.workspace.labels[variable] for variable in function.scope}
    return all(Label("x", (number,)) in labels for number in range(1, len(labels) + 1))


def _with_helpers(function: Function, number_at: dict[int, int]) -> Iterator[str]:
    """A helper for each node, equivalent to it; so even a counter that ignores `c p show` finds the same count."""
    dag = Store.signed_dag([function.diagram])
    offset = len(number_at) - 1

    def literal(edge: int) -> int:
        return edge + offset if edge > 0 else edge - offset

    def clauses() -> Iterator[list[int]]:
        for node, level, lo, hi in dag.nodes():
            for escape, branch in ((number_at[level], lo), (-number_at[level], hi)):
                if abs(branch) == 1:
                    yield [escape, literal(node) * branch]
                else:
                    yield [escape, literal(node), -literal(branch)]
                    yield [escape, -literal(node), literal(branch)]
        yield [literal(dag.roots[0])]

    yield f"p cnf {dag.count + offset} {sum(1 for _ in polled(clauses()))}\n"
    yield f"c p show {' '.join(map(str, range(1, len(number_at) + 1)))} 0\n"
    yield from (" ".join(map(str, clause)) + " 0\n" for clause in clauses())
