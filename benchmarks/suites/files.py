"""Circuits, CNF models and large saved diagrams, against CUDD and OxiDD.

BDDCALC_BENCHMARK_FILES names a folder with the ISCAS-85 circuits (c880.bench and so on) and feature models in DIMACS
form. A case whose file is not there is skipped. The peers get each order that is not hopeless for them.
"""

import os
from pathlib import Path

from benchmarks.harness import Case, peer

FOLDER = Path(os.environ.get("BDDCALC_BENCHMARK_FILES", "benchmark-files"))
NAMES = {"cudd": "CUDD", "oxidd": "OxiDD", "cudd-sifting": "CUDD sifting"}


def loading(name: str, group: str, order: str, *rivals: tuple[str, str], job: str = "load") -> Case:
    """A name without an extension is a generated formula."""
    path = next(FOLDER.glob(f"**/{name}"), None) if "." in name else name
    return Case(
        name=f"{name}{' in file order' * (order == 'file')}{', whole process' * (job == 'process')}",
        group=group,
        ours=peer("files", "bddcalc", job, path, order),
        peers={NAMES[program]: peer("files", program, job, path, its_order) for program, its_order in rivals},
        missing=None if path else "set BDDCALC_BENCHMARK_FILES to a folder that has it",
    )


def circuit(name: str, order: str) -> Case:
    return loading(
        f"{name}.bench", "circuits", "file" if order == "file" else "auto", ("oxidd", order), ("cudd", order)
    )


def formula(name: str, order: str) -> Case:
    return loading(name, "formulas", "auto", ("oxidd", order), ("cudd", order))


def round_trip(pairs: int, extension: str, with_peer: bool) -> Case:
    return Case(
        name=f"save and load {3 << pairs:,} nodes as .{extension}",
        group="saving",
        ours=peer("files", "bddcalc", "round-trip", pairs, extension),
        peers={"CUDD": peer("files", "cudd", "round-trip", pairs, "dddmp")} if with_peer else {},
        answer=str(1 << pairs),
    )


CASES = [
    round_trip(22, "bddcalc", with_peer=False),
    round_trip(22, "dddmp", with_peer=True),
    circuit("c499", "deep"),
    circuit("c880", "file"),
    circuit("c1908", "deep"),
    circuit("c3540", "file"),
    circuit("c3540", "deep"),
    circuit("c5315", "deep"),
    *(
        loading(f"{name}.bench", "whole process", "auto", ("oxidd", "deep"), ("cudd", "deep"), job="process")
        for name in ("c499", "c1908", "c5315")
    ),
    # No fixed order serves for these, and OxiDD cannot sift.
    loading("c2670.bench", "circuits", "auto", ("cudd-sifting", "interleaved")),
    loading("c7552.bench", "circuits", "auto", ("cudd-sifting", "interleaved")),
    formula("queens-11", "file"),
    formula("random-70", "closing"),
    formula("uClibc.dimacs", "tree"),
    formula("automotive01.dimacs", "tree"),
]
