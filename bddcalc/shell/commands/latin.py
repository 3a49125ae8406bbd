"""`bddcalc latin`: complete a latin square, in the manner of Knuth's PARTIAL-LATIN-GAD-SWAP."""

from __future__ import annotations

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import TYPE_CHECKING, Any, NoReturn

from bddcalc.formats.io.atomic import write_atomically
from bddcalc.formats.puzzles import latin, tallies
from bddcalc.render.numbers import counted
from bddcalc.shell.arguments import UsageError
from bddcalc.shell.commands.searching import MOST_DIGITS, STEPS_PER_REPORT, Reports, listening, read_source
from bddcalc.solvers.latin.problem import encode_row
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.shell.session import Session
    from bddcalc.solvers.latin.problem import PartialSquare
    from bddcalc.solvers.search.driver import Search
    from bddcalc.solvers.search.tasks import Step

HELP = """\
usage: bddcalc [FLAGS] latin [FILE] [--first | --count | --all | --limit N] [--swaps] [--tallies FILE] [-v...]

Prints a completion of the partial latin square in FILE or standard input, then
counts them all. Squares go to stdout, and all else to stderr.

  --first         stop after the first completion
  --count         print no completion
  --all           print every completion
  --limit N       print the first N completions, and stop
  --swaps         leave out completions that a 2 by 2 swap would make greater
  --tallies FILE  start from the failure tallies in FILE, if it exists, and
                  save them there at the end
  -v, -vv, ...    also show: 1 every completion, 2 the nodes of the search,
                  3 why each fails, 4 long progress reports, 5 forced moves,
                  6 pruned options, 7 domain sizes, 8 subproblems, 9 matchings,
                  10 the search for strong components, 11 the rounds of
                  Hopcroft and Karp's algorithm

example: bddcalc latin square.pls --first"""

# The least verbosity that shows each action.
_LEVELS = {"try": 2, "empty": 3, "unmatched": 3, "force": 5, "prune": 6, "swap": 6, "size": 7, "branch": 7}
_LEVELS |= {"solution": 7, "part": 8, "match": 9, "forward": 10, "backward": 10}
_LEVELS |= {"keep": 11, "round": 11, "layer": 11, "augment": 11}
_LONG_REPORTS = 4


class _FlagParser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"latin: {message}; `bddcalc latin --help` lists its flags")


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= MOST_DIGITS and int(text)):
        raise ArgumentTypeError(f"expected a number, 1 or more, but got {text!r}")
    return int(text)


def _read_arguments(arguments: list[str]) -> Namespace:
    parser = _FlagParser(add_help=False, allow_abbrev=False)
    parser.add_argument("file", nargs="?")
    parser.add_argument("-h", "--help", action="store_true")
    parser.add_argument("-v", "--verbose", action="count", default=0)
    parser.add_argument("--swaps", action="store_true")
    parser.add_argument("--tallies")
    goal = parser.add_mutually_exclusive_group()
    goal.add_argument("--first", dest="limit", action="store_const", const=1)
    goal.add_argument("--limit", type=_positive)
    goal.add_argument("--count", action="store_true")
    goal.add_argument("--all", action="store_true")
    return parser.parse_args(arguments)


class _LatinRun:
    def __init__(self, session: Session, square: PartialSquare, flags: Namespace) -> None:
        self.session, self.square, self.flags = session, square, flags
        self.json = getattr(session.output, "json", False)
        self.search = self.new_search(self.read_tallies())

    def new_search(self, learned: bytes) -> Search:
        name_step = self.name_step if self.flags.verbose >= _LONG_REPORTS else None
        search = self.square.search(Reports(self.session.note, STEPS_PER_REPORT, name_step), swaps=self.flags.swaps)
        search.learned, search.remembering = learned, self.flags.verbose < _LEVELS["try"]
        return search

    def name_step(self, step: Step) -> str:
        return f"{self.square.name_move(step.move)} ({step.choice + 1} of {step.degree})"

    def on_move(self, move: dict[str, Any]) -> None:
        if self.flags.verbose >= _LEVELS[move["action"]]:
            self.session.note(f"L{move['level']}: {move['text']}")

    def solve(self) -> None:
        flags = self.flags
        if flags.limit or flags.all or (flags.verbose and not flags.count):
            self.print_completions(flags.limit)
            return
        if not flags.count:
            learned = self.search.learned
            self.print_completions(1)
            if not self.search.found:
                return
            self.search = self.new_search(learned)
        with self.search:
            self.search.count()

    def print_completions(self, limit: int | None) -> None:
        order, output = self.square.order, self.session.output
        with self.search:
            for number, solution in enumerate(polled(self.square.listing(self.search, limit), 64), 1):
                if self.json:
                    output.show(self.square.solution_from(solution))
                    continue
                cells = encode_row(self.square.filled(self.square.codes_in(solution)))
                rows = [cells[start : start + order] for start in range(0, len(cells), order)]
                output.write("\n".join(rows if limit == 1 else [f"Solution #{number}:", *rows]))

    def read_tallies(self) -> bytes:
        path = self.flags.tallies
        if path is None or not os.path.exists(path):
            return b""
        learned = tallies.read(self.square, read_source(self.session, "latin", path))
        self.session.note(f"(tallies initialized from {path})")
        return learned

    def save_tallies(self) -> None:
        if self.flags.tallies is not None:
            with write_atomically(self.flags.tallies) as file:
                file.write("".join(tallies.write(self.square, self.search.learned)).encode())
            self.session.note(f"Tallies saved in {self.flags.tallies}.")

    def report(self) -> None:
        search, counters = self.search, self.search.counters
        if self.json and not self.flags.limit:
            self.session.output.show(search.found)
        found = counted(search.found, "solution") + " (as many as were asked for)" * (search.found == self.flags.limit)
        self.session.note(
            f"({counters['filterings']} filterings, {counters['failed_filterings']} without a matching; "
            f"{counters['updates']} options removed; {counters['recalled']} subproblems recalled; "
            f"max level {len(search.profile) - 1})\n"
            f"Altogether {found}, {counters['cost']} steps, {search.nodes} nodes."
        )


def main(arguments: list[str], session: Session) -> int:
    flags = _read_arguments(arguments)
    if flags.help:
        session.output.write(HELP)
        return 0
    square = latin.read(session.workspace, read_source(session, "latin", flags.file))
    session.note(f"(a {square.order}x{square.order} partial latin square with {counted(square.holes, 'hole')})")
    square.narrating = flags.verbose >= _LEVELS["forward"]
    run = _LatinRun(session, square, flags)
    try:
        with listening(run.on_move if flags.verbose >= _LEVELS["try"] else None):
            run.solve()
    finally:
        run.save_tallies()
    run.report()
    return 0
