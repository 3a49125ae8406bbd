"""Formulas as engineers write them: `A'B + AB'`, `(A+B)(A+C)'`, `F(A,B,C) = Σm(1,3,7) + d(0,2)`.

From the tightest to the loosest: NOT, standing side by side, AND and NAND, XOR and XNOR, OR and NOR, →, ↔.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from unicodedata import normalize

from bddcalc.kernel.runtime import limits
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function
from bddcalc.values.names import Label, spell_label
from bddcalc.values.textbook.letters import LATEX_ESCAPES, LETTER, OPERATOR_WORDS, is_product, label_called
from bddcalc.values.workspace import Workspace

DEEPEST = 60
LONGEST_NAME = 64
LONGEST_RANGE = 1 << 20
EXCERPT = 30
SPELLINGS = {
    "and": r"· ⋅ ∙ • . * × && & ∧ /\ \cdot \land \wedge",
    "or": r"+ || | ∨ \/ \lor \vee",
    "xor": r"⊕ ⊻ ^ \oplus",
    "xnor": r"⊙ \odot",
    "nand": "↑ ⊼",
    "nor": "↓ ⊽",
    "implies": r"→ ⇒ -> => \to \rightarrow",
    "iff": r"↔ ⇔ ≡ <-> <=> \leftrightarrow \equiv",
    "not": r"¬ ! ~ \neg \lnot \overline \bar",
    "prime": "' ’ ′ ´ \u0304 \u0305",
    "open": "( [ {",
    "close": ") ] }",
    "comma": ",",
    "true": "⊤",
    "false": "⊥",
}
SIGNS = {sign: kind for kind, signs in SPELLINGS.items() for sign in signs.split(" ")}
LEVELS = [("iff",), ("implies",), ("or", "nor"), ("xor", "xnor"), ("and", "nand")]
UNCHAINED = ("iff", "implies", "nor", "nand")  # books differ on what a chain of these means
CLOSERS = {"(": ")", "[": "]", "{": "}"}

_WORD = r"[^\W\d]\w*"
_INDEX = r'-?[0-9]{1,18}|"(?:[^"\\]|\\.)*"'
_INDICES = rf"\[\s*(?:{_INDEX})(?:\s*,\s*(?:{_INDEX}))*\s*\]|_\{{(?:{_INDEX})(?:,\s*(?:{_INDEX}))*\}}"
_LATEX_ESCAPE = "|".join(map(re.escape, LATEX_ESCAPES.values()))
_ESCAPED = {escape: letter for letter, escape in LATEX_ESCAPES.items()} | {r"\n": "\n", r"\t": "\t", r"\r": "\r"}
_HEAD = re.compile(rf"\s*({_WORD})\s*(?:\(((?:[^()=\[]|\[[^()\]]*\])*)\))?\s*=(?![=>])")
_TOKEN = re.compile(
    r"(?P<space>\s+|\\[,;! ]|\\left(?![a-z])|\\right(?![a-z])|\$)"
    r"|(?P<list>(?:(?P<sum>[Σ∑]|\\sum|(?i:sum))|(?P<product>[Π∏]|\\prod|(?i:prod))|(?=[mMdD]))"
    r"\s*_?(?P<letter>[mMdD]|dc|DC)?\s*\((?P<numbers>[-–.,\s0-9]*)\))"
    rf"|(?:`(?P<quoted>(?:[^`\\]|\\.)+)`|\\mathit\{{(?P<italic>(?:[^\\{{}}]|{_LATEX_ESCAPE})+)\}}"
    rf"|(?P<word>{_WORD}?(?=_\{{|\W|$)))"
    rf"(?P<indices>{_INDICES})?"
    r"|(?P<number>[0-9]+)"
    rf"|(?P<sign>{'|'.join(map(re.escape, sorted(SIGNS, key=len, reverse=True)))})"
)
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class Tree(NamedTuple):
    """An operator and its operands; or "variable" and a label; or "minterms" and numbers; or "true" or "false"."""

    kind: str
    parts: Any = ()


class Formula(NamedTuple):
    name: str | None  # before the `=`
    listed: list[Label] | None  # in brackets after that name
    labels: list[Label]  # all that the right side has
    tree: Tree
    dontcares: list[int] | None
    largest: int | None  # of the numbers in its lists, if it has any lists


class _Token(NamedTuple):
    kind: str
    at: int
    text: str
    value: Any = None


def _unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        return chr(int(match[1], 16)) if match[1] else _ESCAPED.get(match[0], match[0][1])

    return re.sub(r"\\u\{([0-9a-f]{1,5}|10[0-9a-f]{4})\}|" + _LATEX_ESCAPE + r"|\\.", character, text)


class _Scanner:
    def __init__(self, workspace: Workspace, text: str) -> None:
        self.workspace, self.text = workspace, text
        self.listed: dict[str, Label] = {}

    def error(self, at: int, cause: str, hint: str | None = None) -> CalcError:
        before, after = self.text[max(0, at - EXCERPT) : at], self.text[at : at + EXCERPT]
        excerpt = "".join(letter if letter.isprintable() else " " for letter in f"{before}▸{after}")
        return CalcError(f"{cause}, at character {at + 1} of the formula: {excerpt.strip()}", hint)

    def tokens(self, at: int, stop: int, whole_words: bool = False) -> Iterator[_Token]:
        text = self.text.translate(_SUBSCRIPTS)
        while at < stop:
            limits.spend(1024)
            match = _TOKEN.match(text, at, stop)
            if match is None:
                hint = 'to compare two, write formula("…") == formula("…")' if text[at] == "=" else None
                raise self.error(at, f"{text[at]!r} means nothing here", hint)
            if match["list"]:
                is_product_list = match["product"] or (match["letter"] == "M" and not match["sum"])
                kind = "maxterms" if is_product_list else "minterms"
                kind = "dontcares" if (match["letter"] or "m")[0] in "dD" else kind
                yield _Token(kind, at, match[0], self._numbers(*match.span("numbers")))
            elif match["number"]:
                if match[0] not in ("0", "1"):
                    raise self.error(at, "the only constants are 0 and 1", "minterms are listed as in Σm(1, 3, 7)")
                yield _Token("true" if match[0] == "1" else "false", at, match[0])
            elif match["sign"]:
                yield _Token(SIGNS[match[0]], at, match[0])
            elif not match["space"]:
                yield from self._named(match, whole_words)
            at = match.end()
        yield _Token("end", stop, "")

    def _numbers(self, at: int, stop: int) -> list[int]:
        numbers: list[int] = []
        for piece in self.text[at:stop].split(",") if self.text[at:stop].strip() else ():
            match = re.fullmatch(r"\s*([0-9]{1,1000})\s*(?:(?:-|–|\.\.)\s*([0-9]{1,1000})\s*)?", piece)
            if match is None or not 0 <= int(match[2] or match[1]) - int(match[1]) < LONGEST_RANGE:
                raise self.error(at, "a number, or a rising range such as 10-15, belongs here")
            numbers += range(int(match[1]), int(match[2] or match[1]) + 1)
            limits.spend(256 + 8 * (numbers[-1] - int(match[1])))
            at += len(piece) + 1
        return numbers

    def _named(self, match: re.Match[str], whole_words: bool) -> Iterator[_Token]:
        at, word = match.start(), match["word"]
        found = re.findall(_INDEX, match["indices"] or "")
        indices = tuple(_unescaped(index[1:-1]) if index[0] == '"' else int(index) for index in found)
        if word and word.lower() in OPERATOR_WORDS and not indices:
            yield _Token(word.lower(), at, word)
            return
        pieces = [_unescaped(match["quoted"] or match["italic"])] if word is None else [word]
        if word and not whole_words and not (indices and word in self.workspace.arrays):
            pieces = list(self._pieces(word, at))
        for place, piece in enumerate(pieces, 1):
            plain = normalize("NFD", piece)
            is_barred = word and len(plain) == 2 and plain[1] == "\u0304" and piece not in self.workspace.singles
            name = plain[0] if is_barred else piece
            if indices and place == len(pieces):
                label = Label(name, indices)
                if match["indices"][0] == "_" and len(indices) == 1 and LETTER.fullmatch(f"{name}{indices[0]}"):
                    label = label_called(self.workspace, f"{name}{indices[0]}") if name.isalpha() else label
            else:
                label = self.listed.get(name) or (label_called(self.workspace, name) if word else Label(name))
            yield _Token("variable", at, piece, label)
            if is_barred:
                yield _Token("prime", at, piece)
            at += len(piece)

    def _pieces(self, word: str, at: int) -> Iterator[str]:
        """Letters with their digits, but for the longer names that are known."""
        start = 0
        while start < len(word):
            limits.spend(4096)
            ends = range(min(len(word), start + LONGEST_NAME), start + 1, -1)
            names = (word[start:end] for end in ends if not word[end : end + 1].isdigit())
            piece = word if start == 0 and self._is_known(word) else next(filter(self._is_known, names), None)
            if piece is None:
                if (match := LETTER.match(word, start)) is None:
                    raise self.error(at + start, "a variable is a letter with optional digits", "or use `backquotes`")
                piece = match[0]
            yield piece
            start += len(piece)

    def _is_known(self, name: str) -> bool:
        workspace = self.workspace
        is_taken = name in workspace.singles or isinstance(workspace.names.get(name), Function)
        return name in self.listed or (is_taken and not is_product(workspace, name))

    def read_list(self, at: int, stop: int) -> list[Label]:
        """The variables between the brackets of `F(A, B, Cin)`, or of `F(ABC)`."""
        tokens = list(self.tokens(at, stop, whole_words="," in self.text[at:stop]))[:-1]
        labels: dict[Label, None] = {}
        for token in tokens:
            if token.kind not in ("variable", "comma"):
                raise self.error(token.at, "only variables can be listed before the `=`")
            if token.kind == "variable":
                if token.value in labels:
                    raise self.error(token.at, f"{spell_label(token.value)} is listed twice")
                labels[token.value] = None
        self.listed = {label.name: label for label in labels if not label.indices}
        return list(labels)


class _Parser:
    def __init__(self, scanner: _Scanner, tokens: list[_Token]) -> None:
        self.error = scanner.error
        self.tokens = tokens[::-1]
        self.depth = 0

    def whole(self) -> Tree:
        tree = self._chain(0)
        if (token := self.tokens[-1]).kind != "end":
            cause = "closes no bracket" if token.kind == "close" else "cannot stand here"
            raise self.error(token.at, f"`{token.text}` {cause}")
        return tree

    def _chain(self, level: int) -> Tree:
        if level == len(LEVELS):
            return self._product()
        operands, signs = [self._chain(level + 1)], []
        while self.tokens[-1].kind in LEVELS[level]:
            signs.append(self.tokens.pop())
            if len(signs) > 1 and (signs[0].kind in UNCHAINED or signs[-1].kind in UNCHAINED):
                cause = f"`{signs[-1].text}` after `{signs[0].text}` can be read in two ways"
                raise self.error(signs[-1].at, cause, "add brackets; a gate of three inputs is NAND(A, B, C)")
            operands.append(self._chain(level + 1))
        if not signs:
            return operands[0]
        if signs[0].kind in ("xor", "xnor"):
            return Tree("xnor" if sum(sign.kind == "xnor" for sign in signs) % 2 else "xor", operands)
        return Tree("xnor" if signs[0].kind == "iff" else signs[0].kind, operands)

    def _product(self) -> Tree:
        factors = [self._factor()]
        while self.tokens[-1].kind in ("variable", "open", "not", "maxterms", "minterms", "dontcares"):
            factors.append(self._factor())
        return factors[0] if len(factors) == 1 else Tree("and", factors)

    def _factor(self) -> Tree:
        negated = False
        while self.tokens[-1].kind == "not":
            negated ^= bool(self.tokens.pop())
        tree = self._atom()
        while self.tokens[-1].kind == "prime":
            negated ^= bool(self.tokens.pop())
        return Tree("nand", [tree]) if negated else tree

    def _atom(self) -> Tree:
        token = self.tokens.pop()
        if token.kind in ("variable", "true", "false", "minterms"):
            return Tree(token.kind, token.value)
        if token.kind == "maxterms":
            return Tree("nand", [Tree("minterms", token.value)])
        if token.kind == "open":
            return self._bracketed(token, is_gate=False)[0]
        if token.text.isalpha() and token.kind != "prime" and self.tokens[-1].kind == "open":
            return Tree(token.kind, self._bracketed(self.tokens.pop(), is_gate=True))
        if token.kind == "dontcares":
            raise self.error(token.at, "the don't-cares come last, as in Σm(1, 3) + d(0, 2)")
        raise self.error(token.at, "a variable, a constant or a bracket is missing")

    def _bracketed(self, opener: _Token, is_gate: bool) -> list[Tree]:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.error(opener.at, f"brackets are nested more than {DEEPEST} deep")
        operands = [self._chain(0)]
        while is_gate and self.tokens[-1].kind == "comma":
            self.tokens.pop()
            operands.append(self._chain(0))
        if (token := self.tokens.pop()).kind == "end":
            raise self.error(opener.at, f"`{opener.text}` is never closed")
        if token.text != CLOSERS[opener.text]:
            raise self.error(token.at, f"an operator or `{CLOSERS[opener.text]}` belongs here")
        self.depth -= 1
        return operands


def parse(workspace: Workspace, text: str) -> Formula:
    """The workspace tells which longer names are known. Nothing is declared."""
    scanner = _Scanner(workspace, text)
    head = _HEAD.match(text)
    listed = scanner.read_list(*head.span(2)) if head and head[2] is not None else None
    tokens = list(scanner.tokens(head.end() if head else 0, len(text)))
    lists = [token for token in tokens if token.kind in ("minterms", "maxterms", "dontcares")]
    variables = [token for token in tokens if token.kind == "variable"]
    labels = list(dict.fromkeys(token.value for token in variables))
    if listed is not None and (strays := set(labels).difference(listed)):
        stray = next(token for token in variables if token.value in strays)
        raise scanner.error(stray.at, f"{spell_label(stray.value)} is not among the variables before the `=`")
    if listed is None and lists and variables:
        raise scanner.error(lists[0].at, "these numbers need a list of the variables", "begin as in F(A, B, C) = …")
    if head and listed is None and {Label(piece[0]) for piece in LETTER.finditer(head[1])} <= set(labels):
        raise scanner.error(head.end() - 1, "this is an equation", 'write formula("…") == formula("…")')
    dontcares = None
    if len(tokens) > 2 and tokens[-2].kind == "dontcares":
        free = tokens.pop(-2)
        dontcares = free.value
        if tokens[-2].kind in ("or", "and", "comma"):
            del tokens[-2]
        if both := set(dontcares).intersection(number for each in lists if each is not free for number in each.value):
            raise scanner.error(free.at, f"{min(both)} is both listed and a don't-care")
    largest = max((number for token in lists for number in token.value), default=0) if lists else None
    return Formula(head[1] if head else None, listed, labels, _Parser(scanner, tokens).whole(), dontcares, largest)
