"""How long Ctrl-C may have to wait on large inputs: python -m benchmarks.limits.latency [SECONDS] [WORD...].

A timer signal stands in for Ctrl-C, since Python handles both at the same points. Each statement runs in a forked
copy of its scene, on one thread, and is interrupted after SECONDS (3). Times are processor time, which load spares.
The words pick statements by their text or the name of their scene.
"""

import gc
import io
import os
import resource
import signal
import sys
import tempfile
from time import process_time
from types import FrameType

from bddcalc.cli import _OBJECTS_PER_COLLECTION
from bddcalc.kernel.runtime import limits, team
from bddcalc.shell.output import StreamOutput
from bddcalc.shell.session import FAILURES, Session
from benchmarks.limits.scenes import SCENES

TICK = 0.01
PATIENCE = 10  # seconds past the interruption, after which the statement counts as stuck
MEMORY = 4 << 30


class Stopwatch:
    def __init__(self, seconds: float) -> None:
        self.started = self.last = process_time()
        self.seconds, self.longest, self.place, self.interrupted = seconds, 0.0, "", 0.0

    def tick(self, number: int, frame: FrameType | None) -> None:
        now = process_time()
        if now - self.last > self.longest and not self.interrupted:
            self.longest = now - self.last
            self.place = f"{os.path.basename(frame.f_code.co_filename)}:{frame.f_lineno}" if frame else "the end"
        self.last = now
        if frame and now - self.started > self.seconds and not self.interrupted:
            self.interrupted = now
            raise KeyboardInterrupt


def measure(session: Session, statement: str, seconds: float) -> bool:
    resource.setrlimit(resource.RLIMIT_CPU, (int(seconds) + PATIENCE,) * 2)
    session.workspace.store.collect()  # so that the copying of the base's pages after the fork is not timed
    watch, outcome = Stopwatch(seconds), "done"
    signal.signal(signal.SIGPROF, watch.tick)
    signal.setitimer(signal.ITIMER_PROF, TICK, TICK)
    try:
        session.run(statement)
    except FAILURES as error:
        outcome = str(error)[:50] or "interrupted"
    signal.setitimer(signal.ITIMER_PROF, 0)
    watch.tick(0, None)
    unwinding = watch.last - watch.interrupted if watch.interrupted else 0
    times = f"{watch.last - watch.started:5.1f} {watch.longest:5.2f} {unwinding:6.2f}"
    is_prompt = watch.longest + unwinding < 1
    print(f"{times}  {statement[:56]:56} {outcome}{'' if is_prompt else f'  SLOW before {watch.place}'}", flush=True)
    return is_prompt


def measure_in_a_copy(session: Session, statement: str, seconds: float) -> bool:
    if (child := os.fork()) == 0:
        os._exit(0 if measure(session, statement, seconds) else 1)
    status = os.waitpid(child, 0)[1]
    if os.WIFSIGNALED(status):
        print(f"{'STUCK':18}  {statement[:56]:56} {signal.strsignal(os.WTERMSIG(status))}", flush=True)
    return status == 0


def main(words: list[str]) -> int:
    seconds = float(words.pop(0)) if words and words[0][0].isdigit() else 3
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    sys.set_int_max_str_digits(0)
    team.set_threads(1)
    limits.set_memory_limit(MEMORY)
    results = []
    for name, (setup, statements) in SCENES.items():
        chosen = [each for each in statements if not words or name in words or any(word in each for word in words)]
        if chosen:
            session = Session(StreamOutput(io.StringIO(), io.StringIO()))
            with tempfile.TemporaryDirectory() as session.workspace.directory:
                session.run(setup)
                print(f"\n  ran   gap unwind  {name}", flush=True)
                results += [measure_in_a_copy(session, statement, seconds) for statement in chosen]
    print(f"\n{sum(results)} of {len(results)} stop within a second")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
