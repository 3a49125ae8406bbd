import json
import random
from functools import reduce
from itertools import combinations, product
from operator import or_

import pytest

from bddcalc.render.json import json_line
from bddcalc.solvers.two_level import minimizer, specification

SPARSE = {"MOST_PRIMES": 0, "FEWEST_SPARSE_NODES": 3, "NODES_PER_CUBE": 0}
STRATEGIES = {
    "whole chart": [],
    "rows as needed": [(minimizer, "POINTS_PER_TERM", 0)],
    "primes as found": [(specification, "MOST_PRIMES", 0)],
    "both as needed": [(specification, "MOST_PRIMES", 0), (minimizer, "POINTS_PER_TERM", 0)],
    "as a sparse table": [(specification, name, value) for name, value in SPARSE.items()],
    "cut short": [(minimizer, "STEPS_FOR_TERMS", 30_000), (minimizer, "STEPS_FOR_LITERALS", 0)],
}


@pytest.fixture(params=STRATEGIES)
def strategy(request, monkeypatch):
    for change in STRATEGIES[request.param]:
        monkeypatch.setattr(*change)
    return request.param


def fewest_terms(tables):
    """By trying all sets of the largest implicants. A set of (output, row) pairs is a number."""
    wanted = sum(1 << place for place, entry in enumerate("".join(tables)) if entry == "1")
    served = set()
    for cube in product("01-", repeat=3):
        rows = [
            row for row in range(8) if all(want in ("-", bit) for want, bit in zip(cube, f"{row:03b}", strict=True))
        ]
        fitting = [output for output, table in enumerate(tables) if all(table[row] != "0" for row in rows)]
        served.add(wanted & sum(1 << (8 * output + row) for output in fitting for row in rows))
    largest = [one for one in served if not any(one != other and one | other == other for other in served)]
    return next(n for n in range(9) if any(reduce(or_, each, 0) == wanted for each in combinations(largest, n)))


def define(calc, tables, inputs):
    lists = [[[row for row, entry in enumerate(table) if entry == kind] for kind in "1-"] for table in tables]
    calc(f"fs = [{', '.join(f'from_minterms({on}, {inputs}, dontcares={free})' for on, free in lists)}]")


IS_IRREDUNDANT_COVER = """
for k in 1..len(fs) do
    terms = T.outputs[k].terms
    assert any(terms) & fs[k].care == fs[k].on and any(terms) == function(T.outputs[k])
    for t in terms do assert not (fs[k].on <= any(u for u in terms if u != t)) end
end
"""


def test_shared_covers_agree_with_brute_force(calc, strategy):
    rng = random.Random(6)
    calc("vars a, b, c")
    for _ in range(40):
        tables = ["".join(rng.choices("01-", [3, 4, rng.randrange(2)], k=8)) for _ in range(rng.randint(1, 3))]
        define(calc, tables, "[a, b, c]")
        cover = calc(f"reorder([{', '.join(rng.sample('abc', 3))}]); T = dnf(fs); T")
        calc(IS_IRREDUNDANT_COVER)
        assert cover.fewest or strategy not in ("whole chart", "rows as needed")
        assert cover.count() == fewest_terms(tables) or (strategy == "cut short" and not cover.fewest)


def test_larger_covers_are_right_by_every_strategy(any_calc, strategy, monkeypatch):
    rng = random.Random(7)
    monkeypatch.setattr(minimizer, "STEPS_FOR_LITERALS", 10**6)
    any_calc("vars a, b, c, d, e")
    define(any_calc, ["".join(rng.choices("01-", k=32)) for _ in range(4)], "[a, b, c, d, e]")
    any_calc(f"T = dnf(fs)\n{IS_IRREDUNDANT_COVER}")
    assert any_calc("C = cnf(fs); all(all(C.outputs[k]) & fs[k].care == fs[k].on for k in 1..4)")


def test_cubes_of_several_words(calc, strategy, monkeypatch):
    monkeypatch.setattr(minimizer, "STEPS_FOR_FEW_PRIMES", 10_000)
    calc("vars x[1..70]; fs = [x[k] & ~x[k % 70 + 1] | x[(k + 1) % 70 + 1] & ~x[(k + 2) % 70 + 1] for k in 1..70]")
    assert calc("T = dnf(fs); count(T) == 70 and [function(each) for each in T.outputs] == fs")


def test_a_wide_sparse_table_gives_back_the_rule_behind_it(calc):
    rng = random.Random(8)
    rows = [rng.getrandbits(40) for _ in range(120)]
    on = [row for row in rows if row & 0b11 == 0b01 or row >> 38 == 0b11]
    calc(f"vars x[1..40]; f = from_minterms({on}, x); cared = from_minterms({rows}, x); T = dnf(f, care=cared)")
    assert calc("count(T) == 2 and T.fewest and function(T) & cared == f")


def test_overlapping_rows_of_a_wide_table_are_not_cut_to_pieces(calc, tmp_path, monkeypatch):
    monkeypatch.setattr(minimizer, "STEPS_FOR_TERMS", 5_000_000)
    rng = random.Random(9)
    rows = ["".join(rng.choices("01-", k=50)) + f" {row % 2}" for row in range(100)]
    (tmp_path / "t.pla").write_text("\n".join([".i 50", ".o 1", ".type fr", *rows, ".e"]))
    calc(f'C = load("{tmp_path.as_posix()}/t.pla"); T = dnf(C)')
    assert calc("count(T) < 25 and C.dontcares[1] | (function(T.outputs[1]) <-> C.outputs[1])")


def test_a_circuit_goes_from_file_to_file(calc, tmp_path):
    (tmp_path / "in.pla").write_text(
        "title\n.i 4\n.o 3\n.ilb c idle b a\n.ob p q z\n1-11 110\n0-00 1-0\n0-10 010\n.e\n"
    )
    calc(
        f'vars a, b, c; C = load("{tmp_path.as_posix()}/in.pla"); T = dnf(C); save(T, "{tmp_path.as_posix()}/out.pla")'
    )
    lines = (tmp_path / "out.pla").read_text().splitlines()
    assert lines[:5] == [".i 4", ".o 3", ".ilb c idle b a", ".ob p q z", ".p 3"] and "1-11 110" in lines
    assert calc('T.inputs == C.inputs and T.output["z"] == false and T[1] == first(T) and len(T.terms) == 3')
    assert {"literals": ["a", "b", "c"], "outputs": ["p", "q"]} in json.loads(json_line(calc("T")))["terms"]
    assert calc("table(C)").panels[0].header == ["c", "idle", "b", "a", "p", "q", "z"]
    assert "T.outputs[1]" in calc.error("function(T)")


def test_odd_arguments(calc):
    assert calc("[count(dnf([])), count(dnf([true, false, true])), count(cnf([true, a & b]))]") == [0, 1, 2]
    assert "not a circuit" in calc.error("dnf(maximize(a, a))")
