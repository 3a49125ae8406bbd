import importlib
import json
import os
import pkgutil
import random
import re
import zlib
from pathlib import Path

import pytest

import bddcalc
from bddcalc.formats.native.container import CHECKSUM, HEADER
from bddcalc.formats.native.kinds import CODECS, codec_name
from bddcalc.formats.registry import save
from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import limits, memory, team
from bddcalc.render.text import show
from bddcalc.values.errors import CalcError
from bddcalc.values.value import Value

HERE = Path(__file__).parent
EVERY_KIND = f'include "{(HERE / "every_kind.bdd").as_posix()}"'
# Each of these scripts makes values, and after its line `# meanings` asserts what they are.
LATER_KINDS = sorted((HERE / "later_kinds").glob("*.bdd"))
VERSION_1 = HERE / "every_kind_v1.bddcalc"
ABSTRACT = {"Bit", "Deferred", "Solvable", "Problem", "DiagramValue", "SearchProblem", "GraphArray"}
MEANINGS = """
assert f == (a | b) & (x[1] ^ x[4]) and count(f) == 12 and count(constant) == 0 and len(scope(constant)) == 1
assert plain == [true, 12, -(2**80), 2/3, "é\\n", [3, 5, 7, 9], float(1/8), [[], [1]]] and twice(4) == 8
assert variable == s["NH"] and negation == ~a and array == [x[1], x[2], x[3], x[4]] and array[2] == x[2]
assert F == {{a, x[2]}, {}, {b}} | choose(array, 2) and one_set == {a, x[3]} and about == scope(f)
assert linear == 3 * a - b / 2 + 1
assert product == word(array) * (a + b)
assert p == gf(f) and best.value == 4 and best.solution in f and len(truth) == 4
assert count(terms) == 4 and function(terms) == f and any(terms) == f
assert G == graph([["u", "v", 1/2], ["v", "w", 3]]) and matched == matchings(G)
assert maximize(matched, G.weight).value == 3
assert vertices["v"] == G.x["v"] and edges["w", "v"] == G.e["v", "w"] and tints["u", 2] == colors(G, 2)["u", 2]
assert routes == paths(grid(2, 2), 1, 4)
assert count(P) == 2 and covering in family(P) and covering.options == solutions(P, 1)[1].options
assert count(L) == 1 and completion.rows == solutions(L, 1)[1].rows
assert cells[1, 1, 1] and cells[1, 2, 2] == L.cell[1, 2, 2]
assert tour == T.example
"""


def subclasses(kind):
    return {each for child in kind.__subclasses__() for each in (child, *subclasses(child))}


def parts_of(data):
    length = HEADER.unpack_from(data)[2]
    return json.loads(data[HEADER.size : HEADER.size + length]), data[HEADER.size + length : -CHECKSUM.size]


def sealed(index, nodes, version=1):
    text = json.dumps(index).encode()
    body = HEADER.pack(b"\x89BDC\r\n\x1a\n", version, len(text), len(nodes)) + text + nodes
    return body + CHECKSUM.pack(zlib.crc32(body))


def test_every_kind_of_value_has_a_codec():
    for package in ("values", "solvers", "formats", "builtins", "render", "language"):
        for module in pkgutil.walk_packages([str(Path(bddcalc.__path__[0], package))], f"bddcalc.{package}."):
            if not module.name.endswith("cluster"):
                importlib.import_module(module.name)
    ours = {kind for kind in subclasses(Value) if re.match(r"bddcalc\.(?!api\.)", kind.__module__)}
    assert {kind.__name__ for kind in ours if codec_name(kind) is None} == ABSTRACT


def test_every_codec_is_tried_and_documented(new_calc, tmp_path):
    tried = set()
    for script in [HERE / "every_kind.bdd", *LATER_KINDS]:
        new_calc()(f'include "{script.as_posix()}"; save_workspace("w")')
        index, _ = parts_of((tmp_path / "w").read_bytes())
        tried |= {entry[0] for entry in index["values"] if isinstance(entry, list)}
    assert tried == set(CODECS)
    manual = (HERE.parents[1] / "docs" / "workspace-format.md").read_text(encoding="utf-8")
    assert [name for name in CODECS if f"`{name}`" not in manual] == []


def test_a_file_of_version_1_still_loads(calc):
    calc(f'load_workspace("{VERSION_1.as_posix()}")')
    calc(MEANINGS)
    assert calc("order()[1..4] == [x[4], b, `odd name`, a]") is True
    assert (calc.workspace.settings.engine, calc.workspace.settings.seed) == ("base", 7)
    assert "unknown" in calc.error("a & stranger")
    assert "variable" in calc.error("a = 1")


@pytest.mark.parametrize("script", LATER_KINDS, ids=lambda script: script.stem)
def test_later_kinds_keep_their_meanings(script, new_calc, any_calc):
    values, meanings = script.read_text(encoding="utf-8").split("\n# meanings\n")
    new_calc()(f'{values}\nsave_workspace("w")')
    any_calc(f'vars earlier[1..3]; load_workspace("w")\n{meanings}')


def test_a_workspace_comes_back_looking_the_same(new_calc):
    writer, reader = new_calc(), new_calc()
    writer(f'{EVERY_KIND}; save_workspace("w")')
    reader('load_workspace("w")')
    assert reader.workspace.labels == writer.workspace.labels
    assert reader.workspace.store.variable_at == writer.workspace.store.variable_at
    shown = [{name: show(value) for name, value in each.workspace.names.items()} for each in (reader, writer)]
    assert shown[0] == shown[1]


OTHER_WORK = "vars x[5], x[3], z, b, x[1], a; mine = x[3] & a | z ^ b; H = cycle(3); M = matchings(H)"
OTHER_MEANINGS = "assert mine == x[3] & a | z ^ b and M == matchings(H) and count(M) == 4"


def test_a_workspace_keeps_its_meanings_among_other_variables(new_calc, any_calc):
    new_calc()(f'{EVERY_KIND}; save_workspace("w")')
    any_calc(f'{OTHER_WORK}; load_workspace("w"); {OTHER_MEANINGS}')
    any_calc(MEANINGS)
    any_calc.workspace.store.check()


def test_each_value_keeps_its_meaning_on_its_own(new_calc, any_calc):
    writer = new_calc()
    writer(EVERY_KIND)
    writer("; ".join(f'save({name}, "{name}")' for name in writer.workspace.names))
    any_calc(f"{OTHER_WORK}; def twice(k) = 2 * k")
    before = [any_calc.workspace.labels[number] for number in any_calc.workspace.store.variable_at]
    for name in writer.workspace.names:
        any_calc(f'{name} = load("{name}")')
    any_calc(MEANINGS + OTHER_MEANINGS)
    after = (any_calc.workspace.labels[number] for number in any_calc.workspace.store.variable_at)
    assert [label for label in after if label in before] == before


def test_one_value_brings_only_its_own_variables(new_calc):
    new_calc()('vars a, b, c; save(a & c, "f")')
    assert new_calc()('f = load("f"); order() == [a, c]') is True


def test_the_bytes_depend_on_neither_threads_nor_engine(new_calc, tmp_path):
    saved = set()
    for threads, engine in [(1, "stack"), (2, "stack"), (1, "base")]:
        team.set_threads(threads)
        new_calc(engine)(
            'vars x[1..15], y[1..15]; f = all(x[i] ^ y[i] for i in 1..15); save(f, "f"); save(f, "f.dddmp")'
        )
        saved.add((tmp_path / "f").read_bytes() + (tmp_path / "f.dddmp").read_bytes())
    assert len(saved) == 1


def test_the_machines_settings_are_saved_only_if_chosen_and_yield_to_flags(new_calc):
    new_calc()('save_workspace("default"); set memory = "900M"; set timer = true; save_workspace("chosen")')
    limits.set_memory_limit(800 << 20)
    flagged = new_calc()
    flagged.workspace.settings.flagged.add("memory")
    flagged('load_workspace("chosen")')
    new_calc()('load_workspace("default")')
    assert flagged.workspace.settings.timer and memory.limit() == 800 << 20
    new_calc()('load_workspace("chosen")')
    assert memory.limit() == 900 << 20


def test_deep_and_shared_lists_cost_no_more_than_their_parts(calc, tmp_path):
    calc('xs = [1]; for i in 1..3000 do xs = [xs, xs] end; save(xs, "xs"); ys = load("xs")')
    assert (tmp_path / "xs").stat().st_size < 100_000
    first, second = calc.workspace.names["ys"]
    assert first is second


def test_any_damage_is_noticed(calc, file, tmp_path):
    calc('save(a & b | c, "f.bddcalc")')
    data = (tmp_path / "f.bddcalc").read_bytes()
    flipped = (data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :] for at in range(len(data)))
    for damaged in [*flipped, *(data[:length] for length in range(0, len(data), 7)), data + b"\n"]:
        assert "f.bddcalc: " in calc.error(f"load({file('f.bddcalc', damaged)})")
    assert "version 3 of the format" in calc.error(f"load({file('f', sealed(*parts_of(data), version=3))})")
    assert "`load` reads it" in calc.error(f"load_workspace({file('f', data)})")


@pytest.mark.parametrize(
    ("widths", "nodes", "message"),
    [
        ([1, 1], [0, 1, 2, 2], "not reduced"),
        ([1, 2], [0, 1, 0, 1, 2, 3], "not reduced"),
        ([1, 2], [0, 1, 1, 0, 2, 1], "its root does not reach"),
        ([2, 1], [0, 1, 2, 1, 2, 0], "its root does not reach"),
        ([1, 1], [0, 3, 2, 1], "does not go down"),
        ([1, 1], [0, 1, 2, 2**32 - 1], "does not go down"),
        ([1, 10**12], [0, 1, 2, 1], "at odds with its nodes"),
        ([3, -1], [0, 1, 2, 1], "at odds with its nodes"),
    ],
)
def test_crafted_nodes_never_reach_the_kernel(widths, nodes, message, calc, file, tmp_path):
    calc('save(a & b, "f")')
    index, _ = parts_of((tmp_path / "f").read_bytes())
    index["diagrams"][0][2] = widths
    data = sealed(index, b"".join(number.to_bytes(4, "little") for number in nodes))
    assert message in calc.error(f"load({file('f', data)})")


@pytest.mark.parametrize("source", ['save(1, "proof")', 'def g() = 1; save(1, "proof")'])
def test_loading_runs_nothing(source, calc, file, tmp_path):
    index, nodes = parts_of(VERSION_1.read_bytes())
    assert "not a valid" in calc.error(
        f"load_workspace({file('w', sealed({**index, 'definitions': [source]}, nodes))})"
    )
    assert not (tmp_path / "proof").exists() and not calc.workspace.labels


def places_in(data):
    keys = range(len(data)) if isinstance(data, list) else list(data) if isinstance(data, dict) else []
    return [place for key in keys for place in [(data, key), *places_in(data[key])]]


def test_a_crafted_index_gives_sound_values_or_a_clean_error(new_calc, file):
    rng, data = random.Random(1), VERSION_1.read_bytes()
    for _ in range(int(os.environ.get("BDDCALC_FUZZING_ROUNDS", 100))):
        index, nodes = parts_of(data)
        holder, key = rng.choice(
            places_in(
                rng.choice([index, index["diagrams"], [each for each in index["values"] if isinstance(each, list)]])
            )
        )
        other_holder, other_key = rng.choice(places_in(index))
        near = [holder[key] + 1, holder[key] - 1, 0] * 3 if type(holder[key]) is int else []
        holder[key] = json.loads(
            json.dumps(
                rng.choice([*near, other_holder[other_key], -1, 10**20, None, "", [], 0.5, rng.choice(list(CODECS))])
            )
        )
        calc = new_calc()
        calc("vars a, x[1], b; mine = a & b")
        before = list(calc.workspace.labels), list(calc.workspace.store.variable_at), set(calc.workspace.names)
        try:
            calc(f"load_workspace({file('w', sealed(index, nodes))})")
            assert all(show(value) is not None for value in calc.workspace.names.values())
        except CalcError as error:
            assert error.message.startswith("w: ")
            assert before == (calc.workspace.labels, calc.workspace.store.variable_at, set(calc.workspace.names))
        calc.workspace.store.check()


@pytest.mark.parametrize("fault", [limits.interrupt_after, memory.fail_allocation_after])
@pytest.mark.parametrize("name", ["f.bddcalc", "f.dddmp", "f.cnf", "f.blif", "f.pla"])
def test_an_interrupted_save_leaves_the_old_file_and_no_memory_in_use(name, fault, calc, tmp_path):
    calc("vars x[1..8]; f = sum(x) == 3; count(f)")
    calc.session.tidy()
    used = memory.used()
    failures = 0
    for countdown in range(25):
        (tmp_path / name).write_text("old")
        fault(countdown * countdown // 4)
        try:
            save(calc.workspace, calc.workspace.names["f"], name, None)
        except (KeyboardInterrupt, OutOfMemory):
            assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
            failures += 1
        finally:
            fault(None)
    calc.session.tidy()
    assert failures and memory.used() < used + 4096


@pytest.mark.parametrize("value", ["[1, gf(a | b)]", "{{a}, {b}}", "a & ~b", "1/3"])
def test_any_value_comes_back_from_a_bdd_file(calc, value):
    calc(f'save({value}, "value.bdd"); assert load("value.bdd") == {value}')


def test_an_empty_array_is_saved(calc, new_calc):
    calc('vars x[1..0]; held = [x]; save_workspace("empty.bddcalc")')
    assert new_calc()('load_workspace("empty.bddcalc"); len(held[1]) + len(x)') == 0
