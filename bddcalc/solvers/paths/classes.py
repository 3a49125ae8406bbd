"""The tables of `fragments`: for each step, the classes of the earlier vertices that have the same edges to come.

They are found from the last step backward, since classes then only split. In a digraph a vertex has two *ports*, for
its edges in and out, each in a class of its own.
"""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from bddcalc.kernel.errors import TooLarge
from bddcalc.solvers.paths.network import Network
from bddcalc.values.polling import polled

MOST_CLASSES = 254
CLASS_WORDS = 5


class ClassPlan(NamedTuple):
    stages: "array[int]"  # a `Stage` for each step, and one after the last
    classes: "array[int]"
    links: "array[int]"  # weights


def plan_classes(network: Network, order: Sequence[int]) -> ClassPlan:
    directed, step_of = network.directed, {vertex: step for step, vertex in enumerate(order)}
    links_at: list[dict[int, list[int]]] = [{} for _ in order]  # by step, then by the earlier port
    for tail, head, weight, _ in polled(network.arcs):
        earlier, later = sorted((step_of[tail], step_of[head]))
        links_at[later].setdefault(2 * earlier + (directed and earlier == step_of[tail]), []).append(weight)
    last_mandatory = max(map(step_of.__getitem__, network.mandatory), default=0)
    classes, links = array("I", [0] * CLASS_WORDS), array("q")
    stages = [(0, 1, 0, 0, 0, 0)]
    class_of: dict[int, int] = {}
    rooms = [0]
    for step in polled(range(len(order) - 1, -1, -1), 16):
        own_in = class_of.pop(2 * step, 0)
        own_out = class_of.pop(2 * step + 1, 0) if directed else own_in
        traits = {port: (later, port & 1, ()) for port, later in class_of.items()}
        linked = {port: (class_of.get(port, 0), port & 1, tuple(sorted(each))) for port, each in links_at[step].items()}
        distinct = sorted({*{**traits, **linked}.values()})
        if len(distinct) > MOST_CLASSES:
            raise TooLarge("the frontier has too many classes")
        numbers = {trait: number for number, trait in enumerate(distinct, 1)}
        class_of = {port: numbers[trait] for port, trait in {**traits, **linked}.items()}
        rooms = [0, *(rooms[later] + (2 - directed) * bool(weights) for later, _, weights in distinct)]
        mandatory, may_close = order[step] in network.mandatory, step >= last_mandatory
        stages.append((len(classes) // CLASS_WORDS, len(rooms), own_in, own_out, mandatory, may_close))
        classes.extend([0] * CLASS_WORDS)
        for room, (later, outward, weights) in zip(rooms[1:], distinct, strict=True):
            classes.extend((later, outward, room, len(links), len(links) + len(weights)))
            links.extend(weights)
    return ClassPlan(array("I", [word for stage in reversed(stages) for word in stage]), classes, links)
