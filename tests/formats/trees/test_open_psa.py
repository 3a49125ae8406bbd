import math
from fractions import Fraction
from itertools import product
from random import Random

import pytest

CONNECTIVES = {
    "and": all,
    "or": any,
    "nand": lambda values: not all(values),
    "nor": lambda values: not any(values),
    "xor": lambda values: sum(values) % 2 == 1,
    "iff": lambda values: (len(values) - sum(values)) % 2 == 0,
    "not": lambda values: not values[0],
    "imply": lambda values: values[0] <= values[1],
    'atleast min="2"': lambda values: sum(values) >= 2,
    'cardinality min="1" max="2"': lambda values: 1 <= sum(values) <= 2,
    'cardinality min="0" max="1"': lambda values: sum(values) <= 1,
}
EITHER = '<or><event name="a"/><event name="b"/></or>'


def gate(name, formula, more=""):
    return f'<define-gate name="{name}" {more}>{formula}</define-gate>\n'


def event(name, expression, more=""):
    return f'<define-basic-event name="{name}" {more}>{expression}</define-basic-event>\n'


def model(*definitions):
    return f'<opsa-mef><define-fault-tree name="FT">\n{"".join(definitions)}</define-fault-tree></opsa-mef>'


def numbers(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def formula(random, depth, gates):
    """Its XML, and its value at a point."""
    if not depth:
        name = random.choice("abcde")
        leaves = [(f'<basic-event name="{name}"/>', lambda point: point[name])] * 6 + gates
        others = [('<house-event name="on"/>', lambda _: True), ('<event name="off"/>', lambda _: False)]
        return random.choice([*leaves, *others, ('<constant value="true"/>', lambda _: True)])
    tag, meaning = random.choice(list(CONNECTIVES.items()))
    count = {"not": 1, "imply": 2}.get(tag, random.randint(2, 4))
    parts = [formula(random, random.randrange(depth), gates) for _ in range(count)]
    text = f"<{tag}>{''.join(text for text, _ in parts)}</{tag.split()[0]}>"
    return text, lambda point: meaning([at(point) for _, at in parts])


@pytest.mark.parametrize("seed", range(25))
def test_every_gate_agrees_with_brute_force(any_calc, file, seed):
    random, gates = Random(seed), []
    definitions = ['<define-house-event name="on"><constant value="true"/></define-house-event>']
    definitions.append('<define-house-event name="off"/>')
    for number in range(4):
        text, at = formula(random, random.randrange(3), gates)
        definitions.append(gate(f"g{number}", text))
        gates.append((f'<gate name="g{number}"/>', at))
    random.shuffle(definitions)
    any_calc(f'vars a, b, c, d, e; T = load({file("tree.xml", model(*definitions))}, top="g3")')
    assert any_calc('T.top == T.gate["g3"]')
    for number, (_, at) in enumerate(gates):
        rows = (dict(zip("abcde", bits, strict=True)) for bits in product((False, True), repeat=5))
        table = "".join(str(int(at(point))) for point in rows)
        assert any_calc(f'T.gate["g{number}"] == from_bits("{table}", [a, b, c, d, e])')


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (numbers("1.5E-3"), Fraction(3, 2000)),
        (f"<div>{numbers(1, 3, 2)}</div>", Fraction(1, 6)),
        (f"<sub>{numbers(1)}<mul><parameter name='p'/><int value='2'/></mul></sub>", Fraction(1, 2)),
        (f"<exponential>{numbers('1e-12')}<system-mission-time/></exponential>", -math.expm1(-1e-10)),
        (f"<GLM>{numbers(0.1, 0.01, 0.04, 10)}</GLM>", 0.2 - 0.1 * math.exp(-0.5)),
        (f"<Weibull>{numbers(100, 2, 10, 60)}</Weibull>", 1 - math.exp(-0.25)),
        (f"<Weibull>{numbers(100, 2, 10, 5)}</Weibull>", 0),
        (f"<lognormal-deviate>{numbers(0.01, 3, 0.95)}</lognormal-deviate>", Fraction(1, 100)),
        (f"<beta-deviate>{numbers(1, 9)}</beta-deviate>", Fraction(1, 10)),
        (f"<histogram>{numbers(0)}<bin>{numbers(1, 0)}</bin><bin>{numbers(4, 1)}</bin></histogram>", Fraction(3, 4)),
        (f"<switch><case><lt>{numbers(2, 1)}</lt>{numbers(1)}</case>{numbers(0.5)}</switch>", Fraction(1, 2)),
        (f"<ite><bool value='true'/><pow>{numbers(0.5, 2)}</pow>{numbers(1)}</ite>", Fraction(1, 4)),
        (f"<ite><bool value='false'/><div>{numbers(1, 0)}</div>{numbers(1)}</ite>", 1),
        ("<sin><div><pi/><int value='6'/></div></sin>", 0.5),
    ],
)
def test_probabilities(calc, file, expression, value):
    parameter = f'<define-parameter name="p">{numbers(0.25)}</define-parameter>'
    path = file("tree.xml", model(gate("top", EITHER), event("b", expression), parameter))
    assert "no probability for `a`" in calc.notes(f"T = load({path}, mission_time=100)")
    assert calc("T.events == [b, a]")
    assert calc("T.probabilities") == [
        pytest.approx(value, rel=1e-14, abs=0) if type(value) is float else value,
        "unknown",
    ]


def test_private_names(calc, file):
    def component(name):
        inside = gate("g", '<and><event name="x"/><event name="shared"/></and>') + event("x", numbers(0.5))
        return f'<define-component name="{name}" role="private">{inside}</define-component>'

    top = gate("top", '<or><gate name="A.g"/><gate name="FT.B.g"/></or>')
    calc(f"T = load({file('tree.xml', model(top, component('A'), component('B'), event('shared', numbers(1))))})")
    assert calc('T.top == shared & (`FT.A.x` | `FT.B.x`) and T.gate["FT.B.g"] == shared & `FT.B.x`')
    text = model(gate("top", '<gate name="g"/>'), component("A"))
    assert "is called `FT.A.g` from outside" in calc.error(f"load({file('tree.xml', text)})")


@pytest.mark.parametrize(
    "link", ["", '<include file="data.xml"/>', '<xi:include href="data.xml" xpointer="xpointer(/opsa-mef/*)"/>']
)
def test_several_files(calc, file, link):
    chances = event("a", numbers(0.5)) + event("b", numbers(0.25))
    data = file("data.xml", f'<opsa-mef><include file="tree.xml"/><model-data>{chances}</model-data></opsa-mef>')
    tree = file("tree.xml", model(gate("top", EITHER), link))
    assert not calc.notes(f"T = load({tree if link else f'[{data}, {tree}]'})")
    assert calc("reliability(T.top, T.probabilities)") == Fraction(5, 8)


def test_options_and_remarks(calc, file):
    second = gate("second", '<and><house-event name="h"/><event name="a"/></and>')
    path = file("tree.xml", model(gate("first", EITHER), second, second, '<define-house-event name="h"/>'))
    notes = calc.notes(f"T = load({path})")
    assert "`first`, `second`" in notes and "tree.xml:4: this replaces the definition of `second`" in notes
    assert calc('T.top == (a | b) and T.gate["second"] == false')
    assert calc(f'load({path}, top="second", house={{"h": true}}, order="file").top == a')
    assert "did you mean `first`" in calc.error(f'load({path}, top="frist")')
    assert "no house event `a`" in calc.error(f'load({path}, house={{"a": true}})')
    assert "dictionary" in calc.error(f"load({path}, house=3)")
    assert "number of hours" in calc.error(f"load({path}, mission_time=-1)")
    assert "several files" in calc.error(f"load([{file('a.cnf', 'p cnf 1 0')}, {path}])")


def test_a_declared_encoding_and_a_doctype(calc, file, tmp_path):
    head = '\n<?xml version="1.0" encoding="koi8-r"?>\n<!-- &x; -->\n<!DOCTYPE opsa-mef SYSTEM "absent.dtd">\n'
    top = gate("top", '<label>a &amp; b</label><event name="бак"/>')
    (tmp_path / "tree.xml").write_bytes((head + model(top, event("бак", numbers(1)))).encode("koi8-r"))
    assert not calc.notes(f'T = load("{(tmp_path / "tree.xml").as_posix()}")')
    assert calc("T.top == бак")


def test_a_tree_deeper_than_the_stack(calc, file):
    links = [gate(f"g{k}", f'<xor><event name="e{k % 7}"/><gate name="g{k + 1}"/></xor>') for k in range(1400)]
    assert calc(f"load({file('deep.xml', model(*links, gate('g1400', EITHER)))}).top == (a | b)")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('<!DOCTYPE opsa-mef [\n<!ENTITY x "a">]>' + model(gate("top", '<event name="&x;"/>')), 2, "never expanded"),
        ('<!DOCTYPE opsa-mef SYSTEM "a.dtd">' + model(gate("top", '<event name="a&x;"/>')), 2, "never expanded"),
        ("\n", 1, "the file is empty"),
        (model('<include file="file:data.xml"/>'), 2, "nothing is fetched"),
        (model('<include file="absent.xml"/>'), 2, "no file `absent.xml`"),
        (model(gate("top", EITHER), '<define-CCF-group name="pumps"/>'), 3, "common-cause failure groups are not"),
        (model('<define-event-tree name="fire"/>'), 2, "event trees are not supported"),
        (model(gate("top", EITHER), event("a", "<periodic-test/>")), 3, "periodic tests are not supported"),
        (model(gate("top", EITHER), event("a", numbers(1.5))), 3, "is 1.5, and not between 0 and 1"),
        (model(gate("top", EITHER), event("a", numbers("0,5"))), 3, "expected a number, but found `0,5`"),
        (model(gate("top", EITHER), event("a", f"<log>{numbers(0)}</log>")), 3, "`<log>` has no value"),
        (model(gate("top", EITHER), event("a", f"<pow>{numbers(9, '1e99')}</pow>")), 3, "`<pow>` has no value"),
        (model(gate("top", EITHER), event("a", '<parameter name="p"/>')), 3, "parameter `p` is not defined"),
        (model(gate("top", '<gate name="g"/>'), gate("g", '<gate name="top"/>')), 3, "`top` depends on itself"),
        (model(gate("top", '<gate name="g"/>')), 2, "the gate `g` is not defined"),
        (model(gate("top", '<gate name="a"/>'), event("a", "")), 2, "`a` is used as `gate`"),
        (model(gate("top", EITHER), event("top", "")), 3, "another kind of event"),
        (model(gate("top", EITHER.replace("or", "inhibit"))), 2, "found `<inhibit>`"),
        (model(gate("top", EITHER.replace("or", "not"))), 2, "holds 2 elements here, but takes 1"),
        (model(gate("top", EITHER.replace("or", "atleast"))), 2, "needs the attribute `min`"),
        (model(gate("top", '<atleast min="2"><event name="a"/></atleast>')), 2, "needs 2 to be true"),
        (model(gate("top", "<or>a b</or>")), 2, "holds no text"),
        (model(gate("top", "<or>")), 2, "not well-formed XML"),
        (model(event("a", "")), 3, "has no gate"),
    ],
)
def test_refusals_name_the_line_and_the_cause(calc, file, text, line, cause):
    report = calc.error(f"load({file('tree.xml', text)})")
    assert f"tree.xml:{line}:" in report and cause in report
    assert not calc.workspace.labels
