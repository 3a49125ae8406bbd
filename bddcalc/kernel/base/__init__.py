"""The shared base: nodes that many diagrams have in common, and recursions on them.

`layout` and `nodes` hold the nodes, `evaluation` runs what is written with `recursion`, and `transfer` moves diagrams.
"""
