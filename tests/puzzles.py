"""Cover problems and latin squares for tests, and their solutions by brute force."""

from collections import Counter
from fractions import Fraction
from itertools import chain, combinations, permutations, product

from bddcalc.solvers.cover.extended import cover_problem
from bddcalc.solvers.cover.problem import CoverProblem
from bddcalc.solvers.latin.problem import PartialSquare


def cover_of(workspace, options, secondary=()):
    names = dict.fromkeys(word.partition(":")[0] for option in options for word in option)
    return CoverProblem(workspace, [name for name in names if name not in secondary], secondary, options)


def queens(workspace, n):
    options = [[f"r{i}", f"c{j}", f"a{i + j}", f"b{i - j}"] for i, j in product(range(n), repeat=2)]
    return cover_of(workspace, options, sorted({word for option in options for word in option[2:]}))


def dominoes(workspace, rows, columns):
    cells = set(product(range(rows), range(columns)))
    pairs = [((i, j), other) for i, j in sorted(cells) for other in ((i, j + 1), (i + 1, j)) if other in cells]
    return cover_of(workspace, [[f"{i},{j}" for i, j in pair] for pair in pairs])


def random_cover(workspace, rng, most_items=7, most_options=16):
    primary = [f"p{k}" for k in range(rng.randint(1, most_items))]
    secondary = [f"s{k}" for k in range(rng.randint(0, 4))]
    options = [
        rng.sample(primary, min(len(primary), rng.choice([0, 1, 1, 1, 2, 2, 2, 3])))
        + [name + rng.choice(["", ":A", ":A", ":B", ":long"]) for name in secondary if rng.random() < 0.3]
        for _ in range(rng.randint(most_options // 3, most_options))
    ]
    for option in options:
        rng.shuffle(option)
    return CoverProblem(workspace, primary, secondary, options)


def random_extended(workspace, rng, most_items=5, most_options=12):
    plain = random_cover(workspace, rng, most_items, most_options)
    ranges = [(0, 0), (0, 1), (0, 1), (0, 2), (0, 99), (1, 1), (1, 2), (1, 3), (1, 99), (2, 2), (2, 3), (3, 5)]
    times = {name: rng.choice(ranges) for name in plain.primary if rng.random() < 0.7}
    amounts = rng.choice([[0], [1], [0, 1], range(100), range(-9, 9), [Fraction(k, 7) for k in range(-20, 20)]])
    scale = rng.choice([0, 0, 0, 10**30])
    costs = [rng.choice(amounts) + scale * rng.randint(0, 1) for _ in plain.options]
    return cover_problem(workspace, plain.primary, plain.secondary, plain.options, times, costs)


def all_covers(problem):
    """Sorted lists of option numbers. Options join one by one, in the order given, if they clash with none so far."""
    times = {name: problem.times.get(name, (1, 1)) for name in problem.primary}
    partial = [([], {}, Counter())]
    for number, option in enumerate(problem.options, 1):
        uses = {name: colour for name, _, colour in (word.partition(":") for word in option)}
        if not uses.keys().isdisjoint(problem.primary):
            partial += [
                ([*numbers, number], used | uses, counts + Counter(list(uses)))
                for numbers, used, counts in partial
                if all(
                    counts[name] < times[name][1] if name in times else name not in used or colour == used[name] != ""
                    for name, colour in uses.items()
                )
            ]
    return sorted(numbers for numbers, _, counts in partial if all(counts[name] >= times[name][0] for name in times))


def shuffled_square(rng, order):
    """Row by row, each a random matching of columns to the symbols that they lack."""
    rows = []
    while len(rows) < order:
        lacking = [[k for k in range(1, order + 1) if all(row[j] != k for row in rows)] for j in range(order)]
        column_of = {}

        def assign(column, seen, lacking=lacking, column_of=column_of):
            for symbol in rng.sample(lacking[column], len(lacking[column])):
                if symbol not in seen:
                    seen.add(symbol)
                    if symbol not in column_of or assign(column_of[symbol], seen):
                        column_of[symbol] = column
                        return True
            return False

        for column in rng.sample(range(order), order):
            assign(column, set())
        rows.append(sorted(column_of, key=column_of.get))
    return rows


def punched_square(workspace, rng, order, holes, strays=0):
    """A square with holes. Some of them then get `strays`, symbols that are legal but may allow no completion."""
    rows = shuffled_square(rng, order)
    cells = rng.sample(list(product(range(order), repeat=2)), holes)
    for i, j in cells:
        rows[i][j] = 0
    for i, j in cells[:strays]:
        rows[i][j] = rng.choice([k for k in range(1, order + 1) if k not in rows[i] + [row[j] for row in rows]] or [0])
    return PartialSquare(workspace, rows)


def all_completions(square):
    found = [[]]
    for given in square.rows:
        fillings = map(iter, permutations(set(range(1, square.order + 1)) - set(given)))
        choices = [[symbol or next(filling) for symbol in given] for filling in fillings]
        found = [
            [*rows, choice]
            for rows in found
            for choice in choices
            if all(one != other for row in rows for one, other in zip(row, choice, strict=True))
        ]
    return sorted(found)


def has_upward_swap(square, rows):
    """Whether exchanging the symbols of a 2 by 2 subsquare of holes would give a greater square."""
    return any(
        rows[i][j] == rows[k][m] < rows[i][m] == rows[k][j]
        and not any(square.rows[row][column] for row in (i, k) for column in (j, m))
        for (i, k), (j, m) in product(combinations(range(square.order), 2), repeat=2)
    )


def completes(square, rows):
    symbols = list(range(1, square.order + 1))
    cells = zip(chain(*square.rows), chain(*rows), strict=True)
    lines = [*rows, *zip(*rows, strict=True)]
    return all(sorted(line) == symbols for line in lines) and all(given in (0, cell) for given, cell in cells)


def mutated(rng, text, letters):
    """The text with a few places cut out, overwritten or added to."""
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text) + 1)
        text = text[:start] + rng.choice(["", *letters]) + text[start + rng.choice([0, 1, 1, 4]) :]
    return text
