"""The models of a BLIF file, and how their subcircuits are flattened into one netlist."""

from collections.abc import Callable
from typing import NamedTuple

from bddcalc.formats.io.source import quote
from bddcalc.formats.logic.netlist import Netlist, Place, constant, same
from bddcalc.kernel.runtime import limits
from bddcalc.planning.circuits.chain import FALSE, Chain
from bddcalc.values.polling import polled

MOST_GATES = 1 << 27


class Cover(NamedTuple):
    """A `.names` table. Its rows all list the on-set, or all list the off-set."""

    place: Place
    nets: list[str]  # the inputs, then the output
    rows: list[str]
    values: set[str]

    def logic(self, chain: Chain, signals: list[int]) -> int:
        terms = [
            chain.all_of(signal ^ (entry == "0") for signal, entry in zip(signals, row, strict=True) if entry != "-")
            for row in polled(self.rows)
        ]
        return chain.any_of(terms) ^ ("0" in self.values)


class Latch(NamedTuple):
    place: Place
    next_net: str
    net: str
    initial: bool | None
    clock: tuple[str, str] | None  # the type and the net


class Instance(NamedTuple):
    place: Place
    model: str
    connections: dict[str, str]  # from the model's ports to the nets outside


class Model:
    def __init__(self, name: str) -> None:
        self.name = name
        self.inputs: list[tuple[Place, str]] = []
        self.outputs: list[tuple[Place, str]] = []
        self.clocks: list[tuple[Place, str]] = []
        self.is_blackbox = False
        self.covers: list[Cover] = []
        self.latches: list[Latch] = []
        self.instances: list[Instance] = []
        self.dontcares: Model | None = None


def flatten(top: Model, models: dict[str, Model]) -> Netlist:
    _check_hierarchy(top, models)
    netlist = Netlist()
    for place, net in polled(top.inputs):
        netlist.add_input(place, net)
    for place, net in polled(top.outputs):
        netlist.tap(place, net)
    _expand(netlist, top, models, str, "")
    _add_clocks(netlist, top)
    if top.dontcares is not None:
        _check_hierarchy(top.dontcares, models)
        leaves = {*netlist.inputs, *netlist.states}
        _expand(netlist, top.dontcares, models, lambda net: net if net in leaves else f"exdc#{net}", "exdc#")
        for place, net in top.outputs:
            if not netlist.is_driven(f"exdc#{net}"):
                netlist.add_gate(place, f"exdc#{net}", (), constant(FALSE))
            netlist.tap(place, f"exdc#{net}", "dontcares")
    return netlist


def _add_clocks(netlist: Netlist, top: Model) -> None:
    """A clock is an input only if logic uses it as data."""
    needed = netlist.needed() if top.clocks else set()
    for place, net in top.clocks:
        if netlist.is_driven(net):
            continue
        if net in needed:
            place.note(f"the clock {quote(net)} also feeds logic, so it is one more input")
            netlist.add_input(place, net)
        else:
            netlist.add_gate(place, net, (), constant(FALSE))


def _check_hierarchy(top: Model, models: dict[str, Model]) -> None:
    """Refuse a missing model, one that contains itself, and a few lines that would flatten into billions of gates."""
    sizes: dict[Model, int] = {}
    path = {top: iter(top.instances)}
    while path:
        model, remaining = path.popitem()
        instance = next((each for each in remaining if models.get(each.model) not in sizes), None)
        if instance is None:
            inner = sum(sizes[models[each.model]] + 1 for each in model.instances)
            sizes[model] = len(model.covers) + len(model.latches) + inner
            if sizes[model] > MOST_GATES and model.instances:
                raise model.instances[-1].place.error(f"the subcircuits come to more than {MOST_GATES:,} gates")
            continue
        path[model] = remaining
        if instance.model not in models:
            raise instance.place.error(f"there is no model {quote(instance.model)}")
        if models[instance.model] in path:
            raise instance.place.error(f"model {quote(instance.model)} contains itself")
        path[models[instance.model]] = iter(models[instance.model].instances)
        limits.poll()


def _expand(netlist: Netlist, top: Model, models: dict[str, Model], rename: Callable[[str], str], prefix: str) -> None:
    """Nets inside the third subcircuit, an adder, are called `adder#3/net`; no name in a file can hold a `#`."""
    pending = [(top, rename)]
    for model, net_of in pending:
        limits.poll()
        for cover in polled(model.covers):
            logic = same if cover.rows == ["1"] and "1" in cover.values else cover.logic
            netlist.add_gate(cover.place, net_of(cover.nets[-1]), list(map(net_of, cover.nets[:-1])), logic)
        for latch in polled(model.latches):
            netlist.add_latch(latch.place, net_of(latch.net), net_of(latch.next_net), latch.initial)
            if latch.clock:
                netlist.clocks.append((latch.place, latch.clock[0], net_of(latch.clock[1])))
        for instance in polled(model.instances):
            inner = models[instance.model]
            outside = {port: net_of(net) for port, net in instance.connections.items()}
            stem = f"{prefix}{inner.name}#{len(pending)}/"
            pending.append((inner, _connect(netlist, instance.place, inner, outside, stem)))


def _connect(netlist: Netlist, place: Place, model: Model, outside: dict[str, str], stem: str) -> Callable[[str], str]:
    inputs, outputs = ({net for _, net in ports} for ports in (model.inputs + model.clocks, model.outputs))
    for port, net in list(outside.items()):
        if port in inputs:
            netlist.add_gate(place, stem + port, [outside.pop(port)], same)
        elif port not in outputs:
            raise place.error(f"model {quote(model.name)} has no port {quote(port)} for net {quote(net)}")
    return lambda net: outside.get(net) or stem + net
