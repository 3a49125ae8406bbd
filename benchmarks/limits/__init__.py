"""How well the limits hold: `python -m benchmarks.limits.latency` and `python -m benchmarks.limits.peaks`."""
