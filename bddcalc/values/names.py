"""How names and strings are written, so that they parse back."""

from typing import NamedTuple

Index = tuple[int | str, ...]

KEYWORDS = frozenset(
    {"and", "assert", "by", "def", "del", "do", "elif", "else", "end", "exists", "false", "for", "forall", "if", "in"}
    | {"include", "not", "or", "set", "then", "true", "vars", "while", "xor"}
)
JUMP_WORDS = frozenset({"break", "continue", "return"})  # statements where they can be, and otherwise names
_SYMBOLS = frozenset({"_", "ε", "ϵ"})
_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r"}


class Label(NamedTuple):
    """How a variable is written: `a` has no index, and `q[2, 3]` has the index (2, 3)."""

    name: str
    indices: Index = ()


def _escape(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    return character if character.isprintable() else f"\\u{{{ord(character):x}}}"


def _quote(text: str, mark: str) -> str:
    if "\\" in text or not text.isprintable():
        text = "".join(map(_escape, text))
    return mark + text.replace(mark, "\\" + mark) + mark


def spell_string(text: str) -> str:
    """A string literal, with control characters escaped."""
    return _quote(text, '"')


def spell_name(name: str) -> str:
    """The name itself where it is an identifier, and in backquotes where it is not."""
    is_word = name.isascii() or (name[0].isalpha() and name.replace("_", "").isalnum())
    if is_word and name.isidentifier() and name.lower() not in KEYWORDS and name not in _SYMBOLS:
        return name
    return _quote(name, "`")


def spell_indices(indices: Index) -> str:
    return ", ".join(spell_string(index) if isinstance(index, str) else str(index) for index in indices)


def spell_label(label: Label) -> str:
    name = spell_name(label.name)
    return f"{name}[{spell_indices(label.indices)}]" if label.indices else name


def closest(name: str, known: list[str]) -> str | None:
    """The known name that `name` is most likely a slip for."""
    from difflib import get_close_matches

    by_lower_case = {each.lower(): each for each in known if abs(len(each) - len(name)) <= 4}
    matches = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.65)
    return by_lower_case[matches[0]] if matches else None


def did_you_mean(name: str, known: list[str]) -> str | None:
    match = closest(name, known)
    return None if match is None else f"did you mean `{match}`?"
