import pytest

from bddcalc.language.runtime.ownership import is_sole_owner


def test_any_other_reference_is_seen():
    names = {"xs": [[1]]}
    for _ in range(200):  # enough for Python to specialise the calls
        assert is_sole_owner(names, "xs") and is_sole_owner(names["xs"], 0)
        for share in (lambda xs: xs, lambda xs: [xs], iter):
            other = share(names["xs"])
            assert not is_sole_owner(names, "xs")
            del other


def test_an_unshared_list_grows_in_place(calc):
    calc("xs = [1]; xs += [2]")
    before = id(calc.workspace.names["xs"])
    assert id(calc("xs += [3]; xs")) == before


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("xs = [1]; ys = xs; xs += [2]; ys", [1]),
        ("xs = [1]; ys = [xs]; xs += [2]; ys", [[1]]),
        ("xs = [1]; xs += xs; xs", [1, 1]),
        ("xs = [1, 2]; for k in xs do xs += [k] end; xs", [1, 2, 1, 2]),
    ],
)
def test_no_other_holder_sees_a_list_grow(calc, text, value):
    assert calc(text) == value
