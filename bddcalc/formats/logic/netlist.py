"""A circuit as its file gives it: named nets, driven by inputs, latches and gates in any order."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from bddcalc.formats.io.source import Source, quote
from bddcalc.kernel.runtime import limits
from bddcalc.planning.circuits.chain import Chain
from bddcalc.values.polling import polled

Logic = Callable[[Chain, list[int]], int]  # a gate's output signal, from those of its inputs
LONGEST_LOOP_SHOWN = 8


class Place(NamedTuple):
    source: Source
    line: int | None

    def error(self, cause: str, hint: str | None = None) -> Exception:
        return self.source.error(self.line, cause, hint)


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
    faults: Sequence[int] = ()  # signals that must be identically false
    explain_fault: Callable[[int], Exception] = ValueError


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

    def circuit(self) -> Circuit:
        """Put the gates in order; a loop or an undriven net is an error even where no output depends on it."""
        leaves = self.inputs + self.states
        chain = Chain(len(leaves))
        signals = {net: chain.leaf(index) for index, net in enumerate(leaves)}
        for net in polled(self.gates):
            if net not in signals:
                self._evaluate(chain, signals, net)
        for taps in self.taps.values():
            for place, net in taps:
                if net not in signals:
                    raise _undriven(place, net)
        tapped = {field: [signals[net] for _, net in taps] for field, taps in self.taps.items()}
        return Circuit(chain, self.inputs, self.states, self.initial, [net for _, net in self.taps["outputs"]], tapped)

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
            if missing not in self.gates:
                raise _undriven(gate.place, missing)
            path[missing] = iter(self.gates[missing].inputs)
            limits.poll()


def _undriven(place: Place, net: str) -> Exception:
    return place.error(f"net {quote(net)} is undriven: it is no input, and no gate or latch defines it")


def _loop(place: Place, path: list[str], net: str) -> Exception:
    loop = path[path.index(net) :]
    shown = [*map(quote, loop[:LONGEST_LOOP_SHOWN]), *["…"] * (len(loop) > LONGEST_LOOP_SHOWN), quote(net)]
    return place.error(f"there is a combinational loop: {' needs '.join(shown)}")
