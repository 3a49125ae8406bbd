import pytest

PATH = "graph([[1, 2], [2, 3]])"
WEIGHTED = "graph([[1, 2, 0.5], [2, 3, 4]])"


@pytest.mark.parametrize(
    ("name", "text", "options", "graph"),
    [
        ("g.txt", "% note|1 2 # first|2\t3", "", PATH),
        ("g.txt", "1 2|2 1|3 2|2 3", "", PATH),
        ("g.txt", "01 02|10 11", "", 'graph([["01", "02"], [10, 11]])'),
        ("g.txt", "from to|1 2|2 3", "", PATH),
        ("g.txt", "1 2 {}|2 3 {}", "", PATH),
        ("g.txt", "1 2 {'weight': 0.5}|2 3 {'weight': 4}", "", WEIGHTED),
        ("g.txt", "3|2|1 2 .5|2 3 4", "", WEIGHTED),
        ("g.txt", "3 2|1 2 .5|2 3 4", "", WEIGHTED),
        ("g.txt", "4|1|0 1", "", "graph([[0, 1]], vertices=0..3)"),
        ("g.txt", "3 2|1 2|2 3", "header=true", PATH),
        ("g.txt", "3 2|1 2|1 3", "header=false", "graph([[3, 2], [1, 2], [1, 3]])"),
        ("g.txt", "1 2|2 1", "directed=true", "digraph([[1, 2], [2, 1]])"),
        ("g.txt", '007 "New York"', "", 'graph([["007", "New York"]])'),
        ("g.txt", "New York\tSan José", "", 'graph([["New York", "San José"]])'),
        ("g.csv", "1,2|2,3", "", PATH),
        ("g.csv", "a,b|b,c|c,d", "", 'graph([["a", "b"], ["b", "c"], ["c", "d"]])'),
        ("g.csv", "source,target|0,1|1,1", "", "graph([[0, 1], [1, 1]])"),
        ("g.csv", "sep=;|Roads;;||one;other;km|1;2;0,5|;;|2;3;4", "", WEIGHTED),
        ("g.csv", 'Id,Weight,Target,Source,|7,"0.5", 2,1,|8,4,3,2,', "", WEIGHTED),
        ("g.csv", "from,to,km,remark|1.0,2.0,0.5,new|2.0,3.0,4,", "", WEIGHTED),
        ("g.csv", "v,w|1,2|2,3", "", PATH),
        ("g.csv", ",one,other|0,1,2|1,2,3", "", PATH),
        ("g.csv", "cost,one,other|0.5,1,2|4,2,3", "", WEIGHTED),
        ("g.csv", "from;to;km|1;2;1,250|2;3;4", "", "graph([[1, 2, 1.25], [2, 3, 4]])"),
        ("g.csv", "from;to;km|1;2;1.250|2;3;4", "", "graph([[1, 2, 1.25], [2, 3, 4]])"),
        ("g.tsv", "from\tto\tkm|1\t2\t1,250|2\t3\t0,5", "", "graph([[1, 2, 1.25], [2, 3, 0.5]])"),
        ("g.tsv", "1\t2|2\t3", "", PATH),
        ("g.adj", "1 2|2 1 3|3 2", "", PATH),
        ("g.adj", "1 2|2 1", "labeled=false", "graph([[1, 1], [1, 2], [2, 2]])"),
        ("g.adj", "1: 2|2 : 1 3|3", "", PATH),
        ("g.adj", "1:2|2:1,3", "", PATH),
        (
            "g.adj",
            "New York: Boston|Boston: New York, Salem",
            "",
            'graph([["New York", "Boston"], ["Boston", "Salem"]])',
        ),
        ("g.adjlist", "c:1 c:2|c:2", "", 'graph([["c:1", "c:2"]])'),
        ("g.col", "p col 3 4|e 1 2|e 2 3", "", PATH),
        ("g.adj", "2|1||5|4", "", "graph([[1, 2], [4, 5]], vertices=1..5)"),
        ("g.adj", "2||1 3||2", "", PATH),
        ("g.adj", "1|0 2|1", "", "graph([[0, 1], [1, 2]])"),
        ("g.adj", "1: 2|2: 1, 3", "", PATH),
        ("g.adjlist", "# networkx|1 2|2 3|3", "", PATH),
        ("g.txt", "#a b {}|b c {}", "", 'graph([["#a", "b"], ["b", "c"]])'),
        ("g.txt", "1 2 {}|#1 3 {}|2 3 {}", "", PATH),
        ("g.txt", '5" disk|disk a', "", 'graph([["5\\"", "disk"], ["disk", "a"]])'),
        ("g.txt", "u v {}|x y {}", "", 'graph([["u", "v"], ["x", "y"]])'),
        ("g.txt", "from to 0.5|a b 1.5", "", 'graph([["from", "to", 0.5], ["a", "b", 1.5]])'),
        ("g.txt", "1 2 {'km': 0.5}|2 3 {'km': np.int64(4)}", 'weight="km"', WEIGHTED),
        ("g.txt", "1 2 red 0.5|2 3 blue 4", "weight=4", WEIGHTED),
        ("g.txt", "1 2 red|2 3 blue", "weight=false", PATH),
        ("g.txt", "1 2|#1 3|2 3", "", PATH),
        ("g.txt", "#my graph|3 #vertices|2 #edges|1 2|2 3 #last", "", PATH),
        ("g.txt", "#py rust|rust zig", "comments=false", 'graph([["#py", "rust"], ["rust", "zig"]])'),
        ("g.txt", "#py rust|rust zig", "comments=true", 'graph([["rust", "zig"]])'),
        ("g.txt", "0,0 0,1|0,1 1,1", "", 'graph([["0,0", "0,1"], ["0,1", "1,1"]])'),
        ("g.txt", "1e+05 2.000000000000000000e+00", "", "graph([[100000, 2]])"),
        ("g.txt", '"from" "to"|"1" 1 2|"2" 2 3', "", PATH),
        ("g.txt", "# Directed graph (each pair once): g|# From\tTo|1\t2|2\t3", "", "digraph([[1, 2], [2, 3]])"),
        ("g.txt", "# Directed graph (each pair once): g|1\t2|2\t1", "", "graph([[1, 2]])"),
        ("g.csv", '"","from","to"|"1",1,2|"2",2,3', "", PATH),
        ("g.csv", "#,source,target|1,1,2|2,2,3", "", PATH),
        ("g.csv", "#source,target|1,2|2,3", "", PATH),
        ("g.csv", "# weight,source,target|0.5,1,2|4,2,3", "", WEIGHTED),
        ("g.csv", "#a,#b|#b,c", "", 'graph([["#a", "#b"], ["#b", "c"]])'),
        ("g.csv", "0,1,2|1,2,3", "index=true", PATH),
        ("g.csv", "from,to,km,toll|1,2,9,0.5|2,3,9,4", 'weight="toll"', WEIGHTED),
        ("g.csv", ",a,b|a,0,2|b,2,0", "", 'graph([["a", "b", 2]])'),
        ("g.txt", "0 1 0|1 0 1|0 1 0", 'format="matrix"', PATH),
        ("g.txt", "0 1|0 0", 'format="matrix"', "digraph([[1, 2]])"),
        ("g.adjlist", "C# F#|F#", "", 'graph([["C#", "F#"]])'),
        ("g.adj", "2|3|1", "directed=true", "digraph([[1, 2], [2, 3], [3, 1]])"),
    ],
)
def test_the_ways_in_which_graphs_are_written(name, text, options, graph, calc, file):
    assert calc(f"load({file(name, text.replace('|', chr(10)))}, {options}) == {graph}") is True


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.txt", "3 2|1 2|1 3", "1: this may be an edge, or the numbers of vertices and edges"),
        ("g.csv", "here,there|a,b|b,c", "1: this may be an edge, or the names of the columns"),
        ("g.txt", "3|5|1 2|2 3", "1: the header promises 5 edges, but the file has 2"),
        ("g.txt", "a b|c", "2: an edge is two vertices and perhaps a weight"),
        ("g.txt", "a b 1|b c", "2: either all edges have weights, or none has"),
        ("g.txt", "a b 1|b c 1,5", "2: expected a weight, but found `1,5`"),
        ("g.csv", 'a,b|"b,c|c,d', "2: a quotation mark is never closed"),
        ("g.csv", "from,to,km|1,2,n/a|2,3,4", "2: expected a weight, but found `n/a`"),
        ("g.csv", "from,to|1,2|3", "3: an edge is two vertices"),
        ("g.csv", "a,b|1,0|#N/A,1", "3: `a` should be 0 or 1, not `#N/A`"),
        ("g.csv", "a,b", "1: this may be one edge, or two variables"),
        ("g.csv", ",a,b|a,0,2|b,2,0|sum,2,2", "1: this seems to be an adjacency matrix"),
        ("g.csv", "from,to|-,-|1,2", "2: expected a vertex, but found `-`"),
        ("g.txt", "1: 2|2: 3", "1: each line starts with a word and a colon"),
        ("g.csv", ",a,b|a,0,far|b,2,0", "2: expected a number, but found `far`"),
        ("g.txt", "u v|x y", "1: this may be an edge, or the names of the columns"),
        ("g.edgelist", "start end|a b", "1: this may be an edge, or the names of the columns"),
        ("g.csv", "0,1|a,b|b,c", "1: this may be an edge, or the names of the columns"),
        ("g.txt", "#py rust|rust zig", "1: `#py` may be a name, or the start of a comment"),
        ("g.csv", "a,b|b,c|#a,c", "3: `#a` may be a name, or the start of a comment"),
        ("g.csv", "0,5,7|1,7,9|2,5,9", "1: the first column may hold vertices, or only count the rows"),
        ("g.csv", "k,one,other|0,5,7|1,7,9|2,5,9", "1: the first column may hold vertices, or only count the rows"),
        ("g.txt", "0 1 1|1 0 1|1 1 0", "1: these rows without names may be edges, a matrix or a table"),
        ("g.txt", "0 5 2|5 0 1|2 1 0", "1: these rows without names may be edges, a matrix or a table"),
        ("g.csv", ",0,1|0,0,1|1,1,0", "1: this square of numbers may be an adjacency matrix, or a table"),
        ("g.txt", "New York Boston {}", "1: expected two vertices before the attributes, but found 3"),
        ("g.txt", "(1, 2) 5|(2, 3) 4", "1: `(1, 2)` may be a vertex or an edge"),
        ("g.adjlist", "a 2|b {}|b 0", "1: vertex `a` has fewer than the 2 neighbours"),
        ("g.col", "p edge 3 3|e 1 2", "2: the header promises 3 edges, but the file has 1"),
        ("g.col", "p edge 3 1|e 1 4", "2: the header's vertices are 1 to 3"),
        ("g.adj", "2|3|1", "1: vertex 1 lists 2, but 2 does not list 1"),
        ("g.adj", "2|1 3", "2: there is no line for vertex `3`"),
        ("g.csv", "from,to,km|a,b,1,234|b,c,7", "2: this row goes on beyond the 3 columns"),
        ("g.tsv", "from\tto|1\t2\t7|2\t3\t5", "2: this row goes on beyond the 2 columns"),
        ("g.tsv", "from\tto\tkm|a\tb\t7|b\tc\t1,234", "3: the `,` in `1,234` may mark decimals or thousands"),
        ("g.csv", "from;to;km|a;b;1.234|b;c;0,5", "2: the `.` in `1.234` may mark decimals or thousands"),
        ("g.txt", "1 -> 2|2 -> 3", "1: expected a vertex, but found `->`"),
        ("g.txt", "1 -- 2|2 -- 3", "1: expected a vertex, but found `--`"),
        ("g.txt", "(1, 2)|(2, 3)|(1, 3)", "1: an edge is two vertices"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general|3 3 1|2 1 1.5", "1: this is a Matrix Market file"),
        ("g.adj", "1: [2, 3]|2: [1]", "1: expected a vertex, but found `[2`"),
        ("g.adj", "1 -> 2 3|2 -> 1", "1: expected a vertex, but found `->`"),
        ("g.adj", "1: 2 3|2 1", "2: expected a vertex and a colon"),
        ("g.adj", "Salem: New York, Boston", "1: `New York` may be one vertex or several"),
        ("g.json", '{"a": 1, "a": 2}', " an object has the key `a` twice"),
        ("g.json", "[1,|2", "2: this is not JSON"),
    ],
)
def test_a_bad_or_ambiguous_file_is_refused_with_its_place_and_cause(name, text, message, calc, file):
    assert f"{name}:{message}" in calc.error(f"load({file(name, text.replace('|', chr(10)))})")


@pytest.mark.parametrize("extension", ["edges", "txt", "csv", "tsv", "json", "bddcalc"])
@pytest.mark.parametrize(
    "graph",
    [
        "grid(2, 3)",
        "graph([[0, 1]])",
        "graph([[3, 2], [1, 2], [1, 3]])",
        "graph([[1, 2], [2, 1], [2, 2]], vertices=0..3)",
        "digraph([[1, 2, 1/3], [2, 1, -0.25]], vertices=1..3)",
        'graph([["1", 1], ["=x", "a b"], ["#", "\\"q\\", r;"], ["source", "target"], ["", " "]])',
        'graph([["a\\n# b", "1,2"], ["sep=", 1], ["->", "(1"]])',
        "graph([], vertices=[1, 0])",
    ],
)
def test_a_graph_comes_back(graph, extension, calc):
    assert calc(f'save({graph}, "g.{extension}"); load("g.{extension}") == {graph}') is True


@pytest.mark.parametrize(
    ("name", "text", "remark"),
    [
        ("g.csv", "source,target,type|a,b,Directed|b,c,Undirected", "only some edges are directed"),
        ("g.csv", "start,end,a|0,1,1|1,1,0", '`format="solutions"` makes them variables'),
        ("g.txt", "1 2|2 1", "each edge is listed in both directions"),
        ("g.txt", "1 2|#1 3", "g.txt:2: lines like this one are taken for comments"),
        ("g.txt", "from to|a b", "`header=false` makes it an edge"),
        ("g.txt", "0.5 0.25|1.5 2", "`0.25` is taken for the name of a vertex"),
        ("g.txt", "1 2 {'weight': 3, 'color': 'red'}", "these attributes are ignored: `color`"),
        ("g.csv", ",from,to|0,1,2", "taken for an index"),
        ("g.csv", "from,to,km|1,2,3", "`km` is taken for the weights"),
        ("g.col", "p edge 2 1|n 1 5|e 1 2", "g.col:2: lines that start with `n` are ignored"),
        ("g.adj", "1 2|2 1", "taken to start with its own vertex"),
    ],
)
def test_a_guess_is_announced(name, text, remark, calc, file):
    notes = []
    calc.workspace.note = notes.append
    calc(f"G = load({file(name, text.replace('|', chr(10)))})")
    assert remark in " ".join(notes)
