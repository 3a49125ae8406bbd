"""A circuit as its file gives it: named nets, driven by inputs, latches and gates in any order."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

from bddcalc.formats.io.source import Source, quote
from bddcalc.kernel.runtime import limits
from bddcalc.planning.circuits.chain import FALSE, Chain
from bddcalc.values.polling import polled

Logic = Callable[[Chain, list[int]], int]  # a gate's output signal, from those of its inputs
LONGEST_LOOP_SHOWN = 8


class Place(NamedTuple):
    source: Source
    line: int | None

    def error(self, cause: str, hint: str | None = None) -> Exception:
        return self.source.error(self.line, cause, hint)

    def note(self, remark: str) -> None:
        self.source.note(self.line, remark)


class Gate(NamedTuple):
    place: Place
    inputs: Sequence[str]
    logic: Logic


class Circuit(NamedTuple):
    """A circuit that is known to be sound. The chain's leaves are the inputs and then the states."""

    chain: Chain
    inputs: list[str]
    states: list[str]
    initial: list[bool | None]
    output_names: list[str]
    signals: dict[str, list[int]]  # by field of the record: outputs, next, and any others


def same(chain: Chain, signals: list[int]) -> int:
    return signals[0]


def inverted(logic: Logic) -> Logic:
    return lambda chain, signals: logic(chain, signals) ^ 1


def constant(signal: int) -> Logic:
    return lambda chain, signals: signal


class Netlist:
    def __init__(self) -> None:
        self.inputs: list[str] = []
        self.states: list[str] = []
        self.initial: list[bool | None] = []
        self.gates: dict[str, Gate] = {}
        self.taps: dict[str, list[tuple[Place, str]]] = {"outputs": [], "next": []}
        self.clocks: list[tuple[Place, str, str]] = []  # of the latches that name one: BLIF's type, and the net
        self._drivers: dict[str, Place] = {}

    def add_input(self, place: Place, net: str) -> None:
        self._drive(place, net)
        self.inputs.append(net)

    def add_latch(self, place: Place, net: str, next_net: str, initial: bool | None) -> None:
        self._drive(place, net)
        self.states.append(net)
        self.initial.append(initial)
        self.tap(place, next_net, "next")

    def add_gate(self, place: Place, net: str, inputs: Sequence[str], logic: Logic) -> None:
        self._drive(place, net)
        self.gates[net] = Gate(place, inputs, logic)

    def tap(self, place: Place, net: str, field: str = "outputs") -> None:
        """Ask for the function of a net."""
        self.taps.setdefault(field, []).append((place, net))

    def is_driven(self, net: str) -> bool:
        return net in self._drivers

    def needed(self) -> set[str]:
        """The nets on which the taps depend."""
        pending = [net for taps in self.taps.values() for _, net in taps]
        found = set(pending)
        for net in polled(pending):
            for each in self.gates[net].inputs if net in self.gates else ():
                if each not in found:
                    found.add(each)
                    pending.append(each)
        return found

    def circuit(self) -> Circuit:
        """Put the gates in order. A loop is an error anywhere, and an undriven net where a tap depends on it."""
        leaves = self.inputs + self.states
        chain = Chain(len(leaves))
        signals = {net: chain.leaf(index) for index, net in enumerate(leaves)}
        signals |= dict.fromkeys(self._harmless_undriven(), FALSE)
        for net, gate in polled(self.gates.items()):
            if net in signals:
                continue
            if None in (inputs := list(map(signals.get, gate.inputs))):
                self._evaluate(chain, signals, net)
            else:
                signals[net] = gate.logic(chain, cast("list[int]", inputs))
        self._check_clocks()
        tapped = {field: [signals[net] for _, net in taps] for field, taps in self.taps.items()}
        return Circuit(chain, self.inputs, self.states, self.initial, [net for _, net in self.taps["outputs"]], tapped)

    def _harmless_undriven(self) -> list[str]:
        driven = self._drivers
        undriven = [
            (gate.place, net) for gate in polled(self.gates.values()) for net in gate.inputs if net not in driven
        ]
        undriven += [tap for taps in self.taps.values() for tap in taps if tap[1] not in driven]
        if undriven:
            needed = self.needed()
            for place, net in undriven:
                if net in needed:
                    raise place.error(f"net {quote(net)} is undriven: it is no input, and no gate or latch defines it")
            place, net = undriven[0]
            place.note(f"net {quote(net)} is undriven, but no output or latch depends on it")
        return [net for _, net in undriven]

    def _check_clocks(self) -> None:
        """`.next` has all latches take a step together, which is right only for one edge of one free clock."""
        first, states = None, set(self.states)
        for place, kind, net in polled(self.clocks):
            while net in self.gates and self.gates[net].logic is same:
                net = self.gates[net].inputs[0]
            first = first or (kind, net)
            if net in states or (net in self.gates and self.gates[net].inputs):
                quirk = "has a gated clock"
            elif kind not in ("re", "fe"):
                quirk = "is not triggered by an edge"
            elif (kind, net) != first:
                quirk = "has another clock than the first"
            else:
                continue
            place.note(f"this latch {quirk}, but `.next` has every latch take its input at every step")
            return

    def _drive(self, place: Place, net: str) -> None:
        if net in self._drivers:
            raise place.error(f"net {quote(net)} is driven twice: here and on line {self._drivers[net].line}")
        self._drivers[net] = place

    def _evaluate(self, chain: Chain, signals: dict[str, int], goal: str) -> None:
        path = {goal: iter(self.gates[goal].inputs)}  # the gates that wait, each for the next
        while path:
            net, remaining = path.popitem()
            gate = self.gates[net]
            missing = next((each for each in remaining if each not in signals), None)
            if missing is None:
                signals[net] = gate.logic(chain, [signals[each] for each in gate.inputs])
                continue
            path[net] = remaining
            if missing in path:
                raise _loop(gate.place, list(path), missing)
            path[missing] = iter(self.gates[missing].inputs)
            limits.poll()


def _loop(place: Place, path: list[str], net: str) -> Exception:
    loop = path[path.index(net) :]
    shown = [*map(quote, loop[:LONGEST_LOOP_SHOWN]), *["…"] * (len(loop) > LONGEST_LOOP_SHOWN), quote(net)]
    return place.error(f"there is a combinational loop: {' needs '.join(shown)}")
