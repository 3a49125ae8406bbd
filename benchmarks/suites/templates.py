"""How far Algorithm S's inner loops are from the machine's limit, and what threads and vectors give them."""

from benchmarks.harness import Case, peer

PEERS = {"one thread": "single", "one thread, no vectors": "portable", "a plain pass": "copy"}

CASES = [
    Case(
        f"XOR of {workload}",
        peer("templates", "threads", workload),
        {name: peer("templates", program, workload) for name, program in PEERS.items()},
        "inner loop",
    )
    for workload in ("product bits", "residues")
]
