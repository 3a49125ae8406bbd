"""Questions about a function or a family: counts, samples, optima and sizes."""
