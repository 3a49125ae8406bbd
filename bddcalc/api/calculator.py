"""A calculator, with the module's names as methods. The module's own functions are those of one such calculator.

`python -m bddcalc.builtins` copies the signature and the docstring of each public method into `_declared.pyi`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from bddcalc.api import points
from bddcalc.api.access import LOCK
from bddcalc.api.calls import python_function
from bddcalc.api.conversion import as_value
from bddcalc.api.habits import hint_for
from bddcalc.api.sessions import new_session, python_errors, run, the_session
from bddcalc.builtins import all_builtins, find_builtin
from bddcalc.language.syntax.lexer import CLOSERS, OPENERS, scan
from bddcalc.render import text as rendering
from bddcalc.shell.session import Session
from bddcalc.values.function import as_function
from bddcalc.values.names import did_you_mean

if TYPE_CHECKING:
    from bddcalc.api._values import Function, FunctionLike, Subject, Variables


class Calculator:
    """A workspace of its own: variables, their order, names and settings. Its values mix with no other's."""

    __module__ = "bddcalc"
    _title = "a Calculator"

    def __init__(self) -> None:
        self._own = new_session()

    def _session(self) -> Session:
        return self._own

    def evaluate(self, text: str, /, **names: object) -> Any:
        """Run statements of the bddcalc language, and give the value of the last if it is an expression.

        Keywords name Python objects for this call. What the text itself names or declares stays for later calls.
        """
        return run(self._session(), text, **names)

    def variables(self, declarations: str) -> Any:
        """Declare variables as `vars` does, with commas or spaces between them: `variables("a b x[1..8]")`.

        `variables("s e in 0..9")` gives them a range of values. One name gives its variable or array, and several give
        a tuple. Declaring a name again gives the same variable.
        """
        if not isinstance(declarations, str):
            raise TypeError('`variables` takes one string, as in variables("a b x[1..8]")')
        names, statement = _declaration(declarations)
        workspace = self._session().workspace
        with LOCK:
            auto_declare = workspace.auto_declare
            try:
                self.evaluate(statement)
            finally:
                workspace.auto_declare = auto_declare
        declared = self.evaluate(f"[{', '.join(names)}]")
        return declared[0] if len(declared) == 1 else tuple(declared)

    def implies(self, f: FunctionLike, g: FunctionLike) -> Function:
        """The function `f -> g`. To ask whether it always holds, write `f <= g`."""
        return self._function("f -> g", f=f, g=g)

    def equivalent(self, f: FunctionLike, g: FunctionLike) -> Function:
        """The function `f <-> g`. To ask whether it always holds, write `f == g`."""
        return self._function("f <-> g", f=f, g=g)

    def exists(self, variables: Variables | Iterable[str], f: FunctionLike) -> Function:
        """True where some setting of the variables makes `f` true."""
        return self._function("exists xs: f", xs=points.named(self._session().workspace, variables), f=f)

    def forall(self, variables: Variables | Iterable[str], f: FunctionLike) -> Function:
        """True where every setting of the variables makes `f` true."""
        return self._function("forall xs: f", xs=points.named(self._session().workspace, variables), f=f)

    def substitute(self, f: Subject, replacements: Mapping[Any, object]) -> Subject:
        """Replace variables, all at once: `substitute(f, {a: b | c, b: False})`. A key may be an array, or a tuple."""
        return points.substitute(self._session(), f, replacements)

    def show(self, value: object) -> None:
        """Print a value as the calculator's prompt would, with its count, scope and size."""
        shown = as_value(self._session().workspace, value)
        with python_errors(), LOCK:
            print(rendering.show(shown))

    def from_sympy(self, expression: object) -> Function:
        """The function that a Boolean expression of SymPy means. Each symbol is the variable of its name."""
        from bddcalc.api.symbolic import from_sympy

        with python_errors(), LOCK:
            function: Any = from_sympy(self._session().workspace, expression)
        return function

    def to_sympy(self, f: FunctionLike) -> Any:
        """A function as a Boolean expression of SymPy, whose symbols have the names of its variables."""
        from bddcalc.api.symbolic import to_sympy

        workspace = self._session().workspace
        with python_errors(), LOCK:
            return to_sympy(as_function(workspace, as_value(workspace, f)))

    def _function(self, text: str, **operands: object) -> Any:
        """The language gives a plain truth value where no operand is a function."""
        result = self.evaluate(text, **operands)
        with LOCK:
            return as_function(self._session().workspace, result)

    def __getattr__(self, name: str) -> Any:
        entry = None if name.startswith("_") else find_builtin(name)
        if entry is None:
            hint = None if name.startswith("_") else hint_for(name) or did_you_mean(name, dir(self))
            raise AttributeError(f"{self._title} has no attribute {name!r}" + (f"; {hint}" if hint else ""))
        return vars(self).setdefault(name, python_function(entry, self._session))

    def __dir__(self) -> list[str]:
        return sorted({*all_builtins(), *(name for name in vars(Calculator) if not name.startswith("_"))})

    def __reduce__(self) -> str:
        raise TypeError("a Calculator cannot be pickled or copied, though its values can; `save_workspace` keeps it")


class _ModuleCalculator(Calculator):
    _title = "module 'bddcalc'"

    def __init__(self) -> None:
        pass

    def _session(self) -> Session:
        return the_session()

    def __reduce__(self) -> str:
        return "MODULE"


MODULE = _ModuleCalculator()


def _declaration(text: str) -> tuple[list[str], str]:
    """The names, and the `vars` statement with a comma after each. A range of values, after `in`, stays as it is."""
    starts, names, depth, end = [], [], 0, len(text)
    for terminal, word, start in scan(text):
        if depth == 0 and word == "in":
            end = start
            break
        if depth == 0 and terminal not in ("COMMA", "SEPARATOR", *OPENERS):
            starts.append(start)
            names.append(word)
        depth += (terminal in OPENERS) - (terminal in CLOSERS)
    parts = [text[start:stop].strip(", \t\r\n") for start, stop in zip(starts, [*starts[1:], end], strict=False)]
    return names, f"vars {', '.join(parts)} {text[end:]}".rstrip()
