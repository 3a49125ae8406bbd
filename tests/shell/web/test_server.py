"""The command, and who gets in."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from browsers import running_workbench

pytest.importorskip("tornado")


class Client:
    def __init__(self, address):
        self.port, self.query = urlsplit(address).port, urlsplit(address).query

    def request(self, path, body=None, query=None, method=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        target = f"{path}?{self.query if query is None else query}"
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(method or ("GET" if body is None else "POST"), target, body, headers)
        response = connection.getresponse()
        response.text = response.read().decode()
        connection.close()
        return response

    def ask(self, action, **arguments):
        return json.loads(self.request(f"/api/{action}", json.dumps(arguments)).text)

    def run(self, entry):
        return json.dumps(self.ask("run", entry=entry)["state"]["entries"][-1]["outputs"])


@pytest.fixture(scope="module")
def client():
    with running_workbench("web", "--port", "0", "--no-browser") as process:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{43}", process.address)
        yield Client(process.address)


def bddcalc(*arguments, **options):
    command = [sys.executable, "-m", "bddcalc", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, **options)


def test_every_request_needs_the_token(client, tmp_path):
    entry = json.dumps({"entry": f'save(a & b, "{tmp_path}/f.bddcalc")'})
    for query in ("", "token=", "token=%ff%00", client.query[:-1], client.query + "x"):
        for path, body in [("/", None), ("/main.js", None), ("/nothing", None), ("/api/run", entry), ("/api/stop", "")]:
            response = client.request(path, body, query, Cookie=client.query)
            assert response.status == 403 and client.query[6:] not in response.text
    assert not list(tmp_path.iterdir())
    assert client.request("/api/run", entry).status == 200 and list(tmp_path.iterdir())


def test_a_foreign_host_or_origin_is_refused(client):
    here = f"127.0.0.1:{client.port}"
    strangers = [{"Host": host} for host in (f"example.test:{client.port}", "127.0.0.1", f"{here}0")]
    strangers += [{"Origin": each} for each in ("http://example.test", "null", "http://127.0.0.1:1", f"https://{here}")]
    for headers in strangers:
        assert client.request("/", **headers).status == 403
        assert client.request("/api/run", '{"entry": "stranger = 1"}', **headers).status == 403
    assert "stranger" not in json.dumps(client.ask("state"))
    assert client.request("/api/state", "", Origin=f"http://{here}").status == 200
    assert client.request("/", Host=f"localhost:{client.port}").status == 200


def test_large_and_malformed_requests_are_refused(client):
    assert client.request("/api/run", "", Content_Length=str(2**20 + 1)).status == 413
    bodies = ["{", "7", "[" * 100_000, b"\xff", '{"entry": 1}', '{"entry": "1", "more": 2}', '{"seen": 1e999}']
    assert {client.request("/api/run", body).status for body in bodies} == {400}
    assert client.request("/api/reorder", '{"order": [[]]}').status == 400
    assert client.request("/api/_publish", "{}").status == 400
    assert client.request("/api/run").status == 405
    assert client.request("/../server.py").status == 404
    assert "42" in client.run("6 * 7")


def test_the_page_keeps_to_itself(client):
    page = client.request("/")
    policy = page.getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
    assert page.getheader("Referrer-Policy") == "no-referrer" and page.getheader("Set-Cookie") is None
    paths = re.findall(r'"(/[\w.]+)\?token=', page.text)
    assert len(paths) > 10
    for response in [page, *map(client.request, paths)]:
        assert response.status == 200 and not re.search(r"https?://|innerHTML", response.text)


@pytest.mark.skipif(not os.path.exists("/proc/net/tcp"), reason="reads Linux's table of sockets")
def test_it_listens_on_the_loopback_address_alone(client):
    rows = []
    for table in filter(os.path.exists, ["/proc/net/tcp", "/proc/net/tcp6"]):
        with open(table) as file:
            rows += [line.split() for line in file]
    listening = [row[1] for row in rows if row[3] == "0A" and row[1].endswith(f":{client.port:04X}")]
    assert listening == [f"0100007F:{client.port:04X}"]


@pytest.mark.parametrize(
    "work", ["count(cycles(grid(18, 18)))", "for i in 1..10**9 do n = i end", "3**10**7 % 7**10**6"]
)
def test_stop_ends_any_work_and_loses_nothing(client, work):
    with ThreadPoolExecutor() as pool:
        outcome = pool.submit(client.run, f"kept = a | b; {work}")
        while (client.ask("progress")["progress"] or {"seconds": 0})["seconds"] < 0.3 and not outcome.done():
            time.sleep(0.02)
        client.ask("stop")
        assert "interrupted" in outcome.result()
    client.ask("stop")  # with nothing to stop
    assert '"3"' in client.run("count(kept)")


def test_flags_names_and_files_apply_and_ctrl_c_ends_it(tmp_path):
    (tmp_path / "start.bdd").write_text("m = n + 1")
    arguments = ["-D", "n=41", "web", "start.bdd", "--no-browser", "--time-limit", "0.3", "--threads=1"]
    with running_workbench(*arguments, cwd=tmp_path, stderr=subprocess.PIPE) as process:
        client = Client(process.address)
        assert "out of time" in client.run("for i in 1..10**9 do k = i end")
        assert "42" in client.run("m")
        (tmp_path / "elsewhere").mkdir()
        (tmp_path / "elsewhere/work.bdd").write_text(client.ask("script")["text"])
        assert bddcalc("elsewhere/work.bdd", cwd=tmp_path).stdout == "42\n"
        client.request("/", query="")
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0 and process.stderr.read().count("\n") == 1


def test_the_browser_is_not_given_the_token_on_its_command_line(tmp_path):
    browser = tmp_path / "browser"
    browser.write_text('#!/bin/sh\necho "$1"; cat "${1#file://}"; echo\n')
    browser.chmod(0o700)
    with running_workbench("web", env=os.environ | {"BROWSER": str(browser), "TMPDIR": str(tmp_path)}) as process:
        assert process.stdout.readline().startswith("file://") and process.address in process.stdout.readline()


def test_wrong_usage_is_explained(client):
    for flags, words in [
        ("--port x", "0 to 65535"),
        ("--prot 1", "unknown"),
        (f"--port {client.port}", "cannot listen"),
    ]:
        result = bddcalc("web", "--no-browser", *flags.split())
        assert (result.returncode, result.stdout) == (2, "") and words in result.stderr


def test_without_the_extra_it_says_what_to_install():
    program = "import sys; sys.modules['tornado'] = None; from bddcalc.cli import main; main()"
    result = subprocess.run([sys.executable, "-c", program, "web"], capture_output=True, text=True, timeout=60)
    assert result.returncode == 1 and '"bddcalc[web]"' in result.stderr


def test_a_script_of_that_name_still_runs(tmp_path):
    (tmp_path / "web").write_text("6 * 7")
    assert bddcalc("web", cwd=tmp_path).stdout == "42\n"
