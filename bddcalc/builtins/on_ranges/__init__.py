"""What becomes of a call that is about range variables.

A built-in that knows only Boolean variables would answer for the bits. So it is refused, unless it is known to be
right as it is, or has a form here to take its place.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from bddcalc.builtins.on_ranges import chances, files, order, solutions, structure
from bddcalc.builtins.on_ranges.forms import FORMS
from bddcalc.language.registry import GROUPS_FOR_ANY_VARIABLES, ArgumentError, Builtin, Context, Unevaluated
from bddcalc.values.ranges.declared import ranges_of

__all__ = ["chances", "diverted", "files", "order", "solutions", "structure"]

AS_THEY_ARE = ("value", "miter", "simplify", "yes", "no")
ALWAYS = ("order", "swap", "explain")  # about all the variables, whatever their arguments
HINTS = {
    "family": "`solutions(f)` lists the solutions",
    "kmap": "`table(f)` has a row for each choice of values",
    "bits": "`table(f)` has a row for each choice of values",
}
USUAL_HINT = "`exists` or a substitution such as f[x := 3] takes a variable out"


def _evaluated(argument: Unevaluated, value: object) -> Unevaluated:
    return argument._replace(evaluate=lambda: value)


def diverted(
    entry: Builtin, context: Context, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> tuple[Builtin, Sequence[Any]]:
    """The built-in to call, and its arguments."""
    name = entry.name
    if name not in FORMS and (entry.group in GROUPS_FOR_ANY_VARIABLES or name in AS_THEY_ARE):
        return entry, arguments
    if name in ALWAYS:
        return FORMS[name], arguments
    values = [each.evaluate() if isinstance(each, Unevaluated) else each for each in arguments]
    arguments = [
        _evaluated(each, value) if isinstance(each, Unevaluated) else each
        for each, value in zip(arguments, values, strict=True)
    ]
    places: list[int | str] = [*range(len(values)), *keywords]
    for place, value in zip(places, [*values, *keywords.values()], strict=True):
        if (variable := ranges_of(context.workspace).first_in(value)) is None:
            continue
        if name not in FORMS:
            message = f"`{name}` is for Boolean variables, but {variable.name} has a range of values"
            raise ArgumentError(place, message, HINTS.get(name, USUAL_HINT))
        return FORMS[name], arguments
    return entry, arguments
