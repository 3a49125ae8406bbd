"""Which formats there are, how a file's format is told, and the way in and out for all of them."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from importlib import import_module
from itertools import chain
from typing import Any, BinaryIO, NamedTuple

from bddcalc.formats import foreign
from bddcalc.formats.io.atomic import write_atomically
from bddcalc.formats.io.source import Source, extension_of
from bddcalc.formats.io.text import read_bytes
from bddcalc.kernel.runtime.events import untraced
from bddcalc.values.errors import CalcError, FileError
from bddcalc.values.names import did_you_mean
from bddcalc.values.polling import polled
from bddcalc.values.value import kind_of
from bddcalc.values.workspace import Workspace


class Format(NamedTuple):
    """`reader` and `writer` are functions of `module`, unless they name another.

    `sign` matches a line that no other format has. `mark` is a comment that shows the format, where the name does not.
    """

    module: str
    extensions: str = ""
    sign: str | None = None
    reader: str | None = "read"
    writer: str | None = None
    mark: str = ""

    def function(self, name: str) -> Callable[..., Any]:
        module, _, function = name.rpartition(".")
        return getattr(import_module(f"bddcalc.formats.{module or self.module}"), function)


FORMATS = {
    "bddcalc": Format("native.file", ".bddcalc", writer="write"),
    "cnf": Format("logic.cnf", ".cnf .dimacs", r"p\s+(?:cnf\s|[pw]{1,2}cnf\s+\d+\s)", writer="write"),
    "bench": Format("logic.bench", ".bench", r"input\s*\([^=]+\)\s*$"),
    "blif": Format("logic.blif", ".blif", r"\.(?:inputs|names|subckt)\s", writer="write"),
    "pla": Format("logic.pla", ".pla", r"\.[io]\s+\d", writer="write"),
    "aiger": Format("logic.aiger", ".aag .aig", r"aag(?:\s+\d+){5}"),
    "open-psa": Format("trees.open_psa", ".opsa"),
    "dddmp": Format("diagrams.dddmp", ".dddmp .add", r"\.ver\s+dddmp", writer="write"),
    "nodes": Format("knuth.node_lists", "", r"(?:f\d+=)?[0-9a-f]+:\s*\(~\d+\?"),
    "bdd": Format("knuth.node_lists", ".bdd", reader="read_bdd", writer="write_bdd"),
    "zdd": Format("knuth.node_lists", ".zdd", reader="read_zdd", writer="write_zdd"),
    "dlx": Format("puzzles.dlx", ".dlx .xc .xcc .ccxc .mcc", writer="write", mark="| exact cover problem\n"),
    "latin": Format("puzzles.latin", ".latin", writer="write"),
    "pls": Format("puzzles.latin", ".pls", r"order\s+\d+\s*$", writer="write_pls"),
    "col": Format("graphs.col", ".col .clq", r"p\s+(?:edges?|col)\s+\d+\s+\d"),
    "edges": Format("graphs.edges", ".edges .edgelist .el", writer="write"),
    "adjacency": Format("graphs.adjacency", ".adj .adjlist"),
    "matrix": Format("graphs.matrix"),
    "words": Format("puzzles.words", ".words"),
    "csv": Format("tables.spreadsheet", ".csv", writer="tables.rows.write"),
    "tsv": Format("tables.spreadsheet", ".tsv", writer="tables.rows.write_tabs"),
    "solutions": Format("tables.spreadsheet", reader="read_solutions", writer="tables.rows.write"),
    "table": Format("tables.spreadsheet", reader="read_table", writer="tables.rows.write"),
    "truth": Format("tables.truth"),
    "json": Format("tables.json_data", ".json", writer="write"),
    "latex": Format("tables.documents", ".tex", reader=None, writer="write_latex"),
    "markdown": Format("tables.documents", ".md", reader=None, writer="write_markdown"),
    "html": Format("tables.documents", ".html .htm", reader=None, writer="write_html"),
}
ALIASES = {"aag": "aiger", "aig": "aiger", "iscas": "bench", "native": "bddcalc", "workspace": "bddcalc"}
ALIASES |= {"bdd14": "bdd", "bdd15": "zdd", "knuth": "nodes", "dimacs": "cnf", "xcc": "dlx", "edgelist": "edges"}
ALIASES |= dict.fromkeys(["opsa-mef", "mef", "xml"], "open-psa")
OPEN_PSA = r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*+(?:\[.*?]\s*)?>)*+<(?:\w+:)?opsa-mef[\s>/]"
NATIVE_MAGIC = b"\x89BDC"
COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
PLAIN_TEXT = {"graph": "edges", "cover problem": "dlx", "partial latin square": "latin"}
# Many tools use these formats' extensions, so under them any other kind of value is saved in bddcalc's own format.
ONLY_FOR_KINDS: dict[str, tuple[str, ...]] = {"bdd": ("function", "truth value"), "zdd": ("family", "function")}
ONLY_FOR_KINDS |= dict.fromkeys(["latex", "markdown", "html"], ("table",))
SAMPLE_LENGTH = 1 << 14
# Where these are the extension, content that looks like another format is taken to be data.
FREE_FORM = ("csv", "tsv", "json", "dlx", "edges", "adjacency", "words")


def recognize(text: str) -> str | None:
    """The format of which the text has a sure sign on one of its first lines, comments aside."""
    lines = re.finditer(r"(?m)^[^\S\n]*+(?![#%]|[cC](?:\s|$))(\S.*)", text)
    head = [match[1] for match, _ in zip(lines, range(4), strict=False)]
    signs = ((name, each.sign) for name, each in FORMATS.items() if each.sign)
    return next((name for name, sign in signs if any(re.match(sign, line, re.IGNORECASE) for line in head)), None)


def _by_extension(path: str) -> str | None:
    extension = extension_of(path)
    return next((name for name, each in FORMATS.items() if extension in each.extensions.split()), None)


def _by_content(source: Source) -> str:
    named = _by_extension(source.name)
    if source.data.startswith(NATIVE_MAGIC) or named == "bddcalc":
        return "bddcalc"
    if source.data.startswith((b"aig ", b".ver DDDMP")):
        return "aiger" if source.data.startswith(b"aig") else "dddmp"
    foreign.refuse_binary(source)
    if " GMT " in source.text[:SAMPLE_LENGTH] and FORMATS["adjacency"].function("recognizes")(source):
        return "adjacency"
    if re.match(OPEN_PSA, source.text):
        return "open-psa"
    found = None if named in FREE_FORM else recognize(source.text)
    if found == "nodes" and named in ("bdd", "zdd"):
        return named
    if not found and named not in ("json", "dlx", "words", "latin", "pls", "edges", "adjacency"):
        foreign.refuse_text(source)
    return found or (named if named and FORMATS[named].reader else _by_shape(source))


def _by_shape(source: Source) -> str:
    """Without a sign or a known extension, a file is a list of words if it looks like one, and otherwise cells."""
    if source.text.lstrip().startswith(("{", "[")):
        return "json"
    for name in ("dlx", "latin"):
        if FORMATS[name].function("recognizes")(source.text[:SAMPLE_LENGTH]):
            return name
    return "words" if re.fullmatch(r"\s*+(?:[^\W\d][\w'’.-]*+[^\S\n]*+(?:\n\s*+|\Z))++", source.text) else "csv"


def _named(name: str) -> str:
    key = name.lower().removeprefix(".")
    key = ALIASES.get(key) or (key if key in FORMATS else _by_extension(f"file.{key}")) or ""
    if not key:
        hint = did_you_mean(name, list(FORMATS)) or f"the formats are {', '.join(FORMATS)}"
        raise CalcError(f'there is no format "{name}"', hint)
    return key


def open_source(workspace: Workspace, path: str, encoding: str | None = None) -> Source:
    return Source(path, read_bytes(path), encoding, workspace.note)


def load(
    workspace: Workspace, source: Source, format_name: str | None, options: Mapping[str, Any], *more: Source
) -> Any:
    name = _by_content(source) if format_name is None else _named(format_name)
    if more and name != "open-psa":
        raise source.error(None, "only an Open-PSA model is loaded from several files at once")
    if name in ("csv", "tsv") and "outputs" in options:
        name = "truth"
    if name == "cnf" and format_name == "dimacs":
        name = "col" if recognize(source.text) == "col" else name
    if (reader_name := FORMATS[name].reader) is None:
        raise source.error(None, f"the {name} format can be written but not read")
    reader = FORMATS[name].function(reader_name)
    known = reader.__kwdefaults__ or {}
    for option in options:
        if option not in known and (option, options[option]) != ("order", "auto"):
            takes = ", ".join(f"`{each}=`" for each in ["format", "encoding", *known])
            raise CalcError(f"`{option}=` does not apply to the {name} format", f"it takes {takes}")
    try:
        with workspace.transaction(), untraced():
            return reader(workspace, source, *more, **{key: value for key, value in options.items() if key in known})
    except FileError as error:
        if format_name is None and name == "csv" != _by_extension(source.name) and error.hint is None:
            error.hint = f"it was read as an edge list or a table; `format=` takes {', '.join(FORMATS)}"
        raise


def save(workspace: Workspace, value: object, path: str, format_name: str | None) -> None:
    """An extension that means nothing else gives bddcalc's own format, which holds any value."""
    name = format_for_saving(path, value, format_name)
    writer = FORMATS[name].writer
    if writer is None:
        writable = ", ".join(key for key, each in FORMATS.items() if each.writer)
        raise CalcError(f"the {name} format can be read but not written", f"the formats for saving are {writable}")
    mark = "" if name == _by_extension(path) else FORMATS[name].mark
    write_chunks(path, chain([mark], FORMATS[name].function(writer)(workspace, value)))
    if name == "bddcalc" != _by_extension(path) and format_name is None and os.path.splitext(path)[1]:
        workspace.note(f"{path} is in bddcalc's own binary format, which only `load` reads; `format=` names another")


def format_for_saving(path: str, value: object, format_name: str | None) -> str:
    if format_name is not None:
        return _named(format_name)
    name, kind = _by_extension(path), kind_of(value)
    if name and kind in ONLY_FOR_KINDS.get(name, (kind,)):
        return name
    extension = os.path.splitext(path.lower())[1]
    if extension in (".svg", ".png", ".pdf", ".dot", ".html"):
        raise CalcError(f"`save` does not make pictures such as {extension} files", "use `draw(f, to=path)`")
    return PLAIN_TEXT.get(kind, "bddcalc") if extension in (".txt", ".dat") else "bddcalc"


def write_chunks(path: str, chunks: Iterable[str | bytes]) -> None:
    """Text goes out as UTF-8, compressed if the name ends in .gz, .xz or .bz2."""
    with write_atomically(path) as file, _compressing(file, path) as stream:
        for chunk in polled(chunks, 64):
            stream.write(chunk.encode(errors="backslashreplace") if isinstance(chunk, str) else chunk)


def _compressing(file: BinaryIO, path: str) -> Any:
    module = COMPRESSORS.get(os.path.splitext(path.lower())[1])
    if module == "gzip":
        return import_module(module).GzipFile("", "wb", 6, file, mtime=0)
    return import_module(module).open(file, "wb") if module else nullcontext(file)
