import random

from bddcalc.kernel.scope import Scope, union_of


def test_scopes_agree_with_python_sets():
    rng = random.Random(3)
    for _ in range(500):
        left, right, third = ({rng.randrange(14) for _ in range(rng.randrange(16))} for _ in range(3))
        assert Scope(left) | Scope(right) == Scope(left | right)
        assert Scope(left) & Scope(right) == Scope(left & right)
        assert list(Scope(left) - Scope(right)) == sorted(left - right)
        assert (Scope(left) <= Scope(right)) == (left <= right)
        assert len(union_of(map(Scope, (left, right, third)))) == len(left | right | third)
        assert {variable for variable in range(16) if variable in Scope(left)} == left
