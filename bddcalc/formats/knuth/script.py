"""What the command languages of BDD14 and BDD15 share. The first letter of a line is its command."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from tempfile import gettempdir
from typing import Any, ClassVar, NamedTuple

from bddcalc.formats.io.source import Source, quote
from bddcalc.formats.knuth import ordering
from bddcalc.formats.knuth.node_lists import node_lines
from bddcalc.formats.registry import open_source, write_chunks
from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.values.errors import CalcError
from bddcalc.values.queries.weighing import gf
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.workspace import Workspace

# The cache, the whole base with its addresses, statistics, verbosity and patience: these show or tune internals.
IGNORED = "CPltvV$"
ATOM = r"\s*([A-Za-z][0-9]{1,9})\s*"
END = r"\s*(?:#.*)?"
ASSIGNMENT = re.compile(
    rf"[fF]([0-9]{{1,9}})\s*=\s*(?:(\.).*|(~?){ATOM}(?:(\[y\]|S[0-9]{{1,9}})|([^\s~]){ATOM}(?:(\S){ATOM})?)?{END})"
)
NUMBERED = re.compile(r"(pp|PP|p|ou|o|m|s|S|r)([0-9]{1,9})(?![0-9]).*")
SHARED_OPERATORS: dict[str, Callable[..., Any]] = {
    "": lambda f: f,
    "~": lambda f: ~f,
    "&": lambda f, g: f.apply(rules.AND, g),
    ">": lambda f, g: f.apply(rules.BUT_NOT, g),
    "<": lambda f, g: f.apply(rules.NOT_BUT, g),
    "^": lambda f, g: f.apply(rules.XOR, g),
    "|": lambda f, g: f.apply(rules.OR, g),
    "&&": lambda f, g, h: f & g & h,
}


class Line(NamedTuple):
    source: Source
    number: int
    text: str


def read_lines(workspace: Workspace, path: str, outer: bool = True) -> list[Line]:
    """Blank lines stay, since automatic sifting may come before any line. One `include` may not lead to another."""
    source = open_source(workspace, path)
    lines: list[Line] = []
    for number, text in enumerate(source.text.removesuffix("\n").split("\n"), 1):
        if outer and (match := re.fullmatch(r"\s*i\S*\s+(\S+).*", text)):
            lines += read_lines(workspace, os.path.join(os.path.dirname(path), match[1]), outer=False)
        else:
            lines.append(Line(source, number, text.lstrip()))
    return lines


class Script:
    """A subclass gives the atoms and the operators. Variable k of the script is x[k], and its fk is named so too."""

    extension: ClassVar[str]
    program: ClassVar[str]
    operators: ClassVar[Mapping[str, Callable[..., Any]]]  # by their one or two symbols

    def __init__(self, workspace: Workspace, write: Callable[[str], None]) -> None:
        self.workspace, self.store, self.write = workspace, workspace.store, write
        self.variables: dict[int, int] = {}  # from the script's numbers, in increasing order, to the workspace's
        self.kept: dict[int, Any] = {}  # for each variable that is in use, what Knuth's program keeps for it
        self.functions: dict[int, Any] = {}
        self.trigger: float | None = None
        self.too_big = 0
        self.programs_written = 0

    def atom(self, letter: str, number: int) -> Any:
        raise NotImplementedError

    def suffixed(self, operand: Any, suffix: str) -> Any:
        raise NotImplementedError

    def obey_own(self, text: str) -> bool:
        """Obey a command that only this language has; False if the line is none."""
        raise NotImplementedError

    def use(self, number: int) -> int:
        """The workspace's number of a variable, which is in use from now on."""
        raise NotImplementedError

    def shared_size(self) -> int:
        raise NotImplementedError

    def run(self, lines: Iterable[Line], complain: Callable[[CalcError], None]) -> None:
        """As in Knuth's programs, a bad command is reported and the script goes on."""
        for source, number, text in lines:
            limits.poll()
            if self.trigger is not None and (self.trigger <= 1 or self.shared_size() >= self.too_big):
                self.store.rearrange(partial(ordering.sift, None))
                self.too_big = int(self.trigger * self.shared_size())
            if text[:1] in ("q", "Q"):
                break
            try:
                self._obey(text)
            except CalcError as error:
                complain(source.error(number, error.message, error.hint))
        self.workspace.names.update((f"f{number}", value) for number, value in sorted(self.functions.items()))

    def _obey(self, text: str) -> None:
        if match := ASSIGNMENT.fullmatch(text):
            self._assign(match)
        elif match := NUMBERED.fullmatch(text):
            self._obey_numbered(match[1].replace("PP", "pp"), int(match[2]))
        elif text[:1] == "!":
            self.write(text[1:])
        elif text[:1] == "O":
            self.write("".join(f" x{number}" for number in self._numbers_at_levels().values()))
        elif text[:1] in ("S", "b"):
            self.store.rearrange(ordering.restore if text[0] == "b" else partial(ordering.sift, None))
        elif text[:1] not in "#" + IGNORED and not self.obey_own(text):
            raise CalcError(f"{quote(text)} is not a command of {self.program}")

    def _assign(self, match: re.Match[str]) -> None:
        target, forgets, negates, first, suffix, symbol, second, other_symbol, third = match.groups()
        if forgets:
            self.functions.pop(int(target), None)
            return
        operands = [self.operand(word) for word in (first, second, third) if word]
        symbols = negates + (symbol or "") + (other_symbol or "")
        if suffix and not negates:
            result = self.suffixed(operands[0], suffix)
        elif symbols in self.operators and not suffix:
            result = self.operators[symbols](*operands)
        else:
            raise CalcError(f"{self.program} has no operation {quote(' '.join(symbols + (suffix or '')))}")
        self.functions[int(target)] = result

    def operand(self, word: str) -> Any:
        letter, number = word[0].lower(), int(word[1:])
        value = self.functions.get(number) if letter == "f" else self.atom(letter, number)
        if value is None:
            raise CalcError(f"f{number} is not defined" if letter == "f" else f"{self.program} has no {quote(word)}")
        return value

    def _obey_numbered(self, command: str, number: int) -> None:
        if command == "pp":
            self.write(f"p{number}:{self._profile(self.functions.get(number))}")
        elif command == "p":
            nodes = self._nodes(number, unmapped=False) if number in self.functions else ()
            self.write(f"f{number}={''.join(nodes).rstrip()}")
        elif command in ("o", "ou"):
            self._output(f"f{number}{self.extension}", self._nodes(number, unmapped=command == "ou"))
        elif command == "m":
            self._output_generating_function(self.operand(f"f{number}"))
        elif command == "s":
            self.store.rearrange(partial(ordering.swap_up, self.use(number)))
        elif command == "S" and number in self.kept:
            self.store.rearrange(partial(ordering.sift, self.variables[number]))
        elif command == "r":
            self.trigger = number / 100
            self.too_big = int(self.trigger * self.shared_size())

    def _numbers_at_levels(self) -> dict[int, int]:
        return dict(sorted((self.store.level_of[self.variables[number]], number) for number in self.kept))

    def _profile(self, value: DiagramValue | None) -> str:
        if value is None or value.diagram.constant is not None:
            return f" {int(value is not None)}"
        packed = value.diagram.packed()
        widths = dict(zip(packed.levels(), packed.widths(), strict=True))
        counts = [widths.get(level, 0) for level in self._numbers_at_levels()]
        return f" {' '.join(map(str, counts))} {packed.size() - sum(counts)} (total {packed.size()})"

    def _nodes(self, number: int, unmapped: bool) -> Iterable[str]:
        """Unmapped, a variable goes by the number of the one that began on its level."""
        packed, number_at = self.operand(f"f{number}").diagram.packed(), self._numbers_at_levels()
        return node_lines(packed, dict(zip(number_at, sorted(self.kept), strict=True)) if unmapped else number_at)

    def _output_generating_function(self, value: Any) -> None:
        from bddcalc.values.queries.structure import support

        coefficients = gf(type(value)(self.workspace, value.diagram, support(value))).coefficients
        terms = [f"{count}*z^{power}" for power, count in enumerate(coefficients) if count]
        self.programs_written += 1
        self._output(f"{self.program.lower()}-out{self.programs_written}.m", ["+".join(terms) or "0", "\n"])

    def _output(self, name: str, chunks: Iterable[str]) -> None:
        """Into the temporary directory, where Knuth's other programs look."""
        path = os.path.join(gettempdir(), name)
        if os.path.islink(path):  # anyone may have put it there
            raise CalcError(f"{path} is a link, so it is not written")
        write_chunks(path, chunks)
        self.workspace.note(f"wrote {path}")
