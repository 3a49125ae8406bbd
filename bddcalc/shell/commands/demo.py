"""`bddcalc demo [NAME]`: list the guided tours, or give one."""

from __future__ import annotations

import sys

from bddcalc.shell.arguments import UsageError
from bddcalc.shell.prompt.dialogue import PROMPT
from bddcalc.shell.session import Session
from bddcalc.shell.tours import Tour, catalogue, find_tour
from bddcalc.values.errors import CalcError


def main(arguments: list[str], session: Session) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        session.write(catalogue("bddcalc demo"))
        return 0
    if len(arguments) > 1:
        raise UsageError("demo takes the name or number of one tour")
    try:
        tour = find_tour(arguments[0])
    except CalcError as error:
        raise UsageError(f"{error.message}; {error.hint}") from None
    if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        from bddcalc.shell.prompt.loop import run_tours

        run_tours(tour, session)
    else:
        run_straight_through(tour, session)
    return 0


def run_straight_through(tour: Tour, session: Session) -> None:
    session.write(tour.heading)
    for explanation, entry in tour.steps:
        if explanation:
            session.write(f"\n{explanation}")
        if entry:
            session.write(PROMPT + entry)
            session.run(entry)
