"""With nothing built at once and each way forced in turn, every question has the answer that the diagram gives."""

import itertools
from random import Random

import pytest

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory
from bddcalc.planning.portfolio import referee, stating
from bddcalc.shell.session import Session
from bddcalc.values.deferred import deriving
from bddcalc.values.errors import CalcError
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Record

NAMES = "abcdeng"
WAYS = [None, "search", "bounds", "drafts", *"0123456789"]
QUERIES = [
    "count(f)",
    "count(f, over=[a, g, spare])",
    "[count(f & a & ~b), count(f & a & ~a), marginals(f | c), first(f & ~c)]",
    "f == false",
    "f == h",
    "f <= h",
    "{a, c, spare} in f",
    "solutions(f, 3)",
    "solutions(f)",
    "first(f)",
    "sample(f, 4, seed=5, over=[b, spare])",
    "[s in f for s in sample(f, 4)]",
    "marginals(f)",
    "gf(f).coefficients",
    "reliability(f, 1/3)",
    "reliability_slope(f, 1/3)",
    "top(f, 2*a - 3*c + e/2 + spare, 5)",
    "minimize(f, word([a, b, c]) * word([d, e]))",
    "mean(f, 2*a - 3*c + spare)",
    "variance(f, 2*a - 3*c + spare)",
    "[str(v) for v in support(f)]",
]


@pytest.fixture
def all_deferred():
    before = deriving.set_budget(0, 0)
    yield
    deriving.set_budget(*before)


def formula(random, depth):
    """Its text, and its value at a point."""
    if depth == 0:
        name = random.choice(NAMES)
        return name, lambda point: point[name]
    (f, at_f), (g, at_g), (h, at_h) = (formula(random, random.randrange(depth // 2, depth)) for _ in range(3))
    x, y = random.sample(NAMES, 2)
    k, u, v = random.randrange(4), random.randrange(-9, 40), random.randrange(1, 9)
    cases = [
        (f"({f} & {g})", lambda p: at_f(p) and at_g(p)),
        (f"({f} | ~{g})", lambda p: at_f(p) or not at_g(p)),
        (f"({f} -> {g})", lambda p: at_f(p) <= at_g(p)),
        (f"({f} ^ {g} ^ {x})", lambda p: at_f(p) ^ at_g(p) ^ p[x]),
        (f"all([{f}, {g} | {x}, {h} | {y}])", lambda p: at_f(p) and (at_g(p) or p[x]) and (at_h(p) or p[y])),
        (f"ite({f}, {g}, {h})", lambda p: at_g(p) if at_f(p) else at_h(p)),
        (f"exactly({k}, [{f}, {g}, {x}, {y}])", lambda p: at_f(p) + at_g(p) + p[x] + p[y] == k),
        (f"({u}*{f} - {v}*{g} + 17*{x} >= {k})", lambda p: u * at_f(p) - v * at_g(p) + 17 * p[x] >= k),
        (f"(word([{f}, {x}]) * word([{y}, {g}]) != {k})", lambda p: (2 * at_f(p) + p[x]) * (2 * p[y] + at_g(p)) != k),
        (f"((5*{x} + {y} + 2*a) % 3 == {f})", lambda p: (5 * p[x] + p[y] + 2 * p["a"]) % 3 == at_f(p)),
        (f"(exists {x}: {f} & {g})", lambda p: any(at_f(q := p | {x: t}) and at_g(q) for t in (False, True))),
        (f"(forall {x}: {f} | {g})", lambda p: all(at_f(q := p | {x: t}) or at_g(q) for t in (False, True))),
        (f"{f}[{x} := {g}, {y} := {x}]", lambda p: at_f(p | {x: at_g(p), y: p[x]})),
    ]
    text, at = random.choice(cases)
    return f"({text})", at


class Silent:
    def show(self, value): ...

    def note(self, text): ...


def plain(value):
    if isinstance(value, VariableSet):
        return tuple(value.members)
    if isinstance(value, Record):
        return plain(list(value.entries.values()))
    return list(map(plain, value)) if isinstance(value, list) else value


def outcome(session, query):
    try:
        return plain(session.run(query))
    except CalcError as error:
        return str(error)


def prepared(seed, way=None):
    random = Random(seed)
    (f, at_f), (h, _) = formula(random, 3), formula(random, 2)
    session = Session(Silent())
    session.workspace.planner.record.only = way
    order = random.sample(range(8), 8)
    session.run(f"vars {', '.join(NAMES)}, spare; f = {f} & (a | ~a); h = {h} | f")
    session.workspace.store.reorder(order)  # the built-in would build them first
    return session, at_f


@pytest.mark.parametrize("seed", range(28))
def test_each_way_agrees_with_the_diagram_and_with_brute_force(seed, monkeypatch):
    session, at_f = prepared(seed)
    expected = [outcome(session, query) for query in QUERIES]
    points = (dict(zip(NAMES, values, strict=True)) for values in itertools.product((False, True), repeat=7))
    count = sum(map(at_f, points))
    if seed % 2:  # no constraint is small enough for a BDD of its own
        monkeypatch.setattr(stating, "FEW_VARIABLES", 0)
        monkeypatch.setattr(stating, "SUM_STEPS", 0)
    before = deriving.set_budget(0, 3 * (seed % 3 == 0))
    try:
        for way in ("search", WAYS[seed % len(WAYS)]):
            session, _ = prepared(seed, way)
            for query, wanted in zip(QUERIES, expected, strict=True):
                assert outcome(session, query) == wanted, (way, query)
                if seed % 4 < 2 and session.workspace.names["f"].is_deferred:
                    session.workspace.names["f"].findings = None
            assert session.run(f"count(f, over=[{', '.join(NAMES)}])") == count
    finally:
        deriving.set_budget(*before)


@pytest.mark.parametrize("way", [None, "search", "drafts"])
@pytest.mark.parametrize("fault", ["interrupt", "allocation"])
def test_a_fault_in_a_race_loses_nothing(all_deferred, monkeypatch, way, fault):
    monkeypatch.setattr(referee, "CALL_EVERY", 1)
    query = "[count(f), first(h)]"
    expected = outcome(prepared(4)[0], query)
    inject = limits.interrupt_after if fault == "interrupt" else memory.fail_allocation_after
    for moment in [*range(8), *range(8, 400, 29)]:
        session, _ = prepared(4, way)
        session.workspace.planner.record.head_start = 0
        inject(moment)
        try:
            assert outcome(session, query) == expected
        except (KeyboardInterrupt, OutOfMemory):
            pass
        finally:
            inject(None)
        assert outcome(session, query) == expected
        session.workspace.store.check()
