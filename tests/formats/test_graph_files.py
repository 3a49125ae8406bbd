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
        ("g.tsv", "1\t2|2\t3", "", PATH),
        ("g.col", "p col 3 4|e 1 2|e 2 3", "", PATH),
        ("g.adj", "2|1||5|4", "", "graph([[1, 2], [4, 5]], vertices=1..5)"),
        ("g.adj", "2||1 3||2", "", PATH),
        ("g.adj", "1|0 2|1", "", "graph([[0, 1], [1, 2]])"),
        ("g.adj", "1: 2|2: 1, 3", "", PATH),
        ("g.adjlist", "# networkx|1 2|2 3|3", "", PATH),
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
        ("g.col", "p edge 3 3|e 1 2", "2: the header promises 3 edges, but the file has 1"),
        ("g.col", "p edge 3 1|e 1 4", "2: the header's vertices are 1 to 3"),
        ("g.adj", "2|3|1", "1: vertex 1 lists 2, but 2 does not list 1"),
        ("g.adj", "2|1 3", "2: there is no line for vertex `3`"),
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
        "graph([], vertices=[1, 0])",
    ],
)
def test_a_graph_comes_back(graph, extension, calc):
    assert calc(f'save({graph}, "g.{extension}"); load("g.{extension}") == {graph}') is True
