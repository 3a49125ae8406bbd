"""Definitions with statements, jumps out of loops, and the changing of items."""

import pytest

from bddcalc.language.syntax.parser import is_incomplete


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("def f(n) do for k in 1..9 do while true do return k + n end end end; [f(1), f(2)]", [2, 3]),
        ("def f(n)\ndo\n  t = n\n  return -t\nend\nt = 5; [f(1), t]", [-1, 5]),
        ("def f() do return [1] end; def g() do RETURN (2) End; [f(), g()]", [[1], 2]),
        ("def f(n) do if n < 2 then return 1 end; m = f(n - 1); return n * m end; f(5)", 120),
        ("def f(g) do size = size(g); return size end; f(a & b)", 4),
        ("def f(n) do return n == 0 ? 0 : 1 + f(n - 1) end; f(20000)", 20000),
        ("def f(xs) do xs[1] = 9; xs += [3]; return xs end; ys = [1]; [f(ys), ys]", [[9, 3], [1]]),
        ("memo = {}; def f(n) do memo[n] = n * n end; f(2); f(3); items(memo)", [[2, 4], [3, 9]]),
        ("def f() do def g(n) do return n + 1 end; return g(1) end; f() + g(5)", 8),
        ("s = 0; for i in 1..3 do for j in 1..3 do if j > i then break end; s += 1 end end; s", 6),
        ("s = 0; i = 0; while i < 5 do i += 1; if i == 2 then continue end; s += i end; s", 13),
        ("m = [[0] * 2] * 2; m[1][2] = 5; m[2, 1] += 7; m", [[0, 5], [7, 0]]),
        ("xs = [1, 2]; xs[1] = xs; xs[1][2] = xs[1]; xs", [[1, [1, 2]], 2]),
        ("xs = [1, 2]; s = 0; for k in xs do xs[2] = 9; s += k end; [s, xs]", [3, [1, 9]]),
        ("d = {1: 1}; for k in d do d[k + 1] = 2 end; keys(d)", [1, 2]),
        ('d = dict(); d[1, "a"] = 5; d[1..2] = 6; [d[[1, "a"]], d[1, 2]]', [5, 6]),
        ('ds = [{"a": [1]}]; es = ds; ds[1]["a"] += [2]; [ds[1, "a"], es[1]["a"]]', [[1, 2], [1]]),
        ("d = {1: 2, 3: 4}; e = d; del d[1]; xs = 1..3; del xs[2]; [keys(d), keys(e), xs]", [[3], [1, 3], [1, 3]]),
        ("r = maximize(a | b, a); d = dict(r); d[1] = 2; [len(d), len(keys(r))]", [3, 2]),
        ("break = 1; continue = 2; return = 3; def f(return) = return; f(return) + break + continue", 6),
        ("return = 3; def f() do return = 1; return `return` + 1 end; f()", 2),
        ("def f() = 1; return = 3; for i in 1..1 do return -1 end", 2),
        ("int = gf(a | b); keys = int; [int(1), keys(2), [int(k) for k in 1..2]]", [3, 8, [3, 8]]),
        ("items = [1]; zip = 2; len(items({zip: items}))", 1),
    ],
)
def test_value(calc, text, value):
    assert calc(text) == value


def test_a_name_of_the_user_is_shown_in_a_loop(calc):
    assert calc.output("for i in 1..2 do break = i; break end") == "1\n2"
    assert calc.output("def f() do for i in 1..2 do break end; return 7 end; f()") == "7"


@pytest.mark.parametrize(
    "text", ["xs[1] = k", "xs += [k]", "d[k] = k", "d[0] += [k]", "d[0][1] += 1", "xs = xs + [k]; del xs[2]"]
)
@pytest.mark.parametrize("is_local", [False, True])
def test_an_unshared_container_is_never_copied(calc, text, is_local, monkeypatch):
    from bddcalc.language.runtime import items, statements

    answers = []
    for module in (items, statements):
        monkeypatch.setattr(
            module, "is_sole_owner", lambda *place, ask=module.is_sole_owner: answers.append(ask(*place)) or answers[-1]
        )
    body = f"xs = [1]; d = {{0: [1]}}; for j in xs do break end; for k in 1..50 do {text} end"
    calc(f"def f() do {body} end; f()" if is_local else body)
    assert len(answers) >= 50 and all(answers)


@pytest.mark.parametrize(
    "text", ["d[2] += 1", "d[1][3] = 0", "d[1][1] //= 0", "d[[a + b]] = 1", "e[1] += 1", "e[1][1] = 1"]
)
def test_a_failed_change_changes_nothing(calc, text):
    calc("d = {1: [5]}; e = {}")
    calc.error(text)
    assert calc.output("d; e") == "{1: [5]}\n{}"


def test_a_definition_goes_on_until_its_end():
    lines = ["def f(n) do", "for k in 1..n do", "return k", "end", "end"]
    assert [is_incomplete("\n".join(lines[:count])) for count in range(1, 6)] == [True] * 4 + [False]


def test_a_definition_is_saved_with_its_statements(calc, new_calc, tmp_path):
    path = (tmp_path / "w.bddcalc").as_posix()
    calc(f'def f(n) do\n  t = n + 1  # next\n  return t\nend\nsave_workspace("{path}")')
    assert new_calc()(f'load_workspace("{path}"); f(1)') == 2


GUARDED = "len(xs) > 0 and xs[1] == 2"


@pytest.mark.parametrize(
    "condition",
    [
        f"{GUARDED} or true",
        f"not ({GUARDED})",
        f"!({GUARDED})",
        f"({GUARDED}) | true",
        f"({GUARDED}) xor true",
        f"{GUARDED} -> false",
        f"true and (false or not ({GUARDED}))",
        f"(true ? not ({GUARDED}) : false)",
    ],
)
def test_a_condition_stops_early_at_any_depth(calc, condition):
    assert calc(f"xs = []; ({condition}) ? 1 : 0") == 1
    assert calc(f"if {condition} then 2 end") == 2
    assert calc(f"[k for k in 1..1 if {condition}]") == [1]
    assert calc(f"((({condition}) and a) ? b : c) == (a ? b : c)")


def test_a_condition_that_varies_keeps_the_scope_of_what_it_skipped(calc):
    calc("vars a, b, c, x[1..2]")
    assert calc("[len(scope((i > 1 and x[i - 1] or a) ? b : c)) for i in 1..3]") == [3, 4, 4]
    assert calc("len(scope((false and (true or x[1]) and x[2] or a) ? b : c))") == 5
    assert calc("def r(n) = (n > 0 and r(n - 1) or a) ? b : c; r(2) == ((((a ? b : c) | a) ? b : c) | a ? b : c)")
