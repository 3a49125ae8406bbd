"""The Berkeley Logic Interchange Format: covers, latches, subcircuits and external don't-cares."""

import os
from collections.abc import Iterator

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.io.text import read_bytes
from bddcalc.formats.labels import unused_prefix
from bddcalc.formats.logic import yosys_cells
from bddcalc.formats.logic.hierarchy import Cover, Instance, Latch, Model, flatten
from bddcalc.formats.logic.netlist import Circuit, Place
from bddcalc.formats.logic.record import Design, as_design, circuit_reader
from bddcalc.kernel.store import Store
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function
from bddcalc.values.names import did_you_mean
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

LATCH_TYPES = ("fe", "re", "ah", "al", "as")
INITIAL_VALUES = {"0": False, "1": True, "2": None, "3": None}
# Timing, area and annotations say nothing about the functions.
IGNORED = {
    *(".area", ".attr", ".attrib", ".clock_event", ".cname", ".code", ".cycle", ".delay", ".input_arrival"),
    *(".input_drive", ".latch_order", ".max_input_load", ".output_load", ".output_required", ".param", ".wire"),
    *(".wire_load_slope", ".and_gate_delay"),
}
YOSYS_CONSTANTS = {"$false": [], "$true": [""], "$undef": []}  # as covers; `write_blif -impltf` leaves them out
# Don't-cares are written as a model with this after its name, since ABC cannot compare circuits that have `.exdc`.
DONT_CARES = ".exdc"
MOST_MODELS_NAMED = 8
NEEDS_LIBRARY = "needs a cell library; write the circuit with `.names` and `.latch` instead"
REFUSED = {".gate": NEEDS_LIBRARY, ".mlatch": NEEDS_LIBRARY, ".mv": "is BLIF-MV", ".table": "is BLIF-MV"}


def parse(source: Source, *, model: object = None) -> Circuit:
    models: dict[str, Model] = {}
    own: list[Model] = []
    sources = [source]
    for each in sources:
        for place, name in _Parser(each, models).run():
            path = os.path.join(os.path.dirname(each.name), name)
            if not os.path.isfile(path):
                raise place.error(f"there is no file {quote(name)} to search")
            if all(os.path.realpath(path) != os.path.realpath(known.name) for known in sources):
                sources.append(Source(path, read_bytes(path), source.encoding))
        own = own or list(models.values())
    if not models:
        raise source.error(source.last_line, "the file ends without a `.model`")
    top = _top(source, own, models) if model is None else _called(source, model, models)
    for each_model in list(models.values()):
        _add_yosys_parts(each_model, models)
    top.dontcares = top.dontcares or models.get(top.name + DONT_CARES)
    netlist = flatten(top, models)
    if netlist.is_driven("$undef") and "$undef" in netlist.needed():
        netlist.gates["$undef"].place.note("the circuit uses Yosys's undefined value `$undef`, which is read as 0")
    return netlist.circuit()


def _top(source: Source, own: list[Model], models: dict[str, Model]) -> Model:
    """The first model, unless it is a part of another."""
    parts = {instance.model for model in models.values() for instance in model.instances}
    whole = [each for each in own if not (each.name in parts or each.is_blackbox or each.name.endswith(DONT_CARES))]
    names = ", ".join(quote(each.name) for each in whole[:MOST_MODELS_NAMED])
    if whole[1:] and whole[0] is not own[0]:
        raise source.error(None, f"several models may be the circuit: {names}", '`model="name"` chooses one')
    if whole[1:]:
        source.note(None, f"the first of the models {names} is taken for the circuit; `model=` chooses another")
    elif whole and whole[0] is not own[0]:
        source.note(None, f"model {names} is taken for the circuit, as the others are its parts")
    return (whole or own)[0]


def _called(source: Source, name: object, models: dict[str, Model]) -> Model:
    if not isinstance(name, str):
        raise CalcError("`model=` takes the name of a model, in quotes")
    if name not in models:
        raise source.error(None, f"there is no model {quote(name)}", did_you_mean(name, list(models)))
    return models[name]


def _add_yosys_parts(model: Model, models: dict[str, Model]) -> None:
    """The cells and constants that Yosys takes for granted."""
    uses = [(cover.place, cover.nets[:-1]) for cover in model.covers]
    uses += [(latch.place, [latch.next_net]) for latch in model.latches]
    driven = {cover.nets[-1] for cover in model.covers} | {net for _, net in model.inputs}
    for place, name, connections in polled(model.instances):
        if name.startswith("$") and (name not in models or models[name].is_blackbox):
            models[name] = yosys_cells.cell(place, name)
        outputs = {port for _, port in models[name].outputs} if name in models else set()
        driven.update(net for port, net in connections.items() if port in outputs)
        uses.append((place, list(connections.values())))
    for place, nets in polled(uses):
        for net in nets:
            if net in YOSYS_CONSTANTS and net not in driven:
                driven.add(net)
                model.covers.append(Cover(place, [net], YOSYS_CONSTANTS[net], {"1"}))


class _Parser:
    def __init__(self, source: Source, models: dict[str, Model]) -> None:
        self.source = source
        self.models = models
        self.model: Model | None = None
        self.cover: Cover | None = None
        self.searches: list[tuple[Place, str]] = []

    def run(self) -> list[tuple[Place, str]]:
        """Add the file's models, and give the other files that it says to search."""
        statements = self._statements()
        for place, words in statements:
            if not words[0].startswith("."):
                self._add_row(place, words)
            elif words[0].lower() == ".start_kiss":
                place.note("the state table is skipped; only the gates and latches are read")
                next((ending for _, ending in statements if ending[0].lower() == ".end_kiss"), None)
            else:
                self.cover = None
                self._obey(place, words[0].lower(), words[1:])
        if self.model is not None:
            self.source.note(self.source.last_line, "there is no `.end`, so the file may have been cut short")
        return self.searches

    def _statements(self) -> Iterator[tuple[Place, list[str]]]:
        words: list[str] = []
        first = last = 0
        for number, line in self.source.lines("#"):
            if words and line.startswith(".") and number > last + 1:
                yield Place(self.source, first), words
                words = []
            first, last = first if words else number, number
            words += line.removesuffix("\\").split()
            if words and not line.endswith("\\"):
                yield Place(self.source, first), words
                words = []
        if words:
            raise self.source.error(last, "the file ends after a `\\`, in the middle of a line")

    def _obey(self, place: Place, keyword: str, words: list[str]) -> None:
        if keyword == ".search" and len(words) == 1:
            self.searches.append((place, words[0]))
        elif keyword == ".end":
            self.model = None
        elif keyword == ".model":
            self._open(place, " ".join(words))
        elif keyword == ".clock" and self.model is None:
            pass  # outside a model it belongs to the timing
        elif keyword not in IGNORED and not keyword.startswith(".default_"):
            if self.model is None and self.models:
                raise place.error(f"{quote(keyword)} comes after `.end`, outside any model")
            self._add_to(self.model or self._open(place, ""), place, keyword, words)

    def _open(self, place: Place, name: str) -> Model:
        if name in self.models:
            raise place.error(f"model {quote(name)} is defined twice")
        self.model = self.models[name] = Model(name)
        return self.model

    def _add_to(self, model: Model, place: Place, keyword: str, words: list[str]) -> None:
        if keyword in (".inputs", ".input", ".outputs", ".output"):
            (model.inputs if keyword.startswith(".i") else model.outputs).extend((place, net) for net in words)
        elif keyword == ".names" and words:
            self.cover = Cover(place, words, [], set())
            model.covers.append(self.cover)
        elif keyword in (".conn", ".barbuf") and len(words) == 2:
            model.covers.append(Cover(place, words, ["1"], {"1"}))
        elif keyword == ".latch":
            model.latches.append(_latch(place, words))
        elif keyword == ".clock":
            model.clocks.extend((place, net) for net in words)
        elif words and (keyword == ".subckt" or (keyword == ".gate" and words[0].startswith("$"))):
            model.instances.append(_instance(place, words))
        elif keyword == ".exdc":
            self.model = model.dontcares = Model(model.name)
        elif keyword in (".names", ".subckt", ".conn", ".barbuf", ".search"):
            raise place.error(f"{quote(keyword)} has the wrong number of names after it")
        elif keyword == ".blackbox":
            model.is_blackbox = True
        else:
            raise place.error(f"{quote(keyword)} {REFUSED.get(keyword, 'is not a keyword of BLIF')}")

    def _add_row(self, place: Place, words: list[str]) -> None:
        if self.cover is None:
            raise place.error(f"expected a keyword such as `.names`, but found {quote(words[0])}")
        row, value, width = "".join(words[:-1]), words[-1], len(self.cover.nets) - 1
        if len(row) != width or row.strip("01-") or value not in ("0", "1"):
            needed = f"{width} of 0, 1 or -, a space, and 0 or 1" if width else "just 0 or 1"
            raise place.error(f"a row for net {quote(self.cover.nets[-1])} is {needed}, not {quote(' '.join(words))}")
        self.cover.rows.append(row)
        self.cover.values.add(value)
        if len(self.cover.values) > 1:
            raise place.error(f"the cover of net {quote(self.cover.nets[-1])} mixes its on-set and its off-set")


def _latch(place: Place, words: list[str]) -> Latch:
    initial = words[-1] if len(words) in (3, 5) else "3"
    if not 2 <= len(words) <= 5 or initial not in INITIAL_VALUES or (words[3:] and words[2].lower() not in LATCH_TYPES):
        raise place.error("a latch is `.latch input output [type control] [initial value from 0 to 3]`")
    clock = (words[2].lower(), words[3]) if words[3:] and words[3] != "NIL" else None
    return Latch(place, words[0], words[1], INITIAL_VALUES[initial], clock)


def _instance(place: Place, words: list[str]) -> Instance:
    connections: dict[str, str] = {}
    for word in words[1:]:
        port, _, net = word.partition("=")
        if not port or not net:
            raise place.error(f"expected port=net, but found {quote(word)}")
        if port in connections:
            raise place.error(f"port {quote(port)} is connected twice")
        connections[port] = net
    return Instance(place, words[0], connections)


read = circuit_reader(parse)


def write(workspace: Workspace, value: object) -> Iterator[str]:
    """A multiplexer for each node, shared among the outputs."""
    design = as_design(workspace, value, "BLIF")
    prefix = unused_prefix("n", design.words + design.output_words)
    inputs, states = design.words[: design.input_count], design.words[design.input_count :]
    next_nets = [f"{prefix}0{index}" for index in range(len(states))]
    ports = f".inputs {' '.join(inputs)}\n" * bool(inputs) + f".outputs {' '.join(design.output_words)}\n"
    yield ".model bddcalc\n" + ports
    for next_net, state, initial in zip(next_nets, states, design.initial, strict=True):
        yield f".latch {next_net} {state} {2 if initial is None else int(initial)}\n"
    functions = [*design.outputs, *design.next]
    yield from _network(design, dict(zip(design.output_words + next_nets, functions, strict=True)), prefix)
    if any(function.constant is not False for function in design.dontcares):
        yield f".end\n.model bddcalc{DONT_CARES}\n"
        yield f".inputs {' '.join(design.words)}\n.outputs {' '.join(design.output_words)}\n"
        yield from _network(design, dict(zip(design.output_words, design.dontcares, strict=True)), prefix)
    yield ".end\n"


def _network(design: Design, functions: dict[str, Function], prefix: str) -> Iterator[str]:
    word_at = design.word_at_level()
    for word in design.words:
        functions.pop(word, None)  # an output that is an input needs no gate
    dag = Store.signed_dag(function.diagram for function in functions.values())
    yield f".names {prefix}1\n1\n"
    for node, level, lo, hi in dag.nodes():
        if lo == -hi:
            yield f".names {word_at[level]} {prefix}{hi} {prefix}{node}\n11 1\n00 1\n"
        else:
            nets = f"{word_at[level]} {prefix}{hi} {prefix}{abs(lo)} {prefix}{node}"
            yield f".names {nets}\n11- 1\n0-{int(lo > 0)} 1\n"
    for net, root in zip(functions, dag.roots, strict=True):
        yield f".names {prefix}{abs(root)} {net}\n{int(root > 0)} 1\n"
