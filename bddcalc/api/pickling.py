"""Values travel in the saved format, and arrive in the module's calculator, where they find their variables by name."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from bddcalc.api.access import LOCK, workspace_of
from bddcalc.api.conversion import detached
from bddcalc.api.graphs import GraphView, view_of, without_view
from bddcalc.api.sessions import python_errors, the_session
from bddcalc.values.graphs.fields import GraphArray
from bddcalc.values.value import Value


def reduce_value(value: Value) -> tuple[Any, ...]:
    from bddcalc.formats.native.file import write

    with python_errors(), LOCK:
        data = b"".join(write(workspace_of(value) or the_session().workspace, without_view(value)))
    names = view_of(value.graph).names if isinstance(value, GraphView | GraphArray) else {}
    return restore_value, (data, names)


def restore_value(data: bytes, names: Mapping[Any, Any]) -> Any:
    """Pickles name this function, so it keeps its name, its module and its parameters."""
    from bddcalc.formats.io.source import Source
    from bddcalc.formats.native.file import read

    with python_errors(), LOCK:
        value = read(the_session().workspace, Source("a pickled value", data))
        if names:
            GraphView(value.graph if isinstance(value, GraphArray) else value, names)
        return detached(value)


def reduce_error(error: BaseException) -> tuple[Any, ...]:
    """Python would call the class with `args`, which do not suit it, and a pool would wait for ever."""
    plain = {name: part for name, part in vars(error).items() if isinstance(part, str | int | None)}
    notes = {"__notes__": error.__notes__} if hasattr(error, "__notes__") else {}
    return restore_error, (type(error), error.args), plain | notes


def restore_error(kind: type[BaseException], arguments: tuple[Any, ...]) -> BaseException:
    error = kind.__new__(kind)
    error.args = arguments
    return error
