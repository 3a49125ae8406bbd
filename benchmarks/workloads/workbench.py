"""Time changes in the workbench, inside Chromium: from the user's event to the frame that shows its outcome.

The functions are random ones of 8 variables, which have the largest diagrams and covers. Each kind of change is made
many times, and the slowest counts. A new function shows its diagram first: `enter` times that frame, `show` the same
for an entry whose formula goes into the log, and `whole` the frame with the formula, the map and the table as well.
`stop` is timed during a long count.
"""

import random
import sys
from collections.abc import Iterator
from statistics import median

from tests.browsers import open_browser, running_workbench

CHANGES = 20
BUTTONS = {"assign": "#order button", "switch": "#zdd", "page": "#next"}
TIMED = """
const [action, argument, done] = arguments;
const frames = [];
const find = (selector) => document.querySelector(selector);
const press = (node, key) => node.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const enter = (text) => { find("#entry").value = text; press(find("#entry"), "Enter"); };
const time = (act) => {
  const start = performance.now();
  new MutationObserver((_, observer) => {
    const isWhole = find("#stage").ariaBusy !== "true";
    if (isWhole) observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => {
      frames.push((performance.now() - start) / 1000);
      if (isWhole) done(frames);
    }));
  }).observe(find("#heading"), { childList: true });
  act();
};
if (action === "stop") {
  enter(argument);
  setTimeout(time, 600, () => find("#stop").click());
} else {
  const acts = { enter, click: (part) => find(part).click(), lower: (part) => press(find(part), "ArrowDown") };
  time(() => acts[action](argument));
}
"""


def changes(kind: str, generator: random.Random) -> Iterator[tuple[str, str, bool]]:
    """Actions with their arguments, and whether each is timed."""
    for change in range(CHANGES // 4 if kind in ("step", "stop") else CHANGES):
        entry = f'f = from_bits("{generator.getrandbits(256):0256b}", x)' + "; f" * (kind == "show")
        yield "enter", entry, kind in ("enter", "show", "whole")
        if kind == "reorder":
            yield "lower", f"#order li:nth-child({1 + change % 7})", True
        elif kind == "step":
            yield "enter", f"trace(x[{1 + change % 8}] ^ median(x[1], x[4], x[8]) & parity(x))", True
            yield from [("click", "#next", True)] * 8
        elif kind == "stop":
            yield "stop", "count(cycles(grid(18, 18)))", True
        elif kind in BUTTONS:
            yield "click", BUTTONS[kind], True


def main(kinds: list[str]) -> None:
    with running_workbench() as workbench, open_browser() as browser:
        browser.get(workbench.address)
        while not browser.find_element("id", "welcome").is_displayed():
            pass
        browser.execute_async_script(TIMED, "enter", "vars x[1..8]; parity(x)")
        for kind in kinds:
            actions = changes(kind, random.Random(kind))
            timings = [(browser.execute_async_script(TIMED, *action), is_timed) for *action, is_timed in actions]
            seconds = [frames[-1 if kind == "whole" else 0] for frames, is_timed in timings if is_timed]
            print(f"#seconds {max(seconds):.4f}\n{kind}: the median of {len(seconds)} is {median(seconds):.4f} s")


if __name__ == "__main__":
    main(sys.argv[1:])
