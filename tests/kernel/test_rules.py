from typing import get_args

from bddcalc.kernel import rules
from bddcalc.kernel.base.evaluation import codes
from bddcalc.kernel.store import Store


def test_every_listed_recursion_is_defined():
    store = Store()
    store.run("maximal", store.constant(True, rules.ZDD))  # which loads all that start-up leaves out
    assert {name for group in get_args(rules.Recursion) for name in get_args(group)} <= codes.keys()
