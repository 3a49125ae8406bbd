"""Run Knuth's program OBDD, given its path, and pass on its time and its number of tours."""

import subprocess
import sys
import time

if __name__ == "__main__":
    start = time.perf_counter()
    # Its exit status means nothing, as its `main` returns no value.
    report = subprocess.run([sys.argv[1]], capture_output=True, text=True, check=False).stdout
    print("#seconds", time.perf_counter() - start)
    print(report.splitlines()[-1].split()[1])
