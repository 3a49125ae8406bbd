"""The node section of a DDDMP file, as text or in binary. What is wrong with it raises a ValueError with the cause."""

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.formats.diagrams.dddmp_nodes import MOST_FIELDS, NOT_A_NUMBER
from cython.cimports.bddcalc.kernel.building.signed_dag import Branching
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, ZDD_RULE, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u8, u32
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of

# CUDD writes 1 and 0. OxiDD writes T and F, and in a ZDD B and E for the base and the empty family.
TERMINALS = {"1": 1, "0": 0, "T": 1, "F": 0, "B": 1, "E": 0}
# How a binary node gives its variable and each of its branches.
TERMINAL = cython.declare(cython.int, 0)
ABSOLUTE = cython.declare(cython.int, 1)
NEXT = cython.declare(cython.int, 3)


class NodeReader:
    """Reads `count` nodes on `level_count` levels, from `position` on. `line` follows the reading."""

    if TYPE_CHECKING:
        position: int
        line: int
        rule: int
        values: Any
        starts: Any
        stops: Any

    def __init__(self, data: bytes, position: size_t, line: size_t, count: size_t, level_count: u32) -> None:
        check_node_count(count + 1)
        self.data, self.position, self.end, self.line = data, position, len(data), line
        self.text: Any = cast(pointer[u8], data)
        self.count, self.level_count, self.rule = count, level_count, BDD_RULE
        self.memory = Block()
        self.nodes: Any = cast(pointer[Branching], self.memory.zeroed((count + 1) * sizeof(Branching)))

    def read_text(self, width: size_t) -> None:
        """A line is a number, a remark if `width` is 5, a level, THEN and ELSE."""
        node: u32
        for node in range(1, self.count + 1):
            fields: size_t = self._split_line()
            if fields == 0 or self.text[self.starts[0]] == ord("."):
                raise ValueError(f"the nodes end after {node - 1:,} of the header's {self.count:,}")
            is_terminal: cython.bint = 4 <= fields <= 5 and self.values[fields - 1] == 0 == self.values[fields - 2]
            if fields != width and not is_terminal:
                raise ValueError(f"`.varinfo` calls for {width} fields on a node's line, but this has {fields}")
            if self.values[0] != node:
                raise ValueError(f"node {node} should come next, not `{self._field(0)}`")
            if is_terminal:
                self._add_terminal(node, self._field(fields - 3))
            else:
                self._add_branching(node, self.values[fields - 3], self.values[fields - 2], self.values[fields - 1])
            if node & 0x3FF == 0:
                spend(0x4000)

    def read_binary(self) -> None:
        node: u32
        for node in range(1, self.count + 1):
            code: cython.int = self._byte()
            if (code >> 5) & 3 == TERMINAL:
                self._add_terminal(node, "1")
                continue
            level: i64 = self._coded_number((code >> 5) & 3)
            hi: i64 = self._coded_branch(node, (code >> 3) & 3)
            lo: i64 = self._coded_branch(node, code & 3)
            if (code >> 5) & 3 != ABSOLUTE:
                level = min(self.nodes[hi].level, self.nodes[lo].level) - level
            self._add_branching(node, level, hi, -lo if code & 4 else lo)
            if node & 0x3FF == 0:
                spend(0x4000)

    def dag(self, roots: Sequence[int]) -> tuple[Any, Any, Any, list[int]]:
        """Levels, LO, HI and roots for `reduce_dag`: a node for each edge, plain or complemented, that is in use."""
        root_edges = [2 * abs(root) + (root < 0) for root in roots]
        if not all(1 <= abs(root) <= self.count for root in roots):
            raise IndexError("a root is not a node")
        memory: Block = Block()
        number: pointer[u32] = cast(pointer[u32], memory.zeroed(2 * (self.count + 1) * sizeof(u32)))
        edge: size_t
        for edge in root_edges:
            number[edge] = 1
        total: size_t = 2
        node: Branching
        for edge in range(2 * self.count + 1, 1, -1):
            node = self.nodes[edge >> 1]
            if number[edge] and edge & 1 and self.rule == ZDD_RULE:
                raise ValueError("a ZDD cannot have a complemented edge")
            if number[edge] and node.level < self.level_count:
                number[node.lo ^ (edge & 1)] = number[node.hi ^ (edge & 1)] = 1
                total += 1
            if edge & 0xFFF == 0:
                spend(0x1000)
        check_node_count(total)
        columns = [array("I", [0]) * total for _ in range(3)]
        levels: pointer[u32] = words_of(columns[0])
        los: pointer[u32] = words_of(columns[1])
        his: pointer[u32] = words_of(columns[2])
        total = 2
        for edge in range(2, 2 * self.count + 2):
            node = self.nodes[edge >> 1]
            if node.level == self.level_count:
                number[edge] = node.hi ^ (edge & 1)
            elif number[edge]:
                levels[total] = node.level
                los[total], his[total] = number[node.lo ^ (edge & 1)], number[node.hi ^ (edge & 1)]
                number[edge] = total
                total += 1
            if edge & 0xFFF == 0:
                spend(0x1000)
        return columns[0], columns[1], columns[2], [number[cast(size_t, each)] for each in root_edges]

    def _split_line(self) -> size_t:
        """Take the next line that is not blank, and give its number of fields."""
        text: pointer[cython.const[u8]] = self.text  # a `bytes` ends in a zero, which stops each scan
        at: size_t = self.position
        fields: size_t = 0
        while at < self.end:
            if text[at] == ord("\n"):
                if fields:
                    break
                self.line += 1
            if text[at] <= ord(" "):
                at += 1
                continue
            start: size_t = at
            digits: size_t = at + (text[at] == ord("-"))
            value: i64 = 0
            at = digits
            while text[at] > ord(" "):
                digit: u8 = text[at] - ord("0")
                value = min(10 * value + digit, NOT_A_NUMBER) if digit < 10 else NOT_A_NUMBER
                at += 1
            if fields < MOST_FIELDS:
                self.values[fields] = NOT_A_NUMBER if at == digits else value if digits == start else -value
                self.starts[fields], self.stops[fields] = start, at
            fields += 1
        self.position = at
        return fields

    def _field(self, index: size_t) -> str:
        return self.data[self.starts[index] : self.stops[index]][:20].decode("ascii", "backslashreplace")

    def _add_terminal(self, node: u32, value: str) -> cython.int:
        if value.upper() not in TERMINALS:
            raise ValueError(f"a terminal has the value `{value}`, so this is not a Boolean function")
        if value in "BEbe":
            self.rule = ZDD_RULE
        self.nodes[node] = Branching(self.level_count, 0, TERMINALS[value.upper()])
        return 0

    def _add_branching(self, node: u32, level: i64, hi: i64, lo: i64) -> cython.int:
        if not 0 <= level < self.level_count:
            raise ValueError(f"the variable of node {node} is not one of the header's {self.level_count}")
        hi_node: i64 = -hi if hi < 0 else hi
        lo_node: i64 = -lo if lo < 0 else lo
        if not (0 < hi_node < node and 0 < lo_node < node):
            raise ValueError(f"a branch of node {node} does not lead to an earlier node")
        if self.nodes[hi_node].level <= level or self.nodes[lo_node].level <= level:
            raise ValueError(f"a branch of node {node} goes against the order of the variables")
        self.nodes[node] = Branching(level, 2 * lo_node + (lo < 0), 2 * hi_node + (hi < 0))
        return 0

    def _byte(self) -> cython.int:
        """A zero escapes itself, line feed, carriage return and Ctrl-Z."""
        escaped: cython.bint = self.position < self.end and self.text[self.position] == 0
        self.position += 1 + escaped
        if self.position > self.end:
            raise ValueError(f"the file ends before the header's {self.count:,} nodes do")
        byte: cython.int = self.text[self.position - 1]
        return b"\x00\n\r\x1a"[byte] if escaped and byte < 4 else byte

    def _coded_number(self, code: cython.int) -> i64:
        """Seven bits to a byte, most significant first; the lowest bit says that more follow."""
        if code == NEXT:
            return 1
        value: i64 = 0
        byte: cython.int = 1
        while byte & 1:
            byte = self._byte()
            value = min((value << 7) | (byte >> 1), NOT_A_NUMBER)
        return value

    def _coded_branch(self, node: u32, code: cython.int) -> i64:
        branch: i64 = 1 if code == TERMINAL else self._coded_number(code)
        if code > ABSOLUTE:
            branch = node - branch
        if not 0 < branch < node:
            raise ValueError(f"a branch of node {node} does not lead to an earlier node")
        return branch
