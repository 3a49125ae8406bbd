"""A small file in each format, with the options that `load` needs and what must hold for its value F."""

from typing import NamedTuple


class Sample(NamedTuple):
    text: str
    claim: str
    keywords: str = ""  # a pattern for what may be written in either case
    options: str = ""


ADDER = 'len(F.inputs) == 3 and F.output["sum"] == parity(F.inputs) and F.outputs[2] == median(a, b, é)'
DOTTED = r"(?m)^\.\w+"

SAMPLES = {
    "model.cnf": Sample(
        "c a café's menu\nc 1 thé\nc 2 milk\np cnf 4 3\n1 -2 0\n2 3\n0 -4\n -1 0\n%\n0\n",
        "F == (thé | ~milk) & (milk | x[3]) & (~x[4] | ~thé) and count(F) == 5",
        r"(?m)^(?:c|p cnf)",
    ),
    "shown.cnf": Sample(
        "p cnf 3 2\nc p show 1 2 0\nc p weight 1 0.25 0\n1 3 0\n2 -3 0\n",
        "F == (x[1] | x[2]) and count(F) == 3",
        r"(?m)^(?:c p \w+|p cnf)",
    ),
    "tree.xml": Sample(
        '<?xml version="1.0"?>\n<opsa-mef>\n<define-fault-tree name="FT">\n<define-gate name="top">\n<or>\n'
        '<event name="é"/> <gate name="vote"/>\n</or>\n</define-gate>\n<define-gate name="vote">\n<atleast min="2">\n'
        '<event name="a"/> <event name="b"/> <house-event name="h"/>\n</atleast>\n</define-gate>\n'
        '<define-house-event name="h"/>\n<define-parameter name="rate"><float value="0.5"/></define-parameter>\n'
        '<define-basic-event name="é">\n<div><parameter name="rate"/><int value="2"/></div>\n</define-basic-event>\n'
        '<define-basic-event name="a"><int value="1"/></define-basic-event>\n'
        '<define-basic-event name="b"><float value="1e-3"/></define-basic-event>\n'
        "</define-fault-tree>\n</opsa-mef>\n",
        "F.top == (é | a & b) and F.probabilities[1] == 1/4",
    ),
    "adder.bench": Sample(
        "# née 1985\nINPUT(a)\nINPUT(b)\nINPUT(é)\nOUTPUT(sum)\nOUTPUT(carry)\nsum = XOR(half, é)\nhalf = XOR(a, b)\n"
        "carry = NAND(one, two)\none = NAND(a, b)\ntwo = NAND(half, é)\n",
        ADDER,
        r"[A-Z]{3,}",
    ),
    "adder.blif": Sample(
        ".model adder\n.inputs a b \\\n é\n.outputs sum carry\n.subckt half x=a y=b s=t c=u\n"
        ".subckt half x=t y=é s=sum c=v\n.names u v carry # off-set\n00 0\n.end\n\n"
        ".model half\n.inputs x y\n.outputs s c\n.names x y s\n01 1\n10 1\n.names x y c\n11 1\n.end\n",
        ADDER,
        DOTTED,
    ),
    "adder.pla": Sample(
        ".i 3\n.o 2\n.ilb a b é\n.ob sum carry\n.type fd\n.p 7\n100 10\n010 10\n001 10\n111 10\n11- 01\n1-1 01\n"
        "-11 01\n.e\n",
        ADDER,
        DOTTED + r"(?: fd)?",
    ),
    "toggle.aag": Sample(
        "aag 5 1 1 1 3\n2\n4 10 1\n5\n10 7 9\n6 2 4\n8 3 5\ni0 é\nl0 q\no0 out\nc\nmade for a test\n",
        'F.next == [é ^ q] and F.output["out"] == ~q and F.initial == q',
        r"(?m)^(?:aag|[ilo](?=0)|c$)",
    ),
    "two.dddmp": Sample(
        ".ver DDDMP-2.0\n.mode A\n.varinfo 3\n.nnodes 4\n.nvars 3\n.nsuppvars 2\n.suppvarnames a é\n"
        ".orderedvarnames é unused a\n.ids 0 2\n.permids 2 0\n.nroots 2\n.rootids -3 4\n.nodes\n1 T 1 0 0\n"
        "2 a 1 1 -1\n3 é 0 2 -2\n4 é 0 1 2\n.end\n",
        "F == [a ^ é, a | é] and order() == [é, a]",
        DOTTED + r"(?: DDDMP| A)?",
    ),
    "either.bdd": Sample("b: (~1?a:1)\na: (~3?0:1)\n", "F == (x[1] | x[3]) and count(F) == 3", "[ab]"),
    "either.zdd": Sample("b: (~1?a:1)\na: (~3?0:1)\n", "F == {{x[1]}, {x[3]}}", "[ab]"),
    "roads.txt": Sample(
        "# km\nNîmes Arles 32.5\nArles Aix 76\nAix Nîmes 1e2\n",
        'F == graph([["Nîmes", "Arles", 32.5], ["Arles", "Aix", 76], ["Aix", "Nîmes", 100]])',
    ),
    "roads.csv": Sample(
        'source,target,weight\nNîmes,Arles,32.5\nArles,"Aix,Provence",76\n',
        'F == graph([["Nîmes", "Arles", 32.5], ["Arles", "Aix,Provence", 76]])',
        "source,target,weight",
    ),
    "path.col": Sample(
        "c é\np edge 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "F == graph([[1, 2], [2, 3]], vertices=1..4)",
        r"(?m)^(?:p edge|e|c)",
    ),
    "path.dat": Sample("2\n1 3\n2\n", "F == graph([[1, 2], [2, 3]])", options='format="adjacency"'),
    "list.txt": Sample("café\ncafe\ncave\n", 'F == words(["café", "cafe", "cave"])'),
    "rows.csv": Sample("a,é\n0,1\n1,0\n", "F == a ^ é"),
    "index.csv": Sample(",a,é\n0,False,True\n1,True,False\n", "F == a ^ é", "True|False"),
    "truth.csv": Sample(
        "a,é,y\n0,0,0\n0,1,x\n1,-,1\n", "F.outputs + F.dontcares == [a, ~a & é]", "x", 'format="truth"'
    ),
    "matrix.csv": Sample(",a,é\na,0,2\né,2,0\n", 'F == graph([["a", "é", 2]])'),
    "roads.edgelist": Sample(
        "a é {'weight': 2, 'by': 'car'}\né b {'weight': 0.5}\n", 'F == graph([["a", "é", 2], ["é", "b", 0.5]])'
    ),
    "roads.adjlist": Sample(
        "#run.py\n# GMT Sat Dec 19 02:13:38 2026\n# \na 1\né {'weight': 2}\né 0\n", 'F == graph([["a", "é", 2]])'
    ),
    "rows.json": Sample('{"variables": ["a", "é"],\n "solutions": [["a"], ["é"]]}\n', "F == a ^ é"),
    "pairs.dlx": Sample("| é\na b | c\na c:é\nb c:é\na b\n", "count(F) == 2"),
    "square.pls": Sample("order 3\n0 -1 -1\n-1 -1 -1\n-1 -1 -1\n", "count(F) == 4", "order"),
}


def loading(path, options=""):
    return f'load("{path.as_posix()}"{", " + options if options else ""})'
