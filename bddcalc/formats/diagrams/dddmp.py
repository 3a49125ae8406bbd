"""DDDMP 1.0 to 3.0, as CUDD and OxiDD write it: a header, and then the nodes from the bottom up."""

import re
from array import array
from collections.abc import Iterator, Sequence
from typing import Any

from bddcalc.formats.diagrams.dddmp_nodes import NodeReader
from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.labels import label_for, labels_for, numbered, word_for, words_for
from bddcalc.formats.writable import functions_in
from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.kernel.store import Store
from bddcalc.planning.drafts import keeps_file_order, transplant
from bddcalc.values.family import Family
from bddcalc.values.function import Function
from bddcalc.values.names import Label
from bddcalc.values.polling import polled
from bddcalc.values.value import Record
from bddcalc.values.workspace import Workspace

NODES = re.compile(rb"^[ \t]*\.nodes[ \t]*(?=\r?\n|\Z)", re.IGNORECASE | re.MULTILINE)
BINARY_MODE = re.compile(rb"^\.mode[ \t]+B\b", re.IGNORECASE | re.MULTILINE)
KEYWORDS = (
    *(".ver", ".add", ".mode", ".varinfo", ".dd", ".nnodes", ".nvars", ".nsuppvars", ".varnames", ".suppvarnames"),
    *(".orderedvarnames", ".ids", ".permids", ".auxids", ".nroots", ".rootids", ".rootnames"),
)
VERSIONS = ("DDDMP-1.0", "DDDMP-2.0", "DDDMP-3.0")
NO_VARINFO = 4
HEAD = 4096


class _Header:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.entries: dict[str, tuple[int, list[str]]] = {}
        words: list[str] | None = None
        for number, line in source.lines():
            keyword, *rest = line.split()
            if keyword.lower() in KEYWORDS:
                if keyword.lower() in self.entries:
                    raise source.error(number, f"{quote(keyword)} is given twice")
                words = rest
                self.entries[keyword.lower()] = number, words
            elif words is not None and line[0] not in ".#":
                words += line.split()  # a long list may go on
            elif line[0] != "#":
                raise source.error(number, f"{quote(keyword)} is not a keyword of a DDDMP header")
        if " ".join(self.words(".ver")).upper() not in VERSIONS:
            raise self.error(".ver", f"the version is not one of {', '.join(VERSIONS)}")
        if ".add" in self.entries:
            raise self.error(".add", "this is an ADD, whose values are numbers; only Boolean functions can be loaded")
        if " ".join(self.words(".mode")).upper() not in ("A", "B"):
            raise self.error(".mode", "the mode is A or B")

    def error(self, keyword: str, cause: str) -> Exception:
        return self.source.error(self.entries[keyword][0], cause)

    def words(self, keyword: str, count: int | None = None) -> list[str]:
        if keyword not in self.entries:
            raise self.source.error(self.source.last_line, f"the header ends without `{keyword}`")
        words = self.entries[keyword][1]
        if count is not None and len(words) != count:
            raise self.error(keyword, f"`{keyword}` should list {count:,}, but lists {len(words):,}")
        return words

    def count(self, keyword: str, things: str, most: int) -> int:
        word = " ".join(self.words(keyword))
        return self.source.count(self.entries[keyword][0], word, things, most)

    def numbers(self, keyword: str, count: int) -> list[int]:
        words = self.words(keyword, count)
        return [self.source.integer(self.entries[keyword][0], word, "a number") for word in polled(words)]

    def variables(self, workspace: Workspace) -> tuple[list[Label], list[int]]:
        """The labels of the support, and the order in which they stand."""
        total = self.count(".nvars", "variables", rules.MOST_VARIABLES)
        count = self.count(".nsuppvars", "support variables", total)
        ids, levels = self.numbers(".ids", count), self.numbers(".permids", count)
        for keyword, numbers in ((".ids", ids), (".permids", levels)):
            if len(set(numbers)) < count or not all(0 <= number < total for number in numbers):
                raise self.error(keyword, f"`{keyword}` should list distinct numbers below {total:,}")
        names = self._names(total, ids, levels)
        labels = numbered("x", ids) if names is None else labels_for(workspace, names)
        return labels, sorted(range(count), key=levels.__getitem__)

    def _names(self, total: int, ids: list[int], levels: list[int]) -> list[str] | None:
        """`.varnames` comes last, because it means the support in 1.0, and some tools list it by level in 3.0."""
        found = {}
        if ".suppvarnames" in self.entries:
            found[".suppvarnames"] = self.words(".suppvarnames", len(ids))
        if ".orderedvarnames" in self.entries:
            found[".orderedvarnames"] = list(map(self.words(".orderedvarnames", total).__getitem__, levels))
        if not found and ".varnames" in self.entries:
            by_id = len(self.words(".varnames")) != len(ids) or self.words(".ver")[0].upper() == VERSIONS[-1]
            names = self.words(".varnames", total if by_id else len(ids))
            found[".varnames"] = list(map(names.__getitem__, ids)) if by_id else names
        first = next(iter(found.values()), None)
        for keyword, names in found.items():
            if names != first:
                raise self.error(keyword, "these names are at odds with `.suppvarnames` and `.permids`")
            if len(set(names)) < len(names):
                raise self.error(keyword, "two variables have the same name")
        return first


def read(workspace: Workspace, source: Source, *, order: object = "auto") -> list[Function] | list[Family]:
    keeps_file_order(order)  # a diagram's own order is the best guess there is
    binary = BINARY_MODE.search(source.data, 0, HEAD) is not None
    data = source.data if binary else source.utf8()
    start = NODES.search(data)
    header = _Header(source.part(data[: start.start()] if start else data, decoded=not binary))
    if start is None:
        raise source.error(header.source.last_line, "the file ends before `.nodes`")
    labels, levels = header.variables(workspace)
    rule, dag = _read_nodes(header, data, start.end(), len(labels), binary)
    variables, diagrams = transplant(workspace, labels, levels, Store.reduce_dag(rule, *dag))
    scope = Scope(variables)
    if rule == rules.ZDD:
        return [Family(workspace, diagram, scope) for diagram in diagrams]
    return [Function(workspace, diagram, scope) for diagram in diagrams]


def _read_nodes(header: _Header, data: bytes, start: int, level_count: int, binary: bool) -> tuple[int, Any]:
    count = header.count(".nnodes", "nodes", rules.MOST_NODES - 1)
    if count > len(data) - start:
        raise header.error(".nnodes", f"the file is too short for the {count:,} nodes that its header claims")
    roots = header.numbers(".rootids", header.count(".nroots", "roots", rules.MOST_NODES))
    if not all(0 < abs(root) <= count for root in roots):
        raise header.error(".rootids", f"a root is not one of the {count:,} nodes")
    line = data.count(b"\n", 0, start) + 1
    reader = NodeReader(data, data.find(b"\n", start) + 1 if binary else start, line, count, level_count)
    try:
        if binary:
            reader.read_binary()
        else:
            reader.read_text(4 if header.count(".varinfo", "a `.varinfo` mode", NO_VARINFO) == NO_VARINFO else 5)
        rest = data[reader.position :]
        if rest.lower().split(None, 1)[:1] != [b".end"]:
            raise ValueError(f"`.end` should follow the header's {count:,} nodes")
        if rest.strip().lower() != b".end":
            raise ValueError("there is more after `.end`")
        return reader.rule, reader.dag(roots)
    except ValueError as error:
        raise header.source.error(reader.line, str(error)) from None


def write(workspace: Workspace, value: object) -> Iterator[str | bytes]:
    """The support is the whole scope, so that a count is the same after loading."""
    names, functions = functions_in(workspace, value, "DDDMP")
    variables = list(union_of(function.scope for function in functions))
    levels = [workspace.store.level_of[variable] for variable in variables]
    words = words_for(workspace, variables)
    by_level = sorted(range(len(variables)), key=levels.__getitem__)
    id_at, rank_at = (array("I", [0]) * len(workspace.labels) for _ in range(2))
    for rank, index in enumerate(polled(by_level)):
        id_at[levels[index]], rank_at[levels[index]] = index, rank
    dag = Store.signed_dag(function.diagram for function in functions)
    header: dict[str, Sequence[object]] = {
        ".ver": [VERSIONS[1]],
        ".mode": ["A"],
        ".varinfo": [0],
        ".nnodes": [dag.count],
        ".nvars": [len(variables)],
        ".nsuppvars": [len(variables)],
        ".suppvarnames": words,
        ".orderedvarnames": [words[index] for index in by_level],
        ".ids": range(len(variables)),
        ".permids": [rank_at[level] for level in levels],
        ".nroots": [len(functions)],
        ".rootids": dag.roots,
    }
    if isinstance(value, Record):
        header[".rootnames"] = [word_for(label_for(name)) for name in names]
    yield from (" ".join([keyword, *map(str, entries)]) + "\n" for keyword, entries in header.items())
    yield ".nodes\n1 T 1 0 0\n"
    yield from dag.lines(id_at, rank_at)
    yield ".end\n"
