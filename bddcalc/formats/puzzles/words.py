"""Word lists: one word on each line."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.formats.io.source import Source, quote
from bddcalc.values.words import family_of_words

if TYPE_CHECKING:
    from bddcalc.values.family import Family
    from bddcalc.values.workspace import Workspace


def read(workspace: Workspace, source: Source) -> Family:
    """The family that `words` makes. A line that starts with `#`, or with `*` as in the GraphBase, is a comment."""
    words, skipped = [], 0
    for number, line in source.lines():
        if line[0] not in "#*":
            if len(line.split()) > 1:
                raise source.error(
                    number, f"expected one word, but found {quote(line)}", "`words(lines(path))` keeps spaces"
                )
            words.append(line)
        elif line[1:2].isalnum() and len(line.split()) == 1:
            skipped = skipped or number
    if skipped:
        source.note(skipped, "lines like this one are taken for comments; `words(lines(path))` keeps them")
    return family_of_words(workspace, words)
