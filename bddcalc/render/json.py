"""Values as JSON, for `--json`. docs/json.md is the contract."""

import json
import math
from fractions import Fraction
from typing import Any

from bddcalc.render.numbers import number_text
from bddcalc.render.text import module_for
from bddcalc.values.errors import CalcError
from bddcalc.values.value import kind_of

LARGEST_SAFE_INTEGER = 2**53 - 1  # past it, readers that use doubles round in silence (RFC 7493)


def as_json(value: object) -> dict[str, Any]:
    """The value's kind and its fields. Numbers in it are still Python's; `dumps` writes them safely."""
    return {"kind": kind_of(value), **module_for(value).as_json(value)}


def dumps(data: object) -> str:
    """One line of JSON, in which an exact number that a double cannot hold is a string."""
    return json.dumps(_with_safe_numbers(data), allow_nan=False)


def json_line(value: object) -> str:
    try:
        return dumps(as_json(value))
    except RecursionError:
        raise CalcError("this value is nested too deeply to be written as JSON") from None


def _with_safe_numbers(data: object) -> object:
    if isinstance(data, dict):
        return {key: _with_safe_numbers(entry) for key, entry in data.items()}
    if isinstance(data, list | tuple):
        return [_with_safe_numbers(entry) for entry in data]
    if isinstance(data, int | Fraction) and not isinstance(data, bool):
        is_safe = data.denominator == 1 and abs(data.numerator) <= LARGEST_SAFE_INTEGER
        return data.numerator if is_safe else number_text(data)
    return repr(data) if isinstance(data, float) and not math.isfinite(data) else data
