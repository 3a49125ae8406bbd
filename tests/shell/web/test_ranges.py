import json

from bddcalc.shell.session import Session
from bddcalc.shell.web.workbench import Workbench


def stage_after(workbench, action, **arguments):
    answer = workbench.prepare(action, arguments)()
    return answer or json.loads(json.dumps(workbench.state.since(0)))["view"]["stage"]


def test_a_function_of_range_variables_is_shown_by_values():
    workbench = Workbench(Session())
    stage = stage_after(workbench, "run", entry="vars s, e in 1..3; f = s < e")
    diagram, table = stage["panels"]
    assert "s ≤ 1" in diagram["svg"] and table["table"]["rows"][1] == ["1", "2", "1"]
    assert stage["pager"]["total"] == "3"
    assert stage_after(workbench, "turn", place=2)["panels"][1]["text"] == "{s = 2, e = 3}"


def test_a_solution_of_an_array_is_a_board():
    stage = stage_after(Workbench(Session()), "run", entry="vars m[1..2, 1..2] in 5..8; first(distinct(m))")
    assert all(f">{digit}<" in stage["panels"][0]["svg"] for digit in "5678")
