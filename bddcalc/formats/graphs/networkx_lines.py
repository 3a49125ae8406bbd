"""What networkx's writers add to lists of edges and of neighbours: any delimiter, and Python's dictionaries.

1 2 {'weight': 3, 'color': 'red'}      write_edgelist
1 2 3                                  write_adjlist: a vertex, and its neighbours

1 1                                    write_multiline_adjlist: a vertex and its degree,
2 {'weight': 3}                        and then a line for each neighbour
"""

import re
from collections.abc import Callable, Iterator

from bddcalc.formats.io.comments import marked_rows
from bddcalc.formats.io.sheets import Row, spaced_words
from bddcalc.formats.io.source import NUMBER, Source, quote
from bddcalc.values.polling import polled

Line = tuple[int, str]

DICTIONARY = re.compile(r"""\{(?:['"\d][^:]*+:.*)?\}$""")
TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|[^'",:()\[\]{}]+|.""")
WRAPPED_NUMBER = re.compile(rf"(?:(?:np|numpy)\.\w+|Decimal)\('?({NUMBER})'?\)|Fraction\((-?\d+), (\d+)\)")
FINAL_DELIMITERS = (r" ?(?:::|[,;|:]) ?$", r" [-=>]+ $", r"\s$", r"[^\w\s)\]'\"]{1,3}$")  # the likeliest first
STAMP = re.compile(r"(?m)^(\S{1,3}) GMT \w{3} \w{3} [ \d]\d [\d:]{8} \d{4}[^\S\n]*\n\1.*")
DELIMITERS = ("\t", ",", ";", "|", "::", ":", " ")
MOST_NAMED = 8


def split(text: str, delimiter: str) -> list[str]:
    """A tuple such as `(0, 1)`, which is what a vertex of a grid is, stays whole."""
    if delimiter == " ":
        return spaced_words(text)
    pieces = re.split(re.escape(delimiter) + r"(?![^()]*+\))", text) if "(" in text else text.split(delimiter)
    return [piece.strip() for piece in pieces]


def _delimiter_after(text: str) -> str:
    match = next(filter(None, (re.search(each, text[-8:]) for each in FINAL_DELIMITERS)), None)
    return (match[0].strip(" ") or " ") if match else " "


def _cut(line: str) -> tuple[str, str | None]:
    match = DICTIONARY.search(line) if line.endswith("}") else None
    return (line[: match.start()], match[0]) if match else (line, None)


class Attributes:
    """Takes the weight from each edge's dictionary, and says what else was there."""

    def __init__(self, source: Source, weight: object) -> None:
        self.source = source
        self.wanted = "weight" if weight is None else weight
        self.is_required = weight is not None and weight is not False
        self.keys: dict[str, None] = {}

    def weight_in(self, dictionary: str | None) -> list[str]:
        """The weight as a cell, if there is one."""
        entries = dict(self._entries(dictionary)) if dictionary and dictionary != "{}" else {}
        self.keys |= dict.fromkeys(entries)
        text = next((text for key, text in entries.items() if key == self.wanted), None)
        if text and (match := WRAPPED_NUMBER.fullmatch(text)):
            return [match[1] or f"{match[2]}/{match[3]}"]
        return [text] if text else []

    @staticmethod
    def _entries(dictionary: str) -> Iterator[tuple[str, str]]:
        depth, key, text = 0, "", ""
        for token in [*TOKEN.findall(dictionary[1:-1]), ","]:
            depth += (token in "([{") - (token in ")]}")
            if depth or token not in ",:":
                text += token
            elif token == ":":
                key, text = text.strip().strip("'\""), ""
            else:
                yield key, text.strip()
                text = ""

    def finish(self) -> None:
        others = ", ".join([quote(key) for key in self.keys if key != self.wanted][:MOST_NAMED])
        if self.is_required and self.wanted not in self.keys:
            cause = f"no edge has the attribute {quote(str(self.wanted))}"
            raise self.source.error(None, cause, f"there are {others}" if others else None)
        if others and self.wanted == "weight":
            advice = "" if "weight" in self.keys else '; `weight="name"` takes one for the weights'
            self.source.note(None, f"these attributes are ignored: {others}{advice}")


def has_dictionaries(source: Source) -> bool:
    """Whether the edges end in them. If the first has none, a line with a delimiter is part of a table."""
    if not re.search(r"(?m)\}[^\S\n]*$", source.text):
        return False
    lines = [_cut(line) for _, line in source.lines() if not re.match(r"[#%](?!\w.*\}$)|//", line)]
    if lines and lines[0][1]:
        return True
    return any(dictionary for _, dictionary in lines) and not re.search("[\t,;|]", lines[0][0])


def edge_rows(source: Source, weight: object) -> list[Row]:
    """The ends of each edge, and its weight if it has one."""
    delimiter = next(_delimiter_after(text) for text, found in (_cut(line) for _, line in source.lines()) if found)

    def ends(line: str) -> list[str]:
        text, dictionary = _cut(line)
        words = split(text.rstrip(" ").removesuffix(delimiter) if dictionary else text, delimiter)
        return text.split() if len(words) == 1 and delimiter == "\t" and len(text.split()) == 2 else words

    attributes, rows = Attributes(source, weight), []
    is_row = _marked_edges(source, ends)
    for number, line in source.lines():
        if not is_row.get(number, not line.startswith(("#", "%", "//"))):
            continue
        dictionary = _cut(line)[1]
        words = list(filter(None, ends(line)))
        if not words or (dictionary and len(words) != 2):
            hint = 'write names that have spaces with another delimiter, such as "\\t"'
            hint = 'a multi-line list takes `format="adjacency"`' if len(words) == 1 else hint
            raise source.error(number, f"expected two vertices before the attributes, but found {len(words)}", hint)
        rows.append(Row(number, words + attributes.weight_in(dictionary)))
    attributes.finish()
    return rows


def _marked_edges(source: Source, ends: Callable[[str], list[str]]) -> dict[int, bool]:
    """`#a b {}` is an edge, unless it may have been struck out by hand: `a` is a number, or occurs without its mark."""
    marked = {number: ends(line)[0][1:] for number, line in source.lines() if re.match(r"[#%]\w.*\}$", line)}
    known = {end for _, line in source.lines() for end in ends(line)} if marked else set()
    if source.comments is None and not any(bare.isdigit() or bare in known for bare in marked.values()):
        return dict.fromkeys(marked, True)
    return marked_rows(source, ends, delimited=False)


def stamped_lines(source: Source) -> list[Line] | None:
    """The lines below the three comments that start an adjacency list, of which the second tells the time."""
    match = STAMP.search(source.text, 0, 1 << 14)
    if match is None or not source.text.startswith(match[1]):
        return None
    last = source.text.count("\n", 0, match.end()) + 1
    starts = (match[1] + " ", match[1]) if source.comments else (match[1] + " ",)
    return [(number, line) for number, line in source.lines() if number > last and not f"{line} ".startswith(starts)]


def neighbor_rows(lines: list[Line]) -> list[Row] | None:
    """Split at the delimiter that gives each vertex a line of its own, or None if none does."""
    text = "\n".join(line for _, line in lines)
    unusual = re.search(r""" ?[^\w\s#%().'"+]+ ?""", text)
    present = [each for each in (*DELIMITERS, *([unusual[0]] if unusual else [])) if each in text]
    for delimiter in present:
        rows = [Row(number, split(line, delimiter)) for number, line in polled(lines)]
        vertices = {row.cells[0] for row in rows}
        is_closed = len(vertices) == len(rows) and all(vertices.issuperset(row.cells) for row in polled(rows))
        if is_closed and any(row.cells[1:] for row in rows):
            return rows
    is_bare = all(len(split(line, each)) == 1 for each in DELIMITERS if each in present for _, line in lines)
    return [Row(number, [line]) for number, line in lines] if is_bare else None


def is_multiline(lines: list[Line]) -> bool:
    return any(_cut(line)[1] for _, line in polled(lines))


def vertex_and_degree(line: str) -> tuple[str, str]:
    text = line.rstrip("0123456789")
    return text.rstrip(" ").removesuffix(_delimiter_after(text)).strip(), line[len(text) :]


def multiline_rows(source: Source, lines: list[Line], weight: object) -> list[Row]:
    """A row for each vertex alone, and one for each edge."""
    attributes, rows = Attributes(source, weight), []
    remaining = iter(polled(lines))
    for number, line in remaining:
        vertex, degree = vertex_and_degree(line)
        if not vertex or not degree:
            raise source.error(number, f"expected a vertex and the number of its neighbours, but found {quote(line)}")
        rows.append(Row(number, [vertex]))
        for _ in range(source.count(number, degree, "neighbours")):
            later, entry = next(remaining, (0, ""))
            text, dictionary = _cut(entry)
            if not dictionary:
                raise source.error(number, f"vertex {quote(vertex)} has fewer than the {degree} neighbours it promises")
            neighbor = text.rstrip(" ").removesuffix(_delimiter_after(text)).strip()
            rows.append(Row(later, [vertex, neighbor, *attributes.weight_in(dictionary)]))
    attributes.finish()
    return rows
