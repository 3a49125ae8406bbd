import random
from fractions import Fraction
from itertools import pairwise, product
from math import prod

import pytest

from bddcalc.planning import loading
from bddcalc.planning import race as racing


def dimacs(count, clauses, comments=()):
    return "\n".join(
        [f"p cnf {count} {len(clauses)}", *comments, *(" ".join(map(str, [*each, 0])) for each in clauses)]
    )


def random_clauses(rng, count):
    """Random clauses, among which some variables are defined as gates of earlier ones."""

    def literal(most):
        return rng.randint(1, most) * rng.choice([1, -1])

    clauses = [[literal(count) for _ in range(rng.choice([1, 2, 2, 3, 3, 3, 4]))] for _ in range(rng.randrange(9))]
    for gate in range(3, count + 1):
        a, b, c = (literal(gate - 1) for _ in range(3))
        conjunction = [[-gate, a], [-gate, b], [gate, -a, -b]]
        choice = [[-a, -b, gate], [-a, b, -gate], [a, -c, gate], [a, c, -gate]]
        clauses += rng.choice([conjunction, choice, conjunction[1:], [], []])
    rng.shuffle(clauses)
    return clauses


def projected_solutions(count, clauses, shown):
    points = (
        {variable for variable, bit in enumerate(bits, 1) if bit} for bits in product([False, True], repeat=count)
    )
    satisfying = (
        point
        for point in points
        if all(any((abs(each) in point) == (each > 0) for each in clause) for clause in clauses)
    )
    return {frozenset(point.intersection(shown)) for point in satisfying}


def solutions_of(calc):
    labels = calc.workspace.labels
    return {frozenset(labels[number].indices[0] for number in each.members) for each in calc("solutions(F)")}


def test_every_way_of_building_agrees_with_brute_force(new_calc, file, monkeypatch):
    entries_seen = []
    for seed in range(250):
        rng, calc = random.Random(seed), new_calc(["auto", "stack", "base"][seed % 3])
        count = rng.randint(1, 8)
        clauses = random_clauses(rng, count)
        shown = [each for each in range(1, count + 1) if seed % 2 or rng.random() < 0.95 - each / 9]

        def race_one(workspace, labels, entries, patience, rng=rng):
            entries_seen.append(rng.randrange(len(entries)))
            return racing.race(workspace, labels, [entries[entries_seen[-1]]])

        monkeypatch.setattr(loading, "race", race_one if seed % 5 else racing.race)
        calc("vars x[4], other, x[2]" if seed % 7 == 0 else "")
        comments = [] if seed % 2 else [f"c p show {' '.join(map(str, shown))} 0"]
        calc(f"F = load({file('f.cnf', dimacs(count, clauses, comments))})")
        assert solutions_of(calc) == projected_solutions(count, clauses, shown), seed
        assert len(calc("scope(F)")) == len(shown)
    assert len(set(entries_seen)) >= 8


def test_weighted_counts_agree_with_brute_force(new_calc, file):
    for seed in range(30):
        rng, calc = random.Random(seed), new_calc()
        clauses, shown = random_clauses(rng, 6), range(1, rng.randint(3, 7))
        texts = {literal: rng.choice(["0.25", "3", "-3", "1/3", "2e-2", "0"]) for literal in (1, -1, 2, -2)} | {
            -3: ".1"
        }
        weights = {literal: Fraction(text) for literal, text in texts.items()} | {3: Fraction(9, 10)}
        comments = [f"c p weight {literal} {text} 0" for literal, text in texts.items()]
        path = file("f.cnf", dimacs(6, clauses, [*comments, f"c p show {' '.join(map(str, shown))}"]))
        weighed = {
            point: prod(weights.get(each if each in point else -each, 1) for each in shown)
            for point in projected_solutions(6, clauses, shown)
        }
        assert calc(f"weighted_count({path})") == sum(weighed.values())
        assert calc(f"weighted_count({path}, given=x[2])") == sum(weighed[point] for point in weighed if 2 in point)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("p cnf 2 1|1 2 0|%|0|", 3),
        ("p cnf 2 1|1 2 0|0", 3),
        ("p cnf 2 2|1 2 0|0", 0),
        ("p cnf 3 2|1|2 0 -3|0", 3),
        ("p cnf 3 0", 8),
        ("p cnf 0 0", 1),
        ("p cnf 2 1 2|c p show 1 2 0|1 2 0", 3),
        ("p pcnf 3 1 2|vp 1 2 0|1 2 3 0", 4),
        ("p cnf 3 1|1 2 0|x 1 3 0", 3),
        ("p cnf 3 2|1 2 0|x 1 3 0|0", 3),
        ("p cnf 2 1|x 0", 0),
        ("p cnf 2 1|c weights follow in 1 other file|1 2 0", 3),
        ("p cnf 3 1|c p show 0|1 2 0", 1),
        ("p cnf 3 1|c ind 1 0|c ind 3 0|1 2 0", 4),
    ],
)
def test_the_quirks_of_real_files(text, count, calc, file):
    assert calc(f"count(load({file('f.cnf', text.replace('|', chr(10)))}))") == count


def test_xor_clauses_agree_with_brute_force(new_calc, file):
    for seed in range(40):
        rng, calc = random.Random(seed), new_calc(["auto", "stack", "base"][seed % 3])
        clauses = random_clauses(rng, 7)[:4]
        xors = [[rng.randint(1, 7) * rng.choice([1, -1]) for _ in range(rng.randint(1, 9))] for _ in range(2)]
        lines = [" ".join(map(str, [*each, 0])) for each in clauses]
        lines += [rng.choice(["x", "x "]) + " ".join(map(str, [*each, 0])) for each in xors]
        rng.shuffle(lines)
        path = file("f.cnf", "\n".join([f"p cnf 7 {len(lines)}", *lines]))
        calc(f'F = load({path}, order="{rng.choice(["file", "auto"])}")')
        assert solutions_of(calc) == {
            point
            for point in projected_solutions(7, clauses, range(1, 8))
            if all(sum((abs(each) in point) == (each > 0) for each in xor) % 2 for xor in xors)
        }


@pytest.mark.parametrize("order", ["auto", "file"])
def test_an_xor_clause_may_be_long(order, calc, file):
    path = file("f.cnf", f"p cnf 120 1\nx{' '.join(map(str, range(1, 121)))} 0\n")
    assert calc(f'load({path}, order="{order}") == parity(x)') is True


@pytest.mark.parametrize(
    ("header", "weights", "total", "remark"),
    [
        ("cnf", "c weights 0.3 0.7 0.6 0.4", "18/25", ""),
        ("cnf", "c weights 2 3|c weights 5 7", "39", ""),
        ("cnf", "w 1 0.3|w\t2\t0.6", "18/25", ""),
        ("cnf", "w 1 0.3|w 2 -1", "13/10", ""),
        ("cnf", "w 1 0.3", "13/20", "such as 2, get the chance 1/2"),
        ("cnf", "w 1 2|w -1 -1", "3", ""),
        ("wcnf", "w 1 0.3 0|w -1 0.2 0", "4/5", ""),
        ("cnf", "c p weight 1 2 0", "3", "literal -1 has no weight, so it gets 1 - 2 = -1"),
        ("cnf", "c p show 2 0|c p weight 1 0.3 0", "2", "such as 1, lose their weights"),
    ],
)
def test_each_counter_has_its_way_to_write_weights(header, weights, total, remark, calc, file):
    path = file("f.cnf", f"p {header} 2 1|{weights}|1 2 0".replace("|", "\n"))
    notes = calc.notes(f"total = weighted_count({path})")
    assert calc("total") == Fraction(total) and remark in notes and bool(remark) == bool(notes)
    assert "ignores this file's weights" in calc.notes(f"F = load({path})")


def test_a_last_clause_without_its_zero_is_read_with_a_remark(calc, file):
    assert "f.cnf:2: the last clause has no closing 0" in calc.notes(
        f"F = load({file('f.cnf', dimacs(2, [[1, 2]])[:-2])})"
    )
    assert calc("count(F)") == 3


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        (["c 1 and", "c 3$ a[3]"], "[`and`, x[2], a[3]]"),
        (["c 1 Base Model", "c 2 Extra"], "[`Base Model`, Extra, x[3]]"),
        (["c 3 variables", "c 2 of them matter", "c 1993 edition"], "[x[1], x[2], x[3]]"),
        (["c 1 twin", "c 2 twin"], "[twin, twin_2, x[3]]"),
    ],
)
def test_comments_name_variables_only_where_they_look_like_names(comments, names, calc, file):
    assert calc(f"scope(load({file('f.cnf', dimacs(3, [], comments))})) == {names}") is True


def test_a_scattered_chain_gets_a_good_order(calc, file):
    names = list(range(1, 301))
    random.Random(1).shuffle(names)
    calc(f"F = load({file('f.cnf', dimacs(300, [[-a, b] for a, b in pairwise(names)]))})")
    assert calc("count(F)") == 301 and calc("size(F)") < 2000


def test_hidden_variables_go_early(calc, file):
    """Sinz's counter for "at most one of 200" does not define its helpers, which are more than the inputs."""
    clauses = [[-each, 200 + each] for each in range(1, 200)] + [[-199 - each, 200 + each] for each in range(2, 200)]
    clauses += [[-each, -199 - each] for each in range(2, 201)]
    shown = f"c p show {' '.join(map(str, range(1, 201)))} 0"
    assert calc(f"load({file('f.cnf', dimacs(399, clauses, [shown]))}) == atmost(1, x)") is True
    assert len(calc.workspace.labels) == 200


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p cnf 2 3|1 2 0|-1", "3: the file ends after 1 of the header's 3 clauses"),
        ("p cnf 2 1|1 2 0|-1 0", "3: there are more than the header's 1 clauses"),
        ("p cnf 2 1|1 -3 0", "2: `-3` is beyond the header's 2 variables"),
        ("p cnf 2 1|1 1_0 0", "2: expected a literal, but found `1_0`"),
        ("1 2 0", "1: expected the header"),
        ("p wcnf 2 1 9|", "1: this is WCNF, for MaxSAT"),
        ("p cnf 2|1 0", "1: expected `p cnf VARIABLES CLAUSES`"),
        ("p cnf 2 1|a 1 0|1 2 0", "2: QDIMACS quantifiers are not part of DIMACS CNF"),
        ("p cnf 2 3|x1 2 0|1 0", "3: the file ends after 2 of the header's 3 clauses"),
        ("p cnf 2 0|c weights 0.5 0.5 1", "2: there are 3 weights for the header's 2 variables"),
        ("p cnf 1 0|c weights 0.5 0.5|w 1 0.25", "3: literal 1 has another weight on line 2"),
        ("p cnf 1 0|w 2 0.25", "2: `2` is beyond"),
        ("p cnf 2 1|x1 2|0", "2: an XOR clause has a line to itself"),
        ("p cnf 2 0|c p show 3 0", "2: `3` is beyond"),
        ("p cnf 2 0|c p weight 1 heavy 0", "2: expected `c p weight LITERAL WEIGHT 0`"),
    ],
)
def test_a_bad_file_is_refused_with_its_place_and_cause(text, message, calc, file):
    assert f"f.cnf:{message}" in calc.error(f"weighted_count({file('f.cnf', text.replace('|', chr(10)))})")
    assert not calc.workspace.labels
