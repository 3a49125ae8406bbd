"""Collections and reorderings that stop half way, and are finished by whatever next needs the base."""

import itertools
import random

import pytest
from tables import packed_from_table

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Store

COUNT = 6
JOBS = {
    "collect": lambda store: store.collect(),
    "reorder": lambda store: store.reorder([1, 0, 2, 5, 3, 4]),
    "sift": lambda store: store.sift([3]),
}
SEQUELS = [
    lambda store, f: f.packed(),
    lambda store, f: store.extent(f),
    lambda store, f: store.apply(rules.XOR, f, store.literal(1)),
    lambda store, f: store.release_scratch(hurry=True),
    lambda store, f: store.remove_variables_from(store.add_variables(1).start),
    lambda store, f: store.sift(),
]


@pytest.mark.parametrize("job", JOBS)
def test_upkeep_may_stop_after_any_stint(job):
    rng = random.Random(0)
    forms = [packed_from_table(rng.getrandbits(1 << COUNT), COUNT, rule) for rule in (0, 1, 0, 1, 0)]
    for point in itertools.count():
        store = Store()
        store.engine = "base"
        store.add_variables(COUNT)
        kept = [store.apply(rules.OR, store.adopt(form), store.adopt(form)) for form in forms][1:]
        store.set_stint(7)
        limits.interrupt_after(point)
        try:
            JOBS[job](store)
            break
        except KeyboardInterrupt:
            pass
        finally:
            limits.interrupt_after(None)
        SEQUELS[point % len(SEQUELS)](store, kept[1])
        store.reorder(range(COUNT))
        store.check()
        assert all(f.packed().equals(form) for f, form in zip(kept, forms[1:], strict=True))
    assert point > 15
