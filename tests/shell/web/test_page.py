"""The workbench as its users meet it, in headless Chromium."""

import time

import pytest
from browsers import open_browser, running_workbench, why_no_browser

pytest.importorskip("tornado")
if why_no_browser():
    pytest.skip(why_no_browser(), allow_module_level=True)

from selenium.webdriver import ActionChains, Keys


class Page:
    def __init__(self, browser):
        self.browser = browser

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        """Of those that are visible."""
        script = "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
        return self.browser.execute_script(f"{script}.map(e => e.textContent)", selector)

    def until(self, condition):
        end = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < end, self.find("body").text
            time.sleep(0.02)

    def shows(self, selector, text=""):
        self.until(lambda: any(text in each for each in self.texts(selector)))

    def enter(self, text):
        self.find("#entry").send_keys(text, Keys.ENTER)

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def drag(self, source, target):
        ActionChains(self.browser, 0).click_and_hold(self.find(source)).move_to_element(self.find(target)).perform()

    def drop(self):
        ActionChains(self.browser, 0).release().perform()

    @property
    def typed(self):
        return self.find("#entry").get_property("value")


@pytest.fixture(scope="module")
def browser():
    with open_browser() as browser:
        yield browser


@pytest.fixture
def page(browser):
    with running_workbench() as process:
        browser.get(process.address)
        page = Page(browser)
        page.shows("#welcome")
        yield page
        browser.get("about:blank")
        assert browser.get_log("browser") == []  # no fault in a script, and nothing that the policy blocked


def test_a_formula_shows_with_its_table_map_and_diagram(page):
    page.enter("f = a & b | a & c | b & c")
    page.shows("#size", "6 nodes")
    assert page.texts("#panels h3") == ["Diagram", "Map", "Table"]
    assert page.texts("[data-key=table] td:last-child") == list("00010111")
    assert len(page.texts("[data-key=diagram] .node")) == 4
    assert sorted(page.texts("[data-key=map] .term")) == ["a & b", "a & c", "b & c"]
    page.find("[aria-label='a = 1']").click()
    page.shows("#verdict", "b | c")
    assert len(page.texts("tr.marked")) == len(page.texts(".cell.marked")) == 4
    page.find("[data-key=map] [data-minterm='5']").click()
    page.shows("#verdict", "is 1")
    assert page.texts("tr.marked") == ["1 0 1" + "1"] and len(page.texts(".arc.marked")) == 3
    page.find("#zdd").click()
    page.shows("#size", "7 nodes")


def test_dragging_reorders_as_it_goes(page):
    page.enter("vars a, b, c, d; f = a & c | b & d")
    page.shows("#size", "8 nodes")
    page.drag("#order [data-name=c] .handle", "#order [data-name=b] .handle")
    page.shows("#size", "6 nodes")
    page.drop()
    assert page.texts("#order code") == page.texts("svg .row") == list("acbd")
    page.drag("svg .row[data-name=a]", "svg .row[data-name=d]")
    page.shows("#log", "reorder(c, b, d, a)")
    page.drop()
    page.find("#order [data-name=a]").send_keys(Keys.ARROW_UP)
    page.press(Keys.ARROW_UP, Keys.ARROW_UP, "1")
    page.shows("#verdict", "remains")
    assert page.texts("#order code") == list("acbd")


def test_a_trace_steps_both_ways(page):
    page.enter("trace((a | b) & (b ^ c))")
    page.shows("#place", "step 1 of")
    first = page.texts("#steps [aria-current]")
    page.find("#next").click()
    page.press(Keys.PAGE_DOWN, Keys.ARROW_RIGHT)
    page.shows("#place", "step 4 of")
    page.find("#slider").send_keys(Keys.END)
    page.shows("#steps [aria-current]", "Result")
    assert page.texts("#panels svg")
    page.find("#slider").send_keys(Keys.HOME, Keys.ARROW_RIGHT)
    page.shows("#place", "step 2 of")
    page.find("#back").click()
    page.shows("#place", "step 1 of")
    assert page.texts("#steps li") == first


def test_stop_and_reload_lose_nothing(page):
    page.enter("f = a ^ b")
    page.enter("count(cycles(grid(18, 18)))")
    page.shows("#activity", " s")
    page.browser.refresh()
    page.shows("#stop")
    assert page.texts("#names button") == ["f"]
    page.find("#stop").click()
    page.shows("#log .error", "interrupted")
    page.enter("count(f) + 40")
    page.shows("#log .value", "42")
    page.until(lambda: not page.texts("#stop"))
    page.browser.refresh()
    page.shows("#heading", "f = a ^ b")
    assert page.texts("#log .value") == ["42"]


def test_the_entry_box_completes_continues_recalls_and_marks_errors(page):
    page.press("reliab", Keys.TAB)
    page.shows("#choices", "reliability")
    page.press(Keys.ENTER)
    page.shows("#signature", "reliability(")
    page.press("a |", Keys.ENTER, "b, 1/2)", Keys.ENTER)
    page.shows("#log .value", "3/4")
    page.enter("a \\and cuont(b)")
    page.shows("#underlay mark", "cuont")
    assert page.typed == "a ∧ cuont(b)"
    page.press(Keys.ARROW_UP, Keys.ARROW_UP)
    assert page.typed == "reliability(a |\nb, 1/2)"


def test_a_tour_runs_by_enter_alone(page):
    page.find("#open-tours").click()
    page.find("#tour-list [data-name=first]").click()
    page.shows("#suggestion", "f = a & b")
    page.press(Keys.ENTER)
    page.shows("#suggestion", "table(f)")
    page.shows("#log .lesson", "majority vote")
    page.find("#leave-tour").click()
    page.shows("#welcome")


def test_solutions_page_on_their_graph_and_everything_downloads(page, tmp_path):
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    page.enter("G = grid(3, 3); F = paths(G, 1, 9)")
    page.shows("#place", "solution 1 of 12")
    page.press(Keys.ARROW_RIGHT)
    page.shows("#place", "solution 2 of 12")
    for button, name, start in [
        ("[data-key=solution] [title$=SVG]", "F-solution.svg", "<svg"),
        ("[data-key=diagram] [title$=TikZ]", "F-diagram.tikz", "tikzpicture"),
        ("#script", "work.bdd", "F = paths(G, 1, 9)"),
    ]:
        page.find(button).click()
        page.until(lambda: (tmp_path / name).exists() and start in (tmp_path / name).read_text())  # noqa: B023


@pytest.mark.parametrize("name", ["<img src=x onerror=alert(1)>", "</text></svg><script>alert('\"&amp;')</script>"])
def test_a_name_like_markup_stays_text(page, name):
    page.enter(f"vars `{name}`, b; `{name}!` = `{name}` ^ b")
    page.shows("#order code", name)
    for selector in ("#names button", "#heading", "th", "svg .row", "#log .typed"):
        page.shows(selector, name)
    for entry, selector in [(f"trace(`{name}` & b)", "#steps"), (f"`{name}`(1)", "#log .error"), ("", "#log")]:
        assert not page.browser.find_elements("css selector", "body img, body script")
        page.find("#entry").clear()
        page.enter(entry)
        page.shows(selector, name[:12])
