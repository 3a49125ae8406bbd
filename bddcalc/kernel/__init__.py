"""Nodes and levels, compiled. The kernel knows no names, files or terminals."""

from bddcalc._freshness import require_fresh_kernel

require_fresh_kernel()
