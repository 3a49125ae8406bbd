"""The fault trees of an Open-PSA model, as a record with `.top`, `.events`, `.probabilities` and `.gate`."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.labels import labels_for
from bddcalc.formats.trees.elements import Element, evaluate
from bddcalc.formats.trees.expressions import UNKNOWN, Probabilities
from bddcalc.formats.trees.model import Model, unexpected
from bddcalc.planning.drafts import keeps_file_order
from bddcalc.planning.trees.loading import Gate, load_gates
from bddcalc.values.errors import CalcError
from bddcalc.values.names import did_you_mean
from bddcalc.values.polling import polled
from bddcalc.values.value import Record, kind_of
from bddcalc.values.workspace import Workspace

REFERENCES = ("event", "gate", "basic-event", "house-event")
ARITIES: dict[str, tuple[int, int | None]] = {"constant": (0, 0), "not": (1, 1), "imply": (2, 2)}
ARITIES |= dict.fromkeys(["and", "or", "xor", "iff", "nand", "nor", "atleast", "cardinality"], (1, None))
MOST_NAMED = 4


class Logic:
    """The gates of a model, each after its operands. The basic events are gates too, with no operands."""

    def __init__(self, model: Model, house: Mapping[str, bool]) -> None:
        self.model, self.house = model, house
        self.gates: list[Gate] = []
        self.events: dict[str, int] = {}  # the place of each among the gates
        self._places: dict[Element, int] = {}
        self._names = {definition: name for name, definition in model.events.items()}
        self._used: set[str] = set()
        named = [(name, each) for name, each in model.events.items() if each.tag == "define-gate"]
        self.named = {name: evaluate(each, self._places, self._operands, self._place) for name, each in named}
        self.tops = [name for name in self.named if name not in self._used]

    def _operands(self, element: Element) -> Sequence[Element]:
        if element in self._names:
            return element.arguments(1, 1) if element.tag == "define-gate" else ()
        if element.tag in ARITIES:
            return element.arguments(*ARITIES[element.tag])
        if element.tag not in REFERENCES:
            raise unexpected(element, "an event or a connective", [*REFERENCES, *ARITIES])
        element.arguments(0, 0)
        kind = element.attributes.get("type", "event").strip() if element.tag == "event" else element.tag
        if (name := self.model.find(element)) is None:
            if kind not in ("event", "basic-event") or "." in element.attribute("name"):
                raise self.model.undefined(element, kind.replace("-", " "))
            return ()  # a basic event needs no definition
        definition = self.model.events[name]
        if kind != "event" and definition.tag != f"define-{kind}":
            place = f"{definition.source.name}:{definition.line}"
            raise element.error(f"{quote(name)} is used as {quote(kind)}, but has {definition} at {place}")
        self._used.add(name)
        return [definition]

    def _place(self, element: Element, operands: list[int]) -> int:
        tag = element.tag
        if tag == "define-basic-event" or (tag in REFERENCES and not operands):
            name = self._names.get(element) or element.attribute("name")
            if name not in self.events:
                self.events[name] = self._gate("event", [])
            return self.events[name]
        if tag == "define-gate" or tag in REFERENCES:
            return operands[0]
        if tag == "define-house-event":
            return self._gate("and" if self.house.get(self._names[element], _setting(element)) else "or", [])
        if tag == "constant":
            return self._gate("and" if element.truth() else "or", [])
        if tag in ("atleast", "cardinality"):
            return self._gate("between", operands, _bounds(element))
        if tag == "imply":
            return self._gate("or", [self._gate("not", operands[:1]), operands[1]])
        if tag == "iff" and len(operands) % 2:  # it is associative, and each link adds a negation
            return self._gate("xor", operands)
        if tag in ("nand", "nor", "iff"):
            return self._gate("not", [self._gate("xor" if tag == "iff" else tag[1:], operands)])
        return self._gate(tag, operands)

    def _gate(self, connective: str, operands: list[int], bounds: tuple[int, int] = (0, 0)) -> int:
        self.gates.append(Gate(connective, operands, bounds))
        return len(self.gates) - 1


def _setting(house_event: Element) -> bool:
    for value in house_event.arguments(0, 1):
        if value.tag not in ("constant", "bool"):
            raise unexpected(value, "`<constant>`", ["constant"])
        return value.truth()
    return False


def _bounds(element: Element) -> tuple[int, int]:
    def bound(name: str) -> int:
        return element.source.count(element.line, element.attribute(name), "true arguments")

    low, count = bound("min"), len(element.children)
    high = bound("max") if element.tag == "cardinality" else count
    if low > min(high, count):
        reason = f"holds only {count} arguments" if low > count else f"its `max` is {high}"
        raise element.error(f"{element} needs {low} to be true, but {reason}")
    return low, high


def _house_values(model: Model, house: Any) -> dict[str, bool]:
    pairs: Any = [] if house is None else house.pairs() if kind_of(house) == "dictionary" else [(None, None)]
    known = [name for name, each in model.events.items() if each.tag == "define-house-event"]
    for name, truth in pairs:
        if not isinstance(name, str) or not isinstance(truth, int) or truth not in (0, 1):
            raise CalcError('`house=` takes a dictionary of names and truth values, such as {"winter": true}')
        if name not in known:
            raise CalcError(f"the model has no house event {quote(name)}", did_you_mean(name, known))
    return {name: bool(truth) for name, truth in pairs}


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMED:,} more" if len(names) > MOST_NAMED else ""
    return ", ".join(map(quote, names[:MOST_NAMED])) + more


def _top(source: Source, logic: Logic, top: object) -> str:
    if not logic.named:
        hint = 'load the data together with its tree: `load(["tree.xml", "data.xml"])`'
        raise source.error(source.last_line, "the model has no gate", hint)
    if top is None:
        if len(logic.tops) > 1:
            source.note(
                None, f"the top events are {_some(logic.tops)}; `.top` is the first, unless `top=` names another"
            )
        return logic.tops[0]
    if not isinstance(top, str) or top not in logic.named:
        raise CalcError("`top=` takes the name of a gate of the model", did_you_mean(str(top), list(logic.named)))
    return top


def read(
    workspace: Workspace,
    source: Source,
    *others: Source,
    top: object = None,
    mission_time: object = None,
    house: object = None,
    order: object = "auto",
) -> Record:
    if mission_time is not None and not (isinstance(mission_time, int | Fraction) and mission_time >= 0):
        raise CalcError("`mission_time=` is a number of hours, 0 or more")
    model = Model([source, *others])
    logic = Logic(model, _house_values(model, house))
    root = logic.named[_top(source, logic, top)]
    names = [name for name in model.events if name in logic.events]
    names += [name for name in logic.events if name not in model.events]
    probabilities = Probabilities(model, mission_time)
    chances = [probabilities.of(model.events.get(name)) for name in polled(names)]
    if lacking := [name for name, chance in zip(names, chances, strict=True) if chance == UNKNOWN]:
        source.note(None, f"there is no probability for {_some(lacking)}")
    events = dict(zip(map(logic.events.__getitem__, names), labels_for(workspace, names), strict=True))
    variables, made = load_gates(workspace, logic.gates, events, root, keeps_file_order(order))
    gates = Record({name: made[place] for name, place in logic.named.items()})
    return Record({"top": made[root], "events": variables, "probabilities": chances, "gate": gates})
