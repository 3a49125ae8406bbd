"""Large inputs, each with the statements whose latency is measured on it."""


def _statements(*lines: str) -> list[str]:
    return [statement.strip() for line in lines for statement in line.split(";")]


QUERIES = _statements(
    "f; count(f); first(f); gf(f); marginals(f); maximize(f, sum(x)); top(f, sum(x), 9); mean(f, sum(x))",
    "variance(f, sum(x)); reliability(f, 0.9); reliability_slope(f, 0.9); sample(f, 10**6); solutions(f, 10**6)",
    "size(f, g); profile(f); quasi_profile(f); support(f); draw(f); f == g; f <= g; f ^ g; ~f",
    'save(f, "f.bddcalc"); save(f, "f.json"); save_workspace("all.bddcalc"); trace(f & g)',
)
ORDERS = _statements("sift(); swap(x[20]); reorder(reverse(x)); window(4); optimize_order(); best_order(f)")
LOGIC = _statements(
    "exists x[3..9]: f; f[x[9] := g]; f[x[9] := 0]; f[x := reverse(x)]; ite(x[20], f, g); median(f, g, x[20])",
    "diff(f, x[20]); yes(f, x[20]); constrain(f, g); simplify(f, g); dual(f); is_monotone(f); is_unate(f)",
    "is_symmetric(f); is_selfdual(f); is_horn(f); is_krom(f); primes(f); dnf(f); cnf(f); family(f); f + g > 1",
    'save(f, "f.dddmp"); save(f, "f.bdd"); save(f, "f.blif"); save(f, "f.cnf"); save(f, "f.pla"); save(f, "f.csv")',
)
ALGEBRA = _statements(
    "f; f + g; ~f; f * g; meet(f, g); delta(f, g); disjoint_join(f, g); f / {{x[20]}}; maximal(f); minimal(f)",
    "nonsubsets(f, g); nonsupersets(f, g); subsets(f); supersets(f); hitting(f); closure(f); largest(f); function(f)",
    'f & (x[3] | x[20]); save(f, "f.zdd")',
)
EDGE_FAMILIES = _statements(
    "paths(G, 1, 99); hamiltonian_paths(G, 1); cycles(G); hamiltonian_cycles(G); matchings(G); perfect_matchings(G)",
    "spanning_trees(G); forests(G); connected(G); steiner_trees(G, [1, 50, 99]); degrees(G, [0, 2])",
    "independent_sets(G); kernels(G); cliques(G); dominating_sets(G); vertex_covers(G); colorings(G, 3)",
)
PAIRS = "vars x[1..48]; f = any(x[i] & x[i + 24] for i in 1..24); g = any(x[i] & x[49 - i] for i in 1..12)"
CHAINS = "vars x[1..10**6]; f = all(x[i] | x[i + 1] for i in 1..10**6 - 1 by 2); g = parity(x)"

SCENES = {
    "wide": (PAIRS, QUERIES + LOGIC + ORDERS),  # 33,554,432 nodes
    "sweeps": (
        f"{PAIRS}; h = any(x[i] & x[i + 25] for i in 1..22); size(f); size(g); size(h)",
        _statements(
            "size(g ? f : ~f); size([f ^ g ^ x[30], f & g | (f ^ g) & x[30]]); size(exists x[30]: f)",
            "size(exists x[1..47 by 2]: f & h); size(forall x[2..24 by 2]: f); size(~f & ~h); size(f[x[30] := g])",
            "size(f & (x[3] | x[30]) & (x[4] | x[31]) & (x[5] | x[32]))",
        ),
    ),
    "shared": (f'set engine = "base"; {PAIRS}', [*_statements("f ^ g; count(f); del f; stats()"), *ORDERS[:3]]),
    "family": (f"{PAIRS}; f = family(~f); g = family(g)", ALGEBRA),
    "tall": (
        CHAINS,
        QUERIES
        + LOGIC
        + ORDERS
        + _statements(
            "x; order(); scope(f); sum(x); sum(x) == 9; word(x) > 3**99999; exactly(500, x); any(x); choose(x, 9)",
            "powerset(x); instructions(any(x[1..999990])); vars y[1..3 * 10**6]; hitting(choose(x, 1))",
        ),
    ),
    "numbers": (
        "vars x[1..24]; a = 3**10**7; b = 7**(2 * 10**6); f = word(x) % 1001 < 500",
        _statements(
            "a; 3**10**7; b * b; a // b; a % b; a / b; 1 / b + 1 / (b + 2); 1 / b < 1 / (b + 2); str(a); float(a)",
            "bits(f); beads(f); from_bits(bits(f), x); table(parity(x[1..16])); word(x)**3 > 99; gf(f)**300; gf(f)(b)",
            "best_order(f); worst_order(f); reliability(f, 1 / 3**99999); maximize(f, word(x) * b)",
        ),
    ),
    "lists": (
        'a = [k * k % 1000003 for k in 1..10**7]; s = [f"w{k}" for k in a[1..2 * 10**6]]',
        _statements(
            "a; print(a); str(s); sorted(a); sorted(s); sorted(a, by=a); reverse(a); sum(a); max(a); a + a",
            'a == reverse(reverse(a)); -1 in a; all(k >= 0 for k in a); [[k] for k in a]; words(s); save(a, "a.json")',
            'save(a, "a.bddcalc"); draw(a); while true do a[1] end; sorted(1..3 * 10**7); sum(1 / k for k in 1..10**6)',
        ),
    ),
    "graphs": (
        "G = grid(40, 40); e = [[k, k * j % 200003] for k in 1..200002 for j in 2..3]",
        EDGE_FAMILIES
        + _statements(
            "grid(1000, 1000); cycle(3 * 10**6); complete(2000); king_graph(700, 700); queen_graph(100, 100)",
            "knight_graph(700, 700); graph(e); digraph(e); symmetric_tours(8, 8); symmetric_tours(10, 10)",
        ),
    ),
    "long graphs": ("G = grid(3, 10**5)", [*EDGE_FAMILIES, "G", "G.edges", "G.weight", 'save(G, "G.edges")']),
    "searches": (
        'o = [[f"d{k}", f"s{j}", f"s{j + k + 1}"] for k in 1..600 for j in 1..1199 - k]; Q = cover(o); '
        'P = cover([[f"d{k}", f"s{j}", f"s{j + k + 1}"] for k in 1..16 for j in 1..31 - k]); '
        "L = latin([[0 for j in 1..12] for i in 1..12]); M = latin([[0 for j in 1..61] for i in 1..61])",
        [f"{verb}({name})" for name in "PQLM" for verb in ("count", "first", "family")]
        + _statements("cover(o); solutions(P, 10**7); solutions(L, 10**7); count(L, swaps=true)"),
    ),
    "files": (
        "vars x[1..42]; f = any(x[i] & x[i + 21] for i in 1..21); g = any(x[i] & x[i + 18] for i in 1..18); "
        'save(f, "f.bddcalc"); save(f, "f.dddmp"); save(g, "g.bdd"); save(g, "g.blif"); save(g, "g.cnf"); '
        'save(parity(x[1..19]), "p.pla"); save(parity(x[1..19]), "p.csv"); save(grid(500, 500), "G.edges")',
        [
            f'load("{name}")'
            for name in ("f.bddcalc", "f.dddmp", "g.bdd", "g.blif", "g.cnf", "p.pla", "p.csv", "G.edges")
        ]
        + _statements('lines("f.dddmp"); weighted_count("g.cnf")'),
    ),
}
