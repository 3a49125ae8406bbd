"""A CNF file that is deferred is the same function as one that is built."""

from random import Random

import pytest

from bddcalc.planning.circuits import loading as circuits
from bddcalc.planning.clauses import solve
from bddcalc.shell.session import Session
from bddcalc.values.errors import CalcError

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


class Silent:
    def show(self, value): ...

    def note(self, text): ...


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


SEEING_THE_ORDER = [
    "str(order())",
    "size(f)",
    "str(first(f))",
    "str(solutions(f & x[1], 3))",
    "str(sample(f, 3, seed=1))",
    "size(x[1] & x[2] | x[3] & x[4] | x[5] & x[6])",
    "[size(g) for g in [f, ~f, f]]",
    "str(f.var) + str(size(f.lo))",
]


def banded_file(rng, path, count):
    """Its variables are far from their best order."""
    names = rng.sample(range(1, count + 1), count)
    clauses = [[each * rng.choice([1, -1]) for each in names[at : at + 3]] for at in range(count - 2)]
    path.write_text("\n".join([f"p cnf {count} {count - 2}", *(" ".join(map(str, [*each, 0])) for each in clauses)]))
    return path.as_posix()


@pytest.mark.parametrize("before", ["", "vars a, x[9], x[2], b, x[30], x[4]", "g = load(first_file)"])
@pytest.mark.parametrize("suffix", ["cnf", "blif"])
def test_a_deferred_file_ends_in_the_order_of_one_built_at_once(before, suffix, tmp_path, monkeypatch):
    rng = Random(1)
    first_file, path = banded_file(rng, tmp_path / "first.cnf", 20), banded_file(rng, tmp_path / "second.cnf", 40)
    loading = f'load("{path}")'
    if suffix == "blif":
        Session(Silent()).run(f'save({loading}, "{path}.blif")')
        loading = f'load("{path}.blif").outputs[1]'

    def outcome(question, is_deferred):
        session = Session(Silent())
        session.run(f'first_file = "{first_file}"\n{before}\nf = {loading}\nvars late')
        assert session.workspace.names["f"].is_deferred == is_deferred
        total = session.run("count(f)")
        assert bool(session.workspace.deferred.open_orders) == is_deferred
        return total, session.run(question), session.run("str(order())")

    expected = [outcome(question, False) for question in SEEING_THE_ORDER]
    monkeypatch.setattr(solve, "LOADING_PATIENCE", 0)
    monkeypatch.setattr(circuits, "PATIENCE", 0)
    assert [outcome(question, True) for question in SEEING_THE_ORDER] == expected


def test_an_open_order_does_not_outlast_its_variables(calc, tmp_path, monkeypatch):
    monkeypatch.setattr(solve, "LOADING_PATIENCE", 0)
    with pytest.raises(CalcError), calc.workspace.transaction():
        calc(f'count(load("{banded_file(Random(1), tmp_path / "a.cnf", 20)}"))')
        raise CalcError("a later fault")
    calc("vars y[1..20]")
    assert calc("order() == y[1..20]")
