"""The prompt, through a real pseudo-terminal and an emulated screen. Tests wait for text, never for time to pass."""

import os
import re
import stat
import sys
from time import monotonic

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="there are no pseudo-terminals")
pexpect = pytest.importorskip("pexpect")
pyte = pytest.importorskip("pyte")

PATIENCE = 180  # seconds, for a machine under heavy load
CTRL_C, CTRL_D, UP = "\x03", "\x04", "\x1b[A"
COLOR = re.compile(r"\x1b\[(\d+;)*([349]\d|10\d)(;\d+)*m")
HUGE = "f = size(bit(word(x) * word(y), 29))"  # beyond any machine
ENDLESS = "while true do n = size(bit(word(x[1..9]) * word(y[1..9]), 8)) end"


class Terminal:
    def __init__(self, arguments, environment):
        self.screen = pyte.Screen(80, 60)
        self.written = ""
        self._stream = pyte.Stream(self.screen)
        self.process = pexpect.spawn(
            sys.executable, ["-m", "bddcalc", *arguments], env=environment, dimensions=(60, 80), encoding="utf-8"
        )
        self.process.delaybeforesend = None
        self.screen.write_process_input = self.process.send

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display).rstrip()

    def _read(self, timeout):
        data = self.process.read_nonblocking(65536, timeout)
        self.written += data
        self._stream.feed(data)

    def wait_for(self, pattern):
        deadline = monotonic() + PATIENCE
        while not re.search(pattern, self.text):
            try:
                self._read(max(0, deadline - monotonic()))
            except (pexpect.TIMEOUT, pexpect.EOF):
                pytest.fail(f"the screen never showed {pattern!r}:\n{self.text}")

    def send(self, keys, then):
        self.process.send(keys)
        self.wait_for(then)

    def enter(self, entry, answer):
        """Type an entry, and wait for the end of its answer and a new prompt."""
        self.send(f"{entry}\r", rf"{answer}\nbdd>\Z")

    def finish(self, keys=""):
        if keys:
            self.process.send(keys)
        with pytest.raises(pexpect.EOF):
            while True:
                self._read(PATIENCE)
        return self.process.wait()


@pytest.fixture
def start(tmp_path):
    terminals = []

    def start(*arguments, ready=r"bdd>\Z", **variables):
        environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        environment |= {"TERM": "xterm", "PYTHONUTF8": "1", "BDDCALC_HISTORY": str(tmp_path / "state" / "history")}
        terminals.append(Terminal(arguments, environment | variables))
        terminals[-1].wait_for(ready)
        return terminals[-1]

    yield start
    for terminal in terminals:
        terminal.process.close(force=True)


def test_a_first_session(start):
    terminal = start()
    assert "demo" in terminal.text and "help" in terminal.text
    terminal.enter("f = (a | b) \\and\t (c | d)", r"∧ \(c \| d\)\nnew variables: a, b, c, d")
    terminal.enter("f", r"\(a \| b\) & \(c \| d\)\n9 of 16 solutions over a, b, c, d · 6 nodes")
    terminal.send("reliab\t", r"reliability_slope +reliability_slope\(f, p")
    terminal.send(CTRL_C, r"bdd> reliab\w*\nbdd>\Z")
    terminal.send("coun\t", r"(?s)bdd> count\(\n.*count\(f, over=\)  The exact number")
    terminal.enter("f)", r"count\(f\)\n9")
    terminal.enter(
        "for i in 1..2 do\rprint(10 *\ri)\rend", r"do\n\.\.\.>   print\(10 \*\n\.\.\.>     i\)\n\.\.\.> end\n10\n20"
    )
    terminal.enter("cuont(f)", r"hint: did you mean `count`\?")
    terminal.enter("?count", r"Algorithm C\.")
    assert COLOR.search(terminal.written)
    assert terminal.finish("quit\r") == 0


def test_history_lasts_and_no_color_is_honoured(start, tmp_path):
    terminal = start(NO_COLOR="1")
    terminal.enter("count(a |\rb)", "3")
    terminal.enter("1/0", r"\^+")
    assert terminal.finish(CTRL_D) == 0
    assert not COLOR.search(terminal.written)
    assert stat.S_IMODE((tmp_path / "state" / "history").stat().st_mode) == 0o600
    terminal = start()
    terminal.send(UP, r"bdd> 1/0\Z")
    terminal.send(UP, r"\.\.\.>   b\)\Z")
    terminal.enter("", "3")


def test_ctrl_c_stops_long_work_and_loses_nothing(start):
    terminal = start("--memory", "2G")
    terminal.enter("vars x[1..30], y[1..30]; f = x[1] | y[1]; 1", "1")
    terminal.send(f"{ENDLESS}\r", "Ctrl-C stops it")
    terminal.send(CTRL_C, r"error: interrupted\n.*\n.*\nbdd>\Z")
    assert "Ctrl-C stops it" not in terminal.text
    terminal.enter("count(f)", "3")
    assert terminal.finish("exit\r") == 0


@pytest.mark.parametrize(
    ("flags", "entry", "message"),
    [(["--memory", "120M"], HUGE, "out of memory"), (["--time-limit", "2"], ENDLESS, "out of time")],
)
def test_a_limit_leaves_the_prompt_working(start, flags, entry, message):
    terminal = start(*flags)
    terminal.enter("vars x[1..30], y[1..30]; f = x[1] | y[1]; 1", "1")
    terminal.enter(entry, f"(?s:error: {message}.*)")
    terminal.enter("count(f)", "3")


def test_a_script_shows_progress_and_clears_it(start):
    terminal = start("-e", f"vars x[1..9], y[1..9]; print(1); {ENDLESS}", ready="Ctrl-C stops it")
    assert terminal.finish(CTRL_C) == 130
    assert re.match(r"1\n<-e>:1:\d+: error: interrupted\n", terminal.text)


def test_a_dumb_terminal_gets_plain_text(start):
    terminal = start(TERM="dumb")
    terminal.enter("6 * 7", "42")
    assert terminal.finish(CTRL_D) == 0
    assert "\x1b" not in terminal.written


def test_unusable_history_does_no_harm(start, tmp_path):
    start(BDDCALC_HISTORY=str(tmp_path)).enter("6 * 7", "42")


def test_a_tour_waits_and_lets_the_learner_type(start):
    terminal = start("-e", "mine = 5", "-i")
    terminal.send("demo counting\r", r"bdd> vars x\[1\.\.12\]\Z")
    terminal.send("\r", r"bdd> apart = all.*\Z")
    terminal.send("len(x) * 2\r", r"\n24\nbdd> apart = all.*\Z")
    terminal.send("\r", r"bdd> count\(apart\)\Z")
    terminal.send("\t + 1\r", r"\n323\nbdd> count\(apart\)\Z")
    terminal.enter("quit", r"your own values are back\.")
    terminal.enter("mine", "5")


def test_a_tour_ends_at_its_own_prompt(start):
    terminal = start("demo", "1", ready=r"bdd> f = .*\Z")
    terminal.send("\r" * 9, r"`demo counting` for the next, or `quit`\.\nbdd>\Z")
    terminal.enter("count(f)", "4")
    assert terminal.finish(CTRL_D) == 0
