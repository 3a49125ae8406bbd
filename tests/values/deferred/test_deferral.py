"""What is put off, what it holds, and that it means what it would have meant."""

import pytest

from bddcalc.kernel.errors import OutOfTime
from bddcalc.kernel.runtime import limits, memory
from bddcalc.shell.session import Session


class Quiet:
    def show(self, value): ...

    def note(self, text): ...


@pytest.fixture
def session():
    return Session(Quiet())


def test_words_are_compared_in_any_order_and_the_order_stays(session):
    session.run("vars a[1..40], b[1..40]; less = word(a) < word(b)")
    assert session.run("count(less)") == 2**40 * (2**40 - 1) // 2
    assert session.workspace.names["less"].is_deferred
    assert session.run("order() == [v for v in a] + [v for v in b] and first(less) == {b[40]}")
    assert session.run("reorder(explain(less).order); size(less)") == 121


def test_a_description_may_be_very_deep(session):
    session.run("vars a[1..30], b[1..30]; f = word(a) < word(b)")
    f, a = session.workspace.names["f"], session.workspace.variable(0)
    for _ in range(5_000):
        f = ~(f ^ a)
    assert f.count() == 2**30 * (2**30 - 1) // 2


@pytest.mark.parametrize(
    "loop",
    [
        "f = true; for i in 1..n - 1 do f &= x[i] | x[i + 1] end",
        "f = x[1]; for i in 2..n do f = i % 2 == 0 ? f & x[i] : f | x[i] end",
        "f = x[1]; for i in 2..n do f = i % 3 == 0 ? f -> x[i] : f ^ x[i] end",
        "f = {{}}; for i in 1..n do f *= {{}, {x[i]}} end",
    ],
)
def test_a_loop_down_the_order_is_not_quadratic(loop):
    def cost(n, settings=""):
        session, before = Session(Quiet()), limits.steps_spent()
        answer = session.run(f"{settings}n = {n}; vars x[1..n]; {loop}; [size(f), count(f)]")
        return limits.steps_spent() - before, answer

    assert cost(4000)[0] < 7 * cost(1000)[0]
    eager = Session(Quiet())
    eager.run("n = 400; vars x[1..n]; reorder([x[i] for i in n..1 by -1])")
    assert eager.run(f"{loop}; reorder(x); [size(f), count(f)]") == cost(400)[1]


def test_sifting_sees_the_values_that_were_put_off(session):
    session.run("vars x[1..14], y[1..14]; f = all(x[i] <-> y[i] for i in 1..14) ^ x[1]")
    assert session.workspace.names["f"].is_deferred
    assert session.run("sift(); size(f)") < 100


def test_operands_go_once_the_value_is_built(session):
    session.run("vars x[1..17], y[1..17]; f = all(x[i] <-> y[i] for i in 1..17) & all(x); size(f)")
    session.workspace.store.release_scratch()
    held = memory.used()
    session.run("del f")
    assert held - memory.used() < 100_000


def test_the_error_at_the_limit_says_what_grew(session):
    session.run("vars x[1..24], y[1..24]; f = bit(word(x) * word(y), 23)")
    session.time_limit = 1
    with pytest.raises(OutOfTime) as caught:
        session.run("count(f)")
    assert "operations to go" in caught.value.hint


def test_a_difference_taken_twice_is_false(session):
    assert session.run("diff(a & b, [a, a]) == false and diff(a & b, {a}) == b and diff(a & b, a) == b")
