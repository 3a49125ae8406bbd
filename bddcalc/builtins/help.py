"""`help`, made from the declarations of the built-ins."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.builtins import all_builtins, find_builtin
from bddcalc.builtins import help_manual as manual
from bddcalc.builtins.help_topics import OVERVIEW, TOPICS
from bddcalc.language.registry import Builtin, Context, Unevaluated, builtin
from bddcalc.render.text import inline
from bddcalc.values.errors import CalcError
from bddcalc.values.names import KEYWORDS, did_you_mean, spell_string
from bddcalc.values.value import Value, a_kind

if TYPE_CHECKING:
    from bddcalc.language.coercion import Expected
    from bddcalc.values.workspace import Workspace

WIDTH = 79
FIRST_GROUPS = ("General", "Build", "Solutions", "Structure", "Logic", "Order", "Families", "Graphs")


@builtin(group="General")
def help_(context: Context, topic: Unevaluated | None = None, *, search: str | None = None) -> None:
    """Explain a built-in, a group of them, a topic, a keyword, an operator, an example or a value of yours.

    With `search=`, list all the help, examples and sections of the manual that hold those words. `?count` is short for
    `help(count)`, and `??word` for `help(search="word")`.

    >>> def twice(n) = 2 * n
    >>> help(twice)
    def twice(n) = 2 * n
    """
    if search is not None:
        context.write(search_page(search))
    elif topic is None:
        context.write(overview())
    elif topic.name is not None or topic.source in KEYWORDS:
        context.write(page_about(context.workspace, topic.name or topic.source))
    else:
        value = topic.evaluate()
        is_word = isinstance(value, str)
        context.write(page_about(context.workspace, value) if is_word else _value_page(topic.source, value))


def groups() -> dict[str, list[Builtin]]:
    """The built-ins by group, each group in alphabetical order."""
    grouped: dict[str, list[Builtin]] = {name: [] for name in FIRST_GROUPS}
    for entry in sorted(all_builtins().values(), key=lambda entry: (entry.group, entry.name)):
        grouped.setdefault(entry.group, []).append(entry)
    return {name: entries for name, entries in grouped.items() if entries}


def prose_and_examples(doc: str) -> tuple[list[str], str]:
    """The paragraphs of a docstring, and its examples as a dialogue at the prompt."""
    prose, marker, examples = doc.partition(">>> ")
    lines = (marker + examples).splitlines()
    dialogue = [{">>> ": "bdd> ", "... ": "...> "}.get(line[:4], line[:4]) + line[4:] for line in lines]
    return prose.strip().split("\n\n"), "\n".join(dialogue)


def overview() -> str:
    topics = _wrapped(" ".join([*TOPICS, "examples"]), "Topics: ")
    return "\n".join([OVERVIEW, topics, _wrapped(", ".join(groups()), "Groups: "), "Try ?operators or ?Solutions."])


def page_about(workspace: Workspace, word: str) -> str:
    """Everything that goes by this name: a user's value may hide a built-in, which a call still finds."""
    word = word.strip().removesuffix("()")
    pages = [_own_page(workspace, word), _builtin_page(word) or _general_page(word) or _example_page(word)]
    if not any(pages):
        known = [*all_builtins(), *TOPICS, *groups(), *workspace.names, *workspace.definitions, *manual.examples()]
        raise CalcError(f"there is no help on `{word}`", did_you_mean(word, known) or f"??{word} searches all the help")
    return "\n\n".join(page for page in pages if page)


def search_page(words: str) -> str:
    wanted = words.lower().split()

    def holds_all(text: str) -> bool:
        return all(word in text.lower() for word in wanted)

    entries = sorted(all_builtins().values(), key=lambda entry: (not holds_all(entry.name), entry.name))
    rows = [
        (entry.name, entry.summary)
        for entry in entries
        if holds_all(f"{entry.signature} {entry.book or ''} {entry.doc.partition('>>> ')[0]}")
    ]
    rows += [(name, text.partition("\n")[0]) for name, (aliases, text) in TOPICS.items() if holds_all(aliases + text)]
    examples = sorted(manual.examples().values(), key=lambda example: not holds_all(example.name))
    example_rows = [(each.name, each.summary) for each in examples if holds_all(f"{each.name} {each.text}")]
    headings: dict[str, list[str]] = {}
    for section in manual.sections():
        if holds_all(section.text):
            headings.setdefault(section.path.name, []).append(section.heading)
    parts = {
        "": rows,
        "Examples (?NAME shows one, and `bddcalc examples NAME` runs it):\n": example_rows,
        f"The manual, in {manual.folder('docs')}:\n": [(page, "; ".join(found)) for page, found in headings.items()],
    }
    listings = [title + _listing(found) for title, found in parts.items() if found]
    return "\n\n".join(listings) or f"nothing in the help mentions `{words}`"


def examples_page() -> str:
    rows = [(example.name, example.summary) for example in manual.examples().values()]
    if not rows:
        raise CalcError("this copy of bddcalc was installed without its examples")
    usage = "Run one with `bddcalc examples NAME`; add --source to read it, or type ?NAME."
    return f"The examples, in {manual.folder('examples')}:\n{_listing(rows)}\n{usage}"


def _example_page(name: str) -> str | None:
    if name.lower() in ("example", "examples"):
        return examples_page()
    example = manual.examples().get(name.removesuffix(".bdd").replace("_", "-"))
    return example and f"{example.text.rstrip()}\n\n# To run it here: include {spell_string(str(example.path))}"


def _builtin_page(name: str) -> str | None:
    entry = find_builtin(name)
    if entry is None:
        return None
    paragraphs, examples = prose_and_examples(entry.doc)
    shape = entry.shape
    arguments = {each.name: each for each in [*shape.positional, shape.star, *shape.named.values()] if each}.values()
    takes = [(f"  {each.name}", str(each.expected)) for each in arguments if not _takes_anything(each.expected)]
    place = f"Group: {entry.group}." + (f" In TAOCP 7.1.4: {entry.book}." if entry.book else "")
    prose = [paragraph if paragraph.startswith((" ", "- ")) else _wrapped(paragraph) for paragraph in paragraphs]
    heading = entry.signature + (f"\n{_listing(takes)}" if takes else "")
    return "\n\n".join(filter(None, [heading, *prose, examples, _wrapped(place)]))


def _takes_anything(expected: Expected) -> bool:
    return not {"object", "Unevaluated"}.isdisjoint(expected.classes)


def _general_page(word: str) -> str | None:
    for name, entries in groups().items():
        if name.lower() == word.lower().replace("_", " "):
            return _listing([(entry.name, entry.summary) for entry in entries])
    if word.lower() == "builtins":
        return "\n".join(_wrapped(" ".join(e.name for e in found), f"{name}: ") for name, found in groups().items())
    for name, (aliases, text) in TOPICS.items():
        if word.lower() in (name, *aliases.split()):
            paragraphs, examples = prose_and_examples(text)
            return "\n\n".join(filter(None, [*paragraphs, examples]))
    return None


def _own_page(workspace: Workspace, name: str) -> str | None:
    if name in workspace.definitions:
        return workspace.definitions[name].source
    if name in workspace.names:
        return _value_page(name, workspace.names[name])
    if name in workspace.singles:
        variable: Any = workspace.variable_named(name)
        return f"`{name}` is a variable{f' in {variable.range_text}' if hasattr(variable, 'range_text') else ''}."
    return _value_page(name, workspace.arrays[name]) if name in workspace.arrays else None


def _value_page(source: str, value: object) -> str:
    text = inline(value)
    lines = [f"`{source}` is {a_kind(value)}: {text if len(text) < 2 * WIDTH else text[:WIDTH] + '…'}"]
    if isinstance(value, Value) and value.fields():
        lines.append(_wrapped(", ".join(value.fields()), "Its fields: "))
    return "\n".join(lines)


def _listing(rows: list[tuple[str, str]]) -> str:
    column = max(len(name) for name, _ in rows) + 2
    return "\n".join(_wrapped(summary, name.ljust(column)) for name, summary in rows)


def _wrapped(text: str, lead: str = "") -> str:
    from textwrap import fill

    indent = " " * len(lead)
    return fill(" ".join(text.split()), WIDTH, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False)
