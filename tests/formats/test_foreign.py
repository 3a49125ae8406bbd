import io
import zipfile

import pytest


def archive(member):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as zipped:
        zipped.writestr(member, "1 2\n")
    return data.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "called"),
    [
        ("f.wcnf", "3 1 0\n4 2 0\n", "WCNF"),
        ("f.txt", "c new style\nh 1 0\n3 -1 0\n4 2 0\n", "WCNF"),
        ("f.txt", "p wcnf 2 1 9\n9 1 0\n", "WCNF"),
        ("f.txt", "1 -2 0\n2 3 0\n", "CNF without its header"),
        ("f.qdimacs", "p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "QDIMACS"),
        ("f.txt", "* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n", "OPB"),
        ("f.gr", "c roads\np sp 2 1\na 1 2 5\n", "DIMACS"),
        ("f.txt", "%%MatrixMarket matrix array real general\n2 2\n1\n0\n0\n1\n", "Matrix Market"),
        ("out.net", "% bip unweighted\n1 1\n1 2\n", "bipartite"),
        ("f.txt", 'Creator "igraph"\nVersion 1\ngraph\n[\n directed 0\n]\n', "GML"),
        ("f.txt", "/* by igraph */\ndigraph G {\n a -> b\n}\n", "DOT"),
        ("f.txt", "*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("f.tgf", "1 a\n2 b\n#\n1 2\n", "TGF"),
        ("f.lgl", "# a\nb 3\n", "LGL"),
        ("f.g6", "Dhc\n", "graph6"),
        ("f.tsp", "NAME: five\nTYPE: TSP\n", "TSPLIB"),
        ("f.v", "// adder\n`timescale 1ns/1ps\nmodule top(a, y);\nendmodule\n", "Verilog"),
        ("f.vhd", "library ieee;\nuse ieee.std_logic_1164.all;\n", "VHDL"),
        ("f.smt2", "(set-logic QF_UF)\n", "SMT-LIB"),
        ("f.txt", "Maximize\n obj: x + y\n", "linear program"),
        ("f.nnf", "nnf 1 0 1\nL 1\n", "NNF"),
        ("f.txt", "<table>\n<tr><td>1</td></tr>\n</table>\n", "HTML"),
        ("f.csv", archive("xl/workbook.xml"), "workbook"),
        ("f.zip", archive("g.txt"), "zip archive"),
        ("f.npy", b"\x93NUMPY\x01\x00", "NumPy"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 14 else "",
)
def test_another_programs_file_is_refused_by_name(name, content, called, calc, file):
    message = calc.error(f"load({file(name, content)})").partition("\n")[0]
    assert name in message and called in message


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("g.txt", "module main\nmain graph\n", ""),
        ("g.txt", "graph tree {}\ntree leaf {}\n", ""),
        ("g.txt", "c d\nd e\n", ""),
        ("g.txt", "1 2 0\n2 3 0\n", ""),
        ("g.txt", "1 -2 0\n2 3 0\n", 'format="edges"'),
        ("g.edges", "h 1 0\n2 -3 0\n", ""),
        ("g.tgf", "1 2\n2 3\n", 'format="edges"'),
    ],
)
def test_an_edge_list_that_only_looks_like_one_is_read(name, text, options, calc, file):
    assert calc(f"len(load({file(name, text)}, {options}).edges)") == 2
