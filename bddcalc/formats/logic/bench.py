"""ISCAS .bench netlists: `INPUT(a)`, `OUTPUT(y)` and `y = NAND(a, b)`, with the LUTs and constants that ABC writes."""

import re

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.logic.netlist import Circuit, Logic, Netlist, Place, constant, inverted, same
from bddcalc.formats.logic.record import circuit_reader
from bddcalc.planning.circuits.chain import FALSE, TRUE, Chain

PORT = re.compile(r"(input|output)\s*\((.*)\)", re.IGNORECASE)
GATE = re.compile(r"\s*([A-Za-z]\w*)(?:\s+(0[xX][0-9A-Fa-f]+))?\s*(?:\((.*)\))?")
NETS = re.compile(r"[^\s,]++(?:\s*+,\s*+[^\s,]++)*+")
WIDEST_TABLE = 16

# Each kind of gate, with its number of inputs where that is fixed.
KINDS: dict[str, tuple[Logic, int | None]] = {
    "AND": (Chain.all_of, None),
    "NAND": (inverted(Chain.all_of), None),
    "OR": (Chain.any_of, None),
    "NOR": (inverted(Chain.any_of), None),
    "XOR": (Chain.parity, None),
    "XNOR": (inverted(Chain.parity), None),
    "NXOR": (inverted(Chain.parity), None),
    "NOT": (inverted(same), 1),
    "INV": (inverted(same), 1),
    "BUF": (same, 1),
    "BUFF": (same, 1),
    "DFF": (same, 1),
    "DFF0": (same, 1),
    "DFF1": (same, 1),
    "DFFRSE": (same, 5),
    "MUX": (lambda chain, signals: chain.choice(*signals), 3),
    "GND": (constant(FALSE), 0),
    "VDD": (constant(TRUE), 0),
}


def parse(source: Source) -> Circuit:
    netlist, has_mux = Netlist(), False
    for number, line in source.lines("#"):
        place = Place(source, number)
        net, equals, definition = line.partition("=")
        if equals and (gate := GATE.fullmatch(definition)):
            _add_gate(netlist, place, _net(place, net), gate)
            if not has_mux and gate[1].upper() == "MUX":
                has_mux = True
                source.note(number, "MUX(s, a, b) is read as ABC reads it, s ? a : b; some tools mean s ? b : a")
        elif not equals and (port := PORT.fullmatch(line)):
            (netlist.add_input if port[1].lower() == "input" else netlist.tap)(place, _net(place, port[2]))
        else:
            raise place.error(f"expected INPUT(net), OUTPUT(net) or net = GATE(nets), but found {quote(line)}")
    if not any(netlist.taps.values()):
        raise source.error(source.last_line, "the file ends without an OUTPUT")
    for net in ("gnd", "vdd"):  # ABC takes these nets for granted
        if not netlist.is_driven(net):
            netlist.add_gate(Place(source, None), net, (), KINDS[net.upper()][0])
    return netlist.circuit()


def _net(place: Place, text: str) -> str:
    if len(words := text.split()) != 1:
        raise place.error(f"expected the name of a net, but found {quote(text.strip()) if words else 'none'}")
    return words[0]


def _add_gate(netlist: Netlist, place: Place, net: str, gate: re.Match[str]) -> None:
    kind, table, arguments = gate[1].upper(), gate[2], (gate[3] or "").strip()
    texts = arguments.split(",") if arguments else []
    inputs = list(map(str.strip, texts)) if NETS.fullmatch(arguments) else [_net(place, text) for text in texts]
    if kind == "LUT" and table:
        if len(inputs) > WIDEST_TABLE or int(table, 16) >> (1 << len(inputs)):
            raise place.error(f"the table {quote(table)} does not fit a LUT of {len(inputs)} inputs")
        netlist.add_gate(place, net, inputs, lambda chain, signals: _look_up(chain, int(table, 16), signals))
        return
    if kind not in KINDS or table:
        raise place.error(f"there is no gate {quote(gate[1])}", f"the gates are {', '.join(KINDS)} and LUT 0x…")
    logic, arity = KINDS[kind]
    if len(inputs) != arity and (arity is not None or not inputs):
        raise place.error(f"{kind} has {len(inputs)} inputs here, but takes {'1 or more' if arity is None else arity}")
    if kind.startswith("DFF"):
        if any(control.lower() != "gnd" for control in inputs[1:]):
            raise place.error("DFFRSE is read only as ABC writes it, with `gnd` for its four controls")
        netlist.add_latch(place, net, inputs[0], {"DFF0": False, "DFF1": True}.get(kind))
    else:
        netlist.add_gate(place, net, inputs, logic)


def _look_up(chain: Chain, table: int, signals: list[int]) -> int:
    """The first input is the least significant bit of a row's number."""
    column = [(table >> row) & 1 for row in range(1 << len(signals))]
    for signal in signals:
        column = [
            lo if lo == hi else chain.choice(signal, hi, lo) for lo, hi in zip(column[::2], column[1::2], strict=True)
        ]
    return column[0]


read = circuit_reader(parse)
