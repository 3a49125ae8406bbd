"""What to say to someone who tries a name from dd, PyEDA or Graphillion."""

from typing import NoReturn

_COUNTERPARTS = {
    "`Calculator()` makes a workspace, and the module itself is one": "BDD ZDD Manager",
    "`variables` declares variables": "declare add_var exprvar exprvars bddvar bddvars symbols",
    "`evaluate` and `formula` read text": "add_expr expr expr2bdd parse",
    "`count` gives the number of solutions": "satisfy_count sat_count len",
    "`first` gives a solution": "pick satisfy_one choice",
    "`for solution in f` goes through the solutions": "pick_iter satisfy_all",
    "`sample` gives random solutions": "rand_iter",
    "`top`, `maximize` and `minimize` give the best solutions": "max_iter min_iter",
    "`substitute` replaces variables": "let restrict compose subs",
    "`exists` and `forall` quantify": "exist smoothing consensus quantify",
    "`f == g` compares functions, and `bddcalc.equivalent` makes `f <-> g`": "equiv equivalent",
    "`f <= g` compares functions, and `bddcalc.implies` makes `f -> g`": "implies",
    "the branches are `.lo` and `.hi`": "low high",
    "`size` gives the number of nodes": "dag_size",
    "`str`, `dnf` and `to_sympy` give expressions": "to_expr to_dnf bdd2expr",
    "`save` writes a file": "dump dumps",
    "a function filters a family, as in `F & G.e[u, v]` or `F & (sum(G.e) <= k)`": "including excluding smaller larger",
    "each family takes its graph, as in `paths(G, s, t)`": "GraphSet set_universe",
}
_HINTS = {name: hint for hint, names in _COUNTERPARTS.items() for name in names.split()}


def hint_for(name: str) -> str | None:
    return _HINTS.get(name)


def refuse_shift(f: object, other: object) -> NoReturn:
    raise TypeError("`>>` is no implication here, as it would bind more tightly than `&`: write `implies(f, g)`")
