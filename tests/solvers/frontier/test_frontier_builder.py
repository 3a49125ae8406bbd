import gc
from itertools import count

import pytest

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.planning.planner import new_workspace
from bddcalc.solvers import edge_families, vertex_families
from bddcalc.values.graphs import boards

JOBS = {
    "paths": lambda graph: edge_families.paths(graph, [0], spanning=False),
    "trees": lambda graph: edge_families.trees(graph, {0, 5}),
    "degrees": lambda graph: edge_families.degrees(graph, [frozenset({1, 2})] * len(graph.vertices)),
    "colorings": lambda graph: vertex_families.colorings(graph, 4),
}


def grid(rows, columns):
    return boards.board_graph(new_workspace(), rows, columns, boards.GRID_MOVES)


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_any_number_of_threads_gives_one_diagram(job):
    graph, diagrams = grid(7, 7), []
    for threads in (1, 3):
        team.set_threads(threads)
        diagrams.append(job(graph).diagram.packed())
    assert diagrams[0].equals(diagrams[1])


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
@pytest.mark.parametrize(
    ("sabotage", "failure"), [(memory.fail_allocation_after, OutOfMemory), (limits.interrupt_after, KeyboardInterrupt)]
)
def test_a_failure_anywhere_leaks_nothing(job, sabotage, failure):
    graph = grid(3, 3)
    expected = job(graph)
    gc.collect()
    before = memory.used()
    for delay in count():
        sabotage(delay)
        try:
            result = job(graph)
            break
        except failure:
            pass
        finally:
            sabotage(None)
        assert memory.used() == before
    assert delay > 3 and result == expected


def test_the_session_outlives_the_memory_limit(calc):
    calc("F = cycles(grid(4, 4))")
    memory.set_limit(memory.limit() - memory.available() + (24 << 20))
    assert "out of memory" in calc.error("size(cycles(complete(20)))")
    assert calc("count(F) == 213 and count(cycles(complete(5))) == 37") is True
