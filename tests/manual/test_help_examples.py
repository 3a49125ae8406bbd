import re

import pytest
from dialogues import CHECKOUT, UPDATING, Replay, exchanges, matches, tidied

from bddcalc.builtins import all_builtins
from bddcalc.builtins.help import prose_and_examples
from bddcalc.builtins.help_topics import TOPICS
from bddcalc.shell.reference import reference_page

FIGURES = re.compile(r"\n(.* solutions|a (linear )?quantity) over .*\Z")


def check_examples(doc):
    """An example may leave out remarks, and the line of figures under a formula."""
    replay = Replay()
    for typed, output in exchanges(prose_and_examples(doc)[1].splitlines()):
        results = replay.outputs(typed)
        if not any(matches(tidied(output), each) for each in [*results, FIGURES.sub("", results[0])]):
            assert results[0] == tidied(output), "\n".join(typed)


@pytest.mark.parametrize("name", sorted(all_builtins()))
def test_builtin(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    doc = all_builtins()[name].doc
    assert ">>> " in doc, "every built-in has an example"
    check_examples(doc)


@pytest.mark.parametrize("name", [name for name, topic in TOPICS.items() if ">>> " in topic.text])
def test_topic(name):
    check_examples(TOPICS[name].text)


def test_the_reference_page_is_current():
    page = CHECKOUT / "docs" / "builtins.md"
    if UPDATING:
        page.write_text(reference_page(), encoding="utf-8")
    is_current = page.read_text(encoding="utf-8") == reference_page()
    assert is_current, "run: python -m bddcalc.shell.reference > docs/builtins.md"
