"""Whether a line such as `#py,#go` is a comment or a row. One with a space after its mark is always a comment."""

import re
from collections.abc import Callable

from bddcalc.formats.io.source import Source, exact_number, quote
from bddcalc.values.polling import polled

MARKED = re.compile(r"[#%](?:\w.*)?")
HINT = "say `comments=true` if it is a comment, or `comments=false` if it is not"


def marked_rows(source: Source, split: Callable[[str], list[str]], delimited: bool) -> dict[int, bool]:
    """For each line that starts with `#` or `%` and has as many cells as a row, whether it is one."""
    start = r"[#%][^ \n]" if delimited else r"[#%]\S"
    if not re.search(rf"(?m)^[^\S\n]*{start}", source.text):
        return {}
    marked = {number: split(line) for number, line in source.lines() if re.match(start, line)}
    if source.comments is not None:
        return dict.fromkeys(marked, not source.comments)
    first_line, first = next(((at, split(line)) for at, line in source.lines() if line[0] not in "#%"), (0, []))
    # R and pandas may leave out the name of the first column.
    widths = {len(first), len(first) - delimited * (len(first) > 2)} if first else range(2, len(source.text))
    doubtful = {
        number: cells
        for number, cells in polled(marked.items())
        if len(cells) in widths and (delimited or cells[1:]) and all(cells) and MARKED.fullmatch(cells[0])
    }
    if not doubtful:
        return {}
    rows = [split(line) for _, line in source.lines() if line[0] not in "#%"]
    if any(MARKED.fullmatch(row[1]) and row[1][1:] for row in polled([*rows, *doubtful.values()]) if row[1:]):
        return dict.fromkeys(doubtful, True)
    known = {cell for row in polled(rows) for cell in row[:2]}
    above_numbers = bool(first) and all(map(_is_number, first[:2]))
    verdicts, skipped = {}, []
    for number, cells in polled(doubtful.items()):
        bare, other = cells[0][1:], "".join(cells[1:2])
        is_struck_out = bare in known or _is_number(bare)
        if delimited and (not bare or (number > first_line > 0 and bare not in known)):
            verdicts[number] = True
        elif above_numbers and not any(map(_is_number, [bare, *cells[1:]])):
            verdicts[number] = delimited and number == first_line - 1  # as the names of the columns
        elif (delimited and number > first_line) or (not is_struck_out and (other in known or not rows)):
            raise source.error(number, f"{quote(cells[0])} may be a name, or the start of a comment", HINT)
        else:
            verdicts[number] = False
            skipped.append(number)
    if skipped:
        source.note(skipped[0], "lines like this one are taken for comments; `comments=false` makes them rows")
    return verdicts


def _is_number(cell: str) -> bool:
    return exact_number(cell.replace(",", ".")) is not None or cell.lower() in ("true", "false")
