"""The types of the fields in the index. Each says how it is written, and checks what it reads."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from bddcalc.formats.native.container import Invalid
from bddcalc.values.polling import polled

LARGEST_PLAIN_NUMBER = 2**53 - 1


class Field(NamedTuple):
    """Both functions take the file's writer or reader first."""

    encode: Callable[[Any, Any], Any]
    decode: Callable[[Any, Any], Any]


def checked(data: Any, *types: type) -> Any:
    if type(data) not in types:
        raise Invalid(f"it has {type(data).__name__} where {' or '.join(each.__name__ for each in types)} belongs")
    return data


def place_in(items: Any, data: Any, what: str) -> Any:
    """`items[data]`, where the file has given `data`."""
    if not 0 <= checked(data, int) < len(items):
        raise Invalid(f"it refers to a {what} that it does not have by then")
    return items[data]


def plain(*types: type) -> Field:
    return Field(lambda writer, value: value, lambda reader, data: checked(data, *types))


def optional(field: Field) -> Field:
    return Field(
        lambda writer, value: None if value is None else field.encode(writer, value),
        lambda reader, data: None if data is None else field.decode(reader, data),
    )


def list_of(field: Field) -> Field:
    return Field(
        lambda writer, values: [field.encode(writer, value) for value in polled(values)],
        lambda reader, data: [field.decode(reader, item) for item in polled(checked(data, list))],
    )


def row_of(*fields: Field) -> Field:
    def decode(reader: Any, data: Any) -> tuple[Any, ...]:
        if len(checked(data, list)) != len(fields):
            raise Invalid(f"it has {len(data)} fields where {len(fields)} belong")
        return tuple(field.decode(reader, item) for field, item in zip(fields, data, strict=True))

    return Field(
        lambda writer, row: [field.encode(writer, item) for field, item in zip(fields, row, strict=True)], decode
    )


def named(field: Field) -> Field:
    """A dictionary, as a list of pairs so that its sequence is kept."""
    pairs = list_of(row_of(STRING, field))
    return Field(
        lambda writer, entries: pairs.encode(writer, entries.items()),
        lambda reader, data: dict(pairs.decode(reader, data)),
    )


def _encode_number(writer: Any, number: int | Fraction) -> int | str:
    if number.denominator != 1:
        return f"{number.numerator:x}/{number.denominator:x}"
    return int(number) if abs(number.numerator) <= LARGEST_PLAIN_NUMBER else f"{number.numerator:x}"


def _decode_number(reader: Any, data: Any) -> int | Fraction:
    if isinstance(checked(data, int, str), int):
        return data
    if not re.fullmatch("-?[0-9a-f]+(/[1-9a-f][0-9a-f]*)?", data):
        raise Invalid("it has a number that is not in hexadecimal")
    number = Fraction(*(int(part, 16) for part in data.split("/")))
    return number.numerator if number.denominator == 1 else number


def _encode_values(writer: Any, values: Any) -> list[Any]:
    if isinstance(values, range):
        return ["range", *list_of(NUMBER).encode(writer, [values[0], values[-1], values.step])]
    are_strings = isinstance(values[0], str)
    return ["strings", *values] if are_strings else ["numbers", *list_of(NUMBER).encode(writer, values)]


def _decode_values(reader: Any, data: Any) -> range | list[Any]:
    if checked(data, list)[:1] in (["strings"], ["numbers"]):
        return list_of(STRING if data[0] == "strings" else NUMBER).decode(reader, data[1:])
    form, *numbers = row_of(STRING, NUMBER, NUMBER, NUMBER).decode(reader, data)
    first, last, step = (checked(number, int) for number in numbers)
    if form != "range" or not step:
        raise Invalid("the values of a variable are neither a range nor a list")
    return range(first, last + (1 if step > 0 else -1), step)


TRUTH, INTEGER, STRING = plain(bool), plain(int), plain(str)
ATOM = plain(int, str)  # an index of a variable, or a vertex
NUMBER = Field(_encode_number, _decode_number)
VALUES = Field(_encode_values, _decode_values)  # of a range variable
VALUE = Field(lambda writer, value: writer.value(value), lambda reader, data: place_in(reader.values, data, "value"))
VARIABLE = Field(
    lambda writer, number: writer.variable(number), lambda reader, data: place_in(reader.variables, data, "variable")
)
SCOPE = Field(lambda writer, scope: writer.scope(scope), lambda reader, data: reader.scope(data))
TERMS = Field(lambda writer, packed: writer.diagram(packed), lambda reader, data: reader.diagram(data, terms=True))
DIAGRAM = Field(lambda writer, diagram: writer.diagram(diagram), lambda reader, data: reader.diagram(data, terms=False))
