import os
import sys

import pytest

from bddcalc.shell.definitions import define
from bddcalc.shell.session import Session
from bddcalc.values.errors import CalcError


@pytest.fixture
def session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "out").mkdir()
    session = Session()
    session.run("n = 8")
    return session


def value_of(session, text):
    statement = define(session, "value", text)
    value = session.workspace.names["value"]
    session.run(statement)
    assert session.workspace.names["value"] == value
    return value


@pytest.mark.parametrize(
    "text",
    [
        "my data/a.cnf",
        "my data/a (1).cnf",
        "/no/such folder/a+b",
        "./a & b",
        "~/My Documents",
        r"C:\Program Files (x86)\new\table",
        r"\\server\my share",
        "Bob's file.cnf",
        'the "best" one.cnf',
        "données d’été/größe 1.txt",
        "cafe\u0301 noir",
        "数据 文件.csv",
        "out/50% {done}.csv",
        "out/a+b.csv",
        "out/result (2).csv",
        "New York",
    ],
)
def test_words_and_paths_are_strings(session, text):
    assert value_of(session, text) == text
    assert not session.workspace.labels


@pytest.mark.parametrize("name", ["a (1).cnf", "notes #1.txt", "a;b.txt", "this or that.cnf", "[1] x", "2024 01", "'x"])
def test_the_name_of_a_file_is_a_string_whatever_it_looks_like(session, tmp_path, name):
    (tmp_path / name).touch()
    assert value_of(session, name) == name
    assert not session.workspace.labels


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_a_path_need_not_be_utf_8(session):
    name = os.fsdecode(b"caf\xe9 noir.txt")
    assert value_of(session, name) == name


@pytest.mark.parametrize(
    ("text", "value"), [("n - 1", 7), ("n / 2", 4), (" n", 8), ('"a b"', "a b"), ("'a'", "a"), ("n # eight", 8)]
)
def test_an_expression_keeps_its_meaning(session, text, value):
    assert value_of(session, text) == value


def test_an_expression_wins_over_a_file_of_that_name(session, tmp_path):
    (tmp_path / "n + 1").touch()
    assert value_of(session, "n + 1") == 9


@pytest.mark.parametrize(
    "text",
    ["2 +", "n -", "1 2", "[1, 2", "(a | b", "a ∧", "1 / 0", '"my file.cnf', 'load("no.cnf")', "grid(2, 2).edgs"],
)
def test_a_mistyped_expression_is_still_an_error(session, text):
    with pytest.raises(CalcError):
        define(session, "value", text)
