"""Backtracking that both solvers share: the walk of a search tree, and its division among threads or machines."""
