"""XML as elements that know their place. No entity is expanded, and no DTD or schema is read."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any
from xml.parsers import expat

from bddcalc.formats.io.source import Source, quote
from bddcalc.kernel.runtime import limits
from bddcalc.values.errors import FileError

PARSED_AT_ONCE = 1 << 16
# The first two are passed over. The parser itself would let an entity in an attribute vanish if the file names a DTD.
ENTITY = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)|(<!ENTITY|&(?!(?:lt|gt|amp|quot|apos);)[\w.:-]+;)", re.S
)
DECLARATION = re.compile(r"\s*<\?xml\s[^>]*>")


class Element:
    """`tag` has no prefix. `scope` is for the reader: the names of the containers around the element."""

    __slots__ = ("attributes", "children", "line", "scope", "source", "tag")

    def __init__(self, source: Source, line: int, tag: str, attributes: dict[str, str]) -> None:
        self.source, self.line, self.tag, self.attributes = source, line, tag, attributes
        self.children: list[Element] = []
        self.scope: tuple[str, ...] = ()

    def __str__(self) -> str:
        return quote(f"<{self.tag}>")

    def error(self, cause: str, hint: str | None = None) -> FileError:
        return self.source.error(self.line, cause, hint)

    def attribute(self, name: str) -> str:
        if not (text := self.attributes.get(name, "").strip()):
            raise self.error(f"{self} needs the attribute `{name}`")
        return text

    def truth(self) -> bool:
        if (text := self.attribute("value")).lower() not in ("true", "false", "1", "0"):
            raise self.error(f"expected `true` or `false`, but found {quote(text)}")
        return text.lower() in ("true", "1")

    def arguments(self, least: int, most: int | None) -> list[Element]:
        """The children, of which there must be so many."""
        count = len(self.children)
        if count < least or (most is not None and count > most):
            wanted = f"{least} or more" if most is None else least if least == most else f"{least} to {most}"
            raise self.error(f"{self} holds {count} element{'s' * (count != 1)} here, but takes {wanted}")
        return self.children


def parse(source: Source, ignored: Sequence[str]) -> Element:
    """The root, with no trace of the `ignored` tags or of what they hold."""
    text = _text(source)
    for match in ENTITY.finditer(text):
        if match[1]:
            cause = f"{quote(match[1])} is not read, as entities are never expanded"
            raise source.error(text.count("\n", 0, match.start()) + 1, cause, '`<include file="…"/>` adds another file')
    parser, path = expat.ParserCreate(), [Element(source, 0, "", {})]
    unread = 0  # open elements that are ignored, or inside one that is

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal unread
        tag = tag.rpartition(":")[2]
        if unread or tag in ignored:
            unread += 1
        else:
            path[-1].children.append(element := Element(source, parser.CurrentLineNumber, tag, attributes))
            path.append(element)

    def end(tag: str) -> None:
        nonlocal unread
        if unread:
            unread -= 1
        else:
            path.pop()

    def characters(data: str) -> None:
        if not unread and data.strip():
            raise source.error(parser.CurrentLineNumber, f"{path[-1]} holds no text, but here is {quote(data.strip())}")

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, characters
    try:
        for place in range(0, len(text), PARSED_AT_ONCE):
            limits.poll()
            parser.Parse(text[place : place + PARSED_AT_ONCE])
        parser.Parse("", True)
    except expat.ExpatError as error:
        hint = f"{path[-1]} of line {path[-1].line} is still open" if len(path) > 1 else None
        raise source.error(
            error.lineno, f"this is not well-formed XML: {expat.ErrorString(error.code)}", hint
        ) from None
    return (path[0].children or path)[0]


def _text(source: Source) -> str:
    """With only the line ends of its declaration, whose encoding has been seen to."""
    head = DECLARATION.match(source.text)
    return "\n" * head[0].count("\n") + source.text[head.end() :] if head else source.text


def evaluate(
    root: Element,
    values: dict[Element, Any],
    operands_of: Callable[[Element], Sequence[Element]],
    value_of: Callable[[Element, list[Any]], Any],
) -> Any:
    """Give each element under the root a value, once, after its operands. No depth is too great."""
    pending, waiting = [root], dict[Element, Sequence[Element]]()
    while pending:
        limits.spend(64)
        element = pending.pop()
        if element in waiting:
            values[element] = value_of(element, [values[each] for each in waiting.pop(element)])
        elif element not in values:
            waiting[element] = operands = operands_of(element)
            for each in operands:
                if each in waiting:
                    loop = list(waiting)[list(waiting).index(each) :]
                    names = [link.attributes.get("name", "") for link in loop if link.tag.startswith("define-")]
                    through = f", through {', '.join(map(quote, names[1:6]))}{', …' * (len(names) > 6)}"
                    raise element.error(f"{quote(names[0])} depends on itself{through * (len(names) > 1)}")
            pending += [element, *reversed(operands)]
    return values[root]
