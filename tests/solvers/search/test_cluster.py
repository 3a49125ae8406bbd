"""These tests start their own scheduler and workers, on loopback."""

import json
import re
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest
from puzzles import punched_square, queens

import bddcalc
from bddcalc.solvers.paths import searches
from bddcalc.solvers.subgraphs import recipe, tallies
from bddcalc.values.errors import CalcError

distributed = pytest.importorskip("distributed")

from bddcalc.solvers.search import cluster as cluster_module  # noqa: E402

PATIENCE = 90
SERVER = """
import asyncio, sys
from distributed import Scheduler, Worker

async def serve(role, place):
    if role != "worker":
        sys.modules["bddcalc"] = None  # as if it were not installed
    common = dict(scheduler_file=place, host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0")
    node = Scheduler(**common) if role == "scheduler" else Worker(**common, nthreads=1, local_directory=place + ".d")
    async with node:
        await node.finished()

asyncio.run(serve(*sys.argv[1:]))
"""


def wait_until(condition):
    end = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.05)


@pytest.fixture
def start_cluster(tmp_path):
    """Starts these workers, and a scheduler that lacks bddcalc."""
    place = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(role):
            command = [sys.executable, "-c", SERVER, role, str(place)]
            home = Path(bddcalc.__file__).parent.parent
            process = stack.enter_context(subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        def start_all(*roles):
            scheduler, workers = start("scheduler"), list(map(start, roles))
            wait_until(lambda: place.exists() and place.read_text().rstrip().endswith("}"))
            address = json.loads(place.read_text())["address"]
            with distributed.Client(address, set_as_default=False) as client:
                client.wait_for_workers(len(workers), timeout=PATIENCE)
            return SimpleNamespace(address=address, scheduler=scheduler, workers=workers)

        yield start_all


def killer(process, solutions):
    """A watch that kills a process once so many solutions are in."""

    def watch(search):
        if search.found >= solutions:
            process.kill()
        return 1 << 62

    return watch


def test_a_cluster_gives_exact_answers_while_it_dies(calc, start_cluster, monkeypatch):
    cluster = start_cluster("worker", "worker")
    monkeypatch.setattr(cluster_module.ClusterPool, "budget", 1 << 22)
    small, square = queens(calc.workspace, 10), punched_square(calc.workspace, Random(3), 14, 96)
    alone = small.solutions(None), square.solutions(20), square.count(swaps=True)
    calc(f'set cluster = "{cluster.address}"')
    assert (small.solutions(None), square.solutions(20), square.count(swaps=True)) == alone

    with queens(calc.workspace, 13).search(killer(cluster.workers[0], 10_000)) as search:
        assert search.count() == 73712
    assert cluster.workers[0].wait(PATIENCE) != 0 and cluster.workers[1].poll() is None

    search = queens(calc.workspace, 16).search(killer(cluster.scheduler, 1))
    with pytest.raises(CalcError, match="lost the Dask scheduler") as caught, search:
        search.count()
    assert caught.value.__notes__[0].startswith("partial count: ")


def test_a_worker_without_bddcalc_is_named(calc, start_cluster):
    address = start_cluster("bare worker").address
    report = calc.error(f'set cluster = "{address}"; count(cover([["a"]]))')
    assert re.search(r"the Dask worker at tcp://127.0.0.1:\d+ failed: its Python, .*, cannot import bddcalc", report)
    assert sys.executable in report


def test_an_unreachable_scheduler_is_a_clear_error(calc, monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:  # bound, so that nothing else can listen there
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        report = calc.error(f'set cluster = "{address}"; count(cover([["a"]]))')
    assert f"cannot reach a Dask scheduler at {address}" in report


def test_a_worker_of_another_version_refuses():
    with pytest.raises(ValueError, match=r"this is 0\.0"):
        cluster_module.perform("0.0", "search", (), ())


def test_a_cluster_counts_paths(calc, start_cluster, monkeypatch):
    monkeypatch.setattr(searches, "SEARCHES", [searches.by_walking])
    monkeypatch.setattr(tallies, "SHARE_BESIDE_OWN_METHOD", 1e-9)
    monkeypatch.setattr(recipe, "SHARE_BESIDE_ONE_COUNT", 1e-9)
    monkeypatch.setattr(cluster_module.ClusterPool, "budget", 1 << 16)
    calc(f'set cluster = "{start_cluster("worker", "worker").address}"')
    calc("Q = queen_graph(8, 8); short = paths(Q, 1, 64) & (Q.weight <= 5)")
    assert calc("count(short)") == 57693 and calc("explain(short).method") == searches.BY_SEVERAL
