"""A conjunction of constraints, as the search takes it. Literals are signed numbers, as in DIMACS.

Variables 1 to `shown_count` are those that a solution is about. A later one is either `undetermined`, and then
quantified away, or a gate: the shown variables leave it one value, so it changes no count.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import chain, combinations, product

from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.packed import Packed
from bddcalc.values.polling import polled

WIDEST_TABLE = 64  # the bits of a mask
RUN, WIDEST_INDEX = 24, 20  # a run and two indices make a table
SHORT_RUN, THIN_ROW = 8, 2  # Benchmark: counting
WIDEST_WORD = 6  # that is worth a gate for each of its values

LiteralAt = Mapping[int, int] | Sequence[int]
Word = tuple[int, ...]


class Formula:
    def __init__(self, shown_count: int) -> None:
        self.shown_count = self.variable_count = shown_count
        self.undetermined: set[int] = set()
        self.clauses: list[Sequence[int]] = []
        self.groups: list[Sequence[int]] = []  # at most one of each is true
        self.tables: list[tuple[int, Sequence[int]]] = []  # a node, and the literal that each row tests
        self.sums: list[tuple[Sequence[int], Sequence[int], int]] = []  # falling weights, their literals, and a bound
        self.nodes = [(0, 0), (1, 1)]  # of quasi-reduced BDDs, as in `cofactors`
        self.unequal: list[tuple[Word, Word]] = []  # until `structure` has turned them into other constraints
        self.stand_ins: dict[int, list[int]] = {}  # the shown literals that a variable has replaced, or itself
        self.significance: dict[int, int] = {}  # of the bits of words in equations: the power of 2 in their weights
        self._numbers = {(0, 0): 0, (1, 1): 1}
        self._shapes: dict[tuple[str, int], int] = {}
        self._value_gates: dict[Word, list[int]] = {}
        self._true = 0

    def copy(self) -> Formula:
        twin = Formula(0)
        vars(twin).update({name: copy(value) for name, value in vars(self).items()})
        return twin

    def shown_as(self, variable: int) -> list[int]:
        return self.stand_ins.get(variable, [variable] if variable <= self.shown_count else [])

    def size(self) -> int:
        return self.variable_count + sum(map(len, chain(self.clauses, self.groups, self.operands())))

    def operands(self) -> list[Sequence[int]]:
        """The literals of each table and each sum."""
        return [literals for _, literals in self.tables] + [literals for _, literals, _ in self.sums]

    def hidden(self) -> int:
        self.variable_count += 1
        self.undetermined.add(self.variable_count)
        return self.variable_count

    def add_clauses(self, clauses: Iterable[Sequence[int]]) -> None:
        self.clauses += clauses

    def at_most_one(self, literals: Sequence[int]) -> None:
        if len(literals) > 2 and len(set(map(abs, literals))) == len(literals):
            self.groups.append(literals)
        else:
            self.clauses += polled((-left, -right) for left, right in combinations(literals, 2))

    def at_least(self, weights: Sequence[int], literals: Sequence[int], bound: int) -> None:
        """The weights of the true literals reach the bound. Their sizes must add up to less than 2**60."""
        by_variable: dict[int, int] = {}
        for weight, literal in polled(zip(weights, literals, strict=True)):
            by_variable[abs(literal)] = by_variable.get(abs(literal), 0) + (weight if literal > 0 else -weight)
            bound -= weight if literal < 0 else 0
        bound -= sum(weight for weight in by_variable.values() if weight < 0)
        terms = [
            (min(abs(weight), bound), each if weight > 0 else -each) for each, weight in by_variable.items() if weight
        ]
        terms.sort(key=lambda term: -term[0])
        if bound > sum(map(abs, by_variable.values())):
            self.clauses.append(())
        elif bound > 0 and terms[-1][0] == bound:
            self.clauses.append([literal for _, literal in terms])
        elif bound > 0:
            self.sums.append(([weight for weight, _ in terms], [literal for _, literal in terms], bound))

    def literal_of_sum(self, weights: Sequence[int], literals: Sequence[int], bound: int) -> int:
        gate = self._gate(literals)
        least, most = sum(min(weight, 0) for weight in weights), sum(max(weight, 0) for weight in weights)
        bound = max(least, min(bound, most + 1))
        self.at_least([*weights, bound - least], [*literals, -gate], bound)
        self.at_least([*(-weight for weight in weights), most + 1 - bound], [*literals, gate], 1 - bound)
        return gate

    def parity(self, literals: Sequence[int], odd: bool) -> None:
        if_even, if_odd = int(not odd), int(odd)
        for _ in literals:
            if_even, if_odd = self.node(if_even, if_odd), self.node(if_odd, if_even)
        self._require(if_even, literals)

    def require(self, diagram: Packed, literal_at: LiteralAt) -> None:
        self._require(self._copied(diagram, 0, 1), [literal_at[level] for level in diagram.levels()])

    def distinct(self, words: Sequence[Sequence[int]]) -> None:
        """No two of these strings of bits, which have one length, are equal."""
        for left, right in polled(combinations(map(tuple, words), 2)):
            if 1 < len(left) <= WIDEST_WORD:
                self.unequal.append((left, right))
            else:
                self.differ(left, right)

    def value_gates(self, word: Word) -> list[int]:
        """One for each number that the bits can spell, with the first most significant."""
        if word not in self._value_gates:
            cubes = list(product(*((-bit, bit) for bit in word)))
            gates = self._value_gates[word] = list(map(self.all_of, cubes))
            self.at_most_one(gates)
            for literal in (*word, *(-bit for bit in word)):
                supports = [gate for gate, cube in zip(gates, cubes, strict=True) if literal in cube]
                self.clauses.append([-literal, *supports])
            self.clauses.append(gates)
        return self._value_gates[word]

    def differ(self, left: Word, right: Word) -> None:
        literals = [literal for pair in zip(left, right, strict=True) for literal in pair]
        self.add_table(self._shape("unequal, interleaved", len(literals)), literals)

    def true(self) -> int:
        if not self._true:
            self._true = self.all_of([])
        return self._true

    def all_of(self, literals: Sequence[int]) -> int:
        gate = self._gate(literals)
        self.clauses += [(-gate, literal) for literal in literals]
        self.clauses.append([gate, *(-literal for literal in literals)])
        return gate

    def any_of(self, literals: Sequence[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def odd(self, literals: Sequence[int]) -> int:
        gate = self._gate(literals)
        self.parity([*literals, gate], False)
        return gate

    def literal_of(self, diagram: Packed, literal_at: LiteralAt) -> int:
        literals = [literal_at[level] for level in diagram.levels()]
        if len(literals) < 2:
            literal = literals[0] if literals else self.true()
            return literal if (diagram.node(diagram.root)[2] if literals else diagram.root) else -literal
        for sign, root in ((1, self._copied(diagram, 0, 1)), (-1, self._copied(diagram, 1, 0))):
            if (cube := self._as_path(root, literals, 0)) is not None:
                return sign * self.all_of(cube)
        gate = self._gate(literals)
        self._require(self._copied(diagram, self.node(1, 0), self.node(0, 1)), [*literals, gate])
        return gate

    def _gate(self, inputs: Iterable[int]) -> int:
        self.variable_count += 1
        if self.undetermined and not self.undetermined.isdisjoint(map(abs, inputs)):
            self.undetermined.add(self.variable_count)
        return self.variable_count

    def node(self, lo: int, hi: int) -> int:
        number = self._numbers.setdefault((lo, hi), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((lo, hi))
        return number

    def rows(self, root: int, count: int) -> list[list[int]]:
        """The nodes other than 0 that can be reached by 0, 1, …, `count` variables."""
        rows = [[root]]
        for _ in range(count):
            rows.append(sorted({child for node in polled(rows[-1]) for child in self.nodes[node] if child}))
        return rows

    def _copied(self, diagram: Packed, if_false: int, if_true: int) -> int:
        """The diagram's node, with these two in the place of its sinks."""
        raised = [[if_false], [if_true]]  # for each node, itself and what stands for it on the rows above
        heights = [0, 0]

        def seen_from(height: int, node: int) -> int:
            chain = raised[node]
            while chain[0] > 1 and len(chain) < height - heights[node]:
                chain.append(self.node(chain[-1], chain[-1]))
            return chain[-1]

        for height, width in enumerate(reversed(diagram.widths()), 1):
            for node in polled(range(len(raised), len(raised) + width)):
                _, lo, hi = diagram.node(node)
                raised.append([self.node(seen_from(height, lo), seen_from(height, hi))])
                heights.append(height)
        return raised[diagram.root][0]

    def _require(self, root: int, literals: Sequence[int]) -> None:
        """Take the simplest form that says the same."""
        count = len(literals)
        if (cube := self._as_path(root, literals, 0)) is not None:
            self.clauses += [(literal,) for literal in cube]
        elif (falsifier := self._as_path(root, literals, 1)) is not None:
            self.clauses.append([-literal for literal in falsifier])
        elif root in (self._shape("at most one", count), self._shape("one", count)):
            self.at_most_one(literals)
            self.clauses += [literals] if root == self._shape("one", count) else []
        elif count == 2:  # equality is all that is left
            self.clauses += [(literals[0], -literals[1]), (-literals[0], literals[1])]
        elif count % 2 or count > 2 * WIDEST_WORD:
            self.add_table(root, literals)
        elif root == self._shape("unequal, interleaved", count):
            self.unequal.append((tuple(literals[::2]), tuple(literals[1::2])))
        elif root == self._shape("unequal", count):
            self.unequal.append((tuple(literals[: count // 2]), tuple(literals[count // 2 :])))
        else:
            self.add_table(root, literals)

    def _as_path(self, node: int, literals: Sequence[int], sink: int) -> list[int] | None:
        """The literals of the one way to avoid this sink, if there is just one."""
        path = []
        for literal in literals:
            lo, hi = self.nodes[node]
            if sink not in (lo, hi):
                return None
            path.append(literal if lo == sink else -literal)
            node = hi if lo == sink else lo
        return None if node == sink else path

    def _shape(self, name: str, count: int) -> int:
        if (name, count) not in self._shapes:
            if name == "unequal":
                width = count // 2
                node = self._selector([self._number_test(number, width, 0) for number in range(1 << width)], width)
            elif name == "unequal, interleaved":
                node = 0
                for _ in range(count // 2):
                    node = self.node(self.node(node, 1), self.node(1, node))
            else:
                node, none = int(name == "at most one"), 1
                for _ in polled(range(count)):
                    node, none = self.node(node, none), self.node(none, 0)
            self._shapes[name, count] = node
        return self._shapes[name, count]

    def _number_test(self, number: int, width: int, if_equal: int) -> int:
        node, other = if_equal, 1 - if_equal
        for place in range(width):
            node = self.node(other, node) if number >> place & 1 else self.node(node, other)
        return node

    def _selector(self, row: list[int], width: int) -> int:
        """So many bits are the index of the node that must hold."""
        row = row + [0] * ((1 << width) - len(row))
        while len(row) > 1:
            row = [self.node(row[at], row[at + 1]) for at in polled(range(0, len(row), 2))]
        return row[0]

    def add_table(self, root: int, literals: Sequence[int]) -> None:
        """It may be cut into runs. Between two, gates spell the index of the node reached."""
        if root < 2:
            return self._append(root, literals)
        hidden_input = [literal for literal in literals if abs(literal) in self.undetermined][:1]
        rows, start = self.rows(root, len(literals)), 0
        entry_bits: list[int] = []
        for stop in self._cuts(rows):
            exit_bits = [self._gate(hidden_input) for _ in range((len(rows[stop]) - 1).bit_length())]
            if len(exit_bits) > WIDEST_INDEX:
                raise TooLarge(f"a constraint has more than {1 << WIDEST_INDEX:,} nodes on one level")
            image = {node: self._number_test(index, len(exit_bits), 1) for index, node in enumerate(polled(rows[stop]))}
            for row in reversed(rows[start:stop]):
                image = {node: self.node(*(image.get(child, 0) for child in self.nodes[node])) for node in polled(row)}
            run = [*entry_bits, *literals[start:stop], *exit_bits]
            self._append(self._selector(list(image.values()), len(entry_bits)), run)
            entry_bits, start = exit_bits, stop
        self._append(self._selector(rows[start], len(entry_bits)), [*entry_bits, *literals[start:]])

    def _cuts(self, rows: list[list[int]]) -> list[int]:
        """A symmetric function has few cofactors. Another has many, and links all its variables; so where it is thin,
        as a comparison is, it is better in pieces."""
        count, nodes = len(rows) - 1, self.nodes
        is_symmetric = all(nodes[nodes[node][0]][1] == nodes[nodes[node][1]][0] for row in rows[:-2] for node in row)
        if count <= min(WIDEST_TABLE, WIDEST_TABLE if is_symmetric else 2 * SHORT_RUN):
            return []
        cuts = [0]
        for stop in range(1, count):
            is_thin = (
                not is_symmetric and len(rows[stop]) <= THIN_ROW and min(stop - cuts[-1], count - stop) >= SHORT_RUN
            )
            if is_thin or (count > WIDEST_TABLE and stop - cuts[-1] == RUN):
                cuts.append(stop)
        return cuts[1:]

    def _append(self, root: int, literals: Sequence[int]) -> None:
        if root > 1:
            self.tables.append((root, literals))
        elif not root:
            self.clauses.append(())
