"""Run a command as a whole process, and learn its time, peak memory and answer.

A command's answer is the last line that it prints. Two lines are special:

    #seconds 1.5    the command timed the part that matters by itself
    #measured 4096  stop the clock here, at this peak in KiB; the rest only works out the answer
"""

import math
import os
import resource
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORKLOADS = ROOT / "benchmarks" / "workloads"
BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

Command = Sequence[str]


@dataclass(frozen=True)
class Case:
    name: str
    ours: Command
    peers: Mapping[str, Command] = field(default_factory=dict)
    group: str = ""  # cases of one group share a geometric mean
    answer: str | None = None  # a published value that all must give
    check: Command | None = None  # an untimed command for our answer, where `ours` prints something else
    missing: str | None = None  # why the case cannot run here
    peer_patience: float = math.inf  # stop a peer sooner, where it often never ends


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    answer: str | None  # None if the command failed or was stopped
    stopped: bool = False


def bddcalc(*arguments: object) -> Command:
    return [sys.executable, "-m", "bddcalc", *map(str, arguments)]


def peer(module: str, *arguments: object) -> Command:
    """Run benchmarks/peers/MODULE.py."""
    return [sys.executable, "-m", f"benchmarks.peers.{module}", *map(str, arguments)]


def stop_the_clock() -> None:
    print("#measured", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * BYTES_PER_RSS_UNIT // 1024, flush=True)


def measure(command: Command, patience: float) -> Run:
    marks: dict[str, float] = {}
    answer = ""
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True) as process:
        watchdog = threading.Timer(patience, process.kill)
        watchdog.start()
        for line in process.stdout or ():
            match line.split():
                case ["#seconds", seconds]:
                    marks["seconds"] = float(seconds)
                case ["#measured", kibibytes]:
                    marks.setdefault("seconds", time.perf_counter() - start)
                    marks["peak"] = int(kibibytes) * 1024
                case [_, *_]:
                    answer = line.strip()
        _, status, usage = os.wait4(process.pid, 0)
        elapsed = time.perf_counter() - start
        watchdog.cancel()
    peak = int(marks.get("peak", usage.ru_maxrss * BYTES_PER_RSS_UNIT))
    return Run(marks.get("seconds", elapsed), peak, None if status else answer, stopped=elapsed >= patience)


def same_answer(first: str, second: str) -> bool:
    """Exactly equal, unless a peer could only count in floating point."""
    if first == second or (first.isdigit() and second.isdigit()):
        return first == second
    try:
        return math.isclose(float(first), float(second), rel_tol=1e-12)
    except ValueError:
        return False
