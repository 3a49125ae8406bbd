from random import Random

import pytest

from bddcalc.kernel.runtime import limits
from bddcalc.values import polling


@pytest.mark.parametrize("spread", [1, 5, 10**6])
def test_sorting_by_buckets_is_stable_and_can_be_interrupted(monkeypatch, spread):
    monkeypatch.setattr(polling, "SORTED_AT_ONCE", 50)
    keys = Random(spread).choices(range(spread), k=700)
    assert polling.sorted_positions(keys) == sorted(range(700), key=keys.__getitem__)
    limits.interrupt_after(3)
    with pytest.raises(KeyboardInterrupt):
        polling.sorted_positions(keys)
