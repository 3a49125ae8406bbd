"""`bddcalc xcc`: exact cover with the input, the options and the output of Knuth's SSXCC, DLX3 and DLX5."""

from __future__ import annotations

import os
import re
from collections import Counter
from contextlib import nullcontext
from enum import IntFlag
from functools import lru_cache
from typing import TYPE_CHECKING, Any, BinaryIO

from bddcalc.formats.io.atomic import write_atomically
from bddcalc.formats.puzzles import dlx
from bddcalc.kernel.runtime import memory
from bddcalc.render.numbers import counted, number_text
from bddcalc.shell.arguments import UsageError
from bddcalc.shell.commands.searching import MOST_DIGITS, STEPS_PER_REPORT, Reports, listening, read_source
from bddcalc.solvers.cover.problem import DROP
from bddcalc.solvers.search.tasks import Step, steps_of
from bddcalc.values.polling import polled
from bddcalc.values.value import Record

if TYPE_CHECKING:
    from bddcalc.shell.session import Session
    from bddcalc.solvers.cover.problem import CoverProblem
    from bddcalc.solvers.search.driver import Search

HELP = """\
usage: bddcalc [FLAGS] xcc [FILE] [v<n>] [m<n>] [d<n>] [c<n>] [C<n>] [l<n>] [t<n>] [T<n>] [k<n>] [S<file>]

Counts the solutions of an exact cover problem in the DLX format, from FILE or
standard input; if the options have costs, finds the cheapest instead. Solutions
go to stdout, and all else to stderr.

  m<n>     print every nth solution (m0, the default, prints none)
  t<n>     stop after n solutions
  k<n>     find the n cheapest (default k1 if there are costs; k0 ignores them)
  T<n>     give up after n steps; a step is about one access to memory
  d<n>     report progress every n steps (d0: never; default d10000000000)
  v<n>     a sum of: 1 totals, 2 choices, 4 item sizes, 128 nodes by level,
           256 long reports, 512 item totals, 1024 warnings, 2048 the greatest
           degree (default v1025)
  c<n>     show choices and sizes on the first n levels only
  l<n>     show sizes only within n levels of the deepest so far
  C<n>     show at most n levels in reports
  S<file>  write the shape of the search tree to this file

example: bddcalc xcc queens.dlx m1 t5"""

_OPTION = re.compile(rf"([vmdcCltTk])([0-9]{{1,{MOST_DIGITS}}})")
_NO_LIMIT = 10**MOST_DIGITS
_DEFAULTS = {"v": 1025, "m": 0, "d": STEPS_PER_REPORT, "c": _NO_LIMIT, "C": _NO_LIMIT, "l": _NO_LIMIT, "T": _NO_LIMIT}


class Show(IntFlag):
    BASICS = 1
    CHOICES = 2
    DETAILS = 4
    PROFILE = 128
    FULL_STATE = 256
    TOTALS = 512
    WARNINGS = 1024
    MAX_DEGREE = 2048


class _Timeout(Exception):
    """The search has taken the steps that `T` allows."""


def _read_arguments(arguments: list[str]) -> tuple[str | None, str | None, dict[str, int]]:
    """The input, the shape file and the numbers by their letters. As in SSXCC, the first of two alike counts."""
    paths, shapes, numbers = [], [], {}
    for word in reversed(arguments):
        if option := _OPTION.fullmatch(word):
            numbers[option[1]] = int(option[2])
        elif os.path.exists(word) or word == "-":
            paths.append(word)
        elif word.startswith("S") and word != "S":
            shapes.append(word[1:])
        elif re.fullmatch(r"-.*|[A-Za-z](?:-?[0-9]*)", word):
            raise UsageError(f"xcc has no option {word}; `bddcalc xcc --help` lists them")
        else:
            paths.append(word)
    if len(paths) > 1:
        raise UsageError(f"xcc reads one file, but got {' and '.join(reversed(paths))}")
    if numbers.get("t") == 0:
        raise UsageError("t needs a number of solutions, 1 or more")
    return next(iter(paths), None), shapes[-1] if shapes else None, _DEFAULTS | numbers


def _cheapest_wanted(problem: CoverProblem, numbers: dict[str, int]) -> int:
    return numbers.get("k", int(problem.costs is not None))


class _CoverRun:
    def __init__(
        self, session: Session, problem: CoverProblem, numbers: dict[str, int], shape: BinaryIO | None
    ) -> None:
        self.session, self.problem, self.numbers, self.shape = session, problem, numbers, shape
        self.show = Show(numbers["v"] & sum(Show))
        name_step = self.name_step if Show.FULL_STATE in self.show and not _cheapest_wanted(problem, numbers) else None
        self.reports = Reports(session.note, numbers["d"], name_step, numbers["C"])
        self.subjects: dict[int, str] = {}  # by level
        self.sizes: list[str] = []
        self.deepest = 0

    def name_option(self, move: int, item: str, choice: int, degree: int) -> str:
        """The option from the item that it was chosen for, round to the one before."""
        words = self.problem.options[move & ~DROP]
        first = words.index(item)
        return f"{'without ' if move & DROP else ''}{' '.join(words[first:] + words[:first])} ({choice} of {degree})"

    def name_step(self, step: Step) -> str:
        return self.name_option(step.move, self.problem.items[step.branch_item], step.choice + 1, step.degree)

    def watch(self, search: Search) -> int:
        if search.counters["cost"] >= self.numbers["T"]:
            raise _Timeout
        return min(self.reports(search), self.numbers["T"])

    def on_move(self, move: dict[str, Any]) -> None:
        action, level = move["action"], move["level"]
        self.deepest = max(self.deepest, level)
        if action == "size":
            self.sizes.append(f" {move['item']}({move['degree']})")
        elif action == "branch":
            self.on_branch(level, move["item"], move["degree"])
        elif action == "solution" and self.shape:
            self.shape.write(b"sol\n")
        elif action == "try" and Show.CHOICES in self.show and level < self.numbers["c"]:
            option = self.name_option(move["move"], self.subjects[level], move["choice"], move["degree"])
            self.session.note(f"L{level}: {option}")

    def on_branch(self, level: int, item: str, degree: int) -> None:
        self.subjects[level] = item
        if Show.DETAILS in self.show and self.deepest - self.numbers["l"] <= level < self.numbers["c"]:
            self.session.note(f"Level {level}:{''.join(self.sizes)} branching on {item}({degree})")
        self.sizes.clear()
        if self.shape:
            self.shape.write(f"{degree} {item}\n".encode())

    def solve(self) -> int:
        self.report_input()
        traced = bool(self.shape or self.show & (Show.CHOICES | Show.DETAILS))
        memory.reset_peak()
        if length := _cheapest_wanted(self.problem, self.numbers):
            return self.rank(min(length, self.numbers.get("t", length)))
        with listening(self.on_move if traced else None), self.problem.search(self.watch) as search:
            search.remembering = not (traced or Show.PROFILE in self.show)  # those describe the whole tree
            try:
                self.find_solutions(search)
            except _Timeout:
                return self.time_out(search)
        if getattr(self.session.output, "json", False):
            self.session.output.show(search.found)
        self.report_end(search, "")
        return 0

    def time_out(self, search: Search) -> int:
        self.session.note(f"TIMEOUT!\n{search.partial_count()}")
        self.report_end(search, " (a partial count)")
        return 3

    def rank(self, length: int) -> int:
        """Find the cheapest solutions, and give them in order once they are sure."""
        from bddcalc.solvers.cover.cheapest.ranking import Ranking

        problem, output, spacing = self.problem, self.session.output, self.numbers["m"]
        ranking = Ranking(problem, problem.cost.scaled(-1), length, self.watch)
        try:
            best = ranking.best()
        except _Timeout:
            return self.time_out(ranking.search)
        for number, (gain, members) in enumerate(polled(best, 64), 1):
            solution = problem.present(members)
            if getattr(output, "json", False):
                output.show(Record({"value": -gain, "solution": solution}))
            elif spacing and number % spacing == 0:
                heading = f"{number}: (total cost ${number_text(-gain)})"
                output.write("\n ".join([heading, *map(" ".join, solution.field("options"))]))
        ranking.search.found = len(best)
        self.report_end(ranking.search, " (the cheapest)" if best else "")
        lines = [
            f" ${number_text(-gain)}{f' (repeated {repeats} times)' if repeats > 1 else ''}"
            for gain, repeats in Counter(gain for gain, _ in best).items()
        ]
        if best:
            self.session.note(
                f"The optimum cost is{lines[0]}" if length == 1 else "\n".join(["The optimum costs are:", *lines])
            )
        return 0

    def find_solutions(self, search: Search) -> None:
        spacing, limit, output = self.numbers["m"], self.numbers.get("t"), self.session.output
        name_step = lru_cache(1 << 16)(self.name_step)
        if not spacing:
            search.count(limit)
            return
        for number, solution in enumerate(polled(search.solutions(limit), 256), 1):
            if number % spacing:
                continue
            if getattr(output, "json", False):
                output.show(self.problem.solution_from(solution))
            else:
                output.write("\n ".join([f"{number}:", *map(name_step, steps_of(solution))]))

    def report_input(self) -> None:
        problem = self.problem
        options = problem.kept_options()
        if Show.BASICS in self.show:
            items, entries = f"{len(problem.primary)}+{len(problem.secondary)}", sum(map(len, options)) + len(options)
            self.session.note(f"({len(options)} options, {items} items, {entries} entries successfully read)")
        self.report_totals()

    def report_totals(self) -> None:
        if Show.TOTALS in self.show:
            problem = self.problem
            totals = Counter(word.partition(":")[0] for option in polled(problem.kept_options()) for word in option)
            groups = [[str(totals[item]) for item in group] for group in (problem.primary, problem.secondary) if group]
            self.session.note("Item totals: " + " | ".join(map(" ".join, groups)))

    def report_end(self, search: Search, caveat: str) -> None:
        note, counters = self.session.note, search.counters
        self.report_totals()
        if Show.PROFILE in self.show:
            note("\n".join(["Profile:", *(f"{level:3}: {nodes}" for level, nodes in enumerate(search.profile))]))
        if Show.MAX_DEGREE in self.show:
            note(f"The maximum branching degree was {search.widest}.")
        if Show.BASICS in self.show:
            note(
                f"Altogether {counted(search.found, 'solution')}{caveat}, {counters['cost']} steps, "
                f"{counters['updates']} updates, {counters['cleansings']} cleansings, {memory.peak()} bytes, "
                f"{search.nodes} nodes."
            )


def main(arguments: list[str], session: Session) -> int:
    if "-h" in arguments or "--help" in arguments:
        session.output.write(HELP)
        return 0
    path, shape_path, numbers = _read_arguments(arguments)
    if path and shape_path and os.path.realpath(path) == os.path.realpath(shape_path):
        raise UsageError(f"S{shape_path} would overwrite the input")
    source = read_source(session, "xcc", path, warnings=bool(numbers["v"] & Show.WARNINGS))
    problem = dlx.read(session.workspace, source)
    if _cheapest_wanted(problem, numbers) and (shape_path or numbers["v"] & (Show.CHOICES | Show.DETAILS)):
        raise UsageError("v2, v4 and S show the search for all solutions, not for the cheapest; add k0")
    with write_atomically(shape_path) if shape_path else nullcontext() as shape:
        return _CoverRun(session, problem, numbers, shape).solve()
