"""A line at the prompt that is no statement, but a formula as a textbook has it."""

import re

from bddcalc.builtins import find_builtin
from bddcalc.formats.logic.textbook import parse
from bddcalc.values.errors import CalcError
from bddcalc.values.names import KEYWORDS, spell_name, spell_string
from bddcalc.values.textbook.letters import OPERATOR_WORDS, is_product
from bddcalc.values.workspace import Workspace

_SIGN_OF_A_TEXTBOOK = r"['’′ΣΠ∑∏·⊕\\]|[\w)] *\(|\w +[\w(]|[A-Z]{2}"


def _is_english(workspace: Workspace, word: str) -> bool:
    """Whether a word was more likely meant as a word than as a product: `count` was, and `abc` and `ABD` were not."""
    if word.lower() in OPERATOR_WORDS or word in workspace.singles:
        return False
    if word in KEYWORDS or word in workspace.definitions or word in workspace.arrays or find_builtin(word):
        return len(word) > 1
    if word in workspace.names:
        return getattr(workspace.names[word], "kind", None) != "function"
    is_spelled = len(word) > 2 and word.isalpha() and word[1:].islower() and list(word) != sorted(set(word))
    return is_spelled and not is_product(workspace, word)


def statement_for(workspace: Workspace, line: str) -> str | None:
    """The statement that reads the line with `formula`, and gives it the name before its `=`. None if it is none."""
    line = line.strip()
    try:
        read = parse(workspace, line)
    except CalcError:
        return None
    body = line.partition("=")[2] if read.name else line
    listed = {label.name for label in read.listed or ()}
    words = [word for word in re.findall(r"[^\W\d]\w*", body) if word not in listed] if read.largest is None else []
    if "\n" in line or any(_is_english(workspace, word) for word in words):
        return None
    if read.largest is None and (not read.labels or (read.name and not re.search(_SIGN_OF_A_TEXTBOOK, body))):
        return None  # such as `f(x) = x + 1`, which wants a `def`
    call = f"formula({spell_string(line)})"
    if read.name is None or workspace.is_variable_name(read.name) or read.name in listed:
        return call
    return f"{spell_name(read.name)} = {call}; {spell_name(read.name)}"
