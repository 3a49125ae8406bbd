"""The trace of a search, as a smooth decision-DNNF (Darwiche), and the passes over it.

Nodes 0 and 1 are false and true, and nodes 2v and 2v + 1 are variable v being true and being false. Each later node is
the sum of two earlier ones, which have the same variables and no common solution, or the product of some that share no
variable. The passes take a list with a value for each of the first nodes, and extend it.
"""

from collections.abc import Iterable
from random import Random

import cython
from cython import pointer, size_t
from cython.cimports.bddcalc.kernel.packed import check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32
from cython.cimports.bddcalc.kernel.runtime.limits import pace
from cython.cimports.bddcalc.planning.search.counting.nodes import TRUE_NODE
from cython.cimports.bddcalc.planning.search.solving.storage import Pool, push


class Nodes:
    """`ends[k]` is twice the place where the operands of node k end, plus 1 for a sum."""

    def __init__(self, variable_count: u32) -> None:
        self.pool, self.leaf_count = Pool(), 2 * variable_count + 2
        self.operands, self.ends = self.pool.lists(1), self.pool.lists(1)
        for _ in range(self.leaf_count):
            push(self.ends, 0)

    def __len__(self) -> int:
        return self.ends.size

    def byte_count(self) -> int:
        """With a small number for each node, as a pass needs."""
        return 4 * self.operands.size + 48 * self.ends.size

    def truncate(self, count: size_t) -> None:
        self.ends.size, self.operands.size = count, self.ends.data[count - 1] >> 1

    def product(self, factors: Iterable[int]) -> int:
        for factor in factors:
            push(self.operands, factor)
        return self.close(False)

    def sum(self, left: u32, right: u32) -> int:
        return self.either(left, right)

    def close(self, is_sum: cython.bint) -> cython.int:
        """The node of the operands that have been pushed since the last."""
        count: size_t = self.operands.size - (self.ends.data[self.ends.size - 1] >> 1)
        if count < 2:
            self.operands.size -= count
            return self.operands.data[self.operands.size] if count else TRUE_NODE
        if self.operands.size >> 31:
            with cython.gil:
                check_node_count(self.operands.size)
        push(self.ends, 2 * self.operands.size + is_sum)
        return self.ends.size - 1

    def either(self, left: u32, right: u32) -> cython.int:
        if not left or not right:
            return left | right
        push(self.operands, left)
        push(self.operands, right)
        return self.close(True)

    def first_of(self, node: u32) -> pointer[u32]:
        return self.operands.data + (self.ends.data[node - 1] >> 1)

    def end_of(self, node: u32) -> pointer[u32]:
        return self.operands.data + (self.ends.data[node] >> 1)

    def weigh(self, values: list, mask: object, polls: cython.bint = True) -> None:
        """Sums and products of whole numbers, less the bits that a mask other than None lacks."""
        one: object = 1
        node: u32
        for node in range(len(values), self.ends.size):
            operand: pointer[u32] = self.first_of(node)
            end: pointer[u32] = self.end_of(node)
            if self.ends.data[node] & 1:
                value = values[operand[0]] + values[operand[1]]
            else:
                value = one
                while operand < end:
                    factor = values[operand[0]]
                    operand += 1
                    if factor is not one:
                        value = factor if value is one else value * factor
                        value = value if mask is None else value & mask
                        if polls:
                            pace(32)
            values.append(value)
            if polls:
                pace(16)

    def flows(self, values: list, root: u32) -> list[int]:
        """For each leaf, the derivative of the root's weight by the leaf's."""
        one: object = 1
        flows: list = [0] * len(values)
        flows[root] = one
        node: u32
        at: cython.Py_ssize_t
        for node in range(root, self.leaf_count - 1, -1):
            flow, flows[node] = flows[node], None
            operands: pointer[u32] = self.first_of(node)
            count: cython.Py_ssize_t = self.end_of(node) - operands
            pace(64 * count)
            if not flow:
                continue
            if self.ends.data[node] & 1:
                flows[operands[0]] += flow
                flows[operands[1]] += flow
            elif values[node]:
                whole = flow * values[node]
                for at in range(count):
                    flows[operands[at]] += whole if values[operands[at]] is one else whole // values[operands[at]]
            else:
                zeros = [operands[at] for at in range(count) if not values[operands[at]]]
                if len(zeros) == 1:
                    for at in range(count):
                        flow *= values[operands[at]] or one
                    flows[zeros[0]] += flow
        return flows[: self.leaf_count]

    def sample(self, values: list, root: u32, generator: Random) -> list[int]:
        """The true variables of one solution, drawn with a chance in proportion to its weight."""
        found, pending = [], [root]
        while pending:
            node: u32 = pending.pop()
            pace(32)
            if node < self.leaf_count:
                if not node & 1:
                    found.append(node >> 1)
                continue
            operand: pointer[u32] = self.first_of(node)
            if self.ends.data[node] & 1:
                pending.append(operand[1 if generator.randrange(values[node]) >= values[operand[0]] else 0])
                continue
            while operand < self.end_of(node):
                pending.append(operand[0])
                operand += 1
        return found

    def cheapest(self, costs: list, length: cython.Py_ssize_t) -> None:
        """Each value is a rising list of the least costs of solutions, so many at most."""
        node: u32
        for node in range(len(costs), self.ends.size):
            operand: pointer[u32] = self.first_of(node)
            end: pointer[u32] = self.end_of(node)
            least: list = costs[operand[0]]
            if self.ends.data[node] & 1:
                least = sorted(least + costs[operand[1]])[:length]
                end = operand
            shift = 0
            while operand + 1 < end:
                operand += 1
                others: list = costs[operand[0]]
                pace(32 * (1 + len(least) + len(others)))
                if len(others) == 1:
                    shift += others[0]
                else:
                    least = _least_sums(least, others, length)
            costs.append([cost + shift for cost in least] if shift else least)
            pace(32 * (1 + len(least)))


def _least_sums(left: list, right: list, length: cython.Py_ssize_t) -> list[int]:
    """The sum of the i-th and the j-th is preceded by ij - 1 others."""
    sums = []
    index: cython.Py_ssize_t
    for index in range(len(left)):
        sums += [left[index] + other for other in right[: length // (index + 1)]]
        pace(32 * (length // (index + 1)))
    return sorted(sums)[:length]
