from typing import get_args

from bddcalc.kernel import rules
from bddcalc.kernel.store import Store


def test_every_listed_recursion_is_defined():
    store = Store()
    for group in get_args(rules.Recursion):
        for name in get_args(group):
            assert store.run(name, store.constant(False)).constant is not None
