"""Seconds for one operation of Algorithm S, or for a plain pass over as many bytes: `PROGRAM WORKLOAD`.

A template is at least 40 bytes of traffic. It reads a node of each operand, writes its links and later reads them, and
writes its result and its node. The plain pass copies 20 bytes for each template, on one thread. The answer is the
number of templates, and the time for each goes to standard error.
"""

import sys
import time
from collections.abc import Callable
from statistics import median

from bddcalc.kernel import rules
from bddcalc.kernel.breadth_first import queues
from bddcalc.kernel.breadth_first.synthesis import Synthesizer
from bddcalc.kernel.runtime import team
from bddcalc.shell.session import Session

BYTES_COPIED_PER_TEMPLATE = 20
REPEATS = 7
OPERANDS = {
    "product bits": "vars x[1..13], y[1..13]; f = bit(word(x) * word(y), 13); g = bit(word(x) * word(y), 14)",
    "residues": "vars x[1..40]; f = word(x) % 499 < 250; g = word(x) % 503 < 250",
}


def seconds_of(job: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return median(times)


def main(program: str, workload: str) -> None:
    session = Session()
    session.run(OPERANDS[workload])
    f, g = (session.workspace.names[name].diagram.packed() for name in "fg")
    synthesizer = Synthesizer()
    synthesizer.apply(rules.XOR, f, g)
    templates = synthesizer.templates_made
    if program == "copy":
        source, target = (memoryview(bytearray(b"x" * BYTES_COPIED_PER_TEMPLATE * templates)) for _ in range(2))
        seconds = seconds_of(lambda: target.__setitem__(slice(None), source))
    else:
        if program != "threads":
            team.set_threads(1)
        if program == "portable":
            queues.use_vectors(0)
        seconds = seconds_of(lambda: synthesizer.apply(rules.XOR, f, g))
    print(f"{workload}, {program}: {seconds / templates * 1e9:.1f} ns for each template", file=sys.stderr)
    print("#seconds", seconds)
    print(templates)


if __name__ == "__main__":
    main(*sys.argv[1:])
