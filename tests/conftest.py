import io
import os
import signal
from pathlib import Path

import pytest

from bddcalc.kernel.runtime import events, host, limits, memory, team
from bddcalc.shell.output import StreamOutput
from bddcalc.shell.session import FAILURES, Session

CHECKOUT = Path(__file__).resolve().parent.parent

# A shell's background job ignores Ctrl-C, and so would every process that the tests start and then interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


class _Recorder(StreamOutput):
    """Turns values into text only for the tests that read it."""

    def __init__(self):
        super().__init__(io.StringIO(), io.StringIO())
        self.renders = False

    def show(self, value):
        if self.renders:
            super().show(value)


class Calculator:
    """A fresh session. Calling it runs text and gives the last value."""

    def __init__(self, engine="auto"):
        self._recorder = _Recorder()
        self.session = Session(self._recorder)
        self.workspace = self.session.workspace
        self.workspace.settings.change("engine", engine)

    def __call__(self, text):
        return self.session.run(text)

    def output(self, text):
        """What the text shows and prints, without the last line end."""
        self._recorder.stream, self._recorder.renders = io.StringIO(), True
        try:
            self.session.run(text)
        finally:
            self._recorder.renders = False
        return self._recorder.stream.getvalue().removesuffix("\n")

    def notes(self, text):
        """The remarks that the text causes."""
        self._recorder.remarks = io.StringIO()
        self.session.run(text)
        return self._recorder.remarks.getvalue().removesuffix("\n")

    def error(self, text):
        """The whole report of the failure that the text must cause: message, caret and hint."""
        with pytest.raises(FAILURES) as caught:
            self.output(text)
        self._recorder.remarks = io.StringIO()
        self.session.report(caught.value)
        return self._recorder.remarks.getvalue().removesuffix("\n")


@pytest.fixture
def calc():
    return Calculator()


@pytest.fixture(params=["auto", "stack", "base"])
def any_calc(request):
    return Calculator(request.param)


@pytest.fixture
def new_calc():
    """Makes further sessions."""
    return Calculator


@pytest.fixture(scope="session")
def corpus():
    """The folder of other tools' files beside the checkout, or where BDDCALC_CORPUS says. They are not ours to ship."""
    folder = Path(os.environ.get("BDDCALC_CORPUS", CHECKOUT.parent / "shared" / "corpus"))
    if not folder.is_dir():
        pytest.skip("set BDDCALC_CORPUS to a folder of sample files")
    return folder


@pytest.fixture(autouse=True)
def _restore_global_limits():
    threads = team.threads()
    yield
    limits.interrupt_after(None)
    limits.set_time_limit(None)
    limits.observe(None)
    memory.fail_allocation_after(None)
    events.listen(None)
    team.set_threads(threads)
    limits.set_memory_limit(host.default_memory_limit())
