"""Variables as textbooks name them: a letter with optional digits, so that `AB` is a product."""

import re

from bddcalc.values.names import Label
from bddcalc.values.workspace import Workspace

LETTER = re.compile(r"([^\W\d_])(?:_?([0-9]{1,18})(?![0-9]))?")
OPERATOR_WORDS = frozenset({"and", "or", "not", "xor", "nand", "nor", "xnor", "true", "false"})
# For the other names, in LaTeX's mathematics.
LATEX_ESCAPES = {letter: f"\\{letter}" for letter in "#$%&_{} "}
LATEX_ESCAPES |= {"\\": r"\backslash{}", "^": r"\wedge{}", "~": r"\sim{}"}


def label_called(workspace: Workspace, word: str) -> Label:
    """What a letter with digits stands for. `x1` and `x_1` are `x[1]`, if that is declared and they are not."""
    match = LETTER.fullmatch(word)
    if word in workspace.singles or match is None or match[2] is None:
        return Label(word)
    name, element = match[1] + match[2], Label(match[1], (int(match[2]),))
    is_element = name not in workspace.singles and workspace.number_of(element) is not None
    return element if is_element and match[2] == str(element.indices[0]) else Label(name)


def is_product(workspace: Workspace, word: str) -> bool:
    """Whether a word is two or more declared variables side by side."""
    pieces = [match[0] for match in LETTER.finditer(word)]
    declared = all(workspace.number_of(label_called(workspace, piece)) is not None for piece in pieces)
    return len(pieces) > 1 and "".join(pieces) == word and declared
