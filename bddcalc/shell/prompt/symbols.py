"""The book's symbols, by the names that follow a backslash. TeX's names work too."""

from itertools import pairwise

from bddcalc.language.syntax.lexer import STRAY, scan

_NAMES = {
    "¬": "not neg lnot",
    "∧": "and wedge land",
    "∨": "or vee lor",
    "⊕": "xor oplus",
    "→": "implies to rightarrow",
    "↔": "iff leftrightarrow",
    "∃": "exists",
    "∀": "forall",
    "≤": "le leq",
    "≥": "ge geq",
    "≠": "ne neq",
    "⊤": "true top",
    "⊥": "false bot",
    "∈": "in",
    "∉": "notin",
    "⊆": "subseteq",
    "⊇": "supseteq",
    "∪": "union cup",
    "∩": "intersection cap",
    "∖": "minus setminus",
    "⊔": "join sqcup",
    "⊓": "meet sqcap",
    "⊞": "delta boxplus",
    "↗": "nonsubsets nearrow",
    "↘": "nonsupersets searrow",
    "↑": "maximal uparrow",
    "↓": "minimal downarrow",
    "♯": "hitting sharp",
    "∅": "empty emptyset",
    "ε": "unit epsilon",
}

SYMBOLS = {name: symbol for symbol, names in _NAMES.items() for name in names.split()}


def with_symbols(text: str) -> str:
    """The text with each name such as `\\and` replaced by its symbol, but for those in strings and comments."""
    pairs = list(pairwise(scan(text))) if "\\" in text else []
    for (terminal, mark, start), (_, name, name_start) in reversed(pairs):
        if (terminal, mark, name_start) == (STRAY, "\\", start + 1) and name in SYMBOLS:
            text = text[:start] + SYMBOLS[name] + text[name_start + len(name) :]
    return text
