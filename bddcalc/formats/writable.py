"""What the writers of Boolean functions accept."""

from typing import Any

from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, as_function
from bddcalc.values.logic import function_of
from bddcalc.values.solvable import Solvable
from bddcalc.values.value import Record, Value, a_kind, kind_of
from bddcalc.values.workspace import Workspace


def unsuited(value: object, format_name: str, holds: str) -> CalcError:
    return CalcError(f"{format_name} holds {holds}, but this is {a_kind(value)}", "a .bddcalc file holds any value")


def function_in(workspace: Workspace, value: Any, format_name: str, holds: str = "one function") -> Function:
    """A family or a problem is written as the function that has the same solutions."""
    if kind_of(value) == "term list":
        return value.function
    if kind_of(value) == "partial function":
        raise CalcError(f"{format_name} has no place for don't-cares", "save its `.on`, or save it as a PLA")
    if isinstance(value, Solvable):
        return function_of(value.as_diagram())
    if isinstance(value, int) and value in (0, 1):
        return as_function(workspace, value)
    raise unsuited(value, format_name, holds)


def functions_in(workspace: Workspace, value: Any, format_name: str) -> tuple[list[str], list[Function]]:
    """Names and functions, from one function, a list of them, a record of them or the outputs of a circuit."""
    if kind_of(value) == "shared cover":
        named = value.output.entries
    elif isinstance(value, Record):
        outputs = value.entries.get("output")
        named = (outputs if isinstance(outputs, Record) else value).entries
    else:
        items = value.as_list() if isinstance(value, Value) and not isinstance(value, Solvable) else value
        named = {f"f{place}": item for place, item in enumerate(items, 1)} if isinstance(items, list) else {"f": value}
    return list(named), [function_in(workspace, item, format_name, "functions") for item in named.values()]
