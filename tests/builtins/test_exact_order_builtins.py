import pytest

HIDDEN_WEIGHTED_BIT = "vars x[1..13]; f = any(x[k] & exactly(k, x) for k in 1..13)"


def test_the_function_of_exercise_134(calc):
    calc("vars x[1..4]; f = x[1] ^ ((x[2] ^ (x[1] | ~x[2] & x[3])) & (x[3] ^ x[4]))")
    assert calc("[best_order(f).size, worst_order(f).size]") == [8, 11]


@pytest.mark.parametrize("values", ["f", "family(f)", "f, f[x[1] := 0]", "[minimal(family(f)), choose(x, 2)]"])
def test_the_orders_give_their_sizes_and_nothing_changes(calc, values):
    calc(f"{HIDDEN_WEIGHTED_BIT}; sizes = [size({values})]; best = best_order({values}); worst = worst_order({values})")
    assert calc(f"order() == [v for v in x] and size({values}) == sizes[1]")
    calc(f"reorder(best.order); sizes += [size({values})]; reorder(worst.order); sizes += [size({values})]")
    present, best, worst = calc("sizes")
    assert best <= present <= worst
    assert calc(f"[best.size, best_order({values}).size, worst.size]") == [best, best, worst]


def test_only_the_variables_that_matter_count_towards_the_limit(calc):
    assert calc("vars x[1..26]; r = best_order(x[9] & x[3] | parity(x) & false); [r.size, len(r.order)]") == [4, 26]
    assert "sift" in calc.error("best_order(parity(x))")
