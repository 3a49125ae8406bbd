"""The definitions of an Open-PSA model, gathered from its containers and files, and what each name refers to."""

import os
import re
from collections.abc import Iterator, Sequence

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.io.text import read_bytes
from bddcalc.formats.trees.elements import Element, parse
from bddcalc.kernel.runtime import limits
from bddcalc.values.errors import FileError
from bddcalc.values.names import did_you_mean

REMARKS = ("label", "attributes")
CONTAINERS = ("define-fault-tree", "define-component")
DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")
UNSUPPORTED = {
    "define-CCF-group": "common-cause failure groups",
    "define-substitution": "substitutions",
    "define-event-tree": "event trees",
    "define-rule": "the rules of event trees",
    "define-initiating-event": "initiating events",
    "define-initiating-event-group": "initiating events",
    "define-consequence": "consequences",
    "define-consequence-group": "consequences",
    "define-alignment": "missions with phases",
    "define-extern-library": "external libraries",
    "define-extern-function": "external functions",
    "extern-function": "external functions",
    "periodic-test": "periodic tests",
    "test-initiating-event": "event trees",
    "test-functional-event": "event trees",
}
WHOLE_MODEL = r"(?:xpointer\(/(?:opsa-mef|\*)/\*\))?"  # what an XInclude may select


def unexpected(element: Element, wanted: str, known: Sequence[str]) -> FileError:
    if element.tag in UNSUPPORTED:
        return element.error(f"{element} cannot be read: {UNSUPPORTED[element.tag]} are not supported")
    return element.error(f"expected {wanted}, but found {element}", did_you_mean(element.tag, list(known)))


class Model:
    """`events` and `parameters` have each definition under the name that it shows: its full path if it is private."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.events: dict[str, Element] = {}
        self.parameters: dict[str, Element] = {}
        self._paths: dict[tuple[bool, str], str] = {}  # by whether it is a parameter, and its full path
        self._files: set[str] = set()
        self._gather([(self._contents(source), (), False) for source in reversed(sources)])

    def find(self, reference: Element) -> str | None:
        """The name shown by what an element refers to. The nearest container is tried first."""
        name, scope, is_parameter = reference.attribute("name"), reference.scope, reference.tag == "parameter"
        for depth in range(len(scope), -1, -1):
            if shown := self._paths.get((is_parameter, ".".join([*scope[:depth], name]))):
                return shown
        return name if name in (self.parameters if is_parameter else self.events) else None

    def undefined(self, reference: Element, kind: str) -> FileError:
        name, known = reference.attribute("name"), self.parameters if reference.tag == "parameter" else self.events
        private = (f"a private one is called {quote(each)} from outside" for each in known if each.endswith(f".{name}"))
        others = 'if another file has it, load both: `load(["a.xml", "b.xml"])`'
        hint = next(private, None) or did_you_mean(name, list(known)) or others
        return reference.error(f"the {kind} {quote(name)} is not defined", hint)

    def _contents(self, source: Source, is_included: bool = False) -> Iterator[Element]:
        """A file is read once, however often it is named."""
        if (path := os.path.realpath(source.name)) not in self._files:
            self._files.add(path)
            root = parse(source, REMARKS)
            if root.tag != "opsa-mef" and not is_included:
                raise root.error(f"an Open-PSA model starts with `<opsa-mef>`, but this has {root}")
            yield from root.children if root.tag == "opsa-mef" else [root]

    def _gather(self, pending: list[tuple[Iterator[Element], tuple[str, ...], bool]]) -> None:
        while pending:
            limits.spend(256)
            elements, scope, is_private = pending[-1]
            if (element := next(elements, None)) is None:
                pending.pop()
                continue
            role = element.attributes.get("role", "private" if is_private else "public").strip()
            if role not in ("public", "private"):
                raise element.error(f"a role is `public` or `private`, but this is {quote(role)}")
            if element.tag in DEFINITIONS:
                self._define(element, scope, role == "private")
            elif element.tag in CONTAINERS:
                pending.append((iter(element.children), (*scope, element.attribute("name")), role == "private"))
            elif element.tag == "model-data":
                pending.append((iter(element.children), scope, is_private))
            elif element.tag == "include":
                pending.append((self._contents(_included(element), True), scope, is_private))
            else:
                raise unexpected(element, "a definition", (*DEFINITIONS, *CONTAINERS, "model-data", "include"))

    def _define(self, definition: Element, scope: tuple[str, ...], is_private: bool) -> None:
        name, is_parameter = definition.attribute("name"), definition.tag == "define-parameter"
        path, known = ".".join([*scope, name]), self.parameters if is_parameter else self.events
        shown = path if is_private else name
        if (earlier := known.get(shown)) is not None:
            place = f"{earlier.source.name}:{earlier.line}"
            if earlier.tag != definition.tag:
                raise definition.error(f"{quote(shown)} is the name of another kind of event, at {place}")
            definition.source.note(definition.line, f"this replaces the definition of {quote(shown)} at {place}")
        known[shown], self._paths[is_parameter, path] = definition, shown
        inside = [definition]
        for element in inside:
            element.scope = scope
            inside += element.children


def _included(directive: Element) -> Source:
    """By the format's own `include`, or by XInclude. The path starts from the file that has the directive."""
    name = directive.attribute("href" if "href" in directive.attributes else "file")
    if re.match(r"[A-Za-z][\w+.-]+:|[/\\]{2}", name):
        raise directive.error(f"{quote(name)} is an address, and nothing is fetched", "name a copy on this computer")
    if directive.attributes.get("parse", "xml") != "xml" or not re.fullmatch(
        WHOLE_MODEL, directive.attributes.get("xpointer", "")
    ):
        raise directive.error("only a whole model can be included: this `parse` or `xpointer` is not supported")
    path = os.path.join(os.path.dirname(directive.source.name), name)
    if not os.path.isfile(path):
        raise directive.error(f"there is no file {quote(name)} to include")
    return directive.source.beside(path, read_bytes(path))
