"""Strings as sets of variables `letter[position, "a"]` (exercise 222)."""

from collections.abc import Sequence
from string import ascii_lowercase

from bddcalc.kernel.scope import Scope
from bddcalc.values.arrays import expand_indices
from bddcalc.values.errors import CalcError
from bddcalc.values.family import Family
from bddcalc.values.names import Label, spell_label
from bddcalc.values.polling import polled
from bddcalc.values.sets import VariableSet
from bddcalc.values.workspace import Workspace

ARRAY = "letter"
BLANK = "*"


def family_of_words(workspace: Workspace, strings: Sequence[str]) -> Family:
    """The scope has every letter at every position, with all of a to z (or A to Z) as soon as one of them is used."""
    alphabet = {character for string in polled(strings) for character in string}
    for letters in (ascii_lowercase, ascii_lowercase.upper()):
        if not alphabet.isdisjoint(letters):
            alphabet.update(letters)
    positions = range(1, 1 + max(map(len, strings), default=0))
    places = list(polled(expand_indices((positions, sorted(alphabet)))))
    with workspace.transaction():
        numbers = workspace.declare([Label(ARRAY, place) for place in polled(places)])
        level_of = dict(zip(places, map(workspace.store.level_of.__getitem__, numbers), strict=True))
        diagram = workspace.store.from_sets(map(level_of.__getitem__, enumerate(string, 1)) for string in strings)
        return Family(workspace, diagram, Scope(numbers))


def spelling(word: VariableSet) -> str:
    """The string that a set of letters stands for, with a star for each gap before its last letter."""
    letters: dict[int, str] = {}
    for number in word.members:
        label = word.workspace.labels[number]
        match label:
            case (name, (int(position), str(letter))) if name == ARRAY and 1 <= position <= len(word.workspace.labels):
                if letters.setdefault(position, letter) != letter:
                    raise CalcError(f"this set has two letters at position {position}, so it spells nothing")
            case _:
                hint = f'`words` makes sets of variables such as {ARRAY}[1, "a"]'
                raise CalcError(f"{spell_label(label)} is not a letter of a word", hint)
    return "".join(letters.get(position, BLANK) for position in range(1, 1 + max(letters, default=0)))
