"""A built-in is one declaration, from which its argument checks, help and completion all come.

The Python name, less a trailing `_`, is the name in the language; so it is with parameters. Annotations say what each
argument must be (see `coercion`). A parameter annotated `Workspace`, `Context` or `Remark` comes first and is supplied
by the calculator. One annotated `Unevaluated` receives its expression instead of a value.
A result of None shows nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar, NamedTuple, Protocol, TypeVar

from bddcalc.language.coercion import MISFIT, Expected, read_annotation
from bddcalc.language.open_orders import close_orders, sees_order
from bddcalc.values.errors import CalcError
from bddcalc.values.function import QUANTITY_HINT
from bddcalc.values.names import did_you_mean, spell_string
from bddcalc.values.solvable import Solvable
from bddcalc.values.value import kind_of
from bddcalc.values.workspace import Definition, Workspace

REQUIRED: Any = object()
GROUPS_FOR_ANY_VARIABLES = ("Build", "General", "Show")
_SUPPLIED = (["Workspace"], ["Context"], ["Remark"])
_HAS_STAR, _HAS_DOUBLE_STAR = 0x04, 0x08  # flags of a code object; `inspect` is too slow to import

Implementation = TypeVar("Implementation", bound=Callable[..., Any])


class Context(Protocol):
    """The session in which a built-in is called."""

    workspace: Workspace

    def show(self, value: Any) -> None:
        """Show a value, as a statement of its own would."""

    def write(self, text: str) -> None:
        """Put text and a line end among the results."""

    def run(self, text: str, name: str = ...) -> Any:
        """Run statements."""

    def compile_definition(self, source: str) -> Definition:
        """The definition whose text this is. Nothing is run, and nothing defined."""


class Remark:
    """Says what was probably meant: at the place of a call in a script, once for each topic."""

    def __init__(self, workspace: Workspace, at_place: Callable[..., None] | None) -> None:
        self._workspace, self._at_place = workspace, at_place

    def __call__(self, message: str, hint: str, topic: str = "") -> None:
        if self._at_place is None:
            self._workspace.note(f"remark: {message}; {hint}")
        else:
            self._at_place(message, hint, topic)


class Unevaluated(NamedTuple):
    """An argument as it was written."""

    source: str
    name: str | None  # if the argument is a bare name
    evaluate: Callable[[], Any]


class ArgumentError(CalcError):
    """One argument, known by its position or keyword, is wrong. The evaluator points at it."""

    def __init__(self, argument: int | str, message: str, hint: str | None = None) -> None:
        super().__init__(message, hint)
        self.argument = argument


class Parameter(NamedTuple):
    name: str
    python_name: str
    expected: Expected
    default: Any

    def __str__(self) -> str:
        if self.default is REQUIRED:
            return self.name
        if self.default is None or self.default == ():
            return f"{self.name}="
        return (
            f"{self.name}={spell_string(self.default) if isinstance(self.default, str) else str(self.default).lower()}"
        )


class Parameters(NamedTuple):
    supplied: list[str]
    positional: list[Parameter]
    star: Parameter | None
    named: dict[str, Parameter]  # all that a keyword can give
    takes_any_keyword: bool


class Builtin:
    divert: ClassVar[Callable[..., tuple[Builtin, Sequence[Any]]]]  # see `builtins.on_ranges`

    def __init__(self, function: Callable[..., Any], group: str, book: str | None) -> None:
        self.function = function
        self.name = function.__name__.removesuffix("_")
        self.group = group
        self.book = book
        self.sees_order = sees_order(self.name, group)

    @cached_property
    def shape(self) -> Parameters:
        function = self.function
        code, positional_defaults = function.__code__, function.__defaults__ or ()
        count, named_count = code.co_argcount, code.co_argcount + code.co_kwonlyargcount
        defaults = dict(zip(code.co_varnames[count - len(positional_defaults) :], positional_defaults, strict=False))
        defaults.update(function.__kwdefaults__ or {})

        def parameter(name: str) -> Parameter:
            expected = read_annotation(function.__annotations__.get(name, "object"), function.__globals__)
            return Parameter(name.removesuffix("_"), name, expected, defaults.get(name, REQUIRED))

        parameters = [parameter(name) for name in code.co_varnames[:named_count]]
        supplied = [each.expected.classes[0] for each in parameters if each.expected.classes in _SUPPLIED]
        return Parameters(
            supplied,
            parameters[len(supplied) : count],
            parameter(code.co_varnames[named_count]) if code.co_flags & _HAS_STAR else None,
            {each.name: each for each in parameters[len(supplied) :]},
            bool(code.co_flags & _HAS_DOUBLE_STAR),
        )

    @property
    def signature(self) -> str:
        """Such as `sample(f, n, seed=)`."""
        shape = self.shape
        words = [str(each) for each in shape.named.values()]
        if shape.star is not None:
            words.insert(len(shape.positional), f"{shape.star.name}…")
        return f"{self.name}({', '.join(words)})"

    @property
    def doc(self) -> str:
        """The whole docstring, without its indentation."""
        from textwrap import dedent

        first, _, rest = (self.function.__doc__ or "").partition("\n")
        return f"{first}\n{dedent(rest)}".strip()

    @property
    def summary(self) -> str:
        """The first paragraph of the docstring, on one line."""
        return " ".join(self.doc.partition("\n\n")[0].split())

    def parameter_at(self, place: int | str) -> Parameter | None:
        shape = self.shape
        if isinstance(place, str):
            return shape.named.get(place)
        return shape.positional[place] if place < len(shape.positional) else shape.star

    def takes_unevaluated(self, place: int | str) -> bool:
        parameter = self.parameter_at(place)
        return parameter is not None and "Unevaluated" in parameter.expected.classes

    def takes_path(self, place: int | str) -> bool:
        parameter = self.parameter_at(place)
        return parameter is not None and "Path" in parameter.expected.classes

    def takes_new_variable(self, place: int | str) -> bool:
        """Whether an unknown name here is part of a formula, and not what a query asks about."""
        parameter = self.parameter_at(place)
        if parameter is None or not parameter.expected.takes_formulas:
            return False
        return self.group == "Build" or (place != 0 and parameter is not self.shape.star)

    def call(
        self,
        context: Context,
        arguments: Sequence[Any],
        keywords: Mapping[str, Any],
        remark: Callable[..., None] | None = None,
    ) -> Any:
        """Check and convert the arguments, and run the built-in."""
        entry = self
        if context.workspace.ranges is not None:
            entry, arguments = Builtin.divert(self, context, arguments, keywords)
        return entry._call(context, arguments, keywords, remark)

    def _call(
        self,
        context: Context,
        arguments: Sequence[Any],
        keywords: Mapping[str, Any],
        remark: Callable[..., None] | None,
    ) -> Any:
        shape, workspace = self.shape, context.workspace
        self._check_shape(len(arguments), keywords)
        converted = [self._convert(workspace, place, value) for place, value in enumerate(arguments)]
        named = {
            shape.named[name].python_name if name in shape.named else name: self._convert(workspace, name, value)
            for name, value in keywords.items()
        }
        if self.sees_order and workspace.deferred.open_orders:
            close_orders(workspace, self.name, self.group, converted, named)
        return self.function(*self._supplied(context, remark), *converted, **named)

    def direct_call(
        self, context: Context, classes: tuple[type, ...], remark: Callable[..., None]
    ) -> Callable[..., Any] | None:
        """What to call with arguments of these classes, if they need neither checking nor converting."""
        for position, kind in enumerate(classes):
            parameter = self.parameter_at(position)
            if parameter is None or not parameter.expected.fits(kind):
                return None
        self._check_shape(len(classes), {})
        direct, workspace = partial(self.function, *self._supplied(context, remark)), context.workspace
        if self.group in GROUPS_FOR_ANY_VARIABLES and not self.sees_order:
            return direct
        open_orders = workspace.deferred.open_orders if self.sees_order else ()

        def call(*given: Any) -> Any:
            is_plain = workspace.ranges is None and not open_orders
            return direct(*given) if is_plain else self.call(context, given, {}, remark)

        return call

    def _supplied(self, context: Context, remark: Callable[..., None] | None) -> list[Any]:
        workspace = context.workspace
        return [
            workspace if kind == "Workspace" else context if kind == "Context" else Remark(workspace, remark)
            for kind in self.shape.supplied
        ]

    def _convert(self, workspace: Workspace, place: int | str, value: Any) -> Any:
        parameter = self.parameter_at(place)
        if parameter is None:
            return value
        converted = parameter.expected.convert(workspace, value)
        if converted is MISFIT:
            found, part = parameter.expected.culprit(workspace, value)
            message = f"`{self.name}` needs {parameter.expected} for `{parameter.name}`, but this is {found}"
            raise ArgumentError(place, message, self._misfit_hint(parameter.expected, part))
        return converted

    def _misfit_hint(self, expected: Expected, value: Any) -> str:
        kind, wanted = kind_of(value), str(expected)
        if kind == "quantity" and "function" in wanted:
            return QUANTITY_HINT
        if kind == "partial function" and "function" in wanted:
            return "`.on` is the function where it is true, and `.care` where it is true or false"
        if kind == "set" and "family" in wanted:
            return "a family of one set has two pairs of braces: {{a, b}}"
        if kind == "dictionary" and "list" in wanted:
            return "`keys(d)`, `values(d)` and `items(d)` are lists"
        if kind == "family" and self.name in ("all", "any"):
            return "`intersection` and `union` combine a list of families"
        if isinstance(value, Solvable) and wanted in ("a family", "a function"):
            return f"`{wanted[2:]}(…)` converts it"
        return self._usage()

    def _usage(self) -> str:
        return f"it is called as {self.signature}"

    def _check_shape(self, count: int, keywords: Mapping[str, Any]) -> None:
        shape = self.shape
        most = len(shape.positional)
        if count > most and shape.star is None:
            bound = "at most " if most and shape.positional[-1].default is not REQUIRED else ""
            message = f"`{self.name}` takes {bound}{most or 'no'} argument{'' if most == 1 else 's'}, but got {count}"
            wants_list = most > 0 and shape.positional[-1].expected.elements
            raise ArgumentError(most, message, self._usage() + (", with the items in [ ]" if wants_list else ""))
        given = {parameter.name for parameter in shape.positional[:count]}
        for name in keywords:
            if name in given:
                raise ArgumentError(name, f"`{self.name}` got `{name}` twice", self._usage())
            if name not in shape.named and not shape.takes_any_keyword:
                hint = did_you_mean(name, list(shape.named)) or self._usage()
                raise ArgumentError(name, f"`{self.name}` has no option `{name}=`", hint)
        for name, parameter in shape.named.items():
            if parameter.default is REQUIRED and name not in given and name not in keywords:
                raise CalcError(f"`{self.name}` needs {parameter.expected} for `{name}`", self._usage())


DECLARED: dict[str, Builtin] = {}  # those whose modules are imported; `bddcalc.builtins` finds the others


def builtin(group: str, book: str | None = None) -> Callable[[Implementation], Implementation]:
    """Declare a built-in of a group of the reference; `book` is its place in TAOCP 7.1.4."""

    def declare(function: Implementation) -> Implementation:
        entry = Builtin(function, group, book)
        earlier = DECLARED.setdefault(entry.name, entry)
        if earlier.function.__module__ != function.__module__:
            raise RuntimeError(f"{earlier.function.__module__} already declares the built-in {entry.name}")
        return function

    return declare
