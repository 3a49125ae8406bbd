"""Orders for the leaves of a chain, guessed from its shape alone."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from operator import neg

from bddcalc.kernel.runtime import limits
from bddcalc.planning.circuits.chain import Chain
from bddcalc.planning.race import Entry, Plan, Sifting
from bddcalc.values.polling import polled

# In steps. An order that is dear to find waits, so that easy circuits never pay for it. Benchmark: files.
FILE_ORDER_HEAD_START = 200_000
ORDERING_COST = 200  # for each step of the chain
SIFTING_DELAY = 4_000_000
MANY_LEAVES = 2000  # a pass of sifting takes time quadratic in the variables


def walking_orders(chain: Chain, signals: Sequence[int]) -> tuple[Callable[[], list[int]], Callable[[], list[int]]]:
    """Both walk from the deepest output first. The first takes each step's deepest operand first, the other last."""
    depth = _depths(chain)
    roots = sorted((signal >> 1 for signal in signals), key=depth.__getitem__, reverse=True)
    interleaved = cache(partial(_interleaved, chain, roots, list(map(neg, depth)).__getitem__))
    return partial(_depth_first, chain, roots, depth.__getitem__), interleaved


def guessing_entries(chain: Chain, signals: Sequence[int], plan: Plan) -> list[Entry]:
    """Two fixed orders, and sifting, which becomes the favourite once those prove costly."""
    depth_first, interleaved = walking_orders(chain, signals)
    delay = FILE_ORDER_HEAD_START + ORDERING_COST * len(chain.steps)
    sifting_share = 32 if chain.leaf_count <= MANY_LEAVES else 1
    return [
        Entry(depth_first, plan, FILE_ORDER_HEAD_START, share=4),
        Entry(interleaved, plan, delay),
        Entry(interleaved, plan, SIFTING_DELAY / 4 + delay, sifting_share, sifting=Sifting.NEW),
    ]


def _depths(chain: Chain) -> list[int]:
    depth = [0] * len(chain.steps)
    for node in polled(range(chain.leaf_count + 1, len(depth))):
        depth[node] = 1 + max([0] + [depth[operand >> 1] for operand in chain.steps[node].operands])
    return depth


def _walk(chain: Chain, root: int, key: Callable[[int], int], seen: set[int]) -> Iterator[int]:
    """The nodes under `root` that are not `seen` yet, depth first, with the operand of the greatest key first."""
    stack = [root]
    while stack:
        node = stack.pop()
        if node not in seen:
            seen.add(node)
            yield node
            stack += sorted([operand >> 1 for operand in reversed(chain.steps[node].operands)], key=key)


def _depth_first(chain: Chain, roots: Sequence[int], key: Callable[[int], int]) -> list[int]:
    seen = {0}
    met = [node - 1 for root in roots for node in polled(_walk(chain, root, key, seen)) if node <= chain.leaf_count]
    return met + [leaf for leaf in range(chain.leaf_count) if leaf + 1 not in seen]


def _interleaved(chain: Chain, roots: Sequence[int], key: Callable[[int], int]) -> list[int]:
    """Fujii's method: a leaf that a later output brings in goes next to the placed leaf that the walk met last."""
    following = {0: 0}  # a circular list of the placed leaves
    last_leaf: dict[int, int] = {}  # of each finished step
    for root in roots:
        here, stack = 0, [root]
        while stack:
            node = stack.pop()
            if node < 0:
                limits.poll()
                last_leaf[-node] = here
            elif node in last_leaf:
                here = last_leaf[node]
            elif node > chain.leaf_count:
                stack.append(-node)
                stack += sorted([operand >> 1 for operand in reversed(chain.steps[node].operands)], key=key)
            elif node:
                following[node], following[here] = following[here], node
                here = last_leaf[node] = node
    order, node = [], following[0]
    while node:
        order.append(node - 1)
        node = following[node]
    return order + [leaf for leaf in range(chain.leaf_count) if leaf + 1 not in following]
