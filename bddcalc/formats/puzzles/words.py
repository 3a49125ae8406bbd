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
    words = []
    for number, line in source.lines():
        if line[0] not in "#*":
            if len(line.split()) > 1:
                raise source.error(
                    number, f"expected one word, but found {quote(line)}", "`words(lines(path))` keeps spaces"
                )
            words.append(line)
    return family_of_words(workspace, words)
