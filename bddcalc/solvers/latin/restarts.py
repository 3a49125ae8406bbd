"""The hunt for a first completion: short attempts with different seeds, each wiser for the tallies of earlier ones.

Several attempts are under way at any time, and the earliest that succeeds wins. An attempt hears only of those that
were that many places before it, so the winner is the same on any number of threads. One place belongs to a search
that is never abandoned, so a square without a completion costs only a few times what counting would.
"""

from __future__ import annotations

from array import array

from bddcalc.solvers.search.driver import COST_PER_SPLIT, Search, Task

# More and shorter attempts escape bad starts, and finish fewer searches. Benchmark: solvers.
RIVALS = 4
COST_PER_PAIR = 16  # of holes, for the shortest attempts: enough for a few descents
LINES = 192
MOST_TALLY = (1 << 32) - 1


def no_tallies(order: int) -> array[int]:
    """What a walker starts from: a tally for each line and position, and last a seed."""
    return array("I", [0]) * (LINES * order + 1)


def luby(number: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, 1, … for `number` from 1: within a logarithmic factor of the best cut-offs."""
    while number & (number + 1):
        number -= (1 << (number.bit_length() - 1)) - 1
    return (number + 1) // 2


def find_first(search: Search, order: int, holes: int) -> Task:
    """The task that found a solution, ready to go on, or one that searched the whole tree in vain."""
    unit = COST_PER_PAIR * (holes + 64) ** 2
    tallies = array("I", search.learned) if search.learned else no_tallies(order)
    thorough = Task(b"", tallies.tobytes(), unit)
    started: dict[Task, array[int]] = {}
    attempts = owed = 0
    search.begin("list", [thorough])
    while True:
        head = search.tasks[0]
        if head.found or head.path is None:
            head.learned = head.learned[: -tallies.itemsize] + bytes(tallies.itemsize)
            head.fuel, search.found = COST_PER_SPLIT, head.found
            return head
        if head.fuel > 0:
            search.advance(1, stealing=False)
            search.found = min(search.found, 1)  # rivals may find the same one
            continue
        search.tasks.pop(0)
        if head is thorough:
            thorough.fuel, owed = max(1, owed // (RIVALS - 1)), 0
            search.tasks.append(thorough)
        else:
            gains = zip(tallies, array("I", head.learned), started.pop(head), strict=True)
            tallies = array("I", [min(MOST_TALLY, tally + after - before) for tally, after, before in gains])
        while len(search.tasks) < RIVALS:
            attempts += 1
            tallies[-1] = attempts & MOST_TALLY
            search.tasks.append(Task(b"", tallies.tobytes(), unit * luby(attempts)))
            started[search.tasks[-1]] = tallies[:]
            owed += search.tasks[-1].fuel
