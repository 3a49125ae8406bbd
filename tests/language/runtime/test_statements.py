import gc

import pytest

from bddcalc.kernel.errors import OutOfMemory, OutOfTime
from bddcalc.kernel.runtime import events, limits, memory
from bddcalc.values.errors import CalcError
from bddcalc.values.names import Label, spell_label


def variables(calc):
    return " ".join(map(spell_label, calc.workspace.labels))


def test_only_expressions_are_shown(calc):
    assert calc.output("n = 2; n; for i in 1..2 do i * n end; _ + 1") == "2\n2\n4\n5"
    assert calc("n = 3") is None


def test_updates(calc):
    assert calc("n = 7; n += 1; n -= 2; n *= 3; n //= 4; n %= 3; n /= 2; 2 * n") == 1
    assert calc("f = true; f &= a; f |= b; f ^= c; f == (a | b) ^ c") is True
    assert calc("F = {}; F |= {{a}, {b}}; F &= a; F *= {{c}}; F == {{a, c}}") is True


def test_growing_a_list_changes_no_other_value(calc):
    calc("xs = [1]; ys = xs; xs += [2]; zs = [xs]; xs += [3]; xs = xs + [4]; xs; xs += [5]; shown = _; xs += xs")
    assert calc("[ys, zs, shown, len(xs)]") == [[1], [[1, 2]], [1, 2, 3, 4], 10]
    assert calc("xs = [1, 2]; for i in xs do xs += [i] end; xs") == [1, 2, 1, 2]


def test_a_list_with_one_owner_grows_in_place(calc):
    calc("xs = []")
    identity = id(calc.workspace.names["xs"])
    calc("for i in 1..9 do xs += [i]; xs = xs + [i] end")
    assert id(calc.workspace.names["xs"]) == identity


def test_control_flow(calc):
    script = """
        for n in 1..4
        do
          if n == 1 then print("one") elif n == 2 then print("two")
          else
            k = 0
            while k * k < n do k += 1 end
            print(k)
          end
        end
    """
    assert calc.output(script) == "one\ntwo\n2\n2"


def test_arrays_are_declared_row_by_row_and_grow(calc):
    calc('vars a, q[1..2, ["p", "r"]]; for i in 1..2 do vars x[i], y[i] end; vars a, x[2..3]')
    assert variables(calc) == 'a q[1, "p"] q[1, "r"] q[2, "p"] q[2, "r"] x[1] y[1] x[2] y[2] x[3]'
    assert calc('x == x[1..3] and q[1..2, "r"] == [q[1, "r"], q[2, "r"]] and len(x + y) == 5') is True


def test_unknown_names_in_formulas_become_variables_until_vars(calc):
    calc("def both(p, q) = p & q; a & b; [c]; {d}; median(e, f, g); both(h, i); x[2] | x[1]; count(top & yes)")
    assert variables(calc) == "a b c d e f g h i x[2] x[1] top yes"
    calc("vars z")
    assert "unknown name `w`" in calc.error("z & w")
    assert "no variable x[3]" in calc.error("z & x[3]")


@pytest.mark.parametrize(
    "text",
    [
        "g",
        "f = g",
        "count(g)",
        "size(a & b, g)",
        "print(g)",
        "1..g + 1",
        "2**g",
        "[1][g]",
        "count(g[1])",
        "g.value",
        "g &= a",
    ],
)
def test_an_unknown_name_alone_is_an_error(calc, text):
    assert "unknown name `g`" in calc.error(text)
    assert variables(calc) == ""


def test_the_prompt_announces_new_variables(calc):
    assert calc.notes("a & b") == ""
    calc.session.interactive = True
    assert calc.notes("f = a & c & d") == "new variables: c, d"


def test_names_shadow_built_ins_and_locals_shadow_anything(calc):
    assert calc("count = 3; count + count(a | b)") == 6
    assert calc("def twice(a) = a + a; twice(4)") == 8
    assert calc("[a for a in 1..2] + [count for count in [5]] + [count]") == [1, 2, 5, 3]
    assert calc("for a in [1] do a += 1; seen = a end; seen") == 2
    assert calc("def size(n) = -n; size(1)") == -1
    assert calc("del size; size(a)") == 3
    assert calc("def at(twice) = twice(1); [at(gf(a | b)), at(0)]") == [3, 2]


def test_a_definition_sees_globals_but_not_its_callers_locals(calc):
    assert calc("i = 10; def get() = i; def outer(i) = get(); [get() + outer(1) for i in 1..1]") == [20]
    assert calc("def minus(p, q) = p - q; minus(q=1, p=5)") == 4


def test_a_definition_can_be_made_again_from_its_source(calc, new_calc):
    calc("def fact(n) = n == 0 ? 1 :\n  n * fact(n - 1)  # recursive")
    other = new_calc()
    other.workspace.definitions["fact"] = other.session.compile_definition(calc.workspace.definitions["fact"].source)
    assert other("fact(5)") == 120
    with pytest.raises(CalcError, match="one definition"):
        other.session.compile_definition("def f() = 1; print(2)")


def test_variables_that_a_file_hides_or_doubles_stay_reachable(calc):
    calc("F = 5")
    hidden, single, element = calc.workspace.declare([Label("F"), Label("a"), Label("a", (3,))])
    assert calc("F = F + 1; F") == 6
    assert [each.number for each in calc("[`F`, a, a[3], `a[3]`]")] == [hidden, single, element, element]


@pytest.mark.parametrize(
    "text", ["f = b & c & 1/0", "f &= b & cuont(c)", "vars p, q[1..2], f", "assert b", "del f, g", "g = g & b"]
)
def test_a_failed_statement_changes_nothing(any_calc, text):
    any_calc("f = ~a")
    any_calc.error(text)
    assert variables(any_calc) == "a"
    assert any_calc("f == ~a and count(f & z) == 1") is True


def test_what_a_failed_loop_has_stored_stays_whole(calc):
    calc.error("for i in [1, 0] do f = x[i] & a; g = y[i] & 1/i end")
    assert variables(calc) == "x[1] a y[1] x[0]"
    assert calc("f == x[0] & a and g == y[1]") is True


def test_an_interrupt_at_any_moment_loses_nothing(calc):
    calc("f = a ^ b; xs = [1]")
    for polls in range(400):
        limits.interrupt_after(polls)
        try:
            calc("f = all(p[i] -> q for i in 1..4) & any(v for v in [r, s])")
            break
        except KeyboardInterrupt:
            assert variables(calc) == "a b"
            assert calc("f == a ^ b and xs == [1]") is True
    limits.interrupt_after(None)
    assert 20 < polls < 399


def test_limits_stop_an_endless_loop(calc):
    calc.session.time_limit = 0.02
    with pytest.raises(OutOfTime):
        calc("n = 0; while true do n += 1 end")
    assert calc("n > 0") is True
    calc.session.time_limit = None
    with pytest.raises(OutOfMemory):
        calc('set memory = "20M"; len(1..10**7)')


def test_operands_are_dropped_as_soon_as_they_are_used(calc):
    calc('set engine = "stack"; vars x[1..14], y[1..14]; def big() = any(x[i] & y[i] for i in 1..14); def id(f) = f')
    calc.session.tidy()
    baseline, excesses = memory.used(), []

    def measure(text):
        calc.session.tidy()
        excesses.append(memory.used() - baseline)

    calc.session.output.write = measure
    gc.disable()
    try:
        calc("for f in [big()] do print(1) end")
        calc("if true then n = size(id(big()) & x[1]) + len([f for f, g in [[big(), big()]]]); print(1) end")
        calc("if true then for f in [big()] do end; print(1) end")
        calc.error("big() & 1/0")
        calc("print(1)")
    finally:
        gc.enable()
    assert all(excess < excesses[0] / 4 for excess in excesses[1:]), excesses


def test_includes_are_relative_to_the_script(calc, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "one.bdd").write_bytes('include "two.bdd"\r\nwords = lines("w.txt")'.encode("utf-16"))
    (tmp_path / "lib" / "two.bdd").write_text("n = 2")
    (tmp_path / "lib" / "w.txt").write_text("p\nq\n")
    (tmp_path / "main.bdd").write_text('include "lib/one.bdd"; include "lib/two.bdd"; [n] + words')
    assert calc.session.run_file(str(tmp_path / "main.bdd")) == [2, "p", "q"]
    assert calc.workspace.directory == ""


def test_a_circle_of_includes_is_refused(calc, tmp_path):
    (tmp_path / "one.bdd").write_text('include "two.bdd"')
    (tmp_path / "two.bdd").write_text('\ninclude "one.bdd"')
    calc.workspace.directory = str(tmp_path)
    report = calc.error('include "one.bdd"')
    assert "two.bdd:2:1: error" in report
    assert "one.bdd -> two.bdd -> one.bdd" in report


def test_settings(calc):
    calc('set engine = base; set autosift = on; set memory = 1.5G; set threads = 1; set seed = 4; set cluster = ""')
    settings = calc.workspace.settings
    assert (settings.engine, settings.autosift, settings.memory, settings.threads) == ("base", True, 3 << 29, 1)
    assert calc("sample(a | b | c | d, 9)") == calc("set seed = 4; sample(a | b | c | d, 9)")
    assert " s" in calc.notes("set timer = true; a & b")


def test_quit_ends_a_script(calc):
    assert calc.output("1\nquit\n2") == calc.output("1\nexit()\n2") == "1"
    assert calc.output("def exit() = 3; exit()") == "3"


def test_a_script_can_ask_for_help(calc):
    assert calc.output("?count\n?exists") == calc.output('help(count); help("exists")')
    assert calc.output("??sift") == calc.output('help(search="sift")')
    assert calc("true ? exists a: a : false") == 1


def test_an_array_may_be_empty(calc):
    calc("vars x[1..0]")
    assert "has no variables" in calc.error("x[1]")
    calc.error("vars y, z[1/2]")
    assert calc("[len(x), count(all(x)), sum(x)]") == [0, 1, 0]
    assert calc("vars x[1]; len(x)") == 1


@pytest.mark.parametrize(
    "claim",
    [
        "(exists x + [a]: all(x) & a & b) == b",
        "(forall scope(a | b) - {b}: a | b) == b",
        "{a} + {b} == {a, b} and scope(b) + [a] == [b, a] and x + {a} == [x[1], x[2], a]",
        "{} in all([]) and {a} not in false",
        "len({{a}, {b}, {}}) == 3 and [len(s) for s in {{a}, {a, b}}] == [1, 2]",
        "family([{a}, [a, b], []]) == {{}, {a}, {a, b}} and family([]) == {}",
        "[a & b, a, 1][a := 0] == [0, 0, 1] and x[x[1] := a] == [a, x[2]]",
        "(2*a + a*b)[a := x[1] | b] == 2*(x[1] | b) + b",
        "scope((a + b - b)[a := 1, b := x[1]]) == {x[1]}",
        "x[1] in x and (x[1] | false) in x and a not in x and ~x[1] not in x and 1 not in x",
    ],
)
def test_operations_serve_every_kind_that_they_suit(calc, claim):
    calc(f"vars a, b, x[1..2]; assert {claim}")
    assert calc.output("exit = 3; exit; 4") == "3\n4"


def test_each_step_of_the_operand_stack_is_an_event(calc):
    steps = []
    events.listen(lambda kind, details: kind == "operand" and steps.append(tuple(details.values())))
    calc("(true ? 2 : 0) * (3 + 4)")
    assert steps[1:] == [
        ("2", [], [2]),
        ("3", [], [2, 3]),
        ("4", [], [2, 3, 4]),
        ("3 + 4", [3, 4], [2, 7]),
        ("(true ? 2 : 0) * (3 + 4)", [2, 7], [14]),
    ]


def test_a_value_may_hide_a_variable_that_the_user_did_not_name(calc):
    calc("F = matchings(grid(1, 2)); a & b")
    assert "hides a variable" in calc.notes("edge = 3")
    assert calc("[edge, count(F & `edge`[1, 2])]") == [3, 1]
    assert "cannot be assigned to" in calc.error("a = 3")


def test_the_message_of_an_assertion_is_worked_out_only_on_failure(calc):
    assert calc.output('f = a & ~a; for i in 1..2 do assert f == false, f"{first(f)}"; i end') == "1\n2"
    report = calc.error('f = a & b; assert count(f) == 0, f"take {first(f)}"')
    assert "assertion failed: take {a, b}" in report and "left:  1" in report


@pytest.mark.parametrize("formula", ["v & w", "w & v", "v & w & w"])
def test_a_value_made_from_a_files_variable_may_hide_it(calc, formula):
    calc.workspace.declare([Label("v"), Label("w")])
    assert "now hides" in calc.notes(f"v = {formula}")
    assert calc("v == `v` & w") is True
    assert calc("`v` = `v` | w; count(v)") == 3
    assert "cannot be assigned to" in calc.error("w &= v")


@pytest.mark.parametrize(
    ("definition", "folder"),
    [
        ('def read(p) = lines("name.txt")', "library"),
        ('def read(p) = lines(f"./{p}")', "library"),
        ('def read(p) = lines(path=("./" + p))', "library"),
        ('def read(p) = lines(p == "" ? "none" : "name.txt")', "library"),
        ("def read(p) = lines(p)", "caller"),
        ('def read(p) = lines(f"{p}")', "caller"),
    ],
)
def test_a_path_starts_from_the_script_in_which_it_is_written(calc, tmp_path, monkeypatch, definition, folder):
    monkeypatch.chdir(tmp_path)
    for name in ("library", "caller"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "name.txt").write_text(name)
    (tmp_path / "library" / "read.bdd").write_text(definition)
    (tmp_path / "caller" / "main.bdd").write_text('include "../library/read.bdd"; read("name.txt")')
    assert calc.session.run_file("caller/main.bdd") == [folder]


def test_progress_never_speaks_of_work_that_has_ended(calc):
    heard = []

    def observer(*report):
        heard.append(report)
        raise KeyboardInterrupt

    limits.observe(observer)
    calc.session.on_statement = lambda text: limits.describe("sifting", 1, 2)
    with pytest.raises(KeyboardInterrupt):
        calc("n = 0; while true do n += 1 end")
    assert heard == [("", 0, 0)]


@pytest.mark.parametrize("false", ["false", "0", "a & ~a", "(a == b)"])
def test_a_condition_stops_at_any_constant_that_decides_it(calc, false):
    calc("vars a, b")
    assert calc(f"if {false} and 1/0 then 1 else 2 end") == 2
    assert calc(f"if not {false} or 1/0 then 1 else 2 end") == 1
    assert calc(f"b and {false} and 1/0 ? 1 : 2") == 2


def test_quit_inside_a_block_is_explained(calc):
    assert "outside any block" in calc.error("if true then quit end")
