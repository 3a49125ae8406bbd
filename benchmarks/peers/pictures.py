"""The time to draw 20 random functions of 8 variables as SVG: by our quick or thorough layout, or by Graphviz.

python -m benchmarks.peers.pictures quick|thorough|dot
"""

import random
import sys
import time

import bddcalc
from bddcalc.render.pictures import graphviz
from bddcalc.render.pictures.drawable import MOST_NODES_IN_A_FILE, diagram_picture
from bddcalc.render.pictures.svg import to_svg

if __name__ == "__main__":
    way, generator = sys.argv[1], random.Random(1)
    bddcalc.evaluate("vars x[1..8]")
    functions = [bddcalc.evaluate(f'from_bits("{generator.getrandbits(256):0256b}", x)') for _ in range(20)]
    pictures = [diagram_picture([("f", f)], "variables", None, MOST_NODES_IN_A_FILE) for f in functions]
    sources = [picture.dot() for picture in pictures if way == "dot"]
    start = time.perf_counter()
    drawn = [graphviz.run(source, "dot", "svg").decode() for source in sources]
    for picture in pictures[len(sources) :]:
        picture.thorough = way == "thorough"
        drawn.append(to_svg(picture.scene()))
    print(f"#seconds {time.perf_counter() - start}")
    print(sum(svg.count("<ellipse") for svg in drawn))
