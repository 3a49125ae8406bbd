"""Saving and loading one value, or a whole workspace."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from bddcalc.formats.io.source import Source
from bddcalc.formats.native.container import Invalid
from bddcalc.formats.native.fields import STRING, TRUTH, VALUE, list_of, named, plain
from bddcalc.formats.native.kinds import CODECS
from bddcalc.formats.native.reader import Reader
from bddcalc.formats.native.writer import Writer
from bddcalc.kernel.errors import TooLarge
from bddcalc.kernel.runtime.events import untraced
from bddcalc.kernel.scope import Scope
from bddcalc.planning.drafts import keeps_file_order
from bddcalc.planning.planner import new_workspace
from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.settings import NAMES, parse_memory
from bddcalc.values.workspace import Definition, Workspace

# These describe the machine, so they are saved only if a `set` statement chose them.
MACHINE_SETTINGS = ("memory", "threads")
SETTINGS = named(plain(bool, int, str))


def write(workspace: Workspace, value: object) -> Iterator[bytes]:
    writer = Writer(workspace)
    index = {"holds": "value", "value": VALUE.encode(writer, value)}
    return writer.chunks({**index, "owners": _owners(writer)})


def write_workspace(workspace: Workspace) -> Iterator[bytes]:
    writer = Writer(workspace)
    writer.scope(Scope(range(len(workspace.labels))))
    kept = (name for name in NAMES if name not in MACHINE_SETTINGS or name in workspace.settings.chosen)
    settings = {name: value for name in kept if (value := getattr(workspace.settings, name)) is not None}
    index = {
        "holds": "workspace",
        "names": named(VALUE).encode(writer, workspace.names),
        "definitions": [definition.source for definition in workspace.definitions.values()],
        "settings": SETTINGS.encode(writer, settings),
        "declared": not workspace.auto_declare,
        "protected": sorted(workspace.protected),
    }
    return writer.chunks({**index, "owners": _owners(writer)})


def _owners(writer: Writer) -> list[Any]:
    """The graphs and problems whose variables are in the file, so that `grid(3, 3)` finds its own again."""
    workspace, saved = writer.workspace, writer.variables()
    problems = [declared.problem for declared in workspace.problem_variables.values()]
    owners = [(problem, [problem.declared_variables()]) for problem in problems]
    for directed, keep_order, vertices, edges in list(workspace.graph_variables):
        graph = CODECS["graph"].kind()(workspace, edges, vertices, directed=directed, keep_order=keep_order)
        owners.append((graph, graph.declared_variables().values()))
    return [
        VALUE.encode(writer, owner)
        for owner, groups in owners
        if any(variables and Scope(variables) & saved for variables in groups)
    ]


@contextmanager
def _refusing(source: Source) -> Iterator[None]:
    try:
        yield
    except (Invalid, TooLarge) as error:
        raise source.error(None, f"this is not a valid bddcalc file: {error}") from None


def _open(source: Source, holds: str) -> Reader:
    reader = Reader(source)
    found = reader.field("holds", STRING)
    if found != holds and found in ("value", "workspace"):
        loader = "load_workspace" if found == "workspace" else "load"
        raise source.error(None, f"this file holds a {found}, not a {holds}", f"`{loader}` reads it")
    if found != holds:
        raise Invalid("it holds neither a value nor a workspace")
    return reader


def read(workspace: Workspace, source: Source, *, order: object = "auto") -> Any:
    keeps_file_order(order)  # a diagram's own order is the best guess there is
    with _refusing(source):
        reader = _open(source, "value")
        if workspace.labels:
            reader.enter(new_workspace(), impose_order=True)  # a trial, so that a bad file changes nothing
            reader.field("value", VALUE)
        reader.enter(workspace, impose_order=False)
        return reader.field("value", VALUE)


def read_workspace(workspace: Workspace, source: Source, compile_definition: Callable[[str], Definition]) -> None:
    """Add the saved workspace to this one. Its names, definitions, settings and order take precedence."""
    with _refusing(source), workspace.transaction(), untraced():
        reader = _open(source, "workspace")
        try:
            definitions = list(map(compile_definition, reader.field("definitions", list_of(STRING))))
            settings = _checked_settings(reader.field("settings", SETTINGS))
        except CalcError as error:
            raise Invalid(error.message) from None
        declared, protected = reader.field("declared", TRUTH), reader.field("protected", list_of(STRING))
        for target in [new_workspace(), workspace] if workspace.labels else [workspace]:
            reader.enter(target, impose_order=True)
            names = reader.field("names", named(VALUE))
            if "" in names:
                raise Invalid("a value has an empty name")
    # A name means one thing at a time.
    for definition in definitions:
        workspace.names.pop(definition.name, None)
    for name in names:
        workspace.definitions.pop(name, None)
    workspace.names.update(names)
    workspace.definitions.update((definition.name, definition) for definition in definitions)
    for name in protected:
        if name and not workspace.is_variable_name(name):
            workspace.arrays[name] = VariableArray(workspace, name)  # one without variables
    workspace.protected.update(filter(workspace.is_variable_name, protected))
    workspace.auto_declare &= not declared
    for name, value in settings.items():
        if name not in workspace.settings.flagged:
            workspace.settings.change(name, value)
            workspace.settings.chosen.add(name)


def _checked_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """Those that this bddcalc knows. Memory and threads belong to the process, so they cannot be tried out."""
    known = {name: value for name, value in settings.items() if name in NAMES}
    trial = new_workspace().settings
    for name, value in known.items():
        if name == "memory":
            parse_memory(value)
        elif name != "threads" or type(value) is not int or value < 1:
            trial.change(name, value)
    return known
