"""docs/builtins.md, made from the declarations of the built-ins: `python -m bddcalc.shell.reference` prints it."""

from __future__ import annotations

from bddcalc.builtins.help import groups, prose_and_examples
from bddcalc.language.registry import Builtin

INTRODUCTION = """\
# Built-ins

This page is generated from the declarations in `bddcalc/builtins/`, and `help(name)` shows the same text. In a
signature, `name=` is optional and `name…` stands for any number of arguments. Each entry's examples start afresh.
Places in the book are in section 7.1.4 of *The Art of Computer Programming*."""


def reference_page() -> str:
    grouped = groups()
    rows = [
        f"| {group} | {' '.join(f'[`{entry.name}`](#{entry.name})' for entry in entries)} |"
        for group, entries in grouped.items()
    ]
    parts = [INTRODUCTION, "\n".join(["| Group | Names |", "|---|---|", *rows])]
    for group, entries in grouped.items():
        parts += [f"## {group} group", *map(_section, entries)]
    return "\n\n".join(parts) + "\n"


def _section(entry: Builtin) -> str:
    paragraphs, examples = prose_and_examples(entry.doc)
    heading = f"### {entry.name}\n\n`{entry.signature}`" + (f" · {entry.book}" if entry.book else "")
    return "\n\n".join([heading, *paragraphs, *([f"```bdd\n{examples}\n```"] if examples else [])])


if __name__ == "__main__":
    print(reference_page(), end="")
