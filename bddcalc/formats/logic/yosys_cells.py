"""The one-bit cells that Yosys's `write_blif` leaves as subcircuits without a model."""

import re

from bddcalc.formats.io.source import quote
from bddcalc.formats.logic.hierarchy import Cover, Latch, Model
from bddcalc.formats.logic.netlist import Place


def _multiplexer(selectors: int) -> tuple[str, str, str]:
    """The selector S is the least significant."""
    ways = 1 << selectors
    rows = ["-" * way + "1" + "-" * (ways - way - 1) + f"{way:0{selectors}b}"[::-1] for way in range(ways)]
    return "ABCDEFGHIJKLMNOP"[:ways] + "STUV"[:selectors], " ".join(rows), "1"


# The input ports, the rows of a cover, and the value of the port Y on those rows.
GATES = {
    "BUF": ("A", "1", "1"),
    "NOT": ("A", "1", "0"),
    "INV": ("A", "1", "0"),
    "AND": ("AB", "11", "1"),
    "NAND": ("AB", "11", "0"),
    "OR": ("AB", "00", "0"),
    "NOR": ("AB", "00", "1"),
    "XOR": ("AB", "01 10", "1"),
    "XNOR": ("AB", "01 10", "0"),
    "ANDNOT": ("AB", "10", "1"),
    "ORNOT": ("AB", "01", "0"),
    "AOI3": ("ABC", "11- --1", "0"),
    "OAI3": ("ABC", "00- --0", "1"),
    "AOI4": ("ABCD", "11-- --11", "0"),
    "OAI4": ("ABCD", "00-- --00", "1"),
    "NMUX": ("ABS", "1-0 -11", "0"),
    "MUX": _multiplexer(1),
    "MUX4": _multiplexer(2),
    "MUX8": _multiplexer(3),
    "MUX16": _multiplexer(4),
}
# A name ends in the polarity of the clock, that of a reset and the value it gives, and that of an enable.
FLIP_FLOP = re.compile(r"FF|DFF_[NP]|DFFE_[NP]{2}|SDFF_[NP]{2}[01]|SDFFC?E_[NP]{2}[01][NP]")
ASYNCHRONOUS = re.compile(r"\$_(?:DFF|ALDFF|DLATCH|SR_)")


def cell(place: Place, name: str) -> Model:
    kind = name[2:-1] if name.startswith("$_") and name.endswith("_") else ""
    model = Model(name)
    if kind in GATES:
        inputs, rows, value = GATES[kind]
        model.covers.append(Cover(place, [*inputs, "Y"], rows.split(), {value}))
        output = "Y"
    elif FLIP_FLOP.fullmatch(kind):
        inputs, output = _add_flip_flop(model, place, kind), "Q"
    elif ASYNCHRONOUS.match(name):
        raise place.error(
            f"Yosys's cell {quote(name)} is asynchronous", "run `async2sync; techmap` before `write_blif`"
        )
    else:
        raise place.error(f"Yosys's cell {quote(name)} is no simple gate", "run `synth` before `write_blif`")
    model.inputs, model.outputs = [(place, port) for port in inputs], [(place, output)]
    return model


def _add_flip_flop(model: Model, place: Place, kind: str) -> str:
    """Gives the input ports."""
    family, _, letters = kind.partition("_")
    levels = letters.replace("P", "1").replace("N", "0")
    # In SDFFE the reset overrides the enable, and in SDFFCE it needs it.
    controls = {"DFFE": "E", "SDFF": "R", "SDFFE": "ER", "SDFFCE": "RE"}.get(family, "")
    net = "D"
    for port in controls:
        active = levels[-1] if port == "E" else levels[1]
        idle = "10"[int(active)]
        rows = [f"1{active}-", f"-{idle}1"] if port == "E" else [f"1{idle}-", *[f"-{active}-"] * int(levels[2])]
        model.covers.append(Cover(place, [net, port, "Q", net + port], rows, {"1"}))
        net += port
    clock = ("re" if letters[0] == "P" else "fe", "C") if letters else None
    model.latches.append(Latch(place, net, "Q", None, clock))
    return "D" + "C" * bool(letters) + controls
