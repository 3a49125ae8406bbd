"""The layout of diagrams, against Graphviz's `dot`. The answer is the number of nodes drawn."""

from bddcalc.render.pictures import graphviz
from benchmarks.harness import Case, peer

DOT = {"dot": peer("pictures", "dot")} if graphviz.is_available() else {}

CASES = [Case(f"{way} layout", peer("pictures", way), DOT) for way in ("quick", "thorough")]
