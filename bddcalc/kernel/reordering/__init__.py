"""Changes of the order: swaps, sifting, exact windows and the master profile chart."""
