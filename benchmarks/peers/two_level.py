"""Espresso's number of terms for a PLA, or whether that is at most a given number.

python -m benchmarks.peers.two_level PROGRAM PLA exact
python -m benchmarks.peers.two_level PROGRAM PLA MOST
"""

import subprocess
import sys
import time

if __name__ == "__main__":
    program, path, goal = sys.argv[1:]
    start = time.perf_counter()
    cover = subprocess.check_output([program, *["-Dexact"] * (goal == "exact"), path], text=True)
    terms = sum(line[:1] in ("0", "1", "-") for line in cover.splitlines())
    print(f"#seconds {time.perf_counter() - start}")
    print(terms if goal == "exact" else str(terms <= int(goal)).lower())
