"""Truth tables, Karnaugh maps and other tables, for a report: in LaTeX, Markdown and HTML."""

import re
from collections.abc import Callable, Iterator
from html import escape

from bddcalc.formats.writable import unsuited
from bddcalc.values.polling import polled
from bddcalc.values.textbook.table import Panel, Table
from bddcalc.values.workspace import Workspace

_MATH = {"\\": r"\backslash", "~": r"\sim", "|": "|", "<": "<", ">": ">", "⊤": r"\top", "⊥": r"\bot", "Σ": r"\Sigma"}
_MATH |= {"Π": r"\Pi", "⊕": r"\oplus", "∧": r"\land", "∨": r"\lor", "¬": r"\lnot", "·": r"\cdot", "…": r"\ldots"}
_LATEX = str.maketrans(
    {sign: f"${command}$" for sign, command in _MATH.items()}
    | {sign: "\\" + sign for sign in "&%$#_{}"}
    | {sign: "{" + sign + "}" for sign in "[]*`"}
    | {"^": r"\^{}"}
)
_PAGE = """<!DOCTYPE html>
<meta charset="utf-8">
<title>Table</title>
<style>
table { border-collapse: collapse; display: inline-table; margin: 1em; font-family: sans-serif }
th, td { padding: 0.2em 0.6em; text-align: center }
thead { border-bottom: 1px solid }
.rule { border-left: 1px solid }
</style>
"""


def _panels(value: object, format_name: str) -> list[Panel]:
    if not isinstance(value, Table):
        raise unsuited(value, format_name, "what `table` and `kmap` give")
    return value.panels


def _texts(cells: list[object] | list[str], escaped: Callable[[str], str]) -> list[str]:
    return [escaped(" ".join(str(cell).split())) for cell in cells]


def _latex(text: str) -> str:
    return text.translate(_LATEX)


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|~$]|&(?! )", r"\\\g<0>", text)


def write_latex(workspace: Workspace, value: object) -> Iterator[str]:
    """A `tabular` for each panel, to be `\\input`. It needs no package."""
    for title, header, rows, keys in _panels(value, "LaTeX"):
        yield f"\\begin{{tabular}}{{{'c' * keys}|{'c' * (len(header) - keys)}}}\n"
        if title:
            yield f"\\multicolumn{{{len(header)}}}{{c}}{{{_texts([title], _latex)[0]}}} \\\\\n"
        yield " & ".join(_texts(header, _latex)) + " \\\\\n\\hline\n"
        yield from (" & ".join(_texts(row, _latex)) + " \\\\\n" for row in polled(rows))
        yield "\\end{tabular}\n"


def write_markdown(workspace: Workspace, value: object) -> Iterator[str]:
    for place, (title, header, rows, _) in enumerate(_panels(value, "Markdown")):
        yield "\n" * bool(place) + (f"**{_texts([title], _markdown)[0]}**\n\n" if title else "")
        yield f"| {' | '.join(_texts(header, _markdown))} |\n|{':-:|' * len(header)}\n"
        yield from (f"| {' | '.join(_texts(row, _markdown))} |\n" for row in polled(rows))


def write_html(workspace: Workspace, value: object) -> Iterator[str]:
    def line(tag: str, texts: list[str], keys: int) -> str:
        rules = [' class="rule"' * (place == keys) for place in range(len(texts))]
        return f"<tr>{''.join(f'<{tag}{rule}>{text}</{tag}>' for rule, text in zip(rules, texts, strict=True))}</tr>\n"

    panels = _panels(value, "HTML")
    yield _PAGE
    for title, header, rows, keys in panels:
        yield "<table>\n" + (f"<caption>{escape(title)}</caption>\n" if title else "")
        yield f"<thead>\n{line('th', _texts(header, escape), keys)}</thead>\n<tbody>\n"
        yield from (line("td", _texts(row, escape), keys) for row in polled(rows))
        yield "</tbody>\n</table>\n"
