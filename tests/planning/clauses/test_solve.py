"""A CNF file that is deferred is the same function as one that is built."""

from random import Random

import pytest

from bddcalc.planning.clauses import solve

QUESTIONS = [
    "count(f)",
    "count(~f)",
    "count(f & x[1] & ~x[3])",
    "count(f ^ x[2])",
    "gf(f)",
    "reliability(f, 1/3)",
    "f == false",
    "f == false ? 0 : marginals(f)",
    "solutions(f, 3)",
    "count(exists x[2]: f)",
    "size(f)",
]


def random_file(rng, path):
    count = rng.randint(4, 10)
    lines = [f"p cnf {count} {(clause_count := rng.randint(0, 3 * count))}"]
    if rng.random() < 0.5:
        lines.append(f"c p show {' '.join(map(str, range(1, rng.randint(4, count))))} 0")
    for _ in range(clause_count):
        literals = [each * rng.choice([1, -1]) for each in rng.sample(range(1, count + 1), rng.choice([2, 3, 3, 4]))]
        lines.append("x" * (rng.random() < 0.05) + " ".join(map(str, [*literals, 0])))
    path.write_text("\n".join(lines))
    return path.as_posix()


@pytest.mark.parametrize("way", [None, "search"])
def test_deferred_files_agree_with_built_ones(way, calc, tmp_path, monkeypatch):
    rng = Random(way or 0)
    calc(f"vars x[{rng.sample(range(1, 11), 10)}]")
    calc.workspace.planner.record.only = way
    for _ in range(12):
        path = random_file(rng, tmp_path / "random.cnf")
        monkeypatch.undo()
        calc(f'f = load("{path}")')
        expected = list(map(calc.output, QUESTIONS))
        monkeypatch.setattr(solve, "LOADING_PATIENCE", 0)
        for question, answer in zip(QUESTIONS, expected, strict=True):
            calc(f'f = load("{path}")')
            assert calc.workspace.names["f"].is_deferred
            assert calc.output(question) == answer


def test_a_hard_formula_is_counted_without_its_diagram(calc, tmp_path):
    rng = Random(5)
    clauses = [[each * rng.choice([1, -1]) for each in rng.sample(range(1, 151), 3)] for _ in range(600)]
    path = tmp_path / "hard.cnf"
    path.write_text("\n".join(["p cnf 150 600", *(" ".join(map(str, [*clause, 0])) for clause in clauses)]))
    calc(f'f = load("{path.as_posix()}")')
    total = calc("count(f)")
    assert total > 0 and calc("count(f & x[7]) + count(f & ~x[7])") == total
    assert calc.workspace.names["f"].is_deferred
