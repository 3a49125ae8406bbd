import json
import pkgutil
from fractions import Fraction

import pytest
from dialogues import CHECKOUT

from bddcalc.render import kinds
from bddcalc.render.json import json_line
from bddcalc.values.errors import CalcError


def decoded(calc, text):
    return json.loads(json_line(calc(text)))


@pytest.mark.parametrize("typed", ["2**53 - 1", "2**53", "-2**53", "-7/3", "3**500/2"])
def test_exact_numbers_survive_a_reader_of_doubles(calc, typed):
    value = json.loads(json_line(calc(typed)), parse_int=float)["value"]
    assert Fraction(value) == calc(typed)


def test_counts_inside_other_kinds_survive(calc):
    calc("vars x[1..70]")
    f, family = decoded(calc, "any(x)"), decoded(calc, "powerset(x)")
    assert (f["count"], f["formula"], f["size"], len(f["scope"])) == (str(2**70 - 1), None, 72, 70)
    assert (family["count"], family["members"]) == (str(2**70), None)
    coefficients = decoded(calc, "gf(any(x))")["coefficients"]
    assert (coefficients[1], coefficients[35]) == (70, "112186277816662845432")


def test_nested_values_keep_their_kinds(calc):
    assert decoded(calc, 'vars x[1..2]; [true, "é", x, x[1] * x[2]]')["items"] == [
        {"kind": "truth value", "value": True},
        {"kind": "string", "value": "é"},
        {"kind": "array", "name": "x", "variables": ["x[1]", "x[2]"]},
        {"kind": "quantity", "formula": "(x[1] & x[2])", "scope": ["x[1]", "x[2]"], "linear": None},
    ]


def test_too_deep_a_list_is_refused(calc):
    with pytest.raises(CalcError, match="nested too deeply"):
        json_line(calc("xs = []; for i in 1..5000 do xs = [xs] end; xs"))


def test_every_kind_is_documented():
    page = (CHECKOUT / "docs" / "json.md").read_text(encoding="utf-8")
    names = [module.name.replace("_", " ") for module in pkgutil.iter_modules(kinds.__path__)]
    assert [name for name in names if f"| `{name}` |" not in page] == []
