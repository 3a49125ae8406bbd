"""The number of states that ABC's `reach` finds from all zeros.

python -m benchmarks.peers.states PROGRAM CIRCUIT
"""

import re
import subprocess
import sys
import time

if __name__ == "__main__":
    program, path = sys.argv[1:]
    commands = f"read_bench {path}; init -z; strash; reach -y -v -F 100000000 -B 100000000"
    start = time.perf_counter()
    report = subprocess.check_output([program, "-c", commands], text=True)
    print(f"#seconds {time.perf_counter() - start}")
    print(re.findall(r"Reachable states = (\d+)", report)[-1])
