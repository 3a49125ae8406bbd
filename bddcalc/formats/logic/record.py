"""The record that users get for a circuit, and what writers make of a record, a function or a list."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from bddcalc.formats.labels import distinct, label_for, labels_for, word_for, words_for
from bddcalc.formats.writable import functions_in
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.planning.circuits.loading import load_chain
from bddcalc.planning.drafts import keeps_file_order
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable
from bddcalc.values.value import Record, Value

if TYPE_CHECKING:
    from bddcalc.formats.io.source import Source
    from bddcalc.formats.logic.netlist import Circuit
    from bddcalc.values.names import Label
    from bddcalc.values.workspace import Workspace

PROPERTIES = ("bad", "constraints", "justice", "fairness")  # the lists that AIGER 1.9 adds


def circuit_reader(parse: Callable[..., Circuit]) -> Callable[..., Record]:
    """The keyword-only parameters of `parse` become options of `load` too."""

    def read(
        workspace: Workspace,
        source: Source,
        *,
        order: object = "auto",
        inputs: object = None,
        states: object = None,
        **options: object,
    ) -> Record:
        circuit = parse(source, **options)
        return _load(workspace, circuit, _labels(workspace, source, circuit, inputs, states), keeps_file_order(order))

    read.__kwdefaults__ = (read.__kwdefaults__ or {}) | (parse.__kwdefaults__ or {})
    return read


def _labels(workspace: Workspace, source: Source, circuit: Circuit, inputs: object, states: object) -> list[Label]:
    labels = labels_for(workspace, circuit.inputs + circuit.states)
    for option, given, start, count in (
        ("inputs", inputs, 0, len(circuit.inputs)),
        ("states", states, len(circuit.inputs), len(circuit.states)),
    ):
        if given is None:
            continue
        variables = given.as_list() if isinstance(given, Value) else given
        if not isinstance(variables, list) or not all(isinstance(each, Variable) for each in variables):
            raise CalcError(f"`{option}=` takes a list of variables, such as the `.{option}` of another circuit")
        if len(variables) != count:
            raise source.error(None, f"the circuit has {count} {option}, but `{option}=` gives {len(variables)}")
        labels[start : start + count] = [workspace.labels[variable.number] for variable in variables]
    if len(set(labels)) < len(labels):
        raise source.error(None, "one variable would stand for two of the circuit's inputs and states")
    return labels


def _load(workspace: Workspace, circuit: Circuit, labels: list[Label], file_order: bool) -> Record:
    signals = [signal for field in circuit.signals.values() for signal in field]
    variables, made = load_chain(workspace, labels, circuit.chain, signals, file_order)
    functions = iter(made)
    fields = {name: [next(functions) for _ in field] for name, field in circuit.signals.items()}
    leaves = list(map(workspace.variable, variables))
    inputs, states = leaves[: len(circuit.inputs)], leaves[len(circuit.inputs) :]
    names = distinct(map(_output_key, circuit.output_names))
    record: dict[str, Any] = {"inputs": inputs, "outputs": fields["outputs"], "states": states, **fields}
    record["output"] = Record(dict(zip(names, fields["outputs"], strict=True)))
    if states:
        level_of = workspace.store.level_of
        known = zip(variables[len(inputs) :], circuit.initial, strict=True)
        start = [(level_of[state], value) for state, value in known if value is not None]
        record["initial"] = Function(workspace, workspace.store.cube(start), Scope(variables[len(inputs) :]))
    return Record(record)


def _output_key(word: str) -> str:
    label = label_for(word)
    return word if label.indices else label.name


def is_circuit(record: Record) -> bool:
    """Whether a record has the fields that `load` gives a circuit. One that came from a file may merely look so."""
    fields = record.entries
    optional = dict.fromkeys(["dontcares", *PROPERTIES], Function)
    kinds = {"inputs": Variable, "states": Variable, "outputs": Function, "next": Function, **optional}
    lists = {name: fields.get(name, [] if name in optional else None) for name in kinds}
    return (
        all(
            isinstance(items, list) and all(isinstance(each, kinds[name]) for each in items)
            for name, items in lists.items()
        )
        and isinstance(fields.get("output"), Record)
        and len(fields["next"]) == len(fields["states"])
        and len(fields["output"].entries) == len(fields["outputs"]) == len(fields.get("dontcares", fields["outputs"]))
        and (not fields["states"] or isinstance(fields.get("initial"), Function))
    )


class Design(NamedTuple):
    """Functions to be written as a circuit, with a word for each variable and output."""

    workspace: Workspace
    variables: list[int]  # the inputs, then the states
    words: list[str]
    input_count: int
    outputs: list[Function]
    output_words: list[str]
    next: Sequence[Function] = ()
    initial: Sequence[bool | None] = ()
    dontcares: Sequence[Function] = ()

    def word_at_level(self) -> dict[int, str]:
        level_of = self.workspace.store.level_of
        return {level_of[variable]: word for variable, word in zip(self.variables, self.words, strict=True)}


def as_design(workspace: Workspace, value: object, format_name: str) -> Design:
    if not isinstance(value, Record) or not is_circuit(value):
        names, outputs = functions_in(workspace, value, format_name)
        variables = list(union_of(function.scope for function in outputs))
        words = words_for(workspace, variables)
        return Design(workspace, variables, words, len(words), outputs, distinct(map(_output_word, names), words))
    fields = value.entries
    if left_out := [f"`.{name}`" for name in PROPERTIES if fields.get(name)]:
        workspace.note(f"{format_name} has no place for the circuit's {' or '.join(left_out)}; a .bddcalc file has")
    leaves = fields["inputs"] + fields["states"]
    variables = [variable.number for variable in leaves]
    words = words_for(workspace, variables)
    names, outputs = functions_in(workspace, fields["output"], format_name)
    leaf_called = dict(zip(words, leaves, strict=True))
    wanted = list(map(_output_word, names))
    # An output may keep the name of an input only by being that input.
    passing = {word for word, output in zip(wanted, outputs, strict=True) if output == leaf_called.get(word)}
    output_words = distinct(wanted, leaf_called.keys() - passing)
    start = fields.get("initial")
    initial = [True if start <= state else False if start <= ~state else None for state in fields["states"]]
    count = len(fields["inputs"])
    dontcares = fields.get("dontcares", ())
    return Design(workspace, variables, words, count, outputs, output_words, fields["next"], initial, dontcares)


def _output_word(name: str) -> str:
    label = label_for(name)
    return name if label.indices else word_for(label._replace(name=name))
