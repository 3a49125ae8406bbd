"""Where two circuits differ."""

from itertools import zip_longest

from bddcalc.formats.logic.record import PROPERTIES, is_circuit
from bddcalc.kernel import rules
from bddcalc.kernel.scope import union_of
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, combine
from bddcalc.values.polling import polled
from bddcalc.values.value import Record
from bddcalc.values.workspace import Workspace


def differences(workspace: Workspace, first: Record | list[Function], second: Record | list[Function]) -> Function:
    sides = [_functions(first), _functions(second)]
    if len(sides[0]) != len(sides[1]):
        raise CalcError(
            f"one has {len(sides[0])} outputs, next states and properties, and the other has {len(sides[1])}"
        )
    if isinstance(first, Record) and isinstance(second, Record):
        for field in ("inputs", "states"):
            ones, others = ({variable.number for variable in side.entries[field]} for side in (first, second))
            if not (ones <= others or others <= ones):
                hint = f"bind them by position, as in load(path, {field}=A.{field})"
                raise CalcError(f"the two circuits have different variables as their {field}", hint)
    dontcares = [side.entries.get("dontcares", ()) if isinstance(side, Record) else () for side in (first, second)]
    parts = []
    for f, g, *free in polled(zip_longest(*sides, *dontcares), 16):
        if f != g:
            parts.append(combine(workspace, rules.AND, [f ^ g, *(~each for each in free if each is not None)]))
    scope = union_of(function.scope for side in sides for function in side)
    return Function(workspace, combine(workspace, rules.OR, parts).diagram, scope)


def _functions(side: Record | list[Function]) -> list[Function]:
    if not isinstance(side, Record):
        return side
    if not is_circuit(side):
        raise CalcError("this record is not a circuit")
    return [function for field in ("outputs", "next", *PROPERTIES) for function in side.entries.get(field, ())]
