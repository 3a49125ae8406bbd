"""The syntax tree, and the values of its literals."""

from __future__ import annotations

import re
from fractions import Fraction

from bddcalc.kernel.runtime import limits
from bddcalc.language.diagnostics import Place, Script, error_at
from bddcalc.language.syntax.lexer import Token

MOST_DIGITS = 5_000_000
_DIGITS_AT_ONCE = 600  # below any limit that Python may set on int()
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\", '"': '"', "'": "'", "`": "`"}


class Node(Place):
    """One use of a rule of the grammar; `kind` is the name of that rule."""

    __slots__ = ("children", "kind", "tokens")

    def __init__(
        self, kind: str, script: Script, start: int, end: int, children: list[Node], tokens: list[Token]
    ) -> None:
        self.kind = kind
        self.script = script
        self.start = start
        self.end = end
        self.children = children
        self.tokens = tokens

    def token_place(self, index: int = 0) -> Place:
        return place_of_token(self.script, self.tokens[index])

    @property
    def name(self) -> str:
        """What a `name` node says, without its backquotes."""
        terminal, text, _ = self.tokens[0]
        return unescape(text[1:-1], self) if terminal == "QUOTED_NAME" else text

    @property
    def is_quoted(self) -> bool:
        return self.tokens[0][0] == "QUOTED_NAME"

    def unbracketed(self) -> Node:
        node = self
        while node.kind == "bracketed":
            node = node.children[0]
        return node


def place_of_token(script: Script, token: Token) -> Place:
    return Place(script, token[2], token[2] + len(token[1]))


def unescape(text: str, place: Place, doubled_braces: bool = False) -> str:
    """What the inside of a string stands for. A backslash that starts no escape is itself."""

    def replace(match: re.Match[str]) -> str:
        if match[1] is None:
            return match[0][0] if doubled_braces and match[0][0] != "\\" else _ESCAPES.get(match[0][1], match[0])
        code = int(match[1], 16)
        if code > 0x10FFFF or 0xD800 <= code < 0xE000:
            raise error_at(place, f"there is no character {match[0]}")
        return chr(code)

    if "\\" not in text and not doubled_braces:
        return text
    return re.sub(r"\\u\{([0-9a-fA-F]{1,8})\}|\\[^{}]|\{\{|\}\}", replace, text)


def whole_number(digits: str, base: int = 10) -> int:
    if len(digits) <= _DIGITS_AT_ONCE:
        return int(digits, base)
    limits.poll()
    half = len(digits) // 2
    return whole_number(digits[:-half], base) * base**half + whole_number(digits[-half:], base)


def number_value(node: Node) -> int | Fraction:
    text = node.text.lower().replace("_", "")
    if len(text) < 20 and text.isdigit():
        return int(text)
    if text.startswith(("0x", "0b")):
        return int(text, 0)
    mantissa, _, exponent = text.partition("e")
    whole, _, decimals = mantissa.partition(".")
    if len(exponent) > 12 or len(mantissa) + abs(int(exponent or 0)) > MOST_DIGITS:
        raise error_at(node, f"this number is too long: the limit is {MOST_DIGITS:,} digits")
    number, shift = whole_number(whole + decimals), int(exponent or 0) - len(decimals)
    if shift >= 0:
        return number * 10**shift
    fraction = Fraction(number, 10**-shift)
    return fraction.numerator if fraction.denominator == 1 else fraction
