import re

import pytest
from browsers import open_browser, why_no_browser

from bddcalc.kernel.runtime import events

FIGURE_24 = 'vars x[1..4]; f = from_bits("0000011101110111", x); g = from_bits("0110111111110110", x)'

# Eq. (41), as (level, LO, HI), and from answer 67 the templates (LEFT, RIGHT, L, H), where tk is k + 1.
BOOK_F = {5: (1, 4, 3), 4: (2, 0, 3), 3: (3, 2, 1), 2: (4, 0, 1)}
BOOK_G = {7: (1, 5, 6), 6: (2, 1, 4), 5: (2, 4, 1), 4: (3, 2, 3), 3: (4, 1, 0), 2: (4, 0, 1)}
BOOK_TEMPLATES = [
    *((5, 7, 3, 4), (4, 5, 0, 5), (3, 6, 5, 6), (3, 1, 8, 1)),
    *((3, 4, 7, 9), (2, 2, 0, 1), (2, 1, 0, 1), (1, 3, 1, 0)),
]


def unfolded(nodes, node):
    """A node as a tree, which does not depend on the numbering."""
    return node if node < 2 else (nodes[node][0], *(unfolded(nodes, child) for child in nodes[node][1:]))


def meld(templates, f, g, template=2):
    if template < 2:
        return template
    left, right, *links = templates[template - 2]
    return unfolded(f, left), unfolded(g, right), *(meld(templates, f, g, link) for link in links)


def number(name):
    return "⊥⊤".index(name) if name in "⊥⊤" else int(name[1:]) + 1 if name[0] == "t" else int(name)


def nodes_of(function):
    packed = function.diagram.packed().canonical()
    return {node: (packed.node(node)[0] + 1, *packed.node(node)[1:]) for node in range(2, packed.node_count)}


def test_algorithm_s_agrees_with_answer_67(calc):
    calc(FIGURE_24)
    text = calc.output("h = trace(f & g)")
    told = [tuple(map(number, row)) for row in re.findall(r"= (\S+) ◇ (\S+) +LO (\S+) +HI (\S+)", text)]
    assert len(told) == 8
    assert meld(told, nodes_of(calc("f")), nodes_of(calc("g"))) == meld(BOOK_TEMPLATES, BOOK_F, BOOK_G)
    assert re.findall(r"down at \S+ (\d)", text) == ["1", "2", "2", "3"]
    assert text.count("the same as") == 1
    book_result = {2: (4, 1, 0), 3: (4, 0, 1), 4: (3, 3, 2), 5: (3, 3, 1), 6: (2, 5, 4), 7: (2, 0, 5), 8: (1, 7, 6)}
    assert unfolded(nodes_of(calc("h")), 8) == unfolded(book_result, 8)


def test_depth_first_calls_show_their_cache_hits(calc):
    calc("vars x[1..4]; f = parity(x); g = exactly(2, x)")
    assert "from the cache" in calc.output('h = trace(f | g, engine="base")')
    assert calc.workspace.settings.engine == "auto"


def test_algorithm_c_scales_for_skipped_variables(calc):
    text = calc.output("vars a, b, c; f = b | c | a & false; trace(count(f))")
    assert "c(3) = c(2) + 2·c(⊤) = 3" in text
    assert "multiply that by 2: 6 solutions" in text


def test_a_swap_sorts_its_nodes(calc):
    calc("vars a, b, c; f = a & b | c")
    text = calc.output("trace(swap(b))")
    assert all(f"{kind} nodes" in text for kind in ("solitary", "tangled", "visible", "hidden"))
    assert calc("order()[1] == b")


@pytest.mark.parametrize(
    ("expression", "word"),
    [("sift()", "stays at level"), ('count(cover([["p", "q"], ["p"], ["q"]]))', "a solution")],
)
def test_moves(calc, expression, word):
    calc("vars x[1..4]; f = x[1] & x[3] | x[2] & x[4]")
    assert word in calc.output(f"trace({expression})")


def test_a_long_trace_is_cut_with_a_count(calc):
    calc("vars x[1..20]; f = sum(x) == 10; g = parity(x[1..20 by 2])")
    whole = calc.output("h = trace(f & g, limit=1000)").splitlines()
    cut = calc.output("h = trace(f & g, limit=5)").splitlines()
    assert cut[:5] == whole[:5]
    assert cut[5].startswith(f"… and {len(whole) - 5} more steps")


def test_an_error_ends_the_listening(calc):
    assert "zero" in calc.error("trace(1 / 0)")
    assert not events.listening()


@pytest.fixture
def browser():
    if reason := why_no_browser():
        pytest.skip(reason)
    with open_browser() as chrome:
        yield chrome


def test_the_page_steps_by_button_and_key(calc, browser, tmp_path):
    from selenium.webdriver import Keys

    calc(f'vars `<b>"x"</b>`, y; h = trace(`<b>"x"</b>` ^ y, to="{tmp_path}/t.html")')
    assert not re.search(r"""(src|href)=["'](?!data:)""", (tmp_path / "t.html").read_text(encoding="utf-8"))
    browser.get((tmp_path / "t.html").as_uri())

    def find(selector):
        return browser.find_element("css selector", selector)

    assert find("#place").text.startswith("step 1 of")
    find("#next").click()
    find("#next").click()
    assert find("li[aria-current]").text.startswith("Algorithm S")
    assert '<b>"x"</b>' in find(".pane:not([hidden])").text
    assert not browser.find_elements("css selector", "b")
    assert "LO" in find("#legend").text
    assert "result" not in find("main").text.lower()
    find("#next").click()
    assert browser.find_elements("css selector", ".pane:not([hidden]) .node.marked")
    find("body").send_keys(Keys.ARROW_LEFT, Keys.ARROW_LEFT)
    assert find("#place").text.startswith("step 2 of")
    find("body").send_keys(Keys.END)
    assert find("li[aria-current]").text.startswith("Result")
    find("#back").click()
    find("body").send_keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.HOME)
    assert not find("#back").is_enabled()
