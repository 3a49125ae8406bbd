import gc
from random import Random

import pytest
from puzzles import all_covers, dominoes, punched_square, queens, random_cover

from bddcalc.kernel.errors import OutOfMemory, OutOfTime
from bddcalc.kernel.runtime import events, limits, memory, team
from bddcalc.solvers.latin import restarts
from bddcalc.solvers.search import driver
from bddcalc.solvers.search.workers import ThreadPool


@pytest.fixture
def short_slices(monkeypatch):
    monkeypatch.setattr(ThreadPool, "budget", 3000)


def on_threads(work):
    results = []
    for threads in (1, 2, 5):
        team.set_threads(threads)
        results.append(work())
    assert results == [results[0]] * 3
    return results[0]


def test_covers_do_not_depend_on_threads(calc, short_slices):
    problem = queens(calc.workspace, 8)
    listed = on_threads(lambda: problem.solutions(None))
    assert len(set(listed)) == on_threads(problem.count) == 92
    assert on_threads(lambda: problem.solutions(17)) == listed[:17]
    assert on_threads(dominoes(calc.workspace, 8, 8).count) == 12988816


def test_a_split_at_every_node_loses_and_repeats_nothing(calc, monkeypatch):
    monkeypatch.setattr(ThreadPool, "budget", 1)
    monkeypatch.setattr(driver, "MOST_HELD_BYTES", 100)
    team.set_threads(3)
    for seed in range(40):
        problem = random_cover(calc.workspace, Random(seed), most_options=20)
        expected = all_covers(problem)
        assert problem.count() == problem.as_diagram().count() == len(expected)
        assert sorted(solution.numbers for solution in problem.solutions(None)) == expected


def test_every_node_is_visited_once(calc, short_slices):
    def profile():
        with queens(calc.workspace, 8).search() as search:
            search.remembering = False
            search.count()
        return search.profile

    assert on_threads(profile)[::8] == [1, 92]


@pytest.mark.parametrize("swaps", [False, True])
def test_completions_do_not_depend_on_threads(calc, short_slices, monkeypatch, swaps):
    monkeypatch.setattr(driver, "COST_PER_SPLIT", 20_000)
    monkeypatch.setattr(restarts, "COST_PER_SPLIT", 20_000)
    monkeypatch.setattr(restarts, "COST_PER_PAIR", 1)
    square = punched_square(calc.workspace, Random(3), 14, 96)
    listed = on_threads(lambda: square.solutions(None, swaps=swaps))
    assert len(listed) == len(set(listed)) == on_threads(lambda: square.count(swaps=swaps)) > 50
    hard = punched_square(calc.workspace, Random(1), 26, 275)
    assert len(on_threads(lambda: hard.solutions(3, swaps=swaps))) == 3


def test_progress_grows_to_the_whole_tree(calc, short_slices, monkeypatch):
    shown = []
    monkeypatch.setattr(limits, "describe", lambda *report: shown.append(report))
    team.set_threads(2)
    queens(calc.workspace, 8).count()
    shares = [done / total for _, done, total in shown[:-1]]
    assert shares == sorted(shares) and shares[0] < 0.2 and shares[-1] == 1
    assert [text for text, _, _ in shown[-2:]] == ["searching, 92 solutions so far", ""]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("query", ["count(P)", "solutions(P)", "count(L)", "solutions(L)"])
def test_an_interruption_reports_a_partial_count(calc, short_slices, threads, query):
    calc.workspace.names["P"] = queens(calc.workspace, 10)
    calc('L = latin([".....", ".....", ".....", ".....", "....."]); P.option; L.cell')
    team.set_threads(threads)
    gc.collect()
    before = memory.used()
    limits.interrupt_after(200)
    report = calc.error(query)
    assert 0 < int(report.partition("partial count: ")[2].split()[0]) < (724 if "P" in query else 161280)
    gc.collect()
    assert memory.used() <= before
    assert calc("len(solutions(P, 5))") == 5


def test_the_time_limit_stops_a_long_count(calc):
    problem = queens(calc.workspace, 30)
    limits.set_time_limit(0.2)
    with pytest.raises(OutOfTime) as caught:
        problem.count()
    assert caught.value.__notes__[0].startswith("partial count: ")


@pytest.mark.parametrize("verb", ["count", "solutions", "family"])
@pytest.mark.parametrize("kind", ["cover", "latin"])
def test_no_memory_gives_an_error_or_the_right_answer(calc, verb, kind):
    problem = queens(calc.workspace, 7) if kind == "cover" else punched_square(calc.workspace, Random(0), 5, 19)
    work = {
        "count": problem.count,
        "solutions": lambda: len(problem.solutions(None)),
        "family": lambda: problem.as_diagram().count(),
    }[verb]
    team.set_threads(1)
    expected, failures = work(), 0
    before = memory.used()
    for successes in range(70):
        memory.fail_allocation_after(successes)
        try:
            assert work() == expected
        except OutOfMemory:
            failures += 1
    memory.fail_allocation_after(None)
    gc.collect()
    assert failures > 10 and memory.used() <= before


def test_moves_are_told_to_a_listener(calc):
    moves = []
    events.listen(lambda kind, move: kind == "move" and moves.append((move["level"], move["text"])))
    calc('count(cover(["a b", "a", "b c"]))')
    assert moves == [
        (0, "a has 2 options"),
        (0, "b has 2 options"),
        (0, "c has 1 option"),
        (0, "branch on c (1 option)"),
        (0, "try b c (1 of 1)"),
        (1, "a has 1 option"),
        (1, "branch on a (1 option)"),
        (1, "try a (1 of 1)"),
        (2, "a solution"),
    ]


def test_the_search_goes_on_when_the_listener_leaves(calc):
    problem = queens(calc.workspace, 9)
    events.listen(lambda kind, move: events.listen(None))
    assert problem.count() == 352
