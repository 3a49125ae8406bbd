"""The shared base: nodes that many diagrams have in common, recursions on them, and reordering.

`layout` and `nodes` hold the nodes, `machine` runs what is written with `recursion`, `transfer` moves diagrams in and
out, and `rows` swaps levels for `sifting`, `windows` and `search`. Other code reaches all this through `kernel.store`.
"""
