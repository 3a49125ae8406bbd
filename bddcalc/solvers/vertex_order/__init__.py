"""Orders of a graph's vertices that keep the frontier narrow."""
