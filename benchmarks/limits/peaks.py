"""How closely --memory holds: python -m benchmarks.limits.peaks [LIMIT...] [WORD...].

Each case runs into the limit and must end with status 3, having occupied at most 15% more. The last figures are those
of a long session, before a million mixed statements and after `del` of all that they made. This needs Linux.
"""

import io
import os
import subprocess
import sys
import tempfile
from random import Random

from bddcalc.kernel.runtime import host
from bddcalc.shell.output import StreamOutput
from bddcalc.shell.session import OUT_OF_RESOURCES, Session
from bddcalc.values.settings import parse_memory
from benchmarks.harness import bddcalc

LIMITS = ["200M", "500M", "2G"]
TOLERANCE = 1.15
SECONDS = 300
PAIRS = "vars x[1..64]; def pairs(n) = any(x[i] & x[i + n] for i in 1..n)"
GROWING = f"{PAIRS}; for n in 16..32 do f = pairs(n)"
LANGFORD = 'cover([[f"d{k}", f"s{j}", f"s{j + k + 1}"] for k in 1..23 for j in 1..45 - k])'

CASES = {
    "Algorithm S": f'set engine = "stack"; {PAIRS}; pairs(32)',
    "base": f'set engine = "base"; {PAIRS}; pairs(32)',
    "reordering": "for i in 1..32 do vars x[i], y[i] end; f = word(x) == word(y); reorder(x + y)",
    "sifting": f"{GROWING}; swap(x[n + 1]) end",
    "folds": f"{GROWING}; p = reliability(f, 1 / 3**200) end",
    "family algebra": "vars x[1..64]; F = {{}}; for i in 1..32 do F *= {{}, {x[i], x[i + 32]}} end",
    "frontier": "cycles(complete(24))",
    "exact orders": "vars x[1..25]; best_order([bit(word(x[1..12]) * word(x[13..25]), k) for k in 0..24])",
    "cover ZDD": f"family({LANGFORD})",
    "latin ZDD": "family(latin([[0 for j in 1..9] for i in 1..9]))",
    "cover solutions": 'solutions(cover([[f"i{k}"] for k in 1..99 for j in 1..2]), 10**7)',
    "latin solutions": "solutions(latin([[0 for j in 1..20] for i in 1..20]), 10**7)",
    "solutions": "vars x[1..200]; solutions(parity(x[100..200]) & all(x[1..99 by 2]), 10**7)",
    "lists": "[[[j, [k]] for k in 1..1000] for j in 1..10**5]",
    "doubled lists": "a = [1]; all_ = []; while true do a += len(a) < 10**7 ? a : [1]; all_ += [a] end",
    "strings": 's = "a"; all_ = []; while true do s += len(s) < 10**8 ? s : "b"; all_ += [s] end',
    "numbers": "a = 2**(10**7); [a + k for k in 1..10**6]",
    "variables": "vars x[1..4 * 10**6]; [~v for v in x + x + x + x + x]",
    "CNF file": 'load("pairs.cnf", order="file")',
    "long file": 'a = [lines("long.edges") for k in 1..9]',
    "graph file": 'a = [load("long.edges") for k in 1..9]',
}
STATEMENTS = [
    "f{0} = f{1} & x[{3}] | f{2} & ~x[{4}]",
    "f{0} = f{1} ^ x[{3}] & x[{4}]",
    "f{0} = exists x[{3}]: f{1} & f{2} ^ x[{4}]",
    "f{0} = f{1}[x[{3}] := x[{4}]]",
    "n = count(f{0})",
    "F = family(f{0}) + {{{{x[{3}]}}}}",
    'a = [x[{3}], {1}, "s{2}", f{0}]',
]


def write_files(folder: str) -> None:
    with open(os.path.join(folder, "pairs.cnf"), "w") as file:
        file.writelines(["p cnf 64 32\n", *(f"{k} {k + 32} 0\n" for k in range(1, 33))])
    with open(os.path.join(folder, "long.edges"), "w") as file:
        file.writelines(f"vertex{k} vertex{k + 1}\n" for k in range(4 * 10**6))


def holds(name: str, limit: str, folder: str) -> bool:
    command = bddcalc("--memory", limit, "--time-limit", SECONDS, "-e", CASES[name])
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        complaint = process.stderr.read() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    share = usage.ru_maxrss * 1024 / parse_memory(limit)
    was_hit = os.waitstatus_to_exitcode(status) == OUT_OF_RESOURCES and "out of memory" in complaint
    remark = "" if was_hit else f"  the limit was not hit: {complaint.strip()[:70]!r}"
    print(f"{name:16} {limit:>5} {share:5.0%}{'' if share <= TOLERANCE else '  TOO MUCH'}{remark}", flush=True)
    return share <= TOLERANCE


def long_session() -> None:
    session, rng = Session(StreamOutput(io.StringIO(), io.StringIO())), Random(0)
    names = [f"f{number}" for number in range(2000)]

    def run(thousands: int) -> tuple[int, int]:
        session.run("; ".join(f"{name} = x[{rng.randint(1, 10)}]" for name in names))
        for _ in range(thousands):
            picks = ((*rng.choices(range(len(names)), k=3), *rng.sample(range(1, 11), 2)) for _ in range(1000))
            session.run("\n".join(rng.choice(STATEMENTS).format(*each) for each in picks))
        full = host.resident_bytes()
        session.run(f"del n, F, a, {', '.join(names)}")
        return full >> 20, host.resident_bytes() >> 20

    session.run("vars x[1..10]")
    start = run(1)[1]
    full, end = run(1000)
    print(f"session: {start}M at the start, {full}M after a million statements, {end}M after del")


def main(words: list[str]) -> int:
    limits = [word for word in words if word[0].isdigit()]
    words = [word for word in words if word not in limits] or [""]
    chosen = [name for name in CASES if any(word in name for word in words)]
    with tempfile.TemporaryDirectory() as folder:
        write_files(folder)
        results = [holds(name, limit, folder) for limit in limits or LIMITS for name in chosen]
    if any(word in "session" for word in words):
        long_session()
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
