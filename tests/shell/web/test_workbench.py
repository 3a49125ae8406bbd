"""What the actions do, without HTTP or a browser."""

import json
import random
import re
from itertools import product

import pytest

from bddcalc.kernel.runtime import limits
from bddcalc.shell.session import Session
from bddcalc.shell.tours import tours
from bddcalc.shell.web.workbench import Workbench


class Bench:
    def __init__(self):
        self.workbench = Workbench(Session())

    def do(self, action, **arguments):
        """The answer, or else the stage."""
        answer = self.workbench.prepare(action, arguments)()
        state = json.loads(json.dumps(self.workbench.state.since(0)))
        self.entries, self.view = state["entries"], state["view"]
        assert "internal error" not in json.dumps(self.entries)
        return answer or self.view["stage"]

    def run(self, entry):
        return self.do("run", entry=entry)

    @property
    def outputs(self):
        return self.entries[-1]["outputs"]


@pytest.fixture
def bench():
    return Bench()


def panel(stage, key):
    return next(each for each in stage["panels"] if each["key"] == key)


@pytest.mark.parametrize("seed", range(6))
def test_tables_verdicts_and_solutions_agree_with_the_truth_table(bench, seed):
    generator = random.Random(seed)
    bits = f"{generator.getrandbits(16):016b}"
    value = f'from_bits("{bits}", [a, b, c, d])'
    bench.run(f"vars a, unused, b, c, d; f = {f'family({value})' if seed % 2 else value}")
    numbers = [0, 2, 3, 4]
    order = generator.sample(numbers, 4)
    bench.do("reorder", order=order)
    stage = bench.do("switch", is_zdd=seed >= 3)
    assert [each["number"] for each in stage["diagram"]["variables"]] == order
    assert "".join(row[-1] for row in panel(stage, "table")["table"]["rows"]) == bits
    for point, bit in zip(product([0, 1], repeat=4), bits, strict=True):
        ones = [number for number, is_true in zip(numbers, point, strict=True) if is_true]
        stage = bench.do("assign", ones=ones, zeros=[number for number in numbers if number not in ones])
        assert stage["verdict"]["text"] == bit
        [sink] = set(re.findall(r'class="sink marked" data-node="(\d)"', panel(stage, "diagram")["svg"]))
        assert sink == bit or (sink == "1" and seed >= 3 and "skips" in stage["verdict"]["lead"])
    found = set()
    for place in range(stage["pager"]["reach"]):
        values = {each["number"]: each["value"] for each in bench.do("turn", place=place)["diagram"]["variables"]}
        found.add(int("".join(str(int(values[number])) for number in numbers), 2))
    assert found == {place for place, bit in enumerate(bits) if bit == "1"}


def test_some_values_leave_a_function(bench):
    bench.run("f = median(a, b, c)")
    assert bench.do("assign", ones=[0], zeros=[])["verdict"]["text"] == "b | c"


def test_a_series_of_moves_is_one_statement_of_the_script(bench, calc):
    bench.run("vars a, b, c, d; f = a & c | b & d")
    bench.do("reorder", order=[2, 0, 1, 3])
    assert bench.do("reorder", order=[0, 2, 1, 3])["diagram"]["size"] == "6 nodes"
    assert len(bench.entries) == 2 and bench.outputs[0]["text"] == "8 nodes before, 6 now"
    bench.run("oops(")
    bench.run("count(1, 2, 3)")
    script = bench.do("script")["text"]
    assert script.count("reorder") == 1 and calc(script + "size(f)") == 6
    bench.do("reorder", order=[0, 0, 1, 99])
    assert bench.outputs[0]["kind"] == "error"


def test_an_error_has_its_place_in_the_entry(bench):
    bench.run("a & cuont(b)")
    assert bench.outputs[-1]["place"][0] == 4 and "count" in bench.outputs[-1]["text"]
    bench.run("def wrong() = 1 / 0")
    bench.run("wrong()")
    assert bench.outputs[-1]["place"] is None
    assert bench.run("(a &") == {"is_unfinished": True}


def test_the_stage_follows_the_entries(bench):
    assert bench.run("f = a & b")["name"] == "f"
    assert bench.run("count(f)")["name"] == "f"
    assert "count(" in panel(bench.run("?count"), "page")["text"]
    assert bench.do("select", name="f")["name"] == "f"
    assert bench.run("del f") is None
    assert bench.run("a | b")["diagram"]["size"] == "4 nodes"
    assert panel(bench.do("recall", exhibit=0), "page")
    assert bench.run("reset") is None and bench.view["names"] == []


@pytest.mark.parametrize(
    "entry",
    [
        "paths(grid(3, 3), 1, 9)",
        "G = grid(3, 3); kernels(G)",
        "G = grid(3, 3); solutions(kernels(G), 4)",
        "vars q[1..3, 1..3]; all(exactly(1, q[i, 1..3]) for i in 1..3)",
        'cover([["0,0", "0,1"], ["1,0", "1,1"], ["0,0", "1,0"], ["0,1", "1,1"]])',
        'family(cover([["0,0", "0,1"], ["1,0", "1,1"], ["0,0", "1,0"], ["0,1", "1,1"]]))',
    ],
)
def test_solutions_are_paged_on_their_graph_or_board(bench, entry):
    bench.run(entry)
    first, second, again = (panel(bench.do("turn", place=place), "solution")["svg"] for place in (0, 1, -5))
    assert first == again != second
    assert bench.do("picture", key="solution", suffix=".svg")["text"] == first
    assert "tikzpicture" in bench.do("picture", key="solution", suffix=".tikz")["text"]


@pytest.mark.parametrize(
    "value",
    [
        *("true & a | ~a", "a & ~a", "{{}}", "{{a}} - {{a}}", "{}", "{a}", "[]", "[1, 2]", '"text"', "7", "a + b"),
        *("dnf(a ^ b)", "cnf(a ^ b)", "anf(a | b)", "primes(a | b)", "dnf([a | b, a & b])", "gf(a | b)", "grid(2, 2)"),
        *("from_minterms([1], [b, a], dontcares=[2])", "table(a, b)", "kmap(a | b)", "maximize(a | b, a + b)"),
        *("parity(x)", "sum(x) > 50", "choose(x, 2)", "x", 'cover([["p", "q"], ["q", "r"]])'),
    ],
)
def test_every_kind_of_value_takes_every_action(bench, value):
    bench.run(f"vars a, b, x[1..300]; v = {value}")
    assert bench.do("select", name="v") is not None
    bench.do("switch", is_zdd=True)
    bench.do("assign", ones=[0], zeros=[1])
    assert bench.do("turn", place=3) is not None
    assert [output for entry in bench.entries for output in entry["outputs"] if output["kind"] == "error"] == []


def test_the_diagram_of_many_variables_goes_ahead_of_its_table(bench):
    stage = bench.run("vars x[1..8]; parity(x)")
    assert stage["is_rough"] and panel(stage, "diagram")["svg"]
    stage = bench.do("finish")
    assert not stage["is_rough"] and len(panel(stage, "table")["table"]["rows"]) == 256


def test_a_deferred_value_shows_without_its_diagram(bench):
    stage = bench.run("vars a[1..32], b[1..32]; f = word(a) < word(b)")
    assert stage["is_deferred"] and not stage["panels"]


def test_an_interruption_anywhere_loses_nothing(bench):
    bench.run("vars a, b, c, d; f = a & c | b & d")
    for polls, action in product(range(0, 60, 3), ["reorder", "run"]):
        bench.do("select", name="f")
        limits.interrupt_after(polls)
        bench.do(
            action, **({"entry": "f ^ a"} if action == "run" else {"order": random.Random(polls).sample(range(4), 4)})
        )
        limits.interrupt_after(None)
        bench.run("assert f == (a & c | b & d)")
        assert bench.outputs == []


def test_a_flood_of_output_keeps_its_ends(bench):
    bench.run("for i in 1..1000 do print(i) end")
    assert [bench.outputs[end]["text"] for end in (0, -1)] == ["1", "1000"]
    assert len(bench.outputs) + bench.entries[-1]["left_out"] == 1000


@pytest.mark.parametrize("tour", tours(), ids=lambda tour: tour.name)
def test_each_tour_runs_in_a_workspace_of_its_own(bench, tour):
    bench.run("mine = 1")
    bench.run(f"demo {tour.name}")
    while entry := "".join(text for _, text in bench.view["tour"]["entry"]):
        bench.run(entry)
        assert '"kind": "error"' not in json.dumps(bench.entries)
    assert bench.view["tour"]["step"] == len(tour.steps) - 1
    bench.run("quit")
    assert bench.view["tour"] is None and [each["name"] for each in bench.view["names"]] == ["mine"]
