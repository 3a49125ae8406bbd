import pytest

from bddcalc.shell.arguments import UsageError, read_arguments
from bddcalc.shell.runner import carry_out
from bddcalc.shell.session import Session


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    (tmp_path / "c.dlx").write_text("2:3|a b c\na |5\na b |1\na c |2\nb |1\nc |2\n")
    monkeypatch.chdir(tmp_path)
    return lambda line: (carry_out(read_arguments(line.split()), Session()), *capsys.readouterr())


def test_the_cheapest_come_in_order(run):
    status, out, err = run("xcc c.dlx k3 m3")
    assert (status, out) == (0, "3: (total cost $8)\n a\n a b\n c\n")
    assert err.endswith("The optimum costs are:\n $3\n $8 (repeated 2 times)\n")
    assert run("xcc c.dlx")[2].endswith("The optimum cost is $3\n")


def test_k0_counts_and_shows_what_is_left_out(run):
    _, out, err = run("xcc c.dlx k0 m4 v3")
    assert out == "4:\n a b (1 of 1)\n a c (1 of 1)\n"
    assert "L0: without a (2 of 2)" in err and "Altogether 4 solutions," in err


def test_limits_and_flags(run):
    assert run("xcc c.dlx T0")[0] == 3
    with pytest.raises(UsageError, match="k0"):
        run("xcc c.dlx v2")
