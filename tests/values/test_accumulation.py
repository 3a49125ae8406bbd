import pytest

CLAUSE = "(x[i] -> x[i + 1])"


def work(calc, text, size):
    calc(f"n = {size}; vars x[1..n + 1]; {text}")
    return calc("stats().cache_misses + stats().templates")


@pytest.mark.parametrize(
    ("start", "update", "whole"),
    [
        ("true", f"f &= {CLAUSE}", f"all({CLAUSE} for i in 1..n)"),
        ("true", f"f = f & {CLAUSE}", f"all({CLAUSE} for i in 1..n)"),
        ("false", "f |= x[i] & x[i + 1]", "any(x[i] & x[i + 1] for i in 1..n)"),
        ("false", "f ^= x[i]", "parity(x[1..n])"),
        ("{}", "f += {{x[i]}}", "choose(x[1..n], 1)"),
        ("{}", "f ^= {{x[i]}, {x[i + 1]}}", "{{x[1]}, {x[n + 1]}}"),
    ],
)
def test_a_loop_of_updates_takes_near_linear_work(new_calc, start, update, whole):
    small, large, loop = new_calc(), new_calc(), f"f = {start}; for i in 1..n do {update} end"
    assert work(large, loop, 4000) < 20 * work(small, loop, 400)
    large(f"assert f == {whole}")


def test_values_on_the_way_keep_their_meaning(any_calc, tmp_path):
    any_calc.workspace.directory = str(tmp_path)
    any_calc(f"""
        vars x[1..601], y; f = true; kept = []
        for i in 1..600 do
            f &= {CLAUSE}
            if i % 100 == 0 then kept += [f] end
            if i == 450 then reorder([x[601], x[1]]); f |= false end
        end
        save(kept, "kept.bddcalc")
    """)
    counts = [102, 202, 302, 402, 502, 602]
    assert any_calc("[count(g, over=[y]) // 2 for g in kept]") == counts
    assert any_calc('[count(g) for g in load("kept.bddcalc")]') == counts


def test_a_loop_that_fails_keeps_its_finished_updates(calc):
    calc("vars x[1..2000]; f = true")
    assert "zero" in calc.error("for i in 1..2000 do f &= x[i]; g = 1 / (i - 999) end")
    calc("assert scope(f) == {x[1..999]} and f == all(x[1..999])")


def test_gathering_never_reorders_under_a_reader(any_calc, tmp_path):
    any_calc.workspace.directory = str(tmp_path)
    any_calc("""
        vars x[1..300], p[1..8], q[1..8]
        f = all(x) & all(p[i] <-> q[i] for i in 1..8)
        for i in 1..40 do earlier = f; f &= p[1] | q[8] end
        set autosift = true
        save(earlier, "f.blif")
        set autosift = false
    """)
    assert any_calc('load("f.blif").outputs[1] == f') is True
