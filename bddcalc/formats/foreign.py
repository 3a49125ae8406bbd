"""Formats that cannot be read, but that have to be told from those that can, so that none is taken for another."""

import re
from typing import NamedTuple

from bddcalc.formats.io.source import Source, extension_of

SAMPLE_LENGTH = 1 << 14
AS_EDGES = "save the graph as an edge list, as networkx's `write_edgelist` does"
AS_CSV = "save the table as CSV"
AS_BLIF = "Yosys or ABC can write it as BLIF"
UNPACK = "unpack it first; gzip, xz and bzip2 need no unpacking"


class Foreign(NamedTuple):
    """`sign` matches at the start of the text, after any comments. `extensions` are for those without a sure one."""

    name: str
    sign: str | None
    hint: str | None = None
    extensions: str = ""


BINARY = (
    (rb"PK\x03\x04(?s:.*?)(?:\[Content_Types\]|xl/|opendocument)", "a workbook or a document", AS_CSV),
    (rb"\xd0\xcf\x11\xe0", "a workbook or a document", AS_CSV),
    (rb"PK\x03\x04", "a zip archive", UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK),
    (rb"(?s:.{257})ustar *\0", "a tar archive", UNPACK),
    (rb"\x93NUMPY", "an array of NumPy", "save it with `savetxt`"),
    (rb"PAR1\x15|ARROW1\0", "a Parquet or Feather file", AS_CSV),
    (rb"\x89HDF|MATLAB \d\.\d MAT-file", "an HDF5 or MATLAB file", AS_CSV),
    (rb"SQLite format 3\0", "an SQLite database", AS_CSV),
    (rb"RD[XA]\d\n|X\n\0\0\0", "a data file of R", AS_CSV),
    (rb"\x80[\x02-\x05]", "a pickle of Python", None),
    (rb"%PDF-\d|\x89PNG|\xff\xd8\xff", "a picture or a PDF document", None),
)
_CLAUSE = r"(?:[ \t]+-?[1-9]\d*)*+[ \t]+0[ \t]*(?:\n\s*+|\Z)"
TEXT = (
    Foreign(
        "a Matrix Market file",
        r"%+ ?MatrixMarket",
        "without its line of sizes and the banner, it is an edge list",
        ".mtx",
    ),
    Foreign("a bipartite network of KONECT", r"% bip ", "its two sides share their numbers; give them distinct names"),
    Foreign("GraphML", r"(?:<[?!][^>]*>\s*)*<graphml", AS_EDGES),
    Foreign("GEXF", r"(?:<[?!][^>]*>\s*)*<gexf", AS_EDGES),
    Foreign("XML or HTML", r"<(?:\?xml|!DOCTYPE|!--|(?:html|table|svg)[ >])|<([\w:-]+)[^<>]*>(?s:.*?)</\1>"),
    Foreign("GML", r"(?:(?:Creator|Version)\s.*\s+)*graph\s*\[", AS_EDGES),
    Foreign("Graphviz's DOT", r"""(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"]*"))?\s*\{(?![}'])""", AS_EDGES),
    Foreign("a network of Pajek", r"\*(?:vertices\s+\d|network\b)", AS_EDGES),
    Foreign("graph6 or sparse6", r">>(?:graph|sparse|digraph)6<<", AS_EDGES, ".g6 .s6 .d6 .graph6 .sparse6"),
    Foreign("a graph of LEDA", r"LEDA\.GRAPH", AS_EDGES),
    Foreign("a graph of UCINET", r"dl[\s,]+n\s*=", AS_EDGES),
    Foreign("a graph in TGF, LGL, SIF, P2G or the format of METIS", None, AS_EDGES, ".tgf .lgl .sif .p2g .metis"),
    Foreign("a graph drawn as text", r"[╙╟]── ", AS_EDGES),
    Foreign("a problem of TSPLIB", r"NAME\s*:.*\s+(?:TYPE|COMMENT)\s*:", AS_EDGES),
    Foreign("a problem of SteinLib", r"33D32945 STP|SECTION\s+(?:Graph|Comment)\s", AS_EDGES),
    Foreign("a problem of DIMACS other than `p cnf` and `p edge`", r"p[ \t]+[a-z+]{2,6}(?:[ \t]+\d+){2,}[ \t]*\n"),
    Foreign("WCNF, for MaxSAT", rf"(?=(?:.*\n)*?h[ \t])(?:(?:h|\d+){_CLAUSE})++\Z", None, ".wcnf"),
    Foreign(
        "WCNF, for MaxSAT, or CNF without its header",
        rf"(?=[^-]*-)(?:(?:h|-?\d+){_CLAUSE})++\Z",
        "a CNF file starts with `p cnf VARIABLES CLAUSES`",
    ),
    Foreign("OPB, for pseudo-Boolean solvers", r"\* #variable=|(?:min:\s*)?[-+]?\d+ ~?x\d+\s.*;", None, ".opb .wbo"),
    Foreign("a linear program", r"(?:\\.*\s+)*(?:Minimize|Maximize)\s*\n.*:|NAME\b.*\s+ROWS\s", None, ".lp .mps"),
    Foreign("SMT-LIB", r"(?:;.*\s+)*\((?:set-logic|set-info|set-option|declare-)"),
    Foreign("a compiled formula in NNF or SDD", r"nnf \d+ \d+ \d+\s|(?:sdd|vtree) \d+\n[LFT] "),
    Foreign("Verilog", r"(?:(?:`.*|\(\*.*\*\))\s+)*module\s+\S+?\s*(?:#\s*)?[(;]", AS_BLIF),
    Foreign("VHDL", r"(?:--.*\s+)*(?:library\s+\w+;|entity\s+\w+\s+is\s)", AS_BLIF),
    Foreign("a circuit in BTOR2, SMV or EQN", r"(?:;.*\s+)*1 sort bitvec |(?-i:MODULE) main\s|INORDER\s*=", AS_BLIF),
    Foreign("ARFF", r"@relation\s", AS_CSV),
    Foreign("LaTeX", r"\\(?:documentclass|begin\{)"),
)
COMMENTS = re.compile(r"(?:\s*+(?:(?:[#%]|//|c(?=[ \t]*\n|[ \t])).*|/\*(?s:.*?)\*/))*+\s*+")


def refuse_binary(source: Source) -> None:
    head = source.data[:SAMPLE_LENGTH]
    for sign, name, hint in BINARY:
        if re.match(sign, head):
            raise source.error(None, f"this is {name}, which cannot be read", hint)


def refuse_text(source: Source) -> None:
    text = source.text
    if extension_of(source.name) == ".xml" and not text.strip():
        raise source.error(1, "the file is empty", "an Open-PSA model starts with `<opsa-mef>`")
    start = len(match[0]) if (match := COMMENTS.match(text)) else 0
    samples = {place: _whole_lines(text[place : place + SAMPLE_LENGTH]) for place in (0, start)}
    for name, sign, hint, _ in TEXT:
        for place, sample in samples.items():
            if sign and re.match(sign, sample, re.IGNORECASE):
                raise source.error(text.count("\n", 0, place) + 1, f"this is {name}, which cannot be read", hint)
    for name, _, hint, extensions in TEXT:
        if extension_of(source.name) in extensions.split():
            hints = [hint, "if it is something else, `format=` names that"]
            cause = f"by its extension this is {name}, which cannot be read"
            raise source.error(None, cause, "; ".join(filter(None, hints)))


def _whole_lines(sample: str) -> str:
    return sample if len(sample) < SAMPLE_LENGTH else sample[: sample.rfind("\n") + 1 or None]
