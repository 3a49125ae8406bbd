"""The built-ins of family algebra."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.language.coercion import flatten
from bddcalc.language.operators.lists import require_room
from bddcalc.language.registry import ArgumentError, builtin
from bddcalc.values import family as families
from bddcalc.values.errors import CalcError
from bddcalc.values.family import Family
from bddcalc.values.function import Function, as_function

if TYPE_CHECKING:
    from bddcalc.values.sets import VariableSet
    from bddcalc.values.solvable import Solvable
    from bddcalc.values.workspace import Workspace


@builtin(group="Families")
def family(workspace: Workspace, f: Solvable | list[VariableSet], *, over: VariableSet | None = None) -> Family:
    """The solutions of a function or a problem, each as the set of its true variables. `over=xs` widens the scope.

    A list of sets gives the family with those members.

    >>> family(a | b)
    {{a}, {a, b}, {b}}
    >>> family(a & b, over=[a, b, c])
    {{a, b}, {a, b, c}}
    """
    value = families.from_sets(workspace, f) if isinstance(f, list) else f.as_diagram()
    value = value.widened(None if over is None else over.members)
    return families.from_function(value) if isinstance(value, Function) else families.as_family(value.workspace, value)


@builtin(group="Families")
def function(f: Solvable, *, over: VariableSet | None = None) -> Function:
    """The function that is true on the members of a family, or the one that `primes`, `dnf` or `cnf` stands for.

    >>> function({{a}, {b}})
    a ^ b
    >>> function({{a}}, over=[a, b])
    a & ~b
    """
    from bddcalc.solvers.two_level.term_list import TermList

    value = f.function if isinstance(f, TermList) else f.as_diagram()
    value = value.widened(None if over is None else over.members)
    return value.to_function() if isinstance(value, Family) else as_function(value.workspace, value)


@builtin(group="Families", book="exercise 201")
def powerset(xs: VariableSet) -> Family:
    """Every subset of these variables.

    >>> powerset([a, b])
    {{}, {a}, {a, b}, {b}}
    """
    return families.powerset(xs.workspace, xs.members)


@builtin(group="Families", book="exercise 207")
def choose(xs: VariableSet, k: int) -> Family:
    """Every set of k of these variables.

    >>> choose([a, b, c], 2)
    {{a, b}, {a, c}, {b, c}}
    """
    if k < 0:
        raise ArgumentError(1, "a set cannot have a negative number of elements")
    return families.choose(xs.workspace, xs.members, k)


@builtin(group="Families")
def union(workspace: Workspace, *fs: Family | list[Family]) -> Family:
    """The sets that are in at least one family of a list.

    >>> union(choose([a, b, c], k) for k in [0, 3])
    {{}, {a, b, c}}
    """
    return families.combine(workspace, rules.OR, flatten(list(fs)) or [families.from_sets(workspace, [])])


@builtin(group="Families")
def intersection(workspace: Workspace, *fs: Family | list[Family]) -> Family:
    """The sets that are in every family of a list.

    >>> intersection([powerset([a, b]), powerset([b, c])])
    {{}, {b}}
    """
    if not (operands := flatten(list(fs))):
        raise CalcError("an intersection needs at least one family")
    return families.combine(workspace, rules.AND, operands)


@builtin(group="Families", book="exercise 203")
def join(f: Family | list[str], g: Family | str | None = None, *, separator: str | None = None) -> Family | str:
    """The unions of a member of f with a member of g; also `f * g` and `f ⊔ g`. Or a list of strings as one string.

    >>> join({{a}, {b}}, {{b}, {c}})
    {{a, b}, {a, c}, {b}, {b, c}}
    >>> join(["a", "b"], separator="-")
    "a-b"
    """
    if isinstance(f, Family) and isinstance(g, Family) and separator is None:
        return f.join(g)
    if isinstance(f, Family) or isinstance(g, Family) or (g is not None and separator is not None):
        hint = 'write join(F, G), or join(strings, separator="-")'
        raise CalcError("`join` takes two families, or a list of strings and perhaps a separator", hint)
    separator = g or separator or ""
    require_room(sum(map(len, f)) + len(separator) * len(f), is_text=True)
    return separator.join(f)


@builtin(group="Families", book="answer 205")
def disjoint_join(f: Family, g: Family) -> Family:
    """The unions of a member of f with a member of g that shares nothing with it.

    >>> disjoint_join({{a}, {b}}, {{b}, {c}})
    {{a, b}, {a, c}, {b, c}}
    """
    return f.disjoint_join(g)


@builtin(group="Families", book="exercise 203")
def meet(f: Family, g: Family) -> Family:
    """The intersections of a member of f with a member of g; also `f ⊓ g`.

    >>> meet({{a, b}, {c}}, {{b, d}})
    {{}, {b}}
    """
    return f.meet(g)


@builtin(group="Families", book="exercise 203")
def delta(f: Family, g: Family) -> Family:
    """The symmetric differences of a member of f and a member of g; also `f ⊞ g`.

    >>> delta({{a, b}, {c}}, {{a}})
    {{a, c}, {b}}
    """
    return f.delta(g)


@builtin(group="Families", book="exercise 236")
def maximal(f: Family) -> Family:
    """The members that no other member contains; also `f↑`.

    >>> maximal({{a}, {a, b}, {c}})
    {{a, b}, {c}}
    """
    return f.maximal()


@builtin(group="Families", book="exercise 236")
def minimal(f: Family) -> Family:
    """The members that contain no other member; also `f↓`.

    >>> minimal({{a}, {a, b}, {c}})
    {{a}, {c}}
    """
    return f.minimal()


@builtin(group="Families", book="exercise 236")
def nonsubsets(f: Family, g: Family) -> Family:
    """The members of f that no member of g contains; also `f ↗ g`.

    >>> nonsubsets({{a}, {a, c}}, {{a, b}})
    {{a, c}}
    """
    return f.nonsubsets(g)


@builtin(group="Families", book="exercise 236")
def nonsupersets(f: Family, g: Family) -> Family:
    """The members of f that contain no member of g; also `f ↘ g`.

    >>> nonsupersets({{a}, {a, c}}, {{c}})
    {{a}}
    """
    return f.nonsupersets(g)


@builtin(group="Families", book="exercise 236")
def subsets(f: Family, g: Family | None = None) -> Family:
    """The members of f that some member of g contains. Without g, all the subsets of the members of f.

    >>> subsets({{a}, {a, c}}, {{a, b}})
    {{a}}
    >>> subsets({{a, b}})
    {{}, {a}, {a, b}, {b}}
    """
    return f.subsets() if g is None else f - f.nonsubsets(g)


@builtin(group="Families", book="exercise 236")
def supersets(f: Family, g: Family | None = None) -> Family:
    """The members of f that contain some member of g. Without g, all the sets in its scope that contain a member of f.

    >>> supersets({{a}, {a, c}}, {{c}})
    {{a, c}}
    >>> supersets({{a}, {b}})
    {{a}, {a, b}, {b}}
    """
    return f.supersets() if g is None else f - f.nonsupersets(g)


@builtin(group="Families", book="exercise 236")
def hitting(f: Family) -> Family:
    """The minimal sets that share an element with every member; also `f♯`.

    >>> hitting({{a, b}, {c}})
    {{a, c}, {b, c}}
    """
    return f.hitting()


@builtin(group="Families", book="exercise 243")
def closure(f: Family) -> Family:
    """The intersections of one or more members.

    >>> closure({{a, b}, {b, c}})
    {{a, b}, {b}, {b, c}}
    """
    return f.closure()


@builtin(group="Families", book="exercise 210")
def largest(f: Family) -> Family:
    """The members with the most elements.

    >>> largest({{a}, {a, b}, {c, d}})
    {{a, b}, {c, d}}
    """
    return f.largest()


@builtin(group="Families", book="exercise 210")
def smallest(f: Family) -> Family:
    """The members with the fewest elements.

    >>> smallest({{a}, {a, b}, {c, d}})
    {{a}}
    """
    return f.smallest()


@builtin(group="Families", book="exercise 222")
def words(workspace: Workspace, strings: list[str]) -> Family:
    """Each string as the set of the variables `letter[position, "a"]` for its characters, which it declares.

    >>> W = words(["tough", "touch", "south"])
    >>> count(W & letter[1, "t"])
    2
    """
    from bddcalc.values.words import family_of_words

    return family_of_words(workspace, strings)


@builtin(group="Families", book="exercise 222")
def spell(word: VariableSet) -> str:
    """The string that a set of `letter` variables stands for, with a star for each gap before its last letter.

    >>> W = words(["tough", "touch"])
    >>> [spell(w) for w in solutions(closure(W))]
    ["tou*h", "tough", "touch"]
    """
    from bddcalc.values.words import spelling

    return spelling(word)
