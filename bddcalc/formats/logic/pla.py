"""Espresso's two-level format, of types f, fd, fr, fdr, r and dr."""

import re
from collections.abc import Iterator

from bddcalc.formats.io.source import Source, quote, switch
from bddcalc.formats.labels import default_words, words_for
from bddcalc.formats.logic.netlist import Circuit
from bddcalc.formats.logic.record import Design, as_design, circuit_reader
from bddcalc.formats.logic.terms import short_cover
from bddcalc.formats.logic.two_level import Row, circuit_of
from bddcalc.kernel.rules import MOST_VARIABLES
from bddcalc.solvers.two_level.shared_cover import SharedCover
from bddcalc.values.errors import CalcError
from bddcalc.values.function import constant
from bddcalc.values.polling import polled
from bddcalc.values.textbook.partial import PartialFunction
from bddcalc.values.workspace import Workspace

TYPES = ("f", "fd", "fr", "fdr", "r", "dr")
COUNTS = {".i": "inputs", ".o": "outputs", ".p": "product terms"}
SYNONYMS = str.maketrans({"2": "-", "3": "~", "4": "1", "|": None})
# These advise the minimizer, and leave the functions as they are.
ADVICE = (".phase", ".pair", ".model", ".name")
MULTIPLE_VALUED = (".mv", ".label", ".symbolic", ".symbolic-output", ".kiss")
PHASE = re.compile(r"(?im)^[^\S\n]*(#?)\.phase[^\S\n]+([01][01 \t]*)(?:#.*)?$")
MOST_TERMS_WRITTEN = 10**7


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.counts: dict[str, int] = {}
        self.names: dict[str, list[str]] = {}
        self.lines: dict[str, int] = {}  # where each keyword stood
        self.type = "fd"
        self.rows: list[Row] = []
        self.partial = ""  # a row may run over several lines
        self.naming = ""  # and so may a list of names

    def run(self) -> None:
        lines = self.source.lines("#")
        for number, line in lines:
            words = line.removesuffix("\\").split()
            if line.startswith("."):
                self._finish(number)
                if words[0].lower() in (".e", ".end"):
                    break
                self._obey(number, words[0].lower(), words[1:])
            elif self.naming:
                self._add_names(number, self.naming, words)
            elif not self.lines and line[0].isalpha():
                self.lines["title"] = number  # some of Berkeley's own examples open with their name
                self.source.note(number, f"{quote(line)} is taken for a title")
            else:
                self._add_entries(number, "".join(words).translate(SYNONYMS))
        else:
            self._finish(self.source.last_line)
        if after := next(lines, None):
            self.source.note(after[0], "the table has ended with `.e`, so the rest of the file is ignored")
        if ".i" not in self.counts or ".o" not in self.counts:
            raise self.source.error(self.source.last_line, "the file ends without `.i` and `.o`")
        if self.counts.get(".p", len(self.rows)) != len(self.rows):
            cause = f"`.p` promises {self.counts['.p']:,} product terms, but the file has {len(self.rows):,}"
            raise self.source.error(
                self.lines[".p"], cause, "the file may be cut short; if not, correct or remove `.p`"
            )

    def _finish(self, line: int) -> None:
        if self.partial:
            raise self.source.error(line, f"a row stops after {len(self.partial)} of its {self._width(line)} entries")
        if self.naming == ".ilb":
            raise self._miscount(self.naming)
        if self.naming:
            names, wanted = self.names[".o"], self.counts[".o"]
            self.source.note(
                self.lines[self.naming], f"{quote(self.naming)} names only {len(names)} of {wanted} outputs"
            )
            names += default_words("z", wanted)[len(names) :]
            self.naming = ""

    def _obey(self, line: int, keyword: str, words: list[str]) -> None:
        if keyword in self.lines and keyword not in ADVICE:
            raise self.source.error(line, f"{quote(keyword)} was given already, on line {self.lines[keyword]}")
        self.lines[keyword] = line
        if keyword in COUNTS:
            most = None if keyword == ".p" else MOST_VARIABLES
            self.counts[keyword] = self.source.count(line, " ".join(words), COUNTS[keyword], most)
        elif keyword in (".ilb", ".ob", ".olb"):
            self._add_names(line, keyword, words)
        elif keyword == ".type":
            self.type = "".join(words).lower()
            if self.type not in TYPES:
                raise self.source.error(line, f"the type is one of {', '.join(TYPES)}, not {quote(self.type)}")
        elif keyword in MULTIPLE_VALUED:
            raise self.source.error(line, f"{quote(keyword)} is for multiple-valued functions, which are not Boolean")
        elif keyword in (".s", ".r"):
            raise self.source.error(line, f"{quote(keyword)} is for a state table in KISS2, which cannot be read")
        elif keyword not in ADVICE:
            raise self.source.error(line, f"{quote(keyword)} is not a keyword of a PLA file")

    def _add_names(self, line: int, keyword: str, words: list[str]) -> None:
        counter = keyword[:2]
        if counter not in self.counts:
            raise self.source.error(line, f"{quote(keyword)} comes before {quote(counter)}")
        names = self.names.setdefault(counter, [])
        names += words
        if len(names) > self.counts[counter]:
            raise self._miscount(keyword)
        self.naming = keyword if len(names) < self.counts[counter] else ""
        if self.naming and words and self._is_row(line, keyword, words):
            raise self._miscount(keyword)
        if not self.naming and counter == ".i" and len(set(names)) < len(names):
            raise self.source.error(line, f"two inputs are called {quote(_first_repeat(names))}")

    def _is_row(self, line: int, keyword: str, words: list[str]) -> bool:
        return line != self.lines[keyword] and not "".join(words).strip("01-~|")

    def _miscount(self, keyword: str) -> Exception:
        counter = keyword[:2]
        cause = f"{quote(keyword)} must give {self.counts[counter]} names, one for each of the {COUNTS[counter]}"
        return self.source.error(self.lines[keyword], cause)

    def _width(self, line: int) -> int:
        if ".i" not in self.counts or ".o" not in self.counts:
            raise self.source.error(line, "a row comes before `.i` and `.o`")
        return self.counts[".i"] + self.counts[".o"]

    def _add_entries(self, line: int, entries: str) -> None:
        width, row = self._width(line), self.partial + entries
        inputs, outputs = row[: self.counts[".i"]], row[self.counts[".i"] :]
        if stray := inputs.strip("01-") or outputs.strip("01-~"):
            raise self.source.error(line, f"{quote(stray[0])} cannot stand here: a row has 0, 1 and -, and outputs ~")
        if len(row) > width:
            whose = "this row and the short one before it have" if self.partial else "this row has"
            raise self.source.error(line, f"{whose} {len(row)} entries, but `.i` and `.o` call for {width}")
        self.partial = row if len(row) < width else ""
        if not self.partial:
            self.rows.append(Row(line, inputs, outputs))


def parse(source: Source, *, phase: object = None) -> Circuit:
    table = _Parser(source)
    table.run()
    inputs = table.names.get(".i") or default_words("x", table.counts[".i"])
    outputs = table.names.get(".o") or default_words("z", table.counts[".o"])
    inverted = _inverted_outputs(source, len(outputs), switch("phase", phase))
    return circuit_of(source, table.rows, table.type, inputs, outputs, inverted)


def _inverted_outputs(source: Source, count: int, obeyed: bool | None) -> set[int]:
    """A 0 in `.phase` asks espresso to cover an output's complement, and one in `#.phase` says that it has done so."""
    match = PHASE.search(source.text)
    if match is None or "0" not in match[2] or obeyed is False:
        return set()
    line, phases = source.text.count("\n", 0, match.start()) + 1, "".join(match[2].split())
    if len(phases) != count:
        cause = f"`.phase` has {len(phases)} entries for {count} outputs"
        raise source.error(line, cause, "`phase=false` takes the rows as they stand")
    if obeyed is None and not match[1]:
        source.note(line, "`.phase` only advises espresso; if the rows give complements already, say `phase=true`")
        return set()
    if obeyed is None:
        remark = "espresso wrote the complement of each output with a 0 in `#.phase`, which is undone"
        source.note(line, f"{remark}; `phase=false` takes the rows as they stand")
    return {output for output, entry in enumerate(phases) if entry == "0"}


def _first_repeat(names: list[str]) -> str:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            break
        seen.add(name)
    return name


read = circuit_reader(parse)


def _design(workspace: Workspace, value: object) -> Design:
    items = value if isinstance(value, list) else [value]
    if any(isinstance(item, PartialFunction) for item in items):
        ons = [item.on if isinstance(item, PartialFunction) else item for item in items]
        free = [~item.care if isinstance(item, PartialFunction) else constant(workspace, False) for item in items]
        return as_design(workspace, ons if items is value else ons[0], "PLA")._replace(dontcares=free)
    design = as_design(workspace, value, "PLA")
    if isinstance(value, SharedCover):
        return design._replace(variables=value.variables, words=words_for(workspace, value.variables))
    return design


def write(workspace: Workspace, value: object) -> Iterator[str]:
    """The terms given, or else an irredundant cover of each output. A row that outputs share is written once."""
    design = _design(workspace, value)
    given = value.outputs if isinstance(value, SharedCover) else [value] * len(design.outputs)
    if design.next:
        raise CalcError("a PLA has no latches", "save the circuit as BLIF, or save its `.outputs + .next`")
    column = {variable: index for index, variable in enumerate(design.variables)}
    rows: dict[str, bytearray] = {}
    for mark, functions in ((b"1", design.outputs), (b"-", design.dontcares)):
        for output, function in enumerate(functions):
            terms = short_cover(function, MOST_TERMS_WRITTEN - len(rows), given[output])
            if terms is None:
                raise CalcError(f"a PLA of this would have over {MOST_TERMS_WRITTEN:,} rows", "save it as BLIF")
            for term in polled(terms):
                entries = ["-"] * len(column)
                for variable, positive in term:
                    entries[column[variable]] = "01"[positive]
                rows.setdefault("".join(entries), bytearray(b"0" * len(design.outputs)))[output] = mark[0]
    yield f".i {len(column)}\n.o {len(design.outputs)}\n"
    yield f".ilb {' '.join(design.words)}\n.ob {' '.join(design.output_words)}\n.p {len(rows)}\n"
    yield from (f"{inputs} {outputs.decode()}\n" for inputs, outputs in rows.items())
    yield ".e\n"
