import random

import pytest
from tables import apply_to_tables, packed_from_table, random_table, table_of_packed

from bddcalc.kernel import rules
from bddcalc.kernel.synthesis import Synthesizer

OPERATORS = [(rules.BDD, operator) for operator in range(16)] + [(rules.ZDD, operator) for operator in range(8)]


@pytest.mark.parametrize(("rule", "operator"), OPERATORS)
def test_agrees_with_truth_tables(rule, operator):
    rng = random.Random(operator)
    synthesizer = Synthesizer()
    for _ in range(120):
        levels = rng.randrange(9)
        f, g = random_table(rng, levels), random_table(rng, levels)
        result = synthesizer.apply(operator, packed_from_table(f, levels, rule), packed_from_table(g, levels, rule))
        result.check()
        assert table_of_packed(result, levels) == apply_to_tables(operator, f, g, levels)
