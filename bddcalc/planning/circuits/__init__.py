"""Boolean chains, orders for their inputs, and their diagrams."""
