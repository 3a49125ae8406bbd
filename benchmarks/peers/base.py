"""The base's own scripts in benchmarks/workloads, operation by operation, on CUDD: `WORKLOAD N`."""

import ast
import os
import re
import sys
import time
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_
from typing import Any

from benchmarks.harness import ROOT
from benchmarks.peers.libraries import Cudd


def every(functions: Iterable[Any]) -> Any:
    return reduce(and_, reversed(list(functions)))


def spells(bits: Sequence[Any], number: int) -> Any:
    return every(bit if number >> len(bits) - 1 - place & 1 else ~bit for place, bit in enumerate(bits))


def edits(n: int) -> float:
    library = Cudd(36)
    x, y = library.variables[:18], library.variables[18:]
    f = every(left.equiv(right) for left, right in zip(x, y, strict=True))
    xs, ys = [spells(x, 523 * i) for i in range(499)], [spells(y, 521 * i) for i in range(503)]
    for i in range(1, n + 1):
        f = library.xor(f, xs[i % 499] & ys[i % 503])
    return library.count(f)


def sifting(_: int) -> float:
    from dd.cudd import reorder

    text = (ROOT / "examples" / "contiguous-usa.inc").read_text(encoding="utf-8")
    atlas = ast.literal_eval(re.findall(r"atlas = (\[.*?\]\])", text, re.DOTALL)[0])
    library = Cudd(len(atlas))
    x = dict(zip(sorted(entry[0] for entry in atlas), library.variables, strict=True))
    f = every(~(x[state] & x[other]) for state, *others in atlas for other in others)
    start = time.process_time()
    reorder(library.manager)
    print("#seconds", time.process_time() - start)
    return library.count(f)


if __name__ == "__main__":
    workloads = {workload.__name__: workload for workload in (edits, sifting)}
    print(workloads[sys.argv[1]](int(sys.argv[2])), flush=True)
    os._exit(0)  # freeing a large manager takes seconds
