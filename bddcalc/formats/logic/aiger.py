"""And-inverter graphs in ASCII and binary AIGER, with the bad states, constraints and liveness of version 1.9."""

import re

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.io.text import decode
from bddcalc.formats.labels import default_words, distinct
from bddcalc.formats.logic.netlist import Circuit, Logic, Netlist, Place, constant, inverted, same
from bddcalc.formats.logic.record import circuit_reader
from bddcalc.kernel.rules import MOST_NODES, MOST_VARIABLES
from bddcalc.planning.circuits.chain import FALSE, Chain
from bddcalc.values.polling import polled

# The numbers of the header, by the letter that marks their symbols.
SECTIONS = {
    "m": "variables",
    "i": "inputs",
    "l": "latches",
    "o": "outputs",
    "a": "AND gates",
    "b": "bad states",
    "c": "constraints",
    "j": "justice properties",
    "f": "fairness constraints",
}
STEMS = {"i": "pi", "l": "lo", "o": "po"}
SYMBOL = re.compile(r"([ilobcjf])([0-9]{1,18})\s+(.+)", re.IGNORECASE)
LONGEST_DELTA_BITS = 35


def _conjunction(left: int, right: int) -> Logic:
    return lambda chain, signals: Chain.all_of(chain, (signals[0] ^ left, signals[1] ^ right))


CONJUNCTIONS = [[_conjunction(left, right) for right in (0, 1)] for left in (0, 1)]


def parse(source: Source) -> Circuit:
    return _Parser(source).run()


class _Parser:
    """A net is named by its literal."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.binary = source.data[:3].lower() == b"aig"
        self.data = source.data if self.binary else source.text.encode()
        self.position = self.line = 0
        self.netlist = Netlist()
        self.counts = dict.fromkeys(SECTIONS, 0)

    @property
    def place(self) -> Place:
        return Place(self.source, self.line)

    def run(self) -> Circuit:
        self._header()
        self.netlist.add_gate(self.place, "0", (), constant(FALSE))
        for index in polled(range(self.counts["i"])):
            literal = 2 * index + 2 if self.binary else self._literals("an input", 1)[0]
            self.netlist.add_input(self.place, self._defined(literal))
        for index in polled(range(self.counts["l"])):
            self._latch(2 * (self.counts["i"] + index + 1))
        for letter, field in (("o", "outputs"), ("b", "bad"), ("c", "constraints")):
            self._taps(self.counts[letter], field)
        sizes = [self._numbers("the size of a justice property", 1, 1)[0] for _ in polled(range(self.counts["j"]))]
        self._taps(sum(sizes), "justice")
        self._taps(self.counts["f"], "fairness")
        self._gates()
        names = self._symbols()
        leaves = distinct(names["i"] + names["l"])
        inputs, states = leaves[: self.counts["i"]], leaves[self.counts["i"] :]
        return self.netlist.circuit()._replace(inputs=inputs, states=states, output_names=names["o"])

    def _next_line(self) -> str | None:
        """The next line that is not blank."""
        while self.position < len(self.data):
            end = self.data.find(b"\n", self.position)
            end = len(self.data) if end < 0 else end
            raw, self.position, self.line = self.data[self.position : end], end + 1, self.line + 1
            if line := (raw.decode() if raw.isascii() else self._decoded(raw)).strip():
                return line
        return None

    def _decoded(self, raw: bytes) -> str:
        return decode(raw.replace(b"\0", b"?"), self.source.name, self.source.encoding if self.binary else None)

    def _header(self) -> None:
        words = (self._next_line() or "").split()
        self.line = max(self.line, 1)
        if not 6 <= len(words) <= 10 or words[0].lower() != ("aig" if self.binary else "aag"):
            raise self.place.error("expected a header `aag M I L O A`, or `aig M I L O A` at the very start")
        for (letter, things), word in zip(SECTIONS.items(), words[1:], strict=False):
            self.counts[letter] = self.source.count(
                self.line, word, things, MOST_VARIABLES if letter in "il" else MOST_NODES
            )
        defined = self.counts["i"] + self.counts["l"] + self.counts["a"]
        if defined > self.counts["m"] or (self.binary and defined != self.counts["m"]):
            raise self.place.error(f"the header has {self.counts['m']} variables, but I + L + A is {defined}")
        if self.binary and self.data[: self.position].endswith(b"\r\n"):
            raise self.place.error("the line ends of this binary file were converted, which damages it")

    def _numbers(self, what: str, least: int, most: int) -> list[int]:
        line = self._next_line()
        if line is None:
            raise self.place.error(f"the file ends where its header promises {what}")
        words = line.split()
        if not least <= len(words) <= most or "-" in line:
            raise self.place.error(f"the header promises {what} here, but found {quote(line)}")
        return [self.source.integer(self.line, word, what) for word in words]

    def _literals(self, what: str, least: int, optional: int = 0) -> list[int]:
        literals = self._numbers(what, least, least + optional)
        if max(literals) >> 1 > self.counts["m"]:
            raise self.place.error(f"literal {max(literals)} is beyond the header's {self.counts['m']} variables")
        return literals

    def _defined(self, literal: int) -> str:
        if literal & 1 or literal == 0:
            raise self.place.error(f"literal {literal} cannot be defined: it is negated or constant")
        return str(literal)

    def _used(self, literal: int) -> str:
        if literal & 1 and not self.netlist.is_driven(str(literal)):
            self.netlist.add_gate(self.place, str(literal), [str(literal - 1)], inverted(same))
        return str(literal)

    def _latch(self, implied: int) -> None:
        literals = [implied, *self._literals("a latch", 1, 1)] if self.binary else self._literals("a latch", 2, 1)
        literal, next_literal, reset = [*literals, 0][:3]
        if reset not in (0, 1, literal):
            raise self.place.error(f"a latch starts at 0, 1 or its own literal, not at {reset}")
        initial = None if reset == literal else bool(reset)
        self.netlist.add_latch(self.place, self._defined(literal), self._used(next_literal), initial)

    def _taps(self, count: int, field: str) -> None:
        for _ in polled(range(count)):
            literal = self._literals(f"a literal of its {field}", 1)[0]
            self.netlist.tap(self.place, self._used(literal), field)

    def _gates(self) -> None:
        first = self.counts["i"] + self.counts["l"] + 1
        self.line += self.binary and self.counts["a"] > 0
        for variable in polled(range(first, first + self.counts["a"])):
            if self.binary:
                literal, left = 2 * variable, 2 * variable - self._delta()
                right = left - self._delta()
                if not 0 <= right <= left < literal:
                    raise self.place.error(f"the binary data for literal {literal} is damaged")
            else:
                literal, left, right = self._literals("an AND gate", 3)
            nets = str(left & ~1), str(right & ~1)
            self.netlist.add_gate(self.place, self._defined(literal), nets, CONJUNCTIONS[left & 1][right & 1])
        self.line -= self.binary and self.counts["a"] > 0

    def _delta(self) -> int:
        value = 0
        for shift in range(0, LONGEST_DELTA_BITS, 7):
            if self.position >= len(self.data):
                raise self.place.error(f"the file ends before the header's {self.counts['a']} AND gates do")
            byte = self.data[self.position]
            self.position += 1
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                return value
        raise self.place.error("the binary data of the AND gates is damaged")

    def _symbols(self) -> dict[str, list[str]]:
        names = {letter: default_words(stem, self.counts[letter]) for letter, stem in STEMS.items()}
        while (line := self._next_line()) and line.split()[0].lower() != "c":
            symbol = SYMBOL.fullmatch(line)
            if symbol is None and self.binary and line[0] == "c":
                break  # ABC puts binary data straight after the `c`
            if symbol is None:
                raise self.place.error(
                    f"expected a symbol or `c` after what the header counts, but found {quote(line)}"
                )
            letter, index = symbol[1].lower(), int(symbol[2])
            if index >= self.counts[letter]:
                raise self.place.error(f"a symbol for number {index} of {self.counts[letter]} {SECTIONS[letter]}")
            if letter in names:
                names[letter][index] = symbol[3]
        return names


read = circuit_reader(parse)
