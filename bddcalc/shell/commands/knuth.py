"""`bddcalc x.bddl` and `bddcalc x.zddl`: the command scripts of Knuth's BDD14 and BDD15."""

from __future__ import annotations

from bddcalc.formats.knuth.bddl import Bddl
from bddcalc.formats.knuth.script import read_lines
from bddcalc.formats.knuth.zddl import Zddl
from bddcalc.shell.session import Session


def main(arguments: list[str], session: Session) -> int:
    """The status is 1 if any command was bad. Afterwards the session has the script's f1, f2, … and x[k]."""
    (path,) = arguments
    language = Zddl if ".zddl" in path.lower()[-9:] else Bddl
    statuses = [0]
    lines = read_lines(session.workspace, path)
    language(session.workspace, session.write).run(lines, lambda error: statuses.append(session.report(error)))
    return statuses[-1]
