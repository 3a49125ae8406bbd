"""The hunt for a first completion: short attempts with different seeds, each wiser for the tallies of earlier ones.

Several attempts are under way at any time, and the earliest that succeeds wins. An attempt hears only of those that
were that many places before it, so the winner is the same on any number of threads.
"""

from __future__ import annotations

from array import array

from bddcalc.solvers.search.driver import COST_PER_SPLIT, Search, Task

RIVALS = 4
COST_UNIT = 1 << 21
LINES = 192
MOST_TALLY = (1 << 32) - 1


def no_tallies(order: int) -> array[int]:
    """The lore of a walker that has seen nothing: a tally for each line and position, and last a seed."""
    return array("I", [0]) * (LINES * order + 1)


def luby(number: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, 1, … for `number` from 1: within a logarithmic factor of the best cut-offs."""
    while number & (number + 1):
        number -= (1 << number.bit_length() - 1) - 1
    return (number + 1) // 2


def find_first(search: Search, order: int) -> Task:
    """The attempt that found a solution, ready to go on, or one that searched the whole tree in vain."""
    tallies = array("I", search.lore) if search.lore else no_tallies(order)
    started: dict[Task, array[int]] = {}
    attempts = 0
    search.begin("list", [])
    while True:
        while len(search.tasks) < RIVALS:
            attempts += 1
            tallies[-1] = attempts & MOST_TALLY
            task = Task(b"", tallies.tobytes(), COST_UNIT * luby(attempts))
            started[task] = tallies[:]
            search.tasks.append(task)
        head = search.tasks[0]
        if head.found or head.path is None:
            head.fuel, search.found = COST_PER_SPLIT, head.found
            return head
        if head.fuel > 0:
            search.advance(1, stealing=False)
            search.found = min(search.found, 1)  # rivals may find the same one
            continue
        search.tasks.pop(0)
        gains = zip(tallies, array("I", head.lore), started.pop(head), strict=True)
        tallies = array("I", [min(MOST_TALLY, tally + after - before) for tally, after, before in gains])
