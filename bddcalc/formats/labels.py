"""Variables' names as the words of a file, and back.

A word such as `q[2,3]` names an element of an array; any other word, such as `1GAT(0)`, is a name as it stands. A name
that would not survive as one word is written in backquotes with escapes, as in the language.
"""

import re
from collections.abc import Iterable, Sequence
from unicodedata import is_normalized

from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.workspace import Workspace

_INDEX = r'-?[0-9]{1,400}|"[^"]*"'
_LABEL = rf"(`[^`]+`|[^`\[\]]+)(?:\[((?:{_INDEX})(?:,(?:{_INDEX}))*)\])?"
_ESCAPE = r"\\u\{([0-9a-f]{1,5}|10[0-9a-f]{4})\}"


def word_for(label: Label) -> str:
    """The label without spaces, `#` or a final backslash, which mean something in most formats."""
    name, indices = label
    if not indices:
        return name if _is_plain(name) else quoted(name, "`")
    stem = name if _is_plain(name) and "[" not in name and "]" not in name else quoted(name, "`")
    return f"{stem}[{','.join(quoted(index, chr(34)) if isinstance(index, str) else str(index) for index in indices)}]"


def words_for(workspace: Workspace, variables: Iterable[int]) -> list[str]:
    """Distinct words for distinct variables."""
    labels = [workspace.labels[variable] for variable in polled(variables)]
    words = list(map(word_for, labels))
    elements = {word for word, label in zip(words, labels, strict=True) if label.indices}
    return [
        quoted(label.name, "`") if not label.indices and word in elements else word
        for word, label in zip(words, labels, strict=True)
    ]


def texts_for(workspace: Workspace, variables: Sequence[int]) -> list[str]:
    """Like `words_for`, for formats that can quote: a name stands as it is wherever it reads back."""
    labels = map(workspace.labels.__getitem__, variables)
    return [
        label.name
        if _is_plain(label.name.strip().replace(" ", "_")) and label_for(label.name.strip()) == label
        else word
        for label, word in zip(labels, words_for(workspace, variables), strict=True)
    ]


def label_for(word: str) -> Label:
    if "[" not in word and "`" not in word:
        return Label(word)
    if match := re.fullmatch(_LABEL, word):
        stem, inside = match.groups()
        indices = tuple(
            unquoted(index) if index[0] == '"' else int(index) for index in re.findall(_INDEX, inside or "")
        )
        label = Label(unquoted(stem) if stem[0] == "`" else stem, indices)
        # Only the one spelling counts, so that `a[03]` and `a[3]` stay two names.
        if word == word_for(label) or (not indices and word == quoted(label.name, "`") and "[" in word):
            return label
    return Label(word)


def labels_for(workspace: Workspace, words: Sequence[str]) -> list[Label]:
    """Distinct labels for distinct words. A variable that is already called `a[3]`, brackets and all, is that word."""
    labels = list(map(label_for, polled(words)))
    taken = set(labels)
    return [
        Label(word) if word in workspace.singles and _is_free(workspace, word, label, taken) else label
        for word, label in zip(words, labels, strict=True)
    ]


def numbered(name: str, numbers: Iterable[int]) -> list[Label]:
    return [Label(name, (number,)) for number in polled(numbers)]


def default_words(stem: str, count: int) -> list[str]:
    """For the nameless ports of a circuit. They are those that ABC gives, since it compares circuits by name."""
    return [f"{stem}{index:0{len(str(count - 1))}}" for index in polled(range(count))]


def distinct(words: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """The words, with a number added to any that repeats another or is taken."""
    used = set(taken)
    repeats: dict[str, int] = {}
    result = []
    for word in words:
        chosen = word
        while chosen in used:
            repeats[word] = repeats.get(word, 1) + 1
            chosen = f"{word}_{repeats[word]}"
        used.add(chosen)
        result.append(chosen)
    return result


def unused_prefix(prefix: str, words: Iterable[str]) -> str:
    """A prefix that makes new words with any number after it."""
    longest = max((len(word) - len(word.lstrip("_")) + 1 for word in words if _numbers(prefix, word)), default=0)
    return "_" * longest + prefix


def _numbers(prefix: str, word: str) -> bool:
    return word.lstrip("_").startswith(prefix) and word.lstrip("_")[len(prefix) :].isdigit()


def _is_free(workspace: Workspace, word: str, label: Label, taken: set[Label]) -> bool:
    return bool(label.indices) and workspace.number_of(label) is None and Label(word) not in taken


def _is_plain(name: str) -> bool:
    survives = name.isprintable() and is_normalized("NFC", name)
    return survives and " " not in name and "#" not in name and "`" not in name and name[-1:] not in "\\"


def quoted(text: str, mark: str) -> str:
    unsafe = " #\\" + mark + ("" if is_normalized("NFC", text) else text)
    pieces = (f"\\u{{{ord(letter):x}}}" if letter in unsafe or not letter.isprintable() else letter for letter in text)
    return mark + "".join(pieces) + mark


def unquoted(text: str) -> str:
    return re.sub(_ESCAPE, lambda match: chr(int(match[1], 16)), text[1:-1])
